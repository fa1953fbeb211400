//! Builds the states again, merging two with one core unless an annotation forbids it.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use super::annotations::Annotation;
use super::origins::{Condition, Fact, Origins};
use crate::automaton::choices::Choices;
use crate::automaton::limits::Overflow;
use crate::automaton::lr0::Node;
use crate::sort;

pub(super) fn split(
    lalr: &Choices,
    annotations: &[Vec<Rc<Annotation>>],
    origins: &mut Origins,
) -> Result<Vec<Node>, Overflow> {
    let mentioned = |annotations: &Vec<Rc<Annotation>>| {
        sorted(annotations.iter().flat_map(|annotation| annotation.facts()).collect())
    };
    let relevant: Vec<_> = annotations.iter().map(mentioned).collect();
    let mut splitter = Splitter {
        lalr,
        annotations,
        nodes: Vec::new(),
        facts: Vec::new(),
        verdicts: Vec::new(),
        with_core: vec![Vec::new(); lalr.cores.len()],
        stale: VecDeque::new(),
        is_stale: Vec::new(),
    };
    splitter.add_node(0, Vec::new())?;
    while let Some(node) = splitter.stale.pop_front() {
        splitter.is_stale[node] = false;
        let index = splitter.nodes[node].core as usize;
        let core = &lalr.cores[index];
        let earlier_targets = splitter.nodes[node].targets.clone();
        let mut targets = Vec::with_capacity(core.transitions.len());
        for (position, transition) in core.transitions.iter().enumerate() {
            let mut passed = Vec::new();
            for &fact in &relevant[transition.target as usize] {
                let slot = core.sources(transition)[fact.slot as usize];
                let mut condition = Condition::NEVER;
                origins.add_fact(index, Fact { slot, ..fact }, &mut condition)?;
                if condition.holds(|fact| splitter.facts[node].binary_search(fact).is_ok()) {
                    passed.push(fact);
                }
            }
            let earlier = earlier_targets.get(position).copied();
            targets.push(splitter.place(transition.target, passed, earlier)?);
        }
        splitter.nodes[node].targets = targets;
    }
    Ok(reachable(splitter.nodes))
}

struct Splitter<'a> {
    lalr: &'a Choices<'a>,
    annotations: &'a [Vec<Rc<Annotation>>],
    nodes: Vec<Node>,
    /// For each node, the facts that hold in it, of those that its annotations mention. Sorted.
    facts: Vec<Vec<Fact>>,
    /// For each node, whether it can take the facts that it was offered since its own last grew. Most
    /// transitions to a core offer the same.
    verdicts: Vec<HashMap<Vec<Fact>, bool>>,
    with_core: Vec<Vec<u32>>,
    /// The nodes whose successors have yet to learn of their facts.
    stale: VecDeque<usize>,
    is_stale: Vec<bool>,
}

impl Splitter<'_> {
    /// Finds or makes a node for `core` with `facts`, trying first where the transition led before.
    fn place(
        &mut self,
        core: u32,
        facts: Vec<Fact>,
        earlier: Option<u32>,
    ) -> Result<u32, Overflow> {
        let annotations = &self.annotations[core as usize];
        if let ([], &[only]) = (&annotations[..], &self.with_core[core as usize][..]) {
            return Ok(only);
        }
        let candidates: Vec<_> =
            earlier.iter().chain(&self.with_core[core as usize]).copied().collect();
        for node in candidates {
            if self.facts[node as usize] == facts {
                return Ok(node);
            }
            if self.can_take(node as usize, &facts)? {
                self.learn(node as usize, &facts);
                return Ok(node);
            }
        }
        self.add_node(core, facts)
    }

    fn can_take(&mut self, node: usize, facts: &[Fact]) -> Result<bool, Overflow> {
        if let Some(&verdict) = self.verdicts[node].get(facts) {
            return Ok(verdict);
        }
        let (known, grammar) = (&self.facts[node], self.lalr.grammar);
        let annotations = &self.annotations[self.nodes[node].core as usize];
        self.lalr.budget.spend(annotations.len() + known.len() + facts.len())?;
        let verdict = annotations.iter().all(|it| it.allows_merging(grammar, [known, facts]));
        self.verdicts[node].insert(facts.to_vec(), verdict);
        Ok(verdict)
    }

    fn learn(&mut self, node: usize, facts: &[Fact]) {
        let merged = sorted([&self.facts[node], facts].concat());
        if merged.len() > self.facts[node].len() {
            self.facts[node] = merged;
            self.verdicts[node].clear();
            if !std::mem::replace(&mut self.is_stale[node], true) {
                self.stale.push_back(node);
            }
        }
    }

    fn add_node(&mut self, core: u32, facts: Vec<Fact>) -> Result<u32, Overflow> {
        let node = self.nodes.len();
        self.lalr.budget.admit_states(node + 1)?;
        self.lalr.budget.spend(self.lalr.cores[core as usize].transitions.len() + facts.len())?;
        self.nodes.push(Node { core, targets: Vec::new() });
        self.facts.push(facts);
        self.verdicts.push(HashMap::new());
        self.with_core[core as usize].push(node as u32);
        self.stale.push_back(node);
        self.is_stale.push(true);
        Ok(node as u32)
    }
}

fn sorted(mut facts: Vec<Fact>) -> Vec<Fact> {
    sort(&mut facts);
    facts.dedup();
    facts
}

/// Drops the nodes that lost all their transitions, which would still pass lookaheads on.
fn reachable(mut nodes: Vec<Node>) -> Vec<Node> {
    let mut numbers = vec![None; nodes.len()];
    let (mut order, mut kept) = (vec![0], Vec::new());
    while let Some(&old) = order.get(kept.len()) {
        let mut targets = std::mem::take(&mut nodes[old].targets);
        for target in &mut targets {
            *target = *numbers[*target as usize].get_or_insert_with(|| {
                order.push(*target as usize);
                order.len() as u32 - 1
            });
        }
        kept.push(Node { core: nodes[old].core, targets });
    }
    kept
}

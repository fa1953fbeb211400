//! Walks the automaton backwards from a conflict, and forwards from the start to meet it.
//!
//! Many states may lie under the one with the conflict. A search keeps all that are still possible
//! as one set, so that it does not branch on them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap};
use std::rc::Rc;

use crate::analysis::Analysis;
use crate::analysis::relation::Relation;
use crate::automaton::{Automaton, Item, Move, State};
use crate::grammar::{Grammar, Symbol};
use crate::{Nonterminal, StateId, sort};

/// The number of a set of states.
pub(super) type SetId = u32;

/// Items with their dot before some nonterminal, each with the states that have it.
type Parents = Rc<[(Item, SetId)]>;

pub(super) struct Paths<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub automaton: &'a Automaton,
    predecessors: Relation,
    /// For each state, the cost of the cheapest way there, and the state before it on that way.
    cheapest: Vec<(usize, StateId)>,
    sets: Vec<Rc<[StateId]>>,
    set_ids: HashMap<Rc<[StateId]>, SetId>,
    below: HashMap<SetId, SetId>,
    parents: HashMap<(SetId, Nonterminal), Parents>,
}

impl<'a> Paths<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, automaton: &'a Automaton) -> Self {
        let mut edges = Vec::new();
        let mut cheapest = vec![(usize::MAX, StateId::START); automaton.states.len()];
        let mut is_done = vec![false; automaton.states.len()];
        let mut queue = BinaryHeap::from([Reverse((0, StateId::START))]);
        cheapest[0].0 = 0;
        while let Some(Reverse((cost, state))) = queue.pop() {
            if std::mem::replace(&mut is_done[state.index()], true) {
                continue;
            }
            for (symbol, target) in transitions(automaton.state(state)) {
                edges.push((u32::from(target.0), u32::from(state.0)));
                let cost = cost + weight(analysis, &[symbol]);
                if cost < cheapest[target.index()].0 {
                    cheapest[target.index()] = (cost, state);
                    queue.push(Reverse((cost, target)));
                }
            }
        }
        let predecessors = Relation::new(automaton.states.len(), &edges);
        let (sets, set_ids, below, parents) = Default::default();
        Self { grammar, analysis, automaton, predecessors, cheapest, sets, set_ids, below, parents }
    }

    pub fn set(&mut self, mut states: Vec<StateId>) -> SetId {
        sort(&mut states);
        states.dedup();
        *self.set_ids.entry(states.into()).or_insert_with_key(|states| {
            self.sets.push(Rc::clone(states));
            self.sets.len() as SetId - 1
        })
    }

    /// The states that can lie right under one of `set` on a stack. Adds what this took to `work`.
    pub fn below(&mut self, set: SetId, work: &mut usize) -> SetId {
        if let Some(&known) = self.below.get(&set) {
            return known;
        }
        let earlier = self.sets[set as usize]
            .iter()
            .flat_map(|state| self.predecessors.targets(state.index()));
        let earlier: Vec<_> = earlier.map(|&state| StateId::new(state as usize)).collect();
        *work += earlier.len() / 8;
        let below = self.set(earlier);
        self.below.insert(set, below);
        below
    }

    /// The items in `set` with their dot before `child`. Adds what this took to `work`.
    pub fn parents(&mut self, set: SetId, child: Nonterminal, work: &mut usize) -> Parents {
        if let Some(known) = self.parents.get(&(set, child)) {
            return Rc::clone(known);
        }
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for &state in self.sets[set as usize].iter() {
            self.parents_in(state, child)
                .for_each(|item| holders.entry(item).or_default().push(state));
        }
        *work += holders.values().map(Vec::len).sum::<usize>() / 8;
        let parents: Parents =
            holders.into_iter().map(|(item, states)| (item, self.set(states))).collect();
        self.parents.insert((set, child), Rc::clone(&parents));
        parents
    }

    fn parents_in(&self, state: StateId, child: Nonterminal) -> impl Iterator<Item = Item> {
        self.automaton
            .state(state)
            .goto(child)
            .into_iter()
            .flat_map(|target| self.items_before(target))
    }

    /// The items that a transition into `target` advances.
    pub fn items_before(&self, target: StateId) -> impl Iterator<Item = Item> + use<'a> {
        self.automaton.state(target).kernel.iter().map(|item| Item { dot: item.dot - 1, ..*item })
    }

    /// The stack that reaches a state of `set` with the least input.
    pub fn cheapest_stack(&self, set: SetId) -> Vec<StateId> {
        let top = self.sets[set as usize]
            .iter()
            .copied()
            .min_by_key(|state| self.cheapest[state.index()].0);
        let below =
            |state: &StateId| (*state != StateId::START).then(|| self.cheapest[state.index()].1);
        let mut stack: Vec<_> = std::iter::successors(top, below).collect();
        stack.reverse();
        stack
    }

    /// The items, innermost first, that enclose `item` in the top state of `stack` up to
    /// `$accept: . start $end`, chosen to leave the least input to come.
    pub fn ancestors(&self, stack: &[StateId], item: Item) -> Vec<Item> {
        let start = (stack.len() - 1 - usize::from(item.dot), self.grammar.rule(item.rule).left);
        let mut came_from = HashMap::new();
        let mut queue = BinaryHeap::from([Reverse((0, start, None))]);
        while let Some(Reverse((cost, node @ (height, left), step))) = queue.pop() {
            if came_from.contains_key(&node) {
                continue;
            }
            came_from.insert(node, step);
            if left == Nonterminal::ACCEPT {
                break;
            }
            for parent in self.parents_in(stack[height], left) {
                let (rule, dot) = (self.grammar.rule(parent.rule), usize::from(parent.dot));
                let cost = cost + 1 + weight(self.analysis, &rule.right[dot + 1..]);
                queue.push(Reverse((cost, (height - dot, rule.left), Some((node, parent)))));
            }
        }
        let (mut node, mut ancestors) = ((0, Nonterminal::ACCEPT), Vec::new());
        while let Some(&Some((inner, parent))) = came_from.get(&node) {
            ancestors.push(parent);
            node = inner;
        }
        ancestors.reverse();
        ancestors
    }
}

/// Counts tokens before symbols, and is capped so that sums cannot overflow.
fn weight(analysis: &Analysis, symbols: &[Symbol]) -> usize {
    symbols.iter().map(|&symbol| 1 + 16 * analysis.shortest_length(symbol).min(1000)).sum()
}

fn transitions(state: &State) -> Vec<(Symbol, StateId)> {
    let mut found: Vec<_> =
        state.gotos.iter().map(|&(left, target)| (Symbol::Nonterminal(left), target)).collect();
    for (token, decision) in &state.actions {
        for case in decision.cases() {
            if let [Move::Shift(target), ..] = *case.moves() {
                found.push((Symbol::Terminal(*token), target));
                break;
            }
        }
    }
    found
}

//! The pairs of states of M(G, ε) that one prefix reaches (figure 2 of the paper): the pairs of
//! LR(0) items that share a state of the LR(0) automaton, found without building it.

use super::flat::{FlatGrammar, SymbolId};
use super::machine::{Lr0Machine, Node};
use super::{Budget, Exhausted};

/// A pair, smaller state first, and the pair that it was reached from.
#[derive(Clone, Copy)]
struct ReachedPair {
    states: [u32; 2],
    parent: u32,
    /// Whether a symbol was read on the way.
    shifted: bool,
}

/// A symmetric relation on states.
pub struct Pairs {
    /// A triangular bit matrix. A row is empty until it is needed.
    rows: Vec<Vec<u64>>,
    /// Breadth first, so that prefixes are short.
    found: Vec<ReachedPair>,
}

/// The transitions out of one state.
#[derive(Default)]
struct Transitions {
    /// The nonterminals that it predicts.
    empty: Vec<Node>,
    /// Sorted by symbol.
    shifts: Vec<(SymbolId, Node)>,
}

impl Transitions {
    fn of(flat: &FlatGrammar, lr0: &Lr0Machine, state: Node) -> Self {
        let mut transitions = Self::default();
        for &item in lr0.items_of(&state) {
            if let Some(next) = lr0.nodes[item].next {
                transitions.shifts.push((next, item + 1));
                transitions.empty.extend((!flat.is_terminal(next)).then_some(next));
            }
        }
        transitions.shifts.sort_unstable();
        transitions.empty.sort_unstable();
        transitions.empty.dedup();
        transitions
    }

    fn on(&self, symbol: SymbolId) -> impl Iterator<Item = Node> {
        let first = self.shifts.partition_point(|shift| shift.0 < symbol);
        self.shifts[first..].iter().take_while(move |shift| shift.0 == symbol).map(|shift| shift.1)
    }
}

impl Pairs {
    pub fn new(
        flat: &FlatGrammar,
        lr0: &Lr0Machine,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let state_count = lr0.nodes.len();
        let transitions: Vec<_> =
            (0..state_count).map(|at| Transitions::of(flat, lr0, at)).collect();
        let mut pairs = Self { rows: vec![Vec::new(); state_count], found: Vec::new() };
        pairs.insert([lr0.start; 2], 0, false, budget)?;
        let mut index = 0;
        while let Some(found) = pairs.found.get(index) {
            let mut states = found.states.map(|state| state as Node);
            states.sort_by_key(|&state| transitions[state].shifts.len());
            let [narrow, wide] = states;
            for (moving, staying) in [(narrow, wide), (wide, narrow)] {
                for &predicted in &transitions[moving].empty {
                    pairs.insert([predicted, staying], index, false, budget)?;
                }
            }
            for &(symbol, one) in &transitions[narrow].shifts {
                budget.spend(1)?;
                for other in transitions[wide].on(symbol) {
                    pairs.insert([one, other], index, true, budget)?;
                }
            }
            index += 1;
        }
        Ok(pairs)
    }

    fn insert(
        &mut self,
        [one, other]: [Node; 2],
        parent: usize,
        shifted: bool,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        if self.contains(one, other) {
            return budget.spend(1);
        }
        let (low, high) = (one.min(other), one.max(other));
        let row = &mut self.rows[high];
        let missing_words = (low / 64 + 1).saturating_sub(row.len());
        budget.spend(size_of::<ReachedPair>() + size_of::<u64>() * missing_words)?;
        row.resize(row.len() + missing_words, 0);
        row[low / 64] |= 1 << (low % 64);
        self.found.push(ReachedPair {
            states: [low as u32, high as u32],
            parent: parent as u32,
            shifted,
        });
        Ok(())
    }

    pub fn contains(&self, one: Node, other: Node) -> bool {
        let (low, high) = if one < other { (one, other) } else { (other, one) };
        self.rows[high].get(low / 64).is_some_and(|word| word >> (low % 64) & 1 != 0)
    }

    /// Every pair once, those with short prefixes first.
    pub fn iter(&self) -> impl Iterator<Item = [Node; 2]> {
        self.found.iter().map(|found| [found.states[0] as Node, found.states[1] as Node])
    }

    /// A prefix that reaches both states, which must be a pair.
    pub fn prefix(&self, lr0: &Lr0Machine, [one, other]: [Node; 2]) -> Vec<SymbolId> {
        let wanted = [one.min(other), one.max(other)];
        let mut index = self.iter().position(|pair| pair == wanted).expect("the states are a pair");
        let mut prefix = Vec::new();
        while index != 0 {
            let ReachedPair { states, parent, shifted } = self.found[index];
            prefix.extend(lr0.nodes[states[0] as Node].previous.filter(|_| shifted));
            index = parent as usize;
        }
        prefix.reverse();
        prefix
    }
}

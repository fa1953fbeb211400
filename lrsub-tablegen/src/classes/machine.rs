//! The nondeterministic automaton M(G, u), whose states are items with a suffix of `u` as their
//! lookahead (definition 2.1). It reaches a state on just the prefixes for which that item is valid.
//!
//! A state is a [`Node`] and an offset into `u`; the offset `u.len()` is the empty lookahead.
//! [`Lr0Machine`] is the part that every `u` shares, and [`Machine`] adds the offsets.

use super::flat::{FlatGrammar, SymbolId};
use super::{Budget, Choice, Exhausted};
use crate::Terminal;

/// A symbol or, from the count of symbols on, an item.
pub type Node = usize;

/// A set of offsets into the lookahead string, one bit each.
pub type Offsets = u32;

/// The longest lookahead string whose offsets fit.
pub const MAX_LOOKAHEAD: usize = Offsets::BITS as usize - 1;

/// The members of `set`, lowest first.
pub fn members(mut set: Offsets) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}

/// What is known of a node whatever the lookahead. The items of a production are consecutive.
#[derive(Clone, Default)]
pub struct NodeInfo {
    /// The left side of an item, or the symbol itself.
    pub left: SymbolId,
    /// The symbol before an item's dot.
    pub previous: Option<SymbolId>,
    /// The symbol after it.
    pub next: Option<SymbolId>,
    /// What a parser does at an item, unless a nonterminal is next.
    pub choice: Option<Choice>,
    /// Whether the symbol, or what follows the dot, can be empty.
    nullable: bool,
}

/// M(G, ε), in which an item with its dot in front shares the state of its left side: the two are
/// always reached together, and a closure then counts for its nonterminals, not its productions.
pub struct Lr0Machine {
    pub nodes: Vec<NodeInfo>,
    pub start: Node,
    /// For each symbol, its productions with the dot in front.
    pub alternatives: Vec<Vec<Node>>,
    /// For each symbol, the items with the dot before it.
    pub uses: Vec<Vec<Node>>,
}

impl Lr0Machine {
    pub fn new(flat: &FlatGrammar) -> Self {
        let symbol_count = flat.alternatives.len();
        let mut lr0 = Self {
            nodes: (0..symbol_count).map(|left| NodeInfo { left, ..Default::default() }).collect(),
            start: flat.accept(),
            alternatives: vec![Vec::new(); symbol_count],
            uses: vec![Vec::new(); symbol_count],
        };
        for production in flat.productions() {
            let (left, mut previous) = (production.left, None);
            lr0.alternatives[left].push(lr0.nodes.len());
            for next in production.right.iter().copied().map(Some).chain([None]) {
                let choice = match next {
                    None => Some(production.meaning),
                    Some(next) => {
                        lr0.uses[next].push(lr0.nodes.len());
                        flat.is_terminal(next).then(|| Choice::Shift(Terminal::new(next)))
                    }
                };
                lr0.nodes.push(NodeInfo { left, previous, next, choice, nullable: false });
                previous = next;
            }
        }
        lr0.mark_nullable();
        lr0
    }

    fn mark_nullable(&mut self) {
        let items = self.uses.len()..self.nodes.len();
        let mut pending: Vec<_> = items.filter(|&item| self.nodes[item].next.is_none()).collect();
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut self.nodes[node].nullable, true) {
                continue;
            }
            let nullable = |node: Node| self.nodes[node].nullable;
            if self.is_symbol(node) {
                pending.extend(self.uses[node].iter().filter(|&&item| nullable(item + 1)));
            } else {
                match self.nodes[node].previous {
                    Some(previous) => pending.extend(nullable(previous).then_some(node - 1)),
                    None => pending.push(self.nodes[node].left),
                }
            }
        }
    }

    pub fn is_symbol(&self, node: Node) -> bool {
        node < self.uses.len()
    }

    /// The state that holds `item`.
    pub fn state_of(&self, item: Node) -> Node {
        if self.nodes[item].previous.is_some() { item } else { self.nodes[item].left }
    }

    /// The items that `state` holds.
    pub fn items_of<'a>(&'a self, state: &'a Node) -> &'a [Node] {
        self.alternatives.get(*state).map_or(std::slice::from_ref(state), Vec::as_slice)
    }
}

/// M(G, u) for one `u`. Building it visits only the items that derive a piece of `u`.
pub struct Machine<'a> {
    lr0: &'a Lr0Machine,
    /// The offset of the empty lookahead.
    pub end: usize,
    /// For each offset but `end` and each node, the non-empty part of [`Machine::reads`].
    rows: Vec<Vec<Offsets>>,
    /// For each symbol, the offsets but `end` with which its state can be reached.
    follows: Vec<Offsets>,
}

impl<'a> Machine<'a> {
    pub fn new(
        lr0: &'a Lr0Machine,
        lookahead: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let end = lookahead.len();
        budget.spend(end * lr0.nodes.len() / 32)?;
        let rows = (0..end).map(|_| vec![0; lr0.nodes.len()]).collect();
        let mut machine = Self { lr0, end, rows, follows: vec![0; lr0.uses.len()] };
        for (offset, terminal) in lookahead.iter().enumerate().rev() {
            let readers = machine.fill_row(offset, terminal.index(), budget)?;
            machine.fill_follows(offset, &readers, budget)?;
        }
        Ok(machine)
    }

    /// Every `to` such that `node` derives `u[from..to]`. At the end of `u`, anything may follow.
    pub fn reads(&self, node: Node, from: usize) -> Offsets {
        match self.rows.get(from) {
            Some(row) => row[node] | Offsets::from(self.lr0.nodes[node].nullable) << from,
            None => 1 << self.end,
        }
    }

    /// The lookaheads with which `item` is reachable and goes on to see `u[from..]`. With `from`
    /// 0, these make it a final state; after a nonterminal, they lead to that nonterminal's state.
    pub fn lookaheads(&self, item: Node, from: usize) -> Offsets {
        self.reads(item, from) & (self.follows[self.lr0.nodes[item].left] | 1 << self.end)
    }

    /// Returns the nodes that derive something which starts at `from`.
    fn fill_row(
        &mut self,
        from: usize,
        terminal: SymbolId,
        budget: &mut Budget,
    ) -> Result<Vec<Node>, Exhausted> {
        let lr0 = self.lr0;
        let mut readers = Vec::new();
        let mut pending = vec![(terminal, 1 << (from + 1))];
        while let Some((node, found)) = pending.pop() {
            budget.spend(2)?;
            if found & !self.reads(node, from) == 0 {
                continue;
            }
            self.rows[from][node] |= found;
            readers.push(node);
            let through = |symbol, item: Node| {
                let middles = members(self.reads(symbol, from));
                (item, middles.fold(0, |ends, middle| ends | self.reads(item + 1, middle)))
            };
            if lr0.is_symbol(node) {
                pending.extend(lr0.uses[node].iter().map(|&item| through(node, item)));
            } else {
                pending.push(match lr0.nodes[node].previous {
                    Some(previous) => through(previous, node - 1),
                    None => (lr0.nodes[node].left, found),
                });
            }
        }
        Ok(readers)
    }

    fn fill_follows(
        &mut self,
        from: usize,
        readers: &[Node],
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let nodes = &self.lr0.nodes;
        let followed = readers.iter().filter(|&&item| self.lookaheads(item, from) != 0);
        let mut pending: Vec<_> = followed.filter_map(|&item| nodes[item].previous).collect();
        while let Some(symbol) = pending.pop() {
            if self.follows[symbol] & 1 << from != 0 {
                continue;
            }
            self.follows[symbol] |= 1 << from;
            for &first in &self.lr0.alternatives[symbol] {
                let mut item = first;
                while let Some(next) = nodes[item].next {
                    item += 1;
                    pending.extend(nodes[item].nullable.then_some(next));
                }
                budget.spend(1 + item - first)?;
            }
        }
        Ok(())
    }
}

//! The LR(0) states, with the paths along which lookaheads flow through them.
//!
//! All items that a state predicts for one nonterminal have the same lookaheads. So a state needs
//! one set for each kernel item and one for each predicted nonterminal: its *slots*, in that order.

use std::collections::HashMap;

use super::Move;
use super::items::{ItemId, Items};
use super::limits::{Budget, Overflow};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, Symbol};
use crate::{Nonterminal, RuleId, Terminal, sort_by_key};

/// An LR(0) state: the part that states which differ only in lookaheads have in common.
#[derive(Default)]
pub(crate) struct Core {
    /// Sorted.
    pub kernel: Vec<ItemId>,
    /// The left side of the items in each slot.
    pub slots: Vec<Nonterminal>,
    /// One for each item with its dot before a nonterminal.
    pub predictions: Vec<Prediction>,
    /// Sorted by symbol.
    pub transitions: Vec<Transition>,
    /// Sorted by production.
    pub reductions: Vec<Reduction>,
    sources: Vec<u32>,
}

/// An item `A: α . B β`, which gives `B` the lookaheads `β` and then those of the item.
#[derive(Clone, Copy)]
pub(crate) struct Prediction {
    /// The slot of the item.
    pub parent: u32,
    /// The slot of `B`.
    pub child: u32,
    /// `A: α B . β`.
    pub rest: ItemId,
}

/// An item with its dot at the end.
#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    pub rule: RuleId,
    pub item: ItemId,
    pub slot: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub symbol: Symbol,
    /// The core that it enters.
    pub target: u32,
    sources: (u32, u32),
}

impl Core {
    /// The slot here that each kernel item of the target of `transition` comes from.
    pub fn sources(&self, transition: &Transition) -> &[u32] {
        &self.sources[transition.sources.0 as usize..transition.sources.1 as usize]
    }

    /// The items, with their slots, whose tails and lookaheads a parser goes on to read if it makes
    /// the move `choice` when `token` is next.
    pub fn readers(&self, cores: &[Core], token: Terminal, choice: Move) -> Vec<(ItemId, u32)> {
        match (choice, self.transition(Symbol::Terminal(token))) {
            (Move::Reduce(rule), _) => {
                let first = self.reductions.partition_point(|reduction| reduction.rule < rule);
                let found = self.reductions[first..].iter().take_while(|it| it.rule == rule);
                found.map(|reduction| (reduction.item, reduction.slot)).collect()
            }
            (Move::Shift(_), Some(shift)) => {
                let items = cores[shift.target as usize].kernel.iter().map(|item| item - 1);
                items.zip(self.sources(shift).iter().copied()).collect()
            }
            (Move::Shift(_), None) => Vec::new(),
        }
    }

    /// The transition on `symbol`.
    pub fn transition(&self, symbol: Symbol) -> Option<&Transition> {
        let found = self.transitions.binary_search_by_key(&symbol, |transition| transition.symbol);
        Some(&self.transitions[found.ok()?])
    }
}

/// A state of an automaton that may have several for one core.
pub(crate) struct Node {
    pub core: u32,
    /// The node that each transition of the core enters.
    pub targets: Vec<u32>,
}

/// The automaton with one node for each core.
pub(crate) fn unsplit(cores: &[Core]) -> Vec<Node> {
    let targets = |core: &Core| core.transitions.iter().map(|step| step.target).collect();
    (0..).zip(cores).map(|(index, core)| Node { core: index, targets: targets(core) }).collect()
}

/// Builds the LR(0) states in breadth-first order.
pub(crate) fn cores(
    grammar: &Grammar,
    analysis: &Analysis,
    items: &Items,
    budget: &Budget,
) -> Result<Vec<Core>, Overflow> {
    let mut builder = Builder {
        grammar,
        analysis,
        items,
        kernels: vec![vec![items.first_of(RuleId::ACCEPT)]],
        by_kernel: HashMap::new(),
        by_only_item: vec![None; items.count()],
        slot_of: vec![None; grammar.nonterminals.len()],
        advanced: vec![Vec::new(); grammar.terminals.len() + grammar.nonterminals.len()],
        symbols: Vec::new(),
    };
    let mut cores = Vec::new();
    while let Some(kernel) = builder.kernels.get_mut(cores.len()) {
        let kernel = std::mem::take(kernel);
        let mut core = builder.close(kernel);
        builder.add_transitions(&mut core);
        budget.admit_states(builder.kernels.len())?;
        budget.spend(3 * core.transitions.len() + core.sources.len() + core.predictions.len())?;
        cores.push(core);
    }
    Ok(cores)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    items: &'a Items,
    kernels: Vec<Vec<ItemId>>,
    by_kernel: HashMap<Vec<ItemId>, u32>,
    /// Most kernels have one item, and these need no hashing.
    by_only_item: Vec<Option<u32>>,
    /// For the state at hand, the slot of each predicted nonterminal.
    slot_of: Vec<Option<u32>>,
    /// For the state at hand, the items after each symbol (terminals first) with their slots.
    advanced: Vec<Vec<(ItemId, u32)>>,
    /// Where `advanced` is not empty.
    symbols: Vec<usize>,
}

impl Builder<'_> {
    fn close(&mut self, kernel: Vec<ItemId>) -> Core {
        let left = |&item| self.grammar.rule(self.items.get(item).rule).left;
        let mut core = Core { slots: kernel.iter().map(left).collect(), kernel, ..Core::default() };
        let mut slot = 0;
        while let Some(&left) = core.slots.get(slot) {
            if let Some(&item) = core.kernel.get(slot) {
                self.add_item(&mut core, item, slot as u32);
            } else {
                for &rule in self.analysis.rules_of(left) {
                    self.add_item(&mut core, self.items.first_of(rule), slot as u32);
                }
            }
            slot += 1;
        }
        core.slots.iter().for_each(|left| self.slot_of[left.index()] = None);
        sort_by_key(&mut core.reductions, |reduction| reduction.rule);
        core
    }

    fn add_item(&mut self, core: &mut Core, item: ItemId, slot: u32) {
        let symbol = match self.items.next(item) {
            None => {
                return core.reductions.push(Reduction {
                    rule: self.items.get(item).rule,
                    item,
                    slot,
                });
            }
            Some(Symbol::Terminal(terminal)) => terminal.index(),
            Some(Symbol::Nonterminal(predicted)) => {
                let child = *self.slot_of[predicted.index()].get_or_insert_with(|| {
                    core.slots.push(predicted);
                    core.slots.len() as u32 - 1
                });
                core.predictions.push(Prediction { parent: slot, child, rest: item + 1 });
                self.grammar.terminals.len() + predicted.index()
            }
        };
        if self.advanced[symbol].is_empty() {
            self.symbols.push(symbol);
        }
        self.advanced[symbol].push((item + 1, slot));
    }

    fn add_transitions(&mut self, core: &mut Core) {
        self.symbols.sort_unstable();
        core.transitions.reserve_exact(self.symbols.len());
        let mut kernel = Vec::new();
        for index in self.symbols.drain(..) {
            let start = core.sources.len() as u32;
            self.advanced[index].sort_unstable();
            kernel.clear();
            for &(item, slot) in &self.advanced[index] {
                kernel.push(item);
                core.sources.push(slot);
            }
            self.advanced[index].clear();
            let fresh = self.kernels.len() as u32;
            let target = match kernel[..] {
                [only] => *self.by_only_item[only as usize].get_or_insert(fresh),
                _ => match self.by_kernel.get(&kernel) {
                    Some(&known) => known,
                    None => *self.by_kernel.entry(kernel.clone()).or_insert(fresh),
                },
            };
            if target == fresh {
                self.kernels.push(kernel.clone());
            }
            let symbol = match index.checked_sub(self.grammar.terminals.len()) {
                None => Symbol::Terminal(Terminal::new(index)),
                Some(index) => Symbol::Nonterminal(Nonterminal::new(index)),
            };
            let sources = (start, core.sources.len() as u32);
            core.transitions.push(Transition { symbol, target, sources });
        }
    }
}

//! Turns shifts and reductions into slots.

use alloc::vec::Vec;

use super::slots::{Slot, SlotKind};
use super::store::Slots;
use crate::base::{Nonterminal, RuleId, StateId};
use crate::tables::{Action, Symbol, Syntax};

/// How many runs of one height make one of the next, in a fresh tree. Edits can nearly double that.
const FAN_OUT: usize = 8;

/// A parse stack whose symbols are subtrees.
pub struct Builder {
    syntax: &'static Syntax,
    /// The slots that have a parent.
    pub slots: Slots,
    /// Those that have none yet. A symbol is one slot, followed by its runs if it is a list.
    pub pending: Vec<Slot>,
    /// Where each symbol begins in `pending`.
    symbols: Vec<usize>,
    pub state: StateId,
}

impl Builder {
    /// A builder that stores its slots after `slots`.
    pub fn new(syntax: &'static Syntax, slots: Slots) -> Self {
        let (pending, symbols) = (Vec::with_capacity(64), Vec::with_capacity(32));
        Self { syntax, slots, pending, symbols, state: StateId::START }
    }

    /// How many symbols are on the stack.
    pub fn depth(&self) -> usize {
        self.symbols.len()
    }

    /// The states under the symbols on the stack.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.symbols.iter().map(|&index| self.pending[index].state)
    }

    /// Takes a token or a whole subtree, which the current state must allow.
    #[inline]
    pub fn shift(&mut self, mut slot: Slot) {
        let (tables, state) = (&self.syntax.tables, self.state);
        slot.state = state;
        self.state = match slot.kind {
            SlotKind::Run { height } => return self.extend_list(slot, height),
            SlotKind::Node => tables.goto(state, Nonterminal(slot.symbol)),
            SlotKind::Token(_) => {
                let target = |action| if let Action::Shift(to) = action { Some(to) } else { None };
                match tables.action(state, slot.lead) {
                    Action::Split(split) => tables.choices(split).find_map(target),
                    action => target(action),
                }
                .unwrap_or(state)
            }
        };
        self.place(slot);
    }

    /// Puts a symbol on the stack, with no regard to the state.
    #[inline]
    pub fn place(&mut self, slot: Slot) {
        self.symbols.push(self.pending.len());
        self.pending.push(slot);
    }

    /// Replaces the right side of `rule` by what it makes.
    #[inline]
    pub fn reduce(&mut self, rule: RuleId) {
        let made = self.pop(rule);
        self.shift(made);
    }

    /// Pops the right side of `rule` and gives what it makes, for [`shift`](Self::shift). Of a rule
    /// that adds an item to a list, only the item is popped.
    #[inline]
    pub fn pop(&mut self, rule: RuleId) -> Slot {
        let (left, length) = (self.syntax.tables.left(rule), self.syntax.tables.length(rule));
        let adds_item = length > 1
            && self.syntax.nonterminals[left.index()].is_helper
            && self.syntax.right(rule).next() == Some(Symbol::Nonterminal(left));
        let depth = self.symbols.len() + usize::from(adds_item) - length;
        let from = self.symbols.get(depth).copied().unwrap_or(self.pending.len());
        self.symbols.truncate(depth);
        let kind = if adds_item { SlotKind::Run { height: 0 } } else { SlotKind::Node };
        let mut slot = self.gather(from, kind, left.0);
        slot.rule = rule;
        self.state = slot.state;
        slot
    }

    /// Takes the end of the input, and gives the slot above the start symbol and that.
    pub fn finish(&mut self, end: Slot) -> Slot {
        self.pending.push(end);
        self.gather(0, SlotKind::Node, Nonterminal::ACCEPT.0)
    }

    /// Makes a parent for the pending slots from `from` on.
    #[inline]
    fn gather(&mut self, from: usize, kind: SlotKind, symbol: u16) -> Slot {
        let children = &self.pending[from..];
        let state = children.first().map_or(self.state, |child| child.state);
        let parent = Slot::parent(kind, symbol, state, self.slots.add(children), children);
        self.pending.truncate(from);
        parent
    }

    /// Adds a run so that heights never rise along a list, and none occurs `2 * FAN_OUT` times.
    fn extend_list(&mut self, run: Slot, height: u8) {
        while let Some(lower) = self.top_height().filter(|&top| top < height) {
            self.group(lower);
            self.carry();
        }
        self.pending.push(run);
        self.carry();
    }

    /// Splits too many runs in halves, as in a B-tree. If a full group were split from the rest, each
    /// insertion into it would split it again, and all those above it, and the tree would grow tall.
    fn carry(&mut self) {
        while let Some(height) = self.top_height().filter(|&top| self.is_crowded(top)) {
            let half = self.pending.len() - FAN_OUT;
            let later: [Slot; FAN_OUT] = core::array::from_fn(|index| self.pending[half + index]);
            self.pending.truncate(half);
            self.group(height);
            self.pending.extend(later);
            self.group(height);
        }
    }

    /// Whether the list on top, which ends with a run of this height, has too many such.
    fn is_crowded(&self, height: u8) -> bool {
        let list = &self.pending[self.symbols.last().copied().unwrap_or(0)..];
        list.iter().nth_back(2 * FAN_OUT - 1).is_some_and(|slot| slot.height() == Some(height))
    }

    /// Makes one run of the last runs, which have this height.
    fn group(&mut self, height: u8) {
        let from = self.pending.len() - self.count(height);
        let run =
            self.gather(from, SlotKind::Run { height: height + 1 }, self.pending[from].symbol);
        self.pending.push(run);
    }

    fn top_height(&self) -> Option<u8> {
        self.pending.last()?.height()
    }

    fn count(&self, height: u8) -> usize {
        self.pending.iter().rev().take_while(|slot| slot.height() == Some(height)).count()
    }
}

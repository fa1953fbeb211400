//! Turns shifts and reductions into slots.

use alloc::vec;
use alloc::vec::Vec;

use super::packed::{Cell, Label, Sizes};
use super::slots::{Slot, SlotKind};
use super::store::Slots;
use crate::base::{Nonterminal, RuleId, StateId, Terminal};
use crate::tables::{Action, Symbol, Syntax, Tables};

/// How many runs of one height make one of the next, in a fresh tree. Edits can nearly double that.
const FAN_OUT: usize = 8;

/// A symbol on the stack. It is one slot, followed by its runs if it is a list.
#[derive(Clone, Copy)]
struct Entry {
    /// Where its cells begin among the pending ones.
    start: usize,
    /// Those of all the symbols under it. The sizes of a parent are so one subtraction.
    before: Sizes,
    /// The state under it.
    state: StateId,
}

/// What [`Builder::reduce_short`] needs to know of a production. With the default, it declines.
#[derive(Clone, Copy, Default)]
struct Shortcut {
    label: Label,
    left: u16,
    /// How many symbols are popped.
    count: u8,
    adds_item: bool,
}

/// A parse stack whose symbols are subtrees.
pub struct Builder {
    pub syntax: &'static Syntax,
    /// The slots that have a parent.
    pub slots: Slots,
    /// Those that have none yet.
    pending: Vec<Cell>,
    /// Those of all that is pending.
    sizes: Sizes,
    symbols: Vec<Entry>,
    pub state: StateId,
    /// For each production, or else empty. One is filled in when that is first reduced.
    shortcuts: Vec<Shortcut>,
}

impl Builder {
    /// A builder that stores its slots after `slots`.
    pub fn new(syntax: &'static Syntax, slots: Slots) -> Self {
        Self {
            syntax,
            slots,
            pending: Vec::with_capacity(64),
            sizes: Sizes::default(),
            symbols: Vec::with_capacity(32),
            state: StateId::START,
            shortcuts: Vec::new(),
        }
    }

    /// A builder for a whole text, which has enough reductions to pay for shortcuts.
    pub fn fresh(syntax: &'static Syntax) -> Self {
        let shortcuts = vec![Shortcut::default(); syntax.tables.lengths.len()];
        Self { shortcuts, ..Self::new(syntax, Slots::new(syntax)) }
    }

    /// How many symbols are on the stack.
    #[inline]
    pub fn depth(&self) -> usize {
        self.symbols.len()
    }

    /// How many bytes its slots take.
    pub fn memory(&self) -> usize {
        self.slots.memory() + size_of_val(&self.pending[..]) + size_of_val(&self.symbols[..])
    }

    /// The states under the symbols on the stack.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.symbols.iter().map(|entry| entry.state)
    }

    /// Empties the stack, and gives its slots from the bottom up.
    pub fn drain(&mut self) -> Vec<Slot> {
        (self.sizes, self.state) = Default::default();
        self.symbols.clear();
        self.pending.drain(..).map(|cell| self.slots.unpack(cell)).collect()
    }

    /// Takes a token or a whole subtree, which the current state must allow.
    #[inline]
    pub fn shift(&mut self, slot: Slot) {
        let slot = Slot { state: self.state, ..slot };
        let cell = self.slots.pack(slot);
        self.shift_packed(slot, cell);
    }

    /// [`shift`](Self::shift), for a `slot` that is in the store at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_stored(&mut self, slot: Slot, index: usize) {
        if slot.state == self.state {
            self.shift_packed(slot, self.slots.cell(index));
        } else {
            self.shift(slot);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_packed(&mut self, slot: Slot, cell: Cell) {
        let (tables, state) = (&self.syntax.tables, self.state);
        self.state = match slot.kind {
            SlotKind::Run { height } => return self.extend_list(cell, Sizes::of(slot), height),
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
        self.begin_symbol(state);
        self.push_cell(cell, Sizes::of(slot));
    }

    /// Takes a token, for which the current state leads to `target`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_to(&mut self, slot: Slot, target: StateId) {
        let state = core::mem::replace(&mut self.state, target);
        self.place(Slot { state, ..slot });
    }

    /// Puts a symbol on the stack, with no regard to the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn place(&mut self, slot: Slot) {
        self.begin_symbol(slot.state);
        self.push(slot);
    }

    /// [`reduce`](Self::reduce) with no unpacking, if the parent and its first child are short and not empty, and
    /// the store has room. `tables` are its own, in a form that may be constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_short(&mut self, tables: &Tables, rule: RuleId) -> Option<()> {
        let Shortcut { label, left, count, adds_item } = *self.shortcuts.get(rule.index())?;
        if (count, adds_item) == (1, false)
            && let Some(child) = self.pending.last_mut()
            && let Some((parent, state)) = child.wrapped(label, self.slots.count())
        {
            let room = self.slots.room(1)?;
            room[0] = core::mem::replace(child, parent);
            self.state = tables.goto(state, Nonterminal(left));
            return Some(());
        }
        let depth = self.symbols.len().wrapping_sub(count.into());
        let Entry { start, before, state } = *self.symbols.get(depth)?;
        let (first, others) = self.pending.get_mut(start..)?.split_first_mut()?;
        let sizes = self.sizes.minus(before);
        let parent = first.parent(label, sizes, self.slots.count(), 1 + others.len())?;
        let room = self.slots.room(1 + others.len())?;
        room[0] = core::mem::replace(first, parent);
        self.state = if adds_item { state } else { tables.goto(state, Nonterminal(left)) };
        self.symbols.truncate(depth + usize::from(!adds_item));
        // A call of `memcpy` would cost more than most productions take.
        match *others {
            [] => {}
            [second] => room[1] = second,
            [second, third] => [room[1], room[2]] = [second, third],
            _ => room[1..].copy_from_slice(others),
        }
        self.pending.truncate(start + 1);
        if adds_item {
            self.carry(0);
        }
        Some(())
    }

    /// Replaces the right side of `rule` by what it makes.
    #[inline(never)]
    pub fn reduce(&mut self, rule: RuleId) {
        let depth = self.depth();
        let made = self.pop(rule);
        if rule.index() < self.shortcuts.len()
            && let Some(label) = Label::new(made.kind, rule)
        {
            let (count, adds_item) = ((depth - self.depth()) as u8, made.height().is_some());
            self.shortcuts[rule.index()] = Shortcut { label, left: made.symbol, count, adds_item };
        }
        self.shift(made);
    }

    /// Pops the right side of `rule` and gives what it makes, for [`shift`](Self::shift). Of a rule
    /// that adds an item to a list, only the item is popped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self, rule: RuleId) -> Slot {
        let (left, length) = (self.syntax.tables.left(rule), self.syntax.tables.length(rule));
        let adds_item = length > 1
            && self.syntax.nonterminals[left.index()].is_helper
            && self.syntax.symbol(rule, 0) == Symbol::Nonterminal(left);
        let depth = self.symbols.len() + usize::from(adds_item) - length;
        let first = self.symbols.get(depth).map(|entry| (entry.start, entry.before));
        let (from, before) = first.unwrap_or((self.pending.len(), self.sizes));
        self.symbols.truncate(depth);
        let kind = if adds_item { SlotKind::Run { height: 0 } } else { SlotKind::Node };
        let made = self.gather(from, self.sizes.minus(before), kind, left.0, rule);
        self.state = made.state;
        made
    }

    /// Takes the end of the input, and gives the slot above the start symbol and that.
    pub fn finish(&mut self, end: Slot) -> Slot {
        self.push(end);
        self.gather(0, self.sizes, SlotKind::Node, Nonterminal::ACCEPT.0, RuleId::ACCEPT)
    }

    /// A node of `symbol` with no production, whose children are not from the stack.
    pub fn parent_of(&mut self, symbol: Nonterminal, children: &[Slot]) -> Slot {
        let (from, before) = (self.pending.len(), self.sizes);
        children.iter().for_each(|&child| self.push(child));
        self.gather(from, self.sizes.minus(before), SlotKind::Node, symbol.0, RuleId::ACCEPT)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_symbol(&mut self, state: StateId) {
        self.symbols.push(Entry { start: self.pending.len(), before: self.sizes, state });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, slot: Slot) {
        let cell = self.slots.pack(slot);
        self.push_cell(cell, Sizes::of(slot));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_cell(&mut self, cell: Cell, sizes: Sizes) {
        self.pending.push(cell);
        self.sizes = self.sizes.plus(sizes);
    }

    /// Pops the pending slots from `from` on, which have these `sizes`, and gives their parent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gather(
        &mut self,
        from: usize,
        sizes: Sizes,
        kind: SlotKind,
        symbol: u16,
        rule: RuleId,
    ) -> Slot {
        let mut parent =
            sizes.given_to(Slot { kind, symbol, rule, state: self.state, ..Slot::EMPTY });
        for (index, &cell) in self.pending[from..].iter().enumerate() {
            let child = self.slots.unpack(cell);
            parent.state = if index == 0 { child.state } else { parent.state };
            parent.lead = if parent.lead == Terminal::END { child.lead } else { parent.lead };
            if child.length > 0 {
                parent.padding = child.padding;
                break;
            }
        }
        let parent = self.slots.add_children(parent, &self.pending[from..]);
        self.pending.truncate(from);
        self.sizes = self.sizes.minus(sizes);
        parent
    }

    /// Adds a run so that heights never rise along a list, and none occurs `2 * FAN_OUT` times.
    fn extend_list(&mut self, run: Cell, sizes: Sizes, height: u8) {
        while let Some(lower) = self.height_from_top(1).filter(|&top| top < height) {
            self.group(self.count(lower), lower);
            self.carry(lower + 1);
        }
        self.push_cell(run, sizes);
        self.carry(height);
    }

    /// Splits too many runs in halves, as in a B-tree. If a full group were split from the rest, each
    /// insertion into it would split it again, and all those above it, and the tree would grow tall.
    /// The list on top ends with a run of this `height`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carry(&mut self, mut height: u8) {
        while self.is_crowded(height) {
            self.split(height);
            height += 1;
        }
    }

    #[inline(never)]
    fn split(&mut self, height: u8) {
        let half = self.pending.len() - FAN_OUT;
        let later: [Cell; FAN_OUT] = core::array::from_fn(|index| self.pending[half + index]);
        self.pending.truncate(half);
        self.group(self.count(height), height);
        self.pending.extend(later);
        self.group(FAN_OUT, height);
    }

    /// Whether the list on top, which ends with a run of this height, has too many such.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_crowded(&self, height: u8) -> bool {
        let start = self.symbols.last().map_or(0, |list| list.start);
        self.pending.len() - start >= 2 * FAN_OUT
            && self.height_from_top(2 * FAN_OUT) == Some(height)
    }

    /// Makes one run of the last `count`, which have this height.
    fn group(&mut self, count: usize, height: u8) {
        let from = self.pending.len() - count;
        let Slot { symbol, rule, .. } = self.slots.unpack(self.pending[from]);
        let runs = self.pending[from..].iter().map(|&cell| Sizes::of(self.slots.unpack(cell)));
        let sizes = runs.fold(Sizes::default(), Sizes::plus);
        let run = self.gather(from, sizes, SlotKind::Run { height: height + 1 }, symbol, rule);
        self.push(run);
    }

    /// How many runs of this height are on top.
    fn count(&self, height: u8) -> usize {
        (1..).take_while(|&place| self.height_from_top(place) == Some(height)).count()
    }

    /// That of the pending slot at this `place`, where the last is 1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn height_from_top(&self, place: usize) -> Option<u8> {
        let cell = self.pending[self.pending.len().checked_sub(place)?];
        cell.height(|| self.slots.unpack(cell))
    }
}

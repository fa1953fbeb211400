//! The form in which slots are stored: 12 bytes for nearly all, where a [`Slot`] takes 32.
//!
//! | Slot | Stored as |
//! |---|---|
//! | *Short*: a written token or a production, whose numbers all fit | One cell |
//! | *Long*: a production with too many bytes or tokens for that, or a group of runs | One cell, and its sizes in front of its children |
//! | *Spilled*: any other | One cell, with the index of three that hold it |
//!
//! A cell means the same wherever it is, so children are stored by copying them off the parse stack.

use super::Role;
use super::slots::{Slot, SlotKind};
use crate::base::{RuleId, StateId, Terminal};
use crate::tables::Cells;

/// Some bits of a word: the lowest, and how many.
#[derive(Clone, Copy)]
struct Field(u32, u32);

impl Field {
    const fn max(self) -> u64 {
        (1 << self.1) - 1
    }

    const fn mask(self) -> u64 {
        self.max() << self.0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(self, word: u64) -> u32 {
        (word >> self.0 & self.max()) as u32
    }

    /// A word with only this field, if `value` fits in it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with(self, value: impl TryInto<u64>) -> Option<u64> {
        value.try_into().ok().filter(|&value| value <= self.max()).map(|value| value << self.0)
    }
}

// The head of a cell. Only a short slot has a length.
const LENGTH: Field = Field(0, 11);
const TOKEN_COUNT: Field = Field(11, 7);
const FORM: Field = Field(18, 2);
/// For a token, whether it is settled.
const RULE: Field = Field(20, 12);
/// For a long slot, its height.
const PADDING: Field = Field(32, 8);
const LEAD: Field = Field(40, 10);
const STATE: Field = Field(50, 14);
// The link of a cell. A token has its state number instead.
const CHILD_COUNT: Field = Field(0, 4);
const FIRST_CHILD: Field = Field(4, 28);

const SIZES: u64 = LENGTH.mask() | TOKEN_COUNT.mask();
/// What a long slot has for its sizes: the most tokens in no bytes.
const LONG: u64 = TOKEN_COUNT.mask();
/// What a parent shares with its first child, unless that is empty.
const INHERITED: u64 = PADDING.mask() | LEAD.mask() | STATE.mask();

// The forms.
const TOKEN: u32 = 0;
const NODE: u32 = 1;
const RUN: u32 = 2;
const SPILLED: u32 = 3;

/// A length below a token count, in one word, so that both are added and checked at once.
#[derive(Clone, Copy, Default)]
pub struct Sizes(u64);

impl Sizes {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(slot: Slot) -> Self {
        Self(u64::from(slot.token_count) << 32 | u64::from(slot.length))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plus(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn minus(self, other: Self) -> Self {
        Self(self.0.wrapping_sub(other.0))
    }

    /// `slot`, with these for its sizes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn given_to(self, slot: Slot) -> Slot {
        Slot { length: self.0 as u32, token_count: (self.0 >> 32) as u32, ..slot }
    }

    /// Their bits in the head of a cell, if they fit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits(self) -> Option<u64> {
        let fits = self.0 & !(TOKEN_COUNT.max() << 32 | LENGTH.max()) == 0;
        fits.then_some((self.0 >> (32 - TOKEN_COUNT.0) | self.0) & SIZES)
    }
}

/// The form and the production of a parent, as the head of its cell has them.
#[derive(Clone, Copy, Default)]
pub struct Label(u32);

impl Label {
    /// A parent with no production has none, since its cell would not tell its symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(kind: SlotKind, rule: RuleId) -> Option<Self> {
        let form = match kind {
            SlotKind::Token(_) => return None,
            SlotKind::Node => NODE,
            SlotKind::Run { .. } => RUN,
        };
        (rule != RuleId::ACCEPT).then_some(Self((FORM.with(form)? | RULE.with(rule.0)?) as u32))
    }
}

/// A slot, or a part of one that is long or has spilled.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(Rust, packed(4))]
pub struct Cell {
    head: u64,
    link: u32,
}

impl Cell {
    /// The cell of `slot`, unless it must spill.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(slot: Slot) -> Option<Self> {
        let start = STATE.with(slot.state.0)? | LEAD.with(slot.lead.0)?;
        if slot.kind == SlotKind::Token(Role::Token) {
            let sizes = LENGTH.with(slot.length)? | TOKEN_COUNT.with(slot.token_count)?;
            let label = FORM.with(TOKEN)? | RULE.with(slot.is_settled)?;
            let head = start | PADDING.with(slot.padding)? | sizes | label;
            return Some(Self { head, link: slot.first_child });
        }
        let sizes = match short_sizes(slot) {
            Some(sizes) => sizes,
            None => LONG | PADDING.with(slot.height().unwrap_or(0))?,
        };
        let head = start | sizes | u64::from(Label::new(slot.kind, slot.rule)?.0);
        Some(Self { head, link: link(slot.children().start, slot.child_count.into())? })
    }

    /// The cell of a parent that has this one for its first child, if both are short and this one is not empty.
    /// Its children are the `count` from `first` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn parent(self, label: Label, sizes: Sizes, first: usize, count: usize) -> Option<Self> {
        self.short_length()?;
        let head = self.head & INHERITED | sizes.bits()? | u64::from(label.0);
        Some(Self { head, link: link(first, count)? })
    }

    /// The cell of a node whose only child is this one, at `index`, and the state under both. The child must be
    /// short, not empty and no run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn wrapped(self, label: Label, index: usize) -> Option<(Self, StateId)> {
        self.short_length().filter(|_| FORM.get(self.head) != RUN)?;
        let head = self.head & (INHERITED | SIZES) | u64::from(label.0);
        Some((Self { head, link: link(index, 1)? }, StateId(STATE.get(head) as u16)))
    }

    /// The height of its slot, if that is a run. `unpack` is only called if it has spilled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn height(self, unpack: impl FnOnce() -> Slot) -> Option<u8> {
        match FORM.get(self.head) {
            RUN if self.head & SIZES == LONG => Some(PADDING.get(self.head) as u8),
            RUN => Some(0),
            SPILLED => unpack().height(),
            _ => None,
        }
    }

    /// The length of a slot that is short and not empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn short_length(self) -> Option<u32> {
        Some(LENGTH.get(self.head)).filter(|&length| length > 0)
    }

    /// What stands in front of the children of `parent`, if it is long.
    #[inline]
    pub fn sizes_of(parent: Slot) -> Option<Self> {
        short_sizes(parent).is_none().then_some(Self::of_sizes(parent))
    }

    fn of_sizes(slot: Slot) -> Self {
        Self { head: Sizes::of(slot).0, link: slot.padding }
    }

    /// `slot`, with the sizes that this cell holds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resize(self, slot: Slot) -> Slot {
        Sizes(self.head).given_to(Slot { padding: self.link, ..slot })
    }

    /// The cell of a `slot` that spills to `index`, and the cells to store there.
    pub fn spill(slot: Slot, index: usize) -> (Self, [Self; 3]) {
        let word =
            |parts: [u16; 4]| parts.iter().rev().fold(0, |word, &it| word << 16 | u64::from(it));
        let (form, detail) = match slot.kind {
            SlotKind::Token(role) => (TOKEN, role as u8),
            SlotKind::Node => (NODE, 0),
            SlotKind::Run { height } => (RUN, height),
        };
        let ids = word([slot.state.0, slot.lead.0, slot.symbol, slot.rule.0]);
        let rest =
            word([slot.first_child_high, slot.child_count, detail.into(), slot.is_settled.into()]);
        let cells = [
            Self::of_sizes(slot),
            Self { head: ids, link: form },
            Self { head: rest, link: slot.first_child },
        ];
        let head = index as u64 & INHERITED | u64::from(SPILLED) << FORM.0;
        (Self { head, link: index as u32 }, cells)
    }

    /// Its slot. `stored` gives the cell at an index, and `lefts` has the left side of each production.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unpack(self, lefts: Cells, stored: impl Fn(usize) -> Self) -> Slot {
        let Self { head, link } = self;
        let (state, lead) = (StateId(STATE.get(head) as u16), Terminal(LEAD.get(head) as u16));
        let (padding, length, token_count) =
            (PADDING.get(head), LENGTH.get(head), TOKEN_COUNT.get(head));
        let mut slot = Slot { state, lead, padding, length, token_count, ..Slot::EMPTY };
        let is_long = head & SIZES == LONG;
        match FORM.get(head) {
            TOKEN => {
                (slot.kind, slot.is_settled) = (SlotKind::Token(Role::Token), RULE.get(head) > 0);
                return slot.with_state_number(link);
            }
            SPILLED => {
                return unspill(spilled((head & INHERITED | u64::from(link)) as usize, stored));
            }
            NODE => {}
            _ => slot.kind = SlotKind::Run { height: if is_long { padding as u8 } else { 0 } },
        }
        slot.rule = RuleId(RULE.get(head) as u16);
        slot.symbol = lefts.get(slot.rule.index());
        slot.first_child = FIRST_CHILD.get(link.into());
        slot.child_count = CHILD_COUNT.get(link.into()) as u16;
        if is_long { stored(slot.children().start - 1).resize(slot) } else { slot }
    }
}

/// The bits for the sizes and the padding of `slot`, unless it is long.
#[cfg_attr(not(debug_assertions), inline(always))]
fn short_sizes(slot: Slot) -> Option<u64> {
    let is_group = slot.height().is_some_and(|height| height > 0);
    let sizes = Sizes::of(slot).bits().filter(|&bits| bits != LONG && !is_group)?;
    Some(sizes | PADDING.with(slot.padding)?)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn link(first_child: usize, child_count: usize) -> Option<u32> {
    Some((FIRST_CHILD.with(first_child)? | CHILD_COUNT.with(child_count)?) as u32)
}

/// The cells of the slot that has [spilled](Cell::spill) to `index`.
#[cold]
#[inline(never)]
fn spilled(index: usize, stored: impl Fn(usize) -> Cell) -> [Cell; 3] {
    [index, index + 1, index + 2].map(stored)
}

/// The slot of those cells. It is inlined, so that a caller works out only the fields that it reads.
#[cfg_attr(not(debug_assertions), inline(always))]
fn unspill([sizes, ids, rest]: [Cell; 3]) -> Slot {
    /// In the order of their discriminants.
    const ROLES: [Role; 5] =
        [Role::Token, Role::Skipped, Role::Inserted, Role::Deleted, Role::Replaced];
    let parts =
        |word: u64| [word as u16, (word >> 16) as u16, (word >> 32) as u16, (word >> 48) as u16];
    let [state, lead, symbol, rule] = parts(ids.head);
    let [first_child_high, child_count, detail, is_settled] = parts(rest.head);
    sizes.resize(Slot {
        kind: match ids.link {
            TOKEN => SlotKind::Token(ROLES[usize::from(detail) % ROLES.len()]),
            NODE => SlotKind::Node,
            _ => SlotKind::Run { height: detail as u8 },
        },
        symbol,
        state: StateId(state),
        lead: Terminal(lead),
        rule: RuleId(rule),
        is_settled: is_settled > 0,
        first_child: rest.link,
        first_child_high,
        child_count,
        ..Slot::EMPTY
    })
}

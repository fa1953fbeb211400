//! Finds where two versions of a tree differ, without a look inside the subtrees that they share.

use alloc::vec::Vec;
use core::ops::Range;

use super::damage::Splice;
use crate::base::sort_by_key;
use crate::tables::Syntax;
use crate::tree::slots::{Slot, SlotKind};
use crate::tree::store::Slots;

/// What [`Tree::update`](crate::tree::Tree::update) has changed.
#[derive(Clone, Debug, Default)]
pub struct Changes {
    ranges: Vec<Range<usize>>,
    /// How many moves the parser made, or tokens it read for a fresh tree, as a measure of work.
    pub(crate) steps: usize,
}

impl Changes {
    /// Bytes of the new text, in order and apart. Each byte outside them is as it was, in a leaf of the same
    /// kind and role, inside nodes of the same rules and alternatives. One is empty where something was
    /// only taken out.
    pub fn ranges(&self) -> &[Range<usize>] {
        &self.ranges
    }

    /// Moves the ranges so far across another edit, and adds those of that.
    pub(super) fn add(&mut self, splice: Splice, new: Vec<Range<usize>>) {
        for range in &mut self.ranges {
            let start = splice.forward(range.start);
            *range =
                start.min(splice.forward_end(range.end))..splice.forward_end(range.end).max(start);
        }
        self.ranges.extend(new);
        sort_by_key(&mut self.ranges, |range| range.start);
        self.ranges.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            last.end = if touches { last.end.max(next.end) } else { last.end };
            touches
        });
    }
}

/// A walk through a tree that knows which nodes it is inside.
struct Walk<'a> {
    syntax: &'a Syntax,
    slots: &'a Slots,
    open: Vec<Level>,
    offset: usize,
}

struct Level {
    /// The indices of the slots that are still to come.
    rest: Range<usize>,
    /// Where the padding of their parent begins.
    from: usize,
    /// A hash of the nodes around them.
    nodes: u64,
    /// One of the nodes around that padding.
    outer: u64,
}

impl<'a> Walk<'a> {
    fn new(syntax: &'a Syntax, slots: &'a Slots, top: Slot) -> Self {
        let mut open = Vec::with_capacity(32);
        open.push(Level { rest: top.children(), from: 0, nodes: 0, outer: 0 });
        Self { syntax, slots, open, offset: 0 }
    }

    /// The next slot that is a token or has one.
    #[inline(always)]
    fn peek(&mut self) -> Option<Slot> {
        loop {
            let Level { rest, .. } = self.open.last_mut()?;
            if rest.start == rest.end {
                self.open.pop();
                continue;
            }
            match self.slots.get(rest.start) {
                next if next.has_tokens() || next.is_end() => return Some(next),
                _ => rest.start += 1,
            }
        }
    }

    /// Passes the slots that come next in both walks, inside the same nodes and on one side of the edit. Their
    /// cells are equal, so this is quicker than to compare the slots.
    #[inline]
    fn pass_shared(&mut self, new: &mut Self, splice: Splice) {
        let (Some(one), Some(other)) = (self.open.last_mut(), new.open.last_mut()) else { return };
        let end = match self.offset {
            _ if (one.nodes, one.outer) != (other.nodes, other.outer) => return,
            _ if (one.from < self.offset) != (other.from < new.offset) => return,
            offset if offset < splice.start && offset == new.offset => splice.start - 1,
            offset if offset > splice.old_end && splice.forward(offset) == new.offset => usize::MAX,
            _ => return,
        };
        while !one.rest.is_empty() && !other.rest.is_empty() {
            let cell = self.slots.cell(one.rest.start);
            let length = self.slots.length(cell);
            if cell != self.slots.cell(other.rest.start) || self.offset + length > end {
                return;
            }
            (one.rest.start, other.rest.start) = (one.rest.start + 1, other.rest.start + 1);
            (self.offset, new.offset) = (self.offset + length, new.offset + length);
        }
    }

    /// The hashes of the nodes around the padding of the next slot, and of those around its tokens.
    fn nodes(&self) -> [u64; 2] {
        self.open.last().map_or([0; 2], |level| {
            [if level.from < self.offset { level.nodes } else { level.outer }, level.nodes]
        })
    }

    fn pass(&mut self, next: Slot) -> Range<usize> {
        self.open.last_mut().into_iter().for_each(|level| level.rest.start += 1);
        let from = self.offset;
        self.offset = next.end(from);
        from..self.offset
    }

    fn open(&mut self, next: Slot) {
        let [outer, mut nodes] = self.nodes();
        self.open.last_mut().into_iter().for_each(|level| level.rest.start += 1);
        if next.kind == SlotKind::Node
            && !self.syntax.nonterminals[usize::from(next.symbol)].is_helper
        {
            nodes = (nodes.rotate_left(29) ^ u64::from(next.rule.0))
                .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        self.open.push(Level { rest: next.children(), from: self.offset, nodes, outer });
    }
}

/// The bytes of the new text at which the trees `old` and `new` differ, besides those of the edit itself.
pub fn between(
    syntax: &Syntax,
    slots: &Slots,
    [old, new]: [Slot; 2],
    splice: Splice,
) -> Vec<Range<usize>> {
    let (mut old, mut new) = (Walk::new(syntax, slots, old), Walk::new(syntax, slots, new));
    let mut ranges = Vec::from_iter(Some(splice.start..splice.new_end));
    let mut mark = |bytes: Range<usize>| match ranges.last_mut() {
        Some(last) if (last.start..=last.end).contains(&bytes.start) => {
            last.end = last.end.max(bytes.end)
        }
        _ => ranges.push(bytes),
    };
    while let (Some(one), Some(other)) = (old.peek(), new.peek()) {
        let was = splice.forward(old.offset)..splice.forward_end(one.end(old.offset));
        let is = new.offset..other.end(new.offset);
        let is_untouched = old.offset >= splice.old_end || one.end(old.offset) <= splice.start;
        let is_in_place = is_untouched
            && one.length == other.length
            && (was.start == is.start || was.end == is.end);
        if is_in_place && one.is_same(other) {
            let (before, now) = (old.nodes(), new.nodes());
            if before != now {
                mark(
                    is.start + if before[0] == now[0] { other.padding as usize } else { 0 }..is.end,
                );
            }
            (_, _) = (old.pass(one), new.pass(other));
        } else if !is_untouched
            && !one.is_token()
            && !other.is_token()
            && is.start < splice.start
            && splice.new_end < is.end
        {
            // Both hold the edit, so neither is in the other tree.
            old.open(one);
            new.open(other);
        } else if !one.is_token() && (other.is_token() || one.length >= other.length) {
            old.open(one);
        } else if !other.is_token() {
            new.open(other);
        } else if (was.end <= is.end || other.is_end()) && !one.is_end() {
            old.pass(one);
            mark(was.start.min(was.end)..was.end);
            // Tokens that end together stand for each other.
            if was.end == is.end && (one.length == 0) == (other.length == 0) && !other.is_end() {
                mark(new.pass(other));
            }
        } else {
            mark(new.pass(other));
        }
        old.pass_shared(&mut new, splice);
    }
    ranges
}

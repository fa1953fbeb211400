//! The subtrees around an edit, and the parse stack in front of it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::base::StateId;
use crate::tree::builder::Builder;
use crate::tree::slots::{Slot, SlotKind};

/// A subtree of the old tree.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// Where its slot is stored.
    pub index: usize,
    /// Where the slots of its later siblings end.
    pub siblings_end: usize,
    /// Where its padding begins.
    pub from: usize,
    /// Where it ends in the old text.
    pub end: usize,
    /// How many slots were pending when the parser began it.
    pub base: usize,
}

/// The subtrees that hold one token, the outermost first and the token last.
#[derive(Debug, Default)]
pub struct Path(pub Vec<Frame>);

impl Path {
    /// The way to the token that has the byte at `offset`, as its own or in its padding. After the last
    /// byte comes the end of the input.
    pub fn to_byte(slots: &[Slot], top: Slot, offset: usize) -> Self {
        let mut path = Self::default();
        path.descend(slots, top.children(), 0, 0, offset);
        path
    }

    /// The subtrees that the parser began before all else, none of them a token.
    pub fn to_start(slots: &[Slot], top: Slot) -> Self {
        let (mut frames, mut siblings) = (Vec::new(), top.children());
        while let Some(slot) = slots[siblings.clone()].first().filter(|slot| !slot.is_token()) {
            let (index, siblings_end) = (siblings.start, siblings.end);
            frames.push(Frame { index, siblings_end, from: 0, end: slot.end(0), base: 0 });
            siblings = slot.children();
        }
        Self(frames)
    }

    /// The token that it leads to.
    pub fn token(&self) -> Option<Frame> {
        self.0.last().copied()
    }

    /// Goes to the token before, unless this is the first.
    pub fn step_back(mut self, slots: &[Slot], top: Slot) -> Option<Self> {
        let offset = self.0.last()?.from.checked_sub(1)?;
        while self.0.pop_if(|frame| frame.from > offset).is_some() {}
        match self.0.last().copied() {
            Some(Frame { index, from, base, .. }) => {
                self.descend(slots, slots[index].children(), from, base, offset);
            }
            None => self.descend(slots, top.children(), 0, 0, offset),
        }
        Some(self)
    }

    fn descend(
        &mut self,
        slots: &[Slot],
        mut siblings: Range<usize>,
        mut from: usize,
        mut base: usize,
        offset: usize,
    ) {
        while let Some(index) = siblings.next() {
            let end = slots[index].end(from);
            if end <= offset && !slots[index].is_end() {
                (from, base) = (end, base + 1);
            } else {
                self.0.push(Frame { index, siblings_end: siblings.end, from, end, base });
                siblings = slots[index].children();
            }
        }
    }

    /// Gives `builder` the stack that the parser had when it had taken the token, and leaves that out
    /// of the path.
    pub fn restore(&mut self, builder: &mut Builder) {
        for frame in &self.0 {
            let earlier = frame.base - builder.pending.len();
            (frame.index - earlier..frame.index).for_each(|at| builder.restore(builder.slots[at]));
        }
        if let Some(frame) = self.0.pop() {
            let token = builder.slots[frame.index];
            builder.state = token.state;
            builder.shift(token);
        }
        builder.intact = builder.pending.len();
    }

    /// The states that the parser had under the symbols on its stack, when it had taken the token.
    pub fn states<'a>(&'a self, slots: &'a [Slot]) -> impl Iterator<Item = StateId> + 'a {
        let mut base = 0;
        let earlier = self.0.iter().flat_map(move |frame| {
            frame.index - (frame.base - core::mem::replace(&mut base, frame.base))..frame.index
        });
        let symbols =
            earlier.chain(self.token().map(|token| token.index)).map(|index| slots[index]);
        symbols.filter(|slot| slot.height().is_none()).map(|slot| slot.state)
    }

    /// Drops the subtrees that the parser can no longer make again, because it has changed the stack
    /// below them or has read past their end.
    pub fn prune(&mut self, intact: usize, old_offset: usize) {
        while self.0.pop_if(|frame| frame.base > intact || frame.end < old_offset).is_some() {}
    }

    /// If `made` can stand for a subtree of the path, puts it there and gives where that begins.
    /// The parser made it on `base` pending slots, and what follows it began at `old_offset`.
    pub fn replace(
        &mut self,
        slots: &mut [Slot],
        mut made: Slot,
        base: usize,
        old_offset: usize,
        has_layout: bool,
    ) -> Option<usize> {
        let is_like = |old: Slot| {
            old.symbol == made.symbol
                && (old.kind == SlotKind::Node) == (made.kind == SlotKind::Node)
                && (!has_layout || old.trailing(slots) == made.trailing(slots))
        };
        let alike = (self.0.iter().rev())
            .take_while(|frame| frame.base == base && frame.end == old_offset)
            .position(|frame| is_like(slots[frame.index]))?;
        self.0.truncate(self.0.len() - alike);
        let frame = *self.0.last()?;
        made.kind = slots[frame.index].kind;
        self.overwrite(slots, made);
        Some(frame.from)
    }

    /// Puts `new` in the place of the innermost slot.
    pub fn overwrite(&self, slots: &mut [Slot], new: Slot) {
        let Some((innermost, outer)) = self.0.split_last() else { return };
        slots[innermost.index] = new;
        for frame in outer.iter().rev() {
            slots[frame.index] = renewed(slots, slots[frame.index]);
        }
    }
}

/// `parent`, after a change to its children.
#[inline]
pub fn renewed(slots: &[Slot], parent: Slot) -> Slot {
    let children = parent.children();
    let mut slot =
        Slot::parent(parent.kind, parent.symbol, parent.state, children.start, &slots[children]);
    slot.rule = parent.rule;
    slot
}

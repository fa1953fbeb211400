//! The part of an old tree that a parse has not reached, as a row of subtrees.

use alloc::vec::Vec;

use crate::base::StateId;
use crate::scanner::Token;
use crate::tree::slots::Slot;
use crate::tree::store::Slots;

/// A place between two tokens of a tree.
#[derive(Clone, Debug)]
pub struct Remainder {
    /// The subtrees around it, the innermost last, each with how many of its children have been begun.
    open: Vec<(Slot, usize)>,
    /// Where it is in the text.
    pub offset: usize,
    /// How many written tokens lie before it, deleted ones aside.
    pub count: usize,
}

impl Remainder {
    /// All of the tree.
    pub fn whole(top: Slot) -> Self {
        let mut open = Vec::with_capacity(32);
        open.push((top, 0));
        Self { open, offset: 0, count: 0 }
    }

    /// The next child of the innermost open subtree, or else that subtree, which is then closed.
    #[inline(always)]
    pub fn next_child(&mut self, slots: &Slots) -> Result<Slot, Slot> {
        let &(parent, begun) = self.open.last().expect("the end of the input is never passed");
        if begun < parent.children().len() {
            return Ok(slots.get(parent.children().start + begun));
        }
        self.open.pop();
        Err(parent)
    }

    /// The largest subtree that begins here and has a token, or else the end of the input.
    #[inline(always)]
    pub fn peek(&mut self, slots: &Slots) -> Slot {
        loop {
            match self.next_child(slots) {
                Ok(next) if next.has_tokens() || next.is_end() => return next,
                Ok(empty) => self.pass(empty),
                Err(_) => {}
            }
        }
    }

    /// The index of the slot that it has just given.
    #[inline]
    pub fn index(&self) -> usize {
        self.open.last().map_or(0, |(parent, begun)| parent.children().start + begun)
    }

    /// Goes past `next`, which it has just given.
    #[inline]
    pub fn pass(&mut self, next: Slot) {
        (self.offset, self.count) = (next.end(self.offset), self.count + next.token_count as usize);
        self.open.last_mut().into_iter().for_each(|(_, begun)| *begun += 1);
    }

    /// Puts the children of `next`, which it has just given, in its place.
    #[inline]
    pub fn open(&mut self, next: Slot) {
        self.open.last_mut().into_iter().for_each(|(_, begun)| *begun += 1);
        self.open.push((next, 0));
    }

    /// Goes on to just after the token that ends at `offset`, and gives that. If there is none, it stops short.
    pub fn seek(&mut self, slots: &Slots, offset: usize) -> Option<Slot> {
        while self.offset < offset {
            let next = self.peek(slots);
            match next.end(self.offset) {
                end if next.is_end() || end > offset && next.is_token() => return None,
                end if end < offset || next.is_token() => self.pass(next),
                _ => self.open(next),
            }
            if self.offset == offset {
                return Some(next);
            }
        }
        None
    }

    /// The next token.
    pub fn next_token(&mut self, slots: &Slots) -> Slot {
        loop {
            match self.peek(slots) {
                end if end.is_end() => return end,
                token if token.is_token() => {
                    self.pass(token);
                    return token;
                }
                subtree => self.open(subtree),
            }
        }
    }

    /// The slots that were pending on the parse stack here, from the bottom up. It must be just after a token.
    pub fn before(&self, slots: &Slots) -> impl Iterator<Item = Slot> {
        self.open.iter().enumerate().flat_map(|(level, (parent, begun))| {
            slots.children(*parent).take(begun - usize::from(level + 1 < self.open.len()))
        })
    }

    /// The largest subtrees that are still to come, in order. The last is the end of the input.
    pub fn after(&self, slots: &Slots) -> impl Iterator<Item = Slot> {
        let rest =
            self.open.iter().rev().flat_map(|(parent, begun)| parent.children().skip(*begun));
        rest.map(|index| slots.get(index))
    }

    /// The number of the scanner's state here. The first of the `deleted` tokens has it, if one comes next.
    pub fn scanner_state(&self, slots: &Slots, deleted: &[(Token, u32)]) -> u32 {
        let next = self.after(slots).find(|next| next.has_tokens() || next.is_end());
        let Some(next) = next else { return 0 };
        let first = deleted.get(deleted.partition_point(|(token, _)| token.start < self.offset));
        first
            .filter(|(token, _)| token.start < self.offset + next.padding as usize)
            .map_or_else(|| slots.state_before(next), |&(_, state)| state)
    }

    /// The states under the symbols of that stack.
    pub fn states(&self, slots: &Slots) -> impl Iterator<Item = StateId> {
        self.before(slots).filter(|slot| slot.height().is_none()).map(|slot| slot.state)
    }
}

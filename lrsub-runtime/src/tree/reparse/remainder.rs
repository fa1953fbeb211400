//! The part of the old tree that the parser has not reached, as a row of subtrees.

use alloc::vec::Vec;
use core::ops::Range;

use super::path::Path;
use crate::tree::slots::Slot;

/// A place between two tokens of the old tree.
#[derive(Debug)]
pub struct Remainder {
    /// The slots that are still to come at each level, the innermost last.
    levels: Vec<Range<usize>>,
    /// Where it is in the old text.
    pub offset: usize,
}

impl Remainder {
    /// All of the tree.
    pub fn whole(top: Slot) -> Self {
        Self { levels: alloc::vec![top.children()], offset: 0 }
    }

    /// What comes after the token of `path`.
    pub fn after(path: &Path) -> Self {
        let levels = path.0.iter().map(|frame| frame.index + 1..frame.siblings_end).collect();
        Self { levels, offset: path.0.last().map_or(0, |frame| frame.end) }
    }

    /// The largest subtree that begins here and has a token, or else the end of the input.
    pub fn peek(&mut self, slots: &[Slot]) -> Slot {
        loop {
            let level = self.levels.last_mut().expect("the end of the input is never passed");
            match slots[level.clone()].first() {
                Some(&slot) if slot.has_tokens() || slot.is_end() => return slot,
                Some(_) => level.start += 1,
                None => _ = self.levels.pop(),
            }
        }
    }

    /// Goes past `next`, which [`peek`](Self::peek) gave.
    pub fn pass(&mut self, next: Slot) {
        self.offset = next.end(self.offset);
        self.take();
    }

    /// Puts the children of `next`, which [`peek`](Self::peek) gave, in its place.
    pub fn open(&mut self, next: Slot) {
        self.take();
        self.levels.push(next.children());
    }

    /// Goes on to `offset`. If that is between two tokens, gives what comes next. With `has_layout`, that
    /// may be an implied token at the end of a subtree.
    pub fn seek(&mut self, slots: &[Slot], offset: usize, has_layout: bool) -> Option<Slot> {
        loop {
            let next = self.peek(slots);
            match next.end(self.offset) {
                _ if self.offset == offset => return Some(next),
                end if end == offset && has_layout && !next.is_token() => self.open(next),
                end if end <= offset && !next.is_end() => self.pass(next),
                _ if next.is_token() => return None,
                _ => self.open(next),
            }
        }
    }

    fn take(&mut self) {
        self.levels.last_mut().and_then(Iterator::next);
    }
}

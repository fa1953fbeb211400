//! Where an old tree says nothing about the new text, and where a parse can begin again before that.

use core::ops::Range;

use super::finder::Finder;
use crate::tree::Tree;

/// An edit: the bytes from `start` that ended at `old_end` now end at `new_end`.
#[derive(Clone, Copy, Debug)]
pub struct Splice {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Splice {
    /// Where an old offset is in the new text. One inside the edit goes to its start.
    pub fn forward(self, offset: usize) -> usize {
        if offset >= self.old_end {
            offset - self.old_end + self.new_end
        } else {
            offset.min(self.start)
        }
    }

    /// Like [`forward`](Self::forward) for the end of something, which an insertion there does not move.
    pub fn forward_end(self, offset: usize) -> usize {
        if offset <= self.start { offset } else { self.forward(offset.max(self.old_end)) }
    }

    /// Where an offset of the new text was in the old one, if it is clear of the edit.
    pub fn backward(self, offset: usize) -> Option<usize> {
        match offset {
            _ if offset > self.new_end => Some(offset - self.new_end + self.old_end),
            _ => (offset < self.start).then_some(offset),
        }
    }
}

/// Bytes of the old text that must be scanned again, because of an edit or of a repair that is given up.
#[derive(Clone, Copy, Debug)]
pub struct Damage {
    /// Where the last token ends that was taken with no regard to those bytes, or 0.
    pub restart: usize,
    pub end: usize,
}

impl Tree {
    /// The damage that a change to `bytes` does. It takes in any repair that it would cut in two.
    pub(super) fn damage(&self, bytes: Range<usize>) -> Damage {
        self.damage_near(&mut Finder::new(&self.slots, self.top), bytes)
    }

    /// [`damage`](Self::damage), with a `finder` that may already be near it.
    pub(super) fn damage_near(&self, finder: &mut Finder<'_>, bytes: Range<usize>) -> Damage {
        let mut start = bytes.start;
        loop {
            let safe = self.last_safe_token(finder, start);
            // A repair at the token's very end may be what ends it, as a space that parts two words is.
            let count = self.repairs.partition_point(|repair| repair.bytes().start <= safe.end);
            match self.repairs[..count].last().map(|repair| repair.bytes()) {
                Some(repair) if repair.end >= safe.start && safe.end > 0 => {
                    start = repair.start.min(safe.end - 1);
                }
                _ => return Damage { restart: safe.end, end: bytes.end },
            }
        }
    }

    /// The bytes, with its padding, of the last token that was taken with no lookahead that a change at
    /// `offset` can reach, and that left the parser with one stack. They are empty if there is none.
    fn last_safe_token(&self, finder: &mut Finder<'_>, offset: usize) -> Range<usize> {
        let Some(reached) = offset.checked_sub(self.scanning.overhang) else { return 0..0 };
        let mut end = finder.token_at(reached).1;
        // A lexer also asks about the stacks that the lookahead was yet to rule out.
        let lookahead = self.syntax.tables.lookahead;
        let mut unsafe_count =
            lookahead.saturating_sub(u8::from(lookahead < 2 || !self.syntax.has_context()));
        while end > 0 {
            let (token, from) = finder.token_at(end - 1);
            if unsafe_count == 0 && token.is_settled {
                return from..end;
            }
            (end, unsafe_count) = (from, unsafe_count.saturating_sub(1));
        }
        0..0
    }
}

//! Checks that the text with a new repair scans to the tokens that a [`Reader`](super::Reader) gives.

use core::ops::Range;
use core::ptr;

use super::{Draft, Reader};
use crate::base::{Buffer, List, Terminal};
use crate::recovery::report::{Edit, Repair};
use crate::scanner::Token;
use crate::tables::Shape;

/// How many bytes of the token after a repair are scanned with it.
const TAIL: usize = 24;
/// With no heap, the most bytes that are scanned. A longer repair is taken on trust.
const WINDOW: usize = 128;

impl Draft<'_> {
    /// Whether the repairs at `new`, and the tokens from the position `from` to the first after them,
    /// are scanned as a reader reads them. With `next`, that token must be the one at this position.
    pub fn is_faithful(
        &self,
        from: usize,
        repairs: &[Repair],
        new: Range<usize>,
        next: Option<usize>,
    ) -> bool {
        let (Some(scan), Some(text)) = (self.original.scan, self.original.text) else {
            return true;
        };
        #[cfg(feature = "alloc")]
        if self.original.has_context() {
            return self.is_faithful_in_context(self.reader(from, repairs), &repairs[new], next);
        }
        let (checkpoint, mut reader) = (self.checkpoint(from), self.reader(from, repairs));
        let Some(last) = token_after(reader.clone(), &repairs[new]) else { return false };
        if let Some(entry) = next.and_then(|next| self.entries.get(next))
            && entry.is_written
            && (entry.kind, entry.start, entry.end) != (last.kind, last.start, last.end)
        {
            return false;
        }
        let limit = text.len().min(last.start + TAIL);
        let mut window = List::<u8, WINDOW>::new();
        for piece in reader.edits.clone().pieces(&text[..limit], checkpoint.offset) {
            if window.try_extend(piece.iter().copied()).is_err() {
                return true;
            }
        }
        let resumed = (from > 0).then_some((0, &checkpoint.modes));
        let mut scanner = self.original.scanner(&window, resumed);
        // What must be added to an offset in the input, to get that in the window.
        let mut shift = checkpoint.offset.wrapping_neg();
        while let Some((token, edit)) = reader.next() {
            let mut bytes = token.start.wrapping_add(shift)..token.end.wrapping_add(shift);
            if let Some(edit) = edit {
                bytes.start += edit.part(0).len();
                bytes.end = bytes.start + edit.part(1).len();
                shift = (bytes.end + edit.part(2).len()).wrapping_sub(edit.bytes.end);
                if token.kind == Terminal::END || bytes.is_empty() {
                    continue;
                }
            }
            let mut real = scan(&mut scanner);
            if real.start != bytes.start {
                return false;
            } else if token == last && edit.is_none() {
                return (real.kind == Terminal::END) == (last.kind == Terminal::END);
            }
            // The text of a hole is a whole phrase.
            let is_hole = self.shape(token.kind) == Shape::Hole;
            while is_hole && real.end < bytes.end && real.kind != Terminal::INVALID {
                real = scan(&mut scanner);
            }
            let is_cut_short = scanner.reach() > window.len() && limit < text.len();
            if real.end != bytes.end || real.kind != token.kind && !is_hole || is_cut_short {
                return false;
            }
        }
        false
    }

    /// The same, for a `reader` that reads the real text. The tokens around the `new` repairs may well
    /// change, so with `next` it is enough that the parser takes them.
    #[cfg(feature = "alloc")]
    fn is_faithful_in_context(
        &self,
        mut reader: Reader<'_>,
        new: &[Repair],
        next: Option<usize>,
    ) -> bool {
        let Some(last) = new.last().and_then(|repair| repair.edits.last()) else { return false };
        // The tokens between the edits of a repair are locked, so they must be right.
        let (mut has_ended, mut must_parse) = (false, next.is_some() || last.mended.is_some());
        loop {
            let was_lost = reader.is_lost();
            let Some((token, edit)) = reader.next() else { return false };
            let is_foreseen = has_ended && next.is_none_or(|next| self.kind(next) == token.kind);
            if has_ended && edit.is_none() && !token.is_implied() {
                let mut later = self.entries.iter().skip(next.unwrap_or(usize::MAX));
                let entry =
                    later.find(|entry| !entry.is_implied()).filter(|entry| entry.is_written);
                return entry.is_none_or(|entry| entry.start == token.start)
                    && reader.in_context.is_some_and(|reader| reader.is_faithful);
            } else if must_parse && !was_lost && reader.is_lost() && !is_foreseen
                || token.kind == Terminal::END && edit.is_none()
            {
                return false;
            }
            // Once the token after them is taken, a failure is another error.
            must_parse &= !has_ended;
            has_ended |= edit.is_some_and(|edit| ptr::eq(edit, last));
        }
    }

    /// Whether the whole text with `repairs` scans to the kinds of token that a reader reads. This takes
    /// far less flash, but a text that is longer than the window is taken on trust.
    #[cfg(not(feature = "alloc"))]
    #[inline(never)]
    pub fn has_faithful_kinds(&self, repairs: &[Repair]) -> bool {
        let (Some(scan), Some(text)) = (self.original.scan, self.original.text) else {
            return true;
        };
        let (mut reader, mut window) = (self.reader(0, repairs), List::<u8, WINDOW>::new());
        if window.try_extend(reader.edits.clone().pieces(text, 0).flatten().copied()).is_err() {
            return true;
        }
        let mut scanner = self.original.scanner(&window, None);
        while let Some((Token { kind, .. }, edit)) = reader.next() {
            if kind == Terminal::END && edit.is_some() {
                continue;
            } else if self.shape(kind) == Shape::Hole {
                break;
            } else if scan(&mut scanner).kind != kind {
                return false;
            } else if kind == Terminal::END {
                break;
            }
        }
        true
    }
}

/// The first written token after the edits of `new`. `None` if there is one among them.
fn token_after(mut reader: Reader<'_>, new: &[Repair]) -> Option<Token> {
    let (first, last) = (new.first()?.edits.first()?, new.last()?.edits.last()?);
    let (mut has_begun, mut has_ended) = (false, false);
    loop {
        let (token, edit): (Token, Option<&Edit>) = reader.next()?;
        match edit {
            Some(edit) => {
                has_begun |= ptr::eq(edit, first);
                has_ended |= ptr::eq(edit, last);
            }
            None if has_begun || token.kind == Terminal::END => return has_ended.then_some(token),
            None => {}
        }
    }
}

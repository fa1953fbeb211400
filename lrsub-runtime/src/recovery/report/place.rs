//! Gives each edit its span, and separators wherever two tokens would run together.

use core::ops::Range;

use super::edit::Edit;
use crate::recovery::change::Change;
use crate::recovery::lexed::Lexed;
use crate::recovery::likelihood::Placement;
#[cfg(feature = "alloc")]
use crate::recovery::lookup::Lookup;

/// How much of the text after a token can decide whether it runs on.
const FUSING_REACH: usize = 32;

/// Places the edits of one run, in order.
pub struct Placer<'a> {
    input: &'a Lexed<'a>,
    placement: Placement,
    /// Where the last token or edit ended, or else where the text starts.
    cursor: usize,
    /// The token that ends at `cursor`, if no skipped text has come since.
    left: &'a [u8],
}

impl<'a> Placer<'a> {
    /// For a run that starts at the token `start`.
    pub fn new(input: &'a Lexed<'a>, placement: Placement, start: usize) -> Self {
        let before = input.span(start.wrapping_sub(1));
        let cursor = if start == 0 { input.start_of_text() } else { before.end };
        Self { input, placement, cursor, left: input.slice(before) }
    }

    /// `next` is the edit after `change` in the run.
    pub fn place(&mut self, change: Change, next: Option<&Change>) -> Edit {
        let (input, syntax, span) = (self.input, self.input.syntax, self.span(change));
        let sample = change.put().map_or("", |put| syntax.terminal(put).sample).as_bytes();
        if span.start != self.cursor {
            self.left = &[];
        }
        let before = self.fuses(sample);
        if !sample.is_empty() {
            self.left = sample;
        }
        self.cursor = span.end;
        let kept = span.end..next.map_or(usize::MAX, |&next| self.span(next).start);
        let separated = [before, self.fuses(input.slice(kept))];
        let price = change.price(syntax, input.kind(change.start())) as u8;
        Edit { syntax, change, span, price, separated, breaks_line: false }
    }

    fn span(&self, change: Change) -> Range<usize> {
        let (own, index) = (self.input.span(change.start()), change.start());
        // What lies before the end of the input may be a comment that is still open.
        let is_last = index + 1 == self.input.finish();
        let offset = match self.placement {
            _ if change.removes => return own,
            _ if is_last => self.cursor,
            Placement::AfterPrevious if index > 0 => self.cursor,
            _ => own.start,
        };
        offset..offset
    }

    fn fuses(&self, right: &[u8]) -> bool {
        let (Some(last), Some(first)) = (self.left.last(), right.first()) else { return false };
        match self.input.syntax.lexicon.modes {
            [] => !first.is_ascii_whitespace(),
            // Two words may lex as two with nothing between them, but they do not read so.
            [_] if last.is_ascii_alphabetic() && first.is_ascii_alphabetic() => true,
            _ => self.input.lookup.would_fuse(self.left, &right[..right.len().min(FUSING_REACH)]),
        }
    }
}

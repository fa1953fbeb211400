//! Reads the skipped text between two tokens again, to learn what kinds it has.
//!
//! A parse only passes over that text. Trees, and actions that ask for it, come back to it later.

use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use super::{Lexicon, Match, Scanner, Switch, Token};
use crate::base::{Terminal, Text};

impl Scanner<'_> {
    /// Moves past one piece of skipped text that ends by `limit`, and gives its
    /// [`skip_kind`](super::Outcome::skip_kind). A named skip that enters a silent mode is one piece with all
    /// up to the end of that mode, as a nested comment is.
    pub(crate) fn skip(&mut self, limit: usize) -> Option<u8> {
        let depth = self.modes.depth();
        let kind = self.skip_once(limit)?;
        let is_inside = |this: &Self| this.modes.depth() > depth && this.mode().is_silent;
        while kind > 0 && is_inside(self) && self.skip_once(limit).is_some() {}
        Some(kind)
    }

    /// The text is known to be skipped, so a token that ranks higher must have been refused.
    fn skip_once(&mut self, limit: usize) -> Option<u8> {
        let chosen = self.find_match(|it| it.outcome.terminal.is_none() && it.end <= limit)?;
        self.take(chosen).is_none().then_some(chosen.outcome.skip_kind)
    }

    pub(super) fn find_match(&mut self, is_wanted: impl Fn(&Match) -> bool) -> Option<Match> {
        successors(self.next_match(None), |&last| self.next_match(Some(last))).find(is_wanted)
    }

    /// Makes the switch of mode that a token of this `kind` makes at the offset, and stays there.
    pub(super) fn switch_for(&mut self, kind: Terminal) {
        if let Some(found) = self.find_match(|it| it.outcome.terminal == Some(kind)) {
            self.modes.switch(found.outcome.switch);
        }
    }
}

/// The named skips among the tokens that a parser has shifted, for its actions.
///
/// A *gap* is the text between two tokens that cover some text. So a token that recovery made up, or that the
/// layout implies, does not part a comment from what follows it.
#[derive(Debug)]
pub struct SkipLog<'input> {
    text: Text<'input>,
    /// At the start of the open gap, which is the one after the last token.
    scanner: Scanner<'input>,
    is_at_start: bool,
    /// Those of the closed gaps, in order.
    skips: Vec<Skip>,
}

#[derive(Debug)]
struct Skip {
    kind: u8,
    span: Range<usize>,
    gap: Range<usize>,
}

impl Default for SkipLog<'_> {
    fn default() -> Self {
        Self::new(&Lexicon::NONE, Text::default())
    }
}

impl<'input> SkipLog<'input> {
    pub(crate) fn new(lexicon: &'static Lexicon, text: Text<'input>) -> Self {
        let mut scanner = Scanner::new(lexicon, text.bytes());
        scanner.whole_characters |= text.is_checked();
        Self { text, scanner, is_at_start: true, skips: Vec::new() }
    }

    /// Takes note of a token that is shifted. `spelling` is its text, which is a sample if it is made up.
    pub(crate) fn shift(&mut self, token: Token, spelling: &[u8]) {
        let (lexicon, scanner) = (self.scanner.lexicon, &mut self.scanner);
        let is_written = token.start < token.end && token.start >= scanner.offset;
        if is_written {
            let gap = if self.is_at_start { 0 } else { scanner.offset }..token.start;
            read_gap(scanner, gap, &mut self.skips);
            self.is_at_start = false;
        }
        if is_written && lexicon.switches(token.kind) {
            scanner.switch_for(token.kind);
        } else if lexicon.switches(token.kind) {
            let mut sample = Scanner::resume(lexicon, spelling, 0, scanner.modes.clone());
            sample.switch_for(token.kind);
            scanner.modes = sample.modes;
        }
        if is_written {
            scanner.seek(token.end, scanner.modes.clone());
        }
    }

    /// The skips of this `kind` in the gap that holds `offset`, each up to any byte that is not UTF-8.
    pub fn strs(&mut self, kind: u8, offset: usize) -> Vec<&'input str> {
        let text = self.text;
        let valid = |span: Range<usize>| {
            let start = || text.bytes()[span.clone()].utf8_chunks().next().map(|it| it.valid());
            text.str(span.clone()).or_else(start).unwrap_or_default()
        };
        self.spans(kind, offset).into_iter().map(valid).collect()
    }

    /// The skips of this `kind` in the gap that holds `offset`.
    pub fn bytes(&mut self, kind: u8, offset: usize) -> Vec<&'input [u8]> {
        self.spans(kind, offset).into_iter().map(|span| &self.text.bytes()[span]).collect()
    }

    fn spans(&mut self, kind: u8, offset: usize) -> Vec<Range<usize>> {
        if self.is_at_start || offset >= self.scanner.offset {
            return self.spans_of_open_gap(kind);
        }
        let first = self.skips.partition_point(|skip| skip.gap.end < offset);
        let near = self.skips[first..].iter().take_while(|skip| skip.gap.start <= offset);
        near.filter(|skip| skip.kind == kind).map(|skip| skip.span.clone()).collect()
    }

    /// The token after it has not been shifted, so it goes as far as there is text to skip.
    fn spans_of_open_gap(&mut self, kind: u8) -> Vec<Range<usize>> {
        let (offset, modes) = (self.scanner.offset, self.scanner.modes.clone());
        // Only a copy can come back to the start of a text, but a copy has no memo.
        let mut copy = self.is_at_start.then(|| self.scanner.clone());
        let scanner = copy.as_mut().unwrap_or(&mut self.scanner);
        let (mut spans, mut start) = (Vec::new(), offset);
        while let Some(found) = scanner.skip(usize::MAX) {
            spans.extend((found == kind).then_some(start..scanner.offset));
            start = scanner.offset;
        }
        scanner.seek(offset, modes);
        spans
    }
}

/// Adds the named skips of `gap` to `skips`, and leaves the scanner at its end. What recovery has deleted
/// there is passed over, and switches no mode.
fn read_gap(scanner: &mut Scanner<'_>, gap: Range<usize>, skips: &mut Vec<Skip>) {
    while scanner.offset < gap.end {
        let start = scanner.offset;
        match scanner.skip(gap.end) {
            Some(0) => {}
            Some(kind) => {
                skips.push(Skip {
                    kind,
                    span: start..scanner.offset.min(gap.end),
                    gap: gap.clone(),
                });
            }
            None => {
                let modes = scanner.modes.clone();
                if scanner.offset == start {
                    scanner.step();
                }
                scanner.modes = modes;
            }
        }
    }
    // No token is in a silent mode, so recovery must have closed it.
    while scanner.mode().is_silent && scanner.modes.depth() > 0 {
        scanner.modes.switch(Switch::Pop);
    }
    if scanner.offset != gap.end {
        scanner.seek(gap.end, scanner.modes.clone());
    }
}

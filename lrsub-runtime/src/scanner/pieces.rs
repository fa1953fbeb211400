//! Cuts a text whose tokens are known into those tokens and the skipped text between them.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Outcome, Scanner, Token};
use crate::base::Terminal;

/// A token, or one piece of skipped text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    /// As in [`Outcome::skip_kind`].
    pub skip_kind: u8,
    pub span: Range<usize>,
    /// Whether an end of the text runs through it.
    pub is_cut: bool,
}

impl Piece {
    pub(super) fn cut(outcome: Outcome, span: Range<usize>) -> Self {
        Self { terminal: outcome.terminal, skip_kind: outcome.skip_kind, span, is_cut: true }
    }

    fn skipped(skip_kind: u8, span: Range<usize>) -> Self {
        Self { terminal: None, skip_kind, span, is_cut: false }
    }
}

/// Follows the tokens of a text with a scanner of its own, which so knows the modes between them.
pub(crate) struct Splitter<'t> {
    scanner: Scanner<'t>,
    /// Where the last piece ends.
    covered: usize,
    /// Whether the tokens are those of [`Scanner::next_token_or_cut`].
    cuts_beat_matches: bool,
    /// Where the scanner first had no mode to go back to, and where it was last in the first mode.
    pub surfaced: Option<usize>,
    pub in_first_mode: usize,
}

impl<'t> Splitter<'t> {
    /// Goes on from `scanner`. What that has passed since `covered` is a byte-order mark.
    pub fn new(scanner: Scanner<'t>, covered: usize, cuts_beat_matches: bool) -> Self {
        let mut this =
            Self { scanner, covered, cuts_beat_matches, surfaced: None, in_first_mode: 0 };
        this.note_modes();
        this
    }

    /// Adds the pieces up to the end of `token`. Invalid text that is the start of some token, and reaches
    /// the end of the text, becomes a cut token. Says whether text is left.
    pub fn split(&mut self, token: Token, pieces: &mut impl Extend<Piece>) -> bool {
        let end = self.scanner.text.len();
        if token.is_implied() {
            return true;
        }
        while self.covered < token.start {
            let piece = self.skipped(token.start);
            self.add(piece, pieces);
        }
        if self.covered < token.end {
            let piece = self.token(token);
            self.add(piece, pieces);
        }
        self.covered < end
    }

    /// All the pieces that are left, of which `tokens` are the tokens.
    pub fn finish(&mut self, tokens: impl Iterator<Item = Token>) -> Vec<Piece> {
        let (mut pieces, end) = (Vec::new(), self.scanner.text.len());
        for token in tokens.chain([Token { kind: Terminal::END, start: end, end }]) {
            self.split(token, &mut pieces);
        }
        pieces
    }

    fn add(&mut self, piece: Piece, pieces: &mut impl Extend<Piece>) {
        self.covered = piece.span.end;
        if self.scanner.offset != self.covered {
            self.scanner.seek(self.covered, self.scanner.modes.clone());
        }
        if self.scanner.modes.current() == 0 {
            self.in_first_mode = self.covered;
        }
        self.note_modes();
        pieces.extend([piece]);
    }

    fn note_modes(&mut self) {
        if self.scanner.modes.depth() == 0 {
            self.surfaced.get_or_insert(self.covered);
        }
    }

    fn skipped(&mut self, limit: usize) -> Piece {
        let (scanner, start) = (&mut self.scanner, self.covered);
        if scanner.offset > start {
            return Piece::skipped(0, start..scanner.offset);
        }
        let is_last = limit == scanner.text.len();
        if is_last && let Some(outcome) = scanner.cut_short(self.cuts_beat_matches) {
            return Piece::cut(outcome, start..limit);
        }
        let best = is_last.then(|| scanner.next_match(None)).flatten();
        let Some(kind) = scanner.skip(limit) else {
            let kind = best.map_or(0, |it| it.outcome.skip_kind);
            return Piece { is_cut: is_last, ..Piece::skipped(kind, start..limit) };
        };
        let end = scanner.offset.min(limit);
        let is_open = scanner.mode().is_silent && scanner.modes.depth() > 0;
        Piece { is_cut: is_open && end == scanner.text.len(), ..Piece::skipped(kind, start..end) }
    }

    fn token(&mut self, token: Token) -> Piece {
        let (start, end, scanner) = (self.covered, self.scanner.text.len(), &mut self.scanner);
        let is_invalid = token.kind == Terminal::INVALID;
        let open = match token.end == end {
            true if is_invalid => scanner.unfinished(),
            false if is_invalid => scanner.cut_short(false),
            _ => None,
        };
        if let Some(outcome) = open {
            return Piece::cut(outcome, start..end);
        }
        let is_cut = !is_invalid && token.end == end && !scanner.ends_text_with(token.kind);
        if !is_cut && token.end < end && scanner.lexicon.switches(token.kind) {
            scanner.switch_for(token.kind);
        }
        Piece { terminal: Some(token.kind), skip_kind: 0, span: start..token.end, is_cut }
    }
}

impl Scanner<'_> {
    /// Takes a match of this `kind`, and says whether it is whole and ends where the text does.
    fn ends_text_with(&mut self, kind: Terminal) -> bool {
        let found = self.find_match(|it| it.outcome.terminal == Some(kind));
        found.is_some_and(|found| {
            let token = self.take(found).filter(|token| token.kind == kind);
            // A guard may have found the rest.
            token.is_some_and(|it| it.end == self.text.len() || found.outcome.guard.is_some())
        })
    }
}

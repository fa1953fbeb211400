//! Finds the likeliest way to read a hunk: some lines that may begin and end inside a token or a mode.
//!
//! Each way to begin is tried in turn, and their number depends on the grammar alone. The fewest errors
//! win, then a start that needs no escaped line break, and then the fewest bytes that are explained away as
//! the inside of something.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Ending, Readings};
use crate::base::{Terminal, Text};
use crate::error::{Error, Locator};
use crate::protocol::{Cause, Invalid};
use crate::scanner::{Entry, Flaw, Piece, Scan, Scanner, Splitter, Token};
use crate::tables::Syntax;

/// Tokens that are a fragment, and the one after them with which they would be none.
pub struct Run {
    pub tokens: Vec<Token>,
    pub refused: Option<Token>,
}

/// One way to read a hunk.
#[derive(Default)]
pub struct HunkReading {
    pub runs: Vec<Run>,
    pub errors: Vec<Error>,
    /// The whole text, in order.
    pub pieces: Vec<Piece>,
    /// The bytes that belong to a token or a mode which began before the text, or ends after it.
    pub cut_start: Option<Range<usize>>,
    pub cut_end: Option<Range<usize>>,
    /// See [`Entry::is_escaped`].
    pub is_escaped: bool,
}

/// What a hunk is supposed to follow.
enum Start {
    /// A line break between two tokens.
    Line,
    /// A token, as after a backslash that joins two lines. So the indentation means nothing.
    Token,
    /// Nothing: the patterns that begin with `\A` match.
    Text,
    Inside(Entry),
}

impl HunkReading {
    /// The likeliest.
    pub fn of(syntax: &'static Syntax, text: Text<'_>) -> Self {
        let scanner = Scanner::fragment(syntax.lexicon, text.bytes());
        let origin = if text.is_checked() { scanner.whole_characters() } else { scanner };
        let mut search = Search { syntax, origin, best: None };
        search.consider(&Start::Line);
        if search.best.as_ref().is_none_or(|best| best.penalty() > (0, false, 0)) {
            let joined = syntax.layout.map(|_| Start::Token);
            let whole = search.origin.reopened().map(|_| Start::Text);
            let inside = search.origin.entries().into_iter().map(Start::Inside);
            joined.into_iter().chain(whole).chain(inside).for_each(|it| search.consider(&it));
        }
        search.best.unwrap_or_default()
    }

    fn penalty(&self) -> (usize, bool, usize) {
        let cuts = self.cut_start.iter().chain(&self.cut_end);
        (self.errors.len(), self.is_escaped, cuts.map(Range::len).sum())
    }
}

struct Search<'t> {
    syntax: &'static Syntax,
    /// At the start of the hunk.
    origin: Scanner<'t>,
    best: Option<HunkReading>,
}

impl Search<'_> {
    fn consider(&mut self, start: &Start) {
        let reading = self.read(start, true);
        // A `/*` that is open at the end begins a comment. But `a / b` need not end inside a regex, so
        // shorter matches get their turn if that fails, or if no line break speaks for it.
        let is_settled = reading.as_ref().is_some_and(|it| match it.pieces.last() {
            Some(Piece { is_cut: true, span, .. }) => {
                it.errors.is_empty() && self.origin.text()[span.clone()].contains(&b'\n')
            }
            _ => true,
        });
        self.keep_if_better(reading);
        if !is_settled {
            self.keep_if_better(self.read(start, false));
        }
    }

    fn keep_if_better(&mut self, reading: Option<HunkReading>) {
        if let Some(reading) = reading
            && self.best.as_ref().is_none_or(|best| reading.penalty() < best.penalty())
        {
            self.best = Some(reading);
        }
    }

    /// `None` if it has more errors than the best, or never leaves a mode that it begins in.
    fn read(&self, start: &Start, cuts_beat_matches: bool) -> Option<HunkReading> {
        let scan: Scan = match cuts_beat_matches {
            true => |scanner| scanner.next_token_or_cut(),
            false => |scanner| scanner.next_match_or_cut(),
        };
        let depth_limit = matches!(start, Start::Text).then_some(usize::MAX);
        let mut readings = Readings::new(self.syntax, scan, depth_limit, true);
        let (mut origin, mut head) = (self.origin.clone(), None);
        match start {
            Start::Line => readings.begin_line(),
            Start::Token => {}
            Start::Text => origin = origin.reopened()?,
            Start::Inside(entry) => {
                head.clone_from(&entry.head);
                origin.seek(head.as_ref().map_or(0, |it| it.span.end), entry.modes.clone());
            }
        }
        let covered = head.as_ref().map_or(0, |it| it.span.end);
        if let Some(kind) = head.as_ref().and_then(|it| it.terminal) {
            readings.begin_with(Token { kind, start: 0, end: covered }, origin.text()).ok()?;
        }
        let mut reading = self.read_runs(readings, &origin)?;
        reading.is_escaped = matches!(start, Start::Inside(Entry { is_escaped: true, .. }));

        let length = origin.text().len();
        let mut splitter = Splitter::new(origin, covered, cuts_beat_matches);
        let tokens = reading.runs.iter().flat_map(|run| run.tokens.iter().chain(&run.refused));
        reading.pieces = head.into_iter().chain(splitter.finish(tokens.copied())).collect();
        reading.cut_start = Some(0..splitter.surfaced?).filter(|it| !it.is_empty());
        let last = reading.pieces.last().filter(|it| it.is_cut && it.span.start >= covered);
        let open = last.map_or(length, |it| it.span.start).min(splitter.in_first_mode.max(covered));
        reading.cut_end = Some(open..length).filter(|it| !it.is_empty()).or(reading.cut_end);
        Some(reading)
    }

    /// Reads to the end as [`Pass::errors`](super::Pass::errors) does.
    fn read_runs(&self, mut readings: Readings, origin: &Scanner<'_>) -> Option<HunkReading> {
        let (mut reading, locator) = (HunkReading::default(), &mut Locator::default());
        let origin = origin.clone().deferring(true);
        let mut scanner = origin.clone();
        while !self.read_run(&mut readings, &origin, &mut scanner, locator, &mut reading)? {
            readings.start_over();
        }
        Some(reading)
    }

    /// Adds the next run to `reading`, and says whether it is the last. `None` if the best has fewer errors.
    fn read_run<'t>(
        &self,
        readings: &mut Readings,
        origin: &Scanner<'t>,
        scanner: &mut Scanner<'t>,
        locator: &mut Locator,
        reading: &mut HunkReading,
    ) -> Option<bool> {
        let (outcome, text) = (readings.read_with(origin, scanner, Ending::Open), origin.text());
        let mut tokens = readings.take_tokens(0);
        let Err((failure, invalid)) = outcome else {
            reading.runs.push(Run { tokens, refused: None });
            return Some(true);
        };
        let (token, is_limit) = (failure.token, matches!(failure.cause, Cause::Limit(_)));
        let refused = tokens.pop_if(|last| *last == token);
        // The scanner knows of every token that is cut short, but one whose end a guard looks for.
        if let Some(Invalid::Text(Flaw::Unfinished(Some(kind)))) = invalid
            && token.end == text.len()
        {
            tokens.push(Token { kind, ..token });
            reading.cut_end = Some(token.start..token.end);
            reading.runs.push(Run { tokens, refused: None });
            return Some(true);
        }
        if self.best.as_ref().is_some_and(|best| best.errors.len() == reading.errors.len()) {
            return None;
        }
        reading.errors.push(Error::in_text(self.syntax, failure, Some(text), invalid, locator));
        if is_limit {
            let start = tokens.last().map_or(origin.offset().max(token.start), |it| it.end);
            let rest = Token { kind: Terminal::INVALID, start, end: text.len() };
            reading.runs.push(Run { tokens, refused: Some(rest) });
            return Some(true);
        }
        reading.runs.push(Run { tokens, refused });
        Some(false)
    }
}

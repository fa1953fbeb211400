//! Cuts text into tokens: the longest match wins, then the highest priority, then a literal.
//!
//! [`Scanner::next_token`] runs on a [`Lexicon`]'s tables and defines what the tokens are. Generated
//! code takes the common cases by itself and hands everything else to [`Scanner::rare_step`].
//!
//! `longest` has the algorithm, which is Reps's, and says why it takes linear time. A lexicon with
//! conditional patterns (see `conditions`) is scanned by `ranking` instead, which finds every match that could
//! be chosen.

mod conditions;
#[cfg(feature = "alloc")]
mod cuts;
mod dead_ends;
#[cfg(feature = "alloc")]
mod endings;
#[cfg(feature = "alloc")]
mod entries;
mod flaw;
mod lexicon;
mod longest;
mod lookahead;
mod matches;
#[cfg_attr(not(feature = "alloc"), path = "no_memo.rs")]
mod memo;
mod modes;
mod partial;
#[cfg(feature = "alloc")]
mod pieces;
mod ranking;
#[cfg(feature = "alloc")]
mod skips;
mod utf8;
pub mod words;

pub use conditions::{Conditions, Link, Lookahead};
pub use flaw::Flaw;
pub use lexicon::{Callback, Lexicon, Mode, Outcome};
pub use longest::SHORT_OVERRUN;
pub use matches::Match;
pub use modes::{Modes, Switch};
pub(crate) use partial::Partial;
#[cfg(feature = "alloc")]
pub use skips::SkipLog;
#[cfg(feature = "alloc")]
pub(crate) use {
    entries::Entry,
    pieces::{Piece, Splitter},
};

use core::num::Wrapping;

use crate::base::Terminal;
use dead_ends::DeadEnds;
use longest::Walk;
use matches::Deferral;
use memo::Memo;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The offset past any byte-order mark. Unlike `starts_with`, a pattern links no `memcmp`.
pub(crate) fn past_mark(text: &[u8]) -> usize {
    if let [0xEF, 0xBB, 0xBF, ..] = text { BYTE_ORDER_MARK.len() } else { 0 }
}

/// A kind of token and the bytes that it covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Token {
    /// What it is.
    pub kind: Terminal,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

impl Token {
    /// Among the tokens of a text: whether the layout has put it in. No other is empty but the last.
    #[inline(always)]
    pub fn is_implied(self) -> bool {
        self.start == self.end && self.kind != Terminal::END
    }
}

/// A grammar's way to scan a token.
pub type Scan = fn(&mut Scanner<'_>) -> Token;

/// A way to read one match. It gives `None` for skipped text.
type Step = fn(&mut Scanner<'_>) -> Option<Token>;

/// Whether the patterns that begin with `\A` may match next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Opening {
    /// Yes: this is the start of a whole text.
    Here,
    /// If no other does: this is the start of a fragment.
    Perhaps,
    Past,
}

/// A position in a text, from which tokens are read.
#[derive(Clone, Debug)]
pub struct Scanner<'t> {
    lexicon: &'static Lexicon,
    text: &'t [u8],
    /// `text`, or nothing while only the tables may scan. So one bounds check serves for both.
    plain_text: &'t [u8],
    offset: usize,
    modes: Modes,
    opening: Opening,
    whole_characters: bool,
    deferral: Deferral,
    dead_ends: DeadEnds,
    memo: Memo,
    reach: usize,
    /// Where the tables last stopped. Any other offset was reached by generated code.
    stepped_to: usize,
    /// Where the text begins that is wrong if the input ends in a silent mode.
    silent_since: usize,
    flaw: Flaw,
    steps: Wrapping<usize>,
}

impl<'t> Scanner<'t> {
    /// Scans a whole text, past its byte-order mark unless the lexicon [sees](Lexicon::sees_mark) that.
    pub fn new(lexicon: &'static Lexicon, text: &'t [u8]) -> Self {
        Self::at_start(lexicon, text, Opening::Here)
    }

    /// Scans a text that may have been cut from the middle of another. Patterns that begin with `\A`
    /// match at its start only if no other pattern does.
    #[cfg_attr(feature = "alloc", inline)]
    pub fn fragment(lexicon: &'static Lexicon, text: &'t [u8]) -> Self {
        Self::at_start(lexicon, text, Opening::Perhaps)
    }

    /// Goes on from what [`offset`](Self::offset) and [`modes`](Self::modes) gave after some token.
    /// Not even offset 0 counts as the start of a text, so `text` may be a later piece of it.
    #[cfg_attr(feature = "alloc", inline)]
    pub fn resume(lexicon: &'static Lexicon, text: &'t [u8], offset: usize, modes: Modes) -> Self {
        let offset = offset.min(text.len());
        Self {
            lexicon,
            text,
            plain_text: text,
            offset,
            modes,
            opening: Opening::Past,
            whole_characters: !lexicon.splits_characters,
            deferral: Deferral::Never,
            dead_ends: DeadEnds::default(),
            memo: Memo::default(),
            reach: offset,
            stepped_to: offset,
            silent_since: offset,
            flaw: Flaw::Stray,
            steps: Wrapping(0),
        }
    }

    #[cfg_attr(feature = "alloc", inline)]
    fn at_start(lexicon: &'static Lexicon, text: &'t [u8], opening: Opening) -> Self {
        let mark = if lexicon.sees_mark { &[] } else { BYTE_ORDER_MARK };
        let marked = text.iter().zip(mark).take_while(|(a, b)| a == b).count();
        let offset = if marked == BYTE_ORDER_MARK.len() { marked } else { 0 };
        let mut scanner = Self::resume(lexicon, text, offset, Modes::default());
        scanner.reach = marked + 1;
        if lexicon.opening != lexicon.mode(0).start {
            scanner.opening = opening;
            if opening == Opening::Here && scanner.may_open() {
                scanner.plain_text = &[];
            }
        }
        scanner
    }

    /// At the start of a fragment: a scanner that takes it for the start of a whole text, if some pattern
    /// that begins with `\A` could match there.
    pub(crate) fn reopened(&self) -> Option<Self> {
        (self.opening == Opening::Perhaps && self.may_open()).then(|| Self {
            opening: Opening::Here,
            plain_text: &[],
            ..self.clone()
        })
    }

    /// Whether some pattern that begins with `\A` could match at the offset.
    fn may_open(&self) -> bool {
        let (lexicon, first) = (self.lexicon, self.text.get(self.offset));
        first.is_some_and(|&it| {
            lexicon.next(lexicon.opening, it) != lexicon.next(self.mode().start, it)
        })
    }

    /// Says that the text is a `&str`, whose characters not even a regex over bytes may split.
    /// Without such a regex in the lexicon, no character is ever split.
    #[must_use]
    pub fn whole_characters(mut self) -> Self {
        self.whole_characters = true;
        self
    }

    /// The next token that is not skipped: [`Terminal::INVALID`] for text that is no token, and
    /// [`Terminal::END`], with an empty span, ever after the last.
    pub fn next_token(&mut self) -> Token {
        self.next_token_with::<true, true>()
    }

    /// For generated code: [`next_token`](Self::next_token), less the parts that a lexicon never needs,
    /// which then take no flash. `EXTRAS` are modes, callbacks, conditions and `\A`. `OVERRUNS` are long
    /// walks that match nothing.
    #[inline]
    pub fn next_token_with<const EXTRAS: bool, const OVERRUNS: bool>(&mut self) -> Token {
        loop {
            if let Some(token) = self.step_with::<EXTRAS, OVERRUNS>() {
                return token;
            }
        }
    }

    /// Reads one match by the tables. `None` if it is skipped text.
    #[inline(never)]
    pub fn step(&mut self) -> Option<Token> {
        self.step_with::<true, true>()
    }

    /// For generated code: [`step`](Self::step), less the parts that a lexicon never needs.
    #[cold]
    #[inline(never)]
    pub fn rare_step<const EXTRAS: bool, const OVERRUNS: bool>(&mut self) -> Option<Token> {
        self.step_with::<EXTRAS, OVERRUNS>()
    }

    #[inline]
    fn step_with<const EXTRAS: bool, const OVERRUNS: bool>(&mut self) -> Option<Token> {
        self.reach = self.reach();
        let token = match self.lexicon.conditions {
            _ if self.offset >= self.text.len() => Some(self.end::<EXTRAS>()),
            Some(conditions) if EXTRAS => (conditions.lexeme)(self),
            _ if OVERRUNS && let Some(lexeme) = self.memo.lexeme() => lexeme(self),
            _ => self.lexeme::<EXTRAS, OVERRUNS>(),
        };
        self.stepped_to = self.offset;
        // After an undecided token the scanner may still be at the start of the text.
        let is_plain = self.dead_ends.is_empty()
            && !self.memo.covers(self.offset)
            && !(EXTRAS && self.opening == Opening::Here);
        self.plain_text = if is_plain { self.text } else { &[] };
        token
    }

    /// The lexicon that it scans by.
    pub fn lexicon(&self) -> &'static Lexicon {
        self.lexicon
    }

    /// The whole text.
    #[inline(always)]
    pub fn text(&self) -> &'t [u8] {
        self.text
    }

    /// Where the last token ended.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The stack of modes after the last token.
    #[inline(always)]
    pub fn modes(&self) -> &Modes {
        &self.modes
    }

    /// The tokens so far depend on no byte from this offset on. It never falls, and it is past the
    /// text's length if they depend on where the text ends.
    ///
    /// After a token from generated code it may be one too high.
    #[cfg_attr(feature = "alloc", inline)]
    pub fn reach(&self) -> usize {
        self.reach.max(self.offset + usize::from(self.offset != self.stepped_to))
    }

    /// What is wrong with the last [`Terminal::INVALID`] token.
    pub fn flaw(&self) -> Flaw {
        self.flaw
    }

    /// How many transitions the tables have made, as a measure of work.
    pub fn steps(&self) -> usize {
        self.steps.0
    }

    /// For generated code: the text, or nothing if it must call [`step`](Self::step).
    #[inline(always)]
    pub fn plain_text(&self) -> &'t [u8] {
        self.plain_text
    }

    /// For generated code: moves to the end of a match, having looked at most one byte further.
    #[inline(always)]
    pub fn advance_to(&mut self, offset: usize) {
        self.offset = offset;
    }

    pub(crate) fn mode(&self) -> Mode {
        self.lexicon.mode(self.modes.current())
    }

    fn lexeme<const EXTRAS: bool, const OVERRUNS: bool>(&mut self) -> Option<Token> {
        let walk = if EXTRAS {
            self.walk_from_start::<OVERRUNS>()
        } else {
            self.walk::<OVERRUNS>(self.lexicon.opening)
        };
        let (kind, end) = match walk.accepted {
            Some((state, end)) if EXTRAS => self.accept(self.lexicon.outcome(state), end),
            Some((state, end)) => (self.lexicon.outcome(state).terminal, end),
            None => (Some(Terminal::INVALID), self.reject(&walk)),
        };
        if OVERRUNS {
            self.carry_dead_ends(&walk, end);
        }
        self.pass(kind, end)
    }

    /// Moves to `end`, past a token of this kind or else past skipped text.
    #[inline(always)]
    fn pass(&mut self, kind: Option<Terminal>, end: usize) -> Option<Token> {
        let start = core::mem::replace(&mut self.offset, end);
        if kind.is_some() {
            self.silent_since = end;
        }
        Some(Token { kind: kind?, start, end })
    }

    fn walk_from_start<const OVERRUNS: bool>(&mut self) -> Walk {
        let mut opening = core::mem::replace(&mut self.opening, Opening::Past);
        if self.offset != self.stepped_to {
            // Generated code has made the first match of a fragment.
            opening = Opening::Past;
        }
        if opening != Opening::Here {
            let walk = self.walk::<OVERRUNS>(self.mode().start);
            if opening == Opening::Past || walk.accepted.is_some() {
                return walk;
            }
        }
        self.walk::<OVERRUNS>(self.lexicon.opening)
    }

    /// Runs the callback and the switch of a match. Gives the kind and the end of the token.
    fn accept(&mut self, outcome: Outcome, mut end: usize) -> (Option<Terminal>, usize) {
        if let Some(callback) = outcome.callback {
            let (matched, rest) = self.text[self.offset..].split_at(end - self.offset);
            let Some(length) = callback(matched, rest) else {
                self.flaw = Flaw::Unfinished(outcome.terminal);
                self.reach = self.text.len() + 1;
                return (Some(Terminal::INVALID), self.text.len());
            };
            end += length.min(rest.len());
            if self.whole_characters {
                end = utf8::character_around(self.text, end).end;
            }
            self.reach = self.reach.max(end + 1);
        }
        if !self.mode().is_silent {
            self.silent_since = self.offset;
        }
        if !self.modes.switch(outcome.switch) {
            self.flaw = Flaw::TooDeep;
            return (Some(Terminal::INVALID), end);
        }
        (outcome.terminal, end)
    }

    /// The parser would never notice a comment that is left open, so the scanner must.
    fn end<const EXTRAS: bool>(&mut self) -> Token {
        let end = self.text.len();
        self.reach = end + 1;
        let mut token = Token { kind: Terminal::END, start: end, end };
        while EXTRAS && self.mode().is_silent && self.modes.depth() > 0 {
            self.modes.switch(Switch::Pop);
            self.flaw = Flaw::Unfinished(None);
            token = Token { kind: Terminal::INVALID, start: self.silent_since, end };
        }
        token
    }
}

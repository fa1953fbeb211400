//! Scans a text of which only the start has come.
//!
//! A match is *settled* when no later byte can change it. The first that is not gets scanned again
//! when there is more text, which would be quadratic for a long token that comes a byte at a time. So
//! a probe follows the DFA through the new bytes, and nothing is tried for as long as it lives. What
//! the DFA cannot follow, such as a callback or a lookahead, is tried again when the text has grown by an
//! eighth.

use super::lexicon::{DEAD, Lexicon, State};
use super::{BYTE_ORDER_MARK, Flaw, Opening, Scanner, Switch, Token, utf8};
use crate::base::Terminal;

/// Unsettled text of at most this length is scanned again whenever it grows.
const SHORT: usize = 256;

/// A place in a growing text, which each method is given anew.
pub(crate) struct Partial {
    /// It has no text.
    scanner: Scanner<'static>,
    /// How the text opens, for as long as it could be the start of a byte-order mark.
    unopened: Option<Opening>,
    probe: Option<Probe>,
}

/// A walk of the DFA through the unsettled text.
#[derive(Clone, Copy)]
struct Probe {
    state: State,
    /// How many bytes it has been shown.
    length: usize,
    has_matched: bool,
    /// How many bytes the scanner has found to be too few.
    tried: usize,
}

impl Partial {
    /// At the start of a text, or unless `is_start` of a fragment.
    pub fn new(lexicon: &'static Lexicon, is_start: bool) -> Self {
        let opening = if is_start { Opening::Here } else { Opening::Perhaps };
        Self { scanner: Scanner::new(lexicon, &[]), unopened: Some(opening), probe: None }
    }

    /// Where the unsettled text begins.
    pub fn offset(&self) -> usize {
        self.scanner.offset
    }

    /// What is wrong with the last invalid token.
    pub fn flaw(&self) -> Flaw {
        self.scanner.flaw
    }

    /// Scans the unsettled text as if no more were to come.
    pub fn rest<'t>(&self, text: &'t [u8]) -> Scanner<'t> {
        match self.unopened {
            Some(opening) => Scanner::at_start(self.scanner.lexicon, text, opening),
            None => self.scanner.clone().on(text),
        }
    }

    /// The next settled token. Unless `must_try`, a long one may be given a little late.
    pub fn next_token(&mut self, text: &[u8], must_try: bool) -> Option<Token> {
        if self.unopened.is_some() {
            let may_be_mark =
                text.len() < BYTE_ORDER_MARK.len() && BYTE_ORDER_MARK.starts_with(text);
            if may_be_mark && (text.is_empty() || !self.scanner.lexicon.sees_mark) {
                return None;
            }
            (self.scanner, self.unopened) = (self.rest(text).on(&[]), None);
        }
        while self.offset() < text.len() {
            let unsettled = &text[self.offset()..];
            if let Some(probe) = &mut self.probe {
                probe.follow(self.scanner.lexicon, unsettled);
                let is_due = unsettled.len() <= SHORT || unsettled.len() >= probe.tried / 8 * 9;
                if probe.is_alive(self.scanner.lexicon) || !(is_due || must_try) {
                    return None;
                }
            }
            let mut scanner = self.rest(text);
            // What settled matches have left in the memo holds for any longer text. The rest is dropped.
            scanner.memo = core::mem::take(&mut self.scanner.memo);
            let token = scanner.step();
            if scanner.reach > text.len() && !self.is_settled_flaw(text, token) {
                self.wait(unsettled);
                return None;
            }
            (self.scanner, self.probe) = (scanner.on(&[]), None);
            if token.is_some() {
                return token;
            }
        }
        None
    }

    /// If it is known without a scan, the one token that the unsettled text is as it stands, or
    /// `Some(None)` if it holds no token.
    pub fn only_kind(&self, text: &[u8]) -> Option<Option<Terminal>> {
        let (lexicon, is_silent) = (self.scanner.lexicon, self.scanner.mode().is_silent);
        if self.offset() == text.len() && !is_silent {
            return Some(None);
        }
        let probe = self.probe.filter(|probe| probe.is_alive(lexicon))?;
        if !probe.has_matched {
            return (self.scanner.opening != Opening::Perhaps).then_some(Some(Terminal::INVALID));
        }
        let outcome = lexicon.accepts(probe.state).then(|| lexicon.outcome(probe.state))?;
        let is_plain = outcome.callback.is_none() && outcome.switch == Switch::Stay && !is_silent;
        (is_plain && !lexicon.is_undecided(probe.state)).then_some(outcome.terminal)
    }

    /// Gives how many bytes at the start of the text are needed no more, and takes them to be gone.
    pub fn forget(&mut self) -> usize {
        let scanner = &mut self.scanner;
        // A comment that is never closed is reported from its start.
        let needed = if scanner.mode().is_silent { scanner.silent_since } else { scanner.offset };
        let look_back = if scanner.whole_characters { 0 } else { utf8::MAX_WIDTH - 1 };
        let count = needed.saturating_sub(look_back);
        if count > 0 {
            scanner.memo.clear();
        }
        scanner.offset -= count;
        scanner.stepped_to = scanner.offset;
        scanner.silent_since = scanner.silent_since.saturating_sub(count);
        count
    }

    /// The scanner allows for a whole character after invalid text. An ASCII byte, such as the end of a
    /// line, shows as well that no character is cut short.
    fn is_settled_flaw(&self, text: &[u8], token: Option<Token>) -> bool {
        let Some(token) = token.filter(|token| token.kind == Terminal::INVALID) else {
            return false;
        };
        let (lexicon, mut state) = (self.scanner.lexicon, self.scanner.mode().start);
        // A walk that matched before it failed has tried a lookahead, which may have read further.
        let mut has_looked_ahead = false;
        self.scanner.opening == Opening::Past
            && (token.start..text.len()).any(|offset| {
                state = lexicon.next(state, text[offset]);
                has_looked_ahead |= lexicon.has_lookaheads && lexicon.accepts(state);
                state == DEAD && !has_looked_ahead && offset >= token.end && text[offset].is_ascii()
            })
    }

    fn wait(&mut self, unsettled: &[u8]) {
        let Scanner { lexicon, opening, .. } = self.scanner;
        let state =
            if opening == Opening::Here { lexicon.opening } else { self.scanner.mode().start };
        let mut probe =
            self.probe.unwrap_or(Probe { state, length: 0, has_matched: false, tried: 0 });
        probe.follow(lexicon, unsettled);
        probe.tried = if probe.is_alive(lexicon) { 0 } else { unsettled.len() };
        self.probe = Some(probe);
    }
}

impl Probe {
    fn follow(&mut self, lexicon: &Lexicon, unsettled: &[u8]) {
        for &byte in unsettled.get(self.length..).unwrap_or_default() {
            if !self.is_alive(lexicon) {
                break;
            }
            self.state = lexicon.next(self.state, byte);
            self.has_matched |= lexicon.accepts(self.state);
        }
        self.length = unsettled.len();
    }

    fn is_alive(&self, lexicon: &Lexicon) -> bool {
        self.state != DEAD && self.state < lexicon.first_final
    }
}

impl Scanner<'_> {
    /// The same place in another copy of its text, with all that it has learnt of that.
    #[cfg(feature = "alloc")]
    pub(crate) fn attach(self, text: &[u8]) -> Scanner<'_> {
        let (offset, stepped_to, reach) = (self.offset, self.stepped_to, self.reach);
        let is_plain =
            self.dead_ends.is_empty() && !self.memo.covers(offset) && self.opening != Opening::Here;
        Scanner {
            plain_text: if is_plain { text } else { &[] },
            offset,
            stepped_to,
            reach,
            ..self.on(text)
        }
    }

    /// The same place in `text`, for the tables to scan from.
    fn on(self, text: &[u8]) -> Scanner<'_> {
        let Self { lexicon, offset, modes, opening, whole_characters, dead_ends, .. } = self;
        let Self { deferral, memo, silent_since, flaw, .. } = self;
        Scanner {
            plain_text: &[],
            offset,
            opening,
            whole_characters,
            deferral,
            dead_ends,
            memo,
            stepped_to: offset,
            silent_since,
            flaw,
            ..Scanner::resume(lexicon, text, offset, modes)
        }
    }
}

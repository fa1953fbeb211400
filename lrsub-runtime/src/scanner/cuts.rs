//! Tokens that the end of a text cuts short.

use super::{Flaw, Outcome, Scanner, Switch, Token};
use crate::base::Terminal;

impl Scanner<'_> {
    /// Like [`next_token`](Self::next_token) in a text that goes on: a token or a comment that is still
    /// open at the end is taken for whole, rather than for a shorter match or for invalid text.
    pub(crate) fn next_token_or_cut(&mut self) -> Token {
        self.next_cut_token(true)
    }

    /// Like [`next_token_or_cut`](Self::next_token_or_cut), but a shorter match wins.
    pub(crate) fn next_match_or_cut(&mut self) -> Token {
        self.next_cut_token(false)
    }

    fn next_cut_token(&mut self, beats_matches: bool) -> Token {
        let end = self.text.len();
        while self.offset < end {
            let token = match self.cut_short(beats_matches) {
                Some(outcome) => self.pass(outcome.terminal, end),
                None => self.step().and_then(|token| match self.flaw {
                    // A callback has found no end.
                    Flaw::Unfinished(kind)
                        if token.kind == Terminal::INVALID && token.end == end =>
                    {
                        kind.map(|kind| Token { kind, ..token })
                    }
                    _ => Some(token),
                }),
            };
            if let Some(token) = token {
                return token;
            }
        }
        Token { kind: Terminal::END, start: end, end }
    }

    /// What the rest of the text is the start of, if the DFA reads all of it and wants more.
    pub(super) fn cut_short(&mut self, beats_matches: bool) -> Option<Outcome> {
        self.catch_up();
        let (ranking, end) = (self.rank(), self.text.len());
        let is_beaten = ranking.claims().first().is_some_and(|it| !beats_matches || it.end == end);
        let walk = || self.lexicon.run(ranking.start, &self.text[self.offset..]);
        (ranking.stop == end && self.offset < end && !is_beaten)
            .then(|| self.lexicon.outcome(walk()))
    }

    /// What the rest of the text is the start of, given that it is not a whole match: the DFA wants more,
    /// or a callback does, or it enters a silent mode.
    pub(super) fn unfinished(&mut self) -> Option<Outcome> {
        let goes_on = |it: &Outcome| it.callback.is_some() || it.switch != Switch::Stay;
        let best = self.next_match(None).map(|it| it.outcome);
        best.filter(goes_on).or_else(|| self.cut_short(true))
    }
}

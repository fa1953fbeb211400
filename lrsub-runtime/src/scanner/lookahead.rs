//! Tests the `(?=…)` and `(?!…)` at the end of a pattern.

use super::Scanner;
use super::conditions::Lookahead;
use super::lexicon::{DEAD, Lexicon, State};
use super::longest::SHORT_OVERRUN;
use super::matches::Deferral;

/// Ordered so that the lesser of two is their conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    False,
    /// It depends on text that is not there.
    Unknown,
    True,
}

impl Lookahead {
    /// Whether it holds, given whether its regex matches. Unless the text `is_open_ended`, a regex that
    /// runs off its end does not match.
    pub(super) fn holds(self, matches: Truth, is_open_ended: bool) -> Truth {
        match matches {
            Truth::Unknown if is_open_ended => Truth::Unknown,
            _ if (matches == Truth::True) != self.is_negative => Truth::True,
            _ => Truth::False,
        }
    }
}

impl Lexicon {
    /// In the DFA of the lookaheads: whether a walk that has come to `state` matches.
    pub(super) fn truth(&self, state: State) -> Truth {
        match state {
            DEAD => Truth::False,
            _ if self.accepts(state) => Truth::True,
            _ => Truth::Unknown,
        }
    }
}

impl Scanner<'_> {
    /// Whether all of `lookaheads` hold at `offset`.
    pub(super) fn test(&mut self, lookaheads: &[Lookahead], offset: usize) -> Truth {
        let mut truth = Truth::True;
        let Some(conditions) = self.lexicon.conditions else { return truth };
        for lookahead in lookaheads {
            let matches = self.look_ahead(&conditions.lookaheads, lookahead.start, offset);
            truth = truth.min(lookahead.holds(matches, self.deferral == Deferral::OpenEnded));
            if truth == Truth::False {
                break;
            }
        }
        truth
    }

    /// Whether `dfa` matches from `start` at `offset`.
    fn look_ahead(&mut self, dfa: &Lexicon, start: State, offset: usize) -> Truth {
        let (mut state, mut stop) = (start, offset);
        let (matches, reach) = loop {
            match (dfa.truth(state), self.text.get(stop)) {
                (Truth::Unknown, Some(&byte)) => (state, stop) = (dfa.next(state, byte), stop + 1),
                (Truth::Unknown, None) => break (Truth::Unknown, stop + 1),
                (settled, _) => break (settled, stop),
            }
            if let Some(known) = self.memo.truth(state, stop) {
                break (known, stop);
            }
        };
        self.steps += reach - offset;
        self.reach = self.reach.max(reach);
        if stop > offset + SHORT_OVERRUN {
            self.steps += stop - offset;
            self.memo.note_truth(dfa, (start, offset), &self.text[..stop], matches);
        }
        matches
    }
}

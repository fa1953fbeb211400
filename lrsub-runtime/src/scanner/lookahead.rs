//! Tests the `(?=…)` and `(?!…)` at the end of a pattern.

use super::Scanner;
use super::conditions::{Conditions, Lookahead};
use super::lexicon::{DEAD, Lexicon, State};
use super::longest::SHORT_OVERRUN;
use super::matches::Deferral;

/// How many bytes a lookahead is shown where it may be asked at every offset, with no memo.
const NEAR: usize = 64;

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
    fn holds(self, matches: Truth, is_open_ended: bool) -> Truth {
        match matches {
            Truth::Unknown if is_open_ended => Truth::Unknown,
            _ if (matches == Truth::True) != self.is_negative => Truth::True,
            _ => Truth::False,
        }
    }
}

impl Lexicon {
    /// Whether the lookaheads of the outcome at `index` hold before `text`. It remembers nothing, so it is
    /// for short texts.
    fn allows(&self, index: u16, text: [&[u8]; 2], is_open_ended: bool) -> Truth {
        let Some(Conditions { lookaheads: dfa, .. }) = self.conditions else { return Truth::True };
        let holds = |lookahead: &Lookahead| {
            let mut state = lookahead.start;
            let mut truths = text.into_iter().flatten().map(|&byte| {
                state = dfa.next(state, byte);
                dfa.truth(state)
            });
            let matches = truths.find(|&truth| truth != Truth::Unknown).unwrap_or(Truth::Unknown);
            lookahead.holds(matches, is_open_ended)
        };
        self.link(index).lookaheads.iter().map(holds).min().unwrap_or(Truth::True)
    }

    /// Whether `state` has a match that could stand before a text that begins with `after`.
    #[inline]
    pub(super) fn could_end(&self, state: State, after: &[u8]) -> bool {
        let is_allowed = |index| {
            let near = &after[..after.len().min(NEAR)];
            self.allows(index, [near, &[]], true) != Truth::False
        };
        self.accepts(state) && (!self.has_lookaheads || self.chain(state).any(is_allowed))
    }

    /// Whether lookaheads could undo the match of `state`, or make it another, once `added` and perhaps
    /// more come after `rest`.
    pub(super) fn is_swayed(&self, state: State, rest: &[u8], added: &[u8]) -> bool {
        let before = |index| self.allows(index, [rest, &[]], false);
        let had_match = self.chain(state).any(|index| before(index) == Truth::True);
        let mut has_match = false;
        for index in self.chain(state) {
            let after = self.allows(index, [rest, added], true);
            if after == Truth::Unknown || had_match && after != before(index) {
                return true;
            }
            has_match |= after == Truth::True;
            if after == Truth::True && !self.outcomes[usize::from(index)].needs_consent() {
                break;
            }
        }
        !has_match
    }

    /// In the DFA of the lookaheads: whether a walk that has come to `state` matches.
    fn truth(&self, state: State) -> Truth {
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

//! The longest match, in linear time (Reps, "Maximal-munch" Tokenization in Linear Time).
//!
//! A [`Walk`] runs the DFA from the start of a token and remembers its last match. One that goes far past
//! that match, as into a comment that never closes, may be repeated from every later token, which is
//! quadratic. Reps marks each pair of a state and an offset from which no match was reached, and stops a
//! walk that comes to one.
//!
//! His table is as long as the text. Here only its column for the scanner's offset is kept, as the *dead
//! ends*: the state that each failed walk had there. A later walk runs them beside its own state, and
//! so makes the further columns again. The DFA is deterministic, so a walk that meets a dead end would
//! fail as well, and to stop it changes no token. That costs a step for each dead end at each byte, and
//! there are no more of them than states.
//!
//! A walk that fails within [`SHORT_OVERRUN`] bytes leaves no dead end. It wastes at most that many steps
//! for one token.

use super::lexicon::{DEAD, State};
use super::{Scanner, utf8};

/// Walking this far in vain is cheaper than remembering it.
pub const SHORT_OVERRUN: usize = 16;

/// What the DFA found from one offset.
pub(super) struct Walk {
    /// The state in which it began.
    pub start: State,
    /// The state and the end of the longest match.
    pub accepted: Option<(State, usize)>,
    /// The offset of the first byte that it did not take.
    pub stop: usize,
}

impl Scanner<'_> {
    pub(super) fn walk<const OVERRUNS: bool>(&mut self, start: State) -> Walk {
        let (lexicon, text) = (self.lexicon, self.text);
        let checks_ends = self.whole_characters && lexicon.splits_characters;
        let mut dead_ends =
            (OVERRUNS && !self.dead_ends.is_empty()).then(|| self.dead_ends.clone());
        let (mut state, mut stop, mut accepted) = (start, self.offset, None);
        let mut spans_lines = false;
        let reach = loop {
            if stop == text.len() {
                break stop + 1;
            }
            let byte = text[stop];
            state = lexicon.next(state, byte);
            if state == DEAD {
                break stop + 1;
            }
            stop += 1;
            if lexicon.accepts(state) && (!checks_ends || utf8::is_boundary(text, stop)) {
                accepted = Some((state, stop));
                if state >= lexicon.first_final {
                    break stop;
                }
            }
            if let Some(dead_ends) = &mut dead_ends {
                for dead in dead_ends.iter_mut() {
                    *dead = lexicon.next(*dead, byte);
                    self.steps += 1;
                }
                // With no match, the rest of the line is needed for the invalid token.
                spans_lines |= byte == b'\n' && stop > self.offset + 1;
                if (accepted.is_some() || spans_lines) && dead_ends.contains(state) {
                    break stop;
                }
            }
        };
        self.steps += reach - self.offset;
        self.reach = self.reach.max(reach);
        Walk { start, accepted, stop }
    }

    /// Takes the dead ends along to `end`, the end of the token that `walk` found.
    pub(super) fn carry_dead_ends(&mut self, walk: &Walk, end: usize) {
        let passed = &self.text[self.offset..end];
        let mut overrun = (walk.stop > end + SHORT_OVERRUN).then_some(walk.start);
        if overrun.is_none() && self.dead_ends.is_empty() {
            return;
        }
        for state in core::mem::take(&mut self.dead_ends).iter_mut().chain(&mut overrun) {
            self.steps += passed.len();
            self.dead_ends.insert(self.lexicon.run(*state, passed));
        }
    }
}

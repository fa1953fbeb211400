//! Finds all the matches at an offset that a caller could choose, the best first.
//!
//! A first pass runs the DFA as far as it lives, and notes the last state with an unconditional outcome.
//! No shorter match can win. A second pass goes on from that state, tests lookaheads and collects the
//! matches. `memo` keeps both passes from reading the same text again and again.

use super::lexicon::{DEAD, Lexicon, State};
use super::longest::{SHORT_OVERRUN, Walk};
use super::lookahead::Truth;
use super::{Opening, Scanner, utf8};

/// Without a heap, a ranking keeps this many matches: the last, and the best of the others.
#[cfg(not(feature = "alloc"))]
type Claims = arrayvec::ArrayVec<Claim, 16>;
#[cfg(feature = "alloc")]
type Claims = alloc::vec::Vec<Claim>;

/// A match whose lookaheads do not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Claim {
    /// An index into [`Lexicon::outcomes`].
    pub outcome: u16,
    pub end: usize,
    pub is_doubtful: bool,
}

impl Claim {
    /// Whether no caller can refuse it, so that worse ones do not matter.
    pub fn is_decisive(self, lexicon: &Lexicon) -> bool {
        !self.is_doubtful && !lexicon.outcomes[usize::from(self.outcome)].needs_consent()
    }

    /// Whether `worse` is not worth offering to a caller who has been offered this.
    fn hides(self, worse: Self, lexicon: &Lexicon) -> bool {
        let (own, other) = (lexicon.link(self.outcome), lexicon.link(worse.outcome));
        own.meaning == other.meaning
            && (!self.is_doubtful || worse.is_doubtful && own.lookaheads == other.lookaheads)
    }
}

/// The matches of one walk.
#[derive(Clone, Debug)]
pub(super) struct Ranking {
    /// The state in which the walk began.
    pub start: State,
    /// The offset of the first byte that it did not take.
    pub stop: usize,
    /// The best, if that is unconditional. So a plain token needs no list.
    only: Option<Claim>,
    claims: Claims,
}

impl Ranking {
    /// The best first. None hides another, and only the last can be decisive.
    pub fn claims(&self) -> &[Claim] {
        if self.only.is_some() { self.only.as_slice() } else { &self.claims }
    }

    /// As much of a walk with no match as an invalid token needs, which ends with its line.
    pub fn failed_walk(&self, scanner: &Scanner<'_>) -> Walk {
        let line_end = (scanner.offset + 1..self.stop).find(|&at| scanner.text[at] == b'\n');
        Walk { start: self.start, accepted: None, stop: line_end.map_or(self.stop, |at| at + 1) }
    }

    /// Puts `better`, which are in order, before all the claims so far.
    fn prepend(&mut self, better: impl Iterator<Item = Claim>, lexicon: &Lexicon) {
        let mut place = 0;
        for claim in better {
            if self.claims[..place].iter().any(|other| other.hides(claim, lexicon)) {
                continue;
            }
            let is_decisive = claim.is_decisive(lexicon);
            let mut index = 0;
            self.claims.retain(|worse| {
                index += 1;
                index <= place || !is_decisive && !claim.hides(*worse, lexicon)
            });
            #[cfg(not(feature = "alloc"))]
            if self.claims.is_full() {
                let last = self.claims.len() - 1;
                if place >= last && !is_decisive {
                    continue;
                }
                self.claims.remove(if is_decisive { last } else { last - 1 });
                place = place.min(last);
            }
            self.claims.insert(place, claim);
            place += 1;
            if is_decisive {
                break;
            }
        }
    }
}

impl Scanner<'_> {
    pub(super) fn rank(&mut self) -> Ranking {
        if self.opening != Opening::Here {
            let ranking = self.rank_from(self.mode().start);
            if self.opening == Opening::Past || !ranking.claims().is_empty() {
                return ranking;
            }
        }
        self.rank_from(self.lexicon.opening)
    }

    fn rank_from(&mut self, start: State) -> Ranking {
        let (lexicon, text) = (self.lexicon, self.text);
        let (mut state, mut stop) = (start, self.offset);
        // The last place with an unconditional outcome, and whether its best or a later one is conditional.
        let (mut sure, mut is_undecided) = ((start, stop), false);
        let (mut accepted, mut is_sure, mut known) = (DEAD, false, None);
        let reach = loop {
            let Some(&byte) = text.get(stop) else { break stop + 1 };
            state = lexicon.next(state, byte);
            if state == DEAD {
                break stop + 1;
            }
            stop += 1;
            if self.may_end(state, stop) {
                if core::mem::replace(&mut accepted, state) != state {
                    is_undecided = lexicon.is_undecided(state);
                    is_sure =
                        !is_undecided || lexicon.chain(state).any(|it| !lexicon.is_conditional(it));
                }
                if is_sure {
                    sure = (state, stop);
                }
                if state >= lexicon.first_final {
                    break stop;
                }
            }
            if let Some(ranking) = self.memo.ranking(state, stop) {
                known = Some(ranking.clone());
                break stop;
            }
        };
        self.steps += reach - self.offset;
        self.reach = self.reach.max(reach);

        let mut ranking = Ranking { start, stop, only: None, claims: Claims::new() };
        if is_undecided || known.is_some() {
            self.collect(sure, &mut ranking);
        } else if sure.1 > self.offset {
            let outcome = lexicon.outcome_index(sure.0);
            ranking.only = Some(Claim { outcome, end: sure.1, is_doubtful: false });
        }
        if let Some(known) = known {
            ranking.prepend(known.claims().iter().copied().filter(|it| it.end > stop), lexicon);
            ranking.stop = known.stop;
        }
        if stop > sure.1 + SHORT_OVERRUN {
            self.steps += stop - sure.1;
            self.memo.note_ranking(lexicon, sure, &text[..stop], &ranking);
        }
        ranking
    }

    /// The second pass, from `state` at the offset `end`.
    fn collect(&mut self, (mut state, mut end): (State, usize), ranking: &mut Ranking) {
        let lexicon = self.lexicon;
        self.steps += ranking.stop - end;
        loop {
            if self.may_end(state, end) {
                // In a run, the last claims hide all those before them, unless some may fail.
                if lexicon.chain(state).all(|it| lexicon.link(it).lookaheads.is_empty()) {
                    while end < ranking.stop
                        && lexicon.next(state, self.text[end]) == state
                        && self.may_end(state, end + 1)
                    {
                        end += 1;
                    }
                }
                let claims = lexicon.chain(state).filter_map(|outcome| {
                    let truth = self.test(lexicon.link(outcome).lookaheads, end);
                    let is_doubtful = truth == Truth::Unknown;
                    (truth != Truth::False).then_some(Claim { outcome, end, is_doubtful })
                });
                ranking.prepend(claims, lexicon);
            }
            if end == ranking.stop {
                return;
            }
            (state, end) = (lexicon.next(state, self.text[end]), end + 1);
        }
    }

    /// Whether a walk that is in `state` at the offset `end` has matched.
    #[inline]
    fn may_end(&self, state: State, end: usize) -> bool {
        let checks_ends = self.whole_characters && self.lexicon.splits_characters;
        self.lexicon.accepts(state) && (!checks_ends || utf8::is_boundary(self.text, end))
    }
}

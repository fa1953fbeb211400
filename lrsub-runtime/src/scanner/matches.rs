//! Lets a caller choose among the matches at an offset, and move about in the text.

use super::ranking::Claim;
use super::{DeadEnds, Flaw, Modes, Opening, Outcome, Scanner, Token, utf8};
use crate::base::Terminal;

/// One way to read the text at a scanner's offset.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// What it means.
    pub outcome: Outcome,
    /// The offset after its last byte, not counting what a callback adds.
    pub end: usize,
    /// Whether its lookahead ran off the end of an open-ended text, and so may hold or not.
    pub is_doubtful: bool,
    /// Its place in the ranking.
    claim: Claim,
}

/// Who chooses where the best match is contextual, guarded or doubtful.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Deferral {
    /// Nobody: the best match is taken.
    Never,
    /// The caller, in a text that ends where it seems to.
    Closed,
    /// The caller, in a text that may go on.
    OpenEnded,
}

impl Scanner<'_> {
    /// From now on, where the best match is contextual, guarded or doubtful, the scanner stays where it is
    /// and gives an empty [`Terminal::UNDECIDED`]. The caller then chooses, with
    /// [`next_match`](Self::next_match) and [`take`](Self::take).
    ///
    /// `is_open_ended` says that the text is a fragment, after which anything may come.
    #[must_use]
    pub fn deferring(mut self, is_open_ended: bool) -> Self {
        self.deferral = if is_open_ended { Deferral::OpenEnded } else { Deferral::Closed };
        self.memo.clear();
        self
    }

    /// The best match at the offset, or the next best `after` one. The last is the first that is neither
    /// contextual, guarded nor doubtful, if there is such a match.
    ///
    /// An outcome comes once, at its longest. Only after a doubtful match may it come again, from another
    /// pattern or without the doubt, since the first may turn out to be no match.
    pub fn next_match(&mut self, after: Option<Match>) -> Option<Match> {
        self.catch_up();
        let ranking = self.rank();
        let mut claims = ranking.claims().iter();
        if let Some(after) = after {
            claims.find(|&&claim| claim == after.claim)?;
        }
        let &claim = claims.next()?;
        let outcome = self.lexicon.outcomes[usize::from(claim.outcome)];
        Some(Match { outcome, end: claim.end, is_doubtful: claim.is_doubtful, claim })
    }

    /// Moves past a match at the offset, whose `end` may have been raised. It runs the callback and
    /// switches the mode. `None` if the match is skipped text.
    pub fn take(&mut self, chosen: Match) -> Option<Token> {
        self.catch_up();
        let end = chosen.end.clamp(self.offset, self.text.len());
        if end > chosen.claim.end {
            self.reach = self.reach.max(end + 1);
        }
        let (kind, end) = self.accept(chosen.outcome, end);
        let token = self.pass(kind, end);
        self.land();
        token
    }

    /// Moves past the character at the offset, for which no match will do, as an invalid token.
    pub fn take_nothing(&mut self) -> Token {
        let end = utf8::character_around(self.text, self.offset + 1).end;
        self.take_invalid(Flaw::Stray, end)
    }

    /// Moves past the rest of the text, as a token of this `kind` that never ends.
    pub fn take_unfinished(&mut self, kind: Terminal) -> Token {
        self.take_invalid(Flaw::Unfinished(Some(kind)), self.text.len())
    }

    fn take_invalid(&mut self, flaw: Flaw, end: usize) -> Token {
        self.catch_up();
        let start = core::mem::replace(&mut self.offset, end);
        (self.flaw, self.silent_since, self.reach) = (flaw, end, self.reach.max(end + 1));
        self.land();
        Token { kind: Terminal::INVALID, start, end }
    }

    /// Goes to another place in the text, before or after this one, which never counts as its start.
    /// The [`reach`](Self::reach) does not fall.
    pub fn seek(&mut self, offset: usize, modes: Modes) {
        let offset = offset.min(self.text.len());
        self.reach = self.reach().max(offset);
        (self.offset, self.silent_since, self.modes) = (offset, offset, modes);
        self.land();
    }

    /// Does what [`lexeme`](Self::lexeme) does, by way of a ranking.
    pub(super) fn ranked_lexeme(&mut self) -> Option<Token> {
        self.catch_up();
        let ranking = self.rank();
        let (kind, end) = match ranking.claims().first() {
            Some(best) if self.deferral != Deferral::Never && !best.is_decisive(self.lexicon) => {
                let (start, end) = (self.offset, self.offset);
                return Some(Token { kind: Terminal::UNDECIDED, start, end });
            }
            Some(best) => self.accept(self.lexicon.outcomes[usize::from(best.outcome)], best.end),
            None => (Some(Terminal::INVALID), self.reject(&ranking.failed_walk(self))),
        };
        self.opening = Opening::Past;
        self.pass(kind, end)
    }

    /// Takes note of what generated code has read since the tables last stopped.
    pub(super) fn catch_up(&mut self) {
        self.reach = self.reach();
        if self.offset != self.stepped_to {
            (self.opening, self.stepped_to) = (Opening::Past, self.offset);
        }
    }

    /// Ends a move that the dead ends could not follow. The memo takes over from them.
    fn land(&mut self) {
        (self.opening, self.stepped_to) = (Opening::Past, self.offset);
        self.dead_ends = DeadEnds::default();
        self.memo.take_over();
        self.plain_text = if self.memo.covers(self.offset) { &[] } else { self.text };
    }
}

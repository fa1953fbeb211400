//! The LR automaton that every construction gives, with precedence already applied.

mod build;
mod canonical;
mod choices;
mod counts;
mod hidden;
mod ielr;
mod items;
mod limits;
mod lookaheads;
mod lr0;
pub(crate) mod precedence;
mod strings;
mod tails;

use std::collections::BTreeSet;

pub use counts::Counts;

use crate::{Nonterminal, RuleId, StateId, Terminal};

/// A production with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub rule: RuleId,
    /// How many of its symbols are on the stack.
    pub dot: u16,
}

/// One step of a parser. Shifting [`Terminal::END`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// Take the token and enter this state.
    Shift(StateId),
    /// Replace the right side of this production by its left side.
    Reduce(RuleId),
}

/// What a state does when a given token is next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// There is one thing to do.
    Move(Move),
    /// `nonassoc` made this an error, which no default reduction may cover.
    Forbidden,
    /// Two or more moves remain, sorted, so that yacc's choice is the first.
    Conflict(Box<[Move]>),
    /// `nonassoc` removed the shift and left two or more reductions. yacc counts the conflict, and
    /// makes this an error all the same.
    ForbiddenConflict(Box<[Move]>),
    /// Later tokens decide. Each string starts with the token itself and is just long enough to
    /// decide, so none is a prefix of another. Any other string is an error. Not nested.
    Lookahead(Box<[(Vec<Terminal>, Decision)]>),
}

impl Decision {
    /// The decisions that this one comes down to: those of its strings, or else itself.
    pub fn cases(&self) -> impl Iterator<Item = &Decision> {
        let (own, cases) = match self {
            Self::Lookahead(cases) => (None, &cases[..]),
            _ => (Some(self), &[][..]),
        };
        own.into_iter().chain(cases.iter().map(|(_, decision)| decision))
    }

    /// The moves that remain without looking further. `Lookahead` has none: see [`Self::cases`].
    pub fn moves(&self) -> &[Move] {
        match self {
            Self::Move(only) => std::slice::from_ref(only),
            Self::Conflict(moves) | Self::ForbiddenConflict(moves) => moves,
            Self::Forbidden | Self::Lookahead(_) => &[],
        }
    }

    /// Which of the [moves](Self::moves) yacc makes, if any.
    pub fn yacc_move(&self) -> Option<Move> {
        self.moves().first().copied().filter(|_| !matches!(self, Self::ForbiddenConflict(_)))
    }
}

/// One state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The items that closure starts from, sorted.
    pub kernel: Vec<Item>,
    /// Sorted by terminal. A terminal that is not here is an error.
    pub actions: Vec<(Terminal, Decision)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(Nonterminal, StateId)>,
}

impl State {
    /// What this state does when `token` is next, or `None` if that is an error.
    pub fn action(&self, token: Terminal) -> Option<&Decision> {
        let found = self.actions.binary_search_by_key(&token, |(token, _)| *token);
        Some(&self.actions[found.ok()?].1)
    }

    /// The state that is entered after a reduction to `left` has uncovered this one.
    pub fn goto(&self, left: Nonterminal) -> Option<StateId> {
        let found = self.gotos.binary_search_by_key(&left, |(left, _)| *left);
        Some(self.gotos[found.ok()?].1)
    }
}

/// The states that can be reached from [`StateId::START`], the one after the end of input included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// Indexed by [`StateId`].
    pub states: Vec<State>,
    /// Each production and token of which some state could reduce the one or shift the other, so that
    /// it was left to their precedence.
    pub contests: BTreeSet<(RuleId, Terminal)>,
}

impl Automaton {
    /// The most states that a construction may make.
    pub const MAX_STATES: usize = 50_000;

    /// Looks a state up.
    pub fn state(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }

    /// Whether any state is left with a choice between moves.
    pub fn has_conflicts(&self) -> bool {
        let decisions = self.states.iter().flat_map(|state| &state.actions);
        decisions.flat_map(|(_, decision)| decision.cases()).any(|case| case.moves().len() > 1)
    }
}

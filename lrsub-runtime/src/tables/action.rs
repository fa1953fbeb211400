//! What a cell of ACTION means. No other code, here or in the generator, does arithmetic on cells.
//!
//! A cell is one number. 0 is an error, which is free because nothing enters the start state. Then
//! come the states to shift to, the rules to reduce by, and the splits. To reduce by
//! [`RuleId::ACCEPT`] is to accept.

use crate::base::{RuleId, StateId};

/// A cell of ACTION that the next token alone does not decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Split(pub u16);

/// What a state does when a given token is next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// No sentence goes on with this token.
    Error,
    /// Take the token and enter this state.
    Shift(StateId),
    /// Replace the right side of this production by its left side.
    Reduce(RuleId),
    /// The input is a sentence.
    Accept,
    /// One of [`Tables::choices`](super::Tables::choices). Unless the tables are generalized, later
    /// tokens say which.
    Split(Split),
}

/// Converts between the actions of one grammar and their cells.
#[derive(Clone, Copy, Debug)]
pub struct ActionCodec {
    /// How many states have a row.
    pub rows: usize,
    /// How many rules there are. Each also has a state that only reduces by it.
    pub rules: usize,
}

impl ActionCodec {
    /// Whether every action has a cell of its own, if there are this many `splits`.
    pub fn fits(self, splits: usize) -> bool {
        self.rows + 2 * self.rules + splits <= usize::from(u16::MAX)
    }

    /// The cell for `action`. It means nothing unless the grammar [fits](Self::fits).
    pub fn encode(self, action: Action) -> u16 {
        match action {
            Action::Error => 0,
            Action::Shift(state) => state.0,
            Action::Accept => self.encode(Action::Reduce(RuleId::ACCEPT)),
            Action::Reduce(rule) => (self.rows + self.rules + rule.index()) as u16,
            Action::Split(split) => (self.rows + 2 * self.rules + usize::from(split.0)) as u16,
        }
    }

    /// The action that `cell` stands for.
    #[inline(always)]
    pub fn decode(self, cell: u16) -> Action {
        let Some(rule) = cell.checked_sub((self.rows + self.rules) as u16) else {
            return if cell == 0 { Action::Error } else { Action::Shift(StateId(cell)) };
        };
        match rule.checked_sub(self.rules as u16) {
            None if rule == RuleId::ACCEPT.0 => Action::Accept,
            None => Action::Reduce(RuleId(rule)),
            Some(split) => Action::Split(Split(split)),
        }
    }
}

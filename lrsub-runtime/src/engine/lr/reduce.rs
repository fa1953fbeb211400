//! The reductions before a shift: the inner loop of every deterministic LR parser here.

use crate::base::{RuleId, StateId};
use crate::tables::{Action, Split};

/// Why there is no more to reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The token can be taken, into this state.
    Shift(StateId),
    /// The input is a sentence.
    Accept,
    /// The token cannot come here.
    Error,
    /// The tables offer a choice.
    Split(Split),
    /// This production reaches below the stack, which only happens in a fragment.
    Underflow(RuleId),
}

/// A parse stack, with the input that is next. Plain parsing, trial repairs and reparsing each keep
/// other things beside the states.
pub trait ParseStack {
    /// What can end the loop early.
    type Break;

    /// What the tables say for the top state and the next input.
    fn action(&mut self) -> Result<Action, Self::Break>;

    /// Replaces the right side of `rule` by its left side, or says why it cannot.
    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Self::Break>;
}

/// Reduces for as long as the tables say so.
#[inline(always)]
pub fn reduce_all<T: ParseStack>(stack: &mut T) -> Result<Halt, T::Break> {
    loop {
        let rule = match stack.action()? {
            Action::Shift(state) => return Ok(Halt::Shift(state)),
            Action::Reduce(rule) => rule,
            Action::Accept => return Ok(Halt::Accept),
            Action::Error => return Ok(Halt::Error),
            Action::Split(split) => return Ok(Halt::Split(split)),
        };
        if let Some(halt) = stack.reduce(rule)? {
            return Ok(halt);
        }
    }
}

/// Whether a stack that had `before` symbols at the last shift, and has `now`, will grow for ever.
///
/// With more new symbols than the tables have `rows`, a state has come round again with nothing read.
/// Precedence can bring that about under hidden left recursion. The token then counts as an error.
#[inline(always)]
pub fn is_looping(before: usize, now: usize, rows: u16) -> bool {
    now > before + usize::from(rows)
}

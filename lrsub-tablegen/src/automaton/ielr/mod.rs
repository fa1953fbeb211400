//! IELR (Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for
//! non-LR(1) grammars with conflict resolution"), extended to lookahead strings.
//!
//! Merging canonical states changes a parse only where the LALR state has several moves on one
//! lookahead, before precedence is applied. They call that an *inadequacy*; here it is a *contest*, and
//! its *contributions* are *rivals*. So it is enough to keep apart the states in which some contest
//! would end differently.
//!
//! | Their phase | Here |
//! |---|---|
//! | LALR(1) | The [`Choices`] that are passed in |
//! | Auxiliary tables | [`origins`]: which kernel items a lookahead comes from, or that it is always there |
//! | Annotations | [`annotations`] traces each contest backwards, and notes in every state on the way which lookaheads of which kernel items bring each move into it |
//! | Split states | [`splitting`] builds the states again with only those lookaheads, and merges two unless that would change the outcome of a contest |
//! | Reduction lookaheads, and conflict resolution | Done afresh on the result, as for LALR |
//!
//! It departs from them in these ways.
//!
//! - Lookaheads are strings. Whether a move is possible on one is still a disjunction of facts about
//!   kernel items, only of facts about the string's suffixes, so the argument is the same.
//! - A merge must keep not only the *dominant contribution* but the fate of each move, because the
//!   generalized driver tries all that remain. A stricter test can only keep more states apart.
//! - An annotation does not name the state of its contest, so contests that are alike share one. The
//!   outcome depends only on the token and the moves.
//! - [`certain`] finds the lookaheads that every path gives a slot. No split can take them away, so they
//!   are not traced.
//! - Above one token, the work is bounded: see [`split`].

mod annotations;
mod certain;
mod origins;
mod splitting;

use super::choices::Choices;
use super::limits::Overflow;
use super::lr0::Node;
use annotations::Scope;
use origins::Origins;

/// The work that it may take to trace every contest on lookahead strings.
const WORK_FOR_ALL_STRINGS: usize = 2_000_000;

/// Splits the LALR states in `lalr` as far as is needed for them to parse like canonical ones.
///
/// An operator grammar has a contest on nearly every string that starts with an operator. Where
/// those are too many, states are split for what precedence decides as they are at k = 1.
pub(crate) fn split(lalr: &Choices) -> Result<Vec<Node>, Overflow> {
    let mut origins = Origins::new(lalr)?;
    let mut attempt = |scope| {
        let annotations = annotations::annotate(lalr, &mut origins, scope)?;
        splitting::split(lalr, &annotations, &mut origins)
    };
    if lalr.tails.strings.longest() == 1 {
        return attempt(Scope::Everything);
    }
    match lalr.budget.try_within(WORK_FOR_ALL_STRINGS, || attempt(Scope::Everything)) {
        Some(nodes) => Ok(nodes),
        None => attempt(Scope::ConflictsAndTokens),
    }
}

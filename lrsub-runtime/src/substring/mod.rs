//! The substring driver: Bates and Lavie, *Recognizing Substrings of LR(k) Languages in Linear Time*.
//!
//! It simulates every parser that could be reading the fragment. The first token starts one in each
//! state that it can lead to. A reduction that reaches below what is known of a stack is *long*: its
//! left side may then stand wherever the grammar allows, so a parser starts in each of those states.
//! The stacks form a forest whose roots are their tops. Trees with equal roots are merged, so there
//! are never more roots than states, and each node is made once and merged or popped once.

mod forest;
mod hurry;
mod nodes;
mod shortest;
mod wave;

use core::convert::Infallible;

pub use forest::{Forest, Verdict};
pub use shortest::shortest_wrong;

use crate::actions::Stop;
use crate::error::{Cause, Failure};
use crate::ids::Terminal;
use crate::input::Source;
use crate::language::Language;
use crate::scanner::Token;
use crate::storage::Storage;
use crate::tables::Tables;

/// Reads the rest of `source`, whose next token has the number `index`, into `forest`.
/// If `must_end`, a sentence must end where the source does.
#[inline(always)]
pub fn check<G: Language, S: Storage>(
    language: G::Handle,
    forest: &mut Forest<S>,
    source: &mut impl Source,
    mut index: usize,
    must_end: bool,
) -> Result<(), Failure<Infallible>> {
    let tables = &G::syntax(language).tables;
    loop {
        let (token, is_below) = forest.follow_path::<G>(language, source, &mut index);
        if token.kind == Terminal::END && !must_end {
            return Ok(());
        }
        let verdict = match is_below {
            true => forest.read_in_trees(tables, token.kind, &[]).map_err(Stop::from),
            false => forest.read(tables, token.kind, &[]),
        };
        match verdict {
            Ok(Verdict::Shifted) => index += 1,
            Ok(Verdict::Accepted) => return Ok(()),
            Ok(Verdict::Refused) => return Err(refusal(tables, forest, token, index)),
            Err(stop) => return Err(Failure::stopped(token, index, stop, None)),
        }
    }
}

/// The failure of a token that `forest` has refused.
#[cold]
pub fn refusal<S: Storage, E>(
    tables: &Tables,
    forest: &mut Forest<S>,
    token: Token,
    index: usize,
) -> Failure<E> {
    Failure { token, index, cause: forest.expected(tables).map_or(Cause::Full, Cause::Unexpected) }
}

//! The substring driver: Bates and Lavie, *Recognizing Substrings of LR(k) Languages in Linear Time*.
//!
//! It simulates every parser that could be reading the fragment. The first token starts one in each
//! state that it can lead to. A reduction that reaches below what is known of a stack is *long*: its
//! left side may then stand wherever the grammar allows, so a parser starts in each of those states.
//! The stacks form a forest whose roots are their tops.
//!
//! | In the paper | Here |
//! |---|---|
//! | The forest-structured stack | [`StackForest`], made of `nodes` |
//! | The reduce and shift phases for a token | `reduce_phase` |
//! | The long reduction goto table | [`Tables::long_gotos`](crate::tables::Tables::long_gotos) |
//! | CONTRACT and SUBSUME | `Nodes::contract` and `subsume` |
//!
//! # Where it departs
//!
//! - Trees with equal roots merge when the token is shifted, not after each reduction. Until then two
//!   of them may make the same moves, which repeats work but gives the same stacks.
//! - A merge copies the nodes that it would change. So a refused token leaves the forest as it was,
//!   and every terminal can be tried for the expected set. Dead nodes are swept up now and then.
//! - A forest of one path runs on the plain LR stack, and the tables may hold the results of long
//!   reductions ready made. Both are in `fast_path`, and tested against the general case.
//! - Where a decision takes several tokens, `choices` holds a token back until they have come.
//! - The tables need not be canonical. A merged state may reduce on a wrong token, but it never shifts
//!   one, and every path of the forest spells the end of a viable prefix.
//!
//! # Why the time is linear
//!
//! Count the nodes on the paths of the forest, as if no two trees shared any. The factors below depend
//! on the grammar alone.
//!
//! 1. A token adds a bounded number of nodes besides those of reductions. After a shift there is at
//!    most one root for each state, and each nonterminal has at most one long reduction for a token.
//! 2. Where one token decides, each path is the stack of one deterministic parser, from the point at
//!    which that was started. Parsers in one state read the next token alike, so those that survive
//!    are merged, and only the reductions of this token can be repeated. A reduction pops nodes that
//!    earlier steps have paid for; those by empty and unit productions come in runs of bounded length,
//!    since no rule derives just itself.
//! 3. CONTRACT goes down a level only where both lists have a node of the same state. The two become
//!    one, which pays for copying that list of siblings: it has at most one node for each state.
//! 4. Sweeping up visits every node, but waits until their number has doubled.

#[cfg(feature = "alloc")]
mod choices;
mod fast_path;
mod forest;
mod nodes;
#[cfg(feature = "alloc")]
mod parking;
mod reduce_phase;
mod shortest;

use core::convert::Infallible;

pub use forest::StackForest;
#[cfg(feature = "alloc")]
pub use parking::Roots;
pub use shortest::shortest_wrong;

use super::{Ends, Language, Recognizer};
use crate::base::{Storage, Terminal};
use crate::protocol::{Failure, Limit, Source};

/// Reads the rest of `source`, whose next token has the number `index`, into `forest`.
#[inline(always)]
pub fn check<G: Language, S: Storage>(
    language: G::Handle,
    forest: &mut StackForest<S>,
    source: &mut impl Source,
    mut index: usize,
    ends: Ends,
) -> Result<(), Failure<Infallible>> {
    let tables = &G::syntax(language).tables;
    loop {
        let (token, is_below) = forest.follow_path::<G>(language, source, &mut index);
        if token.kind == Terminal::END && !ends.must_end {
            return Ok(());
        }
        let verdict = match is_below {
            true => forest.read_in_trees(tables, token.kind, &[]).map_err(Limit::from),
            false => forest.read(tables, token.kind),
        };
        if !forest.go_on(tables, verdict, token, index)? {
            return Ok(());
        }
        index += 1;
    }
}

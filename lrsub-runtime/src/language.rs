//! How a driver finds its tables and its scanner, be they a grammar's or built while the program runs.

use crate::actions::Stop;
use crate::ids::Terminal;
use crate::lr::{Halt, Sink, Step};
use crate::scanner::{Scanner, Token};
use crate::storage::Storage;
use crate::syntax::Syntax;

/// What a [`Parser`](crate::Parser) is for. Every [`Grammar`](crate::Grammar) is one, so write
/// `G: Grammar` in your own bounds.
///
/// It is sealed. Its one other use is for the tables that the `lrsub` command builds as it runs.
pub trait Language {
    /// What a parser keeps to find the tables by.
    #[doc(hidden)]
    type Handle: Copy;

    /// Whether it may have a scanner of its own.
    #[doc(hidden)]
    const READS_TEXT: bool = true;

    /// The tables.
    #[doc(hidden)]
    fn syntax(handle: Self::Handle) -> &'static Syntax;

    /// Scans a token.
    #[doc(hidden)]
    fn next_token(scanner: &mut Scanner<'_>) -> Token;

    /// Makes the reductions that `next` calls for.
    #[doc(hidden)]
    #[inline(always)]
    fn reduce_for<S: Storage, P, K: Sink<P>>(
        handle: Self::Handle,
        step: &mut Step<'_, S>,
        next: Terminal,
        sink: &mut K,
    ) -> Result<Halt, Stop<K::Error>> {
        step.reduce(&Self::syntax(handle).tables, next, &[], sink)
    }
}

/// Fails the build if text is given to a grammar that has no scanner, which would find no token in it.
#[inline(always)]
pub(crate) fn assert_reads_text<G: Language>() {
    const { assert!(G::READS_TEXT, "a grammar that says `tokens` reads `lrsub::Tokens`, not text") }
}

/// The language of tables that were built while the program ran.
#[derive(Clone, Copy, Debug)]
pub enum Dynamic {}

#[doc(hidden)]
impl Language for Dynamic {
    type Handle = &'static Syntax;

    #[inline(always)]
    fn syntax(syntax: &'static Syntax) -> &'static Syntax {
        syntax
    }

    #[inline(always)]
    fn next_token(scanner: &mut Scanner<'_>) -> Token {
        scanner.next_token()
    }
}

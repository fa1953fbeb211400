//! How a driver finds its tables and its scanner, be they a grammar's or built while the program runs.

use super::lr::{Halt, Step};
use crate::base::{Storage, Terminal};
use crate::protocol::{Sink, Stop};
use crate::scanner::{Scanner, Token};
use crate::tables::{Names, Syntax};

/// What a [`Parser`](crate::api::Parser) is for. Every [`Grammar`](crate::api::Grammar) is one, so write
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

    /// Whether it may have tokens that [depend on their context](Syntax::has_context).
    #[doc(hidden)]
    const MAY_HAVE_CONTEXT: bool = true;

    /// Whether its fragments may have [several readings](Syntax::has_readings).
    #[doc(hidden)]
    const MAY_HAVE_READINGS: bool = true;

    /// Whether it may have patterns that begin with `\A`.
    #[doc(hidden)]
    const MAY_HAVE_HEADER: bool = true;

    /// What its trees call their nodes and fields.
    #[doc(hidden)]
    const TREE_NAMES: &'static Names = &Names::NONE;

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

//! The released API, with and without `alloc`. Every public item is used here by its name and with its
//! signature, so a change that would break a user's program breaks this one. Add to it; take nothing out.

#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err))]

mod ast;
mod drivers;
mod feeds;
mod parts;
mod results;
#[cfg(feature = "alloc")]
mod trees;

use std::ops::Range;

/// Fails to compile unless each type has all the traits.
macro_rules! implements {
    ($($ty:ty),+ => $($bounds:tt)+) => {{
        fn check<T: ?Sized + $($bounds)+>() {}
        $(check::<$ty>();)+
    }};
}
use implements;

/// What every public type is.
trait Ordinary: std::fmt::Debug + Send + Sync + Unpin + std::panic::UnwindSafe {}

impl<T: std::fmt::Debug + Send + Sync + Unpin + std::panic::UnwindSafe> Ordinary for T {}

lrsub::grammar! {
    pub grammar Sum;

    skip " ";
    token NUM: u8 = r"[0-9]+";

    pub rule sum -> u8 { term, a:sum "+" b:term => a + b }
    rule term -> u8 { NUM, "(" sum ")" }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Overflow;

lrsub::grammar! {
    grammar Tally;

    tokens char;
    context total: u8;
    error Overflow;
    token "|" = '|';

    pub rule tally { stroke, tally stroke }
    rule stroke { "|" =>? total.checked_add(1).map(|sum| *total = sum).ok_or(Overflow) }
}

type Item = (Result<char, &'static str>, Range<usize>);

/// Its variants are named like the associated types of the traits that it gets.
#[derive(Debug, PartialEq, lrsub::Grammar)]
enum Word {
    #[rule("context")]
    Context,
    #[rule("error")]
    Error,
    #[rule("output")]
    Output,
    #[rule("token")]
    Token,
    #[rule("values")]
    Values,
}

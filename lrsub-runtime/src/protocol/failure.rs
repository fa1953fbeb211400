//! What a driver says when it stops, before it is put into words.

use core::convert::Infallible;
use core::fmt::Display;
use core::ops::Range;

use super::Complaint;
use crate::base::{Full, ShortText, TerminalSet};
use crate::scanner::{Flaw, Token};

/// A limit that an input has run into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The most symbols on the parse stack.
    Depth,
    /// The size of a fixed buffer.
    Capacity,
    /// The steps that the generalized driver may take.
    #[cfg(feature = "alloc")]
    Budget,
    /// The bytes that the tokens and the repairs of an input may take.
    #[cfg(feature = "alloc")]
    Memory,
}

impl From<Full> for Limit {
    #[inline]
    fn from(_: Full) -> Self {
        Self::Capacity
    }
}

/// Why a parse cannot go on, though its tokens are in order.
#[derive(Debug)]
pub enum Stop<E> {
    /// The input has run into a limit.
    Limit(Limit),
    /// A token's text does not convert to its type, for this reason.
    BadValue(ShortText),
    /// An action failed.
    Action(E),
}

impl<E> Stop<E> {
    /// A token's text does not convert to its type.
    #[cold]
    pub fn bad_value(reason: &dyn Display) -> Self {
        Self::BadValue(ShortText::of(reason))
    }
}

impl<E> From<Full> for Stop<E> {
    #[inline]
    fn from(_: Full) -> Self {
        Self::Limit(Limit::Capacity)
    }
}

/// Where and why a driver stopped.
#[derive(Debug)]
pub struct Failure<E> {
    /// The token at fault.
    pub token: Token,
    /// How many tokens came before it.
    pub index: usize,
    /// What went wrong.
    pub cause: Cause<E>,
}

/// Why a driver stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
// With a tag of a whole word it is moved in fewer pieces, which takes less flash.
#[cfg_attr(not(feature = "alloc"), repr(u32))]
pub enum Cause<E> {
    /// Only these terminals could have come. A hidden one among them says that its rule could have.
    Unexpected(TerminalSet),
    /// The input has run into a limit.
    Limit(Limit),
    /// The token's text does not convert to its type, for this reason.
    BadValue(ShortText),
    /// An action failed.
    Action(E),
    /// The input has two derivations, which this message shows.
    Ambiguous(ShortText),
}

/// Why a token is invalid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Invalid {
    /// The scanner says so.
    Text(Flaw),
    /// It came from outside, perhaps with the lexer's error.
    Token(Complaint),
}

impl Invalid {
    /// Whether it is a token that began and did not end.
    pub(crate) fn is_unfinished(&self) -> bool {
        matches!(self, Self::Text(Flaw::Unfinished(_)))
    }
}

impl<E> Failure<E> {
    /// A stop at `token`, or at `span` if the actions know better.
    #[cold]
    pub fn stopped(token: Token, index: usize, stop: Stop<E>, span: Option<Range<usize>>) -> Self {
        let token = span.map_or(token, |span| Token { start: span.start, end: span.end, ..token });
        let cause = match stop {
            Stop::Limit(limit) => Cause::Limit(limit),
            Stop::BadValue(reason) => Cause::BadValue(reason),
            Stop::Action(error) => Cause::Action(error),
        };
        Self { token, index, cause }
    }
}

impl Cause<Infallible> {
    pub(crate) fn widen<E>(self) -> Cause<E> {
        match self {
            Cause::Unexpected(expected) => Cause::Unexpected(expected),
            Cause::Limit(limit) => Cause::Limit(limit),
            Cause::BadValue(reason) => Cause::BadValue(reason),
            Cause::Ambiguous(message) => Cause::Ambiguous(message),
        }
    }
}

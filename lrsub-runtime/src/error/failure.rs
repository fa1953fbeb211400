//! What a driver says when it stops, before it is put into words.

use core::convert::Infallible;
use core::ops::Range;

use super::{ErrorKind, ShortText, TerminalSet};
use crate::actions::Stop;
use crate::scanner::{Flaw, Token};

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
    /// Only these terminals could have come.
    Unexpected(TerminalSet),
    /// The parse stack is at its limit.
    TooDeep,
    /// A buffer of a fixed size is full.
    Full,
    /// The token's text does not convert to its type, for this reason.
    BadValue(ShortText),
    /// An action failed.
    Action(E),
    /// The generalized driver has put it into words, so that other parsers need not hold them.
    Described(ErrorKind, ShortText),
}

/// Why a token is invalid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Invalid {
    /// The scanner says so.
    Text(Flaw),
    /// It came from outside, perhaps with a message.
    Token(ShortText),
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
            Stop::TooDeep => Cause::TooDeep,
            Stop::Full => Cause::Full,
            Stop::BadValue(reason) => Cause::BadValue(reason),
            Stop::Action(error) => Cause::Action(error),
        };
        Self { token, index, cause }
    }
}

impl Failure<Infallible> {
    /// The same failure, where an action could have failed too.
    pub fn widen<E>(self) -> Failure<E> {
        Failure { token: self.token, index: self.index, cause: self.cause.widen() }
    }
}

impl Cause<Infallible> {
    pub(super) fn widen<E>(self) -> Cause<E> {
        match self {
            Cause::Unexpected(expected) => Cause::Unexpected(expected),
            Cause::TooDeep => Cause::TooDeep,
            Cause::Full => Cause::Full,
            Cause::BadValue(reason) => Cause::BadValue(reason),
            Cause::Described(kind, message) => Cause::Described(kind, message),
        }
    }
}

//! Small things that generated actions use, so that each grammar need not hold a copy.

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
use core::fmt::Display;
use core::str::FromStr;

pub use super::sharing::{Otherwise, Sharing};
use crate::base::Buffer;
pub use crate::base::out_of_step;
use crate::protocol::Stop;

/// Takes the value of a symbol off its stack.
#[inline(always)]
pub fn pop<T>(stack: &mut impl Buffer<T>) -> T {
    stack.take_last()
}

/// The value of a symbol that stays on its stack, where `depth` others lie on it.
#[inline(always)]
pub fn below<T>(stack: &mut impl Buffer<T>, depth: usize) -> &mut T {
    match stack.iter_mut().nth_back(depth) {
        Some(value) => value,
        None => out_of_step(),
    }
}

/// An empty list with the room that its first item would give it.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn roomy_list<T>() -> Vec<T> {
    Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 })
}

/// `list` with `item` at its end.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn append<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// The value of a token that has a type and no conversion of its own.
#[diagnostic::on_unimplemented(
    message = "a token's text cannot be converted to `{Self}`",
    label = "this needs `FromStr`, with an error that is `Display`",
    note = "or give the token a conversion: `token NAME: Type = r\"…\" => function;`"
)]
pub trait FromText: Sized {
    /// Converts the text, or says why not.
    fn from_text<E>(text: &str) -> Result<Self, Stop<E>>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr<Err: Display>> FromText for T {
    #[inline]
    fn from_text<E>(text: &str) -> Result<Self, Stop<E>> {
        text.parse().map_err(|error| Stop::bad_value(&error))
    }
}

/// Calls a conversion. If it is a closure, this tells the compiler the type of its parameter.
#[inline(always)]
pub fn apply<A, R>(argument: A, function: impl FnOnce(A) -> R) -> R {
    function(argument)
}

/// A token from outside that has no sample to stand in for it.
#[inline(always)]
pub fn real_token<T, E>(token: Option<T>) -> Result<T, Stop<E>> {
    token.ok_or_else(|| Stop::bad_value(&"it cannot be made up"))
}

/// Lets a `pub grammar` have a private type for its value, as a `pub fn` can.
///
/// The compiler refuses a private type as an associated type of a public one, but not in a `where`
/// clause. So the macros write `impl<T> Reveal for G where Private: Same<As = T> { type As = T; }`.
pub trait Reveal<'input, const WHICH: u8> {
    /// The type.
    type As;
}

/// See [`Reveal`].
pub trait Same {
    /// `Self`.
    type As;
}

impl<T> Same for T {
    type As = T;
}

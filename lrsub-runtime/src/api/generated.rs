//! Small things that generated actions use, so that each grammar need not hold a copy.
//!
//! A value on its way is a `ManuallyDrop` across whatever could panic. A value that might be dropped
//! there needs an address, and so cannot stay in registers.

#[cfg(feature = "alloc")]
pub use alloc::vec::Vec;
use core::fmt::Display;
pub use core::mem::ManuallyDrop;
use core::str::FromStr;

pub use super::sharing::{Otherwise, Sharing};
use crate::base::Buffer;
pub use crate::base::{Full, out_of_step};
use crate::protocol::Stop;

/// Takes the value of a symbol off its stack.
#[inline(always)]
pub fn pop<T>(stack: &mut impl Buffer<T>) -> T {
    stack.take_last()
}

/// The top of a stack of values, or nothing if the stack has it.
///
/// The compiler can keep this in registers. A value that is pushed and popped at once is read back in
/// wider pieces than it was written in, which stalls the processor. It has no destructor, which would
/// need its address: whatever is put here must be taken or released, after a failure too.
pub struct Held<T>(ManuallyDrop<Option<T>>);

impl<T> Default for Held<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(ManuallyDrop::new(None))
    }
}

impl<T> Held<T> {
    /// Holds `value`.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Self(ManuallyDrop::new(Some(value)))
    }

    /// Takes the value, from here or else off `stack`.
    #[inline(always)]
    pub fn take(&mut self, stack: &mut impl Buffer<T>) -> ManuallyDrop<T> {
        ManuallyDrop::new(match self.0.take() {
            Some(value) => value,
            None => stack.take_last(),
        })
    }

    /// Puts the value, if there is one, on `stack`.
    #[inline(always)]
    pub fn release(&mut self, stack: &mut impl Buffer<T>) -> Result<(), Full> {
        self.0.take().map_or(Ok(()), |value| stack.put(value))
    }
}

/// Adds `item` to the list on top of `stack`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn append_to_top<T>(stack: &mut impl Buffer<Vec<T>>, item: T) {
    let item = ManuallyDrop::new(item);
    let list = stack.last_mut().unwrap_or_else(|| out_of_step());
    let _ = list.put(ManuallyDrop::into_inner(item));
}

/// A list of one `item`, with the room that a push would give it.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn list_of<T>(item: T) -> Vec<T> {
    let item = ManuallyDrop::new(item);
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    let _ = list.put(ManuallyDrop::into_inner(item));
    list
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

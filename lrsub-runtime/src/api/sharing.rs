//! Tells from the type of a context whether a lexer could be reading it too.

use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::RefUnwindSafe;

/// Has two constants that describe `T`. Each comes from an `impl` here if `T` meets its bounds, and
/// otherwise from [`Otherwise`], which must be in scope.
pub struct Sharing<T>(PhantomData<T>);

impl<T: RefUnwindSafe> Sharing<T> {
    /// Whether there may be a `Cell` or a `RefCell` anywhere in `T`, or behind it.
    pub const HAS_CELLS: bool = false;
}

impl<T: Clone + Deref<Target: Sized>> Sharing<T> {
    /// Whether `T` is like a `&` or an `Arc`, so that it may lead to a lock or an atomic.
    pub const IS_POINTER: bool = true;
}

/// See [`Sharing`].
pub trait Otherwise {
    /// See [`Sharing::HAS_CELLS`].
    const HAS_CELLS: bool = true;
    /// See [`Sharing::IS_POINTER`].
    const IS_POINTER: bool = false;
}

impl<T> Otherwise for Sharing<T> {}

//! Where the drivers keep their working data: on the heap, or in buffers of a fixed size.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::DerefMut;

use arrayvec::ArrayVec;

/// A buffer had no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Full;

/// A driver has asked for a step that its tables do not allow, which no input can cause.
#[cold]
pub fn out_of_step() -> ! {
    panic!("lrsub: the values are out of step with the parser")
}

/// A list that may refuse to grow.
pub trait Buffer<T>: Default + DerefMut<Target = [T]> {
    /// Adds `value` at the end, if there is room.
    fn try_push(&mut self, value: T) -> Result<(), Full>;
    /// Takes the last value.
    fn pop(&mut self) -> Option<T>;
    /// Drops all but the first `length` values.
    fn truncate(&mut self, length: usize);

    /// Grows, if it can and must, so that the next [`Self::put`] need not.
    #[inline(always)]
    fn make_room(&mut self) {}

    /// Like [`Self::try_push`], straight after [`Self::make_room`] or after a value was taken.
    ///
    /// A value that must outlive a call to the allocator is built on the call stack and copied from
    /// there, which stalls the processor. With room made first, it is built where it belongs.
    #[inline(always)]
    fn put(&mut self, value: T) -> Result<(), Full> {
        self.try_push(value)
    }

    /// Takes the last value, which must be there.
    #[inline(always)]
    fn take_last(&mut self) -> T {
        self.pop().unwrap_or_else(|| out_of_step())
    }

    /// Drops every value.
    #[inline]
    fn clear(&mut self) {
        self.truncate(0);
    }

    /// Adds each of `values` at the end, for as long as there is room.
    fn try_extend(&mut self, values: impl IntoIterator<Item = T>) -> Result<(), Full> {
        values.into_iter().try_for_each(|value| self.try_push(value))
    }

    /// Another buffer with the same values.
    fn duplicate(&self) -> Self
    where
        T: Copy,
    {
        let mut copy = Self::default();
        // Both have one size, so what is in the one fits in the other.
        let _ = copy.try_extend(self.iter().copied());
        copy
    }
}

#[cfg(feature = "alloc")]
impl<T> Buffer<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), Full> {
        self.push(value);
        Ok(())
    }
    #[inline(always)]
    fn make_room(&mut self) {
        self.reserve(1);
    }
    #[inline(always)]
    fn put(&mut self, value: T) -> Result<(), Full> {
        if self.len() == self.capacity() {
            // To be dropped on the way out, the value would need a place on the call stack.
            core::mem::forget(value);
            out_of_step();
        }
        self.try_push(value)
    }
    #[inline(always)]
    fn pop(&mut self) -> Option<T> {
        Vec::pop(self)
    }
    #[inline(always)]
    fn take_last(&mut self) -> T {
        // With an `Option` on the way, an enum's tag is copied apart from its body, which stalls.
        let last = self.len().checked_sub(1).unwrap_or_else(|| out_of_step());
        self.swap_remove(last)
    }
    #[inline(always)]
    fn truncate(&mut self, length: usize) {
        Vec::truncate(self, length);
    }
    fn duplicate(&self) -> Self
    where
        T: Copy,
    {
        self.clone()
    }
}

impl<T, const CAPACITY: usize> Buffer<T> for ArrayVec<T, CAPACITY> {
    #[inline]
    fn try_push(&mut self, value: T) -> Result<(), Full> {
        ArrayVec::try_push(self, value).map_err(|_| Full)
    }
    #[inline]
    fn pop(&mut self) -> Option<T> {
        ArrayVec::pop(self)
    }
    #[inline]
    fn truncate(&mut self, length: usize) {
        ArrayVec::truncate(self, length);
    }
}

/// Where a [`Parser`](crate::api::Parser) works: `Heap` or [`Fixed`]. It is sealed.
pub trait Storage: sealed::Sealed {
    /// Has an entry for each symbol on the parse stack.
    #[doc(hidden)]
    type Stack<T>: Buffer<T>;
    /// Has an entry for each node of the substring driver's forest.
    #[doc(hidden)]
    type Forest<T>: Buffer<T>;
    /// Has an entry for each token or edit that recovery holds, and each token or byte in a feed.
    #[doc(hidden)]
    type Tokens<T>: Buffer<T>;
    /// Has an entry for each item of recovery's chart.
    #[doc(hidden)]
    type Search<T>: Buffer<T>;
    /// Has an entry for each repair in a result.
    #[doc(hidden)]
    type Repairs<T>: Buffer<T>;
    /// Has an entry for each failed conversion or action in a result.
    #[doc(hidden)]
    type Failures<T>: Buffer<T>;
    /// The most entries of `Failures`.
    #[doc(hidden)]
    const MAX_FAILURES: usize;
    /// The most entries of `Tokens`.
    #[doc(hidden)]
    const MAX_TOKENS: usize;
}

/// Out of reach through `lrsub`. Its tests have a storage whose sizes are set as they run.
pub mod sealed {
    /// What only this crate's storages have.
    pub trait Sealed {}
}

/// Buffers that grow as they are needed.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Heap;

#[cfg(feature = "alloc")]
impl sealed::Sealed for Heap {}

#[cfg(feature = "alloc")]
impl Storage for Heap {
    type Stack<T> = Vec<T>;
    type Forest<T> = Vec<T>;
    type Tokens<T> = Vec<T>;
    type Search<T> = Vec<T>;
    type Repairs<T> = Vec<T>;
    type Failures<T> = Vec<T>;
    const MAX_FAILURES: usize = usize::MAX;
    const MAX_TOKENS: usize = usize::MAX;
}

/// Buffers of a fixed size, inside the parser or on the call stack.
///
/// `DEPTH` is the most symbols on the parse stack, `FOREST` the most nodes that a fragment check
/// holds, `TOKENS` the most tokens that recovery reads, `SEARCH` the most items in its chart, and
/// `REPAIRS` the most repairs that it gives. A feed holds `TOKENS` tokens, or bytes.
///
/// `FAILURES` is the most failed conversions and actions that recovery goes on after, which only a
/// grammar with a `!` can. It is 0 unless it is given, so that other grammars pay nothing.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fixed<
    const DEPTH: usize = 64,
    const FOREST: usize = 128,
    const TOKENS: usize = 64,
    const SEARCH: usize = 256,
    const REPAIRS: usize = 8,
    const FAILURES: usize = 0,
>;

impl<
    const DEPTH: usize,
    const FOREST: usize,
    const TOKENS: usize,
    const SEARCH: usize,
    const REPAIRS: usize,
    const FAILURES: usize,
> sealed::Sealed for Fixed<DEPTH, FOREST, TOKENS, SEARCH, REPAIRS, FAILURES>
{
}

impl<
    const DEPTH: usize,
    const FOREST: usize,
    const TOKENS: usize,
    const SEARCH: usize,
    const REPAIRS: usize,
    const FAILURES: usize,
> Storage for Fixed<DEPTH, FOREST, TOKENS, SEARCH, REPAIRS, FAILURES>
{
    type Stack<T> = ArrayVec<T, DEPTH>;
    type Forest<T> = ArrayVec<T, FOREST>;
    type Tokens<T> = ArrayVec<T, TOKENS>;
    type Search<T> = ArrayVec<T, SEARCH>;
    type Repairs<T> = ArrayVec<T, REPAIRS>;
    type Failures<T> = ArrayVec<T, FAILURES>;
    const MAX_FAILURES: usize = FAILURES;
    const MAX_TOKENS: usize = TOKENS;
}

/// The storage of a parser that names none: [`Heap`], or without `alloc` the default sizes of [`Fixed`].
#[cfg(feature = "alloc")]
pub type DefaultStorage = Heap;

/// The storage of a parser that names none: the default sizes of [`Fixed`], or with `alloc` the heap.
// No alias of `Fixed`: code that took it for one would break when another crate turned `alloc` on.
#[cfg(not(feature = "alloc"))]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DefaultStorage;

#[cfg(not(feature = "alloc"))]
impl sealed::Sealed for DefaultStorage {}

#[cfg(not(feature = "alloc"))]
impl Storage for DefaultStorage {
    type Stack<T> = <Fixed as Storage>::Stack<T>;
    type Forest<T> = <Fixed as Storage>::Forest<T>;
    type Tokens<T> = <Fixed as Storage>::Tokens<T>;
    type Search<T> = <Fixed as Storage>::Search<T>;
    type Repairs<T> = <Fixed as Storage>::Repairs<T>;
    type Failures<T> = <Fixed as Storage>::Failures<T>;
    const MAX_FAILURES: usize = <Fixed as Storage>::MAX_FAILURES;
    const MAX_TOKENS: usize = <Fixed as Storage>::MAX_TOKENS;
}

/// A list in a result, which holds at most `CAPACITY` values when there is no heap.
#[cfg(feature = "alloc")]
pub type List<T, const CAPACITY: usize> = Vec<T>;
/// A list in a result, which holds at most `CAPACITY` values when there is no heap.
#[cfg(not(feature = "alloc"))]
pub type List<T, const CAPACITY: usize> = ArrayVec<T, CAPACITY>;

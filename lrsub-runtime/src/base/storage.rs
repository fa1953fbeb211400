//! Where the drivers keep their working data: on the heap, or in buffers of a fixed size.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::buffer::{Buffer, Twice};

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
    /// Has an entry for each token that recovery holds and each that it puts in: twice `Tokens`.
    #[doc(hidden)]
    type Draft<T: Copy + Default>: Buffer<T>;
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
    type Draft<T: Copy + Default> = Vec<T>;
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
    type Draft<T: Copy + Default> = Twice<T, TOKENS>;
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
    type Draft<T: Copy + Default> = <Fixed as Storage>::Draft<T>;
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

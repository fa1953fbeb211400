//! The conversions and actions that failed in one input.

use core::convert::Infallible;
use core::fmt::{self, Debug};
use core::ops::Deref;
use core::slice;

use super::Error;
use crate::base::{Buffer, DefaultStorage, Storage};

/// The failed conversions and actions that [`recover`](crate::api::Grammar::recover) went on after, in
/// the order in which they ran. It dereferences to a slice of [`Error`]s.
///
/// ```
/// # use lrsub::Grammar;
/// lrsub::grammar! {
///     grammar Bytes;
///
///     token NUM: u8 = r"[0-9]+";
///
///     pub rule pair -> (u8, u8) { byte "," byte }
///     rule byte -> u8 { NUM, ! => 0 }
/// }
///
/// let recovered = lrsub::Parser::<Bytes, lrsub::Fixed<8, 8, 8, 8, 1, 4>>::new().recover("300,7");
/// assert_eq!(recovered.failures[0].span(), 0..3);
/// assert_eq!(recovered.value.unwrap(), (0, 7));
/// ```
pub struct Failures<E = Infallible, S: Storage = DefaultStorage>(pub(crate) S::Failures<Error<E>>);

impl<E, S: Storage> Default for Failures<E, S> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<E, S: Storage> Deref for Failures<E, S> {
    type Target = [Error<E>];

    fn deref(&self) -> &[Error<E>] {
        &self.0
    }
}

impl<'a, E, S: Storage> IntoIterator for &'a Failures<E, S> {
    type Item = &'a Error<E>;
    type IntoIter = slice::Iter<'a, Error<E>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<E: Clone, S: Storage> Clone for Failures<E, S> {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        // Both have one size, so what is in the one fits in the other.
        let _ = copy.0.try_extend(self.iter().cloned());
        copy
    }
}

impl<E: Debug, S: Storage> Debug for Failures<E, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(formatter)
    }
}

impl<E: PartialEq, S: Storage> PartialEq for Failures<E, S> {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl<E: Eq, S: Storage> Eq for Failures<E, S> {}

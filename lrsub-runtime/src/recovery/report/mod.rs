//! What recovery tells its user.

mod edit;
mod edits;
mod message;
#[cfg(feature = "alloc")]
mod moved;
mod recovered;
mod repair;

use core::fmt::{self, Debug};
use core::ops::Deref;

#[cfg(feature = "alloc")]
pub use edit::Mended;
pub use edit::{Edit, EditKind, Gap};
pub use edits::Edits;
#[cfg(feature = "alloc")]
pub use moved::Moved;
pub use recovered::Recovered;
pub use repair::{MAX_EDITS, Opener, Repair};

use crate::base::{Buffer, DefaultStorage, Storage};
use crate::recovery::budget::Steps;

/// The repairs of an input, in the storage `S`. It dereferences to a slice.
pub struct Repairs<S: Storage = DefaultStorage> {
    pub(super) list: S::Repairs<Repair>,
    pub(super) steps: Steps,
}

impl<S: Storage> Repairs<S> {
    /// The sum of the prices of all the edits.
    pub fn cost(&self) -> usize {
        self.iter().map(Repair::cost).sum()
    }

    /// All the edits, in order. Their spans are in the original input, and do not overlap.
    pub fn edits(&self) -> impl Iterator<Item = &Edit> + Clone {
        Edits::of(self)
    }

    /// The repaired input in pieces, for writing out with no heap or when it is not UTF-8.
    pub fn pieces<'a>(&'a self, input: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        Edits::of(self).pieces(input, 0)
    }

    /// The text that was recovered from, with the edits made.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn apply(&self, input: &str) -> alloc::string::String {
        self.pieces(input.as_bytes()).map(alloc::string::String::from_utf8_lossy).collect()
    }

    /// How many steps the searches took.
    pub(crate) fn steps(&self) -> u64 {
        self.steps as _
    }
}

impl<S: Storage> Default for Repairs<S> {
    #[inline(always)]
    fn default() -> Self {
        Self { list: Default::default(), steps: 0 }
    }
}

impl<S: Storage> Clone for Repairs<S> {
    fn clone(&self) -> Self {
        let mut list = S::Repairs::default();
        // Both have one size, so what is in the one fits in the other.
        let _ = list.try_extend(self.iter().cloned());
        Self { list, steps: self.steps }
    }
}

impl<S: Storage> Debug for Repairs<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self).finish()
    }
}

impl<S: Storage> Deref for Repairs<S> {
    type Target = [Repair];

    fn deref(&self) -> &[Repair] {
        &self.list
    }
}

impl<'a, S: Storage> IntoIterator for &'a Repairs<S> {
    type Item = &'a Repair;
    type IntoIter = core::slice::Iter<'a, Repair>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<S: Storage, Other: Storage> PartialEq<Repairs<Other>> for Repairs<S> {
    fn eq(&self, other: &Repairs<Other>) -> bool {
        self[..] == other[..]
    }
}

impl<S: Storage> Eq for Repairs<S> {}

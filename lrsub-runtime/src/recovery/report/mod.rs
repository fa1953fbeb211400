//! What recovery tells its user.

#[cfg(feature = "alloc")]
mod alternatives;
mod build;
mod edit;
mod header;
mod opener;
mod place;
mod recovered;
mod repair;

use core::fmt::{self, Debug};
use core::ops::Deref;

pub use edit::{Edit, EditKind};
pub use recovered::Recovered;
pub use repair::{Edits, Repair};

use crate::base::{Buffer, DefaultStorage, Storage};
use crate::recovery::budget::Steps;

/// The repairs of an input, in the storage `S`. It dereferences to a slice.
pub struct Repairs<S: Storage = DefaultStorage> {
    list: S::Repairs<Repair>,
    steps: Steps,
}

impl<S: Storage> Repairs<S> {
    pub(super) fn clear(&mut self) {
        self.list.clear();
    }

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
        let (mut edits, mut kept_from, mut count) = (Edits::of(self), Some(0), 0_usize);
        // For each edit, the text that is kept before it and then its three parts.
        core::iter::from_fn(move || {
            let (start, edit, part) = (kept_from?, edits.peek(), count % 4);
            count += 1;
            if let Some(edit) = edit.filter(|_| part > 0) {
                if part == 3 {
                    edits.next();
                }
                return Some(edit.part(part - 1).as_bytes());
            }
            kept_from = edit.map(|edit| edit.span.end);
            let end = edit.map_or(input.len(), |edit| edit.span.start);
            Some(input.get(start..end).unwrap_or_default())
        })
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

//! A hash table that works in any storage, and whose entries keep their numbers.

use core::ops::{Index, IndexMut};

use crate::base::{Buffer, Full, Storage};

/// Counts the tokens of an input, and the entries and costs of a search.
#[cfg(feature = "alloc")]
pub type Number = u32;
/// With no heap they are few, and RAM is dear.
#[cfg(not(feature = "alloc"))]
pub type Number = u16;

/// The number of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id(pub Number);

impl Id {
    /// The end of a list.
    pub const NONE: Self = Self(Number::MAX);
    /// Numbers from here on are never given to entries.
    pub const LIMIT: Number = 1 << (if usize::BITS == 16 { 15 } else { Number::BITS - 1 });

    /// The number for the entry at `index`, if there is one.
    #[inline]
    pub fn new(index: usize) -> Result<Self, Full> {
        if index < Self::LIMIT as usize { Ok(Self(index as Number)) } else { Err(Full) }
    }

    pub fn get(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

/// A value that carries the key by which it is found.
pub trait Keyed {
    type Key: Copy + Eq;

    fn key(&self) -> Self::Key;

    /// A few numbers that tell keys apart.
    fn words(key: Self::Key) -> [u32; 4];
}

/// A later entry hides an earlier one with the same key.
#[repr(C)]
pub struct Table<T, S: Storage> {
    buckets: S::Search<Id>,
    /// Each with the entry before it in its bucket.
    entries: S::Search<(T, Id)>,
}

impl<T, S: Storage> Default for Table<T, S> {
    fn default() -> Self {
        Self { entries: Default::default(), buckets: Default::default() }
    }
}

impl<T: Keyed, S: Storage> Table<T, S> {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn find(&self, key: T::Key) -> Option<Id> {
        let mut id = *self.buckets.get(self.bucket(key))?;
        loop {
            let (value, earlier) = self.entries.get(id.0 as usize)?;
            if value.key() == key {
                return Some(id);
            }
            id = *earlier;
        }
    }

    #[inline]
    pub fn add(&mut self, value: T) -> Result<Id, Full> {
        let index = self.entries.len();
        let id = Id::new(index)?;
        self.entries.try_push((value, Id::NONE))?;
        if index < self.buckets.len() {
            self.enter(index);
        } else {
            self.grow();
        }
        Ok(id)
    }

    fn grow(&mut self) {
        let count = (2 * self.buckets.len()).max(256);
        self.buckets.clear();
        // With a fixed size it gets as many buckets as there can be entries, which is enough.
        while self.buckets.len() < count && self.buckets.try_push(Id::NONE).is_ok() {}
        (0..self.entries.len()).for_each(|index| self.enter(index));
    }

    #[inline]
    fn enter(&mut self, index: usize) {
        let bucket = self.bucket(self.entries[index].0.key());
        self.entries[index].1 = core::mem::replace(&mut self.buckets[bucket], Id(index as Number));
    }

    #[inline]
    fn bucket(&self, key: T::Key) -> usize {
        let mix = |hash: u32, word: u32| (hash.rotate_left(13) ^ word).wrapping_mul(0x9E37_79B1);
        let [a, b, c, d] = T::words(key);
        let hash = mix(mix(mix(mix(0, a), b), c), d);
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }
}

impl<T, S: Storage> Index<Id> for Table<T, S> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id) -> &T {
        &self.entries[id.0 as usize].0
    }
}

impl<T, S: Storage> IndexMut<Id> for Table<T, S> {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut T {
        &mut self.entries[id.0 as usize].0
    }
}

/// How many of the sorted `values` are below some mark. With no heap they are too few to bisect.
#[inline]
pub fn count_below<T>(values: &[T], is_below: impl Fn(&T) -> bool) -> usize {
    if cfg!(feature = "alloc") {
        values.partition_point(is_below)
    } else {
        values.iter().filter(|value| is_below(value)).count()
    }
}

//! Finds tokens by their offsets. Each search begins where the last has ended, so one nearby is quick.

use alloc::vec::Vec;

use crate::tree::slots::Slot;
use crate::tree::store::Slots;

/// The way from the top of a tree down to a token.
pub struct Finder<'a> {
    slots: &'a Slots,
    top: Slot,
    /// The slots under the top, each with where its padding begins.
    pub path: Vec<(Slot, usize)>,
}

impl<'a> Finder<'a> {
    pub fn new(slots: &'a Slots, top: Slot) -> Self {
        Self { slots, top, path: Vec::with_capacity(24) }
    }

    /// The token that has the byte at `offset`, as its own or in its padding, and where that padding begins.
    /// After the last byte comes the end of the input.
    pub fn token_at(&mut self, offset: usize) -> (Slot, usize) {
        while self.path.pop_if(|(slot, from)| offset < *from || slot.end(*from) <= offset).is_some()
        {
        }
        let (mut slot, mut from) = self.path.last().copied().unwrap_or((self.top, 0));
        while let Some(index) = self.child_at(slot, &mut from, offset) {
            slot = self.slots.get(index);
            self.path.push((slot, from));
        }
        (slot, from)
    }

    /// The index of the first child of `parent` that ends after `offset`, or else of its last. Moves `from` past
    /// the others.
    #[inline]
    fn child_at(&self, parent: Slot, from: &mut usize, offset: usize) -> Option<usize> {
        let mut children = parent.children();
        let last = children.next_back()?;
        for index in children {
            let end = *from + self.slots.length(self.slots.cell(index));
            if end > offset {
                return Some(index);
            }
            *from = end;
        }
        Some(last)
    }
}

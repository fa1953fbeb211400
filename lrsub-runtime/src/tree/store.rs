//! Where slots are kept. None is ever changed, so the versions of a tree share all that they have in common.

use alloc::vec::Vec;
use core::ops::{Index, Range};

use super::slots::Slot;
use crate::base::Shared;

/// How many slots fill a chunk. A clone copies the last chunk, and shares the others.
const CHUNK: usize = if usize::BITS > 16 { 1024 } else { usize::MAX };

/// A list of slots in chunks. An index has that of the chunk above its lowest 16 bits.
#[derive(Clone)]
pub struct Slots {
    full: Shared<Vec<Shared<Vec<Slot>>>>,
    last: Vec<Slot>,
    count: usize,
}

impl Default for Slots {
    fn default() -> Self {
        Self { full: Shared::new(Vec::new()), last: Vec::new(), count: 0 }
    }
}

impl Slots {
    /// How many it holds, those that no tree uses any more included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Stores `slots` as neighbours, and gives the index of the first.
    #[inline]
    pub fn add(&mut self, slots: &[Slot]) -> usize {
        if self.last.len() + slots.len() > CHUNK {
            self.begin_chunk();
        }
        let index = (self.full.len() as u64) << 16 | self.last.len() as u64;
        self.last.extend_from_slice(slots);
        self.count += slots.len();
        index as usize
    }

    #[cold]
    fn begin_chunk(&mut self) {
        let last = core::mem::replace(&mut self.last, Vec::with_capacity(CHUNK.min(1024)));
        self.full.make_mut().push(Shared::new(last));
    }

    /// The number of the scanner's state in front of the padding of `slot`, in the tree's log.
    pub fn state_before(&self, mut slot: Slot) -> u32 {
        while let Some(first) =
            self[slot.children()].iter().find(|it| it.has_tokens() || it.is_end())
        {
            slot = *first;
        }
        slot.state_number().unwrap_or(0)
    }

    /// The token of the subtree `top` that has the byte at `offset`, as its own or in its padding, and where
    /// that padding begins. After the last byte comes the end of the input.
    pub fn token_at(&self, top: Slot, offset: usize) -> (Slot, usize) {
        let (mut slot, mut from) = (top, 0);
        'down: loop {
            for child in &self[slot.children()] {
                if child.end(from) > offset || child.is_end() {
                    slot = *child;
                    continue 'down;
                }
                from = child.end(from);
            }
            return (slot, from);
        }
    }

    /// A store of only the subtree `top`, and that subtree in it. `renumber` gives each token its new state.
    pub fn compacted(&self, top: Slot, mut renumber: impl FnMut(u32) -> u32) -> (Self, Slot) {
        let (mut new, mut copies, mut open) = (Self::default(), Vec::new(), Vec::from([(top, 0)]));
        while let Some((parent, done)) = open.last_mut() {
            let children = &self[parent.children()];
            if let Some(&child) = children.get(*done) {
                *done += 1;
                match child.state_number() {
                    Some(number) => copies.push(child.with_state_number(renumber(number))),
                    None => open.push((child, 0)),
                }
                continue;
            }
            let first = copies.len() - children.len();
            let copy = parent.with_children_at(new.add(&copies[first..]));
            copies.truncate(first);
            copies.push(copy);
            open.pop();
        }
        (new, copies[0])
    }

    #[inline]
    fn chunk(&self, index: usize) -> (&[Slot], usize) {
        let chunk = self.full.get((index as u64 >> 16) as usize).map_or(&self.last, |chunk| chunk);
        (chunk, usize::from(index as u16))
    }
}

impl Index<usize> for Slots {
    type Output = Slot;

    #[inline]
    fn index(&self, index: usize) -> &Slot {
        let (chunk, offset) = self.chunk(index);
        &chunk[offset]
    }
}

/// The range must be empty, or lie among slots that were added together.
impl Index<Range<usize>> for Slots {
    type Output = [Slot];

    #[inline]
    fn index(&self, range: Range<usize>) -> &[Slot] {
        let (chunk, offset) = self.chunk(range.start);
        chunk.get(offset..offset + range.len()).unwrap_or_default()
    }
}

//! Where slots are kept. None is ever changed, so the versions of a tree share all that they have in common.

use alloc::vec::Vec;

use super::packed::Cell;
use super::slots::Slot;
use crate::base::Shared;
use crate::tables::{Cells, Syntax};

/// How many cells fill a chunk. A clone copies the last chunk, and shares the others.
const CHUNK: usize = 1024;
/// The size at which the first chunk begins.
const MIN_CHUNK: usize = 32;

/// A list of packed slots, in chunks.
#[derive(Clone)]
pub struct Slots {
    /// The left side of each production, which a packed slot leaves out.
    lefts: Cells,
    full: Shared<Vec<Shared<Vec<Cell>>>>,
    /// Its first `used` cells are those after the full chunks. The others are room for more.
    last: Vec<Cell>,
    used: usize,
    count: usize,
}

impl Slots {
    pub fn new(syntax: &Syntax) -> Self {
        Self::with_lefts(syntax.tables.lefts)
    }

    fn with_lefts(lefts: Cells) -> Self {
        Self { lefts, full: Shared::new(Vec::new()), last: Vec::new(), used: 0, count: 0 }
    }

    /// Moves the slots out, and leaves none.
    pub fn take(&mut self) -> Self {
        core::mem::replace(self, Self::with_lefts(self.lefts))
    }

    /// How many cells it holds, those that no tree uses any more included.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// How many bytes they take.
    #[inline]
    pub fn memory(&self) -> usize {
        self.count * size_of::<Cell>()
    }

    /// Adds `count` cells for the caller to fill, if the last chunk has room for them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn room(&mut self, count: usize) -> Option<&mut [Cell]> {
        let room = self.last.get_mut(self.used..)?.get_mut(..count)?;
        (self.used, self.count) = (self.used + count, self.count + count);
        Some(room)
    }

    /// Stores `cells` as neighbours.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, cells: &[Cell]) {
        for &cell in cells {
            if self.used == self.last.len() {
                self.make_room();
            }
            self.last[self.used] = cell;
            self.used += 1;
        }
        self.count += cells.len();
    }

    /// Begins another chunk, or lets the first grow.
    #[cold]
    fn make_room(&mut self) {
        let size = (2 * self.used).clamp(MIN_CHUNK, CHUNK);
        if self.used == CHUNK {
            self.full.make_mut().push(Shared::new(core::mem::take(&mut self.last)));
            self.used = 0;
        }
        self.last.resize(size, Cell::default());
    }

    /// Stores `children`, and gives `parent` with those for its own.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add_children(&mut self, parent: Slot, children: &[Cell]) -> Slot {
        self.add(Cell::sizes_of(parent).as_slice());
        self.add(children);
        parent.with_children(self.count - children.len()..self.count)
    }

    /// The cell of `slot`. What has no room in that is stored.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pack(&mut self, slot: Slot) -> Cell {
        match Cell::of(slot) {
            Some(cell) => cell,
            None => self.spill(slot),
        }
    }

    #[cold]
    fn spill(&mut self, slot: Slot) -> Cell {
        let (cell, rest) = Cell::spill(slot, self.count);
        self.add(&rest);
        cell
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unpack(&self, cell: Cell) -> Slot {
        cell.unpack(self.lefts, |index| self.cell(index))
    }

    /// That of the slot of `cell`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn length(&self, cell: Cell) -> usize {
        match cell.short_length() {
            Some(length) => length as usize,
            None => self.unpack(cell).length as usize,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cell(&self, index: usize) -> Cell {
        self.full.get(index / CHUNK).map_or(&self.last, |chunk| chunk)[index % CHUNK]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, index: usize) -> Slot {
        self.unpack(self.cell(index))
    }

    #[inline]
    pub fn children(&self, parent: Slot) -> impl Iterator<Item = Slot> + use<'_> {
        parent.children().map(|index| self.get(index))
    }

    /// The number of the scanner's state in front of the padding of `slot`, in the tree's log.
    pub fn state_before(&self, mut slot: Slot) -> u32 {
        while let Some(first) = self.children(slot).find(|it| it.has_tokens() || it.is_end()) {
            slot = first;
        }
        slot.state_number().unwrap_or(0)
    }

    /// A store of only the subtree `top`, and that subtree in it. `renumber` gives each token its new state.
    pub fn compacted(&self, top: Slot, mut renumber: impl FnMut(u32) -> u32) -> (Self, Slot) {
        let (mut new, mut copies) = (Self::with_lefts(self.lefts), Vec::new());
        let mut open = Vec::from([(top, top.children())]);
        loop {
            let (parent, rest) = open.last_mut().expect("it returns when the top is closed");
            if let Some(index) = rest.next() {
                let child = self.get(index);
                match child.state_number() {
                    Some(number) => {
                        copies.push(new.pack(child.with_state_number(renumber(number))))
                    }
                    None => open.push((child, child.children())),
                }
                continue;
            }
            let first = copies.len() - parent.children().len();
            let copy = new.add_children(*parent, &copies[first..]);
            copies.truncate(first);
            open.pop();
            if open.is_empty() {
                return (new, copy);
            }
            copies.push(new.pack(copy));
        }
    }
}

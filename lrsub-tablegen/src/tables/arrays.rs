//! The owned forms of the runtime's arrays and maps.

use lrsub_runtime::tables as runtime;

/// 16-bit numbers as the bytes that [`runtime::Cells`] reads.
pub fn cell_bytes(cells: &[u16]) -> Vec<u8> {
    cells.iter().flat_map(|cell| cell.to_le_bytes()).collect()
}

/// Positions as the bytes that [`runtime::Offsets`] reads.
pub fn offset_bytes(offsets: &[u32]) -> Vec<u8> {
    offsets.iter().flat_map(|offset| offset.to_le_bytes()).collect()
}

pub(super) fn leak_cells(cells: &[u16]) -> runtime::Cells {
    runtime::Cells(cell_bytes(cells).leak())
}

pub(super) fn leak_offsets(offsets: &[u32]) -> runtime::Offsets {
    runtime::Offsets(offset_bytes(offsets).leak())
}

/// See [`runtime::Lists`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lists {
    /// Where each list starts, and then where the last one ends.
    pub starts: Vec<u32>,
    /// Their contents.
    pub cells: Vec<u16>,
}

impl<L: IntoIterator<Item = u16>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let (mut starts, mut cells) = (vec![0], Vec::new());
        for list in lists {
            cells.extend(list);
            starts.push(cells.len() as u32);
        }
        Self { starts, cells }
    }
}

impl Lists {
    pub(super) fn get(&self, index: usize) -> &[u16] {
        &self.cells[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub(super) fn leak(&self) -> runtime::Lists {
        runtime::Lists { starts: leak_offsets(&self.starts), cells: leak_cells(&self.cells) }
    }
}

/// See [`runtime::Map`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PerfectMap {
    /// The seed of the hash function.
    pub seed: u64,
    /// The displacement of each bucket.
    pub displacements: Vec<(u32, u32)>,
    /// The entries, each in its slot.
    pub entries: Vec<(u32, u16)>,
}

impl PerfectMap {
    /// `entries` must have distinct keys.
    pub(super) fn new(entries: &[(u32, u16)]) -> Self {
        let keys: Vec<u32> = entries.iter().map(|&(key, _)| key).collect();
        let state = phf_generator::generate_hash(&keys);
        let entries = state.map.iter().map(|&index| entries[index]).collect();
        Self { seed: state.key, displacements: state.disps, entries }
    }

    pub(super) fn leak(&self) -> &'static runtime::Map {
        let (displacements, entries) =
            (self.displacements.clone().leak(), self.entries.clone().leak());
        Box::leak(Box::new(runtime::Map { seed: self.seed, displacements, entries }))
    }
}

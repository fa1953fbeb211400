//! Arrays of numbers kept as bytes, because a compiler reads one byte string far faster than a
//! hundred thousand integer literals.

use crate::base::{Terminal, saturate};

/// Little-endian 16-bit numbers.
#[derive(Clone, Copy, Debug)]
pub struct Cells(pub &'static [u8]);

impl Cells {
    /// The number at `index`, which must exist.
    #[inline(always)]
    pub fn get(self, index: usize) -> u16 {
        debug_assert!(index < self.count(), "table fault: no cell {index}");
        self.get_or_zero(index)
    }

    /// The number at `index`, or 0 past the end.
    #[cfg_attr(feature = "alloc", inline(always))]
    #[cfg_attr(not(feature = "alloc"), inline)]
    pub(super) fn get_or_zero(self, index: usize) -> u16 {
        self.0.as_chunks().0.get(index).map_or(0, |&bytes| u16::from_le_bytes(bytes))
    }

    /// How many numbers there are.
    #[inline]
    pub fn count(self) -> usize {
        self.0.len() / 2
    }

    /// The numbers in order.
    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + Clone {
        self.0.as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes))
    }
}

/// Little-endian 32-bit positions in another array. Each fits in a `usize`, because that array does.
#[derive(Clone, Copy, Debug)]
pub struct Offsets(pub &'static [u8]);

impl Offsets {
    /// The position at `index`, which must exist.
    #[inline(always)]
    pub fn get(self, index: usize) -> usize {
        debug_assert!(index < self.0.len() / 4, "table fault: no offset {index}");
        self.0.as_chunks().0.get(index).map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize)
    }
}

/// Lists of numbers, laid end to end.
#[derive(Clone, Copy, Debug)]
pub struct Lists {
    /// Where each list starts, and then where the last one ends.
    pub starts: Offsets,
    /// Their contents.
    pub cells: Cells,
}

impl Lists {
    /// The list at `index`, which must exist.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Cells {
        let bytes = 2 * self.starts.get(index)..2 * self.starts.get(index + 1);
        debug_assert!(self.cells.0.get(bytes.clone()).is_some(), "table fault: no list {index}");
        Cells(self.cells.0.get(bytes).unwrap_or_default())
    }
}

/// A `phf` map: what `phf_generator` makes of some keys, read with the functions of `phf_shared`.
///
/// It is not a `phf::Map`, because the hidden fields of that type may change in any release, and do
/// change with a feature that any other crate can turn on, for the host or the target alone. The
/// public functions of the two crates under it are the same with every feature.
#[derive(Debug)]
pub struct Map {
    /// The seed of the hash function.
    pub seed: u64,
    /// The displacement of each bucket.
    pub displacements: &'static [(u32, u32)],
    /// The keys and values, each in its slot.
    pub entries: &'static [(u32, u16)],
}

impl Map {
    /// The value of `key`. It is out of line, so that a binary holds the hash function once.
    #[inline(never)]
    pub fn get(&self, key: u32) -> Option<u16> {
        self.displacements.first()?;
        let hashes = phf_shared::hash(&key, &self.seed);
        let slot = phf_shared::get_index(&hashes, self.displacements, self.entries.len());
        let (found, value) = self.entries[slot as usize];
        (found == key).then_some(value)
    }
}

/// A two-dimensional table in one of the three layouts. An absent entry reads as 0.
#[derive(Clone, Copy, Debug)]
pub enum Matrix {
    /// Every entry, column after column.
    Packed {
        /// The length of a column.
        rows: usize,
        /// The entries.
        cells: Cells,
    },
    /// The entries that differ from their row's default, with the rows laid over one another.
    Compact {
        /// Where each row starts in `cells`. Only equal rows start at the same place.
        starts: Offsets,
        /// The default of each row.
        defaults: Cells,
        /// The entries.
        cells: Cells,
        /// The column of each entry, which tells a row its own entries from those of others.
        columns: Cells,
    },
    /// The entries by [`Matrix::key`].
    Phf(&'static Map),
}

impl Matrix {
    /// The key of an entry in a perfect hash map.
    #[inline]
    pub const fn key(row: u16, column: u16) -> u32 {
        (row as u32) << 16 | column as u32
    }

    /// Looks an entry up. The only column that may lie outside is that of [`Terminal::INVALID`].
    #[inline(always)]
    pub fn get(&self, row: u16, column: u16) -> u16 {
        match *self {
            Self::Packed { rows, cells } => {
                let index = saturate(u32::from(column) * rows as u32 + u32::from(row));
                debug_assert!(
                    usize::from(row) < rows
                        && (index < cells.count() || column == Terminal::INVALID.0),
                    "table fault: no row {row} or no column {column}"
                );
                cells.get_or_zero(index)
            }
            Self::Compact { starts, defaults, cells, columns } => {
                let index = saturate(starts.get(row.into()) as u32 + u32::from(column));
                if index < columns.count() && columns.get(index) == column {
                    cells.get(index)
                } else {
                    defaults.get(row.into())
                }
            }
            Self::Phf(map) => map.get(Self::key(row, column)).unwrap_or(0),
        }
    }
}

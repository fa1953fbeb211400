//! Lays a sparse table out in one of the three layouts.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lrsub_runtime::tables as runtime;

use super::arrays::{PerfectMap, leak_cells, leak_offsets};
use crate::options::Layout;

/// Tables of up to this many cells are packed unless a layout is asked for. Larger ones would no longer
/// stay in the cache.
const MAX_PACKED_CELLS: usize = 128 * 1024;

/// The layout for tables of this many `cells`, if none is asked for.
pub(super) fn fitting_layout(cells: usize) -> Layout {
    if cells <= MAX_PACKED_CELLS { Layout::Packed } else { Layout::Compact }
}

/// One row of a table.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// Columns with their values, sorted.
    pub entries: Vec<(u16, u16)>,
    /// What the other columns may read as instead of 0, if that saves space.
    pub default: u16,
}

/// See [`runtime::Matrix`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub enum Matrix {
    Packed { rows: usize, cells: Vec<u16> },
    Compact { starts: Vec<u32>, defaults: Vec<u16>, cells: Vec<u16>, columns: Vec<u16> },
    Phf(PerfectMap),
}

impl Matrix {
    pub(super) fn new(rows: &[Row], column_count: usize, layout: Layout) -> Self {
        let entries = (0..).zip(rows).flat_map(|(index, row)| {
            row.entries.iter().map(move |&(column, value)| (index, column, value))
        });
        match layout {
            Layout::Packed => {
                let mut cells = vec![0; rows.len() * column_count];
                for (row, column, value) in entries {
                    cells[usize::from(column) * rows.len() + usize::from(row)] = value;
                }
                Self::Packed { rows: rows.len(), cells }
            }
            Layout::Compact => overlay(rows),
            Layout::Phf => {
                let keyed = |(row, column, value)| (runtime::Matrix::key(row, column), value);
                Self::Phf(PerfectMap::new(&entries.map(keyed).collect::<Vec<_>>()))
            }
        }
    }

    pub(super) fn leak(&self) -> runtime::Matrix {
        match self {
            Self::Packed { rows, cells } => {
                runtime::Matrix::Packed { rows: *rows, cells: leak_cells(cells) }
            }
            Self::Compact { starts, defaults, cells, columns } => runtime::Matrix::Compact {
                starts: leak_offsets(starts),
                defaults: leak_cells(defaults),
                cells: leak_cells(cells),
                columns: leak_cells(columns),
            },
            Self::Phf(map) => runtime::Matrix::Phf(map.leak()),
        }
    }
}

/// Row displacement: the fullest rows first, each at the first place where it fits.
fn overlay(rows: &[Row]) -> Matrix {
    const NO_COLUMN: u16 = u16::MAX - 1;
    let own = |row: &Row| -> Vec<_> {
        row.entries.iter().copied().filter(|&(_, value)| value != row.default).collect()
    };
    let mut alike = BTreeMap::<_, Vec<usize>>::new();
    for (index, entries) in rows.iter().map(own).enumerate() {
        alike.entry((Reverse(entries.len()), entries)).or_default().push(index);
    }
    let (mut starts, mut cells, mut columns) = (vec![0; rows.len()], Vec::new(), Vec::new());
    let (mut filled, mut taken_starts) = (Bits::default(), Bits::default());
    for ((_, entries), indices) in alike {
        let start = first_fit(&entries, &filled, &taken_starts);
        taken_starts.set(start);
        for (column, value) in entries {
            let slot = start + usize::from(column);
            if slot >= cells.len() {
                cells.resize(slot + 1, 0);
                columns.resize(slot + 1, NO_COLUMN);
            }
            (cells[slot], columns[slot]) = (value, column);
            filled.set(slot);
        }
        indices.into_iter().for_each(|index| starts[index] = start as u32);
    }
    Matrix::Compact {
        starts,
        defaults: rows.iter().map(|row| row.default).collect(),
        cells,
        columns,
    }
}

/// Tries 64 places at a time.
fn first_fit(entries: &[(u16, u16)], filled: &Bits, taken_starts: &Bits) -> usize {
    let mut base = 0;
    loop {
        let mut blocked = taken_starts.window(base);
        for &(column, _) in entries {
            blocked |= filled.window(base + column as usize);
            if blocked == u64::MAX {
                break;
            }
        }
        if blocked != u64::MAX {
            return base + blocked.trailing_ones() as usize;
        }
        base += 64;
    }
}

#[derive(Default)]
struct Bits(Vec<u8>);

impl Bits {
    fn set(&mut self, index: usize) {
        self.0.resize(self.0.len().max(index / 8 + 16), 0);
        self.0[index / 8] |= 1 << (index % 8);
    }

    /// The 64 bits from `index` on.
    fn window(&self, index: usize) -> u64 {
        match self.0.get(index / 8..).and_then(<[u8]>::first_chunk) {
            Some(&bytes) => (u128::from_le_bytes(bytes) >> (index % 8)) as u64,
            None => 0,
        }
    }
}

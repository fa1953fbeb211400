//! The tokens that a parser has read but not yet shifted.
//!
//! The parser advances explicitly: it reads another token only when those in sight do not decide, and
//! that is also when edits are made. So one algorithm serves for any amount of lookahead.

use arrayvec::ArrayVec;

use crate::ids::Terminal;
use crate::recovery::table::Number;
#[cfg(feature = "alloc")]
use crate::recovery::table::{Id, Keyed, Table};
use crate::storage::Full;
#[cfg(feature = "alloc")]
use crate::storage::Heap;
use crate::tables::MAX_LOOKAHEAD;

/// A string of terminals. One of length 1 is its own number; longer ones are in [`Sights`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sight(pub Number);

#[cfg(feature = "alloc")]
const FIRST_LONG: Number = 1 << 16;

impl Sight {
    pub const EMPTY: Self = Self(Number::MAX - 1);

    /// The only terminal, if there is just one.
    #[inline]
    pub fn single(self) -> Option<Terminal> {
        #[cfg(feature = "alloc")]
        return u16::try_from(self.0).ok().map(Terminal);
        #[cfg(not(feature = "alloc"))]
        (self != Self::EMPTY).then_some(Terminal(self.0))
    }
}

/// A string as a shorter one and its last terminal.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq, Eq)]
struct Long(Sight, Terminal);

#[cfg(feature = "alloc")]
impl Keyed for Long {
    type Key = Self;

    fn key(&self) -> Self {
        *self
    }

    fn words(Self(start, last): Self) -> [u32; 4] {
        [0, 0, start.0, last.0.into()]
    }
}

/// The longer strings. With no heap there are none, since more lookahead needs one.
#[derive(Default)]
pub struct Sights(#[cfg(feature = "alloc")] Table<Long, Heap>);

impl Sights {
    #[inline]
    pub fn extend(&mut self, sight: Sight, last: Terminal) -> Result<Sight, Full> {
        if sight == Sight::EMPTY {
            return Ok(Sight(last.0 as Number));
        }
        #[cfg(feature = "alloc")]
        {
            let long = Long(sight, last);
            let id = self.0.find(long).map_or_else(|| self.0.add(long), Ok)?;
            Ok(Sight(FIRST_LONG + id.0))
        }
        #[cfg(not(feature = "alloc"))]
        Err(Full)
    }

    /// What is left in sight after a shift.
    #[inline]
    pub fn rest(&mut self, sight: Sight) -> Result<Sight, Full> {
        if !cfg!(feature = "alloc") || sight.single().is_some() {
            return Ok(Sight::EMPTY);
        }
        let terminals = self.terminals(sight);
        terminals.iter().skip(1).try_fold(Sight::EMPTY, |rest, &last| self.extend(rest, last))
    }

    pub fn terminals(&self, sight: Sight) -> ArrayVec<Terminal, MAX_LOOKAHEAD> {
        let mut terminals = ArrayVec::new();
        #[cfg(feature = "alloc")]
        let mut sight = sight;
        #[cfg(feature = "alloc")]
        while sight != Sight::EMPTY && sight.single().is_none() {
            let Long(start, last) = self.0[Id(sight.0 - FIRST_LONG)];
            terminals.push(last);
            sight = start;
        }
        terminals.extend(sight.single());
        terminals.reverse();
        terminals
    }
}

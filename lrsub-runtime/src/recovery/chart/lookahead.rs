//! The tokens that a parser has read but not yet shifted.
//!
//! The parser advances explicitly: it reads another token only when those that it has do not decide, and
//! that is also when edits are made. So one algorithm serves for any amount of lookahead.

use arrayvec::ArrayVec;

#[cfg(feature = "alloc")]
use crate::base::Heap;
use crate::base::{Full, Terminal};
use crate::recovery::table::Number;
#[cfg(feature = "alloc")]
use crate::recovery::table::{Id, Keyed, Table};
use crate::tables::MAX_LOOKAHEAD;

/// A string of terminals. One of length 1 is its own number; longer ones are in [`Lookaheads`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookahead(pub Number);

#[cfg(feature = "alloc")]
const FIRST_LONG: Number = 1 << 16;

impl Lookahead {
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
struct Long(Lookahead, Terminal);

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
pub struct Lookaheads(#[cfg(feature = "alloc")] Table<Long, Heap>);

impl Lookaheads {
    #[inline]
    pub fn extend(&mut self, lookahead: Lookahead, last: Terminal) -> Result<Lookahead, Full> {
        if lookahead == Lookahead::EMPTY {
            return Ok(Lookahead(last.0 as Number));
        }
        #[cfg(feature = "alloc")]
        {
            let long = Long(lookahead, last);
            let id = self.0.find(long).map_or_else(|| self.0.add(long), Ok)?;
            Ok(Lookahead(FIRST_LONG + id.0))
        }
        #[cfg(not(feature = "alloc"))]
        Err(Full)
    }

    /// What is left of it after a shift.
    #[inline]
    pub fn rest(&mut self, lookahead: Lookahead) -> Result<Lookahead, Full> {
        if !cfg!(feature = "alloc") || lookahead.single().is_some() {
            return Ok(Lookahead::EMPTY);
        }
        let terminals = self.terminals(lookahead);
        terminals.iter().skip(1).try_fold(Lookahead::EMPTY, |rest, &last| self.extend(rest, last))
    }

    pub fn terminals(&self, lookahead: Lookahead) -> ArrayVec<Terminal, MAX_LOOKAHEAD> {
        let mut terminals = ArrayVec::new();
        #[cfg(feature = "alloc")]
        let mut lookahead = lookahead;
        #[cfg(feature = "alloc")]
        while lookahead != Lookahead::EMPTY && lookahead.single().is_none() {
            let Long(start, last) = self.0[Id(lookahead.0 - FIRST_LONG)];
            terminals.push(last);
            lookahead = start;
        }
        terminals.extend(lookahead.single());
        terminals.reverse();
        terminals
    }
}

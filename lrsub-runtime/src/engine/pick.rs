//! The one place that picks a parser for some tables.

use super::Recognizer;
#[cfg(feature = "alloc")]
use super::generalized::{Hybrid, Keep};
use super::substring::StackForest;
#[cfg(feature = "alloc")]
use crate::base::RareBox;
use crate::base::{Storage, Terminal};
use crate::protocol::{Limit, Verdict};
use crate::tables::Tables;

/// A way to run tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    /// The next token decides, so a sentence needs one stack.
    Lr,
    /// A few more tokens decide, so they are read ahead.
    #[cfg(feature = "alloc")]
    Lookahead,
    /// Nothing decides, so every choice is followed on a graph of stacks.
    #[cfg(feature = "alloc")]
    Generalized,
}

impl Driver {
    /// The fastest driver that can run `tables`. A grammar's tables are constants, so the compiler
    /// drops the other drivers. Without a heap, the macros refuse a grammar that would need one.
    #[inline(always)]
    pub fn of(tables: &Tables) -> Self {
        match (tables.generalized, tables.lookahead) {
            #[cfg(feature = "alloc")]
            (true, _) => Self::Generalized,
            #[cfg(feature = "alloc")]
            (false, 2..) => Self::Lookahead,
            _ => Self::Lr,
        }
    }
}

/// The [`Recognizer`] for any tables.
pub struct Stacks<S: Storage> {
    pub(super) forest: StackForest<S>,
    #[cfg(feature = "alloc")]
    pub(super) hybrid: RareBox<Hybrid>,
}

impl<S: Storage> Default for Stacks<S> {
    fn default() -> Self {
        Self {
            forest: StackForest::default(),
            #[cfg(feature = "alloc")]
            hybrid: RareBox::default(),
        }
    }
}

impl<S: Storage> Clone for Stacks<S> {
    fn clone(&self) -> Self {
        Self {
            forest: self.forest.clone(),
            #[cfg(feature = "alloc")]
            hybrid: self.hybrid.clone(),
        }
    }
}

impl<S: Storage> Stacks<S> {
    /// Starts over: with `start`, which is the depth limit, where a sentence does, and else anywhere.
    #[inline(always)]
    pub fn restart(&mut self, tables: &'static Tables, start: Option<usize>) {
        match Driver::of(tables) {
            #[cfg(feature = "alloc")]
            Driver::Generalized => {
                self.hybrid = RareBox::new(Hybrid::new(tables, start, Keep::None))
            }
            _ => self.forest.restart(start),
        }
    }
}

impl<S: Storage> Recognizer for Stacks<S> {
    #[inline(always)]
    fn read(&mut self, tables: &Tables, next: Terminal) -> Result<Verdict, Limit> {
        #[cfg(feature = "alloc")]
        if let (Driver::Generalized, Some(hybrid)) = (Driver::of(tables), self.hybrid.get_mut()) {
            return hybrid.read(tables, next);
        }
        self.forest.read(tables, next)
    }

    #[inline(always)]
    fn admits(&mut self, tables: &Tables, next: Terminal) -> Result<bool, Limit> {
        #[cfg(feature = "alloc")]
        if let (Driver::Generalized, Some(hybrid)) = (Driver::of(tables), self.hybrid.get_mut()) {
            return hybrid.admits(tables, next);
        }
        self.forest.admits(tables, next)
    }
}

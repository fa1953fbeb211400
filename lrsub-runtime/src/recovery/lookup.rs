//! The questions whose code depends on the form of a grammar's tables.
//!
//! One copy of recovery serves every grammar, so to it the tables are no constants, and it would hold
//! the code for every layout, with a hash function. With no heap, flash is dearer than time: these
//! questions then go to code that is made for the one grammar, and that the other drivers share.

use crate::base::{Nonterminal, StateId, Terminal};
use crate::engine::Language;
use crate::tables::Action;

/// Each method is that of the tables with the same name.
pub trait Lookup {
    fn action(&self, state: StateId, terminal: Terminal) -> Action;
    fn goto(&self, state: StateId, nonterminal: Nonterminal) -> StateId;
}

/// The lookups of the language `G`.
pub struct Of<G: Language>(pub G::Handle);

impl<G: Language> Clone for Of<G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Language> Copy for Of<G> {}

impl<G: Language> Lookup for Of<G> {
    #[inline(always)]
    fn action(&self, state: StateId, terminal: Terminal) -> Action {
        G::syntax(self.0).tables.action(state, terminal)
    }

    #[inline(always)]
    fn goto(&self, state: StateId, nonterminal: Nonterminal) -> StateId {
        G::syntax(self.0).tables.goto(state, nonterminal)
    }
}

/// What recovery asks.
#[cfg(feature = "alloc")]
pub type Lookups<'a> = Of<crate::engine::Dynamic>;
#[cfg(not(feature = "alloc"))]
pub type Lookups<'a> = &'a dyn Lookup;

impl<G: Language> Of<G> {
    /// The same lookups, in a type that does not name the language.
    pub fn erased(&self) -> Lookups<'_> {
        #[cfg(feature = "alloc")]
        return Of(G::syntax(self.0));
        #[cfg(not(feature = "alloc"))]
        self
    }
}

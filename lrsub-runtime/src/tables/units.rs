//! A shortcut past the reductions that only rename a phrase.

use super::Matrix;
use crate::base::{Nonterminal, StateId, Terminal};

/// Where each chain of reductions by unit rules ends, such as that from a name up to an expression.
///
/// Only rules that have no action are in a chain. Each leaves the stack as deep as it was, so a parser
/// that goes straight to the end of a chain has the stack that it would have had anyway.
#[derive(Debug)]
pub struct UnitChains {
    /// By state and a nonterminal on it: a row of `ends`, or 0 if no token starts a chain.
    pub starts: Matrix,
    /// By that row and the next terminal: the nonterminal that the chain ends in, or 0 if it has none.
    pub ends: Matrix,
}

impl UnitChains {
    /// What `phrase`, which lies on the state `under`, becomes when `next` follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&self, under: StateId, phrase: Nonterminal, next: Terminal) -> Nonterminal {
        match self.starts.get(under.0, phrase.0) {
            0 => phrase,
            row => {
                let end = self.ends.get(row, next.0);
                if end == 0 { phrase } else { Nonterminal(end) }
            }
        }
    }
}

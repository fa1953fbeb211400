//! Traviolia's depth-first least-cost LR Earley algorithm.
//!
//! It runs the LR parser on every edited input at once, cheapest first. Parsers that have the same
//! state and progress share a node, whatever lies under it, so the work is polynomial. A reduction that
//! pops a node goes down each of its tops, and stays deferred there for the tops that come later.
//!
//! Costs are counted from the start of the search. A node costs what its first top does, and no later
//! top costs less, so no item costs less than those it is made of. That is why the first time an item
//! leaves the queue is the cheapest.

mod advance;
mod items;
mod lookahead;
mod scripts;
mod search;

use items::Items;
use lookahead::Lookaheads;
use search::Search;

use super::budget::{Budget, Exhausted};
use super::change::Cost;
use super::lexed::Lexed;
use super::table::{Id, Number};
use crate::base::{StateId, Storage};

/// What to search.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub input: &'a Lexed<'a>,
    /// How many states are on the stack before the token `start`.
    pub height: usize,
    /// Those states, from the bottom.
    pub state_at: &'a dyn Fn(usize) -> StateId,
    pub start: usize,
    /// The position to get to. At [`Lexed::finish`] the parser must accept.
    pub end: usize,
    /// No repair that costs more is of interest.
    pub bound: Cost,
    /// The first tokens of disjoint stretches that must each hold an edit, in order.
    pub stretches: &'a [Number],
    /// Give up the least cost for linear time: edit at most this far behind the furthest shift.
    pub reach_back: Option<usize>,
}

impl Region<'_> {
    /// Whether the search is a sweep. Only tables that need a heap call for one.
    #[inline(always)]
    fn is_sweep(&self) -> bool {
        cfg!(feature = "alloc") && self.reach_back.is_some()
    }
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Searched {
    /// The least repairs cost this much. [`Chart::next_script`] gives them.
    Found(Cost),
    /// There is no repair within the bound, and none below this cost.
    AtLeast(Cost),
}

/// The memory of a search. Here and in its parts the large buffers come last, because on a small
/// processor it takes more code to reach a field that is far from the start.
#[repr(C)]
pub struct Chart<S: Storage> {
    lookaheads: Lookaheads,
    goals: Id,
    /// Whether a sweep had to do with less than it was asked to.
    pub was_hurried: bool,
    items: Items<S>,
}

impl<S: Storage> Default for Chart<S> {
    fn default() -> Self {
        Self {
            items: Items::default(),
            lookaheads: Lookaheads::default(),
            goals: Id::NONE,
            was_hurried: false,
        }
    }
}

impl<S: Storage> Chart<S> {
    /// Finds the least repairs of `region`.
    #[inline(never)]
    pub fn search(
        &mut self,
        region: Region<'_>,
        budget: &mut Budget,
    ) -> Result<Searched, Exhausted> {
        Id::new(region.height)?;
        self.items.clear();
        self.goals = Id::NONE;
        let (least_cut, furthest, floor) = (Cost::MAX, region.start, 0);
        let mut search = Search { chart: self, region, budget, least_cut, furthest, floor };
        search.run()?;
        let least_cut = search.least_cut;
        Ok(match self.goals.get() {
            Some(goal) => Searched::Found(self.items.table[goal].cost),
            None => Searched::AtLeast(least_cut),
        })
    }
}

//! The least-cost search: Traviolia, *Improved Regionally Least-Cost Syntax Error Recovery*,
//! algorithm 5.1.1, as section 5.6 applies it to a region.
//!
//! It runs the LR parser on every edited input at once, cheapest first. Parsers that have the same
//! state and progress share a node, whatever lies under it, so the work is polynomial. A reduction that
//! pops a node goes down each of its tops, and stays deferred there for the tops that come later.
//!
//! | In the thesis | Here |
//! |---|---|
//! | An entry of a parse list | An item, found by its role, what is under it, and its progress |
//! | The pending list *H* | The buckets of `items` |
//! | Step II.B: scan, insert, delete, replace; II.B.5 and 6: drop or keep a phrase | `advance` |
//! | Step II.C: shift and reduce | `search` |
//! | The predecessor pointers | An item's origin, which `scripts` follows |
//! | Adding parse lists to widen a region | [`Chart::search`] again, with a later end |
//!
//! # Where it departs
//!
//! - Costs are counted from the start of the search. A node costs what its first top does, and no later
//!   top costs less, so no item costs less than those it is made of.
//! - Items wait by *level*: their cost, less what every repair must have paid by then, as in A*. A
//!   stretch that is no fragment must hold an edit, and so must a token that cannot follow the one put
//!   before it. That depends on an item's progress alone, and no move lowers the level. So the first
//!   time that an item leaves the queue is still the cheapest.
//! - The edits of an item are not made until their level is reached, so correct input costs no repair
//!   work.
//! - A phrase that is kept whole is read as the shortest phrase of its kind, not as a nonterminal,
//!   because the tables cannot tell a missing GOTO entry from a default.
//! - It may finish the level of the first repair, so that the others as cheap can be ranked.

mod advance;
mod items;
mod lookahead;
mod scripts;
mod search;

use core::ops::Range;

use items::{Items, Progress};
use lookahead::Lookaheads;
use search::Search;

use super::budget::{Budget, Exhausted};
use super::change::{Change, Cost};
use super::draft::Draft;
use super::table::{Id, Number, count_below};
use super::trial::Seeds;
use crate::base::Storage;

/// What to search.
pub struct Region<'a> {
    pub draft: &'a Draft<'a>,
    /// If they end with the input, the parser must accept.
    pub tokens: Range<usize>,
    /// The stacks before them.
    pub seeds: Seeds<'a>,
    /// Disjoint stretches of the tokens that must each hold an edit, in order.
    pub stretches: &'a [Range<Number>],
    /// No edit of the tokens costs less.
    pub least_price: Cost,
    /// No repair that costs more is of interest.
    pub limit: Cost,
    /// Whether repairs as cheap as the first are of interest.
    pub wants_rivals: bool,
    /// Edits that must not be made.
    pub banned: &'a [Change],
    /// Runs of tokens that can only be dropped as a whole, each with the price of that.
    #[cfg(feature = "alloc")]
    pub phrases: &'a [(Range<usize>, Cost)],
}

impl Region<'_> {
    /// How many of the stretches end before `position`.
    #[inline]
    fn passed(&self, position: Number) -> usize {
        count_below(self.stretches, |stretch| stretch.end <= position)
    }

    #[inline]
    fn level(&self, cost: Cost, progress: Progress) -> Cost {
        let paid = self.passed(progress.position) as Cost + Cost::from(progress.has_paid);
        cost + Cost::from(progress.must_edit) * self.least_price - paid * self.least_price
    }
}

/// The memory of a search. Here and in its parts the large buffers come last, because on a small
/// processor it takes more code to reach a field that is far from the start.
#[repr(C)]
pub struct Chart<S: Storage> {
    lookaheads: Lookaheads,
    goals: Id,
    items: Items<S>,
}

impl<S: Storage> Default for Chart<S> {
    fn default() -> Self {
        Self { items: Items::default(), lookaheads: Lookaheads::default(), goals: Id::NONE }
    }
}

impl<S: Storage> Chart<S> {
    /// Searches for the least repairs of `region`. If it has found some, it may be called again with
    /// more tokens and stretches at the end of the region, and goes on from where it was.
    #[inline(never)]
    pub fn search(&mut self, region: &Region<'_>, budget: &mut Budget) -> Result<(), Exhausted> {
        let certain = (region.stretches.len() as Cost).saturating_mul(region.least_price);
        let Some(bound) = region.limit.checked_sub(certain) else {
            self.goals = Id::NONE;
            return Ok(());
        };
        let mut search = Search { chart: self, region, budget, bound };
        search.begin()?;
        search.run()
    }

    /// That of the repairs found, even by a search that then ran out. [`Chart::next_script`] gives them.
    pub fn cost(&self) -> Option<Cost> {
        self.goals.get().map(|goal| self.items.table[goal].cost)
    }
}

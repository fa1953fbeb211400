//! How a parser in the chart reads on: the next token as it is, or with an edit.

use super::items::{Key, Origin, Progress};
use super::lookahead::Lookahead;
use super::search::Search;
use crate::base::{StateId, Storage, Terminal};
use crate::recovery::budget::Exhausted;
use crate::recovery::change::{Change, Cost};
#[cfg(feature = "alloc")]
use crate::recovery::lookup::Lookup;
use crate::recovery::table::{Id, Number};
use crate::tables::Action;

impl<S: Storage> Search<'_, S> {
    /// Reads the next token as it is. Its edits wait in the queue until nothing cheaper is left, so
    /// that correct input costs no repair work.
    pub fn advance(&mut self, top: Id, state: StateId) -> Result<(), Exhausted> {
        let (item, input) = (*self.item(top), self.region.input);
        let position = item.key.progress.position as usize;
        if position >= input.finish() {
            return Ok(());
        }
        let cost = item.cost + input.least_price;
        if self.is_affordable(cost, position + 1) {
            self.chart.items.queue(top, cost)?;
        }
        self.read(
            top,
            state,
            Some(input.kind(position)),
            position + 1,
            item.cost,
            Origin::From(top),
        )
    }

    pub fn edit(&mut self, top: Id, state: StateId) -> Result<(), Exhausted> {
        let (item, input) = (*self.item(top), self.region.input);
        let position = item.key.progress.position as usize;
        let is_hurried = self.region.is_sweep() && self.budget.spend(0).is_err();
        self.chart.was_hurried |= is_hurried;
        if self.region.is_sweep() && position < if is_hurried { self.furthest } else { self.floor }
        {
            return Ok(());
        }
        let found = input.kind(position);
        let only_deletes = is_hurried && found != Terminal::END;
        let count = if only_deletes { 1 } else { usize::MAX };
        self.spend(input.syntax.terminals.len().min(count).div_ceil(8))?;
        for (change, price) in Change::all(input.syntax, position, found).take(count) {
            let (cost, after) = (item.cost + price, change.end());
            if let Some(put) = change.put() {
                if item.key.progress.lookahead == Lookahead::EMPTY
                    && input.lookup.action(state, put) == Action::Error
                {
                    continue;
                }
                // If the next token cannot follow, there is one more edit to pay for.
                let needs_more =
                    after < self.region.end && !input.syntax.can_follow(put, input.kind(after));
                if needs_more && !self.is_affordable(cost + input.least_price, after + 1) {
                    continue;
                }
            }
            self.read(top, state, change.put(), after, cost, Origin::Edited(top, change))?;
        }
        Ok(())
    }

    /// Moves `top` on to `position`, with `terminal` added to its lookahead.
    #[inline]
    fn read(
        &mut self,
        top: Id,
        state: StateId,
        terminal: Option<Terminal>,
        position: usize,
        cost: Cost,
        origin: Origin,
    ) -> Result<(), Exhausted> {
        let Key { under, progress: Progress { mut lookahead, .. }, .. } = self.item(top).key;
        if let Some(terminal) = terminal {
            lookahead = self.chart.lookaheads.extend(lookahead, terminal)?;
        }
        self.push(under, state, Progress { position: position as Number, lookahead }, cost, origin)
    }
}

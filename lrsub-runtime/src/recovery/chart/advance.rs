//! How a parser in the chart reads on, step II.B of the thesis: the next token as it is, or an edit.

use super::items::{Origin, Progress};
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
    /// Reads the next token as it is. Its edits wait in the queue until their level is reached.
    pub fn advance(&mut self, top: Id, state: StateId) -> Result<(), Exhausted> {
        let (item, region) = (*self.item(top), self.region);
        let (progress, position) = (item.key.progress, item.key.progress.position as usize);
        if position >= region.draft.len() {
            return Ok(());
        }
        let can_edit = !region.draft.is_locked(position);
        if can_edit && (progress.must_edit || self.owes(progress)) {
            self.edit(top, state)?;
        } else if can_edit {
            self.chart.items.queue(top, self.chart.items.level + region.least_price)?;
        }
        match self.moved(progress, position + 1).filter(|_| !progress.must_edit) {
            Some(next) => {
                let kind = Some(region.draft.kind(position));
                self.read(top, state, kind, next, item.cost, Origin::From(top))
            }
            None => Ok(()),
        }
    }

    /// Makes the edits at `top` that lead to the current level, and queues it for the next that any do.
    pub fn edit(&mut self, top: Id, state: StateId) -> Result<(), Exhausted> {
        let (item, region, level) = (*self.item(top), self.region, self.chart.items.level);
        let (progress, draft) = (item.key.progress, region.draft);
        let (position, mut next_level) = (progress.position as usize, Cost::MAX);
        let paid = Progress { has_paid: progress.has_paid || self.owes(progress), ..progress };
        // Where an edit leads if it keeps the token, and if it takes it out.
        let targets = [position, position + 1].map(|after| self.moved(paid, after));
        self.budget.spend(draft.syntax.terminals.len().div_ceil(8))?;
        for (change, price) in Change::all(draft.syntax, position, draft.kind(position)) {
            let target = targets[usize::from(change.removes)];
            #[cfg(feature = "alloc")]
            let (target, price) = match region.phrases.iter().find(|it| it.0.start == position) {
                Some(_) if change.removes && change.put().is_some() => continue,
                Some((tokens, price)) if change.removes => (self.moved(paid, tokens.end), *price),
                _ => (target, price),
            };
            let Some(mut next) = target else { continue };
            if let Some(put) = change.put() {
                if progress.lookahead == Lookahead::EMPTY
                    && draft.lookup.action(state, put) == Action::Error
                {
                    continue;
                }
                next.must_edit = change.end() < region.tokens.end
                    && !draft.syntax.can_follow(put, draft.kind(change.end()))
                    && !self.owes(next);
            }
            let cost = item.cost.checked_add(price).ok_or(Exhausted)?;
            match region.level(cost, next) {
                later if later > level => next_level = next_level.min(later),
                same if same == level && !region.banned.contains(&change) => {
                    self.read(top, state, change.put(), next, cost, Origin::Edited(top, change))?;
                }
                _ => {}
            }
        }
        if next_level < Cost::MAX {
            self.chart.items.queue(top, next_level)?;
        }
        Ok(())
    }

    /// Whether `progress` is within a wrong stretch in which it has made no edit.
    #[inline]
    fn owes(&self, Progress { position, has_paid, .. }: Progress) -> bool {
        let stretch = self.region.stretches.get(self.region.passed(position));
        !has_paid && stretch.is_some_and(|stretch| stretch.start <= position)
    }

    /// `progress` at `position`. `None` if it would leave a wrong stretch as it is.
    #[inline]
    fn moved(&self, progress: Progress, position: usize) -> Option<Progress> {
        let position = position as Number;
        let leaves = self.region.passed(position) > self.region.passed(progress.position);
        let has_paid = progress.has_paid && !leaves;
        (progress.has_paid || !leaves).then_some(Progress {
            position,
            has_paid,
            must_edit: false,
            ..progress
        })
    }

    /// Moves `top` on to `progress`, with `terminal` added to its lookahead.
    #[inline]
    fn read(
        &mut self,
        top: Id,
        state: StateId,
        terminal: Option<Terminal>,
        mut progress: Progress,
        cost: Cost,
        origin: Origin,
    ) -> Result<(), Exhausted> {
        if let Some(terminal) = terminal {
            progress.lookahead = self.chart.lookaheads.extend(progress.lookahead, terminal)?;
        }
        self.push(self.item(top).key.under, state, progress, cost, origin)
    }
}

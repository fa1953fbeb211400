//! One search of a chart: the shifts, the reductions and the bound.

use super::items::{Item, Key, Origin, Progress, Role, Under};
use super::lookahead::Lookahead;
use super::{Chart, Region};
use crate::base::{Nonterminal, StateId, Storage, saturate};
use crate::recovery::budget::{Budget, Exhausted};
use crate::recovery::change::Cost;
#[cfg(feature = "alloc")]
use crate::recovery::lookup::Lookup;
use crate::recovery::table::{Id, Number, count_below};
use crate::tables::Action;

/// What a search may pay beyond 256, a dear edit, for each of its tokens. Items share their parts, so
/// a small chart can stand for an insertion that no memory would hold.
const SPARE_COST: usize = saturate(1 << 16);

pub struct Search<'a, S: Storage> {
    pub chart: &'a mut Chart<S>,
    pub region: Region<'a>,
    pub budget: &'a mut Budget,
    /// The least cost among all that the bound has cut off.
    pub least_cut: Cost,
    /// The position after the furthest shift.
    pub furthest: usize,
    /// No edit is made before this position.
    pub floor: usize,
}

impl<S: Storage> Search<'_, S> {
    pub fn run(&mut self) -> Result<(), Exhausted> {
        let Region { height, state_at, start, .. } = self.region;
        let progress = Progress { position: start as Number, lookahead: Lookahead::EMPTY };
        self.push(Under::seed(height - 1), state_at(height - 1), progress, 0, Origin::Fresh)?;
        let mut level = 0;
        while let Some(id) = self.chart.items.take(self.region.bound) {
            if level < self.chart.items.level {
                level = self.chart.items.level;
                let reach = self.region.reach_back.filter(|_| self.region.is_sweep());
                self.floor = reach.map_or(0, |reach| self.furthest.saturating_sub(reach));
            }
            let &Item { key, cost, .. } = self.item(id);
            match key.role {
                Role::Top(state) if cost < level => self.edit(id, state)?,
                Role::Top(state) => self.act(id, state)?,
                _ => self.defer(id)?,
            }
        }
        Ok(())
    }

    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn item(&self, id: Id) -> &Item {
        &self.chart.items.table[id]
    }

    /// What `state` does with `lookahead`, or `None` if it must read more.
    #[inline]
    fn decide(&self, state: StateId, lookahead: Lookahead) -> Option<Action> {
        let (lookup, tables) = (self.region.input.lookup, &self.region.input.syntax.tables);
        let action = match lookahead.single() {
            Some(next) if !cfg!(feature = "alloc") => return Some(lookup.action(state, next)),
            Some(next) => lookup.action(state, next),
            None if !cfg!(feature = "alloc") || lookahead == Lookahead::EMPTY => return None,
            None => {
                let terminals = self.chart.lookaheads.terminals(lookahead);
                tables.decide(state, terminals[0], terminals[1..].iter().copied())
            }
        };
        (tables.generalized || !matches!(action, Action::Split(_))).then_some(action)
    }

    fn act(&mut self, top: Id, state: StateId) -> Result<(), Exhausted> {
        let (progress, syntax) = (self.item(top).key.progress, self.region.input.syntax);
        match self.decide(state, progress.lookahead) {
            None if progress.position as usize == self.region.end && !self.must_accept() => {
                self.reach_goal(top)
            }
            None => self.advance(top, state),
            Some(Action::Split(split)) if cfg!(feature = "alloc") => {
                self.take(top, state, syntax.tables.choices(split))
            }
            Some(action) => self.take(top, state, core::iter::once(action)),
        }
    }

    /// Takes each of `actions`. Those that push wait for the node, which only its first top makes.
    #[inline]
    fn take(
        &mut self,
        top: Id,
        state: StateId,
        actions: impl Iterator<Item = Action> + Clone,
    ) -> Result<(), Exhausted> {
        let &Item { key: Key { under, progress, .. }, cost, .. } = self.item(top);
        let (lookup, tables) = (self.region.input.lookup, &self.region.input.syntax.tables);
        let mut pushes = false;
        for action in actions.clone() {
            match action {
                Action::Reduce(rule) if tables.length(rule) > 0 => {
                    let (left, rest) = (tables.left(rule), tables.length(rule) - 1);
                    self.pop(under, left, rest, progress, cost, Origin::From(top))?;
                }
                Action::Accept => self.reach_goal(top)?,
                Action::Shift(_) | Action::Reduce(_) => pushes = true,
                Action::Error | Action::Split(_) => {}
            }
        }
        let Some(node) = (if pushes { self.join(top, state)? } else { None }) else {
            return Ok(());
        };
        for action in actions {
            let (next, progress) = match action {
                Action::Shift(next) => (next, self.shift(progress)?),
                Action::Reduce(rule) if tables.length(rule) == 0 => {
                    (lookup.goto(state, tables.left(rule)), progress)
                }
                _ => continue,
            };
            self.push(Under::node(node), next, progress, cost, Origin::Fresh)?;
        }
        Ok(())
    }

    fn must_accept(&self) -> bool {
        self.region.end == self.region.input.finish()
    }

    /// The rest of this cost is still searched, for the other repairs that are as cheap.
    fn reach_goal(&mut self, top: Id) -> Result<(), Exhausted> {
        // A copy, because in generalized tables the top may also belong in the list of a node.
        let &Item { key, cost, .. } = self.item(top);
        let goal =
            self.chart.items.add(Key { role: Role::Rival, ..key }, cost, Origin::From(top))?;
        self.chart.goals = self.chart.items.link(self.chart.goals, goal);
        self.region.bound = cost;
        Ok(())
    }

    fn shift(&mut self, Progress { position, lookahead }: Progress) -> Result<Progress, Exhausted> {
        let lookahead = self.chart.lookaheads.rest(lookahead)?;
        if self.region.is_sweep() {
            let unshifted = self.chart.lookaheads.terminals(lookahead).len();
            self.furthest = self.furthest.max((position as usize).saturating_sub(unshifted));
            self.budget.reach(self.furthest);
        }
        Ok(Progress { position, lookahead })
    }

    /// Adds `top` to its node, and sends the pops deferred there down it. Gives the node if it is new.
    fn join(&mut self, top: Id, state: StateId) -> Result<Option<Id>, Exhausted> {
        let &Item { key, cost, .. } = self.item(top);
        let key = Key { role: Role::Node(state), under: Under::NOTHING, ..key };
        let items = &mut self.chart.items;
        let Some(node) = items.table.find(key) else {
            let origin = Origin::Lists { tops: top, pops: Id::NONE };
            return Ok(Some(items.add(key, cost, origin)?));
        };
        let Origin::Lists { tops, mut pops } = items.table[node].origin else { return Ok(None) };
        items.link(tops, top);
        while pops != Id::NONE {
            self.pop_through(pops, top)?;
            pops = self.item(pops).next;
        }
        Ok(None)
    }

    /// Sends `pop` down each top of its node, and leaves it there for those to come.
    fn defer(&mut self, pop: Id) -> Result<(), Exhausted> {
        let Ok(node) = self.item(pop).key.under.get() else { return Ok(()) };
        let Origin::Lists { mut tops, pops } = self.item(node).origin else { return Ok(()) };
        let pops = self.chart.items.link(pops, pop);
        self.chart.items.table[node].origin = Origin::Lists { tops, pops };
        while tops != Id::NONE {
            self.pop_through(pop, tops)?;
            tops = self.item(tops).next;
        }
        Ok(())
    }

    fn pop_through(&mut self, pop: Id, top: Id) -> Result<(), Exhausted> {
        let (Key { role, progress, .. }, through) = (self.item(pop).key, self.item(top));
        let Role::Pop(left, remaining) = role else { return Ok(()) };
        let (cost, origin) =
            (through.cost + self.chart.items.own_cost(pop), Origin::Popped { top, pop });
        self.pop(through.key.under, left, usize::from(remaining) - 1, progress, cost, origin)
    }

    /// Puts `state` on `under`. A state that can only reduce does so at once.
    #[inline]
    pub fn push(
        &mut self,
        under: Under,
        state: StateId,
        progress: Progress,
        cost: Cost,
        origin: Origin,
    ) -> Result<(), Exhausted> {
        let tables = &self.region.input.syntax.tables;
        match tables.only_rule(state) {
            Some(rule) => {
                self.pop(under, tables.left(rule), tables.length(rule) - 1, progress, cost, origin)
            }
            None => self.offer(Key { role: Role::Top(state), under, progress }, cost, origin),
        }
    }

    /// Pops `remaining` symbols off `under` and puts `left` on what is uncovered.
    fn pop(
        &mut self,
        mut under: Under,
        mut left: Nonterminal,
        mut remaining: usize,
        progress: Progress,
        cost: Cost,
        origin: Origin,
    ) -> Result<(), Exhausted> {
        let tables = &self.region.input.syntax.tables;
        loop {
            let uncovered = match under.get() {
                Ok(node) => match self.item(node).key.role {
                    Role::Node(state) if remaining == 0 => state,
                    _ => {
                        let role = Role::Pop(left, remaining as u8);
                        return self.offer(Key { role, under, progress }, cost, origin);
                    }
                },
                Err(height) => {
                    under = Under::seed(height - remaining);
                    (self.region.state_at)(height - remaining - 1)
                }
            };
            let state = self.region.input.lookup.goto(uncovered, left);
            let Some(rule) = tables.only_rule(state) else {
                return self.offer(Key { role: Role::Top(state), under, progress }, cost, origin);
            };
            (left, remaining) = (tables.left(rule), tables.length(rule) - 1);
            self.spend(1)?;
        }
    }

    #[inline]
    fn offer(&mut self, key: Key, cost: Cost, origin: Origin) -> Result<(), Exhausted> {
        self.spend(1)?;
        let is_dead = matches!(key.role, Role::Top(state)
            if self.decide(state, key.progress.lookahead) == Some(Action::Error));
        if is_dead || !self.is_affordable(cost, key.progress.position as usize) {
            return Ok(());
        }
        // The same on every target, and no less than an item and its bucket take.
        const ITEM_BYTES: usize = 64;
        if self.chart.items.table.count() >= self.budget.memory / ITEM_BYTES
            || (cost as usize).saturating_sub(SPARE_COST) / 256
                > self.region.end - self.region.start
        {
            return Err(Exhausted);
        }
        Ok(self.chart.items.offer(key, cost, origin)?)
    }

    /// A sweep goes on when its steps are spent, with fewer edits.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.budget.spend(steps).or_else(|spent| self.region.is_sweep().then_some(()).ok_or(spent))
    }

    /// Whether `cost`, with the edits that must still be made from `position` on, is within the bound.
    #[inline]
    pub fn is_affordable(&mut self, cost: Cost, position: usize) -> bool {
        let Region { stretches, input, bound, .. } = &self.region;
        let passed = count_below(stretches, |&start| (start as usize) < position);
        let ahead = stretches.len() - passed;
        let total = cost.saturating_add((ahead as Cost).saturating_mul(input.least_price));
        if total > *bound {
            self.least_cut = self.least_cut.min(total);
        }
        total <= *bound
    }
}

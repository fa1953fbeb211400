//! The parser in the chart: shifts and reductions, step II.C of the thesis.

use super::items::{Item, Key, Origin, Progress, Role, Under};
use super::lookahead::Lookahead;
use super::{Chart, Region};
use crate::base::{Nonterminal, StateId, Storage};
use crate::recovery::budget::{Budget, Exhausted};
use crate::recovery::change::Cost;
use crate::recovery::draft::only_short_inputs;
#[cfg(feature = "alloc")]
use crate::recovery::lookup::Lookup;
use crate::recovery::table::{Id, Number};
use crate::tables::Action;

/// What a search may pay beyond 256 for each of its tokens, in the unit of prices. Items share their
/// parts, so a small chart can stand for an insertion that no memory would hold.
const SPARE_COST: u32 = 1 << 16;
/// What an item counts for in the budget: the same on every target, and no less than it takes.
const ITEM_BYTES: usize = 64;

pub struct Search<'a, S: Storage> {
    pub chart: &'a mut Chart<S>,
    pub region: &'a Region<'a>,
    pub budget: &'a mut Budget,
    /// The highest level that is still of interest.
    pub bound: Cost,
}

impl<S: Storage> Search<'_, S> {
    /// Starts from the region's stacks, or goes on from the goals of a shorter region.
    pub fn begin(&mut self) -> Result<(), Exhausted> {
        let mut goal = core::mem::replace(&mut self.chart.goals, Id::NONE);
        if goal == Id::NONE {
            let (seeds, position) = (self.region.seeds, self.region.tokens.start as Number);
            let lookahead = Lookahead::EMPTY;
            let progress = Progress { position, lookahead, has_paid: false, must_edit: false };
            for top in seeds.tops() {
                for below in seeds.below(top) {
                    self.push(Under::seed(below), seeds.state(top), progress, 0, Origin::Fresh)?;
                }
            }
        }
        while goal != Id::NONE && !only_short_inputs::<S>() {
            let &Item { key, cost, origin, next, .. } = self.item(goal);
            if let Origin::From(top) = origin {
                self.chart.items.level = self.region.level(cost, key.progress);
                self.chart.items.queue(top, self.chart.items.level)?;
            }
            goal = next;
        }
        Ok(())
    }

    pub fn run(&mut self) -> Result<(), Exhausted> {
        while let Some(id) = self.chart.items.take(self.bound) {
            let &Item { key, cost, .. } = self.item(id);
            match key.role {
                Role::Top(state)
                    if self.region.level(cost, key.progress) < self.chart.items.level =>
                {
                    self.edit(id, state)?;
                }
                Role::Top(state) => self.act(id, state)?,
                _ => self.defer(id)?,
            }
            if self.chart.goals != Id::NONE
                && (!self.region.wants_rivals || self.chart.cost() == Some(0))
            {
                break;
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
        let (lookup, tables) = (self.region.draft.lookup, &self.region.draft.syntax.tables);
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
        let (progress, syntax) = (self.item(top).key.progress, self.region.draft.syntax);
        match self.decide(state, progress.lookahead) {
            None if progress.position as usize == self.region.tokens.end && !self.must_accept() => {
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
        let (lookup, tables) = (self.region.draft.lookup, &self.region.draft.syntax.tables);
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
                Action::Shift(next) => {
                    let lookahead = self.chart.lookaheads.rest(progress.lookahead)?;
                    (next, Progress { lookahead, ..progress })
                }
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
        self.region.tokens.end == self.region.draft.len() && self.region.draft.is_whole()
    }

    /// The rest of this level may still be searched, for the other repairs that are as cheap.
    fn reach_goal(&mut self, top: Id) -> Result<(), Exhausted> {
        // A copy, because in generalized tables the top may also belong in the list of a node.
        let &Item { key, cost, .. } = self.item(top);
        let goal =
            self.chart.items.add(Key { role: Role::Rival, ..key }, cost, Origin::From(top))?;
        self.chart.goals = self.chart.items.link(self.chart.goals, goal);
        self.bound = self.chart.items.level;
        Ok(())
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
        let &Item { key: Key { role, under, progress }, cost, .. } = self.item(pop);
        let node = match (under.get(), role) {
            (Ok(node), _) => node,
            (Err(frame), Role::Pop(left, remaining)) if cfg!(feature = "alloc") => {
                return self.region.seeds.below(frame).try_for_each(|below| {
                    let rest = usize::from(remaining) - 1;
                    self.pop(Under::seed(below), left, rest, progress, cost, Origin::From(pop))
                });
            }
            _ => return Ok(()),
        };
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
        let tables = &self.region.draft.syntax.tables;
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
        let tables = &self.region.draft.syntax.tables;
        loop {
            let seeds = self.region.seeds;
            let uncovered = match under.get().map(|node| self.item(node).key.role) {
                Ok(Role::Node(state)) if remaining == 0 => state,
                Err(frame) if remaining == 0 => seeds.state(frame),
                Err(frame) if !seeds.can_branch() => {
                    (under, remaining) = (Under::seed(seeds.frame(frame).below), remaining - 1);
                    continue;
                }
                _ => {
                    let role = Role::Pop(left, remaining as u8);
                    return self.offer(Key { role, under, progress }, cost, origin);
                }
            };
            let state = self.region.draft.lookup.goto(uncovered, left);
            let Some(rule) = tables.only_rule(state) else {
                return self.offer(Key { role: Role::Top(state), under, progress }, cost, origin);
            };
            (left, remaining) = (tables.left(rule), tables.length(rule) - 1);
            self.budget.spend(1)?;
        }
    }

    #[inline]
    fn offer(&mut self, key: Key, cost: Cost, origin: Origin) -> Result<(), Exhausted> {
        self.budget.spend(1)?;
        let is_dead = matches!(key.role, Role::Top(state)
            if self.decide(state, key.progress.lookahead) == Some(Action::Error));
        if is_dead {
            return Ok(());
        }
        let level = self.region.level(cost, key.progress);
        #[allow(clippy::useless_conversion, reason = "with no heap a cost has 16 bits")]
        let tokens = (u32::from(cost).saturating_sub(SPARE_COST) / 256) as usize;
        if self.chart.items.table.count() >= self.budget.memory / ITEM_BYTES
            || tokens > self.region.tokens.len()
        {
            return Err(Exhausted);
        }
        Ok(self.chart.items.offer(key, cost, level, origin)?)
    }
}

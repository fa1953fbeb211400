//! Finds the most telling example of a conflict that the budget allows.

use std::collections::BTreeMap;

use super::causes::{Cause, Kind, Site};
use super::derivation::Derivation;
use super::paths::{Paths, SetId};
use super::search::{Goal, PartialDerivation, Seed, search};
use crate::analysis::Analysis;
use crate::automaton::{Item, Move};
use crate::grammar::Grammar;
use crate::{Nonterminal, RuleId};

/// How the two readings of an [`Example`] are related.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// They have the same leaves, which proves the grammar ambiguous.
    SameInput,
    /// They have the same leaves up to the choice, and the same lookahead there.
    SamePrefix,
    /// They only reach the same state, each with the token of the conflict next.
    SameState,
    /// They have the same leaves up to the choice, but no input was found in which the token of
    /// the conflict follows the reduction.
    Unconfirmed,
}

/// A sentence in which one of the moves of a conflict is right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    /// What the parser works on at the choice: it reduces if the dot is at the end, or else shifts.
    pub item: Item,
    /// The part of the derivation around the choice.
    pub focus: Derivation,
    /// The whole of it, from `$accept`.
    pub whole: Derivation,
}

/// Two readings that need different moves. The first reduces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// How they are related.
    pub likeness: Likeness,
    /// The two.
    pub readings: [Reading; 2],
}

/// The steps that all searches for an ambiguity share, and those that all other searches share.
const STEPS: [usize; 2] = [400_000, 80_000];
/// One search may take the steps that are left, divided by this, so that a grammar with many
/// conflicts is quick to explain too.
const BUDGET_DIVISOR: usize = 8;
/// What a search gets when those are spent. Most ambiguities need less.
const FEWEST_STEPS: usize = 1_000;
/// More pairs of items than this would only spread a search thin.
const MAX_SEEDS: usize = 12;

pub(super) struct Examples<'a> {
    paths: Paths<'a>,
    /// The steps that are left for unifying, and for agreeing.
    steps: [usize; 2],
}

impl<'a> Examples<'a> {
    pub fn new(paths: Paths<'a>) -> Self {
        Self { paths, steps: STEPS }
    }

    /// One input with two derivations, if the search finds one in time.
    pub fn unifying(&mut self, cause: &Cause) -> Option<Example> {
        let mut seeds = self.seeds(&cause.sites);
        // `a + b + c` says more about operators than the shorter `- a + b`.
        let is_infix = |seed: &Seed| seed.items.0.dot > 2;
        if cause.kind == Kind::Operators && seeds.iter().any(is_infix) {
            seeds.retain(is_infix);
        }
        let readings = self.readings(&seeds, Goal::Unify)?.try_into().ok()?;
        Some(Example { likeness: Likeness::SameInput, readings })
    }

    /// Two inputs that look alike to a parser with this `lookahead`, if the search finds them.
    pub fn nonunifying(&mut self, cause: &Cause, lookahead: usize) -> Option<Example> {
        let seeds = self.seeds(&cause.sites);
        let readings = self.readings(&seeds, Goal::Agree(lookahead as u32))?.try_into().ok()?;
        Some(Example { likeness: Likeness::SamePrefix, readings })
    }

    /// Any two inputs that reach the conflict.
    pub fn same_state(&mut self, cause: &Cause) -> Example {
        let site = &cause.sites[0];
        let states = self.paths.set(vec![site.state]);
        let items = [self.end_of(site.rivals.0), self.rival_items(site)[0]];
        let mut alone = |item| {
            let seed = Seed { items: (item, None), token: site.token, states };
            self.readings(&[seed], Goal::Agree(1))?.pop()
        };
        if let Some(readings) = alone(items[0]).zip(alone(items[1])) {
            return Example { likeness: Likeness::SameState, readings: readings.into() };
        }
        let readings = items.map(|item| {
            let derivation = Derivation::of_item(self.paths.grammar, item);
            self.complete(
                PartialDerivation { seed: item, token: site.token, derivation, root: item },
                states,
                0,
            )
        });
        Example { likeness: Likeness::Unconfirmed, readings }
    }

    fn seeds(&mut self, sites: &[Site]) -> Vec<Seed> {
        let mut states = BTreeMap::<_, Vec<_>>::new();
        for site in sites {
            for rival in self.rival_items(site) {
                let key = (self.end_of(site.rivals.0), rival, site.token);
                if states.len() < MAX_SEEDS || states.contains_key(&key) {
                    states.entry(key).or_default().push(site.state);
                }
            }
        }
        let seed = |((reduced, rival, token), states)| Seed {
            items: (reduced, Some(rival)),
            token,
            states: self.paths.set(states),
        };
        states.into_iter().map(seed).collect()
    }

    fn end_of(&self, rule: RuleId) -> Item {
        Item { rule, dot: self.paths.grammar.rule(rule).right.len() as u16 }
    }

    fn rival_items(&self, site: &Site) -> Vec<Item> {
        match site.rivals.1 {
            Move::Reduce(rule) => vec![self.end_of(rule)],
            Move::Shift(target) => self.paths.items_before(target).collect(),
        }
    }

    fn readings(&mut self, seeds: &[Seed], goal: Goal) -> Option<Vec<Reading>> {
        let left = &mut self.steps[usize::from(goal != Goal::Unify)];
        let granted = (*left / BUDGET_DIVISOR).max(FEWEST_STEPS);
        let mut budget = granted;
        let found = search(&mut self.paths, seeds, goal, &mut budget);
        *left = left.saturating_sub(granted - budget);
        let (partial, states) = found?;
        let context = partial.iter().map(|partial| partial.derivation.leaves()[0].len()).max()?;
        Some(partial.into_iter().map(|partial| self.complete(partial, states, context)).collect())
    }

    /// Derives the rest of a sentence, and widens the focus to `context` leaves before the choice.
    fn complete(&self, partial: PartialDerivation, states: SetId, context: usize) -> Reading {
        let (mut focus, mut whole) = (partial.derivation.clone(), partial.derivation);
        let mut shown = focus.leaves()[0].len();
        for parent in self.paths.ancestors(&self.paths.cheapest_stack(states), partial.root) {
            whole.lift(self.paths.grammar, parent);
            if shown < context {
                focus.lift(self.paths.grammar, parent);
                shown += usize::from(parent.dot);
            }
        }
        whole.expose(self.paths.grammar, self.paths.analysis, partial.token);
        Reading { item: partial.seed, focus, whole }
    }
}

impl Example {
    /// A nonterminal in this ambiguity that derives just itself, and so has derivations without end.
    pub fn cycle(&self, grammar: &Grammar, analysis: &Analysis) -> Option<Nonterminal> {
        let rules = self.readings.iter().flat_map(|reading| reading.focus.rules());
        let cycle =
            rules.map(|rule| grammar.rule(rule).left).find(|&left| analysis.derives_itself(left));
        cycle.filter(|_| self.likeness == Likeness::SameInput)
    }
}

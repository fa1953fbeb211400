//! Searches that hold the whole input in one chart.

use super::Planner;
use super::budget::Exhausted;
use super::change::{Change, Cost};
use super::chart::{Region, Searched};
use super::likelihood::EARLY;
use super::table::Number;
use super::trial::Trial;
use crate::base::{Buffer, StateId, Storage, saturate};

/// How far behind the furthest shift a sweep edits.
#[cfg(feature = "alloc")]
const REACH_BACK: usize = 12;
/// The most scripts that are compared, and the most steps that that may take.
const MAX_SCRIPTS: usize = 256;
const MAX_RANKING_STEPS: usize = saturate(1 << 20);

/// Each search leaves its best script in `best`, and says whether there is one. If it finds none or
/// runs out, `best` is as it was.
impl<S: Storage> Planner<'_, S> {
    /// Regional repair for tables on which a single stack does not do: the chart is the parser too, and
    /// the region is a window that moves along with it.
    #[cfg(feature = "alloc")]
    pub(super) fn search_in_window(
        &mut self,
        trial: &mut Trial<'_, S>,
        best: &mut S::Tokens<Change>,
    ) -> Result<bool, Exhausted> {
        let outcome = self.search_whole(Cost::MAX - 1, &[], Some(REACH_BACK))?;
        self.is_least &= !self.chart.was_hurried;
        Ok(matches!(outcome, Searched::Found(_)) && self.likeliest(trial, best)?)
    }

    /// The least repair of the whole input. With a `limit`, one that costs more is of no interest.
    /// With none, each round searches under a higher bound, since a tight one lets the stretches prune.
    pub(super) fn least(
        &mut self,
        limit: Option<Cost>,
        trial: &mut Trial<'_, S>,
        best: &mut S::Tokens<Change>,
    ) -> Result<bool, Exhausted> {
        let (input, mut stretches) = (self.input, S::Tokens::default());
        if input.is_plain() || !input.syntax.tables.generalized {
            self.stretches.find_disjoint(0..input.finish(), &mut stretches, &mut self.budget)?;
        }
        let floor = (stretches.len().max(1) as Cost).saturating_mul(input.least_price);
        let mut bound = limit.unwrap_or(floor);
        while floor <= bound && bound <= limit.unwrap_or(Cost::MAX - 1) {
            match self.search_whole(bound, &stretches, None)? {
                Searched::Found(_) => return self.likeliest(trial, best),
                Searched::AtLeast(cost) => bound = cost,
            }
        }
        Ok(false)
    }

    fn search_whole(
        &mut self,
        bound: Cost,
        stretches: &[Number],
        reach_back: Option<usize>,
    ) -> Result<Searched, Exhausted> {
        let (input, state_at) = (self.input, &|_| StateId::START);
        let end = input.finish();
        let region =
            Region { input, height: 1, state_at, start: 0, end, bound, stretches, reach_back };
        self.chart.search(region, &mut self.budget)
    }

    /// Ranks the scripts of the chart.
    #[inline(never)]
    fn likeliest(
        &mut self,
        trial: &mut Trial<'_, S>,
        best: &mut S::Tokens<Change>,
    ) -> Result<bool, Exhausted> {
        let (mut scripts, [mut one, mut other]) = <(_, [S::Tokens<Change>; 2])>::default();
        let (mut script, mut winner, mut best_score) = (&mut one, &mut other, None);
        #[cfg(feature = "alloc")]
        let mut rivals = alloc::vec::Vec::new();
        let (mut total_steps, trial_steps) = (0, trial.steps);
        for _ in 0..MAX_SCRIPTS {
            let Some(steps) = self.chart.next_script(&mut scripts, script)? else { break };
            let score = self.score_whole(trial, script)?;
            total_steps += steps;
            #[cfg(feature = "alloc")]
            rivals.push((score, script.to_vec()));
            if Some(score) > best_score {
                best_score = Some(score);
                core::mem::swap(&mut winner, &mut script);
            }
            if total_steps + (trial.steps - trial_steps) > MAX_RANKING_STEPS {
                break;
            }
        }
        best.clear();
        best.try_extend(winner.iter().copied())?;
        #[cfg(feature = "alloc")]
        {
            rivals.sort_by_key(|&(score, _)| core::cmp::Reverse(score));
            let rivals = rivals.into_iter().map(|(_, rival)| rival);
            self.rivals = alloc::vec![(best.to_vec(), rivals.collect())];
        }
        Ok(true)
    }

    /// On plain tables a script is judged as in a region, by its layout and its place too.
    fn score_whole(&self, trial: &mut Trial<'_, S>, script: &[Change]) -> Result<i32, Exhausted> {
        let mut score = self.likelihood.score(script);
        if self.input.is_plain() {
            trial.restart()?;
            trial.run(0, script, self.input.finish())?;
            let is_early = script.first().is_some_and(|change| change.start() < self.first_error);
            score =
                score.saturating_add(trial.score.saturating_sub(if is_early { EARLY } else { 0 }));
        }
        Ok(score)
    }
}

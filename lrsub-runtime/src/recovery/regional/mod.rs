//! Regional repair (Traviolia, section 5.6): parse to an error, repair the tokens around it at the
//! least cost, and go on.
//!
//! A region starts where the shortest stretch that is no fragment does, since no edit before that
//! could cure the error alone. It ends when the repair has been confirmed by some tokens. It grows
//! backwards while the stretch is longer and a better repair could lie there, and forwards while the
//! next error comes so soon that the two may be one.

mod beam;
mod far;

use beam::{Beam, Fate, Place, Reading};

use super::Planner;
use super::budget::Exhausted;
use super::change::{Change, Cost};
use super::chart::{Region, Searched};
use super::history::History;
use super::likelihood::EARLY;
use super::table::Id;
use super::trial::Trial;
use crate::base::{Full, Storage};

/// How many tokens before an error are open to edits at first.
const NEAR: usize = 12;
/// How many tokens after an error must parse.
const CONFIRM: usize = 10;
/// How often a region may grow, in each direction.
const MAX_GROWTH: usize = 3;
/// A region grows to take in a next error that is this close, unless that is an error by itself.
const DOUBT: usize = 64;
/// The most scripts that are read from one chart.
const MAX_SCRIPTS: usize = 256;

/// The least repairs of a region, by where they lead.
struct Repaired<S: Storage> {
    beam: Beam<S>,
    cost: Cost,
}

/// The state of a regional repair of one input, on deterministic tables with one token of lookahead.
pub struct Regional<'s, 'a, S: Storage> {
    shared: &'s mut Planner<'a, S>,
    trial: &'s mut Trial<'a, S>,
    history: &'s mut History<S>,
    /// The token at which the error that is being repaired showed.
    error: usize,
}

impl<'s, 'a, S: Storage> Regional<'s, 'a, S> {
    pub fn new(
        shared: &'s mut Planner<'a, S>,
        trial: &'s mut Trial<'a, S>,
        history: &'s mut History<S>,
    ) -> Self {
        Self { shared, trial, history, error: 0 }
    }

    /// Repairs the whole input, and gives the last repair. `None` if it found no way to end it.
    pub fn repair_all(&mut self) -> Result<Option<Id>, Full> {
        self.trial.restart()?;
        let mut beam = Beam::settled(self.trial, 0, Id::NONE)?;
        let mut fate = beam.scout(self.trial)?;
        loop {
            let error = match fate {
                Fate::Accepts(repair) => {
                    return Ok(Some(repair));
                }
                Fate::FailsAt(error) => error,
            };
            self.error = error;
            self.shared.budget.reach(error);
            let mark = self.history.mark();
            (beam, fate) = match self.repair_region(&beam, error) {
                Ok(repaired) => repaired,
                Err(Exhausted) => {
                    self.shared.is_least = false;
                    self.history.forget(mark);
                    let Some(patched) = self.patch(&beam, error)? else { return Ok(None) };
                    let fate = patched.scout(self.trial)?;
                    (patched, fate)
                }
            };
            if let [only] = &beam.readings[..] {
                beam.load(only, self.trial)?;
                beam = Beam::settled(self.trial, beam.position, only.repair)?;
            }
        }
    }

    /// Gets the best reading past the token `error`. `None` if that is the end, and it cannot be reached.
    fn patch(&mut self, beam: &Beam<S>, error: usize) -> Result<Option<Beam<S>>, Full> {
        let (seeds, _) = beam.advance(self.trial, error)?;
        let Some(seed) = seeds.best() else { return Ok(None) };
        seeds.load(seed, self.trial)?;
        let mut script = S::Tokens::default();
        let Some(end) = self.shared.patch(self.trial, error, &mut script)? else { return Ok(None) };
        let repair = self.history.add(seed.repair, &script, 0)?;
        Beam::settled(self.trial, end, repair).map(Some)
    }

    fn repair_region(
        &mut self,
        beam: &Beam<S>,
        error: usize,
    ) -> Result<(Beam<S>, Fate), Exhausted> {
        if !self.shared.budget.is_worth_a_search() {
            return Err(Exhausted);
        }
        let (input, floor) = (self.shared.input, beam.position);
        let stretch = self.shared.stretches.start_of(error, floor, NEAR)?.unwrap_or(floor);
        // Where one edit does not do, the others may well lie just outside the stretch.
        let earliest = stretch.min(error.saturating_sub(2)).max(floor);
        let mut start = earliest.max(error.saturating_sub(NEAR));
        let confirmed = |error: usize| (error + 1 + CONFIRM).min(input.finish());

        let mut best =
            self.search(beam, earliest, start, confirmed(error), Cost::MAX)?.ok_or(Exhausted)?;
        let mut fate = best.beam.scout(self.trial)?;
        let (mut widenings, mut extensions) = (0, 0);
        loop {
            let end = best.beam.position;
            let next_error = if let Fate::FailsAt(next) = fate { Some(next) } else { None };
            let refusal =
                next_error.map(|next| self.shared.stretches.first_refused(error + 1..next + 1));
            self.shared.is_least &= refusal != Some(Err(Exhausted));
            let is_in_doubt = refusal == Some(Ok(None));
            let patience = if is_in_doubt { DOUBT } else { NEAR / 2 };
            let is_better = |new: &Repaired<S>, new_fate| match (fate, new_fate) {
                _ if new.beam.position > end || new.cost < best.cost => true,
                (Fate::FailsAt(old), Fate::FailsAt(new)) => new > old,
                (old, _) => matches!(old, Fate::FailsAt(_)),
            };
            let grown = if start > earliest
                && widenings < MAX_GROWTH
                && (is_in_doubt || best.cost > input.least_price)
            {
                widenings += 1;
                start = error.saturating_sub(4 * (error - start)).max(earliest);
                let bound = best.cost - Cost::from(best.cost > input.least_price);
                self.search(beam, start, start, end, bound)
            } else if let Some(next) = next_error.filter(|&next| next < end + patience)
                && extensions < MAX_GROWTH
            {
                extensions += 1;
                start = start.max(error.saturating_sub(NEAR));
                // It is only of use if it does no worse than one more edit at the next error.
                self.search(beam, earliest, start, confirmed(next), best.cost + input.least_price)
            } else {
                return Ok((best.beam, fate));
            };
            match grown {
                Ok(Some(grown)) => {
                    let grown_fate = grown.beam.scout(self.trial)?;
                    if is_better(&grown, grown_fate) {
                        (best, fate) = (grown, grown_fate);
                    }
                }
                Ok(None) if extensions > 0 => return Ok((best.beam, fate)),
                Ok(None) => {}
                Err(Exhausted) => {
                    self.shared.is_least = false;
                    return Ok((best.beam, fate));
                }
            }
        }
    }

    /// The least repairs within `limit` that get from `beam` to the position `end`. Any edits may be
    /// made from `start` on, and a single one at the likeliest places from `earliest` on.
    fn search(
        &mut self,
        beam: &Beam<S>,
        earliest: usize,
        start: usize,
        end: usize,
        limit: Cost,
    ) -> Result<Option<Repaired<S>>, Exhausted> {
        let mut repaired = Repaired { beam: Beam::empty(end), cost: limit };
        self.try_far_edits(beam, earliest..start, &mut repaired)?;
        let (seeds, _) = beam.advance(self.trial, start)?;
        let mut stretches = S::Tokens::default();
        let Planner { input, stretches: finder, budget, .. } = &mut *self.shared;
        finder.find_disjoint(start..end, &mut stretches, budget)?;

        // Each round searches under a higher bound. A tight one is what lets the stretches prune.
        let mut bound = (stretches.len().max(1) as Cost).saturating_mul(input.least_price);
        while bound <= repaired.cost && bound < Cost::MAX {
            let mut next_bound = Cost::MAX;
            for seed in &seeds.readings {
                let view = self.trial.view_of(seed.shared as usize, seeds.own(seed));
                let region = Region {
                    input: self.shared.input,
                    height: view.height(),
                    state_at: &|index| view.frame(index).state,
                    start,
                    end,
                    bound,
                    stretches: &stretches,
                    reach_back: None,
                };
                match self.shared.chart.search(region, &mut self.shared.budget)? {
                    Searched::Found(_) => self.admit_scripts(&seeds, seed, &mut repaired)?,
                    Searched::AtLeast(cost) => next_bound = next_bound.min(cost),
                }
            }
            bound = next_bound;
        }
        Ok(Some(repaired).filter(|repaired| !repaired.beam.readings.is_empty()))
    }

    fn admit_scripts(
        &mut self,
        seeds: &Beam<S>,
        seed: &Reading,
        repaired: &mut Repaired<S>,
    ) -> Result<(), Exhausted> {
        let (mut scripts, mut script) = (Default::default(), S::Tokens::default());
        for _ in 0..MAX_SCRIPTS {
            let Some(steps) = self.shared.chart.next_script(&mut scripts, &mut script)? else {
                break;
            };
            let steps_before = self.trial.steps;
            seeds.load(seed, self.trial)?;
            self.admit(seed, seeds.position, &script, repaired)?;
            if self.shared.budget.spend(steps + self.trial.steps - steps_before).is_err() {
                self.shared.is_least = false;
                break;
            }
        }
        Ok(())
    }

    /// Runs `script` on the trial, which holds what `seed` has become at `start`, and enters the result.
    fn admit(
        &mut self,
        seed: &Reading,
        start: usize,
        script: &[Change],
        repaired: &mut Repaired<S>,
    ) -> Result<(), Full> {
        let (Planner { input, likelihood, .. }, history) = (&*self.shared, &mut *self.history);
        let (cost, end) = (input.cost(script), repaired.beam.position);
        if cost > repaired.cost || self.trial.run(start, script, end)?.is_some() {
            return Ok(());
        } else if cost < repaired.cost {
            *repaired = Repaired { beam: Beam::empty(end), cost };
        }
        let is_early = script.first().is_some_and(|change| change.start() < self.error);
        let score = [self.trial.score, likelihood.score(script), if is_early { -EARLY } else { 0 }]
            .into_iter()
            .fold(seed.score, i32::saturating_add);
        let beam = &mut repaired.beam;
        match beam.place_for(self.trial, score) {
            Place::Same(index) => {
                let known = beam.readings[index].repair;
                let better = history.contest(known, seed.repair, script, score)?;
                if better == known {
                    Ok(())
                } else {
                    beam.replace(index, self.trial, better, score)
                }
            }
            Place::New => beam.add(self.trial, history.add(seed.repair, script, score)?, score),
            Place::Nowhere => Ok(()),
        }
    }
}

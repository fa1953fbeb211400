//! Single edits far before an error.
//!
//! A bracket that is missing or extra shows only when its partner does, perhaps at the end of the file,
//! and an edit almost anywhere between would cure it. To search all that is slow, and to no purpose if
//! an edit near the error costs as little. What counts is which place the author meant, so only those
//! places are tried at which the text looks most unlike the rest of itself.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::beam::{Beam, Place};
use super::{Regional, Repaired};
use crate::base::Storage;
use crate::recovery::budget::Exhausted;
use crate::recovery::change::Change;

/// How many of the most surprising tokens are looked at, of those that end an indentation and of the rest.
const SUSPECTS: usize = 8;
/// How many tokens before a surprising one may be its cause.
const LEAD: usize = 1;
/// How many tokens after an edit must parse for it to be considered.
const PROBE: usize = 6;
/// How many of the likeliest edits are followed to the error.
const FOLLOWED: usize = 4;

impl<S: Storage> Regional<'_, '_, S> {
    /// Enters into `repaired` the likeliest single edits among `tokens` that get to its position.
    pub(super) fn try_far_edits(
        &mut self,
        beam: &Beam<S>,
        tokens: Range<usize>,
        repaired: &mut Repaired<S>,
    ) -> Result<(), Exhausted> {
        if tokens.is_empty() {
            return Ok(());
        }
        let [mut suspects, mut outdented] = [(); 2].map(|()| ArrayVec::<_, SUSPECTS>::new());
        // The stretch starts where it does because of its first token, so that is always a suspect.
        keep_best(&mut suspects, i32::MAX, tokens.start);
        for index in tokens.clone().skip(1) {
            let is_outdented = self.shared.input.entries[index].step.is_some_and(|step| step < 0);
            let rivals = if is_outdented { &mut outdented } else { &mut suspects };
            keep_best(rivals, self.shared.likelihood.surprise(index), index);
        }
        let mut edits = ArrayVec::<_, FOLLOWED>::new();
        let mut ahead = None;
        let is_suspect = |index: &usize| {
            suspects.iter().chain(&outdented).any(|&(_, at)| at.wrapping_sub(*index) <= LEAD)
        };
        for index in tokens.filter(is_suspect) {
            let (seeds, _) = ahead.as_ref().unwrap_or(beam).advance(self.trial, index)?;
            self.rank_edits(&seeds, repaired, &mut edits)?;
            ahead = Some(seeds);
        }
        for (_, change) in edits {
            let (seeds, _) = beam.advance(self.trial, change.start())?;
            for seed in &seeds.readings {
                seeds.load(seed, self.trial)?;
                self.admit(seed, seeds.position, &[change], repaired)?;
            }
        }
        Ok(())
    }

    /// Ranks the edits at the position of `seeds` that parse and that leave another stack.
    fn rank_edits(
        &mut self,
        seeds: &Beam<S>,
        repaired: &Repaired<S>,
        edits: &mut ArrayVec<(i32, Change), FOLLOWED>,
    ) -> Result<(), Exhausted> {
        let (input, index) = (self.shared.input, seeds.position);
        let Some(seed) = seeds.best() else { return Ok(()) };
        let end = (index + PROBE).min(repaired.beam.position);
        let (unedited, _) = seeds.advance(self.trial, end)?;
        let steps_before = self.trial.steps;
        for (change, price) in Change::all(input.syntax, index, input.kind(index)) {
            let fits = |put| input.syntax.can_follow(put, input.kind(change.end()));
            if price > repaired.cost || !change.put().is_none_or(fits) {
                continue;
            }
            seeds.load(seed, self.trial)?;
            if self.trial.run(index, &[change], end)?.is_none()
                && !matches!(unedited.place_for(self.trial, 0), Place::Same(_))
            {
                keep_best(
                    edits,
                    self.shared.likelihood.score(&[change]) + self.trial.score,
                    change,
                );
            }
        }
        self.shared.budget.spend(self.trial.steps - steps_before)
    }
}

/// Keeps the values with the highest scores, the highest first.
fn keep_best<T, const COUNT: usize>(best: &mut ArrayVec<(i32, T), COUNT>, score: i32, value: T) {
    if best.is_full() && best.last().is_some_and(|last| last.0 >= score) {
        return;
    }
    best.truncate(COUNT - 1);
    best.insert(best.partition_point(|&(other, _)| other >= score), (score, value));
}

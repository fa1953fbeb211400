//! What is done about an error when the search has run out: one edit, there and then.

use core::cmp::Reverse;

use super::change::Change;
use super::completion::complete;
use super::trial::Trial;
use super::{Planner, only_short_inputs};
use crate::base::{Buffer, Full, Storage};

/// How many tokens confirm an edit.
const PROBE: usize = 4;

/// A token that fails may take as many reductions as the stack is deep, again and again. So all trials
/// together get this many steps a token, and past that tokens are deleted untried. Then time is linear.
const STEPS_PER_TOKEN: usize = 512;
/// And as many more as this many tokens would bring.
const HEAD_START: usize = 2048;

impl<S: Storage> Planner<'_, S> {
    /// Fills `script` with a patch for each error. False if the input cannot be ended that way.
    pub(super) fn patch_all(
        &self,
        trial: &mut Trial<'_, S>,
        script: &mut S::Tokens<Change>,
    ) -> Result<bool, Full> {
        script.clear();
        loop {
            // The input is short, so it is read from its start each time.
            trial.restart()?;
            let Some(error) = trial.run(0, script, self.input.finish())? else { return Ok(true) };
            trial.restart()?;
            trial.run(0, script, error)?;
            if self.patch(trial, error, script)?.is_none() {
                return Ok(false);
            }
        }
    }

    /// Gets `trial`, which stands before the token `error`, past it by edits that it adds to `script`.
    /// Gives the position that it has then, or `None` if that token is the end and cannot be reached.
    pub(super) fn patch(
        &self,
        trial: &mut Trial<'_, S>,
        error: usize,
        script: &mut S::Tokens<Change>,
    ) -> Result<Option<usize>, Full> {
        trial.settle()?;
        let (last, known) = (self.input.finish() - 1, script.len());
        let paid_until = (trial.steps / STEPS_PER_TOKEN).saturating_sub(HEAD_START).min(last);
        let mut end = error + 1;
        if error == last {
            if !self.close(trial, 0, last, script)? {
                return Ok(None);
            }
        } else if paid_until > error && !only_short_inputs::<S>() {
            script.try_extend((error..paid_until).map(Change::delete))?;
            end = paid_until;
        } else if trial.base.len() > self.depth_limit / 2 && !only_short_inputs::<S>() {
            // Nonsense opens more than it closes, and the repairs must not reach the limit.
            if !self.close(trial, self.depth_limit / 4, error, script)? {
                script.truncate(known);
            }
            script.try_push(Change::delete(error))?;
        } else {
            let horizon = (error + PROBE).min(self.input.finish());
            script.try_push(self.furthest_edit(error, |change| {
                trial.rewind();
                Ok::<_, Full>(trial.run(error, &[change], horizon)?.unwrap_or(horizon))
            })?)?;
        }
        trial.rewind();
        let failure = trial.run(error, script.get(known..).unwrap_or_default(), end)?;
        Ok(failure.is_none().then_some(end))
    }

    /// Adds insertions at the token `at` that bring the trial's stack down to `floor`.
    pub(super) fn close(
        &self,
        trial: &mut Trial<'_, S>,
        floor: usize,
        at: usize,
        script: &mut S::Tokens<Change>,
    ) -> Result<bool, Full> {
        trial.steps += trial.base.len();
        let view = trial.view();
        complete::<S>(
            self.input,
            view.height(),
            &|index| view.frame(index).state,
            floor,
            at,
            script,
        )
    }

    /// The edit at `error` that gets furthest, and among those the cheapest and likeliest. `reach_of`
    /// gives the position that an edit gets to. The result gets past `error`, as a deletion does.
    pub(super) fn furthest_edit<E>(
        &self,
        error: usize,
        mut reach_of: impl FnMut(Change) -> Result<usize, E>,
    ) -> Result<Change, E> {
        let (input, mut best) = (self.input, Change::delete(error));
        let (confirmed, mut best_merit) = ((error + PROBE).min(input.finish()), None);
        for (change, price) in Change::all(input.syntax, error, input.kind(error)) {
            if change
                .put()
                .is_some_and(|put| !input.syntax.can_follow(put, input.kind(change.end())))
            {
                continue;
            }
            let reach = reach_of(change)?;
            let score = if reach >= confirmed { self.likelihood.score(&[change]) } else { 0 };
            let merit = Some((reach, Reverse(price), score));
            if merit > best_merit {
                (best, best_merit) = (change, merit);
            }
        }
        Ok(best)
    }
}

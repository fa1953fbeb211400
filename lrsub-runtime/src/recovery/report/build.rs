//! Turns the script that won into repairs of the text.

use super::Repairs;
use super::opener::Closer;
use super::place::Placer;
use super::repair::{MAX_EDITS, Repair};
use crate::base::{Buffer, Full, List, Quotation, Storage, Terminal};
use crate::error::{Found, Locator};
use crate::protocol::Invalid;
use crate::recovery::Planner;
use crate::recovery::budget::Steps;
use crate::recovery::change::{Change, next_run};
use crate::recovery::trial::Trial;

impl<S: Storage> Planner<'_, S> {
    /// Describes `script` in `repairs`.
    #[inline(never)]
    pub(in crate::recovery) fn report(
        &self,
        script: &[Change],
        trial: &mut Trial<'_, S>,
        repairs: &mut Repairs<S>,
    ) -> Result<(), Full> {
        repairs.steps = self.budget.spent.saturating_add(trial.steps as Steps);
        trial.restart()?;
        // The trial is only taken as far as the last token that could close something.
        let (mut rest, mut untried, mut position) = (script, script, 0);
        while let Some(run) = next_run(&mut rest) {
            self.describe(run, &mut repairs.list)?;
            if let [only] = run
                && self.input.is_plain()
                && let Some(closer) = only.put().and_then(|put| Closer::of(self.input.syntax, put))
                && let Some(edits) = untried.split_off(..untried.len() - rest.len())
                && trial
                    .run(core::mem::replace(&mut position, only.end()), edits, only.end())?
                    .is_none()
                && let Some(repair) = repairs.list.last_mut()
            {
                repair.opener = closer.opener(trial);
            }
        }
        self.locate(repairs.list.iter_mut());
        #[cfg(feature = "alloc")]
        self.add_alternatives(&mut repairs.list)?;
        Ok(())
    }

    /// Gives positions to `repairs`, which takes one pass over the text if they are in its order.
    pub(super) fn locate<'r>(&self, repairs: impl Iterator<Item = &'r mut Repair>) {
        let (Some(text), mut locator) = (self.input.text, Locator::default()) else { return };
        for repair in repairs {
            repair.position = Some(locator.locate(text, repair.span().start));
        }
    }

    /// Adds the repair that `run` makes, or several if one cannot hold its edits.
    #[allow(clippy::unnecessary_min_or_max, reason = "only with no heap is there a most")]
    pub(super) fn describe(
        &self,
        mut run: &[Change],
        repairs: &mut impl Buffer<Repair>,
    ) -> Result<(), Full> {
        let start = run.first().map_or(0, |change| change.start());
        let mut placer = Placer::new(self.input, self.likelihood.judge(run).1, start);
        while let Some(part @ [first, ..]) = run.split_off(..run.len().min(MAX_EDITS)) {
            repairs.try_push(Repair {
                syntax: self.input.syntax,
                edits: List::new(),
                found: self.found(first.start(), part[part.len() - 1].end()),
                opener: None,
                position: None,
                #[cfg(feature = "alloc")]
                alternatives: alloc::vec::Vec::new(),
            })?;
            let repair = repairs.last_mut().ok_or(Full)?;
            for (index, &change) in part.iter().enumerate() {
                let next = part.get(index + 1).or(run.first());
                Buffer::try_push(&mut repair.edits, placer.place(change, next))?;
            }
        }
        Ok(())
    }

    /// The tokens from `start` to `end`, or if there are none, the token `start`. An unfinished
    /// token stands alone, as it is why those after it do not fit.
    fn found(&self, start: usize, end: usize) -> Found {
        let (input, flaw) = (self.input, self.input.flaw(start));
        let is_one = end <= start + 1 || flaw.is_some_and(Invalid::is_unfinished);
        let bytes = input.span(start).start..input.span(if is_one { start } else { end - 1 }).end;
        Found {
            terminal: if is_one { input.kind(start) } else { Terminal::INVALID },
            text: Quotation::new(input.slice(bytes)),
            invalid: flaw.filter(|_| is_one).cloned(),
        }
    }
}

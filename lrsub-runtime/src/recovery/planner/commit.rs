//! Makes the plan that won: writes it as repairs, with what their messages need.

use core::ops::Range;

use super::opener::Closer;
use super::round::Outcome;
use crate::base::{Buffer, Full, Storage};
#[cfg(feature = "alloc")]
use crate::engine::Driver;
use crate::recovery::change::{Change, next_run};
use crate::recovery::draft::{Demand, Run, remove};
use crate::recovery::judge::Contest;
use crate::recovery::tuning::PROBE;

/// A plan that was made.
pub struct Made {
    /// The position from which the draft must be read again.
    pub from: usize,
    /// Whether the draft is known to be a sentence now.
    pub is_last: bool,
    pub is_least: bool,
}

impl<S: Storage> Contest<'_, S> {
    /// Makes the best plan.
    pub(super) fn commit(&mut self, is_least: bool) -> Result<Outcome, Full> {
        let (draft, leader) = (self.draft, self.leader);
        let Some(best) = self.best() else { return Ok(Outcome::Stuck) };
        let reach = best.course.reach;
        let is_last = reach == draft.len() && draft.is_whole() && !draft.original.has_state();
        #[cfg(feature = "alloc")]
        let is_last = is_last && Driver::of(&draft.syntax.tables) != Driver::Lookahead;
        #[cfg(feature = "alloc")]
        if self.plans[leader].rescan.is_some()
            && (self.plans[leader].script.is_empty() || !draft.original.has_context())
        {
            let (from, index) = self.commit_rescan()?;
            let is_last = is_last && best.course.meeting.0 > 0;
            return Ok(Outcome::Made(self.made(from, index..index + 1, is_last, is_least)));
        }
        let script = &self.plans[leader].script.duplicate();
        #[cfg(feature = "alloc")]
        {
            let (with_holes, markers) = self.with_holes()?;
            let outcome = self.commit_script(&with_holes, &markers, is_last, is_least)?;
            // The text of a hole may imply other tokens than those that it stands in for.
            if matches!(outcome, Outcome::Made(_)) || !draft.original.has_context() {
                return Ok(outcome);
            }
        }
        self.commit_script(script, &[], is_last, is_least)
    }

    /// Makes `script`, which stands for that of the best plan. The holes at `markers` need no text.
    #[inline(always)]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables, reason = "there are no markers"))]
    fn commit_script(
        &mut self,
        script: &[Change],
        markers: &[usize],
        is_last: bool,
        is_least: bool,
    ) -> Result<Outcome, Full> {
        let (draft, leader) = (self.draft, self.leader);
        let (reach, demand) = (self.plans[leader].score.course.reach, Demand::SameTokens);
        #[cfg(feature = "alloc")]
        let demand = if self.plans[leader].rescan.is_some() { Demand::OwnTokens } else { demand };
        let (mut rest, mut done, mut new) = (script, 0, 0..0);
        let start = draft.checkpoint_before(script[0].start());
        let mut from = start;
        while let Some(changes) = next_run(&mut rest) {
            // Edits that little text bears out are left until their own error is looked at.
            let first = changes[0].start();
            let is_unconfirmed = first > self.error && first + PROBE > reach && reach < draft.len();
            if is_unconfirmed && done > 0 && !self.is_pair() {
                break;
            }
            let own = draft.checkpoint_before(first);
            if done > 0 && own > script[done - 1].end() && !draft.original.has_state() {
                from = own;
            }
            done += changes.len();
            let run = self.describe(&script[..done], changes)?;
            #[cfg(feature = "alloc")]
            let run = Run { is_marker: markers.contains(&first), ..run };
            let Some(written) = draft.write(run, from, demand, self.repairs)? else {
                remove(self.repairs, new);
                return Ok(Outcome::Unwritten(self.plans[leader].script[done - changes.len()]));
            };
            // An earlier repair between two runs would keep this from being one range.
            if !new.is_empty() && written.start != new.end {
                remove(self.repairs, written);
                return Ok(Outcome::Made(self.made(start, new, false, false)));
            }
            new = if new.is_empty() { written } else { new.start..written.end };
        }
        #[cfg(feature = "alloc")]
        if self.is_pair() {
            self.join_pair(&mut new);
        } else {
            self.add_alternatives(new.clone())?;
        }
        Ok(Outcome::Made(self.made(start, new, is_last, is_least)))
    }

    /// The last `changes` of `script`, with where they go and what they close.
    pub(super) fn describe<'c>(
        &mut self,
        script: &[Change],
        changes: &'c [Change],
    ) -> Result<Run<'c>, Full> {
        let (draft, mut run) = (self.draft, Run::of(changes));
        run.placement = self.model.judge(changes).1;
        if let [only] = changes
            && let Some(closer) = only.put().and_then(|put| Closer::of(draft.syntax, put))
            && script.len() <= crate::recovery::tuning::DOUBT
            && self.trial.try_script(draft, script, only.end())?.is_none()
        {
            run.opener = closer.opener(draft, self.trial.seeds());
        }
        Ok(run)
    }

    /// Ends a round that added the repairs at `new`.
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables, reason = "they have no wording"))]
    pub(super) fn made(
        &mut self,
        from: usize,
        new: Range<usize>,
        is_last: bool,
        is_least: bool,
    ) -> Made {
        #[cfg(feature = "alloc")]
        {
            self.drop_stale_alternatives(new.clone());
            if !self.advice.is_empty() {
                self.repairs[new.start].wording = Some(self.advice.into());
            }
        }
        Made { from, is_last, is_least }
    }

    fn is_pair(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.plans[self.leader].is_pair;
        #[cfg(not(feature = "alloc"))]
        false
    }
}

#[cfg(feature = "alloc")]
impl<S: Storage> Contest<'_, S> {
    /// Adds the best plan's repair. Gives the position that it was scanned from, and its index.
    fn commit_rescan(&mut self) -> Result<(usize, usize), Full> {
        self.stand_in_for_mended()?;
        let Some(rescan) = &self.plans[self.leader].rescan else { return Err(Full) };
        let (from, index) = (rescan.from, rescan.index);
        self.repairs.try_push(rescan.repair.clone())?;
        self.repairs[index..].rotate_right(1);
        self.add_alternatives(index..index + 1)?;
        Ok((from, index))
    }

    /// Makes one repair of those at `new`, which add or remove a pair of brackets.
    fn join_pair(&mut self, new: &mut Range<usize>) {
        let edits: alloc::vec::Vec<_> =
            self.repairs[new.clone()].iter().flat_map(|repair| repair.edits.clone()).collect();
        let [open, close] = [&edits[0], &edits[1]].map(|edit| {
            self.draft.syntax.terminal(edit.change.put().unwrap_or(edit.found)).display
        });
        let inside = self.draft.slice(edits[0].bytes.end..edits[1].bytes.start).trim_ascii();
        let verb = if edits[0].change.removes { "unexpected" } else { "missing" };
        let around = match inside {
            [] => alloc::string::String::new(),
            _ => alloc::format!(" around {}", crate::base::Quotation::new(inside)),
        };
        let repair = &mut self.repairs[new.start];
        repair.wording = Some(alloc::format!("{verb} {open} and {close}{around}"));
        repair.edits = edits;
        remove(self.repairs, new.start + 1..new.end);
        new.end = new.start + 1;
    }
}

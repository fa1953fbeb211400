//! The other repairs that would have done as well as those that were made.

use alloc::vec::Vec;
use core::ops::Range;

use crate::base::{Buffer, Full, Storage};
use crate::recovery::change::{Change, next_run};
use crate::recovery::draft::{Demand, remove};
use crate::recovery::judge::{Contest, Plan};
use crate::recovery::report::Repair;
use crate::recovery::tuning::MAX_ALTERNATIVES;

impl<S: Storage> Contest<'_, S> {
    /// Gives alternatives to the repairs at `new`, which the best plan made. A plan is one if it has
    /// the same cost, leaves the same stacks, and differs in just one repair.
    pub(super) fn add_alternatives(&mut self, new: Range<usize>) -> Result<(), Full> {
        let (draft, plans) = (self.draft, core::mem::take(&mut self.plans));
        let (winner, best) = (&plans[self.leader], plans[self.leader].score);
        let is_equal = |Plan { score, is_pair, .. }: &&Plan<S>| {
            let [own, other] = [best.course, score.course];
            let both_end = draft.is_whole() && own.reach.min(other.reach) == draft.len();
            let meet = own.meeting.0 > 0 && other.meeting.0 > 0;
            score.cost == best.cost
                && !is_pair
                && meet
                && (both_end || own.meeting == other.meeting)
        };
        let mut rivals: Vec<_> = plans.iter().filter(is_equal).collect();
        rivals.sort_by_key(|plan| plan.score.margin(&best));
        let settled =
            draft.entries.get(best.course.meeting.0).map_or(usize::MAX, |it| it.number as usize);
        for rival in rivals.into_iter().take(4 * MAX_ALTERNATIVES) {
            let (offset, repair) = match (&winner.rescan, &rival.rescan) {
                (None, None) => match only_difference(&winner.script, &rival.script) {
                    Some((offset, end, run)) if offset < new.len() => {
                        (offset, self.write_instead(new.start + offset, &rival.script[..end], run)?)
                    }
                    _ => continue,
                },
                _ if new.len() > 1 || winner.script.len() > 1 && winner.rescan.is_none() => {
                    continue;
                }
                (_, Some(rescan)) => {
                    (0, (rescan.index == new.start).then(|| rescan.repair.clone()))
                }
                (_, None) if rival.script.len() == 1 => {
                    (0, self.write_instead(new.start, &rival.script, &rival.script)?)
                }
                _ => continue,
            };
            let own = &mut self.repairs[new.start + offset];
            let is_new = |repair: &Repair| *repair != *own && !own.alternatives.contains(repair);
            if let Some(repair) = repair.filter(is_new).filter(|it| it.cost() == own.cost())
                && own.alternatives.len() < MAX_ALTERNATIVES
            {
                own.alternatives.push(repair);
                own.settled = settled;
            }
        }
        self.plans = plans;
        Ok(())
    }

    /// The repair that `run`, the end of `script`, would be in the place of the one at `index`.
    fn write_instead(
        &mut self,
        index: usize,
        script: &[Change],
        run: &[Change],
    ) -> Result<Option<Repair>, Full> {
        if self.repairs[index].alternatives.len() == MAX_ALTERNATIVES {
            return Ok(None);
        }
        self.repairs[index..].rotate_left(1);
        let own = self.repairs.pop().ok_or(Full)?;
        let from = self.draft.checkpoint_before(script[0].start());
        let described = self.describe(script, run)?;
        let written = self.draft.write(described, from, Demand::SameTokens, self.repairs)?;
        let repair =
            written.clone().filter(|it| it.start == index).map(|_| self.repairs[index].clone());
        remove(self.repairs, written.unwrap_or(0..0));
        self.repairs.try_push(own)?;
        self.repairs[index..].rotate_right(1);
        Ok(repair)
    }

    /// Drops the alternatives that the repairs at `new` may have made wrong: those that had not yet
    /// come to the same stack by then.
    pub(super) fn drop_stale_alternatives(&mut self, new: Range<usize>) {
        let start = self.repairs[new.start].edits[0].token_index();
        let (earlier, later) = self.repairs.split_at_mut(new.start);
        let unsettled = earlier.iter_mut().rev().take(4 * MAX_ALTERNATIVES);
        let stale =
            unsettled.filter(|repair| repair.settled >= start).chain(&mut later[new.len()..]);
        stale.for_each(|repair| repair.alternatives.clear());
    }
}

/// If two scripts differ in just one run: how many runs come before it, where the rival's ends, and
/// that run.
fn only_difference<'s>(
    mut script: &[Change],
    whole_rival: &'s [Change],
) -> Option<(usize, usize, &'s [Change])> {
    let (mut rival, mut count) = (whole_rival, 0);
    loop {
        let (own, other) = (next_run(&mut script)?, next_run(&mut rival)?);
        if own != other {
            return (script == rival).then_some((count, whole_rival.len() - rival.len(), other));
        }
        count += 1;
    }
}

//! Looks past the next errors, when that is the only way to tell plans apart.
//!
//! Plans that leave different stacks may all fail at the next mistake in the text. A wrong one then
//! fails again later, where the right one does not. So each is followed on, with the single edit that
//! gets furthest at each failure, and pays for those edits.

use alloc::vec::Vec;

use super::{Contest, Plan, Score};
use crate::base::{Full, Storage};
use crate::recovery::change::Change;
use crate::recovery::tuning::{CONFIRM, EDIT, MAX_PATCHES, MAX_RIVALS, OUTLASTED, Penalty};

impl<S: Storage> Contest<'_, S> {
    /// Whether plans that could win get to the end of the draft with different stacks, though the
    /// input goes on.
    pub fn is_undecided(&self) -> bool {
        let Some(best) = self.best().filter(|_| !self.draft.is_whole()) else { return false };
        let is_rival = |Plan { score, .. }: &Plan<S>| {
            score.course.reach == best.course.reach
                && (score.course.meeting.0 > 0 && score.course.future != best.course.future)
                && score.margin(&best) < OUTLASTED
        };
        best.course.reach == self.draft.len()
            && best.course.meeting.0 > 0
            && self.plans.iter().any(is_rival)
    }

    /// Charges the best plans for the edits that they need further on, and picks the leader anew.
    pub fn look_ahead(&mut self) -> Result<(), Full> {
        let Some(best) = self.best() else { return Ok(()) };
        let fate = |score: &Score| (score.course.reach, score.course.future);
        let mut rivals: Vec<usize> = (0..self.plans.len()).collect();
        rivals.sort_by_key(|&index| self.plans[index].score.margin(&best));
        // One that gets furthest is always among them, since the leader may yet wreck the text.
        let reach = |index: &usize| self.plans[*index].score.course.reach;
        let furthest = rivals.iter().copied().rev().max_by_key(reach).unwrap_or(self.leader);
        let mut followed = Vec::from([self.leader]);
        for index in [furthest].into_iter().chain(rivals) {
            let score = &self.plans[index].score;
            let is_new = followed.iter().all(|&it| fate(&self.plans[it].score) != fate(score));
            let is_close = index == furthest || score.margin(&best) < OUTLASTED + EDIT;
            if is_new && is_close && followed.len() < MAX_RIVALS {
                followed.push(index);
            }
        }
        if followed.len() == 1 || best.course.reach == self.draft.len() {
            return Ok(());
        }
        let mut outlooks = Vec::new();
        for index in followed {
            outlooks.push((fate(&self.plans[index].score), self.outlook(index)?));
        }
        let mut leader: Option<(usize, Score)> = None;
        for (index, Plan { score, .. }) in self.plans.iter_mut().enumerate() {
            let Some(&(_, outlook)) = outlooks.iter().find(|it| it.0 == fate(score)) else {
                continue;
            };
            score.outlook = outlook;
            score.penalty = score.penalty.saturating_add(OUTLASTED * Penalty::from(outlook.0));
            // One that is wrecked could otherwise knock out a good plan, and then lose to a bad one.
            let is_wrecked = outlook.0 > 0
                && outlooks.iter().any(|&(_, (edits, far))| edits == 0 && far > outlook.1);
            if !is_wrecked && leader.is_none_or(|(_, known)| score.margin(&known) < 0) {
                leader = Some((index, *score));
            }
        }
        self.leader = leader.map_or(self.leader, |(index, _)| index);
        Ok(())
    }

    /// How many single edits the plan at `index` takes to get on, and how far they get.
    fn outlook(&mut self, index: usize) -> Result<(u8, usize), Full> {
        let (draft, mut reach) = (self.draft, self.plans[index].score.course.reach);
        let Some(mut position) = self.run_plan(index)?.filter(|&end| end <= reach) else {
            return Ok((u8::from(reach < draft.len()), reach));
        };
        for patches in 0..MAX_PATCHES as u8 {
            if reach == draft.len() {
                return Ok((patches, reach));
            }
            // The cause of a failure is often the token before it.
            let start = position.max(reach.saturating_sub(1));
            self.trial.run(draft, position, &[], start)?;
            let (saved, mut seen, mut best) = (self.trial.save(), Vec::new(), None);
            let meeting = draft.len().min(reach + CONFIRM);
            let edits =
                (start..=reach).flat_map(|at| Change::all(draft.syntax, at, draft.kind(at)));
            for (change, _) in edits.filter(|&(change, _)| draft.could_fit(change)) {
                self.trial.load(&saved);
                let mut failure = self.trial.run(draft, start, &[change], meeting)?;
                if failure.is_none() && !seen.contains(&self.trial.fingerprint()) {
                    seen.push(self.trial.fingerprint());
                    failure = self.trial.run(draft, meeting, &[], draft.len())?;
                    failure.get_or_insert(draft.len());
                }
                if failure > best.map_or(Some(reach), |(_, known)| Some(known)) {
                    best = failure.map(|failure| (change, failure));
                }
            }
            let Some((change, further)) = best else { return Ok((patches + 1, reach)) };
            self.trial.load(&saved);
            self.trial.run(draft, start, &[change], change.end())?;
            (position, reach) = (change.end(), further);
        }
        Ok((MAX_PATCHES as u8, reach))
    }

    /// Takes the trial to the end of the plan at `index`. Gives that position, if it is in the draft.
    fn run_plan(&mut self, index: usize) -> Result<Option<usize>, Full> {
        if let Some(rescan) = self.plans[index].rescan.take() {
            let (failure, resume) = (self.replay(&rescan), rescan.resume);
            self.plans[index].rescan = Some(rescan);
            return Ok(resume.filter(|_| failure == Ok(None)));
        }
        let script = &self.plans[index].script;
        let end = script.last().map_or(0, |last| last.end());
        Ok(self.trial.try_script(self.draft, script, end)?.is_none().then_some(end))
    }
}

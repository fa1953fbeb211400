//! The one score, by which the plans of all strategies for an error compete.
//!
//! A plan's penalty is its cost, how unlikely its slips are, and how unusual the text is that it
//! leaves. The text is also parsed on after it, and a plan loses by each line that then does not line
//! up and by failing where another goes on.

#[cfg(feature = "alloc")]
mod advice;
mod counts;
#[cfg(feature = "alloc")]
mod habits;
mod likelihood;
#[cfg(feature = "alloc")]
mod outlook;
#[cfg(feature = "alloc")]
mod rescan;
mod slips;
mod spelling;
#[cfg(feature = "alloc")]
mod words;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

pub use counts::Counts;
pub use likelihood::Model;
#[cfg(not(feature = "alloc"))]
pub use slips::plain_slip;
pub use spelling::is_near_miss;
#[cfg(feature = "alloc")]
pub use {habits::Habits, rescan::Rescan};

#[cfg(feature = "alloc")]
use advice::is_advised;

use super::budget::Budget;
use super::change::{Change, Cost};
use super::draft::Draft;
use super::report::Repair;
use super::stretches::Stretches;
use super::trial::Trial;
use super::tuning::{
    DISTANCE, EARLY, EDIT, LAYOUT_REACH, MAX_MISALIGNED, MISALIGNED, OUTLASTED, Penalty, WRECKED,
};
use crate::base::{Buffer, Full, List, Storage};

/// A way to get past an error.
pub struct Plan<S: Storage> {
    pub score: Score,
    pub script: S::Tokens<Change>,
    /// In place of a script: a repair that is written already, since it changes how the text is scanned.
    #[cfg(feature = "alloc")]
    pub rescan: Option<Box<Rescan>>,
    /// Whether the script's two edits are one mistake.
    #[cfg(feature = "alloc")]
    pub is_pair: bool,
}

/// How good a plan is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    pub cost: Cost,
    pub penalty: Penalty,
    pub course: Course,
    /// How many single edits it takes to get on after the plan, and how far they get.
    pub outlook: (u8, usize),
}

/// How the parse goes on after a plan.
#[derive(Clone, Copy, Debug, Default)]
pub struct Course {
    /// The token at which it fails, or else the length of the draft.
    pub reach: usize,
    /// How many lines it has found out of line, since the start of the input.
    pub misaligned: Penalty,
    /// A position after the plan, and the fingerprint of the stacks there.
    #[cfg(feature = "alloc")]
    pub meeting: (usize, u32),
    /// The fingerprint of the last stacks that it had.
    #[cfg(feature = "alloc")]
    pub future: u32,
}

impl Score {
    /// By how much it is worse than `other`.
    #[cfg_attr(feature = "alloc", inline)]
    pub fn margin(&self, other: &Self) -> Penalty {
        let lines = self.course.misaligned.saturating_sub(other.course.misaligned);
        let outlasted = |one: &Self, other: &Self| match (one.outlook, other.outlook) {
            ((_, own), (_, further)) if own >= further => 0,
            ((1.., _), (0, _)) => WRECKED,
            _ => OUTLASTED,
        };
        (self.penalty.saturating_sub(other.penalty))
            .saturating_add(MISALIGNED * lines.clamp(-MAX_MISALIGNED, MAX_MISALIGNED))
            .saturating_add(outlasted(self, other) - outlasted(other, self))
    }
}

/// The plans for one error, and all that it takes to judge them.
pub struct Contest<'a, S: Storage> {
    pub draft: &'a Draft<'a>,
    pub model: Model<'a>,
    pub trial: &'a mut Trial<S>,
    pub stretches: Stretches<'a>,
    pub budget: &'a mut Budget,
    /// Those so far. A plan may be added to them for a moment, to see how its text scans.
    pub repairs: &'a mut S::Repairs<Repair>,
    /// Edits that have turned out to have no text.
    pub banned: &'a [Change],
    /// The position of the token at which the draft fails.
    pub error: usize,
    /// The position up to which every plan is parsed, before plans with equal stacks are taken as one.
    pub meeting: usize,
    /// The price of the grammar's cheapest edit.
    pub unit: Cost,
    /// How the parse has gone on from each of the stacks that plans left.
    #[cfg(feature = "alloc")]
    pub courses: Vec<Course>,
    /// The position after the last token near the error that is only a guess, or else 0.
    #[cfg(feature = "alloc")]
    pub guessed: usize,
    /// The grammar's own message for the error, or else nothing.
    #[cfg(feature = "alloc")]
    pub advice: &'static str,
    /// The index of the best of the plans.
    pub leader: usize,
    /// With no heap only the best is kept.
    pub plans: List<Plan<S>, 1>,
}

impl<S: Storage> Contest<'_, S> {
    /// The score of the best plan so far.
    pub fn best(&self) -> Option<Score> {
        self.plans.get(self.leader).map(|plan| plan.score)
    }

    /// Whether a plan with this `penalty` could still win.
    #[cfg(feature = "alloc")]
    pub fn is_open_to(&self, penalty: Penalty) -> bool {
        let slack = MISALIGNED * MAX_MISALIGNED;
        self.best().is_none_or(|best| {
            best.course.reach < self.draft.len() || penalty < best.penalty.saturating_add(slack)
        })
    }

    /// The penalty of `script` for its cost, its slips and the text that it leaves.
    pub fn penalty(&self, script: &[Change]) -> Penalty {
        let edits =
            (self.draft.cost(script) as Penalty).saturating_mul(EDIT) / self.unit as Penalty;
        let distance = script.first().map_or(0, |first| self.error.saturating_sub(first.start()));
        let early = distance.checked_ilog2().map_or(0, |it| EARLY + DISTANCE * it as Penalty);
        edits.saturating_add(self.model.penalty(script)).saturating_add(early)
    }

    /// Enters `script`, if it gets past the error. It has the usual penalty unless it is given one.
    /// Says whether it was entered.
    pub fn offer(&mut self, script: &[Change], penalty: Option<Penalty>) -> Result<bool, Full> {
        let draft = self.draft;
        let is_barred =
            |change: &Change| draft.is_locked(change.start()) || self.banned.contains(change);
        let Some(last) = script.last().filter(|_| !script.iter().any(is_barred)) else {
            return Ok(false);
        };
        #[cfg(feature = "alloc")]
        if self.needs_rescan(script) {
            return self.offer_switch(script, penalty);
        }
        let meeting = self.meeting.max(last.end() + 1).min(draft.len());
        let failure = self.trial.try_script(draft, script, meeting)?;
        // One that fails at once is not worth weighing against one that never does.
        let is_outlasted = self.best().is_some_and(|best| best.course.reach == draft.len());
        #[cfg(feature = "alloc")]
        let is_outlasted = is_outlasted && !is_advised(draft, self.advice, script);
        if failure.is_some_and(|it| is_outlasted || it <= self.error || it < last.end()) {
            return Ok(false);
        }
        let course = self.follow(failure, meeting)?;
        let (cost, penalty) = (draft.cost(script), penalty.unwrap_or_else(|| self.penalty(script)));
        let mut plan = Plan::<S>::new(cost, penalty, course);
        plan.script.try_extend(script.iter().copied())?;
        self.enter(plan);
        Ok(true)
    }

    /// Parses on from the position `meeting`, unless the trial has already come to a `failure`.
    fn follow(&mut self, mut failure: Option<usize>, meeting: usize) -> Result<Course, Full> {
        let (draft, trial) = (self.draft, &mut *self.trial);
        let mut course = Course::default();
        #[cfg(feature = "alloc")]
        let so_far = trial.misaligned as Penalty;
        #[cfg(feature = "alloc")]
        if failure.is_none() {
            course.meeting = (meeting, trial.fingerprint());
            if let Some(known) = self.courses.iter().find(|known| known.meeting == course.meeting) {
                return Ok(Course { misaligned: so_far + known.misaligned, ..*known });
            }
        }
        let near = (self.meeting + LAYOUT_REACH).max(meeting).min(draft.len());
        if failure.is_none() {
            failure = trial.run(draft, meeting, &[], near)?;
        }
        course.misaligned = trial.misaligned as Penalty;
        if failure.is_none() {
            failure = trial.run(draft, near, &[], draft.len())?;
        }
        course.reach = failure.unwrap_or(draft.len());
        #[cfg(feature = "alloc")]
        {
            course.future = trial.last_fingerprint;
            if course.meeting.0 > 0 {
                self.courses.push(Course { misaligned: course.misaligned - so_far, ..course });
            }
        }
        Ok(course)
    }

    /// Drops the plans for which `is_kept` does not hold.
    pub fn keep_only(&mut self, is_kept: impl Fn(&Plan<S>) -> bool) {
        #[cfg(feature = "alloc")]
        core::mem::take(&mut self.plans).into_iter().filter(is_kept).for_each(|it| self.enter(it));
        #[cfg(not(feature = "alloc"))]
        self.plans.retain(|plan| is_kept(plan));
    }

    fn enter(&mut self, plan: Plan<S>) {
        let leads = self.best().is_none_or(|best| plan.score.margin(&best) < 0);
        if leads && !cfg!(feature = "alloc") {
            self.plans.clear();
        }
        if leads {
            self.leader = self.plans.len();
        }
        let _ = Buffer::try_push(&mut self.plans, plan);
    }
}

impl<S: Storage> Plan<S> {
    #[inline(always)]
    fn new(cost: Cost, penalty: Penalty, course: Course) -> Self {
        Self {
            score: Score { cost, penalty, course, outlook: (0, course.reach) },
            script: Default::default(),
            #[cfg(feature = "alloc")]
            rescan: None,
            #[cfg(feature = "alloc")]
            is_pair: false,
        }
    }
}

//! Goes from error to error, and at each has plans proposed, judged and made.
//!
//! All the work is counted. The searches draw on the user's budget. The rest has an allowance for each
//! token of the input, and once that is spent the text is skipped unread, so the time is linear.

#[cfg(feature = "alloc")]
mod alternatives;
mod commit;
#[cfg(feature = "alloc")]
mod holes;
mod opener;
mod round;
#[cfg(not(feature = "alloc"))]
pub mod small;

use core::ops::Range;

use round::Round;

use super::budget::{Budget, Settings, Steps};
use super::change::{Change, Cost, least_price};
use super::completion::complete;
use super::draft::{Cache, Demand, Original, Run, only_short_inputs};
use super::judge::{Contest, Counts, Model};
use super::lookup::Lookups;
use super::report::{Repair, Repairs};
use super::stretches::{Check, Stretches};
use super::table::count_below;
use super::trial::Trial;
use super::tuning::{ALLOWANCE, CONFIRM, HEAD_START, HORIZON, MAX_BANNED, PROBE};
use crate::base::{Buffer, Full, List, Storage};
use crate::error::Locator;

/// What recovery needs of a parser.
pub struct Task<'a> {
    pub original: &'a Original<'a>,
    pub lookup: Lookups<'a>,
    pub check: &'a mut Check<'a>,
    pub settings: Settings,
    pub depth_limit: usize,
}

/// Fills `repairs`, and says whether they are known to be least. `None` if no edits give a sentence.
/// It is the same for every grammar.
#[inline(never)]
pub fn plan<S: Storage>(task: Task<'_>, repairs: &mut Repairs<S>) -> Result<Option<bool>, Full> {
    let mut planner = Planner::<S> {
        budget: Budget::new(task.settings.memory),
        cache: Cache::new(
            task.original,
            task.lookup,
            #[cfg(feature = "alloc")]
            task.settings,
        ),
        trial: Trial::new(),
        repairs: &mut repairs.list,
        counts: (0..0, Counts::default()),
        #[cfg(feature = "alloc")]
        habits: Default::default(),
        banned: List::new(),
        is_least: true,
        task,
    };
    let outcome = planner.repair();
    repairs.steps = planner.budget.spent.saturating_add(planner.trial.steps as Steps);
    let (is_least, text) = (planner.is_least, planner.task.original.text);
    if outcome == Ok(true) && planner.task.original.is_whole() {
        text.into_iter().for_each(|text| locate(text, &mut repairs.list));
    }
    Ok(outcome?.then_some(is_least))
}

struct Planner<'a, 't, S: Storage> {
    task: Task<'t>,
    budget: Budget,
    /// Whether every search so far has run to its end, and no plan was dearer than it found.
    is_least: bool,
    repairs: &'a mut S::Repairs<Repair>,
    /// The model's counts, and the tokens that they were made on.
    counts: (Range<usize>, Counts),
    #[cfg(feature = "alloc")]
    habits: super::judge::Habits,
    /// Edits at the current error that have turned out to have no text.
    banned: List<Change, MAX_BANNED>,
    trial: Trial<S>,
    cache: Cache<'t, S>,
}

impl<S: Storage> Planner<'_, '_, S> {
    fn repair(&mut self) -> Result<bool, Full> {
        let settings = self.task.settings;
        // A short input is one region, so its regional repair is the global one.
        self.budget.renew(settings, settings.is_global && only_short_inputs::<S>());
        let mut is_found = self.repair_regions()?;
        if !self.task.original.is_whole() {
            return Ok(is_found);
        } else if (settings.is_global || !is_found) && !only_short_inputs::<S>() {
            self.budget.renew(settings, settings.is_global);
            is_found = self.repair_whole(is_found)?;
        }
        Ok(is_found || self.start_over()?)
    }

    /// Repairs one error after another. False if there is one that it cannot get past.
    fn repair_regions(&mut self) -> Result<bool, Full> {
        let (mut furthest, mut stalls, mut previous) = ((0, 0), 0, None);
        'errors: while let Some(error) = self.next_error()? {
            #[cfg(feature = "alloc")]
            self.check_room_to_close()?;
            let entry = self.cache.draft().entries[error];
            let place = (entry.start, entry.number);
            // The text of a repair can imply more tokens without end, so with context only bytes are progress.
            #[cfg(feature = "alloc")]
            let place = if self.task.original.has_context() { (entry.start, 0) } else { place };
            stalls = if place > furthest { 0 } else { stalls + 1 };
            furthest = furthest.max(place);
            self.budget.reach(entry.number as usize);
            let distance = previous.replace(error).map_or(HORIZON.1, |it| error.saturating_sub(it));
            #[cfg_attr(
                not(feature = "alloc"),
                expect(unused_mut, reason = "inputs are read whole")
            )]
            let mut horizon = distance.saturating_mul(4).clamp(HORIZON.0, HORIZON.1);
            self.banned.clear();
            let made = loop {
                self.read_to(error.saturating_add(horizon))?;
                let (credit, limit) = (self.credit(entry.number as usize), self.task.depth_limit);
                let is_stuck = stalls > PROBE || self.banned.len() == MAX_BANNED;
                let contest = &mut Round::new(credit, limit, is_stuck);
                match self.with_contest(error, |it| contest.play(it))? {
                    round::Outcome::Made(made) => break made,
                    #[cfg(feature = "alloc")]
                    round::Outcome::Undecided => horizon = horizon.saturating_mul(4),
                    round::Outcome::Unwritten(change) => {
                        Buffer::try_push(&mut self.banned, change)?;
                    }
                    round::Outcome::Stuck if self.take_back(error) => continue 'errors,
                    round::Outcome::Stuck => return Ok(false),
                }
            };
            self.is_least &= made.is_least;
            if made.is_last {
                break;
            } else if stalls > CONFIRM {
                return Ok(false);
            }
            self.rewind(made.from);
        }
        Ok(true)
    }

    /// Fails if the memory limit has no room for edits that close all that is open.
    #[cfg(feature = "alloc")]
    fn check_room_to_close(&self) -> Result<(), Full> {
        let edits = self.trial.height().saturating_mul(super::tuning::SYMBOL_MEMORY);
        let room = self.task.settings.token_room(self.repairs.len(), edits);
        if self.cache.draft().len() > room { Err(Full) } else { Ok(()) }
    }

    /// Takes back the last repair, if it is what the parser fails on at the position `error`, or after.
    fn take_back(&mut self, error: usize) -> bool {
        let draft = self.cache.draft();
        let is_in_the_way = draft.entries[error..].iter().any(|entry| entry.is_locked);
        let Some(first) = self.repairs.last().filter(|_| is_in_the_way).map(|it| &it.edits[0])
        else {
            return false;
        };
        let index = count_below(draft.entries, |it| (it.number as usize) < first.token_index());
        let from = draft.checkpoint_before(index.min(error));
        self.repairs.pop();
        self.rewind(from);
        true
    }

    /// Searches the whole input at once. If `is_found`, that is for anything cheaper than the repairs.
    fn repair_whole(&mut self, is_found: bool) -> Result<bool, Full> {
        let regional = core::mem::take(self.repairs);
        let cost = regional.iter().map(Repair::cost).sum::<usize>().min(Cost::MAX as usize) as Cost;
        let limit = if is_found { cost.saturating_sub(1) } else { Cost::MAX };
        self.rewind(0);
        self.read_to(usize::MAX)?;
        self.banned.clear();
        let error = self.next_error()?.unwrap_or(0);
        let found = self.with_contest(error, |contest| round::search_whole(contest, limit));
        self.is_least = found.is_ok();
        if found != Ok(true) {
            *self.repairs = regional;
        }
        Ok(is_found || found == Ok(true))
    }

    /// When all else fails: the cheapest sentence, in place of the whole input.
    fn start_over(&mut self) -> Result<bool, Full> {
        self.is_least = false;
        self.repairs.clear();
        self.rewind(0);
        self.read_to(usize::MAX)?;
        let (draft, mut script) = (&self.cache.draft(), S::Draft::default());
        self.trial.seek(draft, 0)?;
        script.try_extend((0..draft.len() - 1).map(Change::delete))?;
        complete::<S>(draft, self.trial.seeds(), draft.len() - 1, usize::MAX, &mut script)?;
        let is_sentence = self.trial.try_script(draft, &script, draft.len())?.is_none();
        Ok(is_sentence
            && !script.is_empty()
            && draft.write(Run::of(&script), 0, Demand::BestEffort, self.repairs)?.is_some())
    }

    /// The position of the next token at which the draft fails.
    fn next_error(&mut self) -> Result<Option<usize>, Full> {
        let mut stride = HORIZON.0;
        loop {
            let before = self.trial.steps;
            self.read_to(self.cache.draft().len() + stride)?;
            // Each read may look far ahead in vain once more, so after such a one they get longer.
            let longest = HORIZON.1.max(self.trial.steps.wrapping_sub(before) / 2);
            let draft = self.cache.draft();
            let error = self.trial.first_error(&draft)?;
            if error.is_some() || draft.is_whole() {
                #[cfg(feature = "alloc")]
                let error = error.or_else(|| super::replay::refused_with_lookahead(&draft));
                return Ok(error);
            }
            stride = longest.min(2 * stride);
        }
    }

    /// Reads the draft up to `position`. With no heap, inputs are short and are read whole.
    fn read_to(&mut self, position: usize) -> Result<(), Full> {
        let position = if cfg!(feature = "alloc") { position } else { usize::MAX };
        let steps = self.cache.extend(position, self.repairs)?;
        self.trial.steps = self.trial.steps.wrapping_add(steps);
        Ok(())
    }

    /// Forgets the draft from `position` on.
    fn rewind(&mut self, position: usize) {
        self.cache.truncate(position);
        #[cfg(feature = "alloc")]
        self.trial.forget(position);
    }

    /// How many tokens' worth of the allowance is left at the token `number`. Below zero, that is how
    /// many must be skipped to pay for the work so far.
    fn credit(&self, number: usize) -> isize {
        let spent = if cfg!(feature = "alloc") { self.trial.steps / ALLOWANCE } else { 0 };
        (number + HEAD_START) as isize - spent as isize
    }

    fn with_contest<T>(&mut self, error: usize, play: impl FnOnce(&mut Contest<'_, S>) -> T) -> T {
        let draft = &self.cache.draft();
        #[cfg(feature = "alloc")]
        {
            use super::tuning::MODEL_REACH;
            let wanted = error.saturating_sub(MODEL_REACH)..draft.len().min(error + MODEL_REACH);
            let known = &self.counts.0;
            self.habits.forget();
            if known.end < wanted.end.min(error + HORIZON.0) || known.start > error {
                self.trial.steps += wanted.len();
                self.habits = super::judge::Habits::new(draft, wanted.clone());
                self.counts = (wanted.clone(), Counts::new(&draft.entries[wanted]));
            }
        }
        let mut contest = Contest {
            draft,
            model: Model::new(
                draft,
                &self.counts.1,
                #[cfg(feature = "alloc")]
                &self.habits,
            ),
            trial: &mut self.trial,
            stretches: Stretches { check: &mut *self.task.check, entries: draft.entries, steps: 0 },
            budget: &mut self.budget,
            repairs: self.repairs,
            banned: &self.banned,
            error,
            meeting: draft.len().min(error + 1 + CONFIRM),
            unit: least_price(draft.syntax),
            #[cfg(feature = "alloc")]
            courses: alloc::vec::Vec::new(),
            #[cfg(feature = "alloc")]
            advice: super::strategies::respell::known_message(draft, error).unwrap_or_default(),
            #[cfg(feature = "alloc")]
            guessed: {
                let near = &draft.entries[error..draft.len().min(error + super::tuning::DOUBT)];
                near.iter().rposition(|entry| entry.is_asked).map_or(0, |last| error + last + 1)
            },
            leader: 0,
            plans: List::new(),
        };
        let result = play(&mut contest);
        contest.trial.steps = contest.trial.steps.wrapping_add(contest.stretches.steps);
        result
    }
}

/// Gives positions to `repairs`, in one pass over the text.
fn locate(text: &[u8], repairs: &mut [Repair]) {
    let mut locator = Locator::default();
    for repair in repairs.iter_mut() {
        repair.position = Some(locator.locate(text, repair.span().start));
    }
    #[cfg(feature = "alloc")]
    {
        let mut all: alloc::vec::Vec<_> =
            repairs.iter_mut().flat_map(|it| &mut it.alternatives).collect();
        crate::base::sort_by_key(&mut all, |repair| repair.span().start);
        all.into_iter().for_each(|it| it.position = Some(locator.locate(text, it.span().start)));
    }
}

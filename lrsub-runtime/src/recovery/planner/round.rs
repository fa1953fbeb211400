//! Which strategies are asked about one error.

use super::commit::Made;
use crate::base::{Buffer, Full, Storage, Terminal};
use crate::recovery::budget::Exhausted;
use crate::recovery::change::{Change, Cost};
use crate::recovery::completion::complete;
use crate::recovery::draft::{Demand, Run, only_short_inputs};
use crate::recovery::judge::{Contest, Plan};
#[cfg(feature = "alloc")]
use crate::recovery::strategies::{
    close, headings, indentation, lines, pairs, phrases, quotes, respell, typing,
};
use crate::recovery::strategies::{far, resync, search};
use crate::recovery::tuning::{
    DOUBT, FEW_SCRIPTS, HEAD_START, MAX_SCRIPTS, NEAR, PROBE, SHORT_INPUT,
};
use crate::tables::Shape;

/// How a round ends.
pub enum Outcome {
    Made(Made),
    /// It takes more of the input to choose.
    #[cfg(feature = "alloc")]
    Undecided,
    /// The best plan has this edit, for which there is no text that scans as it should.
    Unwritten(Change),
    /// Nothing gets past the error.
    Stuck,
}

/// One try at an error.
pub struct Round {
    /// See `Planner::credit`.
    credit: isize,
    depth_limit: usize,
    /// Whether earlier tries have come to nothing.
    is_stuck: bool,
}

impl Round {
    pub fn new(credit: isize, depth_limit: usize, is_stuck: bool) -> Self {
        Self { credit, depth_limit, is_stuck }
    }

    pub fn play<S: Storage>(&self, contest: &mut Contest<'_, S>) -> Result<Outcome, Full> {
        let (draft, error) = (contest.draft, contest.error);
        let is_end = draft.kind(error) == Terminal::END;
        if self.is_stuck || self.credit < 0 && !is_end {
            return self.skip(contest, error + self.credit.min(-1).unsigned_abs());
        }
        #[cfg(feature = "alloc")]
        if let Some(surroundings) = draft.original.surroundings
            && typing::propose(contest, surroundings.cursor)?
        {
            return contest.commit(false);
        }
        let is_short = only_short_inputs::<S>() || draft.is_whole() && draft.len() <= SHORT_INPUT;
        let has_surplus = self.credit > HEAD_START as isize / 2;
        // No edit before the shortest stretch that is no fragment could cure the error alone. Where one
        // edit does not do, the others may well lie just outside it.
        let (mut earliest, mut tokens) = (0, 0..draft.len());
        if !is_short {
            let floor = if has_surplus { draft.floor } else { error.saturating_sub(NEAR) };
            let stretch = contest.stretches.start_of(error, floor.min(error), NEAR).unwrap_or(None);
            earliest = stretch.unwrap_or(floor).min(error.saturating_sub(2));
            tokens = earliest.max(error.saturating_sub(NEAR))..contest.meeting;
        }

        let near = error.saturating_sub(NEAR).max(tokens.start)..error + 1;
        #[cfg(feature = "alloc")]
        mend_text(contest, earliest)?;
        // Most errors take one edit, which is quicker to try out than to search for.
        search::propose_single_edits(contest, near, |it, change| it.draft.could_fit(change))?;
        let (has_far, mut is_least) = (earliest < tokens.start, contest.banned.is_empty());
        if has_far && !is_short {
            far::propose(contest, earliest..tokens.start)?;
            #[cfg(feature = "alloc")]
            {
                is_least &= phrases::propose(contest, tokens.start, contest.unit).is_ok();
            }
        }
        let limit = cost_to_match(contest);
        let most = if has_surplus { MAX_SCRIPTS } else { FEW_SCRIPTS };
        let least = match limit <= contest.unit && !is_short {
            true => Ok(Some(limit)),
            false => search::propose(contest, tokens.clone(), limit, most),
        };
        is_least &= least.is_ok();
        #[cfg(feature = "alloc")]
        if let Ok(cost) = least
            && let limit = cost.unwrap_or(limit).min(cost_to_match(contest))
            && has_far
            && limit > contest.unit
        {
            is_least &= phrases::propose(contest, tokens.start, limit).is_ok();
        }
        #[cfg(feature = "alloc")]
        if has_surplus {
            pairs::propose(contest)?;
            headings::propose(contest)?;
            lines::propose(contest, earliest)?;
            contest.follow_advice();
        }
        // The scripts of a long completion are too many to be sure that this one is among them.
        #[cfg(feature = "alloc")]
        if is_end && least.is_ok_and(|cost| cost > Some(contest.unit)) {
            resync::propose_completion(contest)?;
        }
        let is_searched = matches!(least, Ok(Some(_))) && !contest.plans.is_empty();
        if !last_resort(contest, is_searched)? || !is_searched && self.is_too_deep(contest)? {
            let end = resync::good_text(contest, draft.len() - 1);
            return self.skip(contest, end.max(error + 1));
        }
        #[cfg(feature = "alloc")]
        if has_surplus && contest.is_undecided() {
            return Ok(Outcome::Undecided);
        } else if has_surplus {
            contest.look_ahead()?;
        }
        let least = least.unwrap_or(None).unwrap_or(limit);
        is_least &= contest
            .best()
            .is_some_and(|best| best.cost <= least && best.course.reach >= tokens.end);
        contest.commit(is_least)
    }

    /// Whether the stack has used up half of the depth limit, and the text at the error is nonsense.
    fn is_too_deep<S: Storage>(&self, contest: &mut Contest<'_, S>) -> Result<bool, Full> {
        let (error, limit) = (contest.error, contest.draft.len().min(contest.error + NEAR));
        Ok(!only_short_inputs::<S>()
            && contest.trial.seek(contest.draft, error)?.is_none()
            && contest.trial.height() > self.depth_limit / 2
            && resync::good_text(contest, limit) == error + NEAR)
    }

    /// Deletes the tokens from the error to the position `end`, whatever comes of it.
    fn skip<S: Storage>(&self, contest: &mut Contest<'_, S>, end: usize) -> Result<Outcome, Full> {
        let (draft, error) = (contest.draft, contest.error);
        let (from, last) = (draft.checkpoint_before(error), draft.len() - 1);
        let (first_end, mut script) = (end.min(last), S::Tokens::default());
        // The tokens on either side may run together, unless more is deleted.
        for end in first_end..=last {
            if end <= error || (error..end).any(|index| draft.is_locked(index)) {
                break;
            }
            script.clear();
            script.try_extend((error..end).map(Change::delete))?;
            if !only_short_inputs::<S>() {
                self.bring_down(contest, end, &mut script)?;
            }
            let is_last_try = end == last.min(first_end + DOUBT) || draft.is_locked(end);
            let demand = if is_last_try { Demand::BestEffort } else { Demand::AtAnyPrice };
            if let Some(new) = draft.write(Run::of(&script), from, demand, contest.repairs)? {
                return Ok(Outcome::Made(contest.made(from, new, false, false)));
            } else if is_last_try {
                break;
            }
        }
        Ok(Outcome::Stuck)
    }

    /// Nonsense opens more than it closes. So if the stack is near the depth limit, this adds closers
    /// to `script`, which deletes the tokens from the error to the position `end`.
    fn bring_down<S: Storage>(
        &self,
        contest: &mut Contest<'_, S>,
        end: usize,
        script: &mut S::Tokens<Change>,
    ) -> Result<(), Full> {
        let (draft, error) = (contest.draft, contest.error);
        contest.trial.seek(draft, error)?;
        let height = contest.trial.height();
        if height > self.depth_limit / 2 {
            complete::<S>(draft, contest.trial.seeds(), end, height / 4, script)?;
            if contest.trial.try_script(draft, script, end)?.is_some() {
                script.truncate(end - error);
            }
        }
        Ok(())
    }
}

/// Asks for plans that change how the text is scanned. No edit before `earliest` could cure the error.
#[cfg(feature = "alloc")]
fn mend_text<S: Storage>(contest: &mut Contest<'_, S>, earliest: usize) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    if draft.original.scan.is_none() {
        return Ok(());
    }
    let near = error.saturating_sub(NEAR);
    respell::propose(contest)?;
    respell::propose_split_keywords(contest, earliest.saturating_sub(2)..near)?;
    close::propose(contest)?;
    quotes::propose(contest)?;
    indentation::propose(contest)?;
    if draft.original.has_state() {
        search::propose_single_edits(contest, near..error + 1, |it, edit| {
            it.needs_rescan(&[edit])
        })?;
    }
    Ok(())
}

/// Asks for plans that skip to good text, unless the best so far is sound. False if there are none.
fn last_resort<S: Storage>(contest: &mut Contest<'_, S>, is_searched: bool) -> Result<bool, Full> {
    let (draft, error) = (contest.draft, contest.error);
    let reach = contest.best().map_or(error, |best| best.course.reach);
    #[cfg(feature = "alloc")]
    if reach < draft.len().min(error + 2 * NEAR) && resync::skip_nonsense(contest)? {
        return Ok(true);
    }
    let stands = reach >= draft.len().min(error + PROBE) || is_searched;
    // A separator that is put in loses nothing, so it need not be borne out by much.
    let separates = |plan: &Plan<S>| match plan.script[..] {
        [only] => !only.removes && only.put().is_some_and(|it| draft.shape(it) == Shape::Separator),
        _ => false,
    };
    if !stands && contest.plans.iter().any(separates) {
        contest.keep_only(separates);
        return Ok(true);
    }
    if stands {
        // If the text up to its failure is wrong in any context, no other plan would do better.
        let certain = |it: &mut Contest<'_, S>| it.stretches.first_refused(error + 1..reach + 1);
        if only_short_inputs::<S>() || reach == draft.len() || certain(contest) != Ok(None) {
            return Ok(true);
        }
    } else {
        contest.plans.clear();
    }
    let limit = (draft.len() - 1).min(if stands { error + NEAR } else { usize::MAX });
    let start = resync::good_text(contest, limit);
    resync::propose(contest, start)?;
    Ok(!contest.plans.is_empty())
}

/// The most that a plan may cost to be of interest: that of the best, if the text goes on well after it.
fn cost_to_match<S: Storage>(contest: &Contest<'_, S>) -> Cost {
    let is_sound = |reach| reach >= contest.draft.len().min(contest.meeting + NEAR);
    contest.best().filter(|best| is_sound(best.course.reach)).map_or(Cost::MAX, |best| best.cost)
}

/// Makes the least repair of the whole draft, and says whether one costs at most `limit`. In a long
/// input there are too many of that cost to rank, so it is the first that the search comes to.
pub fn search_whole<S: Storage>(
    contest: &mut Contest<'_, S>,
    limit: Cost,
) -> Result<bool, Exhausted> {
    let length = contest.draft.len();
    let most = if length <= SHORT_INPUT { MAX_SCRIPTS } else { 1 };
    if search::propose(contest, 0..length, limit, most)?.is_none() {
        return Ok(false);
    }
    let is_whole = contest.best().is_some_and(|best| best.course.reach == length);
    match is_whole.then(|| contest.commit(true)).transpose()? {
        Some(Outcome::Made(_)) => Ok(true),
        _ => Err(Exhausted),
    }
}

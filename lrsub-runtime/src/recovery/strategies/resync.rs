//! The last resort: skip to where good text starts, and bring the stack down to meet it.
//!
//! The substring driver tells good text without any stack: it is a long fragment. The stack comes down
//! by closing what is open on it or by dropping its top phrases. A plan only settles the matter if it
//! gets as far as the fragment does, so none is left that makes good text wrong.

use crate::base::{Buffer, Full, Storage};
use crate::recovery::change::Change;
use crate::recovery::completion::complete;
use crate::recovery::draft::only_short_inputs;
use crate::recovery::judge::Contest;
use crate::recovery::tuning::{CONFIRM, MAX_CLOSERS, MAX_LINES, MAX_LOST, PROBE};
use crate::tables::Shape;

/// The first position from the error on at which a long fragment starts, or else `limit`.
pub fn good_text<S: Storage>(contest: &mut Contest<'_, S>, limit: usize) -> usize {
    let mut start = contest.error;
    while start < limit
        && contest.stretches.first_refused(start..start + CONFIRM).is_ok_and(|it| it.is_some())
    {
        start += 1;
    }
    start
}

/// Offers ways to meet the good text that starts at the position `start`, the cheapest first.
#[inline(never)]
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>, start: usize) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    let refused = contest.stretches.first_refused(start..draft.len());
    let target = refused.unwrap_or(Some(start)).unwrap_or(draft.len());
    let mut is_met = meet(contest, error, start, target, MAX_CLOSERS)?;
    // What is dropped of the stack needs no closing, which may be cheaper, or the only way.
    let mut from = error;
    for _ in 0..if only_short_inputs::<S>() { 0 } else { MAX_LINES } {
        contest.trial.seek(draft, from)?;
        let earlier = contest.trial.seeds().path().find(|frame| (frame.first as usize) < from);
        let Some(frame) = earlier else { break };
        from = frame.first as usize;
        if is_met && error - from > MAX_LOST {
            break;
        }
        is_met |= meet(contest, from, start, target, if is_met { 1 } else { PROBE })?;
    }
    Ok(())
}

/// If the text at the error is lines of nonsense, offers to skip them in place of all other plans, which
/// would only make a program of it, a few tokens at a time. Says whether it did.
#[cfg(feature = "alloc")]
pub fn skip_nonsense<S: Storage>(contest: &mut Contest<'_, S>) -> Result<bool, Full> {
    use crate::recovery::tuning::{NONSENSE, NONSENSE_DENSITY};

    let (draft, error) = (contest.draft, contest.error);
    let (start, mut wrong) = (good_text(contest, draft.len() - 1), alloc::vec::Vec::new());
    if start < error + NONSENSE
        || draft.entries[start - 1].line == draft.entries[error].line
        || contest.stretches.find_disjoint(error..start, &mut wrong).is_err()
        || wrong.len() * NONSENSE_DENSITY < start - error
        || only_lacks_separators(contest, error + NONSENSE)?
    {
        return Ok(false);
    }
    let (others, leader) = (core::mem::take(&mut contest.plans), contest.leader);
    propose(contest, start)?;
    let is_skipped = !contest.plans.is_empty();
    if !is_skipped {
        (contest.plans, contest.leader) = (others, leader);
    }
    Ok(is_skipped)
}

/// Whether a separator at each error takes the parser to the position `end`.
#[cfg(feature = "alloc")]
fn only_lacks_separators<S: Storage>(
    contest: &mut Contest<'_, S>,
    end: usize,
) -> Result<bool, Full> {
    let (draft, mut script, mut error) = (contest.draft, alloc::vec::Vec::new(), contest.error);
    'errors: while error < end {
        for put in draft.syntax.tables.terminals().filter(|&it| draft.shape(it) == Shape::Separator)
        {
            script.push(Change::insert(error, put));
            let reach = contest.trial.try_script(draft, &script, end)?.unwrap_or(end);
            if reach > error {
                error = reach;
                continue 'errors;
            }
            script.pop();
        }
        return Ok(false);
    }
    Ok(true)
}

/// Offers to close all that is open at the error, which is the end of input.
#[cfg(feature = "alloc")]
pub fn propose_completion<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, mut script) = (contest.draft, S::Tokens::default());
    contest.trial.seek(draft, contest.error)?;
    complete::<S>(draft, contest.trial.seeds(), contest.error, MAX_CLOSERS, &mut script)?;
    contest.offer(&script, None).map(drop)
}

/// Drops the tokens from `from` to `start` and perhaps a few more, and puts in up to `most` closers.
/// Says whether some such plan gets to `target`.
fn meet<S: Storage>(
    contest: &mut Contest<'_, S>,
    from: usize,
    start: usize,
    target: usize,
    most: usize,
) -> Result<bool, Full> {
    let (draft, last) = (contest.draft, contest.draft.len() - 1);
    let (mut closers, mut script) = (S::Tokens::default(), S::Tokens::default());
    let can_end = draft.is_whole() && start + MAX_LOST >= last;
    contest.trial.seek(draft, from)?;
    complete::<S>(
        draft,
        contest.trial.seeds(),
        0,
        if can_end { usize::MAX } else { most },
        &mut closers,
    )?;
    contest.trial.steps = contest.trial.steps.wrapping_add(closers.len());
    for edits in 0..=closers.len().min(most) + MAX_LOST {
        let mut is_met = false;
        for resume in start..=last.min(start + edits.min(MAX_LOST)) {
            let count = edits - (resume - start);
            // Only all the closers will do at the end of the input.
            let is_end = resume == last && draft.is_whole();
            let count = if is_end && count == 0 {
                closers.len()
            } else if is_end {
                continue;
            } else {
                count
            };
            let Some(closers) = closers.get(..count) else { continue };
            script.clear();
            script.try_extend((from..resume).map(Change::delete))?;
            script
                .try_extend(closers.iter().map(|closer: &Change| closer.moved_to(resume as _)))?;
            is_met |= try_plan(contest, &script, resume)? >= target;
            // A separator that no production needs is not among the closers.
            for bridge in draft.syntax.tables.terminals().filter(|_| !only_short_inputs::<S>()) {
                let change = Change::insert(resume, bridge);
                if draft.shape(bridge) == Shape::Separator
                    && change.price(draft.syntax, bridge) > 0
                    && draft.could_fit(change)
                    && script.try_push(change).is_ok()
                {
                    is_met |= try_plan(contest, &script, resume)? >= target;
                    script.pop();
                }
            }
        }
        if is_met {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Offers `script` if the tokens from `resume` on parse for a while after it. Gives how far it gets.
fn try_plan<S: Storage>(
    contest: &mut Contest<'_, S>,
    script: &[Change],
    resume: usize,
) -> Result<usize, Full> {
    let end = contest.draft.len().min(resume + PROBE);
    if script.is_empty() || contest.trial.try_script(contest.draft, script, end)?.is_some() {
        return Ok(0);
    }
    let is_entered = contest.offer(script, None)?;
    Ok(contest.plans.last().filter(|_| is_entered).map_or(0, |plan| plan.score.course.reach))
}

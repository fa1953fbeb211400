//! The least repairs of the tokens around an error: Traviolia's regional recovery, section 5.6.

use core::ops::Range;

use crate::base::{Full, Storage, Terminal};
use crate::recovery::budget::Exhausted;
use crate::recovery::change::{Change, Cost};
use crate::recovery::chart::{Chart, Region};
use crate::recovery::draft::only_short_inputs;
use crate::recovery::judge::Contest;
use crate::recovery::tuning::{CONFIRM, DOUBT, MAX_GROWTH};

/// Offers up to `most` of the least repairs of `tokens`, if they cost at most `limit`. Gives their cost.
///
/// If the best then fails soon, and another repair might not, the region grows to take that in.
#[inline(never)]
pub fn propose<S: Storage>(
    contest: &mut Contest<'_, S>,
    mut tokens: Range<usize>,
    mut limit: Cost,
    most: usize,
) -> Result<Option<Cost>, Exhausted> {
    if !contest.budget.is_worth_a_search() {
        return Err(Exhausted);
    }
    let draft = contest.draft;
    let later = draft.entries.get(tokens.start..).unwrap_or_default();
    let has_invalid_text = later.iter().any(|entry| entry.kind == Terminal::INVALID);
    // To drop invalid text costs as little as an edit can.
    let least_price = if has_invalid_text { 1 } else { contest.unit };
    let (mut chart, mut stretches) = (Chart::<S>::default(), S::Tokens::default());
    let (mut unchecked, mut least) = (tokens.start, None);
    for _ in 0..=MAX_GROWTH {
        contest.budget.spend(tokens.end - unchecked)?;
        contest.stretches.find_disjoint(unchecked..tokens.end, &mut stretches)?;
        #[cfg(feature = "alloc")]
        contest.trial.forget_recent();
        contest.trial.seek(draft, tokens.start)?;
        let region = Region {
            draft,
            tokens: tokens.clone(),
            seeds: contest.trial.seeds(),
            stretches: &stretches,
            least_price,
            limit,
            wants_rivals: most > 1,
            banned: contest.banned,
            #[cfg(feature = "alloc")]
            phrases: &[],
        };
        let outcome = chart.search(&region, contest.budget);
        let Some(cost) = chart.cost() else { return outcome.map(|()| least) };
        offer_scripts(contest, &chart, most)?;
        outcome?;
        least = Some(cost);
        let reach = contest.best().map_or(usize::MAX, |best| best.course.reach);
        if only_short_inputs::<S>()
            || !(tokens.end..draft.len().min(tokens.end + DOUBT)).contains(&reach)
            || contest.stretches.first_refused(contest.error + 1..reach + 1)?.is_some()
        {
            break;
        }
        // It is only of use if it does no worse than one more edit at the failure.
        (unchecked, limit) = (tokens.end, limit.min(cost.saturating_add(contest.unit)));
        tokens.end = draft.len().min(reach + 1 + CONFIRM);
    }
    Ok(least)
}

fn offer_scripts<S: Storage>(
    contest: &mut Contest<'_, S>,
    chart: &Chart<S>,
    most: usize,
) -> Result<(), Exhausted> {
    let (mut odometer, mut script) = (Default::default(), S::Tokens::<Change>::default());
    for _ in 0..most {
        let Some(steps) = chart.next_script(&mut odometer, &mut script)? else { break };
        contest.trial.steps = contest.trial.steps.wrapping_add(steps);
        contest.offer(&script, None)?;
    }
    Ok(())
}

/// Offers each single edit among `tokens` for which `is_wanted` holds. It needs no chart.
pub fn propose_single_edits<S: Storage>(
    contest: &mut Contest<'_, S>,
    tokens: Range<usize>,
    is_wanted: impl Fn(&Contest<'_, S>, Change) -> bool,
) -> Result<(), Full> {
    let draft = contest.draft;
    for at in tokens.rev() {
        let before = draft.kind(at.wrapping_sub(1));
        let can_come = |put| at == 0 || draft.syntax.can_follow(before, put);
        for (change, _) in Change::all(draft.syntax, at, draft.kind(at)) {
            if change.put().is_none_or(can_come) && is_wanted(contest, change) {
                contest.offer(&[change], None)?;
            }
        }
    }
    Ok(())
}

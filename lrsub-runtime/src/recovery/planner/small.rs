//! The planner for firmware: no heap, one mode, and inputs no longer than a region.
//!
//! Such an input is searched whole and has too few tokens for a model or a layout, so one script mends
//! it all. Leaving the rest of the planner out saves about 12 KiB of flash.

use super::locate;
use super::opener::Closer;
use crate::base::{Buffer, Full, Storage, Terminal};
use crate::recovery::budget::{Budget, Exhausted, Settings};
use crate::recovery::change::{Change, Cost, next_run};
use crate::recovery::chart::{Chart, Region};
use crate::recovery::completion::complete;
use crate::recovery::draft::{Draft, Original, Run, SPACINGS};
use crate::recovery::judge::plain_slip;
use crate::recovery::lookup::Lookups;
use crate::recovery::report::{Repair, Repairs};
use crate::recovery::table::Number;
use crate::recovery::trial::Trial;
use crate::recovery::tuning::{MAX_SCRIPTS, Penalty};

/// See [`super::plan`].
#[inline(never)]
pub fn plan<S: Storage>(
    original: &Original<'_>,
    lookup: Lookups<'_>,
    settings: Settings,
    repairs: &mut Repairs<S>,
) -> Result<Option<bool>, Full> {
    let mut entries = S::Tokens::default();
    let (draft, trial) = (&Draft::read(original, lookup, &mut entries)?, &mut Trial::<S>::new());
    let (mut script, mut budget) = (S::Tokens::default(), Budget::new(settings.memory));
    budget.renew(settings, settings.is_global);
    // A search that runs out while it looks for rivals has still found a least repair.
    let _ = search(draft, trial, &mut budget, &mut script);
    let is_least = !script.is_empty();
    repairs.steps = budget.spent;
    if !guess(draft, trial, &mut script)? {
        return Ok(None);
    }
    write(draft, trial, &script, &mut repairs.list)?;
    if let Some(text) = original.text {
        locate(text, &mut repairs.list);
    }
    Ok(Some(is_least))
}

/// Fills `best` with the likeliest of the least repairs that it comes to.
#[inline(never)]
fn search<S: Storage>(
    draft: &Draft<'_>,
    trial: &mut Trial<S>,
    budget: &mut Budget,
    best: &mut S::Tokens<Change>,
) -> Result<(), Exhausted> {
    let (mut chart, mut wrong) = (Chart::<S>::default(), S::Tokens::default());
    // Stretches that must each hold an edit: neighbours that cannot be, or all up to the first error.
    let (error, mut unchecked) = (trial.first_error(draft)?, 0);
    for last in 0..draft.len() {
        let start = match draft.kind(last) {
            Terminal::INVALID => last,
            kind if last > unchecked && !draft.syntax.can_follow(draft.kind(last - 1), kind) => {
                last - 1
            }
            _ if Some(last) == error => unchecked,
            _ => continue,
        };
        unchecked = last + 1;
        wrong.try_push(start as Number..unchecked as Number)?;
    }
    trial.seek(draft, 0)?;
    let region = Region {
        draft,
        tokens: 0..draft.len(),
        seeds: trial.seeds(),
        stretches: &wrong,
        least_price: 1,
        limit: Cost::MAX,
        wants_rivals: true,
        banned: &[],
    };
    let outcome = chart.search(&region, budget);
    let (mut odometer, mut script, mut least) =
        (Default::default(), S::Tokens::default(), Penalty::MAX);
    for _ in 0..MAX_SCRIPTS {
        if chart.cost().is_none() || chart.next_script(&mut odometer, &mut script)?.is_none() {
            break;
        }
        let own = script.iter().map(|&change| penalty(draft, change)).sum();
        if own < least {
            least = own;
            best.clear();
            best.try_extend(script.iter().copied())?;
        }
    }
    outcome
}

/// Adds to `script` until it gives a sentence: at each error, the single edit that gets furthest. False
/// if that takes a token which may not be inserted.
#[inline(never)]
fn guess<S: Storage>(
    draft: &Draft<'_>,
    trial: &mut Trial<S>,
    script: &mut S::Tokens<Change>,
) -> Result<bool, Full> {
    while let Some(error) = trial.try_script(draft, script, draft.len())? {
        let (mut best, mut furthest, mut least) = (Change::delete(error), error, Penalty::MIN);
        for at in script.last().map_or(0, |last| last.end())..error + 1 {
            for (change, _) in Change::all(draft.syntax, at, draft.kind(at)) {
                script.try_push(change)?;
                let reach = trial.try_script(draft, script, draft.len())?.unwrap_or(draft.len());
                script.pop();
                let own = penalty(draft, change);
                if reach > furthest || reach == furthest && own < least {
                    (best, furthest, least) = (change, reach, own);
                }
            }
        }
        if furthest == error && error + 1 == draft.len() {
            trial.try_script(draft, script, error)?;
            complete::<S>(draft, trial.seeds(), error, usize::MAX, script)?;
            return Ok(trial.try_script(draft, script, draft.len())?.is_none());
        }
        script.try_push(best)?;
    }
    Ok(true)
}

/// Writes `script` as `repairs`, in the first spacing with which the text scans as it should.
#[inline(never)]
fn write<S: Storage>(
    draft: &Draft<'_>,
    trial: &mut Trial<S>,
    script: &[Change],
    repairs: &mut S::Repairs<Repair>,
) -> Result<(), Full> {
    for &spacing in &SPACINGS {
        repairs.clear();
        let mut rest = script;
        while let Some(changes) = next_run(&mut rest) {
            let mut run = Run::of(changes);
            if let [only] = changes
                && let Some(closer) = only.put().and_then(|put| Closer::of(draft.syntax, put))
            {
                trial.try_script(draft, &script[..script.len() - rest.len()], only.end())?;
                run.opener = closer.opener(draft, trial.seeds());
            }
            draft.append(run, spacing, repairs)?;
        }
        if draft.has_faithful_kinds(repairs) {
            break;
        }
    }
    Ok(())
}

/// Of two slips that are as likely, the later wins, since the parser saw nothing wrong before it.
#[inline(never)]
fn penalty(draft: &Draft<'_>, change: Change) -> Penalty {
    plain_slip(draft, change) - Penalty::from(change.at)
}

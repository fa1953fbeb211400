//! Text that is wrong only because it is still being typed.
//!
//! All that comes before the cursor is then the start of something right, but for a token that is half
//! typed. So it is finished there, in the shortest way after which the rest of the text fits as it did.

use alloc::vec::Vec;

use super::close;
use crate::base::{Full, Storage, Terminal};
use crate::recovery::change::Change;
use crate::recovery::completion::complete;
use crate::recovery::judge::Contest;
use crate::recovery::tuning::{EDIT, MAX_CLOSERS, Penalty, UNTYPED};
use crate::tables::Shape;

/// Offers to finish the text at the offset `cursor`. Says whether the best plan then needs no rival.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>, cursor: usize) -> Result<bool, Full> {
    let (draft, error) = (contest.draft, contest.error);
    let is_typed = |index: &usize| {
        let entry = &draft.entries[*index];
        (entry.start < cursor || !entry.is_written && entry.end <= cursor) && !entry.is_implied()
    };
    let typed = draft.entries.partition_point(|entry| entry.start <= cursor);
    let last = (0..typed).rev().find(is_typed);
    let next = last.map_or(0, |last| last + 1);
    // An unfinished token may be scanned as several, of which the error is the first or the invalid one.
    let invalid =
        (error..next.min(error + 2)).rev().find(|&index| draft.kind(index) == Terminal::INVALID);
    for index in invalid.into_iter().flat_map(|invalid| error..=invalid) {
        if close::propose_at(contest, index, cursor)? {
            return Ok(true);
        }
    }
    if next > error + 1 {
        return Ok(false);
    }
    let half = last.filter(|&last| draft.span(last).end >= cursor && !draft.is_locked(last));
    let mut scripts = Vec::new();
    if next <= error {
        finish(contest, Vec::new(), next, &mut scripts)?;
    }
    if let Some(half) = half {
        let text = draft.slice(draft.span(half));
        let begins = |kind: &Terminal| {
            let info = draft.syntax.terminal(*kind);
            info.is_literal
                && info.prices.put_in > 0
                && info.name.len() > text.len()
                && info.name.as_bytes().starts_with(text)
        };
        for kind in draft.syntax.tables.terminals().filter(begins) {
            finish(contest, [Change::replace(half, kind)].into(), next, &mut scripts)?;
        }
        if scripts.is_empty() && half == error {
            finish(contest, [Change::delete(half)].into(), next, &mut scripts)?;
        }
    }
    scripts.sort_by_key(Vec::len);
    if offer_until_one_fits(contest, &scripts)? {
        return Ok(true);
    } else if draft.syntax.layout.is_none_or(|layout| layout.indent.is_none()) {
        return Ok(false);
    }
    // Here the line is finished first, and its blocks then are errors of their own. Those may be at the same
    // offset as this one, or before it if an open bracket has taken in the lines that are further out.
    let is_taken_in = || draft.entries[next].step.is_some_and(|step| step < 0);
    if contest.plans.is_empty()
        && next <= error
        && (draft.entries[error].is_implied() || is_taken_in())
    {
        contest.error = next.saturating_sub(1);
        offer_until_one_fits(contest, &scripts)?;
        contest.error = error;
    }
    Ok(!contest.plans.is_empty())
}

/// Says whether the rest of the text parses after one of `scripts`.
fn offer_until_one_fits<S: Storage>(
    contest: &mut Contest<'_, S>,
    scripts: &[Vec<Change>],
) -> Result<bool, Full> {
    for script in scripts {
        if contest.offer(script, Some(EDIT + UNTYPED * script.len() as Penalty))?
            && contest.best().is_some_and(|best| best.course.reach == contest.draft.len())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Adds to `scripts` the ways to go on from `script` at the token `at`, or after what the editor has put
/// there: closing brackets and the end of the line.
fn finish<S: Storage>(
    contest: &mut Contest<'_, S>,
    mut script: Vec<Change>,
    mut at: usize,
    scripts: &mut Vec<Vec<Change>>,
) -> Result<(), Full> {
    let (draft, end) = (contest.draft, contest.draft.len().min(at + MAX_CLOSERS));
    while at < end && contest.trial.try_script(draft, &script, at)?.is_none() {
        let (entry, known) = (&draft.entries[at], script.len());
        let is_new_line = entry.step.is_some() && draft.entries[at.saturating_sub(1)].is_implied();
        if !entry.is_locked {
            complete::<S>(draft, contest.trial.seeds(), at, MAX_CLOSERS, &mut script)?;
        }
        let is_found =
            !entry.is_locked && close_at(contest, &script, known, at, is_new_line, scripts)?;
        let is_closer = draft.shape(entry.kind) == Shape::Closing && entry.step.is_none();
        if entry.is_written && !entry.is_implied() && (is_found || !is_closer) {
            break;
        }
        let mut counts = known..=script.len();
        let count = loop {
            let Some(count) = counts.next() else { return Ok(()) };
            if contest.trial.try_script(draft, &script[..count], at + 1)?.is_none() {
                break count;
            }
        };
        script.truncate(count);
        at += 1;
    }
    Ok(())
}

/// Adds to `scripts` the shortest start of `longest` after which the rest fits, and says whether there is one.
/// Its edits from `known` on are closers before the token `at`. If that `is_new_line`, they are whole lines.
fn close_at<S: Storage>(
    contest: &mut Contest<'_, S>,
    longest: &[Change],
    known: usize,
    at: usize,
    is_new_line: bool,
    scripts: &mut Vec<Vec<Change>>,
) -> Result<bool, Full> {
    let draft = contest.draft;
    // Inside brackets the draft has no line ends, so only a rescan can tell whether finishing the line will do.
    let line_end = draft.syntax.layout.and_then(|layout| layout.line_end);
    let rest_of_line =
        longest.iter().position(|change| line_end.is_some() && change.put() == line_end);
    scripts.extend(
        rest_of_line
            .filter(|&count| count > 0 && !is_new_line)
            .map(|count| longest[..count].to_vec()),
    );
    // A separator that no production needs is not among the closers.
    let is_bridge = |&kind: &Terminal| {
        let change = Change::insert(at, kind);
        draft.shape(kind) == Shape::Separator
            && change.price(draft.syntax, kind) > 0
            && draft.could_fit(change)
    };
    let bridges = Vec::from_iter(draft.syntax.tables.terminals().filter(is_bridge).map(Some));
    for count in known..=longest.len() {
        for bridge in [None].iter().chain(&bridges) {
            let mut script = longest[..count].to_vec();
            script.extend(bridge.map(|kind| Change::insert(at, kind)));
            if script.last().is_some_and(|&last| {
                draft.could_fit(last) && (!is_new_line || last.put() == line_end)
            }) && contest.trial.try_script(draft, &script, draft.len())?.is_none()
            {
                scripts.push(script);
                return Ok(true);
            }
        }
    }
    Ok(false)
}

//! Whole lines that should not be there: one that is repeated, or some that are not in the language.

use alloc::vec::Vec;
use core::ops::Range;

use crate::base::{Full, Storage, Terminal};
use crate::recovery::change::Change;
use crate::recovery::draft::Draft;
use crate::recovery::judge::Contest;
use crate::recovery::tuning::{
    DOUBT, DROPPED_LINE, DROPPED_TOKEN, FOLLOWED, MAX_LINES, Penalty, REPEATED_LINE,
    UNREADABLE_LINE,
};

/// Offers to drop the lines at the error, and those since the token `earliest` that are repeated.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>, earliest: usize) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    if draft.original.text.is_none() {
        return Ok(());
    }
    let starts_line = |index: &usize| draft.entries[*index].step.is_some();
    let starts = (earliest.saturating_sub(DOUBT)..=error).rev().filter(starts_line);
    let repeated = starts.clone().filter_map(|start| repeated(draft, start));
    for tokens in repeated.take(FOLLOWED) {
        drop_tokens(contest, tokens, REPEATED_LINE)?;
    }
    // An error at the start of a line may be that of the line before.
    let has_holes = draft.syntax.holes().next().is_some();
    for start in starts.take(1 + usize::from(starts_line(&error))) {
        let (mut end, mut penalty) = (start, 0);
        for _ in 0..MAX_LINES {
            let Some(line) = line_at(draft, end) else { break };
            let cost = draft.cost(&Vec::from_iter(line.clone().map(Change::delete)));
            let edits = (cost / contest.unit) as Penalty;
            let own = DROPPED_LINE + DROPPED_TOKEN * edits;
            penalty += if has_holes { own.min(UNREADABLE_LINE) } else { own };
            end = line.end;
            drop_tokens(contest, start..end, penalty)?;
        }
    }
    Ok(())
}

fn drop_tokens<S: Storage>(
    contest: &mut Contest<'_, S>,
    tokens: Range<usize>,
    penalty: Penalty,
) -> Result<(), Full> {
    if contest.is_open_to(penalty) {
        contest.offer(&Vec::from_iter(tokens.map(Change::delete)), Some(penalty))?;
    }
    Ok(())
}

/// The tokens of the line that starts with the token `start`, if it is short and another follows it.
fn line_at(draft: &Draft<'_>, start: usize) -> Option<Range<usize>> {
    let later = draft.entries.get(start + 1..)?.iter().take(DOUBT);
    let length = later.into_iter().position(|it| it.step.is_some() || it.kind == Terminal::END)?;
    Some(start..start + 1 + length)
}

/// The line that starts with the token `start`, if the one before it is the same and needed no repair.
fn repeated(draft: &Draft<'_>, start: usize) -> Option<Range<usize>> {
    let line = line_at(draft, start)?;
    let before = start.checked_sub(line.len())?..start;
    let text = |tokens: &Range<usize>| {
        let first = &draft.entries[tokens.start];
        let bytes = draft.slice(first.start..draft.span(tokens.end - 1).end);
        (first.step.is_some(), first.indentation, bytes)
    };
    let is_right = draft.entries[before.clone()].iter().all(|entry| !entry.is_locked);
    (is_right && text(&before) == text(&line)).then_some(line)
}

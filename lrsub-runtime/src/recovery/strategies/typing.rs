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
    if next > error + 1 {
        return Ok(false);
    }
    let half = last.filter(|&last| draft.span(last).end >= cursor && !draft.is_locked(last));
    if let Some(open) = half.filter(|&half| draft.kind(half) == Terminal::INVALID)
        && close::propose_at(contest, open, cursor)?
    {
        return Ok(true);
    }
    let mut scripts = Vec::new();
    if next <= error {
        let implied =
            draft.entries[next..error].iter().take_while(|entry| entry.is_implied()).count();
        for at in next..=next + implied {
            finish(contest, None, at, &mut scripts)?;
        }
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
            finish(contest, Some(Change::replace(half, kind)), next, &mut scripts)?;
        }
        if scripts.is_empty() && half == error {
            finish(contest, Some(Change::delete(half)), next, &mut scripts)?;
        }
    }
    scripts.sort_by_key(Vec::len);
    for script in scripts {
        if contest.offer(&script, Some(EDIT + UNTYPED * script.len() as Penalty))?
            && contest.best().is_some_and(|best| best.course.reach == draft.len())
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Adds to `scripts` the edit `first` with the fewest closers before the token `at` that could do.
fn finish<S: Storage>(
    contest: &mut Contest<'_, S>,
    first: Option<Change>,
    at: usize,
    scripts: &mut Vec<Vec<Change>>,
) -> Result<(), Full> {
    let (draft, mut longest) = (contest.draft, Vec::from_iter(first));
    if draft.is_locked(at) || contest.trial.try_script(draft, &longest, at)?.is_some() {
        return Ok(());
    }
    let known = longest.len();
    complete::<S>(draft, contest.trial.seeds(), at, MAX_CLOSERS, &mut longest)?;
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
            if script.last().is_some_and(|&last| draft.could_fit(last))
                && contest.trial.try_script(draft, &script, draft.len())?.is_none()
            {
                scripts.push(script);
                return Ok(());
            }
        }
    }
    // Inside brackets the draft has no line ends, so only a rescan can tell whether finishing the line will do.
    let line_end = draft.syntax.layout.and_then(|layout| layout.line_end);
    let rest_of_line =
        longest.iter().position(|change| line_end.is_some() && change.put() == line_end);
    scripts.extend(rest_of_line.filter(|&count| count > 0).map(|count| longest[..count].to_vec()));
    Ok(())
}

//! Mistakes of layout: lines that are indented wrongly or cut off, and a missing block.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::iter::repeat_n;
use core::ops::Range;

use crate::base::{Full, Storage, Terminal};
use crate::lexer::Indentation;
use crate::recovery::change::Change;
use crate::recovery::completion::complete;
use crate::recovery::draft::Draft;
use crate::recovery::judge::Contest;
use crate::recovery::report::{Edit, Mended};
use crate::recovery::tuning::{
    CONTINUED, DOUBT, EARLIER_LINE, EDIT, MAX_CLOSERS, MAX_LINES, MISSING_BLOCK, MOVED_BLOCK,
    MOVED_COLUMN, PAST_BLANK_LINE, Penalty, REINDENTED, RESCAN, UNTYPED,
};
use crate::tables::Layout;

/// Offers other indentation for the line of the error and those just before it.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    let Some(layout) = draft.syntax.layout else { return Ok(()) };
    if layout.line_end == Some(draft.kind(error)) {
        propose_rest_of_line(contest, layout)?;
        return propose_continuation(contest, layout);
    }
    propose_block(contest, layout)?;
    let first = (error..draft.len()).find(|&index| !draft.entries[index].is_implied());
    let Some(first) = first.filter(|&it| layout.indent.is_some() && begins_line(draft, it)) else {
        return Ok(());
    };
    let lines = (first.saturating_sub(DOUBT)..=first).rev().filter(|&it| begins_line(draft, it));
    for (distance, line) in lines.take(MAX_LINES).enumerate() {
        let own = indentation(draft, line);
        let later =
            (line + 1..draft.len().min(line + RESCAN / 2)).filter(|&it| begins_line(draft, it));
        let mut targets = draft.levels_before(line);
        targets.push(draft.deeper(targets.last().copied(), line));
        targets.extend(later.clone().next().map(|next| indentation(draft, next)));
        targets.push(Indentation::default());
        targets.sort_by_key(|it| (it.columns, it.blanks));
        targets.dedup();
        // The lines inside it move along, and so may those that are level with it.
        let along = |least: u32| {
            let inside =
                later.clone().take_while(move |&it| indentation(draft, it).columns >= least);
            Vec::from_iter([line].into_iter().chain(inside))
        };
        let mut groups = Vec::from([[line].into(), along(own.columns + 1), along(own.columns)]);
        groups.dedup();
        for target in targets.into_iter().rev().filter(|&it| it != own).take(2 * MAX_LINES) {
            let slip = REINDENTED
                + EARLIER_LINE * distance as Penalty
                + if target > own && follows_blank_line(draft, line) { PAST_BLANK_LINE } else { 0 }
                + MOVED_COLUMN * own.columns.abs_diff(target.columns).min(32) as Penalty;
            // Of those, it is likelier that all were moved than that a line's place among them has changed.
            for (lines, rank) in groups.iter().rev().zip(0..) {
                let edits = lines.iter().map(|&it| reindent(draft, it, own, target)).collect();
                let slip =
                    slip + if lines.len() > 1 { MOVED_BLOCK + rank * MOVED_BLOCK } else { 0 };
                contest.offer_blanks(edits, EDIT + slip, || wording(own, target, lines.len()))?;
            }
        }
    }
    Ok(())
}

/// If a block must begin at the error, offers one with a hole in it, or else the shortest.
fn propose_block<S: Storage>(contest: &mut Contest<'_, S>, layout: &Layout) -> Result<(), Full> {
    let (draft, error, Some([indent, dedent])) = (contest.draft, contest.error, layout.indent)
    else {
        return Ok(());
    };
    let [open, close] = [indent, dedent].map(|kind| Change::insert(error, kind));
    if contest.trial.try_script(draft, &[open], error)?.is_some() {
        return Ok(());
    }
    let mut shortest = Vec::from([open]);
    complete::<S>(draft, contest.trial.seeds(), error, MAX_CLOSERS, &mut shortest)?;
    shortest.truncate(shortest.iter().position(|&it| it == close).map_or(0, |last| last + 1));
    let line_end = layout.line_end.map(|kind| Change::insert(error, kind));
    let holes = draft.syntax.holes().map(|hole| Change::insert(error, hole));
    let filled = holes
        .flat_map(|hole| [None, line_end].map(|end| [Some(open), Some(hole), end, Some(close)]));
    for script in filled.map(|it| Vec::from_iter(it.into_iter().flatten())).chain([shortest]) {
        if contest.offer(&script, Some(EDIT + MISSING_BLOCK))? {
            break;
        }
    }
    Ok(())
}

/// Offers to finish the line that ends at the error. One that is cut off is one mistake, however much is open.
fn propose_rest_of_line<S: Storage>(
    contest: &mut Contest<'_, S>,
    layout: &Layout,
) -> Result<(), Full> {
    let (draft, error, mut script) = (contest.draft, contest.error, Vec::new());
    contest.trial.seek(draft, error)?;
    complete::<S>(draft, contest.trial.seeds(), error, MAX_CLOSERS, &mut script)?;
    script.truncate(script.iter().position(|it| it.put() == layout.line_end).unwrap_or(0));
    if script.len() > 1 {
        contest.offer(&script, Some(EDIT + UNTYPED * script.len() as Penalty))?;
    }
    Ok(())
}

/// If the line after the error, which is a line end, is indented as if it went on with it.
fn propose_continuation<S: Storage>(
    contest: &mut Contest<'_, S>,
    layout: &Layout,
) -> Result<(), Full> {
    let (draft, error, mark) = (contest.draft, contest.error, layout.continuation);
    if !mark.is_empty() && layout.indent.is_some_and(|[indent, _]| draft.kind(error + 1) == indent)
    {
        let edit = blanks(draft, error, draft.span(error), format!(" {mark}").into());
        let wording = || format!("missing `{mark}` to go on in the next line");
        contest.offer_blanks([edit].into(), EDIT + CONTINUED, wording)?;
    }
    Ok(())
}

/// Whether the token `index` is the first of a line that is not inside another.
fn begins_line(draft: &Draft<'_>, index: usize) -> bool {
    let entry = &draft.entries[index];
    let follows_end = index == 0 || draft.entries[index - 1].is_implied();
    entry.step.is_some() && entry.is_written && entry.kind != Terminal::END && follows_end
}

fn follows_blank_line(draft: &Draft<'_>, index: usize) -> bool {
    let before = draft.entries[..index].iter().rfind(|entry| !entry.is_implied());
    let gap = draft.slice(before.map_or(0, |entry| entry.end)..draft.span(index).start);
    let mut whole_lines =
        gap.split_inclusive(|&byte| byte == b'\n').skip(1).filter(|it| it.ends_with(b"\n"));
    whole_lines.any(|line| line.trim_ascii().is_empty())
}

fn indentation(draft: &Draft<'_>, index: usize) -> Indentation {
    draft.indentation_at(draft.span(index).start)
}

/// Moves the line of the token `index` as far as it is `from` one indentation `to` another.
fn reindent(draft: &Draft<'_>, index: usize, from: Indentation, to: Indentation) -> Edit {
    let before = draft.slice(0..draft.span(index).start);
    let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    let start = start.max(draft.original.start());
    let length = before[start..].iter().take_while(|byte| b" \t".contains(byte)).count();
    let tabs = to.columns.saturating_sub(to.blanks).div_ceil(7).min(to.blanks) as usize;
    let mut text =
        Vec::from_iter(repeat_n(b'\t', tabs).chain(repeat_n(b' ', to.blanks as usize - tabs)));
    text.extend(before[start..start + length].iter().skip(from.blanks as usize));
    blanks(draft, index, start..start + length, text)
}

/// The edit that puts `text`, which has no token, in the place of `bytes` before the token `index`.
fn blanks(draft: &Draft<'_>, index: usize, bytes: Range<usize>, text: Vec<u8>) -> Edit {
    let number = draft.entries[index].number as usize;
    let change = if bytes.is_empty() {
        Change::insert(number, Terminal::END)
    } else {
        Change::delete(number)
    };
    let mut edit = Edit::new(draft.syntax, change, Terminal::END, bytes);
    edit.mended = Some(Box::new(Mended { text, ..Mended::default() }));
    edit
}

fn wording(own: Indentation, target: Indentation, count: usize) -> String {
    let subject =
        if count == 1 { "this line is".into() } else { format!("these {count} lines are") };
    let fault = match own.partial_cmp(&target) {
        Some(core::cmp::Ordering::Greater) => "indented too far",
        Some(_) => "not indented far enough",
        None => "indented with other tabs and spaces than the block",
    };
    format!("{subject} {fault}")
}

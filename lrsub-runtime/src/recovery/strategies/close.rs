//! Strings and comments that are left open.
//!
//! The scanner's own tables say what would end such a token. That ending is tried at each place on
//! the line, and at the ends of later lines if the token may span them. A lost quote often shows only
//! after it has paired up with the next one, so whole tokens before the error are suspects too.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use super::splice::{QUOTES, kind_name, splice};
use crate::base::{Full, Quotation, Storage, Terminal};
use crate::recovery::draft::is_word;
use crate::recovery::judge::Contest;
use crate::recovery::report::Edit;
use crate::recovery::tuning::{
    CLOSED, CLOSED_LATE, MAX_LINE_ENDS, MAX_LINES, NEAR, Penalty, RESCAN, WRONG_QUOTE,
};

/// The most bytes of an opening that are mirrored to make an ending.
const MAX_MIRRORED: usize = 8;

/// A token that may have been meant to end elsewhere.
struct Suspect {
    index: usize,
    /// The bytes that it could cover with no ending.
    open: Range<usize>,
    endings: Vec<Vec<u8>>,
}

/// Offers to close the tokens near the error.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    let line = draft.line(error, 2 * NEAR);
    let has_invalid_text = line.clone().any(|index| draft.kind(index) == Terminal::INVALID);
    let mut tried = BTreeSet::new();
    for index in line.start.min(error.saturating_sub(NEAR))..line.end {
        let is_near = has_invalid_text && line.contains(&index);
        let Some(suspect) = suspect(contest, index, is_near) else { continue };
        for ending in &suspect.endings {
            close_on_line(contest, &suspect, ending, &mut tried)?;
            close_on_later_line(contest, &suspect, ending)?;
        }
    }
    Ok(())
}

/// Offers to end the invalid token `index` at `offset`. Says whether that gets past the error.
pub fn propose_at<S: Storage>(
    contest: &mut Contest<'_, S>,
    index: usize,
    offset: usize,
) -> Result<bool, Full> {
    let Some(suspect) = suspect(contest, index, true) else { return Ok(false) };
    for ending in &suspect.endings {
        // The last bytes may be the start of the ending, or of an escape, which the ending would only finish.
        let typed = contest.draft.slice(suspect.open.start + ending.len()..offset);
        let begun = (1..ending.len()).rfind(|&count| typed.ends_with(&ending[..count]));
        let rest = begun.map(|count| ending[count..].to_vec());
        for ending in rest.into_iter().chain([ending.clone(), ending.repeat(2)]) {
            if offer_ending(contest, &suspect, offset..offset, &ending, CLOSED)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// `is_near` says that there is invalid text on the line of the token `index`.
fn suspect<S: Storage>(
    contest: &mut Contest<'_, S>,
    index: usize,
    is_near: bool,
) -> Option<Suspect> {
    let (draft, lexicon) = (contest.draft, contest.draft.syntax.lexicon);
    let entry = draft.entries.get(index).filter(|entry| entry.is_written)?;
    let (is_invalid, modes) = (entry.kind == Terminal::INVALID, draft.modes_before(index));
    let is_literal = draft.syntax.terminal(entry.kind).is_literal;
    if is_literal && entry.overhang <= 2 || entry.kind == Terminal::END {
        return None;
    }
    let (mode, rest) = (modes.current(), draft.slice(entry.start..usize::MAX));
    let (length, extent) = (entry.end - entry.start, lexicon.extent(mode, rest));
    contest.trial.steps += extent.live / 4;
    let is_delimited = extent.open + 1 == length && extent.open > 0 && !is_word(rest[0]);
    let touches_error = index + 1 == contest.error && draft.span(index + 1).start == entry.end;
    let is_long = rest[..length].contains(&b'\n');
    let is_open = is_invalid || extent.open > length + 1;
    let (mut open, mut endings) = (entry.start..entry.start + extent.open.max(length), Vec::new());
    if is_open || is_delimited && (is_near || touches_error || is_long) {
        let first_line =
            rest[..extent.open].split(|&byte| byte == b'\n').next().unwrap_or_default();
        // The line may end in the middle of an escape, or of the ending itself.
        let starts = [first_line, &first_line[..first_line.len().saturating_sub(1)]];
        let found = starts.into_iter().filter(|it| !it.is_empty());
        endings.extend(found.filter_map(|start| lexicon.ending(mode, start)).min_by_key(Vec::len));
    }
    if let Some(opening) = lexicon.opening(mode, rest).filter(|_| is_invalid || is_long) {
        // Only the callback knows the ending, but it is nearly always the mirror of the opening.
        let mirror: Vec<u8> = opening.iter().rev().map(|&byte| mirror(byte)).collect();
        endings.extend((1..=mirror.len().min(MAX_MIRRORED)).map(|length| mirror[..length].into()));
    }
    if lexicon.has_modes() && !is_literal && (is_invalid || modes.depth() > 0) {
        for (exit, is_silent) in lexicon.exits() {
            endings.extend((1..=if is_silent { 3 } else { 1 }).map(|depth| exit.repeat(depth)));
        }
        open.end = open.end.max(entry.end);
    }
    (!endings.is_empty()).then_some(Suspect { index, open, endings })
}

fn mirror(byte: u8) -> u8 {
    b"([{<".iter().position(|&opener| opener == byte).map_or(byte, |index| b")]}>"[index])
}

/// Tries `ending` at each place on the first line of `suspect`. Before the token it is an opening.
fn close_on_line<S: Storage>(
    contest: &mut Contest<'_, S>,
    suspect: &Suspect,
    ending: &[u8],
    tried: &mut BTreeSet<(usize, Vec<u8>)>,
) -> Result<(), Full> {
    let (draft, own) = (contest.draft, suspect.open.start);
    let line = draft.slice(own..suspect.open.end).split(|&byte| byte == b'\n').next();
    let end = own + line.map_or(0, |line| line.strip_suffix(b"\r").unwrap_or(line).len());
    let is_symmetric = draft.slice(own..end).starts_with(ending);
    let first = if is_symmetric { draft.line(suspect.index, NEAR).start } else { suspect.index };
    for at in (draft.span(first).start..end.min(own + RESCAN)).chain([end]) {
        let [left, right] = [at.wrapping_sub(1), at].map(|at| draft.byte(at));
        let [left, right] = [left, right].map(|byte| byte.unwrap_or(b'\n'));
        if is_word(left) && is_word(right) || !tried.insert((at, ending.into())) {
            continue;
        }
        let is_beside_blank = if at < own { right == b' ' } else { left == b' ' };
        let slip = CLOSED + if is_beside_blank { CLOSED_LATE } else { 0 };
        offer_ending(contest, suspect, at..at, ending, slip)?;
        if is_symmetric && right != ending[0] && QUOTES.contains(&right) {
            offer_ending(contest, suspect, at..at + 1, ending, WRONG_QUOTE)?;
        }
    }
    Ok(())
}

/// Tries `ending` at the ends of the later lines of `suspect`, until a few have worked.
fn close_on_later_line<S: Storage>(
    contest: &mut Contest<'_, S>,
    suspect: &Suspect,
    ending: &[u8],
) -> Result<(), Full> {
    let (text, start) = (contest.draft.slice(suspect.open.clone()), suspect.open.start);
    let breaks = (0..text.len()).filter(|&at| text[at] == b'\n').skip(1).take(MAX_LINE_ENDS);
    let last = text.strip_suffix(b"\n").map_or(text.len(), <[u8]>::len);
    let mut found = 0;
    for (line, end) in breaks.chain(text.contains(&b'\n').then_some(last)).enumerate() {
        let at = start + end - usize::from(text[..end].ends_with(b"\r"));
        contest.trial.steps += end / 4;
        let slip = CLOSED + CLOSED_LATE * (1 + line as Penalty);
        found += usize::from(offer_ending(contest, suspect, at..at, ending, slip)?);
        if found == MAX_LINES {
            break;
        }
    }
    Ok(())
}

fn offer_ending<S: Storage>(
    contest: &mut Contest<'_, S>,
    suspect: &Suspect,
    bytes: Range<usize>,
    ending: &[u8],
    slip: Penalty,
) -> Result<bool, Full> {
    let draft = contest.draft;
    let is_at_edge = |edit: &Edit| edit.span().start == bytes.start || edit.span().end == bytes.end;
    let edit = splice(draft, suspect.index, bytes.clone(), ending);
    let Some(edit) = edit.filter(is_at_edge) else { return Ok(false) };
    let say = |edit: &Edit| {
        let [ending, found] = [ending, draft.slice(edit.span())].map(Quotation::new);
        match edit.span() {
            span if span.is_empty() => format!("missing {ending}"),
            span if span.start == bytes.start => format!("missing {ending} before {found}"),
            _ => format!("unfinished {}{found}: missing {ending}", kind_name(draft, edit)),
        }
    };
    contest.offer_mended(edit, slip, say)
}

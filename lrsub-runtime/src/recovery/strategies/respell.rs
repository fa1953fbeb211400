//! Tokens that are misspelt so badly that they are scanned as several, or as a part of one: `funct=ion`,
//! `=<`, `!=`, `returnx`.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::ops::Range;

use super::splice::splice;
use crate::base::{Full, Quotation, Storage, Terminal};
use crate::recovery::change::Change;
use crate::recovery::draft::{Draft, is_word};
use crate::recovery::judge::{Contest, is_near_miss};
use crate::recovery::report::{Edit, Gap, Mended};
use crate::recovery::tuning::{
    JOINED, JOINED_NEW, KNOWN, MODEL_REACH, NEAR, PARTED, PROBE, Penalty, RESPELT,
};
use crate::tables::{Mistake, Piece, Shape};

/// The most bytes of a literal that is looked for among several tokens.
const MAX_LENGTH: usize = 16;

/// Offers to read some tokens near the error as one.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    for first in error.saturating_sub(NEAR)..draft.len().min(error + 2) {
        for mistake in draft.syntax.mistakes {
            if let Some((meant, tokens)) = mistake.meant.zip(matches(draft, mistake, first)) {
                let say = |found| format!("unexpected {found}: {}", mistake.message);
                offer_literal(contest, tokens, meant, KNOWN, say)?;
            }
        }
        if first + PROBE >= error {
            near_misses(contest, first)?;
            part(contest, first)?;
        }
        let bytes = draft.span(first);
        let gap = bytes.end..draft.span(first + 1).start;
        let strays = [bytes.start, bytes.end.saturating_sub(1), gap.start];
        let is_new = [true, bytes.len() > 1, gap.len() == 1];
        for (at, _) in strays.into_iter().zip(is_new).filter(|&(_, is_new)| is_new) {
            join(contest, at)?;
        }
    }
    Ok(())
}

/// Offers to join the keywords among `tokens` that one character splits. Each half may be a good name,
/// so the error can show far away.
pub fn propose_split_keywords<S: Storage>(
    contest: &mut Contest<'_, S>,
    tokens: Range<usize>,
) -> Result<(), Full> {
    let (draft, syntax) = (contest.draft, contest.draft.syntax);
    for index in tokens.rev().take(MODEL_REACH).filter(|&index| index + 2 < draft.len()) {
        let (start, at) = (draft.span(index).start, draft.span(index).end);
        let Some(rest) =
            [1, 2].map(|it| draft.span(index + it)).into_iter().find(|it| it.start == at + 1)
        else {
            continue;
        };
        let is_split = |&(word, _): &(Terminal, Terminal)| {
            let name = syntax.terminal(word).name.as_bytes();
            name.len() + 1 + start == rest.end
                && name.strip_prefix(draft.slice(start..at)) == Some(draft.slice(rest.clone()))
        };
        if draft.shape(draft.kind(index)) == Shape::Value
            && syntax.lexicon.shadows.iter().any(is_split)
        {
            join(contest, at)?;
        }
    }
    Ok(())
}

/// The grammar's own message for a mistake at the token `error`, if it names no token that was meant.
pub fn known_message(draft: &Draft<'_>, error: usize) -> Option<&'static str> {
    let is_here = |mistake: &&Mistake| {
        let mut found =
            (error.saturating_sub(NEAR)..=error).filter_map(|it| matches(draft, mistake, it));
        mistake.meant.is_none() && found.any(|tokens| tokens.end >= error)
    };
    draft.syntax.mistakes.iter().find(is_here).map(|mistake| mistake.message)
}

/// The tokens from `first` on that the pattern of `mistake` matches.
fn matches(draft: &Draft<'_>, mistake: &Mistake, first: usize) -> Option<Range<usize>> {
    let mut next = first;
    for piece in mistake.pattern {
        let entry = draft.entries.get(next).filter(|entry| entry.is_written)?;
        next += 1 + match *piece {
            Piece::Token(kind) => (entry.kind == kind).then_some(0)?,
            Piece::Text(text) => {
                let end = entry.start + text.len();
                (draft.slice(entry.start..end) == text.as_bytes()).then_some(())?;
                let inside = draft.entries[next..].iter().take_while(|it| it.end <= end);
                inside.into_iter().position(|entry| entry.end == end)?
            }
        };
    }
    Some(first..next)
}

/// Offers the literals that the tokens from `first` on nearly spell, if nothing stands between them.
fn near_misses<S: Storage>(contest: &mut Contest<'_, S>, first: usize) -> Result<(), Full> {
    let (draft, start) = (contest.draft, contest.draft.span(first).start);
    for last in first + 1..draft.len() {
        let bytes = draft.span(last);
        if bytes.is_empty()
            || bytes.start != draft.span(last - 1).end
            || bytes.end > start + MAX_LENGTH
        {
            break;
        }
        let text = draft.slice(start..bytes.end);
        // Only a whole word is misspelt, and a stray character between two is dropped by `join`.
        let has_word = text.iter().any(|&byte| is_word(byte));
        if has_word && !text.iter().all(|&byte| is_word(byte)) {
            break;
        }
        for meant in draft.syntax.tables.terminals() {
            let info = draft.syntax.terminal(meant);
            if info.is_literal
                && info.name.len() + usize::from(has_word) >= text.len()
                && is_near_miss(text, info.name.as_bytes())
            {
                let say = |found| format!("expected {}, found {found}", info.display);
                offer_literal(contest, first..last + 1, meant, RESPELT, say)?;
            }
        }
    }
    Ok(())
}

/// Offers to replace `tokens` by one of the kind `meant`. `say` words that, given what was found.
fn offer_literal<S: Storage>(
    contest: &mut Contest<'_, S>,
    tokens: Range<usize>,
    meant: Terminal,
    slip: Penalty,
    say: impl FnOnce(Quotation) -> String,
) -> Result<(), Full> {
    let draft = contest.draft;
    let bytes = draft.span(tokens.start).start..draft.span(tokens.end - 1).end;
    let mut edit = Edit::new(draft.syntax, Change::replace(0, meant), meant, bytes.clone());
    let gap = |own: Option<&u8>, other: Option<&u8>| match own.zip(other) {
        Some((&own, &other)) if is_word(own) && other > b' ' && !b"([{)]},;".contains(&other) => {
            Gap::Space
        }
        _ => Gap::None,
    };
    let (before, after) = (draft.slice(0..bytes.start), draft.slice(bytes.end..usize::MAX));
    edit.gaps = [gap(edit.part(1).first(), before.last()), gap(edit.part(1).last(), after.first())];
    contest.offer_mended(edit, slip, |_| say(Quotation::new(draft.slice(bytes)))).map(drop)
}

/// Offers to drop the character at `at`, if those on either side of it then are in one token.
fn join<S: Storage>(contest: &mut Contest<'_, S>, at: usize) -> Result<(), Full> {
    let draft = contest.draft;
    let &[left, stray, right] = draft.slice(at.wrapping_sub(1)..at + 2) else { return Ok(()) };
    // A point belongs to numbers as much as to signs.
    let is_alike = is_word(left) == is_word(right) || left == b'.' || right == b'.';
    if is_word(stray) || stray < b' ' || left <= b' ' || right <= b' ' || !is_alike {
        return Ok(());
    }
    let Some(edit) = splice(draft, usize::MAX, at..at + 1, &[]) else { return Ok(()) };
    let say = |edit: &Edit| {
        let [new, old] = [edit.part(1), draft.slice(edit.span())].map(Quotation::new);
        format!("expected {new}, found {old}")
    };
    if let Some(put) = edit.change.put() {
        let slip = match draft.shape(put) {
            Shape::Word | Shape::Constant => RESPELT,
            Shape::Value if contest.has_word(put, edit.part(1)) => JOINED,
            // Two words with a space between them are nearly always two.
            Shape::Value if stray == b' ' => return Ok(()),
            Shape::Value => JOINED + JOINED_NEW,
            _ => JOINED,
        };
        contest.offer_mended(edit, slip, say)?;
    }
    Ok(())
}

/// Offers a space after each keyword that the token `index` begins with.
fn part<S: Storage>(contest: &mut Contest<'_, S>, index: usize) -> Result<(), Full> {
    let (draft, bytes) = (contest.draft, contest.draft.span(index));
    let text = draft.slice(bytes.clone());
    if draft.shape(draft.kind(index)) != Shape::Value {
        return Ok(());
    }
    for info in draft.syntax.terminals.iter().filter(|it| it.is_literal && it.shape == Shape::Word)
    {
        if text.len() > info.name.len() && text.starts_with(info.name.as_bytes()) {
            let at = bytes.start + info.name.len();
            let edit =
                Edit::new(draft.syntax, Change::insert(0, Terminal::END), Terminal::END, at..at);
            let mended = Some(Box::new(Mended { text: b" ".into(), ..Mended::default() }));
            let say = |_: &Edit| format!("missing a space after {}", info.display);
            contest.offer_mended(Edit { mended, ..edit }, PARTED, say)?;
        }
    }
    Ok(())
}

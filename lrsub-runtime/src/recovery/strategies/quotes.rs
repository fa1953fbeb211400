//! Strings whose quotes or escapes are wrong, though none is simply left open.

use alloc::format;
use alloc::vec::Vec;

use super::splice::{QUOTES, kind_name, splice};
use crate::base::{Full, Quotation, Storage, Terminal};
use crate::recovery::change::Change;
use crate::recovery::draft::is_word;
use crate::recovery::judge::Contest;
use crate::recovery::report::Edit;
use crate::recovery::tuning::{
    CLOSED, DOUBLED_QUOTE, EMPTY_QUOTES, INNER_QUOTES, NEAR, PROBE, RESCAN, STRAY_QUOTE, UNQUOTED,
    WRONG_QUOTE,
};
use crate::tables::Shape;

/// How far back from where a token goes wrong the character may be that began an escape.
const ESCAPE_LENGTH: usize = 8;

/// Offers to mend the strings on the line of the error.
pub fn propose<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    let line = draft.line(error, 2 * NEAR);
    let has_invalid_text = line.clone().any(|index| draft.kind(index) == Terminal::INVALID);
    for index in line.filter(|&index| draft.entries[index].is_written) {
        let (kind, text) = (draft.kind(index), draft.slice(draft.span(index)));
        if kind == Terminal::INVALID {
            mend_escapes(contest, index)?;
        }
        let quote = text.first().filter(|it| QUOTES.contains(it));
        let Some(&quote) = quote.filter(|_| !draft.syntax.terminal(kind).is_literal) else {
            continue;
        };
        if has_invalid_text {
            drop_quotes(contest, index, quote)?;
        }
        if (index + 1..=index + PROBE).contains(&error) {
            escape_quotes(contest, index, quote)?;
        }
    }
    add_quotes(contest)
}

/// Offers to drop the `quote` at either end of the token `index`, or to fill two that hold nothing.
fn drop_quotes<S: Storage>(
    contest: &mut Contest<'_, S>,
    index: usize,
    quote: u8,
) -> Result<(), Full> {
    let (draft, bytes) = (contest.draft, contest.draft.span(index));
    let (start, shown) = (bytes.start, Quotation::new(&[quote]));
    let is_doubled = |at: usize| draft.byte(at + 1) == Some(quote);
    let slip = |at| if is_doubled(at) { DOUBLED_QUOTE } else { STRAY_QUOTE };
    if bytes.len() > 1 {
        let edit = Edit::new(draft.syntax, Change::delete(0), Terminal::INVALID, start..start + 1);
        contest.offer_mended(edit, slip(start), |_| format!("stray {shown}"))?;
    }
    if draft.kind(index) != Terminal::INVALID {
        let Some(edit) = splice(draft, index, bytes.end - 1..bytes.end, &[]) else { return Ok(()) };
        let say =
            |it: &Edit| format!("stray {shown} in {}", Quotation::new(draft.slice(it.span())));
        contest.offer_mended(edit, slip(bytes.end - 1), say)?;
    } else if is_doubled(start)
        && let Some(edit) = splice(draft, index, start + 1..start + 1, b" ")
    {
        let say = |it: &Edit| {
            format!("nothing between the quotes of the {}", kind_name(draft, it).trim_end())
        };
        contest.offer_mended(edit, EMPTY_QUOTES, say)?;
    }
    Ok(())
}

/// Offers to let the token `index` end at a later `quote` on its line, by escaping those before that.
fn escape_quotes<S: Storage>(
    contest: &mut Contest<'_, S>,
    index: usize,
    quote: u8,
) -> Result<(), Full> {
    let (draft, start) = (contest.draft, contest.draft.span(index).end - 1);
    let rest =
        draft.slice(start..start + RESCAN).split(|&byte| byte == b'\n').next().unwrap_or_default();
    // A backslash is the usual escape, and the other is to write the quote twice.
    for escape in [b'\\', quote] {
        let (mut text, mut is_escaped, mut count) = (Vec::new(), false, 0);
        for (at, &byte) in rest.iter().enumerate() {
            if byte == quote && !is_escaped {
                if at > 0 {
                    let edit = splice(draft, index, start..start + at, &text);
                    let Some(edit) = edit.filter(|_| count < 2 * PROBE) else { break };
                    let say = |it: &Edit| {
                        let (name, new) = (kind_name(draft, it), Quotation::new(&[escape, quote]));
                        format!(
                            "{} ends the {name}too early: write {new}",
                            Quotation::new(&[quote])
                        )
                    };
                    contest.offer_mended(edit, INNER_QUOTES, say)?;
                }
                text.push(escape);
                count += 1;
            }
            text.push(byte);
            is_escaped = byte == b'\\' && !is_escaped;
        }
    }
    Ok(())
}

/// Offers quotes around text that starts at the error with a sign and a letter, as `%d` and `\n` do.
fn add_quotes<S: Storage>(contest: &mut Contest<'_, S>) -> Result<(), Full> {
    let (draft, error) = (contest.draft, contest.error);
    let (start, end) = (draft.span(error).start, draft.span(error).end);
    let is_letter = |at: usize| draft.byte(at).is_some_and(is_word);
    if draft.shape(draft.kind(error)) != Shape::Sign || end != start + 1 || !is_letter(end) {
        return Ok(());
    }
    let ends = (error + 1..draft.line(error, 2 * PROBE).end).map(|index| draft.span(index).end);
    for end in ends.filter(|&end| is_letter(end - 1)) {
        for &quote in QUOTES {
            let quoted = [&[quote], draft.slice(start..end), &[quote]].concat();
            let Some(edit) = splice(draft, error, start..end, &quoted) else { continue };
            let say = |_: &Edit| {
                format!("missing quotes around {}", Quotation::new(draft.slice(start..end)))
            };
            contest.offer_mended(edit, UNQUOTED, say)?;
        }
    }
    Ok(())
}

/// Offers to double each character that begins a bad escape in the token `index`, or else to drop the
/// character at which the token goes wrong.
fn mend_escapes<S: Storage>(contest: &mut Contest<'_, S>, index: usize) -> Result<(), Full> {
    let (draft, start) = (contest.draft, contest.draft.span(index).start);
    let (lexicon, mode) = (draft.syntax.lexicon, draft.modes_before(index).current());
    let mut text = draft.slice(start..draft.span(index).end + RESCAN).to_vec();
    let stop = lexicon.extent(mode, &text).live;
    if stop < 2 || matches!(text.get(stop..), None | Some([] | [b'\n', ..] | [b'\r', b'\n', ..])) {
        return Ok(());
    }
    if let Some(edit) =
        splice(draft, index, start + stop..start + stop + 1, &[]).filter(|_| text[stop] < b' ')
    {
        let stray = Quotation::new(&text[stop..=stop]);
        let say =
            |edit: &Edit| format!("stray {stray} in the {}", kind_name(draft, edit).trim_end());
        contest.offer_mended(edit, WRONG_QUOTE, say)?;
    }
    let (mut doubled, mut extent) = (Vec::new(), lexicon.extent(mode, &text));
    while extent.live == extent.open && doubled.len() < NEAR {
        let mut before = extent.live.saturating_sub(ESCAPE_LENGTH).max(1)..extent.live;
        let Some(at) = before.rfind(|&at| !is_word(text[at]) && !b"{}".contains(&text[at])) else {
            break;
        };
        text.insert(at, text[at]);
        let further = lexicon.extent(mode, &text);
        if further.live <= extent.live + 1 {
            return Ok(());
        }
        doubled.push(at);
        extent = further;
    }
    let (Some(&first), Some(&last)) = (doubled.first(), doubled.last()) else { return Ok(()) };
    // From the first escape to the character after the last.
    let end = last + 3 + text[last + 3..].iter().take_while(|&&byte| byte & 0xC0 == 0x80).count();
    let bytes = start + first..start + end - doubled.len();
    let Some(mut edit) = splice(draft, index, bytes.clone(), &text[first..end]) else {
        return Ok(());
    };
    if let Some(mended) = &mut edit.mended {
        mended.unchanged = [bytes.start - edit.bytes.start, edit.bytes.end - bytes.end];
    }
    let [old, new] = [draft.slice(bytes), &text[first..end]].map(Quotation::new);
    contest
        .offer_mended(edit, CLOSED, |_| format!("invalid escape in {old}: write {new}"))
        .map(drop)
}

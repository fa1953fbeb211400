//! How likely the text of some tokens is, for plans that cut the text into other tokens.
//!
//! A word that the file has elsewhere is cheap, and any other costs by its length, as a comment does.
//! So `fo o` becomes `foo` if the file has that, and a string is closed before the names that it knows.

use core::ops::Range;

use crate::base::Terminal;
use crate::recovery::draft::{Draft, Entry};
use crate::recovery::tuning::{BIT, CHARACTER, MODEL_REACH, NEW_WORD, Penalty};

/// How much cheaper it is to spell `text` as a token of this `kind` than as so many characters.
/// The tokens at `own` do not vouch for it.
pub fn saving(draft: &Draft<'_>, own: &Range<usize>, kind: Terminal, text: &[u8]) -> Penalty {
    let characters = CHARACTER * text.len().min(MODEL_REACH) as Penalty;
    if kind == Terminal::INVALID || kind == Terminal::END {
        return 0;
    } else if draft.syntax.terminal(kind).is_literal {
        return characters;
    }
    let before = &draft.entries[own.start.saturating_sub(MODEL_REACH)..own.start];
    let after = &draft.entries[own.end..draft.len().min(own.end + MODEL_REACH)];
    let (mut same, mut all) = (0_u32, 0_u32);
    for &Entry { start, end, .. } in before.iter().chain(after).filter(|entry| entry.kind == kind) {
        all += 1;
        same += u32::from(end - start == text.len() && draft.slice(start..end) == text);
    }
    match all.checked_div(same) {
        Some(rarity) => (characters - BIT * rarity.ilog2() as Penalty).max(0),
        None => -NEW_WORD,
    }
}

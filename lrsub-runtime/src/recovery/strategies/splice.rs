//! Makes an edit of a change to a few bytes, by finding the token that the change ends up in.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::ops::Range;

use crate::base::Terminal;
use crate::error::without_article;
use crate::recovery::change::Change;
use crate::recovery::draft::Draft;
use crate::recovery::report::{Edit, Mended};
use crate::recovery::tuning::RESCAN;

/// What people take for quotes. Whether one is a quote in this language, the scanner decides.
pub const QUOTES: &[u8] = b"\"'`";

/// The edit that puts `new` in the place of `bytes`, when the text is scanned from the token `first`,
/// or from the one at those bytes if that is earlier. It replaces the whole token or comment that then
/// holds `new`, or that runs across the place if `new` is empty. `None` if there is no such one.
pub fn splice(draft: &Draft<'_>, first: usize, bytes: Range<usize>, new: &[u8]) -> Option<Edit> {
    let first = first.min(draft.entries.partition_point(|entry| entry.end < bytes.start));
    let base = draft.entries.get(first)?.start.min(bytes.start);
    let rest = draft.slice(bytes.end..bytes.end + RESCAN);
    let text = [draft.slice(base..bytes.start), new, rest].concat();
    let changed = bytes.start - base..bytes.start - base + new.len();
    let mut scanner = draft.original.scanner(&text, Some((0, &draft.modes_before(first))));
    loop {
        let start = scanner.offset();
        let mut token = scanner.step();
        while token.is_none() && scanner.mode().is_silent {
            token = scanner.step();
        }
        let (end, put) = (scanner.offset(), token.map(|token| token.kind));
        if put == Some(Terminal::END) {
            return None;
        } else if end <= changed.start {
            continue;
        } else if end < changed.end || start >= changed.end || put == Some(Terminal::INVALID) {
            return None;
        }
        let old = base + start..bytes.end + (end - changed.end);
        let change = match put {
            Some(put) if old.is_empty() => Change::insert(0, put),
            Some(put) => Change::replace(0, put),
            None if old.is_empty() => return None,
            None => Change::delete(0),
        };
        let mended = Mended { text: text[start..end].into(), ..Mended::default() };
        let edit = Edit::new(draft.syntax, change, Terminal::INVALID, old);
        return Some(Edit { mended: Some(Box::new(mended)), ..edit });
    }
}

/// What `edit` makes and a space, or nothing if that is skipped text.
pub fn kind_name(draft: &Draft<'_>, edit: &Edit) -> String {
    let info = edit.change.put().map(|put| draft.syntax.terminal(put)).filter(|it| !it.is_literal);
    info.map_or(String::new(), |info| format!("{} ", without_article(info.display)))
}

//! Puts the tokens around a part of a text into its draft, locked.

use super::entry::indentation;
use super::{Cache, Draft, Entry};
use crate::base::{Buffer, Full, Storage, Terminal};
use crate::recovery::surroundings::Surroundings;
use crate::recovery::table::Number;

impl<S: Storage> Cache<'_, S> {
    /// Begins the draft with the tokens before the part.
    pub(super) fn begin_with(&mut self, surroundings: &Surroundings) -> Result<(), Full> {
        let (text, start) = (self.original.text.unwrap_or_default(), &surroundings.start);
        let modes = self.modes.number(&start.modes, surroundings.context.as_ref());
        let (mut last, mut level) = (0, 0);
        for token in &surroundings.before {
            let indentation = indentation(&text[token.line_start..token.bytes.start]);
            level = if indentation > last {
                (indentation - last).min(u8::MAX.into()) as u8
            } else {
                level
            };
            last = indentation;
            self.entries.try_push(Entry {
                start: token.bytes.start,
                end: token.bytes.end,
                line: token.line as u32,
                number: start.index.saturating_sub(1) as Number,
                modes,
                kind: token.kind,
                indentation,
                level,
                is_written: !token.bytes.is_empty(),
                is_locked: true,
                ..Entry::default()
            })?;
        }
        self.floor = self.entries.len();
        Ok(())
    }

    /// If the last entry is at the end of the part, ends the draft with the tokens `after` that.
    pub(super) fn end_with(&mut self, after: &[Terminal]) -> Result<bool, Full> {
        let end = self.original.text.unwrap_or_default().len();
        let is_last =
            |entry: &&mut Entry| entry.end == end && entry.is_written && !entry.is_implied;
        let Some(last) = self.entries.last_mut().filter(is_last).filter(|_| !after.is_empty())
        else {
            return Ok(false);
        };
        // It ties the part to what follows, unless it is what is wrong.
        last.is_locked |= last.kind != Terminal::INVALID;
        let (last, number) = (*last, last.number.saturating_add(1));
        if last.kind == Terminal::END {
            self.entries.pop();
        }
        let (is_written, is_locked, is_asked) = (false, true, false);
        let entry =
            Entry { start: end, number, step: None, is_written, is_locked, is_asked, ..last };
        self.entries.try_extend(after.iter().map(|&kind| Entry { kind, ..entry }))?;
        Ok(true)
    }
}

impl Draft<'_> {
    /// Whether `entry` is the last token of a part, after which come tokens that are not scanned.
    pub fn ends_part(&self, entry: &Entry) -> bool {
        self.original.surroundings.is_some_and(|it| !it.after.is_empty())
            && entry.is_locked
            && self.original.text.is_some_and(|text| entry.end == text.len())
    }
}

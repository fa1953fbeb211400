//! Text that is no token: how far it goes, and what is wrong with it.

use super::lexicon::{DEAD, Lexicon};
use super::longest::Walk;
use super::{Modes, Scanner, utf8};
use crate::base::Terminal;

/// Why some text is a [`Terminal::INVALID`] token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The bytes at this offset are not UTF-8. They are the token, or they cut it short.
    InvalidUtf8(usize),
    /// No token begins with these characters.
    Stray,
    /// It begins like this token, or like skipped text, but does not end like it.
    Unfinished(Option<Terminal>),
    /// It would enter more than [`Modes::MAX_DEPTH`] modes, with no heap.
    TooDeep,
    /// It is empty, and stands before a line that is indented like none of the open blocks.
    #[cfg(feature = "alloc")]
    Misaligned,
}

impl Lexicon {
    /// What is wrong with the invalid token at offset `start` of `text`.
    ///
    /// With several modes this scans the text before it again, which [`Scanner::flaw`] does not.
    pub fn flaw(&'static self, text: &[u8], start: usize) -> Flaw {
        let mut scanner = match self.modes.len() {
            1 if start > super::BYTE_ORDER_MARK.len() => {
                Scanner::resume(self, text, start, Modes::default())
            }
            _ => Scanner::new(self, text),
        };
        loop {
            let token = scanner.next_token();
            if token.start >= start || token.kind == Terminal::END {
                return if token.kind == Terminal::INVALID { scanner.flaw } else { Flaw::Stray };
            }
        }
    }
}

impl Scanner<'_> {
    /// Notes the flaw of a walk that matched nothing, and gives the end of the invalid token: what
    /// the walk took, up to the end of its line, or else all the characters that begin no token.
    pub(super) fn reject(&mut self, walk: &Walk) -> usize {
        let (text, start) = (self.text, self.offset);
        self.reach = self.reach.max((walk.stop + utf8::MAX_WIDTH).min(text.len() + 1));
        let mut end = if self.whole_characters {
            self.start_of_character(walk.stop)
        } else {
            utf8::character_around(text, walk.stop).start.max(start)
        };
        if end == start {
            return self.reject_strays();
        }
        let state = self.lexicon.run(walk.start, &text[start..end]);
        self.flaw = Flaw::Unfinished(self.lexicon.outcome(state).terminal);
        if let Some(index) = text[start + 1..end].iter().position(|&byte| byte == b'\n') {
            end = start + 1 + index;
        } else if end < text.len() && self.width_at(end).is_none() && self.whole_characters {
            self.flaw = Flaw::InvalidUtf8(end);
        }
        end - usize::from(
            end > start + 1 && matches!(text.get(end - 1..), Some([b'\r', b'\n', ..])),
        )
    }

    /// Takes back the bytes before `end` that are only part of a character.
    fn start_of_character(&mut self, end: usize) -> usize {
        let mut start = self.offset;
        while start < end {
            match self.width_at(start) {
                Some(width) if start + width <= end => start += width,
                _ => break,
            }
        }
        start
    }

    fn reject_strays(&mut self) -> usize {
        let is_utf8 = self.width_at(self.offset).is_some();
        self.flaw = if is_utf8 { Flaw::Stray } else { Flaw::InvalidUtf8(self.offset) };
        let mut end = self.offset;
        loop {
            let width = self.width_at(end);
            if end == self.text.len() || width.is_some() != is_utf8 {
                return end;
            }
            let bytes = &self.text[end..end + width.unwrap_or(1)];
            let may_begin_token = end > self.offset && (is_utf8 || !self.whole_characters);
            if may_begin_token && self.begins_token(bytes) {
                return end;
            }
            end += bytes.len();
            self.steps += bytes.len();
        }
    }

    /// Whether a walk from the start of `character` takes all of it, or matches a part.
    fn begins_token(&self, character: &[u8]) -> bool {
        let mut state = self.mode().start;
        let matches_part = character.iter().any(|&byte| {
            state = self.lexicon.next(state, byte);
            !self.whole_characters && self.lexicon.accepts(state)
        });
        matches_part || state != DEAD
    }

    /// Like [`utf8::width_at`], but notes how far it looks.
    #[inline(never)]
    fn width_at(&mut self, offset: usize) -> Option<usize> {
        let width = utf8::width_at(self.text, offset);
        let reach = offset + width.unwrap_or(utf8::MAX_WIDTH);
        self.reach = self.reach.max(reach.min(self.text.len() + 1));
        width
    }
}

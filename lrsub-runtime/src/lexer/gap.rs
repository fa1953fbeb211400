//! The skipped text between two tokens: whether a line begins in it, and how that is indented.

use core::cmp::Ordering;
use core::ops::Range;

use crate::scanner::Scanner;

/// The width of the blanks at the start of a line.
///
/// It is measured twice, as Python does it. Two lines can only be compared if it does not matter how
/// wide a tab is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Indentation {
    /// With a tab stop every eight columns.
    pub columns: u32,
    /// With a tab as wide as a space.
    pub blanks: u32,
}

impl Indentation {
    /// That of so many spaces.
    #[inline]
    pub fn spaces(count: u32) -> Self {
        Self { columns: count, blanks: count }
    }

    /// That of the line of `text` which has the byte at `offset`.
    pub fn at(text: &[u8], offset: usize) -> Self {
        let before = text.get(..offset).unwrap_or(text);
        Self::of(before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default())
    }

    /// That of the line which `text` begins. A form feed starts the count again.
    pub fn of(text: &[u8]) -> Self {
        let mut width = Self::default();
        for byte in text {
            let blanks = width.blanks.saturating_add(1);
            width = match byte {
                b' ' => Self { columns: width.columns.saturating_add(1), blanks },
                b'\t' => Self { columns: (width.columns | 7).saturating_add(1), blanks },
                b'\x0c' => Self::default(),
                _ => break,
            };
        }
        width
    }
}

impl PartialOrd for Indentation {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.columns.cmp(&other.columns)).filter(|&it| it == self.blanks.cmp(&other.blanks))
    }
}

/// Some skipped `bytes` of the text of `scanner`.
pub struct Gap<'a, 't> {
    pub scanner: &'a Scanner<'t>,
    pub bytes: Range<usize>,
    pub continuation: &'static str,
}

impl Gap<'_, '_> {
    /// The indentation of the last line that begins in it. With `is_start`, one begins where it does.
    #[inline(always)]
    pub fn new_line(self, is_start: bool) -> Option<Indentation> {
        let before = self.scanner.text().get(..self.bytes.end).unwrap_or_default();
        let spaces = trailing_spaces(before).min(self.bytes.len());
        // The usual line: it has only spaces in front, and the one before it is not continued.
        let last = self.continuation.bytes().next_back();
        match before.get(self.bytes.start..before.len() - spaces) {
            Some([b'\n'] | [b'\r', b'\n']) => {}
            Some(&[.., end, b'\n']) if end != b'\r' && Some(end) != last => {}
            Some([]) if !is_start => return None,
            _ => return self.any_new_line(is_start),
        }
        Some(Indentation::spaces(u32::try_from(spaces).unwrap_or(u32::MAX)))
    }

    fn any_new_line(self, is_start: bool) -> Option<Indentation> {
        let text = self.scanner.text().get(self.bytes.clone()).unwrap_or_default();
        let line_start = match text.iter().rposition(|&byte| byte == b'\n') {
            Some(last) if self.is_continued(&text[..=last]) => self.last_line_start(text),
            last => last.map(|last| last + 1),
        };
        line_start.or(is_start.then_some(0)).map(|start| Indentation::of(&text[start..]))
    }

    /// Whether `text` ends with the continuation and a line break.
    fn is_continued(&self, text: &[u8]) -> bool {
        let line = text.strip_suffix(b"\n").map(|line| line.strip_suffix(b"\r").unwrap_or(line));
        !self.continuation.is_empty()
            && line.is_some_and(|line| line.ends_with(self.continuation.as_bytes()))
    }

    /// Scans `text` again, since a comment too can end with the continuation.
    #[cold]
    fn last_line_start(&self, text: &[u8]) -> Option<usize> {
        let (lexicon, modes) = (self.scanner.lexicon(), Default::default());
        let (mut scanner, mut line_start) = (Scanner::resume(lexicon, text, 0, modes), None);
        while scanner.offset() < text.len() {
            let start = scanner.offset();
            scanner.step();
            let skipped = &text[start..scanner.offset()];
            if !(skipped.starts_with(self.continuation.as_bytes()) && self.is_continued(skipped)) {
                let last = skipped.iter().rposition(|&byte| byte == b'\n');
                line_start = last.map(|last| start + last + 1).or(line_start);
            }
        }
        line_start
    }
}

/// How many spaces `text` ends with.
#[inline]
fn trailing_spaces(text: &[u8]) -> usize {
    let mut rest = text;
    while let Some((earlier, &word)) = rest.split_last_chunk() {
        match u64::from_le_bytes(word) ^ u64::from_le_bytes([b' '; 8]) {
            0 => rest = earlier,
            others => return text.len() - rest.len() + others.leading_zeros() as usize / 8,
        }
    }
    text.len() - rest.len() + rest.iter().rev().take_while(|&&byte| byte == b' ').count()
}

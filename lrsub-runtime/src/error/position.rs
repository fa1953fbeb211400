//! Lines and columns.

use core::fmt;

use crate::base::is_continuation;
use crate::scanner::past_mark;

/// A place in a text, as an editor shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// From 1. Lines end with `\n` or `\r\n`, and not with a lone `\r`.
    pub line: usize,
    /// From 1, in characters. A tab is one, and a byte-order mark is none.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}", self.line, self.column)
    }
}

/// Finds positions in one text, in linear time overall if they are asked for in order.
#[derive(Clone, Copy, Debug)]
pub struct Locator {
    offset: usize,
    position: Position,
    /// Whether the text is the start of the input, where a byte-order mark may stand.
    is_start: bool,
}

impl Default for Locator {
    fn default() -> Self {
        Self { offset: 0, position: Position { line: 1, column: 1 }, is_start: true }
    }
}

impl Locator {
    /// The position of the byte at `offset`.
    pub fn locate(&mut self, text: &[u8], offset: usize) -> Position {
        if offset < self.offset {
            *self = Self::default();
        }
        if self.is_start && self.offset == 0 {
            self.offset = past_mark(text);
        }
        for &byte in text.get(self.offset..offset.min(text.len())).unwrap_or_default() {
            if byte == b'\n' {
                self.position = Position { line: self.position.line + 1, column: 1 };
            } else {
                self.position.column += usize::from(!is_continuation(byte));
            }
        }
        self.offset = offset;
        self.position
    }

    /// The offset that was located last.
    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    /// A locator for `text` without its first `count` bytes. It must be asked in order.
    pub(crate) fn after(mut self, text: &[u8], count: usize) -> Self {
        Self { position: self.locate(text, count), offset: 0, is_start: false }
    }
}

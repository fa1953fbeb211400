//! Lines and columns, as editors count them.

use alloc::vec::Vec;
use core::ops::Range;

use super::Tree;
use crate::base::is_continuation;
use crate::error::Position;
use crate::scanner::past_mark;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Bytes.
    Utf8,
    /// Code units of UTF-16, which is the default of the Language Server Protocol.
    Utf16,
}

impl Encoding {
    /// The units of the character that begins with `byte`, or for bytes 1.
    fn width(self, byte: u8) -> usize {
        match self {
            Self::Utf8 => 1,
            Self::Utf16 => usize::from(!is_continuation(byte)) + usize::from(byte >= 0xF0),
        }
    }
}

/// The offset after each `\n` of a text.
#[derive(Clone)]
pub struct LineStarts(Vec<u32>);

impl LineStarts {
    pub fn new(text: &[u8]) -> Self {
        Self(starts(text, 0..text.len()))
    }

    /// Follows an edit that has left `text` with `new_end` as the end of what was `old`. Gives by how many
    /// lines it has grown.
    pub fn follow(&mut self, text: &[u8], old: Range<usize>, new_end: usize) -> isize {
        let (first, last) = (self.line_of(old.start), self.line_of(old.end));
        let (new, shift) =
            (starts(text, old.start..new_end), (new_end as u32).wrapping_sub(old.end as u32));
        self.0[last..].iter_mut().for_each(|start| *start = start.wrapping_add(shift));
        let growth = new.len() as isize - (last - first) as isize;
        self.0.splice(first..last, new);
        growth
    }

    /// From 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.0.partition_point(|&start| start as usize <= offset)
    }

    /// The bytes of `line`, with its line break, in a text of this `length`. Past the last they are empty.
    pub fn span(&self, line: usize, length: usize) -> Range<usize> {
        let start = |line: usize| self.0.get(line).map_or(length, |&start| start as usize);
        line.checked_sub(1).map_or(0, start)..start(line)
    }

    /// The position of `offset` in `text`, as a message gives it.
    pub fn position(&self, text: &[u8], offset: usize) -> Position {
        let line = self.line_of(offset);
        let start = self.span(line, text.len()).start.max(past_mark(text));
        let before = text.get(start..offset).unwrap_or_default();
        Position {
            line: line + 1,
            column: 1 + before.iter().filter(|&&it| !is_continuation(it)).count(),
        }
    }
}

fn starts(text: &[u8], bytes: Range<usize>) -> Vec<u32> {
    let (mut starts, mut offset) = (Vec::new(), bytes.start as u32);
    let (blocks, rest) = text[bytes].as_chunks();
    for block in blocks {
        let mut breaks = line_breaks(block);
        while breaks != 0 {
            starts.push(offset + breaks.trailing_zeros() + 1);
            breaks &= breaks - 1;
        }
        offset += u64::BITS;
    }
    let breaks = rest.iter().enumerate().filter(|(_, byte)| **byte == b'\n');
    starts.extend(breaks.map(|(index, _)| offset + index as u32 + 1));
    starts.shrink_to_fit();
    starts
}

/// A bit for each `\n` in `block`. The compiler compares the bytes as vectors.
#[inline]
fn line_breaks(block: &[u8; 64]) -> u64 {
    /// Gathers the low bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let flags = block.map(|byte| u8::from(byte == b'\n'));
    let words = flags.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word));
    words.rev().fold(0, |bits, word| bits << 8 | word.wrapping_mul(GATHER) >> 56)
}

/// Converts between the offsets of a tree's text and its lines and columns, which both count from 0.
///
/// A line ends with `\n` or `\r\n`. What lies past the end of a line or of the text counts as that end.
///
/// ```
/// # use lrsub::Grammar;
/// # lrsub::grammar! { grammar Words; skip r"\s+"; token WORD = r"\S+"; pub rule all { WORD* => () } }
/// use lrsub::tree::Encoding;
///
/// let tree = Words::tree("one\n🦀 two")?;
/// assert_eq!(tree.lines().position(9, Encoding::Utf16), (1, 3));
/// assert_eq!(tree.lines().offset(1, 3, Encoding::Utf16), 9);
/// # Ok::<(), lrsub::tree::TreeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Lines<'t>(&'t Tree);

impl Lines<'_> {
    /// How many there are. An empty text has one.
    pub fn count(self) -> usize {
        self.0.lines.0.len() + 1
    }

    /// The line and the column of `offset`.
    pub fn position(self, offset: usize, encoding: Encoding) -> (usize, usize) {
        let (text, line) = (self.0.bytes(), self.0.lines.line_of(offset));
        let before = &text[self.0.lines.span(line, text.len()).start..offset.min(text.len())];
        (line, before.iter().map(|&byte| encoding.width(byte)).sum())
    }

    /// The offset of `column` in `line`, or of the character that it lies inside.
    pub fn offset(self, line: usize, column: usize, encoding: Encoding) -> usize {
        let span = self.0.lines.span(line, self.0.bytes().len());
        let text = &self.0.bytes()[span.clone()];
        let text = text.strip_suffix(b"\n").map_or(text, |it| it.strip_suffix(b"\r").unwrap_or(it));
        let mut units = 0;
        let is_past = |&byte: &u8| {
            units += encoding.width(byte);
            units > column
        };
        let Some(inside) = text.iter().position(is_past) else { return span.start + text.len() };
        span.start + text[..=inside].iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0)
    }
}

impl Tree {
    /// The lines of the text. They follow every edit.
    pub fn lines(&self) -> Lines<'_> {
        Lines(self)
    }
}

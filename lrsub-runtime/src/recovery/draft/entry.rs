//! A token of a draft, with its place on the page.

use super::Reader;
use crate::base::Terminal;
use crate::recovery::table::Number;
use crate::recovery::tuning::{SLACK, TAB_WIDTH};

/// A token and its layout.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    /// The bytes of the input that it stands for.
    pub start: usize,
    pub end: usize,
    /// From 1, or 0 if the text is not known.
    pub line: u32,
    /// Its number among the tokens that were written, or that of the next if it was put in.
    pub number: Number,
    /// The scanner's modes after it: their number in the log, or with no heap their depth.
    pub modes: Number,
    pub kind: Terminal,
    /// That of the line which it starts on.
    pub indentation: u16,
    /// If it is the first on its line: by how many levels that line is indented more than the last,
    /// from -2 to 1.
    pub step: Option<i8>,
    /// The width of the last step inwards.
    pub level: u8,
    /// How many bytes past its end the scanner has looked.
    pub overhang: u8,
    /// Whether it is as it was written.
    pub is_written: bool,
    /// Whether it belongs to a repair, so that no other may edit it.
    pub is_locked: bool,
    /// Whether the layout has put it in.
    #[cfg(feature = "alloc")]
    pub is_implied: bool,
    /// Whether the parser was asked about it. After an error it is then only a guess.
    #[cfg(feature = "alloc")]
    pub is_asked: bool,
}

impl Entry {
    /// Whether the layout has put it in. The text cannot be read on from there.
    #[inline(always)]
    pub fn is_implied(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.is_implied;
        #[cfg(not(feature = "alloc"))]
        false
    }
}

/// Whether `one` is indented more than `other`.
pub fn is_deeper(one: u16, other: u16) -> bool {
    one.saturating_sub(other) > SLACK
}

/// The width of the blanks that `line` begins with.
pub fn indentation(line: &[u8]) -> u16 {
    let mut width = 0_u16;
    for byte in line {
        width = width.saturating_add(match byte {
            b' ' => 1,
            b'\t' => TAB_WIDTH,
            _ => break,
        });
    }
    width
}

/// Makes entries of what a reader reads.
pub struct Entries<'a> {
    pub reader: Reader<'a>,
    text: Option<&'a [u8]>,
    previous: Entry,
    /// Where line breaks have been counted to. Spans from outside may go backwards.
    counted: usize,
    /// How many edits it has passed.
    pub edit_count: usize,
}

impl<'a> Entries<'a> {
    pub fn new(reader: Reader<'a>, text: Option<&'a [u8]>, previous: Option<&Entry>) -> Self {
        let previous = previous.copied().unwrap_or_default();
        Self { reader, text, previous, counted: previous.start, edit_count: 0 }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Entry> {
        let (token, edit, number) = loop {
            let number = self.reader.index as Number;
            let (token, edit) = self.reader.next()?;
            self.edit_count += usize::from(edit.is_some());
            if token.kind != Terminal::END || edit.is_none() {
                break (token, edit, number);
            }
        };
        let mut entry = Entry {
            start: token.start,
            end: token.end,
            kind: token.kind,
            number,
            step: None,
            overhang: self.reader.reach().saturating_sub(token.end).min(u8::MAX.into()) as u8,
            is_written: edit.is_none(),
            is_locked: edit.is_some() || self.reader.edits.is_inside_repair(),
            ..self.previous
        };
        #[cfg(feature = "alloc")]
        if let Some(reader) = &self.reader.in_context {
            (entry.is_implied, entry.is_asked) =
                (edit.is_none() && token.is_implied(), reader.is_asked);
            if entry.is_implied {
                // It counts as a part of the line before it.
                return Some(entry);
            }
        }
        if let Some(text) = self.text {
            self.lay_out(&mut entry, text);
        }
        self.previous = entry;
        Some(entry)
    }

    #[inline]
    fn lay_out(&mut self, entry: &mut Entry, text: &[u8]) {
        let mut line_start = (entry.line == 0).then_some(0);
        entry.line = entry.line.max(1);
        for (index, &byte) in
            text.get(self.counted..entry.start).unwrap_or_default().iter().enumerate()
        {
            if byte == b'\n' {
                entry.line = entry.line.saturating_add(1);
                line_start = Some(self.counted + index + 1);
            }
        }
        self.counted = self.counted.max(entry.start);
        let Some(line_start) = line_start.filter(|&start| start >= self.previous.end) else {
            return;
        };
        let (old, new) =
            (entry.indentation, indentation(text.get(line_start..entry.start).unwrap_or_default()));
        entry.indentation = new;
        entry.step = Some(if is_deeper(new, old) {
            entry.level = (new - old).min(u8::MAX.into()) as u8;
            1
        } else if is_deeper(old, new) {
            -1 - i8::from(old - new >= 2 * u16::from(entry.level).max(2))
        } else {
            0
        });
    }
}

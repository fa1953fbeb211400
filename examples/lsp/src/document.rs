//! An open text, and the way between its bytes and the protocol's lines and UTF-16 columns.

use std::ops::Range;

use lrsub::tree::{Tree, TreeError};
use lsp_types::Position;

pub struct Document {
    pub tree: Tree,
    /// Where each line begins.
    lines: Vec<usize>,
}

impl Document {
    pub fn new(tree: Tree) -> Self {
        Self { lines: line_starts(tree.bytes()), tree }
    }

    /// Replaces `range`, or with none the whole text.
    pub fn change(&mut self, range: Option<lsp_types::Range>, text: &str) -> Result<(), TreeError> {
        let span = range.map_or(0..self.tree.bytes().len(), |range| self.span(range));
        self.tree.edit(span, text)?;
        self.lines = line_starts(self.tree.bytes());
        Ok(())
    }

    /// A column past the end of its line means that end, and a line past the last the end of the text.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let text = self.tree.text();
        let Some(&start) = self.lines.get(line as usize) else { return text.len() };
        let mut column = 0;
        let stop = text[start..].char_indices().find(|&(_, next)| {
            column += next.len_utf16();
            column > character as usize || matches!(next, '\r' | '\n')
        });
        stop.map_or(text.len(), |(length, _)| start + length)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.lines.partition_point(|&start| start <= offset) - 1;
        let column = self.tree.text()[self.lines[line]..offset].encode_utf16().count();
        Position::new(line as u32, column as u32)
    }

    pub fn span(&self, range: lsp_types::Range) -> Range<usize> {
        self.offset(range.start)..self.offset(range.end)
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }
}

/// A line ends with LF, CRLF or CR.
fn line_starts(text: &[u8]) -> Vec<usize> {
    let begins_line = |&offset: &usize| match text[..offset].last() {
        None | Some(b'\n') => true,
        Some(b'\r') => text.get(offset) != Some(&b'\n'),
        Some(_) => false,
    };
    (0..=text.len()).filter(begins_line).collect()
}

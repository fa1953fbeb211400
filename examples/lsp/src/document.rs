//! An open text, and the way between its bytes and the protocol's lines and columns.

use std::ops::Range;
use std::sync::Arc;

use lrsub::tree::{Encoding, Tree, TreeError};
use lsp_types::{Position, TextDocumentContentChangeEvent};

use crate::language::Language;

/// A clone is cheap, and later changes leave it as it is.
#[derive(Clone)]
pub struct Document {
    pub language: &'static Language,
    pub tree: Tree,
    /// What the client counts columns in.
    pub encoding: Encoding,
    /// The text as the client has it, once it has had a lone CR. The tree has an LF in the place of each.
    original: Option<Arc<String>>,
}

impl Document {
    pub fn open(
        language: &'static Language,
        text: &str,
        encoding: Encoding,
    ) -> Result<Self, TreeError> {
        let original = has_lone_return(text).then(|| Arc::new(text.to_owned()));
        Ok(Self {
            language,
            tree: language.grammar.tree(&without_lone_returns(text))?,
            encoding,
            original,
        })
    }

    /// Makes the changes, each of which speaks of the text after those before it.
    ///
    /// Clients send those of several cursors, or of a rename, from the last to the first. Then none moves
    /// the place of the next, and all are one batch.
    pub fn change(&mut self, changes: &[TextDocumentContentChangeEvent]) -> Result<(), TreeError> {
        if self.original.is_some() || changes.iter().any(|change| has_lone_return(&change.text)) {
            return changes.iter().try_for_each(|change| self.change_with_returns(change));
        }
        let mut batch = Vec::<(Range<usize>, &str)>::new();
        for change in changes {
            let is_before_last = |range: lsp_types::Range| {
                batch.last().is_none_or(|last| range.end <= self.position(last.0.start))
            };
            if !change.range.is_some_and(is_before_last) && !batch.is_empty() {
                self.tree.update(batch.drain(..))?;
            }
            batch.push((self.replaced(change), &change.text));
        }
        self.tree.update(batch).map(drop)
    }

    /// Makes a change that may join a CR to an LF, so that two line ends become one.
    fn change_with_returns(
        &mut self,
        change: &TextDocumentContentChangeEvent,
    ) -> Result<(), TreeError> {
        let span = self.replaced(change);
        let original = self.original.get_or_insert_with(|| Arc::new(self.tree.text().into_owned()));
        Arc::make_mut(original).replace_range(span.clone(), &change.text);
        let start = span.start - usize::from(original[..span.start].ends_with('\r'));
        let text = &without_lone_returns(original)[start..span.start + change.text.len()];
        self.tree.update([(start..span.end, text)]).map(drop)
    }

    fn replaced(&self, change: &TextDocumentContentChangeEvent) -> Range<usize> {
        change.range.map_or(self.tree.root().span(), |range| self.span(range))
    }

    /// A column past the end of its line means that end, and a line past the last the end of the text.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        self.tree.lines().offset(line as usize, character as usize, self.encoding)
    }

    pub fn position(&self, offset: usize) -> Position {
        let (line, column) = self.tree.lines().position(offset, self.encoding);
        Position::new(line as u32, column as u32)
    }

    pub fn line(&self, offset: usize) -> u32 {
        self.tree.lines().position(offset, Encoding::Utf8).0 as u32
    }

    /// How many columns `text` takes.
    pub fn width(&self, text: &str) -> u32 {
        (if self.encoding == Encoding::Utf8 { text.len() } else { text.encode_utf16().count() })
            as u32
    }

    /// A range that ends before it starts is empty.
    pub fn span(&self, range: lsp_types::Range) -> Range<usize> {
        let end = self.offset(range.end);
        self.offset(range.start).min(end)..end
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }
}

fn has_lone_return(text: &str) -> bool {
    text.split("\r\n").any(|part| part.contains('\r'))
}

/// A CR alone ends a line for the client, but not for a tree. An LF in its place moves nothing.
fn without_lone_returns(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}

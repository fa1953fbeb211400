//! Where the syntax tree is the parser's guess, and not what the author wrote.

use std::ops::Range;

/// The places of a file's syntax errors.
pub struct Damage<'a> {
    text: &'a str,
    spans: Vec<Range<usize>>,
}

impl<'a> Damage<'a> {
    pub fn new(text: &'a str, spans: Vec<Range<usize>>) -> Self {
        Self { text, spans }
    }

    /// Whether a repair is in `span` or at its edge.
    pub fn touches(&self, span: &Range<usize>) -> bool {
        self.spans.iter().any(|it| it.start <= span.end && span.start <= it.end)
    }

    /// Whether a repair is on a line of `span`. One wrong token can change how all of its line is read.
    pub fn is_near(&self, span: &Range<usize>) -> bool {
        self.touches(&self.lines(span))
    }

    /// Whether `word` is on a line with a repair, which may have been meant to declare it.
    pub fn mentions(&self, word: &str) -> bool {
        let lines = self.spans.iter().map(|span| &self.text[self.lines(span)]);
        lines
            .flat_map(|it| it.split(|c: char| !c.is_alphanumeric() && c != '_'))
            .any(|it| it == word)
    }

    /// `span`, stretched to whole lines.
    pub fn lines(&self, span: &Range<usize>) -> Range<usize> {
        let start = self.text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        start..self.text[span.end..].find('\n').map_or(self.text.len(), |at| span.end + at)
    }
}

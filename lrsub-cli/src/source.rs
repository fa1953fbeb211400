//! A file's text, and the excerpts of it that messages show.

use std::cell::OnceCell;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};

use crate::encoding::BYTE_ORDER_MARK;
use crate::stop::Stop;
use crate::text::{is_unprintable, printable};

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Stop> {
    let mut bytes = Vec::new();
    let outcome = if path == Path::new("-") {
        std::io::stdin().read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    outcome.map_err(|error| Stop::Usage(format!("cannot read {}: {error}", name(path))))?;
    Ok(bytes)
}

/// What messages call the file at `path`.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy().into_owned() }
}

/// A span to underline, and what to write beside it.
pub struct Mark {
    pub span: Range<usize>,
    pub label: Option<String>,
    pub is_primary: bool,
}

/// A grammar or one input.
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
    /// The number, in its file, of the first line.
    pub first_line: usize,
    line_starts: OnceCell<Vec<usize>>,
}

impl Source {
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, bytes, first_line: 1, line_starts: OnceCell::new() }
    }

    /// Every line as a source of its own, without its line break.
    pub fn lines(&self) -> impl Iterator<Item = Self> {
        let lines = (0..self.line_starts().len()).map(|index| self.line(index));
        lines.take_while(|line| line.start < self.bytes.len()).zip(1..).map(|(line, first_line)| {
            Self { first_line, ..Self::new(self.name.clone(), self.bytes[line].to_vec()) }
        })
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let index = self.line_index(offset);
        let before = &self.bytes[self.line_starts()[index].min(offset)..offset];
        (self.first_line + index, 1 + String::from_utf8_lossy(before).chars().count())
    }

    /// The lines that `marks` are on.
    pub fn excerpt(&self, marks: Vec<Mark>) -> Snippet<'static, Annotation<'static>> {
        let first = marks.iter().map(|mark| self.line_index(mark.span.start)).min().unwrap_or(0);
        let last = marks.iter().map(|mark| self.line_index(mark.span.end)).max().unwrap_or(0);
        let window = self.line(first).start..self.line(last).end;
        let text = displayable(&self.bytes[window.clone()]);
        let within = |offset: usize| {
            let offset = offset.clamp(window.start, window.end) - window.start;
            (0..=offset).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
        };
        let annotate = |Mark { span, label, is_primary }| {
            let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(within(span.start)..within(span.end)).label(label.as_deref().map(printable))
        };
        let annotations: Vec<_> = marks.into_iter().map(annotate).collect();
        let snippet = Snippet::source(text).line_start(self.first_line + first);
        snippet.path(printable(&self.name)).annotations(annotations)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let has_mark = self.bytes.starts_with(BYTE_ORDER_MARK.as_bytes());
            let first = if has_mark { BYTE_ORDER_MARK.len() } else { 0 };
            let breaks = (0..self.bytes.len()).filter(|&at| self.bytes[at] == b'\n');
            std::iter::once(first).chain(breaks.map(|at| at + 1)).collect()
        })
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset).saturating_sub(1)
    }

    fn line(&self, index: usize) -> Range<usize> {
        let start = self.line_starts()[index];
        let end = match self.line_starts().get(index + 1) {
            Some(&next) if self.bytes[start..next].ends_with(b"\r\n") => next - 2,
            Some(&next) => next - 1,
            None => self.bytes.len(),
        };
        start..end
    }
}

/// `bytes` as text of the same length, so that spans still fit. The renderer shows ASCII controls
/// as pictures, and is given one for each byte of any other control and each byte that is not UTF-8.
fn displayable(bytes: &[u8]) -> String {
    const SUBSTITUTE: char = '\x1a';
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                _ if character.is_ascii() || !is_unprintable(character) => text.push(character),
                _ => text.extend(std::iter::repeat_n(SUBSTITUTE, character.len_utf8())),
            }
        }
        text.extend(chunk.invalid().iter().map(|_| SUBSTITUTE));
    }
    text
}

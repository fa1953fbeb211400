//! A message with the line that it is about.

use core::fmt::{self, Display, Write};
use core::ops::Range;

use super::position::{Locator, Position};
use crate::base::{Escaped, is_continuation};
use crate::scanner::past_mark;

/// How many bytes of a long line are shown on each side of where the span starts.
const REACH: usize = 60;

/// Displays `message`, and under it the line of `text` on which `span` starts, with the span marked.
pub struct Excerpt<'t, M> {
    /// What is wrong.
    pub message: M,
    /// The input.
    pub text: &'t [u8],
    /// Where it is wrong.
    pub span: Range<usize>,
    /// Where the span starts, if that is known. Finding it out takes a pass over the text.
    pub position: Option<Position>,
}

impl<M: Display> Display for Excerpt<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, start) = (self.text, self.span.start.min(self.text.len()));
        let position = self.position.unwrap_or_else(|| Locator::default().locate(text, start));
        let (line, shown) = (line_around(text, start), window_around(text, start));
        let shown = shown.start.clamp(line.start, line.end)..shown.end.min(line.end);
        let start = start.clamp(shown.start, shown.end);
        let end = self.span.end.clamp(start, shown.end);
        let lead = if shown.start > line.start { "…" } else { "" };
        let trail = if shown.end < line.end { "…" } else { "" };

        let gutter = width(&position.line);
        let indent = width(&lead) + width(&Line(&text[shown.start..start]));
        let marks = width(&Line(&text[start..end])).max(1);
        writeln!(formatter, "error: {}", self.message)?;
        writeln!(formatter, "{:gutter$}--> {position}", "")?;
        writeln!(formatter, "{} | {lead}{}{trail}", position.line, Line(&text[shown]))?;
        write!(formatter, "{:gutter$} | {:indent$}{:^<marks$}", "", "", "")
    }
}

/// The line that holds `offset`, without its ending or a byte-order mark. It is followed no further
/// than it takes to tell that it does not fit.
fn line_around(text: &[u8], offset: usize) -> Range<usize> {
    let mark = past_mark(text);
    let offset = offset.max(mark);
    let near = offset.saturating_sub(2 * REACH).max(mark)..text.len().min(offset + 2 * REACH);
    let newline = text[near.start..offset].iter().rposition(|&byte| byte == b'\n');
    let start = near.start + newline.map_or(0, |at| at + 1);
    let line = text[start..near.end].split(|&byte| byte == b'\n').next().unwrap_or_default();
    start..start + line.strip_suffix(b"\r").unwrap_or(line).len()
}

fn window_around(text: &[u8], offset: usize) -> Range<usize> {
    let boundary = |at: usize| {
        let rest = text.get(at..).unwrap_or_default();
        at + rest.iter().take(3).take_while(|&&byte| is_continuation(byte)).count()
    };
    boundary(offset.saturating_sub(REACH))..boundary(offset + REACH)
}

/// Part of a line, with tabs as spaces so that the marks line up.
struct Line<'t>(&'t [u8]);

impl Display for Line<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, part) in self.0.split(|&byte| byte == b'\t').enumerate() {
            write!(formatter, "{}{}", if index > 0 { "    " } else { "" }, Escaped(part))?;
        }
        Ok(())
    }
}

/// About how many cells of a terminal `value` fills.
fn width(value: &dyn Display) -> usize {
    struct Counter(usize);

    impl Write for Counter {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.chars().map(character_width).sum::<usize>();
            Ok(())
        }
    }

    let mut counter = Counter(0);
    write!(counter, "{value}").map_or(0, |()| counter.0)
}

/// The large blocks of combining and of wide characters, which is less than Unicode's tables say
/// and a great deal smaller.
fn character_width(character: char) -> usize {
    match u32::from(character) {
        0x300..=0x36F | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF01..=0xFF60 | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}

//! Text that an error owns, and quotations from the input that are safe to print.

use core::fmt::{self, Display, Write};

/// A line or two of text. With no heap, it is cut after 40 bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ShortText(
    #[cfg(feature = "alloc")] alloc::boxed::Box<str>,
    #[cfg(not(feature = "alloc"))] arrayvec::ArrayString<40>,
);

impl ShortText {
    /// What `value` displays as.
    #[cfg(feature = "alloc")]
    pub fn of(value: &dyn Display) -> Self {
        Self(alloc::format!("{value}").into())
    }

    /// What `value` displays as.
    #[cfg(not(feature = "alloc"))]
    pub fn of(value: &dyn Display) -> Self {
        let mut text = Self::default();
        // It fails only when the text is full, and then the start is what we want.
        let _ = write!(text, "{value}");
        text
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

#[cfg(not(feature = "alloc"))]
impl Write for ShortText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| self.0.try_push(character)).map_err(|_| fmt::Error)
    }
}

/// The start of a token's text. It displays between backquotes, with nothing a terminal would obey.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Quotation {
    start: arrayvec::ArrayVec<u8, 24>,
    is_cut: bool,
}

impl Quotation {
    /// Keeps the start of `text`.
    pub fn new(text: &[u8]) -> Self {
        let mut start = arrayvec::ArrayVec::new();
        let mut end = text.len().min(start.capacity());
        let lowest = end.saturating_sub(3);
        while end > lowest && text.get(end).is_some_and(|&byte| is_continuation(byte)) {
            end -= 1;
        }
        let _ = start.try_extend_from_slice(text.get(..end).unwrap_or_default());
        Self { start, is_cut: end < text.len() }
    }

    /// Whether there is no text.
    pub fn is_empty(&self) -> bool {
        self.start.is_empty()
    }
}

impl Display for Quotation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_char('`')?;
        Escaped(&self.start).fmt(formatter)?;
        formatter.write_str(if self.is_cut { "…`" } else { "`" })
    }
}

/// Whether `byte` goes on with a character of UTF-8 that an earlier byte began.
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Displays bytes with escapes for control characters, invisible marks and what is not UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'t>(pub &'t [u8]);

impl Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                if is_unprintable(character) {
                    character.escape_default().try_for_each(|part| formatter.write_char(part))?;
                } else {
                    formatter.write_char(character)?;
                }
            }
            for byte in chunk.invalid() {
                byte.escape_ascii().try_for_each(|part| formatter.write_char(part.into()))?;
            }
        }
        Ok(())
    }
}

fn is_unprintable(character: char) -> bool {
    matches!(
        character,
        '\0'..='\x1f'
            | '\x7f'..='\u{a0}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}'
            | '\u{feff}'
    )
}

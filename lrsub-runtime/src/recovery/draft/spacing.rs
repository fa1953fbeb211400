//! Where a token that is put in stands, and what goes beside it.

use crate::recovery::report::Gap;
use crate::tables::Shape;

/// Where inserted tokens go when there is skipped text between their neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    AfterPrevious,
    BeforeNext,
}

/// A way to space the edits of a run. They are tried in turn until the text scans as it is meant to.
#[derive(Clone, Copy, Debug)]
pub enum Spacing {
    /// As a person would.
    Natural,
    /// A space between two words, and none elsewhere.
    Words,
    /// These gaps before and after each edit.
    Fixed(Gap, Gap),
    /// The lexicon's separator, and a token that switches modes takes the skipped text after it along. That
    /// text may be no longer skipped once a mode is no longer entered.
    Swallow,
    /// The separator, and what is taken out takes the skipped text around it along. It loses comments,
    /// but it is the only way to drop the line end after one.
    Bare,
}

const LINE: Gap = Gap::Line { is_crlf: false, has_tabs: false, count: 0 };

/// From the most natural to the most drastic.
pub const SPACINGS: [Spacing; 11] = [
    Spacing::Natural,
    Spacing::Words,
    Spacing::Fixed(Gap::None, Gap::None),
    Spacing::Fixed(Gap::Space, Gap::None),
    Spacing::Fixed(Gap::None, Gap::Space),
    Spacing::Fixed(Gap::Space, Gap::Space),
    Spacing::Fixed(Gap::Separator, Gap::Separator),
    Spacing::Fixed(LINE, Gap::None),
    Spacing::Fixed(LINE, Gap::Space),
    Spacing::Swallow,
    Spacing::Bare,
];

/// Whether `byte` can be a part of a word.
pub fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// What stands on either side of a gap, and how the text near it is written.
#[derive(Clone, Copy)]
pub struct Neighbours {
    /// A space stands for the edge of the text, and for another edit.
    pub left: u8,
    pub right: u8,
    /// That of the token which is inserted, if one is.
    pub inserted: Option<Shape>,
    /// Whether the author puts spaces between tokens here.
    pub is_airy: bool,
}

impl Spacing {
    /// What goes before an edit's token, or with `is_after`, after it.
    pub fn gap(self, is_after: bool, neighbours: Neighbours) -> Gap {
        let Neighbours { left, right, inserted, is_airy } = neighbours;
        let is_spaced = match (self, left, right) {
            (Self::Fixed(before, after), ..) => return if is_after { after } else { before },
            (_, b' ' | b'\t' | b'\n', _) | (_, _, b' ' | b'\t' | b'\r' | b'\n') => false,
            (Self::Swallow | Self::Bare, ..) => return Gap::Separator,
            _ if is_word(left) && is_word(right) => true,
            _ if matches!(self, Self::Words) || inserted.is_none() => false,
            (_, b'(' | b'[' | b'{' | b'.', _) => false,
            (_, _, b')' | b']' | b'}' | b',' | b';' | b':' | b'.') => false,
            _ if inserted == Some(Shape::Word) => true,
            (_, _, b'(' | b'[') if is_word(left) || matches!(left, b')' | b']') => false,
            _ => is_airy,
        };
        if is_spaced { Gap::Space } else { Gap::None }
    }
}

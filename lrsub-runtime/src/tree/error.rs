//! Why a tree refuses a text or an edit.

use core::fmt;
use core::ops::Range;

/// Why a [`Tree`](super::Tree) cannot be built or edited. A syntax error is no reason: it is repaired.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeError {
    /// The text has 4 GiB or more, or would after the edit.
    #[non_exhaustive]
    TooLong {
        /// Its length in bytes.
        length: usize,
    },
    /// The tree, or the repair of its text, would pass the
    /// [`memory_limit`](crate::api::Parser::memory_limit).
    #[non_exhaustive]
    TooLarge {
        /// That limit, in bytes.
        limit: usize,
    },
    /// The span of an edit is not within the text, or splits a character of a `&str`.
    #[non_exhaustive]
    BadSpan {
        /// The span.
        span: Range<usize>,
        /// The length of the text in bytes.
        length: usize,
    },
    /// The [`Tokens`](crate::api::Tokens) have not been given their text.
    NoText,
    /// A token from outside is not within the text, splits a character of a `&str`, or starts before
    /// the end of an earlier token.
    #[non_exhaustive]
    BadToken {
        /// How many tokens came before it.
        index: usize,
        /// Its span.
        span: Range<usize>,
        /// Where the earlier tokens end.
        covered: usize,
        /// The length of the text in bytes.
        length: usize,
    },
    /// The tree was made of tokens from outside, or of a hunk, so it cannot scan an edited text.
    NoScanner,
}

impl TreeError {
    /// Slots count bytes in 32 bits.
    pub(super) fn check_length(length: usize) -> Result<(), Self> {
        u32::try_from(length).map(drop).map_err(|_| Self::TooLong { length })
    }
}

impl fmt::Display for TreeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong { length } => {
                write!(formatter, "a syntax tree holds less than 4 GiB of text, not {length} bytes")
            }
            Self::TooLarge { limit } => {
                write!(formatter, "the syntax tree would pass the memory limit of {limit} bytes")
            }
            Self::BadSpan { span, length } => {
                write!(formatter, "cannot edit bytes {span:?}: ")?;
                match span.end {
                    end if end < span.start => {
                        formatter.write_str("the span ends before it starts")
                    }
                    end if end > *length => write!(formatter, "the text has {length} bytes"),
                    _ => formatter.write_str("the span splits a character"),
                }
            }
            Self::NoText => formatter
                .write_str("a syntax tree needs the text of its tokens: call `Tokens::with_text`"),
            Self::BadToken { index, span, covered, length } => {
                write!(formatter, "token {index}, at bytes {span:?}, ")?;
                if span.end > *length {
                    write!(formatter, "lies outside the text, which has {length} bytes")
                } else if span.start < *covered && !span.is_empty() {
                    write!(formatter, "starts before an earlier token ends, at byte {covered}")
                } else {
                    formatter.write_str("splits a character")
                }
            }
            Self::NoScanner => formatter.write_str(
                "a tree of tokens from outside, or of a hunk, cannot be edited: build another for the new text",
            ),
        }
    }
}

impl core::error::Error for TreeError {}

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
    /// The span of an edit is not within the text, or splits a character of a `&str`.
    #[non_exhaustive]
    BadSpan {
        /// The span.
        span: Range<usize>,
        /// The length of the text in bytes.
        length: usize,
    },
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
        }
    }
}

impl core::error::Error for TreeError {}

//! What a grammar knows that people write by mistake. It adds nothing to the language.

use crate::base::Terminal;

/// One pattern of a `mistake` declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// What is written. It is never empty.
    pub pattern: &'static [Piece],
    /// The token that was meant, if the grammar names one.
    pub meant: Option<Terminal>,
    /// What to say.
    pub message: &'static str,
}

/// A part of the pattern of a [`Mistake`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// This very text, which is never empty, and need not be a token.
    Text(&'static str),
    /// Any token of this kind.
    Token(Terminal),
}

//! Known mistakes, which only recovery reads.

use crate::Terminal;

/// See [`lrsub_runtime::tables::Mistake`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct Mistake {
    pub pattern: Vec<Piece>,
    pub meant: Option<Terminal>,
    pub message: String,
}

/// See [`lrsub_runtime::tables::Piece`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the runtime's type explains the variants")]
pub enum Piece {
    Text(String),
    Token(Terminal),
}

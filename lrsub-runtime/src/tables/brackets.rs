//! The tokens that come in pairs in every sentence.

use super::Cells;
use crate::base::Terminal;

/// What a token is to the brackets of its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bracket {
    /// An index into [`Bracket::SHAPES`].
    pub shape: usize,
    /// Whether it opens a pair. If not, it closes one.
    pub opens: bool,
}

impl Bracket {
    /// The characters that open and close each shape.
    pub const SHAPES: [[char; 2]; 3] = [['(', ')'], ['[', ']'], ['{', '}']];

    /// Its cell in [`Syntax::brackets`](super::Syntax::brackets).
    pub fn cell(self) -> u16 {
        2 * self.shape as u16 + u16::from(self.opens)
    }

    /// Looks `terminal` up in `brackets`.
    pub fn of(terminal: Terminal, brackets: Cells) -> Option<Self> {
        let at = (0..brackets.count()).step_by(2).find(|&at| brackets.get(at) == terminal.0)?;
        let cell = usize::from(brackets.get(at + 1));
        Some(Self { shape: cell / 2, opens: cell % 2 == 1 })
    }
}

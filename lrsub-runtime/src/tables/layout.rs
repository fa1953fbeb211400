//! What a grammar's `layout` declares.

use crate::base::Terminal;

/// Which tokens line breaks and indentation imply.
#[derive(Debug)]
pub struct Layout {
    /// The token that a line break may imply.
    pub line_end: Option<Terminal>,
    /// Whether a line break implies it after any token.
    pub ends_every_line: bool,
    /// Whether a line break implies it wherever the parser can take it, and not the next token.
    pub ends_if_needed: bool,
    /// The tokens that open and close an indented block.
    pub indent: Option<[Terminal; 2]>,
    /// The text after which a line break is none. It may be empty.
    pub continuation: &'static str,
    /// The bits of each token's [`LayoutRole`]s.
    pub roles: &'static [u8],
}

/// What a token means to the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutRole {
    /// No line break counts until it is closed.
    Opens = 1,
    /// It closes such a bracket.
    Closes = 2,
    /// A line break after it ends the line.
    EndsLine = 4,
    /// A line break before it ends the line, if the parser can take that.
    BeginsLine = 8,
    /// A line ends before it if that is needed, even with no line break.
    StandsForBreak = 16,
    /// It has no pattern, so only the layout gives it.
    Unwritten = 32,
}

impl Layout {
    /// Whether some line end depends on what the parser can take.
    pub fn asks_parser(&self) -> bool {
        self.ends_if_needed
            || self.any_has(LayoutRole::BeginsLine)
            || self.any_has(LayoutRole::StandsForBreak)
    }

    /// Whether some token has `role`.
    pub fn any_has(&self, role: LayoutRole) -> bool {
        self.roles.iter().any(|roles| roles & role as u8 != 0)
    }

    /// Whether a token of this `kind` has `role`.
    #[inline]
    pub fn has(&self, kind: Terminal, role: LayoutRole) -> bool {
        self.roles.get(kind.index()).is_some_and(|roles| roles & role as u8 != 0)
    }
}

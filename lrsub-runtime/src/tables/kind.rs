//! Kinds of token, as users see them.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::{Syntax, TerminalInfo, Vocabulary};
use crate::base::Terminal;

/// A kind of token. It displays as messages name it: `` `+` ``, `NUM`, `end of input`.
#[derive(Clone, Copy)]
pub struct TokenKind {
    terminal: Terminal,
    info: &'static TerminalInfo,
}

impl TokenKind {
    pub(crate) fn new(syntax: &Syntax, terminal: Terminal) -> Self {
        Self::of(syntax.vocabulary(), terminal)
    }

    pub(crate) fn of(vocabulary: Vocabulary, terminal: Terminal) -> Self {
        Self { terminal, info: vocabulary.terminal(terminal) }
    }

    pub(crate) fn terminal(self) -> Terminal {
        self.terminal
    }

    /// Its name in the grammar: `NUM`, or `+` for the literal `"+"`. The end of the input is `$end`,
    /// and text that is no token is `$invalid`.
    pub fn name(self) -> &'static str {
        self.info.name
    }

    /// Its text, if the grammar spells it out.
    pub fn literal(self) -> Option<&'static str> {
        self.info.is_literal.then_some(self.info.name)
    }

    /// Whether it stands for the end of the input.
    pub fn is_end(self) -> bool {
        self.terminal == Terminal::END
    }
}

impl PartialEq for TokenKind {
    fn eq(&self, other: &Self) -> bool {
        self.terminal == other.terminal && self.info.name == other.info.name
    }
}

impl Eq for TokenKind {}

impl Hash for TokenKind {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.terminal.hash(hasher);
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.info.display)
    }
}

impl fmt::Debug for TokenKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

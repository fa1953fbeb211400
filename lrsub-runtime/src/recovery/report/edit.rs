//! One edit of the text.

use core::fmt::{self, Display};
use core::ops::Range;

use crate::recovery::change::Change;
use crate::tables::{Syntax, TokenKind};

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// Puts a token in.
    Insert,
    /// Takes a token out.
    Delete,
    /// Puts a token in the place of another.
    Replace,
}

/// One token put in, taken out or replaced. Make it by putting [`text`](Self::text) in the place of
/// [`span`](Self::span).
#[derive(Clone)]
pub struct Edit {
    pub(super) syntax: &'static Syntax,
    pub(in crate::recovery) change: Change,
    pub(super) span: Range<usize>,
    pub(super) price: u8,
    /// Whether the token needs a separator before it, and after it.
    pub(super) separated: [bool; 2],
    /// Whether it needs a line of its own, since it follows skipped text that may still be open.
    pub(super) breaks_line: bool,
}

impl Edit {
    /// What it does.
    pub fn kind(&self) -> EditKind {
        match (self.change.put(), self.change.removes) {
            (None, _) => EditKind::Delete,
            (Some(_), false) => EditKind::Insert,
            (Some(_), true) => EditKind::Replace,
        }
    }

    /// The bytes of the input that it takes out. For an insertion it is empty.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The text that it puts in: the token's, with a space or the like where tokens would run together.
    pub fn text(&self) -> impl Display + use<> {
        Parts(self.parts())
    }

    /// The kind of token that it puts in.
    pub fn token(&self) -> Option<TokenKind> {
        self.change.put().map(|terminal| TokenKind::new(self.syntax, terminal))
    }

    /// The number of the token that it takes out or goes before, skipped text not counted.
    pub fn token_index(&self) -> usize {
        self.change.start()
    }

    /// What it puts in: a separator, the token and a separator, by their `index`. Each may be empty.
    pub(super) fn part(&self, index: usize) -> &'static str {
        match index {
            0 if self.breaks_line => "\n",
            1 => self.change.put().map_or("", |terminal| self.syntax.terminal(terminal).sample),
            _ if !self.separated[usize::from(index > 0)] => "",
            _ if self.syntax.lexicon.modes.is_empty() => " ",
            _ => self.syntax.lexicon.separator(),
        }
    }

    fn parts(&self) -> [&'static str; 3] {
        [0, 1, 2].map(|index| self.part(index))
    }
}

struct Parts([&'static str; 3]);

impl Display for Parts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|part| formatter.write_str(part))
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Edit");
        fields
            .field("kind", &self.kind())
            .field("span", &self.span)
            .field("token", &self.token())
            .finish()
    }
}

impl PartialEq for Edit {
    fn eq(&self, other: &Self) -> bool {
        (self.change, &self.span, self.parts()) == (other.change, &other.span, other.parts())
    }
}

impl Eq for Edit {}

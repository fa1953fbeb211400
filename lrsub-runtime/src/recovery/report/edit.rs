//! One edit of the text.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::fmt::{self, Display, Write};
use core::ops::Range;

use crate::base::Terminal;
use crate::recovery::change::Change;
use crate::recovery::table::Number;
use crate::tables::{Syntax, TokenKind};

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// Puts a token in.
    Insert,
    /// Takes a token out.
    Delete,
    /// Puts a token in the place of another, or mends one, as by closing a string.
    Replace,
}

/// One token put in, taken out, replaced or mended. Make it by putting [`text`](Self::text) in the
/// place of [`span`](Self::span).
#[derive(Clone)]
pub struct Edit {
    pub(in crate::recovery) syntax: &'static Syntax,
    /// It counts the tokens of the input, not those of a draft.
    pub(in crate::recovery) change: Change,
    /// The kind of the token that it takes out.
    #[cfg(feature = "alloc")]
    pub(crate) found: Terminal,
    /// The bytes that it takes out.
    pub(in crate::recovery) bytes: Range<usize>,
    /// How many of those, at the end, are skipped text after the token.
    pub(in crate::recovery) blank: Number,
    pub(in crate::recovery) price: u8,
    /// What goes before the token and after it.
    pub(in crate::recovery) gaps: [Gap; 2],
    #[cfg(feature = "alloc")]
    pub(in crate::recovery) mended: Option<Box<Mended>>,
}

/// The text of a token or a comment that is made from what was written, not from a sample.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub struct Mended {
    pub text: Vec<u8>,
    /// How many bytes at each end are as they were, and are not shown as a part of the edit.
    pub unchanged: [usize; 2],
    /// The hole that actions get in its place, since they cannot borrow this text.
    pub hole: Option<Terminal>,
}

/// Skipped text beside a token that is put in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// The lexicon's own.
    Separator,
    /// A line break, and so many spaces or tabs.
    Line {
        is_crlf: bool,
        has_tabs: bool,
        count: u8,
    },
}

impl Gap {
    fn text(self, syntax: &Syntax) -> &'static [u8] {
        const fn line(blank: u8) -> [u8; 257] {
            let mut line = [blank; 257];
            (line[0], line[1]) = (b'\r', b'\n');
            line
        }
        const SPACES: &[u8] = &line(b' ');
        const TABS: &[u8] = &line(b'\t');
        match self {
            Self::None => b"",
            Self::Space => b" ",
            Self::Separator => syntax.lexicon.separator().as_bytes(),
            Self::Line { .. } if !cfg!(feature = "alloc") => b"\n",
            Self::Line { is_crlf, has_tabs, count } => {
                let line = if has_tabs { TABS } else { SPACES };
                &line[usize::from(!is_crlf)..2 + usize::from(count)]
            }
        }
    }
}

impl Edit {
    /// An edit with no gaps.
    pub(in crate::recovery) fn new(
        syntax: &'static Syntax,
        change: Change,
        found: Terminal,
        bytes: Range<usize>,
    ) -> Self {
        Self {
            syntax,
            change,
            #[cfg(feature = "alloc")]
            found,
            bytes,
            blank: 0,
            price: change.price(syntax, found) as u8,
            gaps: [Gap::None; 2],
            #[cfg(feature = "alloc")]
            mended: None,
        }
    }

    /// What it does.
    pub fn kind(&self) -> EditKind {
        match self.change.put() {
            _ if !self.change.removes => EditKind::Insert,
            None if self.part(1).is_empty() => EditKind::Delete,
            _ => EditKind::Replace,
        }
    }

    /// The bytes of the input that it takes out. For an insertion it is empty. A deletion takes the
    /// spaces after its token too, if there is one before it.
    pub fn span(&self) -> Range<usize> {
        let [before, after] = self.unchanged();
        self.bytes.start + before..self.bytes.end - after
    }

    /// The text that it puts in: the token's, with the spaces that belong around it.
    pub fn text(&self) -> impl Display + use<> {
        Text(self.clone())
    }

    /// The kind of token that it puts in. A mended comment has none. That of a hole is named `!` and
    /// its rule.
    pub fn token(&self) -> Option<TokenKind> {
        self.change.put().map(|terminal| TokenKind::new(self.syntax, terminal))
    }

    /// The number of the token that it takes out or goes before, skipped text not counted. If an
    /// earlier repair has changed how the text is cut into tokens, they are counted as it cut them.
    pub fn token_index(&self) -> usize {
        self.change.start()
    }

    /// The bytes that its token, or the one that it deletes, stands for.
    pub(crate) fn token_bytes(&self) -> Range<usize> {
        self.bytes.start..self.bytes.end - self.blank as usize
    }

    /// What stands in the place of all its bytes: a gap, the token and a gap, by their `index`.
    pub(in crate::recovery) fn part(&self, index: usize) -> &[u8] {
        if index != 1 {
            return self.gaps[usize::from(index > 0)].text(self.syntax);
        }
        #[cfg(feature = "alloc")]
        if let Some(mended) = &self.mended {
            return &mended.text;
        }
        self.change.put().map_or("", |terminal| self.syntax.terminal(terminal).sample).as_bytes()
    }

    fn unchanged(&self) -> [usize; 2] {
        #[cfg(feature = "alloc")]
        if let Some(mended) = &self.mended {
            return mended.unchanged;
        }
        [0; 2]
    }

    fn parts(&self) -> [&[u8]; 3] {
        let ([before, after], token) = (self.unchanged(), self.part(1));
        [self.part(0), &token[before..token.len() - after], self.part(2)]
    }
}

/// Displays with U+FFFD for bytes that are not UTF-8.
struct Text(Edit);

impl Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.parts().into_iter().flat_map(<[u8]>::utf8_chunks) {
            formatter.write_str(chunk.valid())?;
            if !chunk.invalid().is_empty() {
                formatter.write_char(char::REPLACEMENT_CHARACTER)?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Edit");
        fields.field("kind", &self.kind()).field("span", &self.span());
        fields.field("token", &self.token()).finish()
    }
}

impl PartialEq for Edit {
    fn eq(&self, other: &Self) -> bool {
        (self.change, self.span(), self.parts()) == (other.change, other.span(), other.parts())
    }
}

impl Eq for Edit {}

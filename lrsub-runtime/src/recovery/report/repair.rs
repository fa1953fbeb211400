//! The edits for one mistake, and its message.

use core::fmt::{self, Display};
use core::ops::Range;

use super::edit::Edit;
use super::opener::Opener;
use crate::base::{List, Terminal};
use crate::error::{Excerpt, Found, Position, without_article};
use crate::protocol::Invalid;
use crate::tables::Syntax;

/// The most tokens that a message lists.
const MAX_LISTED: usize = 8;

/// The most edits in one repair. A longer run of them is given as several repairs.
pub const MAX_EDITS: usize = if cfg!(feature = "alloc") { usize::MAX } else { 4 };

/// One mistake in the input, and the edits that mend it. It displays as one line.
#[derive(Clone)]
pub struct Repair {
    pub(super) syntax: &'static Syntax,
    pub(super) edits: List<Edit, MAX_EDITS>,
    /// What is taken out, or else the token after what is put in.
    pub(super) found: Found,
    pub(super) opener: Option<Opener>,
    pub(super) position: Option<Position>,
    #[cfg(feature = "alloc")]
    pub(super) alternatives: alloc::vec::Vec<Self>,
}

impl Repair {
    /// Its edits, in order. There is at least one, and no token is left between them. Without `alloc`
    /// there are at most four, and the next repair has those that follow.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The sum of their prices.
    pub fn cost(&self) -> usize {
        self.edits.iter().map(|edit| usize::from(edit.price)).sum()
    }

    /// The bytes from the first edit to the last.
    pub fn span(&self) -> Range<usize> {
        let start = self.edits.first().map_or(0, |edit| edit.span.start);
        start..self.edits.last().map_or(0, |edit| edit.span.end)
    }

    /// Where the span starts. It is `None` only for [`Tokens`](crate::api::Tokens) without their text.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// Up to three less likely repairs of the same cost, the best first. Any of them can be made in the
    /// place of this one.
    #[cfg(feature = "alloc")]
    pub fn alternatives(&self) -> &[Self] {
        &self.alternatives
    }

    /// What is wrong, without where: ``missing `)` to close the `(` on line 3``.
    pub fn message(&self) -> impl Display {
        Message(self)
    }

    /// The message over the line of `input` that it is about, with the span marked.
    pub fn render<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> impl Display {
        let (text, position) = (input.as_ref(), self.position);
        Excerpt { message: self.message(), text, span: self.span(), position }
    }

    fn inserted(&self) -> impl Iterator<Item = Terminal> + Clone {
        self.edits.iter().filter_map(|edit| edit.change.put())
    }
}

/// The edits of some repairs, in order.
#[derive(Clone)]
pub struct Edits<'a> {
    /// What is left of one repair, and the repairs after it.
    edits: &'a [Edit],
    repairs: &'a [Repair],
}

impl<'a> Edits<'a> {
    pub fn of(repairs: &'a [Repair]) -> Self {
        Self { edits: &[], repairs }
    }

    #[inline]
    pub fn peek(&mut self) -> Option<&'a Edit> {
        if self.edits.is_empty() {
            self.edits = self.repairs.split_off_first()?.edits();
        }
        self.edits.first()
    }
}

impl<'a> Iterator for Edits<'a> {
    type Item = &'a Edit;

    #[inline]
    fn next(&mut self) -> Option<&'a Edit> {
        self.peek()?;
        self.edits.split_off_first()
    }
}

struct Message<'a>(&'a Repair);

impl Display for Message<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Repair { syntax, edits, found, opener, .. } = self.0;
        let (first, removes) =
            (self.0.inserted().next(), edits.iter().any(|edit| edit.change.removes));
        if removes && found.invalid.is_some() {
            found.write_flaw(syntax.vocabulary(), formatter)?;
            if first.is_none() || found.invalid.as_ref().is_some_and(Invalid::is_unfinished) {
                return Ok(());
            }
            formatter.write_str(" in place of ")?;
            return self.write_inserted(false, formatter);
        }
        if first.is_some() {
            formatter.write_str(if removes { "expected " } else { "missing " })?;
            self.write_inserted(!removes, formatter)?;
        }
        if let Some(Opener { terminal, line }) = *opener {
            write!(formatter, " to close the {}", syntax.terminal(terminal).display)?;
            if line > 0 {
                write!(formatter, " on line {line}")?;
            }
        }
        formatter.write_str(match first {
            None => "unexpected ",
            Some(_) if removes => ", found ",
            Some(_) if opener.is_some() => return Ok(()),
            Some(_) if found.terminal == Terminal::END => " at the ",
            Some(_) => " before ",
        })?;
        if removes && first.is_some() && syntax.lexicon.shadowed(found.terminal) == first {
            formatter.write_str("the keyword ")?;
        }
        found.write_name(syntax.vocabulary(), formatter)
    }
}

impl Message<'_> {
    fn write_inserted(&self, is_bare: bool, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.0.inserted().count();
        let listed = if count > MAX_LISTED { MAX_LISTED - 2 } else { count };
        for (index, terminal) in self.0.inserted().take(listed).enumerate() {
            let display = self.0.syntax.terminal(terminal).display;
            formatter.write_str(match index {
                0 => "",
                _ if index + 1 == count => " and ",
                _ => ", ",
            })?;
            formatter.write_str(if is_bare { without_article(display) } else { display })?;
        }
        if listed < count { write!(formatter, " and {} more", count - listed) } else { Ok(()) }
    }
}

impl Display for Repair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some(position) => write!(formatter, "{position}: {}", self.message()),
            None => write!(formatter, "offset {}: {}", self.span().start, self.message()),
        }
    }
}

impl fmt::Debug for Repair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Repair");
        fields.field("message", &format_args!("{self}")).field("edits", &self.edits()).finish()
    }
}

impl PartialEq for Repair {
    fn eq(&self, other: &Self) -> bool {
        self.edits == other.edits
    }
}

impl Eq for Repair {}

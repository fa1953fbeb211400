//! The edits for one mistake.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt::{self, Display};
use core::ops::Range;

use super::edit::Edit;
use super::message::Message;
use crate::base::{List, Terminal};
use crate::error::{Excerpt, Found, Position};
#[cfg(feature = "alloc")]
use crate::protocol::{Invalid, KeptError};

/// The most edits in one repair. A longer run of them is given as several repairs.
pub const MAX_EDITS: usize = if cfg!(feature = "alloc") { usize::MAX } else { 4 };

/// One mistake in the input, and the edits that mend it. It displays as one line.
#[derive(Clone)]
pub struct Repair {
    pub(in crate::recovery) edits: List<Edit, MAX_EDITS>,
    /// What is taken out, or else the token after what is put in.
    pub(in crate::recovery) found: Found,
    pub(in crate::recovery) opener: Option<Opener>,
    pub(in crate::recovery) position: Option<Position>,
    /// The message, if the edits alone do not tell the mistake.
    #[cfg(feature = "alloc")]
    pub(in crate::recovery) wording: Option<String>,
    #[cfg(feature = "alloc")]
    pub(in crate::recovery) alternatives: Vec<Self>,
    /// The number of the token by which the alternatives have left the same stack as this repair.
    #[cfg(feature = "alloc")]
    pub(in crate::recovery) settled: usize,
    /// What a lexer from outside gave for the invalid tokens that are taken out.
    #[cfg(feature = "alloc")]
    pub(in crate::recovery) lexer_errors: Vec<KeptError>,
}

/// The token that an inserted one closes.
#[derive(Clone, Copy, Debug)]
pub struct Opener {
    pub terminal: Terminal,
    pub indentation: u16,
    /// 0 if it is not known.
    pub line: u32,
}

impl Repair {
    /// A repair whose edits are yet to be added.
    pub(in crate::recovery) fn new(found: Found, opener: Option<Opener>) -> Self {
        Self {
            edits: List::new(),
            found,
            opener,
            position: None,
            #[cfg(feature = "alloc")]
            wording: None,
            #[cfg(feature = "alloc")]
            alternatives: Vec::new(),
            #[cfg(feature = "alloc")]
            settled: 0,
            #[cfg(feature = "alloc")]
            lexer_errors: Vec::new(),
        }
    }

    /// Its edits, in order. There is at least one. No token is left between them, unless they add or
    /// remove a pair of brackets. Without `alloc` there are at most four, and the next repair has those
    /// that follow.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The sum of their prices.
    pub fn cost(&self) -> usize {
        self.edits.iter().map(|edit| usize::from(edit.price)).sum()
    }

    /// The bytes from the first edit to the last, less any spaces that a deletion takes along.
    pub fn span(&self) -> Range<usize> {
        let start = self.edits.first().map_or(0, |edit| edit.span().start);
        start..self.edits.last().map_or(0, |edit| edit.span().end - edit.blank as usize)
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

    /// What your own lexer gave for the invalid text that this repair takes out, if those are `L`s and
    /// [`Tokens::with_errors`](crate::api::Tokens::with_errors) has kept them. Each is in one repair.
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    pub fn lexer_errors<L: 'static>(&self) -> impl Iterator<Item = &L> {
        self.lexer_errors.iter().filter_map(KeptError::get)
    }

    /// Finds its lexer's errors, and those of its alternatives, among the `flaws` of the input.
    #[cfg(feature = "alloc")]
    pub(in crate::recovery) fn note_lexer_errors(&mut self, flaws: &[(usize, Invalid)]) {
        for edit in self.edits.iter().filter(|edit| edit.change.removes) {
            if let Ok(index) = flaws.binary_search_by_key(&edit.token_index(), |flaw| flaw.0)
                && let Invalid::Token(complaint) = &flaws[index].1
            {
                self.lexer_errors.push(complaint.error.clone());
            }
        }
        self.alternatives.iter_mut().for_each(|other| other.note_lexer_errors(flaws));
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

    pub(in crate::recovery) fn inserted(&self) -> impl Iterator<Item = Terminal> + Clone {
        self.edits.iter().filter_map(|edit| edit.change.put())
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

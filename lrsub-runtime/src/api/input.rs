//! What the drivers read: text for the grammar's own scanner, or tokens from outside.

use crate::base::AsText;
use crate::engine::{Language, TextSource};
use crate::protocol::{KindSource, Lexemes, Scanned};
use crate::tables::Syntax;

/// What a parser reads: `&str`, `&[u8]`, a reference to their owned forms, or
/// [`Tokens`](super::Tokens). It is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no input for the grammar `{G}`",
    note = "a grammar with its own scanner reads `&str` or `&[u8]`",
    note = "a grammar that says `tokens` reads `lrsub::Tokens::new(iterator)`"
)]
pub trait Input<'input, G: Language> {
    /// The type of the tokens, if they come from outside, or else [`Scanned`](crate::protocol::Scanned).
    type Token;

    /// What the drivers pull tokens from.
    #[doc(hidden)]
    type Source: Lexemes<'input, Token = Self::Token>;

    /// Starts reading. Unless `is_start`, the input may have been cut from the middle of another.
    #[doc(hidden)]
    fn open(self, syntax: &'static Syntax, is_start: bool) -> Self::Source;
}

impl<'input, G: Language, T: AsText + ?Sized> Input<'input, G> for &'input T {
    type Token = Scanned;
    type Source = TextSource<'input, G>;

    #[inline]
    fn open(self, syntax: &'static Syntax, is_start: bool) -> Self::Source {
        assert_reads_text::<G>();
        TextSource::new(syntax, self.as_text(), is_start)
    }
}

#[doc(hidden)]
impl<'input, G: Language> Input<'input, G> for KindSource<'input> {
    type Token = Scanned;
    type Source = Self;

    fn open(self, _: &'static Syntax, _: bool) -> Self {
        self
    }
}

/// Fails the build if text is given to a grammar that has no scanner, which would find no token in it.
#[inline(always)]
pub(super) fn assert_reads_text<G: Language>() {
    const { assert!(G::READS_TEXT, "a grammar that says `tokens` reads `lrsub::Tokens`, not text") }
}

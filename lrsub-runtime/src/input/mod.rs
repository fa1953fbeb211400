//! What the drivers read: text for the grammar's own scanner, or tokens from outside.

mod text;
mod tokens;

pub use text::{AsText, Text, TextSource};
pub use tokens::{KindSource, Tokens};

use crate::actions::Lexeme;
use crate::error::Invalid;
use crate::language::Language;
use crate::scanner::Token;
use crate::syntax::Syntax;

/// What a parser reads: `&str`, `&[u8]`, a reference to their owned forms, or [`Tokens`]. It is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no input for the grammar `{G}`",
    note = "a grammar with its own scanner reads `&str` or `&[u8]`",
    note = "a grammar that says `tokens` reads `lrsub::Tokens::new(iterator)`"
)]
pub trait Input<'input, G: Language> {
    /// The type of the tokens, if they come from outside, or else [`Scanned`](crate::Scanned).
    type Token;

    /// What the drivers pull tokens from.
    #[doc(hidden)]
    type Source: Lexemes<'input, Token = Self::Token>;

    /// Starts reading. Unless `is_start`, the input may have been cut from the middle of another.
    #[doc(hidden)]
    fn open(self, syntax: &'static Syntax, is_start: bool) -> Self::Source;
}

/// A stream of tokens.
pub trait Source {
    /// The next token. After the last it is [`Terminal::END`](crate::ids::Terminal::END), forever.
    fn next_token(&mut self) -> Token;

    /// The text that the tokens' spans point into, if it is known.
    fn text(&self) -> Option<&[u8]>;

    /// What is wrong with the last invalid token.
    fn invalid(&self) -> Invalid;
}

/// A stream of tokens that actions can take values from.
pub trait Lexemes<'input>: Source + Sized {
    /// The type of the tokens, if they come from outside.
    type Token;

    /// What `token`, the last one read, is made of.
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, Self::Token>;

    /// A stream that will give the same tokens as this one, if that can be had.
    fn fork(&self) -> Option<Self>;
}

//! Where a driver gets its tokens.

use core::ops::Range;

use super::{Invalid, Stop, Watch};
use crate::base::{Terminal, Text};
use crate::scanner::{Modes, Token};
#[cfg(feature = "alloc")]
use crate::{lexer::Guide, scanner::Scanner, tables::Syntax};

/// A stream of tokens.
pub trait Source {
    /// The next token. After the last it is [`Terminal::END`](crate::base::Terminal::END), forever.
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

    /// Whether the tokens are scanned from a text, so that it can be read again from any [`Checkpoint`].
    const IS_SCANNED: bool = false;

    /// What `token`, the last one read, is made of.
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, Self::Token>;

    /// The next token, for a parser that can be asked what it would take. Use this for all or none.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn next_token_for(&mut self, _syntax: &Syntax, _guide: &mut dyn Guide) -> Token {
        self.next_token()
    }

    /// The scanner, if this is a text that can have several readings as a fragment.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn scanner_for_readings(&self) -> Option<&Scanner<'input>> {
        None
    }

    /// A stream that will give the same tokens as this one, if that can be had.
    fn fork(&self) -> Option<Self>;

    /// Of a fragment that has not been read: the same text as the start of a whole one, if it could have
    /// other tokens there.
    #[inline(always)]
    fn reopened(&self) -> Option<Self> {
        None
    }

    /// Which actions must have run before the next token is asked for, if any.
    #[inline(always)]
    fn watch(&self) -> Option<Watch> {
        None
    }
}

/// A place between two tokens, with all that it takes to read on from there. The default is the start.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Checkpoint {
    /// Where the token before it ends.
    pub offset: usize,
    /// How many tokens came before it.
    pub index: usize,
    /// The scanner's state.
    pub modes: Modes,
}

/// The end of a token that is not implied, with all that a scanner and a lexer know there.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct Place {
    /// Where it is.
    pub offset: usize,
    /// The scanner's state.
    pub modes: Modes,
    /// The default, if tokens do not depend on their context.
    pub context: crate::lexer::Context,
}

/// The token type of a grammar that has its own scanner.
#[derive(Clone, Copy, Debug)]
pub enum Scanned {}

/// What a token is made of.
#[derive(Debug)]
pub struct Lexeme<'input, T> {
    /// The input, or the sample of a token that recovery made up.
    pub text: Text<'input>,
    /// Where the token is in `text`.
    pub range: Range<usize>,
    /// The token, if it came from outside and recovery did not make it up.
    pub token: Option<T>,
}

impl<'input, T> Lexeme<'input, T> {
    /// The token's bytes.
    #[inline(always)]
    pub fn bytes(&self) -> &'input [u8] {
        self.text.bytes().get(self.range.clone()).unwrap_or_default()
    }

    /// The token's text. Only a callback or a pattern over bytes can match what is not UTF-8.
    #[inline(always)]
    pub fn str<E>(&self) -> Result<&'input str, Stop<E>> {
        self.text.str(self.range.clone()).ok_or_else(|| Stop::bad_value(&"it is not valid UTF-8"))
    }
}

/// Tokens whose kinds are already known, as input for any grammar.
#[derive(Clone, Copy, Debug)]
pub struct KindSource<'input> {
    /// The tokens still to come, without the end of input.
    pub tokens: &'input [Token],
    /// What their spans point into.
    pub text: Option<Text<'input>>,
    /// Where the input ends.
    pub end: usize,
}

impl Source for KindSource<'_> {
    #[inline]
    fn next_token(&mut self) -> Token {
        let end = Token { kind: Terminal::END, start: self.end, end: self.end };
        self.tokens.split_off_first().copied().unwrap_or(end)
    }

    fn text(&self) -> Option<&[u8]> {
        self.text.map(Text::bytes)
    }

    fn invalid(&self) -> Invalid {
        Invalid::Token(Default::default())
    }
}

impl<'input> Lexemes<'input> for KindSource<'input> {
    type Token = Scanned;

    fn lexeme(&mut self, token: Token) -> Lexeme<'input, Scanned> {
        Lexeme { text: self.text.unwrap_or_default(), range: token.start..token.end, token: None }
    }

    fn fork(&self) -> Option<Self> {
        Some(*self)
    }
}

//! Tokens from outside as input.

use core::fmt::Display;
use core::ops::Range;

use super::Input;
use crate::api::Actions;
use crate::base::{AsText, ShortText, Terminal, Text};
use crate::protocol::{Invalid, Lexeme, Lexemes, Source};
use crate::scanner::Token;
use crate::tables::Syntax;

/// The input of a grammar whose tokens come from a lexer of your own.
///
/// The iterator gives `(Result<Token, E>, Range<usize>)`, as `spanned()` does in logos. An `Err`
/// is invalid text, which the drivers report and repair like any other error.
///
/// ```
/// use lrsub::{Grammar, Tokens};
///
/// lrsub::grammar! {
///     grammar Digits;
///
///     tokens u32;
///     token DIGIT = _;
///
///     pub rule sum -> u32 { DIGIT, a:sum b:DIGIT => a + b }
/// }
///
/// let lex = |text: &'static str| {
///     let digit = |(at, next): (usize, char)| {
///         (next.to_digit(10).ok_or("no digit"), at..at + next.len_utf8())
///     };
///     Tokens::new(text.char_indices().map(digit)).with_text(text).with_messages()
/// };
/// assert_eq!(Digits::parse(lex("123")).unwrap(), 6);
/// assert_eq!(Digits::parse(lex("1x")).unwrap_err().to_string(), "line 1, column 2: no digit");
/// ```
///
/// Such a grammar has no scanner, so a program that gives it text does not build:
///
/// ```compile_fail,E0080
/// # use lrsub::Grammar;
/// # lrsub::grammar! { grammar Digits; tokens u32; token DIGIT = _; pub rule one { DIGIT } }
/// let _ = Digits::recognize("1");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Tokens<'input, I, E> {
    items: I,
    text: Option<Text<'input>>,
    describe: fn(&E) -> ShortText,
}

impl<'input, T, E, I: Iterator<Item = (Result<T, E>, Range<usize>)>> Tokens<'input, I, E> {
    /// Reads `items`.
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self { items: items.into_iter(), text: None, describe: |_| ShortText::default() }
    }

    /// Names the text that the spans point into, so that errors can quote it and give their line.
    pub fn with_text(self, text: &'input (impl AsText + ?Sized)) -> Self {
        Self { text: Some(text.as_text()), ..self }
    }

    /// Uses the lexer's own errors as the messages for invalid text.
    pub fn with_messages(self) -> Self
    where
        E: Display,
    {
        Self { describe: |error| ShortText::of(error), ..self }
    }
}

/// [`Tokens`] being read.
pub struct TokenSource<'input, I, T, E> {
    tokens: Tokens<'input, I, E>,
    kind: fn(&T) -> Terminal,
    last: Option<T>,
    message: ShortText,
    end: usize,
    has_ended: bool,
}

impl<'input, G, E, I> Input<'input, G> for Tokens<'input, I, E>
where
    G: Actions<'input>,
    I: Iterator<Item = (Result<G::Token, E>, Range<usize>)>,
{
    type Token = G::Token;
    type Source = TokenSource<'input, I, G::Token, E>;

    fn open(self, _: &'static Syntax, _: bool) -> Self::Source {
        let (end, message) = (self.text.map_or(0, |text| text.bytes().len()), ShortText::default());
        TokenSource { tokens: self, kind: G::kind, last: None, message, end, has_ended: false }
    }
}

impl<T, E, I: Iterator<Item = (Result<T, E>, Range<usize>)>> Source for TokenSource<'_, I, T, E> {
    #[inline]
    fn next_token(&mut self) -> Token {
        let Some((result, span)) = (!self.has_ended).then(|| self.tokens.items.next()).flatten()
        else {
            (self.has_ended, self.last) = (true, None);
            return Token { kind: Terminal::END, start: self.end, end: self.end };
        };
        self.end = self.end.max(span.end);
        let kind = result.as_ref().map_or(Terminal::INVALID, self.kind);
        if kind == Terminal::INVALID {
            self.message = result.as_ref().err().map(self.tokens.describe).unwrap_or_default();
        }
        self.last = result.ok();
        Token { kind, start: span.start, end: span.end.max(span.start) }
    }

    fn text(&self) -> Option<&[u8]> {
        self.tokens.text.map(Text::bytes)
    }

    fn invalid(&self) -> Invalid {
        Invalid::Token(self.message.clone())
    }
}

impl<'input, T, E, I> Lexemes<'input> for TokenSource<'input, I, T, E>
where
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
{
    type Token = T;

    #[inline]
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, T> {
        let text = self.tokens.text.unwrap_or_default();
        Lexeme { text, range: token.start..token.end, token: self.last.take() }
    }

    fn fork(&self) -> Option<Self> {
        None
    }
}

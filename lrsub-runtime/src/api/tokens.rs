//! Tokens from outside as input.

use core::fmt::Display;
use core::ops::Range;

use super::Input;
use crate::api::Actions;
use crate::base::{AsText, ShortText, Terminal, Text};
use crate::protocol::{Complaint, Invalid, KeptError, Lexeme, Lexemes, Source, Watch};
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
    keep: fn(E) -> KeptError,
    /// Whether the lexer reads what actions write, if the user has said.
    has_feedback: Option<bool>,
}

/// What is left of a lexer's error that [`Tokens::on_error`] has handed over: its message.
#[derive(Clone, Debug)]
pub struct Handed(ShortText);

impl<'input, T, E, I: Iterator<Item = (Result<T, E>, Range<usize>)>> Tokens<'input, I, E> {
    /// Reads `items`.
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self {
            items: items.into_iter(),
            text: None,
            describe: |_| ShortText::default(),
            keep: |_| KeptError::default(),
            has_feedback: None,
        }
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

    /// Keeps the lexer's own errors, for [`Error::lexer_error`](crate::error::Error::lexer_error) and
    /// [`Repair::lexer_errors`](crate::recovery::Repair::lexer_errors). It needs `alloc`, and a target
    /// that has `Arc`.
    ///
    /// ```
    /// # use lrsub::{Grammar, Tokens};
    /// # lrsub::grammar! { grammar Bits; tokens bool; token ONE = true; pub rule one { ONE => () } }
    /// #[derive(Debug, PartialEq)]
    /// struct NoBit(char);
    ///
    /// let lex = || Tokens::new([(Err(NoBit('x')), 0..1), (Ok(true), 1..2)]).with_errors();
    /// assert_eq!(Bits::parse(lex()).unwrap_err().lexer_error(), Some(&NoBit('x')));
    /// assert!(Bits::recover(lex()).repairs[0].lexer_errors::<NoBit>().eq([&NoBit('x')]));
    /// ```
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    pub fn with_errors(self) -> Self
    where
        E: Send + Sync + 'static,
    {
        Self { keep: KeptError::new, ..self }
    }

    /// Hands each of the lexer's errors to `handle` as it is read, with its span. The text is still
    /// reported as invalid, with the message that an earlier [`with_messages`](Self::with_messages) gives.
    ///
    /// It takes the place of `with_errors` where there is no heap, or the error borrows. A parser may
    /// read past the error that it reports, so match the two by their spans.
    ///
    /// ```
    /// # use lrsub::{Grammar, Tokens};
    /// # lrsub::grammar! { grammar Bits; tokens bool; token ONE = true; pub rule one { ONE => () } }
    /// let mut first = None;
    /// let tokens = Tokens::new([(Err('x'), 0..1)]);
    /// let outcome = Bits::parse(tokens.on_error(|error, span| _ = first.get_or_insert((error, span))));
    /// assert_eq!(first, Some(('x', outcome.unwrap_err().span())));
    /// ```
    pub fn on_error(
        self,
        mut handle: impl FnMut(E, Range<usize>),
    ) -> Tokens<'input, impl Iterator<Item = (Result<T, Handed>, Range<usize>)>, Handed> {
        let Self { items, text, describe, has_feedback, .. } = self;
        let items = items.map(move |(result, span)| {
            let result = result.map_err(|error| {
                let message = describe(&error);
                handle(error, span.clone());
                Handed(message)
            });
            (result, span)
        });
        Tokens { text, has_feedback, describe: |handed| handed.0.clone(), ..Tokens::new(items) }
    }

    /// Says whether the lexer reads what actions write, as one for C reads the names of types. It
    /// matters only to [`recover`](super::Grammar::recover), which otherwise goes by the grammar's context.
    ///
    /// With `true`, every action up to the first error runs when it would in `parse`, so no repair edits
    /// what came before that. With `false`, all the tokens are read before any action runs.
    ///
    /// ```
    /// # use lrsub::{Grammar, Tokens};
    /// use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    ///
    /// static IS_OPEN: AtomicBool = AtomicBool::new(false);
    ///
    /// lrsub::grammar! {
    ///     grammar Door;
    ///
    ///     tokens bool;
    ///     token SHUT = false;
    ///     token OPEN = true;
    ///
    ///     pub rule visit { knock SHUT OPEN => () }
    ///     rule knock { SHUT => IS_OPEN.store(true, Relaxed) }
    /// }
    ///
    /// let looks = (0..3).map(|at| (Ok::<_, ()>(IS_OPEN.load(Relaxed)), at..at + 1));
    /// assert!(Door::recover(Tokens::new(looks).with_feedback(true)).repairs.is_empty());
    /// ```
    pub fn with_feedback(self, has_feedback: bool) -> Self {
        Self { has_feedback: Some(has_feedback), ..self }
    }
}

/// [`Tokens`] being read.
pub struct TokenSource<'input, I, T, E> {
    tokens: Tokens<'input, I, E>,
    kind: fn(&T) -> Terminal,
    last: Option<T>,
    complaint: Complaint,
    watch: Option<Watch>,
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
        let watch = match self.has_feedback {
            None => G::WATCH,
            Some(has_feedback) => has_feedback.then_some((|_| true) as Watch),
        };
        TokenSource {
            end: self.text.map_or(0, |text| text.bytes().len()),
            tokens: self,
            kind: G::kind,
            last: None,
            complaint: Complaint::default(),
            watch,
            has_ended: false,
        }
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
        let Tokens { describe, keep, .. } = self.tokens;
        if kind == Terminal::INVALID {
            self.complaint = Complaint::default();
        }
        let complain = |error| Complaint { message: describe(&error), error: keep(error) };
        self.last = result.map_err(|error| self.complaint = complain(error)).ok();
        Token { kind, start: span.start, end: span.end.max(span.start) }
    }

    fn text(&self) -> Option<&[u8]> {
        self.tokens.text.map(Text::bytes)
    }

    fn invalid(&self) -> Invalid {
        Invalid::Token(self.complaint.clone())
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

    fn watch(&self) -> Option<Watch> {
        self.watch
    }
}

//! Errors in an input.

#[cfg(feature = "miette")]
mod diagnostic;
mod excerpt;
mod failures;
mod message;
mod position;
#[cfg(feature = "alloc")]
mod unclosed;

use core::convert::Infallible;
use core::fmt::{self, Debug, Display};
use core::ops::Range;

pub use excerpt::Excerpt;
pub use failures::Failures;
pub use message::{Found, without_article};
pub use position::{Locator, Position};

use crate::base::{Quotation, Storage, Terminal, TerminalSet};
use crate::protocol::{Cause, Failure, Invalid, Limit, Source};
use crate::scanner::Flaw;
use crate::tables::{Syntax, TokenKind, Vocabulary};
#[cfg(feature = "alloc")]
use crate::{base::RareBox, protocol::Place};

/// What is wrong with an input, and where. `E` is what the grammar's actions can fail with.
///
/// It borrows nothing from the input. It displays as one line; [`Error::render`] adds an excerpt.
///
/// ```
/// # use lrsub::Grammar;
/// # lrsub::grammar! {
/// #     grammar Sum;
/// #     skip r"\s+";
/// #     token NUM: i64 = r"[0-9]+";
/// #     pub rule sum -> i64 { term, a:sum "+" b:term => a + b }
/// #     rule term -> i64 { NUM, "(" sum ")" }
/// # }
/// let input = "1 +\n(2 3)";
/// let error = Sum::parse(input).unwrap_err();
/// assert_eq!(error.kind(), lrsub::ErrorKind::UnexpectedToken);
/// assert_eq!(&input[error.span()], "3");
/// assert_eq!(error.to_string(), "line 2, column 4: expected `+` or `)`, found `3`");
/// assert!(error.render(input).to_string().ends_with("2 | (2 3)\n  |    ^"));
/// ```
#[derive(Clone)]
pub struct Error<E = Infallible>(
    #[cfg(feature = "alloc")] alloc::boxed::Box<Details<E>>,
    #[cfg(not(feature = "alloc"))] Details<E>,
);

/// Displays as the message alone.
#[derive(Clone)]
struct Details<E> {
    vocabulary: Vocabulary,
    cause: Cause<E>,
    found: Found,
    span: Range<usize>,
    token_index: usize,
    position: Option<Position>,
    #[cfg(feature = "alloc")]
    unclosed: Option<unclosed::Unclosed>,
    /// Whether no text is known to follow the start of the span.
    #[cfg(feature = "miette")]
    is_at_end: bool,
    #[cfg(feature = "alloc")]
    origin: RareBox<Place>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come where it stands.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// Text that is no token.
    InvalidText,
    /// A token that does not convert to its type, such as a number that is too large.
    InvalidValue,
    /// An action failed.
    Action,
    /// The input nests more deeply than [`Parser::depth_limit`](crate::api::Parser::depth_limit), or than the
    /// grammar's `height_limit`.
    TooDeep,
    /// A buffer of a [`Fixed`](crate::base::Fixed) parser is full, a generalized parser has spent its budget, or a
    /// repair would pass the memory limit.
    Capacity,
    /// The input is a sentence of a generalized grammar, but has more than one derivation.
    Ambiguous,
}

impl<E> Error<E> {
    /// Describes a failure on the tokens of `source`.
    #[cold]
    pub(crate) fn new(
        syntax: &'static Syntax,
        failure: Failure<E>,
        source: &(impl Source + ?Sized),
        locator: &mut Locator,
    ) -> Self {
        let invalid = (failure.token.kind == Terminal::INVALID).then(|| source.invalid());
        Self::in_text(syntax, failure, source.text(), invalid, locator)
    }

    /// Describes a failure whose token may not be the last one read.
    #[cold]
    pub(crate) fn in_text(
        syntax: &'static Syntax,
        Failure { token, index, cause }: Failure<E>,
        text: Option<&[u8]>,
        invalid: Option<Invalid>,
        locator: &mut Locator,
    ) -> Self {
        let span = token.start..token.end;
        let position = text.map(|text| locator.locate(text, span.start));
        let quoted = text.unwrap_or_default().get(span.clone()).unwrap_or_default();
        let found = Found { terminal: token.kind, text: Quotation::new(quoted), invalid };
        let vocabulary = syntax.vocabulary();
        Self::from_details(Details {
            #[cfg(feature = "miette")]
            is_at_end: text.map_or(token.kind == Terminal::END, |text| span.start >= text.len()),
            vocabulary,
            cause,
            found,
            span,
            token_index: index,
            position,
            #[cfg(feature = "alloc")]
            unclosed: None,
            #[cfg(feature = "alloc")]
            origin: RareBox::default(),
        })
    }

    fn from_details(details: Details<E>) -> Self {
        #[cfg(feature = "alloc")]
        let details = alloc::boxed::Box::new(details);
        Self(details)
    }

    /// The same error, in a text that has `count` more bytes before it.
    pub(crate) fn moved_by(mut self, count: usize) -> Self {
        let (span, found) = (&mut self.0.span, &mut self.0.found);
        *span = span.start.saturating_add(count)..span.end.saturating_add(count);
        if let Some(Invalid::Text(Flaw::InvalidUtf8(offset))) = &mut found.invalid {
            *offset = offset.saturating_add(count);
        }
        self
    }

    /// Says which token the parser was looking at, if that was not known when the error was made.
    pub(crate) fn set_found(&mut self, terminal: Terminal) {
        self.0.found.terminal = terminal;
    }

    /// Finds the position in `text`, if that was put off when the error was made.
    pub(crate) fn locate(&mut self, text: &[u8], locator: &mut Locator) {
        self.0.position = Some(locator.locate(text, self.0.span.start));
        self.0.found.text = Quotation::new(text.get(self.span()).unwrap_or_default());
    }

    /// Makes it the error for a full buffer of `S`, which kept a syntax error here from being repaired.
    pub(crate) fn blame_capacity<S: Storage>(&mut self) {
        self.0.cause = Cause::Limit(match S::MAX_TOKENS {
            #[cfg(feature = "alloc")]
            usize::MAX => Limit::Memory,
            _ => Limit::Capacity,
        });
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn is_past_memory_limit(&self) -> bool {
        matches!(self.0.cause, Cause::Limit(Limit::Memory))
    }

    /// Notes the place in front of the error before it.
    #[cfg(feature = "alloc")]
    pub(crate) fn set_origin(&mut self, origin: Place) {
        self.0.origin = RareBox::new(origin);
    }

    /// That place, if it is known and the error is one of `syntax`.
    #[cfg(feature = "alloc")]
    pub(crate) fn origin(&self, syntax: &Syntax) -> Option<&Place> {
        self.0.origin.get().filter(|_| core::ptr::eq(self.0.vocabulary.lexicon, syntax.lexicon))
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        match (&self.0.cause, self.0.found.terminal) {
            (Cause::Unexpected(_), Terminal::END) => ErrorKind::UnexpectedEnd,
            (Cause::Unexpected(_), Terminal::INVALID) => ErrorKind::InvalidText,
            (Cause::Unexpected(_), _) => ErrorKind::UnexpectedToken,
            (Cause::Limit(Limit::Depth), _) => ErrorKind::TooDeep,
            (Cause::Limit(_), _) => ErrorKind::Capacity,
            (Cause::BadValue(_), _) => ErrorKind::InvalidValue,
            (Cause::Action(_), _) => ErrorKind::Action,
            (Cause::Ambiguous(_), _) => ErrorKind::Ambiguous,
        }
    }

    /// The bytes at fault: a token, the production whose action failed, or the phrase that is
    /// ambiguous. At the end of the input it is empty.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Where the span starts. It is `None` only for [`Tokens`](crate::api::Tokens) without their text.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// How many tokens came before the one at which the parser stopped, skipped text not counted.
    pub fn token_index(&self) -> usize {
        self.0.token_index
    }

    /// The kind of the token at which the parser stopped.
    pub fn found(&self) -> TokenKind {
        TokenKind::of(self.0.vocabulary, self.0.found.terminal)
    }

    /// Exactly the tokens that could have come in its place. There are none unless the error is in
    /// the syntax.
    pub fn expected(&self) -> impl Iterator<Item = TokenKind> + Clone {
        let set = if let Cause::Unexpected(set) = &self.0.cause { Some(set) } else { None };
        let vocabulary = self.0.vocabulary;
        let tokens = TerminalSet::iter_some(set).filter(move |&kind| vocabulary.is_token(kind));
        tokens.map(move |kind| TokenKind::of(vocabulary, kind))
    }

    /// What your own lexer gave in the place of the token, if that is an `L` and
    /// [`Tokens::with_errors`](crate::api::Tokens::with_errors) has kept it.
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    pub fn lexer_error<L: 'static>(&self) -> Option<&L> {
        let Some(Invalid::Token(complaint)) = &self.0.found.invalid else { return None };
        complaint.error.get()
    }

    /// What the action failed with, if the kind is [`ErrorKind::Action`].
    pub fn action_error(&self) -> Option<&E> {
        if let Cause::Action(error) = &self.0.cause { Some(error) } else { None }
    }

    /// Takes what the action failed with, if the kind is [`ErrorKind::Action`].
    pub fn into_action_error(self) -> Option<E> {
        if let Cause::Action(error) = self.0.cause { Some(error) } else { None }
    }
}

impl Error {
    /// The same error, where an action could have failed too.
    pub(crate) fn widen<E>(self) -> Error<E> {
        let (vocabulary, token_index, position) =
            (self.0.vocabulary, self.0.token_index, self.0.position);
        let (cause, found, span) = (self.0.cause.widen(), self.0.found, self.0.span);
        Error::from_details(Details {
            vocabulary,
            cause,
            found,
            span,
            token_index,
            position,
            #[cfg(feature = "alloc")]
            unclosed: self.0.unclosed,
            #[cfg(feature = "miette")]
            is_at_end: self.0.is_at_end,
            #[cfg(feature = "alloc")]
            origin: self.0.origin,
        })
    }
}

impl<E: Display> Error<E> {
    /// What is wrong, without where.
    pub fn message(&self) -> impl Display {
        &self.0
    }

    /// The message over the line of `input` that it is about, with the span marked.
    ///
    /// It reads only the bytes that it shows, if the error has a [`position`](Self::position).
    pub fn render<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> impl Display {
        let (text, position) = (input.as_ref(), self.position());
        Excerpt { message: self.message(), text, span: self.span(), position }
    }
}

impl<E: Display> Display for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position() {
            Some(position) => write!(formatter, "{position}: {}", self.message()),
            None => write!(formatter, "offset {}: {}", self.0.span.start, self.message()),
        }
    }
}

impl<E: Debug> Debug for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Error");
        fields.field("kind", &self.kind()).field("span", &self.0.span);
        fields.field("found", &self.found());
        match &self.0.cause {
            Cause::Unexpected(_) => fields.field("expected", &DebugList(self.expected())),
            Cause::BadValue(reason) => fields.field("reason", &reason.as_str()),
            Cause::Ambiguous(message) => fields.field("message", &message.as_str()),
            Cause::Action(error) => fields.field("error", error),
            _ => &mut fields,
        }
        .finish()
    }
}

struct DebugList<I>(I);

impl<I: Iterator<Item: Debug> + Clone> Debug for DebugList<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.0.clone()).finish()
    }
}

impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        let (one, other) = (&self.0, &other.0);
        (&one.cause, &one.found, &one.span) == (&other.cause, &other.found, &other.span)
    }
}

impl<E: Eq> Eq for Error<E> {}

impl<E: Debug + Display> core::error::Error for Error<E> {}

//! A feed of bytes.

use core::fmt;
use core::marker::PhantomData;

use super::kept::Kept;
use super::recognizer::{Recognizer, end_at};
use super::stacks::Limit;
use super::window::Window;
use super::{Fragment, Sentence};
use crate::actions::{Actions, Scanned};
use crate::error::{Error, Failure, Invalid};
use crate::ids::Terminal;
use crate::kind::TokenKind;
use crate::language::{Language, assert_reads_text};
use crate::parser::{Anchor, Parser};
use crate::scanner::{Flaw, Partial, Token};
use crate::storage::{DefaultStorage, Storage};

/// Parses or checks a text that arrives in chunks, which may be cut at any byte.
///
/// `M` is [`Sentence`] or [`Fragment`]. Spans and positions count from the first byte pushed.
#[must_use]
pub struct TextFeed<G: Language, S: Storage = DefaultStorage, M = Sentence> {
    recognizer: Recognizer<G, S>,
    window: Window<S>,
    scanner: Partial,
    keeps_text: bool,
    /// How many tokens were refused.
    refused: usize,
    mode: PhantomData<M>,
}

impl<G: Language, S: Storage, M> fmt::Debug for TextFeed<G, S, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("TextFeed").field("tokens", &self.recognizer.count()).finish()
    }
}

impl<G: Language, S: Storage> TextFeed<G, S, Sentence> {
    /// A feed for a sentence, with the limits and the storage of `parser`.
    pub fn new(parser: Parser<G, S>) -> Self {
        Self::begin(parser, Anchor::Start, true)
    }

    /// All that was pushed, refused tokens too.
    pub fn bytes(&self) -> &[u8] {
        self.window.text()
    }

    /// Runs the actions on the text so far, less the refused tokens, and gives the value of the start
    /// rule. The feed stays as it was: push more, or [`clear`](Self::clear) it.
    ///
    /// # Errors
    /// As for [`Grammar::parse`](crate::Grammar::parse).
    pub fn finish<'input>(&'input mut self) -> Result<G::Output, Error<G::Error>>
    where
        G: Actions<'input, Context = (), Token = Scanned>,
    {
        self.finish_with(&mut ())
    }

    /// Like [`finish`](Self::finish), for a grammar whose actions use a context.
    ///
    /// # Errors
    /// As for `finish`.
    pub fn finish_with<'input>(
        &'input mut self,
        context: &mut G::Context,
    ) -> Result<G::Output, Error<G::Error>>
    where
        G: Actions<'input, Token = Scanned>,
    {
        self.check_health()?;
        let Self { recognizer, window, refused, .. } = self;
        recognizer.parser().parse_with(context, Kept::new(window.text(), recognizer, *refused))
    }
}

impl<G: Language, S: Storage> TextFeed<G, S, Fragment> {
    /// A feed for a fragment. It holds no more of the text than its last, unsettled token.
    pub fn fragment(parser: Parser<G, S>, anchor: Anchor) -> Self {
        Self::begin(parser, anchor, false)
    }

    /// Checks what is still unsettled, as if the text ended here. The feed stays as it was.
    ///
    /// # Errors
    /// As for [`Grammar::check_anchored`](crate::Grammar::check_anchored).
    pub fn check(&mut self) -> Result<(), Error> {
        self.at_end(Recognizer::check_fragment_end)
    }
}

impl<G: Language, S: Storage, M> TextFeed<G, S, M> {
    fn begin(parser: Parser<G, S>, anchor: Anchor, keeps_text: bool) -> Self {
        assert_reads_text::<G>();
        let mut feed = Self {
            scanner: Partial::new(parser.syntax().lexicon, true),
            recognizer: Recognizer::new(parser, anchor),
            window: Window::default(),
            keeps_text,
            refused: 0,
            mode: PhantomData,
        };
        feed.clear();
        feed
    }

    /// Starts over, with the same buffers.
    pub fn clear(&mut self) {
        let recognizer = &mut self.recognizer;
        recognizer.restart();
        self.window.clear();
        self.scanner =
            Partial::new(recognizer.syntax().lexicon, recognizer.anchor() == Anchor::Start);
        self.refused = 0;
    }

    /// Reads the next chunk. A token that more bytes could still change is judged later.
    ///
    /// # Errors
    /// The first token that was refused. Refused tokens are passed over and the whole chunk is read,
    /// so the feed can go on. But after [`TooDeep`](crate::ErrorKind::TooDeep) or
    /// [`Capacity`](crate::ErrorKind::Capacity) it gives that error until it is cleared.
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        self.push_bytes(chunk.as_ref())
    }

    /// Whether a sentence can end with the text so far.
    #[must_use]
    pub fn is_complete(&mut self) -> bool {
        match self.scanner.only_kind(self.window.text()) {
            Some(None) => self.recognizer.admits(Terminal::END),
            Some(Some(kind)) => {
                let mut trial = self.recognizer.clone();
                trial.take(Token { kind, ..Token::default() }) && trial.admits(Terminal::END)
            }
            None => self.at_end(|trial, _| Ok(trial.admits(Terminal::END))).unwrap_or(false),
        }
    }

    /// Exactly the tokens that may come next, if the text so far ends with a whole token. The end of
    /// input is among them if a sentence can end here.
    ///
    /// # Errors
    /// If the unsettled text is wrong as it stands, as half a string is.
    pub fn next_tokens(
        &mut self,
    ) -> Result<impl Iterator<Item = TokenKind> + Clone + use<G, S, M>, Error> {
        self.at_end(Recognizer::next_tokens)
    }

    fn push_bytes(&mut self, mut chunk: &[u8]) -> Result<(), Error> {
        let mut outcome = Ok(());
        while !chunk.is_empty() && self.recognizer.health::<()>().is_ok() {
            if !self.keeps_text {
                self.window.forget(self.scanner.forget());
            }
            // So a fragment's buffer stays small, however large the chunk.
            let stored = self.window.store(&chunk[..chunk.len().min(4096)]);
            chunk = &chunk[stored..];
            let settled = self.scanner.offset();
            self.read_settled(stored == 0, &mut outcome);
            if stored == 0 && self.scanner.offset() == settled {
                let unsettled = Token { start: settled, ..end_at(self.window.text().len()) };
                self.recognizer
                    .stop(Token { kind: Terminal::INVALID, ..unsettled }, Limit::Capacity);
            }
        }
        outcome.and_then(|()| self.check_health())
    }

    fn read_settled(&mut self, must_try: bool, outcome: &mut Result<(), Error>) {
        while let Some(token) = self.scanner.next_token(self.window.text(), must_try) {
            if self.recognizer.take(token) {
                continue;
            }
            self.refused = self.refused.saturating_add(1);
            if outcome.is_ok() {
                let failure = self.recognizer.refusal(token);
                *outcome = Err(self.error(failure, Some(self.scanner.flaw())));
            }
        }
    }

    /// Reads the unsettled text into a copy of the recogniser, and asks that `question` at its end.
    fn at_end<T>(
        &mut self,
        question: impl FnOnce(
            &mut Recognizer<G, S>,
            Token,
        ) -> Result<T, Failure<core::convert::Infallible>>,
    ) -> Result<T, Error> {
        self.check_health()?;
        let (mut trial, mut scanner) =
            (self.recognizer.clone(), self.scanner.rest(self.window.text()));
        let outcome = loop {
            let token = scanner.next_token();
            if token.kind == Terminal::END {
                break question(&mut trial, token);
            } else if !trial.take(token) {
                break Err(trial.refusal(token));
            }
        };
        let flaw = scanner.flaw();
        outcome.map_err(|failure| self.error(failure, Some(flaw)))
    }

    fn check_health<E>(&mut self) -> Result<(), Error<E>> {
        self.recognizer.health().map_err(|failure| self.error(failure, None))
    }

    #[cold]
    fn error<E>(&mut self, failure: Failure<E>, flaw: Option<Flaw>) -> Error<E> {
        let invalid = flaw.filter(|_| failure.token.kind == Terminal::INVALID).map(Invalid::Text);
        self.window.describe(self.recognizer.syntax(), failure, invalid, self.scanner.offset())
    }
}

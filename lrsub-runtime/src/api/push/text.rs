//! A feed of bytes.

use core::fmt;
use core::marker::PhantomData;

use super::checker::{Checker, end_at};
use super::kept::Kept;
use super::window::Window;
use super::{Fragment, Sentence};
use crate::api::input::assert_reads_text;
use crate::api::{Actions, Anchor, Parser};
use crate::base::{DefaultStorage, Storage, Terminal, TerminalSet};
use crate::engine::Language;
use crate::error::Error;
use crate::protocol::{Failure, Invalid, Limit, Scanned};
use crate::scanner::{Flaw, Partial, Token};
use crate::tables::TokenKind;
#[cfg(feature = "alloc")]
use {
    super::{in_context::InContext, rival::Rival},
    crate::{
        api::header::{any, union},
        base::AsText,
        engine::{Ending, Readings, Refusal},
        protocol::{Cause, KindSource},
        scanner::{BYTE_ORDER_MARK, Scanner},
    },
    alloc::{boxed::Box, vec::Vec},
};

/// Parses or checks a text that arrives in chunks, which may be cut at any byte.
///
/// `M` is [`Sentence`] or [`Fragment`]. Spans and positions count from the first byte pushed.
#[must_use]
pub struct TextFeed<G: Language, S: Storage = DefaultStorage, M = Sentence> {
    checker: Checker<G, S>,
    window: Window<S>,
    scanner: Partial,
    #[cfg(feature = "alloc")]
    in_context: Option<Box<InContext>>,
    /// The tokens that `in_context` last found the text to have, for actions to run on.
    #[cfg(feature = "alloc")]
    finished: Vec<Token>,
    #[cfg(feature = "alloc")]
    rival: Rival<Self>,
    keeps_text: bool,
    /// How many tokens were refused.
    refused: usize,
    mode: PhantomData<M>,
}

impl<G: Language, S: Storage, M> fmt::Debug for TextFeed<G, S, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("TextFeed").field("tokens", &self.checker.count()).finish()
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
    /// As for [`Grammar::parse`](crate::api::Grammar::parse).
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
        #[cfg(feature = "alloc")]
        if let Some(readings) = self.readings_at_end(Ending::Closed, true) {
            self.finished = readings.map_err(Error::widen)?.tokens();
            let (tokens, text) = (&self.finished, self.window.text());
            let input = KindSource { tokens, text: Some(text.as_text()), end: text.len() };
            return self.checker.parser().parse_with(context, input);
        }
        let Self { checker, window, refused, .. } = self;
        checker.parser().parse_with(context, Kept::new(window.text(), checker, *refused))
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
    /// As for [`Grammar::check_anchored`](crate::api::Grammar::check_anchored).
    pub fn check(&mut self) -> Result<(), Error> {
        let must_end = self.checker.anchor() == Anchor::End;
        let own = self.check_alone(must_end);
        #[cfg(feature = "alloc")]
        let own = self.rival.answer(own, |rival| rival.check_alone(must_end), any);
        own
    }

    #[inline(always)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables, reason = "the checker knows it"))]
    fn check_alone(&mut self, must_end: bool) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        if let ending = if must_end { Ending::Closed } else { Ending::Open }
            && let Some(readings) = self.readings_at_end(ending, false)
        {
            return readings.map(drop);
        }
        #[cfg(feature = "alloc")]
        if must_end {
            return self.at_end(Checker::check_end);
        }
        self.at_end(Checker::check_fragment_end)
    }
}

impl<G: Language, S: Storage, M> TextFeed<G, S, M> {
    fn begin(parser: Parser<G, S>, anchor: Anchor, keeps_text: bool) -> Self {
        assert_reads_text::<G>();
        let mut feed = Self {
            scanner: Partial::new(parser.syntax().lexicon, true),
            checker: Checker::new(parser, anchor),
            window: Window::default(),
            #[cfg(feature = "alloc")]
            in_context: None,
            #[cfg(feature = "alloc")]
            finished: Vec::new(),
            #[cfg(feature = "alloc")]
            rival: Rival::None,
            keeps_text,
            refused: 0,
            mode: PhantomData,
        };
        feed.clear();
        feed
    }

    /// Starts over, with the same buffers.
    pub fn clear(&mut self) {
        let checker = &mut self.checker;
        checker.restart();
        self.window.clear();
        self.scanner = Partial::new(checker.syntax().lexicon, checker.anchor() == Anchor::Start);
        self.refused = 0;
        #[cfg(feature = "alloc")]
        if G::MAY_HAVE_HEADER && checker.anchor() != Anchor::Start {
            self.rival = Rival::Awaited;
        }
        #[cfg(feature = "alloc")]
        if let syntax = checker.syntax()
            && (syntax.has_context() || syntax.has_readings() && !self.keeps_text)
        {
            self.in_context = Some(
                InContext::new(syntax, G::next_token, checker.start(), self.keeps_text).into(),
            );
        }
    }

    /// Reads the next chunk. A token that more bytes could still change is judged later.
    ///
    /// # Errors
    /// The first token that was refused. Refused tokens are passed over and the whole chunk is read,
    /// so the feed can go on. But after [`TooDeep`](crate::error::ErrorKind::TooDeep) or
    /// [`Capacity`](crate::error::ErrorKind::Capacity) it gives that error until it is cleared.
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        if G::MAY_HAVE_HEADER {
            return self.push_to_both(chunk.as_ref());
        }
        self.push_bytes(chunk.as_ref())
    }

    /// Whether a sentence can end with the text so far.
    #[must_use]
    pub fn is_complete(&mut self) -> bool {
        let own = self.is_complete_alone();
        #[cfg(feature = "alloc")]
        let own = self.rival.is_either(own, Self::is_complete_alone);
        own
    }

    #[inline(always)]
    fn is_complete_alone(&mut self) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(readings) = self.readings_at_end(Ending::Closed, false) {
            return readings.is_ok();
        }
        match self.scanner.only_kind(self.window.text()) {
            Some(None) => self.checker.admits(Terminal::END),
            Some(Some(kind)) => {
                let mut trial = self.checker.clone();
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
        let syntax = self.checker.syntax();
        let expected = self.expected();
        #[cfg(feature = "alloc")]
        let expected = self.rival.answer(expected, Self::expected, union);
        Ok(expected?.into_terminals().map(move |kind| TokenKind::new(syntax, kind)))
    }

    fn expected(&mut self) -> Result<TerminalSet, Error> {
        #[cfg(feature = "alloc")]
        if let Some(readings) = self.readings_at_end(Ending::Open, false) {
            return readings?.expected().map_err(|refusal| self.refusal(refusal));
        }
        self.at_end(|trial, end| trial.expected(end, trial.syntax().tables.token_count))
    }

    #[cfg(feature = "alloc")]
    fn push_to_both(&mut self, chunk: &[u8]) -> Result<(), Error> {
        if let (Rival::Awaited, &[first, ..]) = (&self.rival, chunk) {
            let scanner = Scanner::fragment(self.checker.syntax().lexicon, &chunk[..1]);
            // A header may follow a byte-order mark.
            self.rival = if first == BYTE_ORDER_MARK[0] || scanner.reopened().is_some() {
                let parser = self.checker.parser().depth_limit(usize::MAX);
                Rival::new(Self::begin(parser, Anchor::Start, false))
            } else {
                Rival::None
            };
        }
        let own = self.push_bytes(chunk);
        self.rival.push(own, |rival| rival.push_bytes(chunk))
    }

    fn push_bytes(&mut self, mut chunk: &[u8]) -> Result<(), Error> {
        let mut outcome = Ok(());
        while !chunk.is_empty() && self.checker.health::<()>().is_ok() {
            if !self.keeps_text {
                let count = self.forget();
                self.window.forget(count);
            }
            // So a fragment's buffer stays small, however large the chunk.
            let stored = self.window.store(&chunk[..chunk.len().min(4096)]);
            chunk = &chunk[stored..];
            let settled = self.settled();
            self.read_settled(stored == 0, &mut outcome);
            if stored == 0 && self.settled() == settled {
                let unsettled = Token { start: settled, ..end_at(self.window.text().len()) };
                self.checker.stop(Token { kind: Terminal::INVALID, ..unsettled }, Limit::Capacity);
            }
        }
        outcome.and_then(|()| self.check_health())
    }

    /// Where the unsettled text begins.
    #[inline(always)]
    fn settled(&self) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(in_context) = &self.in_context {
            return in_context.offset();
        }
        self.scanner.offset()
    }

    #[inline(always)]
    fn forget(&mut self) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(in_context) = &mut self.in_context {
            return in_context.forget();
        }
        self.scanner.forget()
    }

    fn read_settled(&mut self, must_try: bool, outcome: &mut Result<(), Error>) {
        #[cfg(feature = "alloc")]
        while let Some(in_context) = self.in_context.as_mut().filter(|_| G::MAY_HAVE_READINGS) {
            match in_context.read_settled(self.window.text(), must_try) {
                Ok(()) => return,
                Err((Failure { token, cause: Cause::Limit(limit), .. }, _)) => {
                    return self.checker.stop(token, limit);
                }
                Err(refusal) if outcome.is_ok() => *outcome = Err(self.refusal(refusal)),
                Err(_) => {}
            }
        }
        while let Some(token) = self.scanner.next_token(self.window.text(), must_try) {
            if self.checker.take(token) {
                continue;
            }
            self.refused = self.refused.saturating_add(1);
            if outcome.is_ok() {
                let failure = self.checker.refusal(token);
                *outcome = Err(self.error(failure, Some(self.scanner.flaw())));
            }
        }
    }

    /// Reads the unsettled text into a copy of the recogniser, and asks that `question` at its end.
    fn at_end<T>(
        &mut self,
        question: impl FnOnce(
            &mut Checker<G, S>,
            Token,
        ) -> Result<T, Failure<core::convert::Infallible>>,
    ) -> Result<T, Error> {
        self.check_health()?;
        let (mut trial, mut scanner) =
            (self.checker.clone(), self.scanner.rest(self.window.text()));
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

    /// What the readings come to with this `ending`, if the text can have several.
    #[cfg(feature = "alloc")]
    fn readings_at_end(
        &mut self,
        ending: Ending,
        keeps_tokens: bool,
    ) -> Option<Result<Readings, Error>> {
        let in_context = self.in_context.as_ref().filter(|_| G::MAY_HAVE_READINGS)?;
        let readings = in_context.at_end(self.window.text(), ending, keeps_tokens);
        Some(self.check_health().and_then(|()| readings.map_err(|refusal| self.refusal(refusal))))
    }

    #[cfg(feature = "alloc")]
    fn refusal(&mut self, (failure, invalid): Refusal) -> Error {
        self.window.describe(self.checker.syntax(), failure, invalid, self.settled())
    }

    fn check_health<E>(&mut self) -> Result<(), Error<E>> {
        self.checker.health().map_err(|failure| self.error(failure, None))
    }

    #[cold]
    fn error<E>(&mut self, failure: Failure<E>, flaw: Option<Flaw>) -> Error<E> {
        let invalid = flaw.filter(|_| failure.token.kind == Terminal::INVALID).map(Invalid::Text);
        self.window.describe(self.checker.syntax(), failure, invalid, self.settled())
    }
}

//! A feed of tokens from outside.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::checker::{Checker, end_at};
use super::pushed::Pushed;
use super::{Fragment, Sentence};
use crate::api::{Actions, Anchor, Parser};
use crate::base::{DefaultStorage, Storage, Terminal};
use crate::error::{Error, Locator};
use crate::protocol::{Cause, Failure, Invalid, Limit};
use crate::recovery::{Recovered, Settings};
use crate::scanner::Token;
use crate::tables::TokenKind;

/// Parses or checks tokens from a lexer of your own, as they arrive.
///
/// `M` is [`Sentence`] or [`Fragment`].
#[must_use]
pub struct TokenFeed<'input, G: Actions<'input>, S: Storage = DefaultStorage, M = Sentence> {
    checker: Checker<G, S>,
    /// The tokens of a sentence. A fragment keeps none.
    pushed: Pushed<G::Token, S>,
    keeps_tokens: bool,
    settings: Settings,
    /// Where the last token ends.
    end: usize,
    mode: PhantomData<M>,
}

impl<'input, G: Actions<'input>, S: Storage, M> fmt::Debug for TokenFeed<'input, G, S, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("TokenFeed").field("tokens", &self.checker.count()).finish()
    }
}

impl<'input, G: Actions<'input>, S: Storage> TokenFeed<'input, G, S, Sentence> {
    /// A feed for a sentence, with the limits and the storage of `parser`.
    pub fn new(parser: Parser<G, S>) -> Self {
        Self::begin(parser, Anchor::Start, true)
    }

    /// Runs the actions and gives the value of the start rule. That takes the tokens, and leaves the
    /// feed ready for another sentence.
    ///
    /// # Errors
    /// If the sentence is not complete, which leaves the feed as it was, or if an action fails.
    pub fn finish(&mut self) -> Result<G::Output, Error<G::Error>>
    where
        G: Actions<'input, Context = ()>,
    {
        self.finish_with(&mut ())
    }

    /// Like [`finish`](Self::finish), for a grammar whose actions use a context.
    ///
    /// # Errors
    /// As for `finish`.
    pub fn finish_with(&mut self, context: &mut G::Context) -> Result<G::Output, Error<G::Error>> {
        self.checker.check_end(end_at(self.end)).map_err(error::<G, _>)?;
        self.pushed.drop_refused();
        let outcome = self.checker.parser().parse_with(context, self.pushed.drain());
        self.clear();
        outcome
    }

    /// Repairs all that was pushed, the refused tokens included, and runs the actions as
    /// [`Grammar::recover`](crate::api::Grammar::recover) does. That takes the tokens, and leaves the feed
    /// ready for another sentence.
    ///
    /// If the feed has run into a limit, or had no room for a refused token, the value is that error and
    /// the feed stays as it was.
    ///
    /// ```
    /// # use lrsub::{Grammar, push::TokenFeed};
    /// lrsub::grammar! {
    ///     grammar Sum;
    ///
    ///     tokens Option<u32>;
    ///     token "+" = None;
    ///     #[sample(Some(0))]
    ///     token NUM: u32 = Some(n) => n;
    ///
    ///     pub rule sum -> u32 { "+" a:NUM b:NUM => a + b }
    /// }
    ///
    /// let mut feed = TokenFeed::new(Sum::parser());
    /// assert!(feed.push(Some(1), 0..1).is_err() && feed.push(Some(2), 2..3).is_err());
    /// let fixed = feed.recover();
    /// assert_eq!(fixed.repairs[0].to_string(), "offset 0: missing `+` before NUM");
    /// assert_eq!(fixed.value.unwrap(), 3);
    /// ```
    pub fn recover(&mut self) -> Recovered<G::Output, G::Error, S>
    where
        G: Actions<'input, Context = ()>,
    {
        self.recover_with(&mut ())
    }

    /// Like [`recover`](Self::recover), for a grammar whose actions use a context.
    pub fn recover_with(&mut self, context: &mut G::Context) -> Recovered<G::Output, G::Error, S> {
        if let Err(failure) = self.checker.health().and_then(|()| self.pushed.health()) {
            return Recovered::by(|_, _| Err(error::<G, _>(failure)));
        }
        let mut parser = self.checker.parser();
        parser.settings = self.settings;
        let recovered = parser.recover_with(context, self.pushed.drain());
        self.clear();
        recovered
    }
}

impl<'input, G: Actions<'input>, S: Storage> TokenFeed<'input, G, S, Fragment> {
    /// A feed for a fragment. It holds no token.
    pub fn fragment(parser: Parser<G, S>, anchor: Anchor) -> Self {
        Self::begin(parser, anchor, false)
    }

    /// Checks that the fragment can end here. The feed stays as it was.
    ///
    /// # Errors
    /// With [`Anchor::End`] if no sentence can end here, or if the feed has run into a limit.
    pub fn check(&mut self) -> Result<(), Error> {
        self.checker.check_fragment_end(end_at(self.end)).map_err(error::<G, _>)
    }
}

impl<'input, G: Actions<'input>, S: Storage, M> TokenFeed<'input, G, S, M> {
    fn begin(parser: Parser<G, S>, anchor: Anchor, keeps_tokens: bool) -> Self {
        let (settings, checker) = (parser.settings, Checker::new(parser, anchor));
        let pushed = Pushed::default();
        let mut feed = Self { checker, pushed, keeps_tokens, settings, end: 0, mode: PhantomData };
        feed.clear();
        feed
    }

    /// Starts over, with the same buffers.
    pub fn clear(&mut self) {
        self.checker.restart();
        self.pushed.clear();
        self.end = 0;
    }

    /// Reads the next token.
    ///
    /// # Errors
    /// If it cannot come here. It is passed over, and only `recover` sees it again. But after
    /// [`TooDeep`](crate::error::ErrorKind::TooDeep) or [`Capacity`](crate::error::ErrorKind::Capacity) the feed
    /// gives that error until it is cleared.
    pub fn push(&mut self, token: G::Token, span: Range<usize>) -> Result<(), Error> {
        let place =
            Token { kind: G::kind(&token), start: span.start, end: span.end.max(span.start) };
        if !self.checker.take(place) {
            let refusal = self.checker.refusal(place);
            if self.keeps_tokens && matches!(refusal.cause, Cause::Unexpected(_)) {
                self.pushed.add_refused(token, place);
            }
            return Err(error::<G, _>(refusal));
        }
        self.end = self.end.max(place.end);
        if self.keeps_tokens && self.pushed.add_taken(token, place).is_err() {
            self.checker.stop(place, Limit::Capacity);
        }
        self.checker.health().map_err(error::<G, _>)
    }

    /// Whether `token` may come next.
    #[must_use]
    pub fn accepts(&mut self, token: &G::Token) -> bool {
        self.checker.admits(G::kind(token))
    }

    /// Whether a sentence can end with the tokens so far.
    #[must_use]
    pub fn is_complete(&mut self) -> bool {
        self.checker.admits(Terminal::END)
    }

    /// Exactly the tokens that may come next. The end of input is among them if a sentence can end here.
    ///
    /// # Errors
    /// If the feed has run into a limit.
    pub fn next_tokens(
        &mut self,
    ) -> Result<impl Iterator<Item = TokenKind> + Clone + use<'input, G, S, M>, Error> {
        self.checker.next_tokens(end_at(self.end)).map_err(error::<G, _>)
    }
}

#[cold]
fn error<G: crate::api::Grammar, E>(failure: Failure<E>) -> Error<E> {
    let is_invalid = failure.token.kind == Terminal::INVALID;
    let invalid = is_invalid.then(|| Invalid::Token(Default::default()));
    Error::in_text(G::SYNTAX, failure, None, invalid, &mut Locator::default())
}

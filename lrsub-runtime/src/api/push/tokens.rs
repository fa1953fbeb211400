//! A feed of tokens from outside.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::checker::{Checker, end_at};
use super::{Fragment, Sentence};
use crate::api::{Actions, Anchor, Parser, Tokens};
use crate::base::{Buffer, DefaultStorage, ShortText, Storage, Terminal};
use crate::error::{Error, Locator};
use crate::protocol::{Failure, Invalid, Limit};
use crate::scanner::Token;
use crate::tables::TokenKind;

/// Parses or checks tokens from a lexer of your own, as they arrive.
///
/// `M` is [`Sentence`] or [`Fragment`].
#[must_use]
pub struct TokenFeed<'input, G: Actions<'input>, S: Storage = DefaultStorage, M = Sentence> {
    checker: Checker<G, S>,
    /// The tokens of a sentence. A fragment keeps none.
    tokens: S::Tokens<(G::Token, Range<usize>)>,
    keeps_tokens: bool,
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
        self.tokens.reverse();
        let tokens = core::iter::from_fn(|| self.tokens.pop());
        let input = Tokens::new(tokens.map(|(token, span)| (Ok::<_, Infallible>(token), span)));
        let outcome = self.checker.parser().parse_with(context, input);
        self.clear();
        outcome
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
        let (checker, tokens) = (Checker::new(parser, anchor), Default::default());
        let mut feed = Self { checker, tokens, keeps_tokens, end: 0, mode: PhantomData };
        feed.clear();
        feed
    }

    /// Starts over, with the same buffers.
    pub fn clear(&mut self) {
        self.checker.restart();
        self.tokens.clear();
        self.end = 0;
    }

    /// Reads the next token.
    ///
    /// # Errors
    /// If it cannot come here. It is dropped, and the feed is as it was. But after
    /// [`TooDeep`](crate::error::ErrorKind::TooDeep) or [`Capacity`](crate::error::ErrorKind::Capacity) the feed
    /// gives that error until it is cleared.
    pub fn push(&mut self, token: G::Token, span: Range<usize>) -> Result<(), Error> {
        let place =
            Token { kind: G::kind(&token), start: span.start, end: span.end.max(span.start) };
        if !self.checker.take(place) {
            return Err(error::<G, _>(self.checker.refusal(place)));
        }
        self.end = self.end.max(place.end);
        if self.keeps_tokens && self.tokens.try_push((token, span)).is_err() {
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
    let invalid = is_invalid.then(|| Invalid::Token(ShortText::default()));
    Error::in_text(G::SYNTAX, failure, None, invalid, &mut Locator::default())
}

//! A parser with its limits and its buffers.

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

use crate::api::actions::{Builder, Running};
use crate::api::catching::Catching;
use crate::api::header::{any, either_start, union};
use crate::api::stretch::{errors, wrong_stretch};
use crate::api::{Actions, Grammar, Input, NoContext};
use crate::base::{AsText, DefaultStorage, Storage};
#[cfg(feature = "alloc")]
use crate::complete::{Completions, complete};
use crate::engine::{Dynamic, Ends, Engine, Language, Pass, Prefix};
use crate::error::{Error, Failures, Locator};
#[cfg(feature = "alloc")]
use crate::protocol::KindSource;
use crate::protocol::{Cause, Failure, Lexeme, Lexemes, Limit, NoActions, Scanned, Sink, Source};
use crate::recovery::{Recovered, Settings, recover};
use crate::scanner::Token;
use crate::tables::{Syntax, TokenKind};
#[cfg(feature = "alloc")]
use crate::tree::{Hunk, Tree, TreeError};

/// The most symbols on the parse stack, unless [`Parser::depth_limit`] says otherwise.
pub const DEFAULT_DEPTH_LIMIT: usize = 10_000;

/// Which ends of a fragment must also be those of a sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Anchor {
    /// Anything may come before and after the fragment.
    #[default]
    Neither,
    /// The fragment must be the start of a sentence.
    Start,
    /// The fragment must be the end of a sentence.
    End,
}

impl Anchor {
    pub(super) fn ends(self, depth_limit: usize) -> Ends {
        Ends { start: (self == Self::Start).then_some(depth_limit), must_end: self == Self::End }
    }
}

/// A parser for the grammar `G`, for setting limits, choosing the [`Storage`] and reusing buffers.
///
/// The methods of [`Grammar`] each make one, use it and drop it.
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
/// use lrsub::{ErrorKind, Fixed, Parser};
///
/// let mut parser = Sum::parser().depth_limit(4);
/// assert_eq!(parser.parse("(1) + 2").unwrap(), 3);
/// assert_eq!(parser.parse("((((1))))").unwrap_err().kind(), ErrorKind::TooDeep);
///
/// let mut without_heap = Parser::<Sum, Fixed<16>>::new();
/// assert_eq!(without_heap.parse("((((1))))").unwrap(), 1);
/// ```
#[must_use]
pub struct Parser<G: Language, S: Storage = DefaultStorage> {
    pub(super) engine: Engine<G, S>,
    pub(super) settings: Settings,
}

impl<G: Grammar, S: Storage> Default for Parser<G, S> {
    fn default() -> Self {
        Self::new()
    }
}

/// The clone has the same limits, and empty buffers.
impl<G: Language, S: Storage> Clone for Parser<G, S> {
    fn clone(&self) -> Self {
        Self { engine: Engine::new(self.engine.language, self.engine.depth_limit), ..*self }
    }
}

impl<G: Language, S: Storage> fmt::Debug for Parser<G, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Parser")
            .field("depth_limit", &self.engine.depth_limit)
            .finish_non_exhaustive()
    }
}

impl<G: Grammar, S: Storage> Parser<G, S> {
    /// A parser with the default limits. It allocates nothing until it is used.
    pub fn new() -> Self {
        Self::for_language(())
    }

    /// See [`Grammar::parse`].
    pub fn parse<'input>(
        &mut self,
        input: impl Input<'input, G, Token = G::Token>,
    ) -> Result<G::Output, Error<G::Error>>
    where
        G: Actions<'input, Context: NoContext>,
    {
        self.parse_with(&mut NoContext::none(), input)
    }

    /// See [`Grammar::parse_with`].
    pub fn parse_with<'input>(
        &mut self,
        context: &mut G::Context,
        input: impl Input<'input, G, Token = G::Token>,
    ) -> Result<G::Output, Error<G::Error>>
    where
        G: Actions<'input>,
    {
        let mut builder = Builder::<G, S>::default();
        self.drive(input, &mut Running { builder: &mut builder, context, failed_at: None })?;
        builder.finish().ok_or_else(|| lost_value(G::SYNTAX))
    }

    /// See [`Grammar::parse_prefix`].
    pub fn parse_prefix<'input>(
        &mut self,
        text: &'input (impl AsText + ?Sized),
    ) -> Result<(G::Output, usize), Error<G::Error>>
    where
        G: Actions<'input, Context: NoContext, Token = Scanned>,
    {
        self.parse_prefix_with(&mut NoContext::none(), text)
    }

    /// See [`Grammar::parse_prefix_with`].
    pub fn parse_prefix_with<'input>(
        &mut self,
        context: &mut G::Context,
        text: &'input (impl AsText + ?Sized),
    ) -> Result<(G::Output, usize), Error<G::Error>>
    where
        G: Actions<'input, Token = Scanned>,
    {
        let mut builder = Builder::<G, S>::default();
        let sink = &mut Running { builder: &mut builder, context, failed_at: None };
        let end = self.drive_prefix(text, sink)?;
        Ok((builder.finish().ok_or_else(|| lost_value(G::SYNTAX))?, end))
    }

    /// See [`Grammar::recover`].
    pub fn recover<'input>(
        &mut self,
        input: impl Input<'input, G, Token = G::Token>,
    ) -> Recovered<G::Output, G::Error, S>
    where
        G: Actions<'input, Context: NoContext>,
    {
        self.recover_with(&mut NoContext::none(), input)
    }

    /// See [`Grammar::recover_with`].
    pub fn recover_with<'input>(
        &mut self,
        context: &mut G::Context,
        input: impl Input<'input, G, Token = G::Token>,
    ) -> Recovered<G::Output, G::Error, S>
    where
        G: Actions<'input>,
    {
        if G::HOLES && S::MAX_FAILURES > 0 {
            return self.recover_into_holes(context, input);
        }
        let mut builder = Builder::<G, S>::default();
        Recovered::by(|repairs, is_least| {
            let sink = &mut Running { builder: &mut builder, context, failed_at: None };
            let mut source = input.open(G::SYNTAX, true);
            sink.begin(|| source.lexeme(Token::default()));
            recover(&mut self.engine, self.settings, source, sink, repairs, is_least)?;
            builder.finish().ok_or_else(|| lost_value(G::SYNTAX))
        })
    }

    /// Recovers, and goes on after a conversion or an action fails.
    fn recover_into_holes<'input>(
        &mut self,
        context: &mut G::Context,
        input: impl Input<'input, G, Token = G::Token>,
    ) -> Recovered<G::Output, G::Error, S>
    where
        G: Actions<'input>,
    {
        let (mut builder, mut failures) = (Builder::<G, S>::default(), Failures::default());
        let mut source = input.open(G::SYNTAX, true);
        // Any lexeme has the whole text, and unlike the source it outlives the parse.
        let text = source.text().is_some().then(|| source.lexeme(Token::default()).text.bytes());
        let mut recovered = Recovered::by(|repairs, is_least| {
            let mut running = Running { builder: &mut builder, context, failed_at: None };
            running.begin(|| source.lexeme(Token::default()));
            let mut sink = Catching::new(running, &mut failures.0);
            let engine = &mut self.engine;
            let outcome = recover(engine, self.settings, source, &mut sink, repairs, is_least);
            sink.finish(outcome, text)?;
            builder.finish().ok_or_else(|| lost_value(G::SYNTAX))
        });
        recovered.failures = failures;
        recovered
    }
}

#[cfg(feature = "alloc")]
impl<G: Grammar> Parser<G> {
    /// See [`Grammar::run_actions`].
    pub fn run_actions<'input>(&mut self, tree: &'input Tree) -> Recovered<G::Output, G::Error>
    where
        G: Actions<'input, Context: NoContext, Token = Scanned>,
    {
        self.run_actions_with(&mut NoContext::none(), tree)
    }

    /// See [`Grammar::run_actions_with`].
    pub fn run_actions_with<'input>(
        &mut self,
        context: &mut G::Context,
        tree: &'input Tree,
    ) -> Recovered<G::Output, G::Error>
    where
        G: Actions<'input, Token = Scanned>,
    {
        super::on_trees::run_actions::<G>(context, tree, self.engine.depth_limit)
    }
}

impl<G: Language, S: Storage> Parser<G, S> {
    pub(crate) fn for_language(language: G::Handle) -> Self {
        Self { engine: Engine::new(language, DEFAULT_DEPTH_LIMIT), settings: Settings::default() }
    }

    /// Sets the most symbols on the parse stack, which is 10,000 at first. Deeper input is an error.
    ///
    /// The parser itself never recurses. This does not bound the depth of a value: `1 + 1 + …` needs
    /// three symbols however long it is. To protect the `Drop` of a tree, give the grammar
    /// `#[lrsub(height_limit = 1000)]`. A fragment that may start anywhere builds nothing, and has no limit.
    pub fn depth_limit(mut self, depth_limit: usize) -> Self {
        self.engine.depth_limit = depth_limit;
        self
    }

    /// Makes recovery find the least repair of the whole input, not that of each region.
    ///
    /// That can take time polynomial in the input. If the budget runs out, the regional repair stands.
    pub fn global(mut self) -> Self {
        self.settings.is_global = true;
        self
    }

    /// Sets the steps that recovery may search for one error: 300,000 at first, and for a
    /// [`global`](Self::global) search 100 million. Spent steps come back over the next 4,096 tokens.
    pub fn step_budget(mut self, steps: usize) -> Self {
        self.settings.steps = Some(steps);
        self
    }

    /// Sets the bytes that a search of recovery may hold, which is 128 MiB at first. The tokens and the
    /// repairs of the input come on top of that. It also bounds the derivations that
    /// [`complete`](Self::complete) and [`hunk`](Self::hunk) keep, with 4 KiB more for each token.
    pub fn memory_budget(mut self, bytes: usize) -> Self {
        self.settings.memory = bytes;
        self
    }

    /// Sets the bytes that the tokens and the repairs of a wrong input may take, and those that a new tree may
    /// take beside its text. There is no limit at first, so set one for untrusted input.
    ///
    /// Past it, recovery fails with [`ErrorKind::Capacity`](crate::error::ErrorKind::Capacity), and a tree with
    /// [`TreeError::TooLarge`]. The bytes are counted from the entries that are held, and not by the allocator, so
    /// leave twice as many free.
    #[cfg(feature = "alloc")]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.settings.memory_limit = bytes;
        self
    }

    /// See [`Grammar::repair`].
    pub fn repair<'input>(&mut self, input: impl Input<'input, G>) -> Recovered<(), Infallible, S> {
        Recovered::by(|repairs, is_least| {
            let source = input.open(self.syntax(), true);
            recover(&mut self.engine, self.settings, source, &mut NoActions, repairs, is_least)
        })
    }

    /// See [`Grammar::recognize`].
    pub fn recognize<'input>(&mut self, input: impl Input<'input, G>) -> Result<(), Error> {
        self.drive(input, &mut NoActions)
    }

    /// See [`Grammar::check_fragment`].
    pub fn check_fragment<'input>(&mut self, input: impl Input<'input, G>) -> Result<(), Error> {
        self.check_anchored(input, Anchor::Neither)
    }

    /// See [`Grammar::check_anchored`].
    pub fn check_anchored<'input>(
        &mut self,
        input: impl Input<'input, G>,
        anchor: Anchor,
    ) -> Result<(), Error> {
        let ends = anchor.ends(self.engine.depth_limit);
        if !G::MAY_HAVE_HEADER {
            return self.read(input, ends.start.is_some()).fragment(&mut self.engine, ends);
        }
        let pass = &mut self.read(input, ends.start.is_some());
        either_start(pass, ends, |pass, ends| pass.fragment(&mut self.engine, ends), any)
    }

    /// See [`Grammar::next_tokens`].
    pub fn next_tokens<'input, I: Input<'input, G>>(
        &mut self,
        input: I,
        anchor: Anchor,
    ) -> Result<impl Iterator<Item = TokenKind> + Clone + use<G, S, I>, Error> {
        let (syntax, ends) = (self.syntax(), anchor.ends(self.engine.depth_limit));
        let expected = either_start(
            &mut self.read(input, ends.start.is_some()),
            ends,
            |pass, ends| pass.expected(&mut self.engine, ends),
            union,
        )?;
        Ok(expected.into_terminals().map(move |terminal| TokenKind::new(syntax, terminal)))
    }

    /// See [`Grammar::wrong_stretch`].
    #[must_use]
    pub fn wrong_stretch<'input, E>(
        &mut self,
        input: impl Input<'input, G>,
        error: &Error<E>,
    ) -> Option<Range<usize>> {
        wrong_stretch(self, input, error)
    }

    /// See [`Grammar::errors`].
    pub fn errors<'input>(&mut self, input: impl Input<'input, G>) -> impl Iterator<Item = Error> {
        errors::<G, S, _>(self.read(input, true), &mut self.engine)
    }

    /// See [`Grammar::complete`].
    #[cfg(feature = "alloc")]
    pub fn complete<'input>(
        &mut self,
        input: impl Input<'input, G>,
        limit: usize,
    ) -> Result<Completions, Error> {
        let (source, ends) =
            (input.open(self.syntax(), false), Ends { start: None, must_end: false });
        either_start(
            &mut Pass::new(source),
            ends,
            |pass, ends| self.complete_source(&mut pass.source, ends, limit),
            any,
        )
    }

    #[cfg(feature = "alloc")]
    fn complete_source<'input>(
        &mut self,
        source: &mut impl Lexemes<'input>,
        ends: Ends,
        limit: usize,
    ) -> Result<Completions, Error> {
        let (syntax, budget) = (self.syntax(), self.settings.memory);
        let finish = |source: &mut dyn Source| {
            complete(syntax, source, limit, budget)
                .map_err(|failure| Error::new(syntax, failure, source, &mut Locator::default()))
        };
        if ends.start.is_some()
            && let Some(fork) = source.fork()
        {
            Pass::new(fork).fragment(&mut self.engine, ends)?;
        }
        match source.fork().and_then(|fork| Pass::new(fork).readings(&self.engine, ends, true)) {
            Some(readings) => {
                let tokens = &readings?.tokens_within_budget().map_err(|failure| {
                    Error::new(syntax, failure, source, &mut Locator::default())
                })?;
                let text = source.lexeme(Token::default()).text;
                finish(&mut KindSource { tokens, text: Some(text), end: text.bytes().len() })
            }
            None => finish(source),
        }
    }

    /// See [`Grammar::tree`]. The tree keeps this parser's way to recover, for its edits. It has no
    /// depth limit.
    #[cfg(feature = "alloc")]
    pub fn tree(&mut self, text: &(impl AsText + ?Sized)) -> Result<Tree, TreeError> {
        super::input::assert_reads_text::<G>();
        Tree::new::<G>(self.engine.language, self.settings, text)
    }

    /// See [`Grammar::hunk`].
    #[cfg(feature = "alloc")]
    pub fn hunk(&mut self, text: &(impl AsText + ?Sized)) -> Result<Hunk, TreeError> {
        super::input::assert_reads_text::<G>();
        Hunk::new(self.syntax(), G::TREE_NAMES, self.settings, text)
    }

    /// See [`Grammar::lex`].
    #[cfg(feature = "alloc")]
    pub fn lex<'t, T: AsText + ?Sized>(
        &self,
        text: &'t T,
    ) -> impl Iterator<Item = super::Lexed> + use<'t, G, S, T> {
        super::input::assert_reads_text::<G>();
        super::lexed::lex::<G>(self.syntax(), text.as_text())
    }

    /// See [`Grammar::tree_of_tokens`].
    #[cfg(feature = "alloc")]
    pub fn tree_of_tokens<'input>(
        &mut self,
        tokens: impl Input<'input, G>,
    ) -> Result<Tree, TreeError> {
        Tree::of_tokens(
            self.syntax(),
            G::TREE_NAMES,
            self.settings,
            tokens.open(self.syntax(), true),
        )
    }

    /// Like [`errors`](Self::errors), for an iterator that must own its buffers.
    pub(crate) fn into_errors<'input>(
        self,
        input: impl Input<'input, G>,
    ) -> impl Iterator<Item = Error> {
        errors(self.read(input, true), self.engine)
    }

    /// Parses a sentence and tells `sink` of each step.
    pub(crate) fn drive<'input, I: Input<'input, G>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        input: I,
        sink: &mut K,
    ) -> Result<(), Error<K::Error>> {
        let mut source = input.open(self.syntax(), true);
        sink.begin(|| source.lexeme(Token::default()));
        #[cfg(feature = "alloc")]
        let (brackets, mut again) = match self.syntax().brackets {
            brackets if brackets.count() > 0 => (brackets, source.fork()),
            none => (none, None),
        };
        let outcome = Pass::new(source).sentence(&mut self.engine, sink);
        #[cfg(feature = "alloc")]
        let outcome = outcome.map_err(|mut error| {
            again.iter_mut().for_each(|again| error.note_unclosed(brackets, again));
            error
        });
        outcome
    }

    /// Like [`drive`](Self::drive), for the longest sentence at the start of `text`. Gives where it ends.
    pub(crate) fn drive_prefix<'input, K: Sink<Lexeme<'input, Scanned>>>(
        &mut self,
        text: &'input (impl AsText + ?Sized),
        sink: &mut K,
    ) -> Result<usize, Error<K::Error>> {
        let Some(mut prefix) = Prefix::longest(&mut self.engine, text.as_text()) else {
            // The whole text then has the error to report.
            return self.drive(text, sink).map(|()| text.as_text().bytes().len());
        };
        let end = prefix.end();
        sink.begin(|| prefix.lexeme(Token::default()));
        Pass::new(prefix).sentence(&mut self.engine, sink).map(|()| end)
    }

    #[inline(always)]
    pub(crate) fn syntax(&self) -> &'static Syntax {
        self.engine.syntax()
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn read<'input, I: Input<'input, G>>(
        &self,
        input: I,
        is_start: bool,
    ) -> Pass<'input, I::Source> {
        Pass::new(input.open(self.syntax(), is_start))
    }
}

impl Syntax {
    /// A parser that runs on these tables.
    pub fn parser(&'static self) -> Parser<Dynamic> {
        Parser::for_language(self)
    }
}

/// The error for a result that had no room, which belongs to no token.
#[cold]
fn lost_value<E>(syntax: &'static Syntax) -> Error<E> {
    let failure =
        Failure { token: Token::default(), index: 0, cause: Cause::Limit(Limit::Capacity) };
    Error::in_text(syntax, failure, None, None, &mut Locator::default())
}

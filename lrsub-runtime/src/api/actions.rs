//! What generated code implements to turn shifts and reductions into values.

use core::ops::Range;

#[cfg(feature = "alloc")]
use super::heights::Heights;
use super::spans::{self, Spans};
use crate::api::Grammar;
use crate::base::{Buffer, Full, RuleId, Storage, Terminal};
#[cfg(feature = "alloc")]
use crate::protocol::Limit;
use crate::protocol::{Lexeme, Sink, Stop, Watch};
#[cfg(feature = "alloc")]
use crate::scanner::SkipLog;
use crate::scanner::Token;
use crate::tables::Symbol;

/// The types that a grammar's actions work with, when the input lives for `'input`.
///
/// Only the macros implement it. Name it in a bound to be generic over what a grammar makes.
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
/// use lrsub::{Actions, Scanned};
///
/// fn parse_lines<'input, G>(text: &'input str) -> Vec<G::Output>
/// where
///     G: Actions<'input, Context = (), Token = Scanned>,
/// {
///     text.lines().filter_map(|line| G::parse(line).ok()).collect()
/// }
///
/// assert_eq!(parse_lines::<Sum>("1 + 2\n+\n4"), [3, 4]);
/// ```
pub trait Actions<'input>: Grammar {
    /// The value of the start rule.
    type Output;
    /// What the actions get a `&mut` to, or `()`.
    type Context;
    /// What fallible actions fail with, or [`Infallible`](core::convert::Infallible).
    type Error;
    /// The type of the tokens, if they come from outside, or else
    /// [`Scanned`](crate::protocol::Scanned).
    type Token;

    /// The stacks of values.
    #[doc(hidden)]
    type Values<S: Storage>: Default;

    /// The value that one reduction has made, until the next takes it or it is put on its stack.
    #[doc(hidden)]
    type Held: Default;

    /// Whether any action reads a span or can fail.
    #[doc(hidden)]
    const SPANS: bool;

    /// Whether any rule has a `!`.
    #[doc(hidden)]
    const HOLES: bool = false;

    /// The grammar's `height_limit`.
    #[doc(hidden)]
    const HEIGHT_LIMIT: Option<u32> = None;

    /// The moves that use the context, if a lexer from outside could share that.
    #[doc(hidden)]
    const WATCH: Option<Watch> = None;

    /// Drops the value of `symbol`, which is on top of the parse stack. It is needed only with holes.
    #[doc(hidden)]
    fn discard<S: Storage>(_values: &mut Self::Values<S>, _symbol: Symbol) {}

    /// Where the named skips are noted, if any action reads them.
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    #[inline(always)]
    fn skip_log<S: Storage>(_values: &mut Self::Values<S>) -> Option<&mut SkipLog<'input>> {
        None
    }

    /// The kind of a token from outside.
    #[doc(hidden)]
    fn kind(_token: &Self::Token) -> Terminal {
        Terminal::INVALID
    }

    /// Pushes the value of a token, if any action reads it.
    #[doc(hidden)]
    fn shift<S: Storage>(
        values: &mut Self::Values<S>,
        context: &mut Self::Context,
        kind: Terminal,
        lexeme: Lexeme<'input, Self::Token>,
    ) -> Result<(), Stop<Self::Error>>;

    /// Runs the action of `rule`. With holes, the values of its symbols are gone even if it fails.
    #[doc(hidden)]
    fn reduce<S: Storage>(
        values: &mut Self::Values<S>,
        context: &mut Self::Context,
        rule: RuleId,
        spans: Spans<'_>,
        held: &mut Self::Held,
    ) -> Result<(), Stop<Self::Error>>;

    /// Puts the value that is `held`, if any, on its stack.
    #[doc(hidden)]
    fn release<S: Storage>(values: &mut Self::Values<S>, held: &mut Self::Held)
    -> Result<(), Full>;

    /// Takes the value of the start rule.
    #[doc(hidden)]
    fn finish<S: Storage>(values: &mut Self::Values<S>) -> Option<Self::Output>;
}

/// The context of a grammar that declares none, which is `()`.
#[diagnostic::on_unimplemented(
    message = "the actions of this grammar need a context of the type `{Self}`",
    label = "this passes no context",
    note = "call `parse_with(&mut context, input)`, or the like for another method, such as `recover_with`"
)]
pub trait NoContext {
    /// The one value.
    #[doc(hidden)]
    fn none() -> Self;
}

impl NoContext for () {
    #[inline(always)]
    fn none() {}
}

/// The values of a parse that is under way.
pub struct Builder<'input, G: Actions<'input>, S: Storage> {
    values: G::Values<S>,
    spans: S::Stack<Range<usize>>,
    #[cfg(feature = "alloc")]
    heights: Heights,
}

impl<'input, G: Actions<'input>, S: Storage> Default for Builder<'input, G, S> {
    fn default() -> Self {
        Self {
            values: Default::default(),
            spans: Default::default(),
            #[cfg(feature = "alloc")]
            heights: Heights::default(),
        }
    }
}

impl<'input, G: Actions<'input>, S: Storage> Builder<'input, G, S> {
    /// The value of the start rule, once the input is accepted.
    pub fn finish(&mut self) -> Option<G::Output> {
        G::finish::<S>(&mut self.values)
    }
}

/// Runs the actions for a driver.
pub struct Running<'a, 'input, G: Actions<'input>, S: Storage> {
    /// The values so far.
    pub builder: &'a mut Builder<'input, G, S>,
    /// What the actions get a `&mut` to.
    pub context: &'a mut G::Context,
    /// The span of the production whose action failed.
    pub failed_at: Option<Range<usize>>,
}

impl<'input, G: Actions<'input>, S: Storage> Running<'_, 'input, G, S> {
    /// Drops the value of `symbol`, which is on top of the parse stack.
    pub fn discard(&mut self, symbol: Symbol) {
        G::discard::<S>(&mut self.builder.values, symbol);
    }

    #[inline(always)]
    fn reduce_holding(&mut self, rule: RuleId, held: &mut G::Held) -> Result<(), Stop<G::Error>> {
        #[cfg(feature = "alloc")]
        if let Some(limit) = G::HEIGHT_LIMIT {
            let height = self.builder.heights.after(G::SYNTAX, rule);
            if height > limit {
                G::release::<S>(&mut self.builder.values, held)?;
                return Err(Stop::Limit(Limit::Depth));
            }
            self.run_action(rule, held)?;
            self.builder.heights.reduce(G::SYNTAX.tables.length(rule), height);
            return Ok(());
        }
        self.run_action(rule, held)
    }

    #[inline(always)]
    fn run_action(&mut self, rule: RuleId, held: &mut G::Held) -> Result<(), Stop<G::Error>> {
        let Builder { values, spans: stack, .. } = &mut *self.builder;
        if !G::SPANS {
            return G::reduce::<S>(values, self.context, rule, Spans::default(), held);
        }
        let length = G::SYNTAX.tables.length(rule);
        G::reduce::<S>(values, self.context, rule, Spans::on_top(stack, length), held)
            .inspect_err(|_| self.failed_at = Some(Spans::on_top(stack, length).whole()))?;
        if let Err(full) = spans::join(stack, length) {
            G::release::<S>(values, held)?;
            return Err(full.into());
        }
        Ok(())
    }

    /// Does to the spans what a reduction by `rule` does, and runs no action.
    pub fn join_spans(&mut self, rule: RuleId) -> Result<(), Full> {
        #[cfg(feature = "alloc")]
        if G::HEIGHT_LIMIT.is_some() {
            self.builder.heights.reduce(G::SYNTAX.tables.length(rule), 0);
        }
        if !G::SPANS {
            return Ok(());
        }
        spans::join(&mut self.builder.spans, G::SYNTAX.tables.length(rule))
    }
}

impl<'input, G: Actions<'input>, S: Storage> Sink<Lexeme<'input, G::Token>>
    for Running<'_, 'input, G, S>
{
    type Error = G::Error;

    const HEARS_UNITS: bool = G::HEIGHT_LIMIT.is_some();

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn begin(&mut self, empty: impl FnOnce() -> Lexeme<'input, G::Token>) {
        if let Some(log) = G::skip_log::<S>(&mut self.builder.values) {
            *log = SkipLog::new(G::SYNTAX.lexicon, empty().text);
        }
    }

    #[inline(always)]
    fn shift(
        &mut self,
        token: Token,
        lexeme: Lexeme<'input, G::Token>,
    ) -> Result<(), Stop<G::Error>> {
        if G::SPANS {
            self.builder.spans.try_push(token.start..token.end)?;
        }
        #[cfg(feature = "alloc")]
        if G::HEIGHT_LIMIT.is_some() {
            self.builder.heights.shift();
        }
        #[cfg(feature = "alloc")]
        if let Some(log) = G::skip_log::<S>(&mut self.builder.values) {
            log.shift(token, lexeme.bytes());
        }
        let result = G::shift::<S>(&mut self.builder.values, self.context, token.kind, lexeme);
        result.inspect_err(|_| self.failed_at = Some(token.start..token.end))
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<G::Error>> {
        let holding = &mut self.holding();
        holding.reduce(rule)?;
        holding.release()
    }

    #[inline(always)]
    fn holding(&mut self) -> impl Sink<Lexeme<'input, G::Token>, Error = G::Error> {
        Holding { running: self, held: Default::default() }
    }

    fn failed_at(&self) -> Option<Range<usize>> {
        self.failed_at.clone()
    }
}

/// See [`Sink::holding`].
struct Holding<'r, 'a, 'input, G: Actions<'input>, S: Storage> {
    running: &'r mut Running<'a, 'input, G, S>,
    held: G::Held,
}

impl<'input, G: Actions<'input>, S: Storage> Sink<Lexeme<'input, G::Token>>
    for Holding<'_, '_, 'input, G, S>
{
    type Error = G::Error;

    fn shift(
        &mut self,
        token: Token,
        lexeme: Lexeme<'input, G::Token>,
    ) -> Result<(), Stop<G::Error>> {
        self.release()?;
        self.running.shift(token, lexeme)
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<G::Error>> {
        self.running.reduce_holding(rule, &mut self.held)
    }

    #[inline(always)]
    fn release(&mut self) -> Result<(), Stop<G::Error>> {
        Ok(G::release::<S>(&mut self.running.builder.values, &mut self.held)?)
    }
}

//! Runs the actions of a grammar that has holes, and goes on when one fails.
//!
//! A symbol whose conversion or action has failed stays on the parse stack, but is *broken*: it has no
//! value. A production with a broken symbol runs no action. Its other values are dropped, and its left
//! side gets the value of its `!`, or is broken in turn if it has none. The driver sees none of this.

use core::ops::Range;

use super::Actions;
use super::actions::Running;
use crate::base::{Buffer, RuleId, Storage, Terminal};
use crate::error::{Error, Locator};
use crate::protocol::{Failure, Lexeme, Sink, Stop};
use crate::scanner::Token;

/// A symbol with no value.
#[derive(Clone, Copy)]
struct Broken {
    /// How many symbols are under it.
    place: usize,
    /// The number of the first failure in it that no `!` has caught.
    failure: usize,
}

pub struct Catching<'a, 'input, G: Actions<'input>, S: Storage> {
    running: Running<'a, 'input, G, S>,
    failures: &'a mut S::Failures<Error<G::Error>>,
    /// From the bottom of the stack up. Each has a failure of its own, so they fit.
    broken: S::Failures<Broken>,
    /// How many symbols are on the stack.
    depth: usize,
    /// How many tokens have been shifted.
    shifted: usize,
    /// How many failures there were at the last shift. Later ones have yet to learn the next token.
    placed: usize,
}

impl<'a, 'input, G: Actions<'input>, S: Storage> Catching<'a, 'input, G, S> {
    pub fn new(
        running: Running<'a, 'input, G, S>,
        failures: &'a mut S::Failures<Error<G::Error>>,
    ) -> Self {
        Self { running, failures, broken: Default::default(), depth: 0, shifted: 0, placed: 0 }
    }

    /// Gives the failures their places in `text`. Then fails as the parse did, whose `outcome` this is,
    /// or else with the first failure that no `!` caught.
    pub fn finish(
        self,
        outcome: Result<(), Error<G::Error>>,
        text: Option<&[u8]>,
    ) -> Result<(), Error<G::Error>> {
        if let Some(text) = text {
            // An action runs after those inside it, but a locator is quick only going forwards.
            let (mut order, locator) = (S::Failures::<usize>::default(), &mut Locator::default());
            let _ = order.try_extend(0..self.failures.len());
            order.sort_unstable_by_key(|&index| self.failures[index].span().start);
            order.iter().for_each(|&index| self.failures[index].locate(text, locator));
        }
        outcome?;
        let Some(uncaught) = self.broken.first() else { return Ok(()) };
        self.failures[uncaught.failure..].rotate_left(1);
        self.failures.pop().map_or(Ok(()), Err)
    }

    /// Notes why the symbol on top of the stack has no value, and gives the number of that failure. A
    /// limit still stops the parse, and so does a failure that there is no room to report.
    #[cold]
    fn report(&mut self, stop: Stop<G::Error>, kind: Terminal) -> Result<usize, Stop<G::Error>> {
        if matches!(stop, Stop::Limit(_)) || self.failures.len() == S::MAX_FAILURES {
            return Err(stop);
        }
        let (token, span) = (Token { kind, start: 0, end: 0 }, self.running.failed_at.take());
        let failure = Failure::stopped(token, self.shifted, stop, span);
        let error = Error::in_text(G::SYNTAX, failure, None, None, &mut Locator::default());
        self.failures.try_push(error)?;
        Ok(self.failures.len() - 1)
    }

    /// Drops the values of the symbols of `rule`, of which the first is at `bottom`. Gives the first
    /// failure among them.
    #[cold]
    fn discard(&mut self, rule: RuleId, bottom: usize) -> usize {
        let mut first = 0;
        for (index, symbol) in G::SYNTAX.right(rule).enumerate().rev() {
            match self.broken.last() {
                Some(broken) if broken.place == bottom + index => {
                    first = broken.failure;
                    self.broken.pop();
                }
                _ => self.running.discard(symbol),
            }
        }
        first
    }

    /// Finishes a reduction by `rule` that `failure` has left with no values.
    #[cold]
    fn fall(&mut self, rule: RuleId, mut failure: usize) -> Result<(), Stop<G::Error>> {
        self.running.join_spans(rule)?;
        // The phrase is now one symbol with no value, just as a hidden terminal is.
        let hole = G::SYNTAX.hole_production(G::SYNTAX.tables.left(rule));
        if let Some(hole) = hole.filter(|&hole| hole != rule) {
            match self.running.reduce(hole) {
                Ok(()) => return Ok(()),
                Err(stop) => failure = self.report(stop, Terminal::END)?,
            }
        }
        Ok(self.broken.try_push(Broken { place: self.depth - 1, failure })?)
    }
}

impl<'input, G: Actions<'input>, S: Storage> Sink<Lexeme<'input, G::Token>>
    for Catching<'_, 'input, G, S>
{
    type Error = G::Error;

    #[inline]
    fn shift(
        &mut self,
        token: Token,
        lexeme: Lexeme<'input, G::Token>,
    ) -> Result<(), Stop<G::Error>> {
        self.failures[self.placed..].iter_mut().for_each(|error| error.set_found(token.kind));
        if let Err(stop) = self.running.shift(token, lexeme) {
            let failure = self.report(stop, token.kind)?;
            self.broken.try_push(Broken { place: self.depth, failure })?;
        }
        (self.depth, self.shifted) = (self.depth + 1, self.shifted + 1);
        self.placed = self.failures.len();
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<G::Error>> {
        let bottom = self.depth - G::SYNTAX.tables.length(rule);
        self.depth = bottom + 1;
        let failure = if self.broken.last().is_some_and(|broken| broken.place >= bottom) {
            self.discard(rule, bottom)
        } else {
            // An action that fails has used up the values of its production.
            let Err(stop) = self.running.reduce(rule) else { return Ok(()) };
            self.report(stop, Terminal::END)?
        };
        self.fall(rule, failure)
    }

    fn failed_at(&self) -> Option<Range<usize>> {
        self.running.failed_at.clone()
    }
}

//! Where a driver reports its shifts and reductions.

use core::convert::Infallible;
use core::ops::Range;

use super::Stop;
use crate::base::{RuleId, Terminal};
use crate::scanner::Token;

/// A step of a parse.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// A token of this kind is taken.
    Shift(Terminal),
    /// This production is complete.
    Reduce(RuleId),
}

/// Says whether a lexer may read what the conversion or the action of a move writes.
pub type Watch = fn(Move) -> bool;

/// Hears of each step of a parse, in order. `P` is what comes with a token.
pub trait Sink<P> {
    /// What it can fail with.
    type Error;

    /// Whether it cares about the steps at all. If not, an ambiguous input is as good as any.
    const LISTENS: bool = true;

    /// Whether it must hear of reductions by unit rules that have no action. If not, it may still.
    const HEARS_UNITS: bool = true;

    /// The input is about to be read. `empty` gives what would come with an empty token at its start.
    #[inline(always)]
    fn begin(&mut self, _empty: impl FnOnce() -> P) {}

    /// A token was taken.
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Stop<Self::Error>>;

    /// A production is complete.
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Self::Error>>;

    /// This sink, for the reductions before one shift. It may keep the result of each in registers for the
    /// next, so it must be told to [`release`](Self::release) that before an empty one, and at the end.
    #[inline(always)]
    fn holding(&mut self) -> impl Sink<P, Error = Self::Error>
    where
        Self: Sized,
    {
        Some(self)
    }

    /// See [`holding`](Self::holding).
    #[inline(always)]
    fn release(&mut self) -> Result<(), Stop<Self::Error>> {
        Ok(())
    }

    /// Where the last failure belongs, if not at the next token.
    fn failed_at(&self) -> Option<Range<usize>> {
        None
    }
}

/// The sink of a parse that only recognises.
#[derive(Clone, Copy, Debug)]
pub struct NoActions;

impl<P> Sink<P> for NoActions {
    type Error = Infallible;

    const LISTENS: bool = false;
    const HEARS_UNITS: bool = false;

    #[inline(always)]
    fn shift(&mut self, _: Token, _: P) -> Result<(), Stop<Infallible>> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _: RuleId) -> Result<(), Stop<Infallible>> {
        Ok(())
    }
}

/// The sink that shows each reduction to a function.
#[cfg(feature = "alloc")]
pub struct Reductions<'a>(pub &'a mut dyn FnMut(RuleId));

#[cfg(feature = "alloc")]
impl<P> Sink<P> for Reductions<'_> {
    type Error = Infallible;

    fn shift(&mut self, _: Token, _: P) -> Result<(), Stop<Infallible>> {
        Ok(())
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        self.0(rule);
        Ok(())
    }
}

impl<P, K: Sink<P>> Sink<P> for Option<&mut K> {
    type Error = K::Error;

    const LISTENS: bool = K::LISTENS;
    const HEARS_UNITS: bool = K::HEARS_UNITS;

    #[inline(always)]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Stop<K::Error>> {
        self.as_mut().map_or(Ok(()), |sink| sink.shift(token, payload))
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<K::Error>> {
        self.as_mut().map_or(Ok(()), |sink| sink.reduce(rule))
    }

    fn failed_at(&self) -> Option<Range<usize>> {
        self.as_ref()?.failed_at()
    }
}

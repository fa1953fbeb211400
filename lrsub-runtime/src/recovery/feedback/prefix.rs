//! The moves at the start of a parse whose actions have already run.

use core::ops::Range;

use crate::base::RuleId;
use crate::protocol::{Move, Sink, Stop};
use crate::scanner::Token;

/// A summary of some moves, since there may be no room for a list of them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Prefix {
    moves: usize,
    /// How many of the moves are shifts.
    pub shifts: usize,
    hash: u64,
}

impl Prefix {
    pub fn push(&mut self, next: Move) {
        /// 2^64 over the golden ratio, which spreads small numbers over all the bits.
        const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
        let number = match next {
            Move::Shift(terminal) => 2 * u64::from(terminal.0),
            Move::Reduce(rule) => 2 * u64::from(rule.0) + 1,
        };
        self.moves += 1;
        self.shifts += usize::from(matches!(next, Move::Shift(_)));
        self.hash = (self.hash.rotate_left(29) ^ number).wrapping_mul(MIXER);
    }
}

/// Keeps from a sink as many moves as it has already heard.
pub struct Resuming<'a, K> {
    sink: &'a mut K,
    heard: usize,
    /// The moves that were kept from it.
    pub passed: Prefix,
}

impl<'a, K> Resuming<'a, K> {
    pub fn new(sink: &'a mut K, heard: Prefix) -> Self {
        Self { sink, heard: heard.moves, passed: Prefix::default() }
    }

    fn passes_over(&mut self, next: Move) -> bool {
        let is_old = self.passed.moves < self.heard;
        if is_old {
            self.passed.push(next);
        }
        is_old
    }
}

impl<P, K: Sink<P>> Sink<P> for Resuming<'_, K> {
    type Error = K::Error;

    fn shift(&mut self, token: Token, payload: P) -> Result<(), Stop<K::Error>> {
        if self.passes_over(Move::Shift(token.kind)) {
            Ok(())
        } else {
            self.sink.shift(token, payload)
        }
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<K::Error>> {
        if self.passes_over(Move::Reduce(rule)) { Ok(()) } else { self.sink.reduce(rule) }
    }

    fn failed_at(&self) -> Option<Range<usize>> {
        self.sink.failed_at()
    }
}

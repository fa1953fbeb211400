//! What the substring driver tells recovery.
//!
//! A stretch of tokens that is no fragment must hold an edit, whatever is done around it. So the
//! shortest one that ends at an error says how far back to look, and each of several disjoint ones
//! adds at least the cheapest edit to the cost.

use core::ops::Range;

use super::budget::{Budget, Exhausted};
use super::lexed::Lexed;
use super::table::Number;
use crate::base::{Buffer, Storage};
use crate::engine::substring::shortest_wrong;
use crate::engine::{Recognizer, Stacks};
use crate::protocol::Verdict;
use crate::tables::Tables;

/// Gives the first of some tokens with which they are no fragment.
pub type Check<'a> = dyn FnMut(Range<usize>) -> Result<Option<usize>, Exhausted> + 'a;

/// The [`Check`] of `input`. It is made for each grammar, like the [lookups](super::lookup).
#[inline(always)]
pub fn first_refused<S: Storage>(
    tables: &'static Tables,
    input: &Lexed<'_>,
    stacks: &mut Stacks<S>,
    tokens: Range<usize>,
) -> Result<Option<usize>, Exhausted> {
    stacks.restart(tables, None);
    for index in tokens {
        if stacks.read(tables, input.kind(index)).map_err(|_| Exhausted)? == Verdict::Refused {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// Checks fragments of one input.
pub struct Stretches<'a>(pub &'a mut Check<'a>);

impl Stretches<'_> {
    /// The first of `tokens` with which they are no fragment.
    pub fn first_refused(&mut self, tokens: Range<usize>) -> Result<Option<usize>, Exhausted> {
        self.0(tokens)
    }

    /// See [`shortest_wrong`].
    pub fn start_of(
        &mut self,
        last: usize,
        floor: usize,
        precision: usize,
    ) -> Result<Option<usize>, Exhausted> {
        shortest_wrong(last, floor, precision, |start| {
            Ok(self.first_refused(start..last + 1)?.is_some())
        })
    }

    /// Fills `starts` with the first tokens of disjoint stretches of `tokens` that are no fragments.
    pub fn find_disjoint(
        &mut self,
        mut tokens: Range<usize>,
        starts: &mut impl Buffer<Number>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        starts.clear();
        budget.spend(tokens.len())?;
        while let Some(last) = self.first_refused(tokens.clone())? {
            let start = self.start_of(last, tokens.start, usize::MAX)?;
            starts.try_push(start.unwrap_or(tokens.start) as Number)?;
            tokens.start = last + 1;
        }
        Ok(())
    }
}

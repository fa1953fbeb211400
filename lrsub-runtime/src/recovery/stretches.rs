//! What the substring driver tells recovery.
//!
//! A stretch of tokens that is no fragment must hold an edit, whatever is done around it. So the
//! shortest one that ends at an error says how far back to look, and each of several disjoint ones
//! adds at least the cheapest edit to the cost. A long fragment, in turn, is most likely good text.

use core::ops::Range;

use super::budget::Exhausted;
use super::draft::Entry;
use super::table::Number;
use crate::base::{Buffer, Storage};
use crate::engine::substring::shortest_wrong;
use crate::engine::{Recognizer, Stacks};
use crate::protocol::Verdict;
use crate::tables::Tables;

/// Counts the tokens at the start of some that are a fragment.
pub type Check<'a> = dyn FnMut(&[Entry]) -> Result<usize, Exhausted> + 'a;

/// The [`Check`] of some tables. It is made for each grammar, like the [lookups](super::lookup).
#[inline(always)]
pub fn count_fragment<S: Storage>(
    tables: &'static Tables,
    stacks: &mut Stacks<S>,
    entries: &[Entry],
) -> Result<usize, Exhausted> {
    stacks.restart(tables, None);
    for (index, entry) in entries.iter().enumerate() {
        if stacks.read(tables, entry.kind).map_err(|_| Exhausted)? == Verdict::Refused {
            return Ok(index);
        }
    }
    Ok(entries.len())
}

/// Checks fragments of one draft.
pub struct Stretches<'a> {
    pub check: &'a mut Check<'a>,
    pub entries: &'a [Entry],
    /// How many tokens it has read.
    pub steps: usize,
}

impl Stretches<'_> {
    /// The first of `tokens` with which they are no fragment.
    pub fn first_refused(&mut self, tokens: Range<usize>) -> Result<Option<usize>, Exhausted> {
        let entries = self.entries.get(tokens.start..tokens.end.min(self.entries.len()));
        let count = (self.check)(entries.unwrap_or_default())?;
        self.steps += count + 1;
        Ok(entries.filter(|entries| count < entries.len()).map(|_| tokens.start + count))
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

    /// Adds to `found` disjoint stretches of `tokens` that are no fragments.
    pub fn find_disjoint(
        &mut self,
        mut tokens: Range<usize>,
        found: &mut impl Buffer<Range<Number>>,
    ) -> Result<(), Exhausted> {
        while let Some(last) = self.first_refused(tokens.clone())? {
            let start = self.start_of(last, tokens.start, usize::MAX)?.unwrap_or(tokens.start);
            found.try_push(start as Number..last as Number + 1)?;
            tokens.start = last + 1;
        }
        Ok(())
    }
}

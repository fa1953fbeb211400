//! The repairs that have been considered, from which the final ones are read.

use core::ops::Range;

use super::change::Change;
use super::table::{Id, Number};
use crate::base::{Buffer, Full, Storage};

/// The most alternatives that a repair keeps.
pub const MAX_ALTERNATIVES: usize = 3;

struct Record {
    /// The repair before it.
    earlier: Id,
    /// The next best repair that could stand in its place.
    rival: Id,
    score: i32,
    changes: Range<Number>,
}

/// A tree of repairs, each of which names the one before it.
pub struct History<S: Storage> {
    records: S::Tokens<Record>,
    changes: S::Tokens<Change>,
}

impl<S: Storage> Default for History<S> {
    fn default() -> Self {
        Self { records: Default::default(), changes: Default::default() }
    }
}

impl<S: Storage> History<S> {
    pub fn add(&mut self, earlier: Id, script: &[Change], score: i32) -> Result<Id, Full> {
        let (id, start) = (Id::new(self.records.len())?, self.changes.len() as Number);
        self.changes.try_extend(script.iter().copied())?;
        let changes = start..Id::new(self.changes.len())?.0;
        self.records.try_push(Record { earlier, rival: Id::NONE, score, changes })?;
        Ok(id)
    }

    /// Adds a repair that leads to the same stack as `known`, and gives the better of the two. If they
    /// have the same past, the other becomes an alternative to it.
    pub fn contest(
        &mut self,
        known: Id,
        earlier: Id,
        script: &[Change],
        score: i32,
    ) -> Result<Id, Full> {
        let ranked = || core::iter::once(known).chain(self.rivals(known));
        let is_alternative = self.record(known).earlier == earlier;
        let rank = ranked().take_while(|&id| self.record(id).score >= score).count();
        let is_known = is_alternative && ranked().any(|id| self.script(id) == script);
        // With no heap there is no room in the result for alternatives.
        let places = if is_alternative && cfg!(feature = "alloc") { MAX_ALTERNATIVES } else { 0 };
        if is_known || rank > places {
            return Ok(known);
        }
        let better = rank.checked_sub(1).and_then(|place| ranked().nth(place));
        let added = self.add(earlier, script, score)?;
        self.records[added.0 as usize].rival = match better {
            Some(better) => core::mem::replace(&mut self.records[better.0 as usize].rival, added),
            None if places > 0 => known,
            None => Id::NONE,
        };
        Ok(if better.is_some() { known } else { added })
    }

    /// How long the history is, for [`History::forget`].
    pub fn mark(&self) -> (usize, usize) {
        (self.records.len(), self.changes.len())
    }

    /// Drops what was added since `mark`.
    pub fn forget(&mut self, (records, changes): (usize, usize)) {
        self.records.truncate(records);
        self.changes.truncate(changes);
    }

    pub fn script(&self, id: Id) -> &[Change] {
        let changes = &self.record(id).changes;
        &self.changes[changes.start as usize..changes.end as usize]
    }

    /// The alternatives to a repair, the best first.
    pub fn rivals(&self, id: Id) -> impl Iterator<Item = Id> {
        let next = |&id: &Id| self.record(id).rival.get();
        core::iter::successors(next(&id), next).take(MAX_ALTERNATIVES)
    }

    /// The repair `last` and those before it, from the last to the first.
    pub fn back_from(&self, last: Id) -> impl Iterator<Item = Id> {
        core::iter::successors(last.get(), |&id| self.record(id).earlier.get())
    }

    /// Fills `script` with all the edits up to and with the repair `last`.
    pub fn flatten(&self, last: Id, script: &mut impl Buffer<Change>) -> Result<(), Full> {
        script.clear();
        script.try_extend(
            self.back_from(last).flat_map(|id| self.script(id).iter().rev().copied()),
        )?;
        script.reverse();
        Ok(())
    }

    fn record(&self, id: Id) -> &Record {
        &self.records[id.0 as usize]
    }
}

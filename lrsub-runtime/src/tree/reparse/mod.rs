//! Reparsing after an edit: Rekers and Koorn, *Substring Parsing for Arbitrary Context-Free Grammars*,
//! section 2.3. Parse the text around the edit again. If that does not fit into the old tree, go on with a
//! larger part. If the text is wrong, repair it there, and leave the rest as it is.
//!
//! | Part | Job |
//! |---|---|
//! | `damage` | Where the old tree no longer holds, and where a parse can begin before that |
//! | `finder` | The tokens at some offsets |
//! | `attempt` | One parse of the whole text, which takes old subtrees whole wherever it can |
//! | `window` | Repairs near the edit, with the old tree as their setting |
//! | `changes` | What differs between the two trees |
//! | `update`, `edit` | Which attempts are made, for each of the two methods |
//!
//! # Where it departs
//!
//! - The parser starts from the stack that it had at the last token that nothing new can have influenced,
//!   and takes an old subtree only where it would build just that. So a valid text gets its fresh tree.
//! - The scanner goes on until it is where it once was, in the same state. So a comment that the edit opens
//!   is read to its end.
//! - A larger part continues the same parse, which passes over a list of any length in a few steps. It so
//!   learns that the text is wrong about as quickly as the paper's substring check would, and also when only
//!   the text far away makes it so.

mod attempt;
mod changes;
mod damage;
mod edit;
mod finder;
mod lists;
mod remainder;
mod update;
mod window;

use alloc::vec::Vec;
use core::ops::Range;

pub use changes::Changes;
pub use edit::{Outcome, Reparse};
pub use lists::Likeness;

use super::builder::Builder;
use super::slots::Slot;
use super::{Tree, TreeError};
use crate::base::sort_by_key;
use attempt::{Attempt, Ending};
use damage::{Damage, Splice};
use remainder::Remainder;
use window::Patch;

/// A tree's memory is freed when edits have doubled it, and added this much more.
const MIN_GARBAGE: usize = 4096;

/// A tree for the new text.
struct Parsed {
    top: Slot,
    /// The bytes of the old text whose tokens, and repairs, it has not kept.
    scanned: Vec<Range<usize>>,
}

impl Tree {
    /// Makes an edit of the text, and of nothing else yet. Gives by how many lines it has grown too.
    fn splice(
        &mut self,
        span: Range<usize>,
        replacement: &str,
    ) -> Result<(Splice, isize), TreeError> {
        if !self.is_scanned {
            return Err(TreeError::NoScanner);
        }
        self.text.check(span.clone(), replacement)?;
        self.text.make_mut().replace(span.clone(), replacement.as_bytes());
        let splice = Splice {
            start: span.start,
            old_end: span.end,
            new_end: span.start + replacement.len(),
        };
        Ok((splice, self.lines.make_mut().follow(self.text.bytes(), span, splice.new_end)))
    }

    /// The tree of the new text, if it is a sentence as it stands.
    fn parse_strictly(&mut self, splice: Splice, steps: &mut usize) -> Option<Parsed> {
        // Nearly always the first repair is still needed, so a few are given up before all are.
        let mut count = 2;
        loop {
            let given_up = self.repairs.iter().take(count).map(|repair| repair.bytes());
            let edited = core::iter::once(splice.start..splice.old_end);
            let mut damage: Vec<_> =
                given_up.chain(edited).map(|bytes| self.damage(bytes)).collect();
            sort_by_key(&mut damage, |damage| damage.restart);
            let next = self
                .repairs
                .get(count)
                .map_or(usize::MAX, |repair| self.damage(repair.bytes()).restart);
            match self.attempt(splice, &damage, None, steps) {
                Ok(parsed) if count >= self.repairs.len() => return Some(parsed),
                Err(offset) if next == usize::MAX || offset < splice.forward_end(next) => {
                    return None;
                }
                _ => count *= 8,
            }
        }
    }

    /// Parses the new text, with the old tokens and repairs but for those that `damage` has it scan. If it
    /// fails, it gives how far it has come.
    fn attempt(
        &mut self,
        splice: Splice,
        damage: &[Damage],
        mended: Option<&Patch>,
        steps: &mut usize,
    ) -> Result<Parsed, usize> {
        let (syntax, scanning) = (self.syntax, self.scanning.make_mut());
        let (builder, overhang) = (Builder::new(syntax, self.slots.take()), scanning.overhang);
        let mut attempt = Attempt {
            syntax,
            text: &self.text,
            scanning,
            splice,
            repairs: &self.repairs,
            deleted: &self.deleted,
            builder,
            old: Remainder::whole(self.top),
            offset: 0,
            scanned: Vec::new(),
            steps: 0,
        };
        let ending = attempt.run(damage, mended);
        (self.slots, *steps) = (attempt.builder.slots, *steps + attempt.steps);
        let Ending::Accepted(top) = ending else {
            // A token that is left open has looked far ahead, but is in no tree.
            attempt.scanning.overhang = overhang;
            return Err(attempt.offset);
        };
        Ok(Parsed { top, scanned: attempt.scanned })
    }

    /// Whether most of its memory is taken by what edits have replaced.
    fn is_wasteful(&self) -> bool {
        // States are numbered in 32 bits, and each token that is scanned may take a new number.
        let most_states = self.scanning.states.count().saturating_add(self.bytes().len());
        self.size() > 2 * self.fresh_size + MIN_GARBAGE || u32::try_from(most_states).is_err()
    }
}

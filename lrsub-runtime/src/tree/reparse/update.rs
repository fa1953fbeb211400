//! Edits that are followed near where they are made, whether they leave the text right or wrong.

use alloc::vec::Vec;
use core::ops::Range;

use super::Parsed;
use super::changes::{Changes, between};
use super::damage::{Damage, Splice};
use super::window::Patch;
use crate::recovery::{Moved, Repair};
use crate::tree::{Tree, TreeError};

/// The most bytes of an edit's lines that are searched on each side of it.
const REACH: usize = 160;
/// The further bytes on each side, for each try in turn. After the last the whole text is repaired.
const MARGINS: [usize; 3] = [0, 512, 8192];
/// How many repairs on each side of an edit it is suspected of having made needless.
const SUSPECTS: usize = 2;

impl Tree {
    /// Makes `edits` in order, each of which puts a text in the place of some bytes of the text that the one
    /// before it left. Tells what has changed.
    ///
    /// A valid text gets the tree that it would get afresh. A broken one is repaired near the edits, as text
    /// that is still being typed, and the rest of the tree and its other repairs stay as they are. Only the
    /// text near the edits is parsed again.
    ///
    /// ```
    /// # use lrsub::Grammar;
    /// # lrsub::grammar! {
    /// #     grammar Calls;
    /// #     skip r"\s+";
    /// #     token NAME = r"[a-z]+";
    /// #     pub rule all { call* => () }
    /// #     rule call { NAME "(" call? ")" => () }
    /// # }
    /// let mut tree = Calls::tree("a()\n\nb()")?;
    /// let changes = tree.update([(4..4, "f"), (5..5, "(")])?;
    /// assert_eq!(tree.repairs()[0].to_string(), "line 2, column 3: missing `)` to close the `(` on line 2");
    /// assert_eq!(changes.ranges(), [3..8]);
    /// # Ok::<(), lrsub::tree::TreeError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`edit`](Self::edit), at any of them. Nothing is changed.
    pub fn update<'e>(
        &mut self,
        edits: impl IntoIterator<Item = (Range<usize>, &'e str)>,
    ) -> Result<Changes, TreeError> {
        let (edits, mut changes) = (Vec::from_iter(edits), Changes::default());
        if edits.len() > 1 {
            self.text.make_mut().check_all(&edits)?;
        }
        for (span, replacement) in edits {
            let (splice, lines) = self.splice(span, replacement)?;
            let ranges = self.follow(splice, lines, &mut changes.steps).unwrap_or_else(|| {
                changes.steps += self.rebuild();
                core::iter::once(0..self.bytes().len()).collect()
            });
            changes.add(splice, ranges);
            if self.is_wasteful() {
                self.compact();
            }
        }
        Ok(changes)
    }

    /// Brings the tree up to date with an edit that has added so many `lines`, if that can be done near it.
    #[inline]
    fn follow(
        &mut self,
        splice: Splice,
        lines: isize,
        steps: &mut usize,
    ) -> Option<Vec<Range<usize>>> {
        let (parsed, patch) = self.is_parsed.then(|| self.parse_near(splice, steps))??;
        let mut ranges = between(self.syntax, &self.slots, [self.top, parsed.top], splice);
        let old_count =
            core::mem::replace(&mut self.top, parsed.top).token_count as usize + self.deleted.len();
        let is_scanned = |offset: usize| {
            let earlier = parsed.scanned.partition_point(|bytes| bytes.start <= offset);
            parsed.scanned[..earlier].last().is_some_and(|bytes| offset < bytes.end)
        };
        let (repairs, deleted) = patch.map_or_else(Default::default, |it| (it.repairs, it.deleted));

        // Deleted tokens are in no slot, so the trees do not show where they have come or gone.
        ranges.extend(deleted.iter().map(|(token, _)| token.start..token.end));
        self.deleted.retain_mut(|(token, _)| {
            let is_kept = !is_scanned(token.start);
            (token.start, token.end) = (splice.forward(token.start), splice.forward_end(token.end));
            ranges.extend((!is_kept).then_some(token.start.min(token.end)..token.end));
            is_kept
        });
        self.deleted.extend(deleted);
        self.deleted.sort_by_key(|(token, _)| token.start);

        let (text, index) = (self.text.bytes(), &self.lines);
        let moved = Moved {
            after: splice.old_end,
            bytes: splice.new_end as isize - splice.old_end as isize,
            tokens: (self.top.token_count as usize + self.deleted.len()) as isize
                - old_count as isize,
            last_line: index.line_of(splice.new_end).wrapping_add_signed(1 - lines),
            lines,
            locate: &|offset| index.position(text, offset),
        };
        self.repairs.follow(|repair| !is_scanned(repair.bytes().start), &moved, repairs);
        Some(ranges)
    }

    /// Tries the text as it stands, then with the repairs that it had elsewhere, and then with new ones.
    #[inline]
    fn parse_near(&mut self, splice: Splice, steps: &mut usize) -> Option<(Parsed, Option<Patch>)> {
        if let Some(parsed) = self.parse_strictly(splice, steps) {
            return Some((parsed, None));
        }
        let window = self.window(splice, REACH, 0);
        let first = self.repairs.partition_point(|repair| repair.bytes().start < window.restart);
        let last = self.repairs.partition_point(|repair| repair.bytes().start <= window.end);
        if last - first < self.repairs.len() {
            // The edit may be the other half of a bracket that a repair far away made up for.
            let is_suspect = |repair: &&Repair| repair.may_pair();
            let earlier = self.repairs[..first].iter().rev().filter(is_suspect).take(SUSPECTS);
            let later = self.repairs[last..].iter().filter(is_suspect).take(SUSPECTS);
            let suspects: Vec<_> =
                earlier.chain(later).map(|repair| Some(repair.bytes())).collect();
            for suspect in [None].into_iter().chain(suspects) {
                let mut damage: Vec<Damage> =
                    suspect.map(|it| self.damage(it)).into_iter().chain([window]).collect();
                damage.sort_by_key(|damage| damage.restart);
                if let Ok(parsed) = self.attempt(splice, &damage, None, steps) {
                    return Some((parsed, None));
                }
            }
        }
        MARGINS.into_iter().find_map(|margin| {
            let window = if margin == 0 { window } else { self.window(splice, REACH, margin) };
            let patch = self.patch(window, splice)?;
            *steps += patch.tokens.len();
            let parsed = self.attempt(splice, &[window], Some(&patch), steps).ok()?;
            Some((parsed, Some(patch)))
        })
    }

    /// Frees the slots and the scanner's states that only earlier versions used.
    fn compact(&mut self) {
        let scanning = self.scanning.make_mut();
        let old = core::mem::take(&mut scanning.states);
        let mut numbers = alloc::vec![None; old.count() + 1];
        let mut renumber = |number: u32| {
            *numbers[number as usize].get_or_insert_with(|| scanning.states.copy(&old, number))
        };
        (self.slots, self.top) = self.slots.compacted(self.top, &mut renumber);
        self.deleted.iter_mut().for_each(|(_, number)| *number = renumber(*number));
        self.fresh_size = self.size();
    }
}

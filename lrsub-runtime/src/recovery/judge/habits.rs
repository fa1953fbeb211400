//! What the author's habits say about an edit, beyond the kinds of token.
//!
//! Each kind of token has its spacing: a `.` is seldom beside a space, so none is missing at one, and
//! some kinds end lines while others never do. Each name has its company: one that is always called is
//! likely to be followed by a bracket here too.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::{Ref, RefCell};
use core::ops::Range;

use super::likelihood::{CERTAIN, bits};
use crate::base::Terminal;
use crate::recovery::change::Change;
use crate::recovery::draft::{Draft, Entry};
use crate::recovery::tuning::{BIT, COMPANY, COMPANY_PRIOR, LINE_ENDS, Penalty, SPACING};
use crate::tables::Shape;

/// The habits in some tokens of a draft.
#[derive(Default)]
pub struct Habits {
    tokens: Range<usize>,
    /// Indexed by the kind of token.
    kinds: Vec<Spacing>,
    /// For the names that were asked about, by their offsets: the positions of their other uses.
    uses: RefCell<Vec<(usize, Vec<usize>)>>,
}

/// How often something was not so for a kind of token, and how often it was.
#[derive(Clone, Copy, Default)]
struct Tally([u32; 2]);

impl Tally {
    /// That of `outcome`, less that of a toss of a coin.
    fn surprise(self, outcome: bool) -> Penalty {
        bits(CERTAIN / (self.0[0] + self.0[1] + 2) * (self.0[usize::from(outcome)] + 1)) - BIT
    }
}

#[derive(Clone, Copy, Default)]
struct Spacing {
    has_gap_before: Tally,
    has_gap_after: Tally,
    ends_line: Tally,
}

impl Habits {
    pub fn new(draft: &Draft<'_>, tokens: Range<usize>) -> Self {
        let mut kinds = vec![Spacing::default(); draft.syntax.terminals.len()];
        for pair in draft.entries[tokens.clone()].windows(2) {
            let has_gap = usize::from(pair[0].end < pair[1].start);
            if let Some(first) = kinds.get_mut(pair[0].kind.index()) {
                first.has_gap_after.0[has_gap] += 1;
                first.ends_line.0[usize::from(pair[1].step.is_some())] += 1;
            }
            if let Some(second) = kinds.get_mut(pair[1].kind.index()) {
                second.has_gap_before.0[has_gap] += 1;
            }
        }
        Self { tokens, kinds, uses: RefCell::default() }
    }

    /// Forgets what depends on the positions of tokens, which a repair may have shifted.
    pub fn forget(&mut self) {
        self.uses.get_mut().clear();
    }

    /// How much `run` goes against the habits.
    pub fn penalty(&self, draft: &Draft<'_>, run: &[Change]) -> Penalty {
        let (start, end) = (run[0].start(), run[run.len() - 1].end());
        if draft.original.text.is_none() || end >= draft.len() {
            return 0;
        }
        let (before, mut put) = (start.wrapping_sub(1), run.iter().filter_map(|it| it.put()));
        let first = put.clone().next().unwrap_or(draft.kind(end));
        let last = put.next_back().unwrap_or(draft.kind(before));
        let mut bits =
            COMPANY * (self.company(draft, before, 1, first) + self.company(draft, end, -1, last));
        let is_whole_line =
            start < end && draft.entries[start].step.is_some() && last == draft.kind(before);
        if draft.entries[end].step.is_some() && !is_whole_line {
            let surprise = |kind| self.of(kind).ends_line.surprise(true);
            bits += LINE_ENDS * (surprise(last) - surprise(draft.kind(end.wrapping_sub(1))));
        }
        if let [only] = *run {
            bits += SPACING * self.spacing(draft, only);
        }
        bits / BIT
    }

    fn of(&self, kind: Terminal) -> Spacing {
        self.kinds.get(kind.index()).copied().unwrap_or_default()
    }

    /// How surprising the gaps are that the token of `change` would have beside it.
    fn spacing(&self, draft: &Draft<'_>, change: Change) -> Penalty {
        let Some(habit) = change.put().map(|put| self.of(put)) else { return 0 };
        let gap = |next: usize| {
            draft.span(next).start.saturating_sub(draft.span(next.wrapping_sub(1)).end)
        };
        let both = |before, after| {
            habit.has_gap_before.surprise(before) + habit.has_gap_after.surprise(after)
        };
        match gap(change.start()) {
            before if change.removes => both(before > 0, gap(change.end()) > 0),
            0 => both(false, false),
            1 => both(false, true).min(both(true, false)).min(both(true, true) + 2 * BIT),
            _ => both(false, true).min(both(true, false)).min(both(true, true)),
        }
    }

    /// How much more surprising `new` is on one `side` of the name at `index` than its neighbour now.
    fn company(&self, draft: &Draft<'_>, index: usize, side: isize, new: Terminal) -> Penalty {
        let Some(uses) = self.uses(draft, index) else { return 0 };
        let beside = |index: usize| draft.kind(index.wrapping_add_signed(side));
        let surprise = |kind: Terminal| {
            let hits = uses.iter().filter(|&&other| beside(other) == kind).count() as u32;
            bits(COMPANY_PRIOR * hits + 1)
        };
        surprise(new) - surprise(beside(index))
    }

    /// If the token `index` is a name or a value: the positions of the others that have its text.
    fn uses(&self, draft: &Draft<'_>, index: usize) -> Option<Ref<'_, [usize]>> {
        let is_name = |it: &&Entry| it.is_written && draft.shape(it.kind) == Shape::Value;
        let &Entry { start, end, .. } = draft.entries.get(index).filter(is_name)?;
        let known = self.uses.borrow().iter().position(|it| it.0 == start);
        let place = known.unwrap_or_else(|| {
            let text = draft.slice(start..end);
            let is_same = |&other: &usize| {
                let bytes = draft.span(other);
                bytes.len() == text.len() && other != index && draft.slice(bytes) == text
            };
            let mut uses = self.uses.borrow_mut();
            uses.push((start, self.tokens.clone().filter(is_same).collect()));
            uses.len() - 1
        });
        Some(Ref::map(self.uses.borrow(), |uses| &uses[place].1[..]))
    }
}

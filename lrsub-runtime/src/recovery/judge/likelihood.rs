//! How unusual some tokens are, by a model that is counted on the text itself.
//!
//! An author writes much as in the rest of the file, so the model is trigrams of the kinds of token and
//! the line breaks around the error. It works in whole numbers, so it is the same on every target.

use super::counts::{Counts, Mark};
use crate::base::Terminal;
use crate::recovery::change::Change;
use crate::recovery::draft::{Draft, Entry, Placement};
use crate::recovery::tuning::{
    BACKOFF, BIT, HALF_SEEN, HALF_TRUST, MODEL_REACH, OWN_LINE, PRIORS, Penalty, TRIGRAMS,
};
use crate::tables::Shape;

/// The model of one text.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub draft: &'a Draft<'a>,
    counts: &'a Counts,
    #[cfg(feature = "alloc")]
    pub habits: &'a super::Habits,
    /// How many marks were counted.
    total: u32,
}

/// Adds up the surprise of marks, one after another.
#[derive(Clone, Copy)]
struct Reader<'a> {
    model: &'a Model<'a>,
    context: [Mark; 2],
    /// How many of the last marks stand so in the text. Their runs must not vouch for themselves.
    unchanged: usize,
    surprise: Penalty,
}

impl<'a> Model<'a> {
    pub fn new(
        draft: &'a Draft<'a>,
        counts: &'a Counts,
        #[cfg(feature = "alloc")] habits: &'a super::Habits,
    ) -> Self {
        Self {
            draft,
            counts,
            #[cfg(feature = "alloc")]
            habits,
            total: counts.get(draft.entries, [Mark::ANY; 3]),
        }
    }

    /// How unusual the token `index` and the line break before it are where they stand.
    pub fn surprise(&self, index: usize) -> Penalty {
        let mut reader = self.reader_before(index);
        reader.read_entry(&self.draft.entries[index], true);
        reader.surprise
    }

    /// How much more unusual a run of edits makes the text, and where it had best be placed.
    pub fn judge(&self, run: &[Change]) -> (Penalty, Placement) {
        let (Some(first), Some(last)) = (run.first(), run.last()) else {
            return (0, Placement::AfterPrevious);
        };
        let (entries, start, end) = (self.draft.entries, first.start(), last.end());
        let (Some(next), Some(replaced)) = (entries.get(end), entries.get(start..end)) else {
            return (0, Placement::AfterPrevious);
        };
        let begin = self.reader_before(start);
        let rewritten = |before: Option<i8>, after: Option<i8>| {
            let mut reader = Reader { unchanged: 0, ..begin };
            reader.read_break(before, false);
            run.iter().filter_map(|change| change.put()).for_each(|put| reader.read_new(put));
            reader.read_break(after, false);
            reader.finish(end)
        };

        let (mut original, mut noise, mut puts) = (begin, 0_i32, false);
        replaced.iter().for_each(|entry| original.read_entry(entry, true));
        original.read_break(next.step, true);
        for &change in run {
            noise = noise.saturating_add(self.noise(change));
            puts |= change.put().is_some();
        }
        let (before, after) = (replaced.first().unwrap_or(next).step, next.step);
        let mut placement = Placement::AfterPrevious;
        let surprise = match after {
            _ if !puts => {
                rewritten(None, before.map_or(after, |step| Some(step + after.unwrap_or(0))))
            }
            Some(step) if start == end => {
                let (same_line, mut next_line) = (rewritten(None, after), rewritten(after, None));
                for first in -1..2 {
                    next_line =
                        next_line.min(rewritten(Some(first), Some(step - first)) + OWN_LINE);
                }
                if next_line < same_line {
                    placement = Placement::BeforeNext;
                }
                // What is yet to be typed belongs on the side of the cursor, and a line ends after its closer.
                #[cfg(feature = "alloc")]
                if self.draft.original.surroundings.is_some_and(|it| it.cursor < next.start)
                    || self.draft.syntax.layout.is_some()
                        && last.put().is_some_and(|put| self.draft.shape(put) == Shape::Closing)
                {
                    placement = Placement::AfterPrevious;
                }
                next_line.min(same_line)
            }
            _ => rewritten(before, after),
        };
        let change = surprise.saturating_sub(original.finish(end)).saturating_add(noise);
        (self.trusted(change), placement)
    }

    /// How much more unusual the text is with `new` in the place of the tokens `old`.
    #[cfg(feature = "alloc")]
    pub fn compare(&self, old: core::ops::Range<usize>, new: &[Entry]) -> Penalty {
        let read = |entries: &[Entry], is_unchanged| {
            let mut reader = self.reader_before(old.start);
            entries.iter().for_each(|entry| reader.read_entry(entry, is_unchanged));
            reader.read_break(self.draft.entries[old.end].step, is_unchanged);
            reader.finish(old.end)
        };
        self.trusted(read(new, false) - read(&self.draft.entries[old.clone()], true))
    }

    /// In a short text the counts are mostly chance.
    fn trusted(&self, surprise: Penalty) -> Penalty {
        surprise.saturating_mul(self.trust() * TRIGRAMS) / (BIT * BIT)
    }

    /// How far the counts can be trusted, out of [`BIT`].
    pub fn trust(&self) -> Penalty {
        let total = (self.total as usize).min(4 * MODEL_REACH) as Penalty;
        let (evidence, doubt) = (total * total, HALF_TRUST * HALF_TRUST);
        (BIT * evidence + doubt) / (evidence + doubt)
    }

    /// How surprising the slip is that `change` undoes. Leaving a token out can be done in one way,
    /// while a token that should not be there could have been any other.
    fn noise(&self, change: Change) -> Penalty {
        match self.draft.kind(change.start()) {
            // A model that has seen next to nothing overcharges for every further token.
            _ if !change.removes => {
                let price = BIT as usize * (self.draft.syntax.terminals.len().ilog2() as usize + 2);
                -((price * HALF_SEEN / (self.total as usize + HALF_SEEN)) as Penalty)
            }
            Terminal::INVALID => 0,
            kind => bits(self.alone(Mark::token(kind), 1)),
        }
    }

    /// How many tokens of this kind were counted.
    pub fn occurrences(&self, kind: Terminal) -> u32 {
        self.count([Mark::ANY, Mark::ANY, Mark::token(kind)])
    }

    /// The probability of `mark` in no context.
    fn alone(&self, mark: Mark, own: u32) -> u32 {
        let hits = self.count([Mark::ANY, Mark::ANY, mark]).saturating_sub(own);
        let kinds = self.draft.syntax.terminals.len() as u32;
        blend(hits, CERTAIN / 2, 1, self.total.saturating_add(kinds))
    }

    #[inline]
    fn count(&self, run: [Mark; 3]) -> u32 {
        self.counts.get(self.draft.entries, run)
    }

    fn reader_before(&self, index: usize) -> Reader<'_> {
        let mut context = [Mark::EDGE; 2];
        for entry in self.draft.entries.get(index.saturating_sub(2)..index).unwrap_or_default() {
            context = [entry.step.map_or(context[1], Mark::line_break), Mark::token(entry.kind)];
        }
        Reader { model: self, context, unchanged: 2, surprise: 0 }
    }
}

impl Reader<'_> {
    fn read_entry(&mut self, entry: &Entry, is_unchanged: bool) {
        self.read_break(entry.step, is_unchanged);
        self.read(Mark::token(entry.kind), is_unchanged);
    }

    fn read_break(&mut self, step: Option<i8>, is_unchanged: bool) {
        if let Some(step) = step {
            self.read(Mark::line_break(step), is_unchanged);
        }
    }

    /// A hole is in no text, so it is no surprise, and says nothing of what follows.
    fn read_new(&mut self, put: Terminal) {
        let before = self.surprise;
        self.read(Mark::token(put), false);
        if self.model.draft.shape(put) == Shape::Hole {
            self.surprise = before;
        }
    }

    /// Reads the two marks from the token `index` on, which the context still bears on.
    fn finish(mut self, index: usize) -> Penalty {
        let draft = self.model.draft;
        self.read(Mark::token(draft.kind(index)), true);
        if let Some(entry) = draft.entries.get(index + 1) {
            self.read(entry.step.map_or(Mark::token(entry.kind), Mark::line_break), true);
        }
        self.surprise
    }

    fn read(&mut self, mark: Mark, is_unchanged: bool) {
        self.unchanged = if is_unchanged { self.unchanged + 1 } else { 0 };
        let (model, [first, second]) = (self.model, self.context);
        let mut probability = model.alone(mark, u32::from(self.unchanged >= 1));
        for (index, prior) in PRIORS.iter().enumerate() {
            let first = if index == 0 { Mark::ANY } else { first };
            let own = u32::from(self.unchanged >= index + 2);
            let hits = model.count([first, second, mark]).saturating_sub(own);
            let tries = model.count([Mark::ANY, first, second]).saturating_sub(own);
            let prior = prior + tries / BACKOFF;
            probability = blend(hits, probability, prior, tries.max(hits).saturating_add(prior));
        }
        self.surprise = self.surprise.saturating_add(bits(probability));
        self.context = [second, mark];
    }
}

/// The probability 1.
pub const CERTAIN: u32 = 1 << 30;

/// The probability from `hits` observations and `weight` guesses of `guess`, out of `total`.
fn blend(hits: u32, guess: u32, weight: u32, total: u32) -> u32 {
    let sum = u64::from(hits) * u64::from(CERTAIN) + u64::from(weight) * u64::from(guess);
    if cfg!(feature = "alloc") { (sum / u64::from(total)) as u32 } else { divide(sum, total) }
}

/// A byte at a time, since a 64-bit division takes much flash. With no heap `total` is below 2^24.
fn divide(sum: u64, total: u32) -> u32 {
    let (mut quotient, mut rest) = (0_u32, (sum >> 32) as u32);
    for shift in [24, 16, 8, 0] {
        rest = rest << 8 | (sum as u32) >> shift & 0xFF;
        (quotient, rest) = (quotient << 8 | (rest / total.max(1)), rest % total.max(1));
    }
    quotient
}

/// The surprise of a probability, along straight lines between the powers of two.
pub fn bits(probability: u32) -> Penalty {
    let (probability, whole) = (probability.max(1), probability.max(1).ilog2());
    let scaled = probability << (31 - whole) >> (31 - BIT.ilog2());
    (CERTAIN.ilog2() as i32 - whole as i32) * BIT - scaled as i32 + BIT
}

#[cfg(test)]
mod tests {
    use super::{CERTAIN, divide};

    #[test]
    fn dividing_by_bytes_is_dividing() {
        for total in (1..1 << 24).step_by(9973) {
            let sum = u64::from(total / 3) * u64::from(CERTAIN) + 12_345;
            assert_eq!(u64::from(divide(sum, total)), sum / u64::from(total));
        }
    }
}

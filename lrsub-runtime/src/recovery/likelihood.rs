//! Which of two repairs of equal cost the author more likely meant.
//!
//! An author writes much as in the rest of the file, so the model is the file: trigrams of token kinds
//! and line breaks. A repair scores by how much likelier it makes the text, times how likely the slip
//! that it undoes is. Scores are logarithms in whole numbers, so they are the same on every target.

use super::change::{Change, next_run};
use super::counts::{Counts, Mark};
use super::lexed::{Entry, Lexed};
use super::spelling::{is_near_miss, shape};
use crate::base::Terminal;

/// A logarithm of a probability, of which this much is a factor of two.
pub const BIT: i32 = 16;

/// Against an edit before the error, where the parser saw nothing wrong.
pub const EARLY: i32 = 2 * BIT;

/// How many observations the shorter context is worth, for two marks and for three.
const PRIORS: [u32; 2] = [6, 5];
/// However often a context has been seen, the shorter one keeps about one part in this many.
const DOUBT: u32 = 16;
/// For a token that is nearly spelt as its replacement, or that is an unfinished one of its kind.
const NEAR_MISS: i32 = 14 * BIT;
/// Against making something of characters that mean nothing.
const STRAY: i32 = 8 * BIT;
/// For a token that was written for one of its own shape.
const ALIKE: i32 = 2 * BIT;
/// The counts of a text of this many tokens get half their weight.
const SHORT: usize = 100;
/// A text of this many tokens has shown the model about half of its kinds.
const TINY: usize = 50;
/// For going on with a text that stops in the middle of a line.
const CUT_OFF: i32 = 4 * BIT;
/// Against supposing that a whole line is missing.
const OWN_LINE: i32 = BIT;

/// Where inserted tokens go when there is a line break between their neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    AfterPrevious,
    BeforeNext,
}

/// The model of one input.
pub struct Likelihood<'a> {
    input: &'a Lexed<'a>,
    counts: Counts<'a>,
}

/// Scores marks one after another.
#[derive(Clone, Copy)]
struct Reader<'a> {
    model: &'a Likelihood<'a>,
    context: [Mark; 2],
    /// How many of the last marks stand so in the input. Their runs must not vouch for themselves.
    unchanged: usize,
    score: i32,
}

impl<'a> Likelihood<'a> {
    pub fn new(input: &'a Lexed<'a>) -> Self {
        Self { input, counts: Counts::new(input.entries) }
    }

    pub fn score(&self, mut script: &[Change]) -> i32 {
        let mut score = 0_i32;
        while let Some(run) = next_run(&mut script) {
            score = score.saturating_add(self.judge(run).0);
        }
        score
    }

    /// How unusual the token `index` and the line break before it are where they stand.
    pub fn surprise(&self, index: usize) -> i32 {
        let mut reader = self.reader_before(index);
        reader.read_entry(&self.input.entries[index]);
        -reader.score
    }

    /// The score of edits that adjoin one another, and their best placement.
    pub fn judge(&self, run: &[Change]) -> (i32, Placement) {
        let (Some(first), Some(last)) = (run.first(), run.last()) else {
            return (0, Placement::AfterPrevious);
        };
        let (entries, start, end) = (self.input.entries, first.start(), last.end());
        let (Some((next, later)), Some(replaced)) =
            (entries.get(end..).and_then(<[_]>::split_first), entries.get(start..end))
        else {
            return (0, Placement::AfterPrevious);
        };
        let begin = self.reader_before(start);
        let finish = |reader: &mut Reader<'_>| {
            reader.read(Mark::token(next.kind), true);
            if let Some(entry) = later.first() {
                reader.read(entry.step.map_or(Mark::token(entry.kind), Mark::line_break), true);
            }
            reader.score
        };
        let rewritten = |before: Option<i8>, after: Option<i8>| {
            let mut reader = Reader { unchanged: 0, ..begin };
            reader.read_break(before, false);
            for put in run.iter().filter_map(|change| change.put()) {
                reader.read(Mark::token(put), false);
            }
            reader.read_break(after, false);
            finish(&mut reader)
        };

        let mut original = begin;
        replaced.iter().for_each(|entry| original.read_entry(entry));
        original.read_break(next.step, true);
        let (mut slips, mut resemblances, mut puts) = (0_i32, 0_i32, false);
        for &change in run {
            slips = slips.saturating_add(self.slip(change));
            resemblances = resemblances.saturating_add(self.resemblance(change));
            puts |= change.put().is_some();
        }
        let (before, after) = (replaced.first().unwrap_or(next).step, next.step);
        let mut placement = Placement::AfterPrevious;
        let score = match after {
            _ if !puts => {
                rewritten(None, before.map_or(after, |step| Some(step + after.unwrap_or(0))))
            }
            Some(step) if start == end => {
                let mut next_line = rewritten(after, None);
                for first in -1..2 {
                    next_line =
                        next_line.max(rewritten(Some(first), Some(step - first)) - OWN_LINE);
                }
                let same_line = rewritten(None, after);
                if next_line > same_line {
                    placement = Placement::BeforeNext;
                }
                next_line.max(same_line)
            }
            _ => rewritten(before, after),
        };
        let counted = score.saturating_sub(finish(&mut original)).saturating_add(slips);
        // In a short text the counts are mostly chance.
        let trust = 16 - (16 * SHORT / (entries.len() + SHORT + 16)) as i32;
        ((counted.saturating_mul(trust) / 16).saturating_add(resemblances), placement)
    }

    /// How likely the slip is that `change` undoes. Leaving a token out can be done in one way, while
    /// a token that should not be there could have been any other.
    fn slip(&self, change: Change) -> i32 {
        let input = self.input;
        match input.kind(change.start()) {
            // A model that has seen next to nothing overcharges for every further token.
            _ if !change.removes => {
                let price = BIT as usize * (input.syntax.terminals.len().ilog2() as usize + 2);
                (price * TINY / (input.entries.len() + TINY)) as i32
            }
            Terminal::INVALID => 0,
            kind => log(self.alone(Mark::token(kind), 1)),
        }
    }

    /// What the look of the text says about an edit.
    fn resemblance(&self, change: Change) -> i32 {
        let (input, at) = (self.input, change.start());
        let Some(put) = change.put().filter(|_| change.removes) else {
            let is_cut_off = input.kind(at) == Terminal::END && input.entries[at].step.is_none();
            return if is_cut_off { CUT_OFF } else { 0 };
        };
        let (old, new) = (input.syntax.terminal(input.kind(at)), input.syntax.terminal(put));
        match input.entries.get(at) {
            Some(entry) if entry.begun == put => NEAR_MISS,
            _ if input.kind(at) == Terminal::INVALID => -STRAY,
            _ if !new.is_literal => 0,
            _ if is_near_miss(input.slice(input.span(at)), new.name.as_bytes()) => NEAR_MISS,
            _ if old.is_literal && shape(old.name) == shape(new.name) => ALIKE,
            _ => 0,
        }
    }

    /// The probability of `mark` in no context.
    fn alone(&self, mark: Mark, own: u32) -> u32 {
        let hits = self.counts.get([Mark::ANY, Mark::ANY, mark]).saturating_sub(own);
        let kinds = self.input.syntax.terminals.len() as u32;
        blend(hits, CERTAIN / 2, 1, self.counts.get([Mark::ANY; 3]).saturating_add(kinds))
    }

    fn reader_before(&self, index: usize) -> Reader<'_> {
        let mut context = [Mark::EDGE; 2];
        for entry in self.input.entries.get(index.saturating_sub(2)..index).unwrap_or_default() {
            context = [entry.step.map_or(context[1], Mark::line_break), Mark::token(entry.kind)];
        }
        Reader { model: self, context, unchanged: 2, score: 0 }
    }
}

impl Reader<'_> {
    fn read_entry(&mut self, entry: &Entry) {
        self.read_break(entry.step, true);
        self.read(Mark::token(entry.kind), true);
    }

    fn read_break(&mut self, step: Option<i8>, is_unchanged: bool) {
        if let Some(step) = step {
            self.read(Mark::line_break(step), is_unchanged);
        }
    }

    fn read(&mut self, mark: Mark, is_unchanged: bool) {
        self.unchanged = if is_unchanged { self.unchanged + 1 } else { 0 };
        let (counts, [first, second]) = (&self.model.counts, self.context);
        let mut probability = self.model.alone(mark, u32::from(self.unchanged >= 1));
        for (index, prior) in PRIORS.iter().enumerate() {
            let first = if index == 0 { Mark::ANY } else { first };
            let own = u32::from(self.unchanged >= index + 2);
            let hits = counts.get([first, second, mark]).saturating_sub(own);
            let tries = counts.get([Mark::ANY, first, second]).saturating_sub(own);
            let prior = prior + tries / DOUBT;
            probability = blend(hits, probability, prior, tries.max(hits).saturating_add(prior));
        }
        self.score = self.score.saturating_add(log(probability));
        self.context = [second, mark];
    }
}

/// The probability 1.
const CERTAIN: u32 = 1 << 30;

/// The probability from `hits` observations and `weight` guesses of `guess`, out of `total`.
fn blend(hits: u32, guess: u32, weight: u32, total: u32) -> u32 {
    let sum = u64::from(hits) * u64::from(CERTAIN) + u64::from(weight) * u64::from(guess);
    if cfg!(feature = "alloc") {
        return (sum / u64::from(total)) as u32;
    }
    // A byte at a time, since a 64-bit division takes much flash. With no heap `total` is below 2^24.
    let (mut quotient, mut rest) = (0_u32, (sum >> 32) as u32);
    for shift in [24, 16, 8, 0] {
        rest = rest << 8 | (sum as u32) >> shift & 0xFF;
        (quotient, rest) = (quotient << 8 | (rest / total.max(1)), rest % total.max(1));
    }
    quotient
}

/// The logarithm of a probability, along straight lines between the powers of two.
fn log(probability: u32) -> i32 {
    let (probability, whole) = (probability.max(1), probability.max(1).ilog2());
    let scaled = probability << (31 - whole) >> (31 - BIT.ilog2());
    (whole as i32 - CERTAIN.ilog2() as i32) * BIT + scaled as i32 - BIT
}

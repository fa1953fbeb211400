//! Reparsing after an edit: Rekers and Koorn, *Substring Parsing for Arbitrary Context-Free Grammars*,
//! section 2.3. Parse the smallest subtree around the edit again. If that fails, ask the substring
//! driver whether the new tokens are wrong anywhere, and take a larger subtree only if they are not.
//!
//! Three things make the result that of a fresh parse, and spare the work that the paper does twice:
//!
//! - The parser starts from the stack that it had at the last token that nothing new can have
//!   influenced, and a subtree only fits if the parser makes it by itself, with the real lookahead.
//! - The scanner goes on until it is where it once was, in the same modes. So a comment that the edit
//!   opens is read to its end.
//! - A larger subtree continues the same parse, and old subtrees are taken whole when the parser is
//!   in the state in which it began them.

mod attempt;
mod path;
mod remainder;
mod respell;

use alloc::vec::Vec;
use core::ops::Range;

use super::Tree;
use super::builder::Builder;
use super::fresh::engine;
use crate::base::Terminal;
use crate::engine::{Driver, Ends, Pass};
use crate::protocol::KindSource;
use attempt::{Attempt, Ending, cursor};
use path::Path;
use remainder::Remainder;

/// A tree is built afresh when edits have doubled its size, and added this much more.
const MIN_GARBAGE: usize = 4096;

/// What [`Tree::edit`] found and did.
#[derive(Clone, Debug)]
pub struct Reparse {
    /// How it went.
    pub outcome: Outcome,
    /// The bytes of the new text whose subtree was replaced. Outside them, only offsets have changed.
    pub span: Range<usize>,
    /// How many moves the parser made, or tokens it read for a fresh tree, as a measure of work.
    pub(crate) steps: usize,
}

impl PartialEq for Reparse {
    fn eq(&self, other: &Self) -> bool {
        (self.outcome, &self.span) == (other.outcome, &other.span)
    }
}

impl Eq for Reparse {}

/// The ways in which a [`Reparse`] can go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The smallest subtree around the edit was enough.
    Smallest,
    /// It took a larger subtree.
    Larger,
    /// The tokens at the edit, or between it and an earlier error, are part of no sentence. The text
    /// was repaired and parsed afresh.
    WrongAnywhere,
    /// Those tokens are part of some sentence, but not of this text. It was repaired and parsed afresh.
    WrongHere,
    /// The text was parsed afresh for another reason: to free the memory of replaced subtrees, or
    /// because the grammar is generalized and the kinds of the tokens have changed, or because tokens depend
    /// on their context and the next one does not decide.
    Fresh,
}

/// The bytes in which the old tree says nothing about the new text.
#[derive(Clone, Copy, Debug)]
struct Damage {
    start: usize,
    old_end: usize,
    new_end: usize,
}

impl Damage {
    /// Where an offset of the new text was in the old one, if it is clear of the damage.
    fn old_offset(self, offset: usize) -> Option<usize> {
        (offset > self.new_end).then(|| offset - self.new_end + self.old_end)
    }
}

impl Tree {
    /// Brings the tree up to date with its text, in which `span` has become `length` bytes.
    pub(super) fn reparse(&mut self, span: Range<usize>, length: usize) -> Reparse {
        // A repair may no longer be needed, so it counts as a part of the edit.
        let repaired = self.repaired.clone().unwrap_or(span.clone());
        let (start, old_end) = (span.start.min(repaired.start), span.end.max(repaired.end));
        let damage = Damage { start, old_end, new_end: old_end - span.len() + length };
        // Modes are numbered in 32 bits, and each token that is scanned may take a new number.
        let most_modes = self.scanning.states.count() + self.bytes().len();
        let is_wasteful =
            self.size() > 2 * self.fresh_size + MIN_GARBAGE || u32::try_from(most_modes).is_err();
        let result = match Driver::of(&self.syntax.tables) {
            _ if is_wasteful || !self.is_parsed => Err(Outcome::Fresh),
            Driver::Lr => self.mend(damage),
            // A lexer would ask about stacks that the tree has not kept.
            _ if self.syntax.has_context() => Err(Outcome::Fresh),
            Driver::Lookahead => self.mend(damage),
            Driver::Generalized if self.is_valid() => self.respell(damage).ok_or(Outcome::Fresh),
            Driver::Generalized => Err(Outcome::Fresh),
        };
        result.unwrap_or_else(|outcome| {
            let steps = self.build();
            Reparse { outcome, span: 0..self.text.bytes().len(), steps }
        })
    }

    fn mend(&mut self, damage: Damage) -> Result<Reparse, Outcome> {
        let mut attempt = self.attempt(damage);
        let smallest = attempt.path.0.iter().rposition(|frame| frame.end > damage.old_end);
        let mut ending = attempt.run(smallest.map_or(0, |index| index + 1));
        let mut outcome = Outcome::Smallest;
        if !matches!(ending, Ending::Fits(_)) {
            if !attempt.is_fragment() {
                return Err(Outcome::WrongAnywhere);
            }
            if ending == Ending::Outgrown {
                (ending, outcome) = (attempt.run(0), Outcome::Larger);
            }
        }
        let Ending::Fits(span) = ending else { return Err(Outcome::WrongHere) };
        let steps = attempt.steps;
        self.slots = attempt.builder.slots;
        self.forget_repairs();
        Ok(Reparse { outcome, span, steps })
    }

    /// The way to the last token that was taken with no lookahead that the damage can change.
    fn last_safe_token(&self, damage: Damage) -> Option<Path> {
        let offset = damage.start.checked_sub(self.scanning.overhang)?;
        let first_unsafe = Path::to_byte(&self.slots, self.top, offset);
        (0..self.syntax.tables.lookahead.max(1))
            .try_fold(first_unsafe, |path, _| path.step_back(&self.slots, self.top))
    }

    fn attempt(&mut self, damage: Damage) -> Attempt<'_> {
        let safe = self.last_safe_token(damage);
        let mut builder = Builder::new(self.syntax, core::mem::take(&mut self.slots));
        let (path, mut remainder) = match safe {
            Some(mut path) => {
                let remainder = Remainder::after(&path);
                path.restore(&mut builder);
                (path, remainder)
            }
            None => (Path::to_start(&builder.slots, self.top), Remainder::whole(self.top)),
        };
        let offset = remainder.offset;
        let next = remainder.peek(&builder.slots);
        let scanner = cursor(self.syntax, &self.text, &self.scanning, &builder, offset, next);
        Attempt {
            syntax: self.syntax,
            text: &self.text,
            scanning: &mut self.scanning,
            top: &mut self.top,
            start: scanner.clone(),
            scanner: Some(scanner),
            scanned: None,
            depth: builder.depth(),
            steps: 0,
            patience: 0,
            damage,
            builder,
            path,
            remainder,
            offset,
        }
    }
}

impl Attempt<'_> {
    /// Whether the tokens of the damage, with the first one after it, are part of some sentence.
    fn is_fragment(&mut self) -> bool {
        let mut tokens = Vec::new();
        loop {
            let token = self.start.next(self.scanning.next_token);
            tokens.extend((token.kind != Terminal::END).then_some(token));
            if token.kind == Terminal::END || token.start >= self.damage.new_end {
                let source = KindSource { tokens: &tokens, text: None, end: token.end };
                let ends = Ends { start: None, must_end: false };
                return Pass::new(source).fragment(&mut engine(self.syntax), ends).is_ok();
            }
        }
    }
}

//! Edits after which a tree is the one that its text would get afresh, repairs and all.

use alloc::vec::Vec;
use core::ops::Range;

use super::changes::between;
use super::damage::Splice;
use super::finder::Finder;
use crate::engine::{Ends, Pass};
use crate::protocol::KindSource;
use crate::scanner::Token;
use crate::tree::cursor::Scanning;
use crate::tree::fresh::engine;
use crate::tree::grow::TokenSlots;
use crate::tree::slots::{Slot, SlotKind};
use crate::tree::{Tree, TreeError};

/// What [`Tree::edit`] found and did.
#[derive(Clone, Debug)]
pub struct Reparse {
    /// How it went.
    pub outcome: Outcome,
    /// The bytes of the new text whose subtree was replaced, and any skipped text that has changed.
    /// Outside them, only offsets have changed.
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
    /// The text was parsed afresh for another reason: to free the memory of replaced subtrees, because it had
    /// no repair, or because it is wrong under a generalized grammar.
    Fresh,
}

impl Tree {
    /// Replaces the bytes at `span`, and makes this the tree that the new text would get afresh.
    ///
    /// If the new text is a sentence, only the part around the edit is parsed again. If not, all of it is, so
    /// an editor should call [`update`](Self::update).
    ///
    /// # Errors
    /// If `span` is not within the text, or splits a character of a `&str`, or if the text would grow
    /// to 4 GiB, or if the tokens came from outside. Nothing is changed.
    #[inline]
    pub fn edit(&mut self, span: Range<usize>, replacement: &str) -> Result<Reparse, TreeError> {
        let ((splice, _), mut steps) = (self.splice(span, replacement)?, 0);
        // A repair may no longer be needed, so it counts as a part of the edit.
        let ends = self.repairs.first().into_iter().chain(self.repairs.last()).map(|it| it.bytes());
        let touched = ends.fold(splice.start..splice.old_end, hull);
        let can_reparse = self.is_parsed && !self.is_wasteful();
        let Some(parsed) = can_reparse.then(|| self.parse_strictly(splice, &mut steps)).flatten()
        else {
            let restart = if can_reparse { self.damage(touched.clone()).restart } else { 0 };
            let steps = self.rebuild();
            let outcome = match can_reparse && !self.syntax.tables.generalized {
                true => self.kind_of_error(restart..splice.forward(touched.end)),
                false => Outcome::Fresh,
            };
            return Ok(Reparse { outcome, span: 0..self.bytes().len(), steps });
        };
        let scanned = parsed.scanned.iter().cloned().reduce(hull).unwrap_or(0..0);
        let (outcome, subtree) = self.replaced(parsed.top, splice, scanned, touched.end);
        let changes = between(self.syntax, &self.slots, [self.top, parsed.top], splice);
        self.top = parsed.top;
        self.forget_repairs();
        Ok(Reparse { outcome, span: changes.into_iter().fold(subtree, hull), steps })
    }

    /// The bytes of the smallest subtree around the `scanned` ones that the `new` tree still has, and whether
    /// none around the damage, which ends at `end`, was smaller.
    fn replaced(
        &self,
        new: Slot,
        splice: Splice,
        scanned: Range<usize>,
        end: usize,
    ) -> (Outcome, Range<usize>) {
        let [old_path, new_path] =
            [self.top, new].map(|top| self.path(top, scanned.start.saturating_sub(1)));
        let is_kept = |((old, from), (new, start)): &(&(Slot, usize), &(Slot, usize))| {
            (old.symbol, old.kind, from) == (new.symbol, new.kind, start)
                && old.end(*from) >= scanned.end
                && splice.forward(old.end(*from)) == new.end(*start)
        };
        let kept = old_path.iter().zip(&new_path).take_while(is_kept).count();
        let around = old_path.iter().filter(|(slot, from)| slot.end(*from) > end).count();
        let span = new_path[..kept]
            .last()
            .map(|(slot, from)| from + slot.padding as usize..slot.end(*from));
        (
            if kept >= around { Outcome::Smallest } else { Outcome::Larger },
            span.unwrap_or(0..new.end(0)),
        )
    }

    /// The phrases of the tree `top` that have the byte at `offset`, each with where its padding begins.
    fn path(&self, top: Slot, offset: usize) -> Vec<(Slot, usize)> {
        let mut finder = Finder::new(&self.slots, top);
        finder.token_at(offset);
        finder
            .path
            .retain(|(slot, _)| matches!(slot.kind, SlotKind::Node | SlotKind::Run { height: 0 }));
        finder.path
    }

    /// Whether the tokens of the text that lie in `bytes`, with the next, are part of some sentence.
    fn kind_of_error(&self, bytes: Range<usize>) -> Outcome {
        let (scanning, mut from) = (&mut Scanning::new(self.scanning.next_token), 0);
        let (mut written, tokens) =
            (self.written(scanning, &self.scanning.next_token), &mut Vec::<Token>::new());
        while tokens.last().is_none_or(|last| last.start < bytes.end)
            && let Some(slot) = written.next().filter(|slot| !slot.is_end())
        {
            tokens.extend(Some(slot.as_token(from)).filter(|token| token.start >= bytes.start));
            from = slot.end(from);
        }
        let mut pass = Pass::new(KindSource { tokens, text: None, end: 0 });
        match pass.fragment(&mut engine(self.syntax), Ends { start: None, must_end: false }) {
            Ok(()) => Outcome::WrongHere,
            Err(_) => Outcome::WrongAnywhere,
        }
    }
}

fn hull(one: Range<usize>, other: Range<usize>) -> Range<usize> {
    one.start.min(other.start)..one.end.max(other.end)
}

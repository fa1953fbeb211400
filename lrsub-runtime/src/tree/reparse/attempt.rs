//! One try at a tree for the new text, which takes from the old tree all that still holds.
//!
//! It goes along in three ways. While its stack is the one that the old parse had, it *replays* that parse,
//! a subtree at a time. At damage it *scans*, until the scanner is where it once was, in the same state.
//! Then it *reuses* each old subtree that the parser would build again. Where tokens or their parse depend on
//! the whole stack that is not known, so there it scans on until it can replay.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::damage::{Damage, Splice};
use super::remainder::Remainder;
use super::window::Patch;
use crate::base::{Nonterminal, RuleId, StateId, Terminal};
use crate::engine::lr::{Halt, ParseStack, is_looping, reduce_all};
use crate::engine::{Driver, Shadow};
use crate::lexer::Context;
use crate::recovery::Repair;
use crate::scanner::Token;
use crate::tables::{Action, Syntax};
use crate::tree::builder::Builder;
use crate::tree::cursor::{Cursor, Scanning};
use crate::tree::segment::Segment;
use crate::tree::slots::{Slot, SlotKind};
use crate::tree::text::OwnedText;

/// Why an attempt has stopped.
pub enum Ending {
    /// The tree is whole, with this slot on top.
    Accepted(Slot),
    /// The text is no sentence, with the repairs that were kept.
    Refused,
}

/// The parser's state.
pub struct Attempt<'a> {
    pub syntax: &'static Syntax,
    pub text: &'a OwnedText,
    pub scanning: &'a mut Scanning,
    pub splice: Splice,
    /// Those of the old text. One is kept unless it is scanned.
    pub repairs: &'a [Repair],
    pub deleted: &'a [(Token, u32)],
    pub builder: Builder,
    pub old: Remainder,
    /// Where the last token or subtree that was taken ends in the new text.
    pub offset: usize,
    /// The bytes of the old text that were scanned.
    pub scanned: Vec<Range<usize>>,
    pub steps: usize,
}

impl<'a> Attempt<'a> {
    /// Parses the whole text. `damage` is sorted by where it restarts. `mended` has the tokens of the first.
    pub fn run(&mut self, mut damage: &[Damage], mut mended: Option<&Patch>) -> Ending {
        let can_reuse =
            Driver::of(&self.syntax.tables) != Driver::Generalized && !self.syntax.asks_parser();
        loop {
            let limit = damage.first().map_or(usize::MAX, |next| next.restart);
            let has_old_stack = self.scanned.is_empty() || !can_reuse;
            let outcome = if has_old_stack { self.replay(limit) } else { self.reuse(limit) };
            if let Err(ending) =
                outcome.and_then(|()| self.scan(&mut damage, mended.take(), can_reuse))
            {
                return ending;
            }
        }
    }

    /// Makes the old parse's moves, up to the token that ends at `limit` of the old text.
    fn replay(&mut self, limit: usize) -> Result<(), Ending> {
        while self.old.offset < limit {
            match self.old.next_child(&self.builder.slots) {
                Ok(end) if end.is_end() => return Err(Ending::Accepted(self.builder.finish(end))),
                Ok(next) if next.is_token() || next.end(self.old.offset) < limit => {
                    self.take_old(next)
                }
                Ok(next) => self.old.open(next),
                Err(Slot { kind: SlotKind::Run { height: 1.. }, .. }) => {}
                Err(closed) => self.builder.reduce(closed.rule),
            }
        }
        Ok(())
    }

    /// Parses the old subtrees, up to the token that ends at `limit` of the old text.
    fn reuse(&mut self, limit: usize) -> Result<(), Ending> {
        while self.old.offset < limit {
            let next = self.old.peek(&self.builder.slots);
            let is_clear = next.end(self.old.offset) < limit;
            let later = |this: &Self| {
                let mut old = this.old.clone();
                Vec::from_iter(
                    (0..this.lookahead()).map(|_| old.next_token(&this.builder.slots).lead).skip(1),
                )
            };
            match self.reduce_before(next, is_clear, &later)? {
                true => self.take_old(next),
                false => self.old.open(next),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn take_old(&mut self, next: Slot) {
        self.builder.shift_stored(next, self.old.index());
        self.old.pass(next);
        self.offset = next.end(self.offset);
    }

    /// Parses the tokens of the new text, until those of the old hold again. Takes what it passes off `damage`.
    fn scan(
        &mut self,
        damage: &mut &[Damage],
        mended: Option<&Patch>,
        can_reuse: bool,
    ) -> Result<(), Ending> {
        let (syntax, start, scan) = (self.syntax, self.old.offset, self.scanning.next_token);
        self.scanned.push(start..usize::MAX);
        let (mut given, mut cursor) = self.open_text(mended);
        let is_generalized = Driver::of(&syntax.tables) == Driver::Generalized;
        let mut segment = is_generalized.then(|| Segment::new(&syntax.tables, &self.builder));
        // A lexer also asks about stacks that the next tokens rule out, so then those tokens must agree too.
        let needed = if can_reuse || is_generalized || self.lookahead() == 1 {
            1
        } else {
            self.lookahead() + 1
        };
        let (mut agreed, mut patience) = (0, 0);
        while agreed < needed {
            let token = given.pop().unwrap_or_else(|| self.scanning.scan(&mut cursor, &scan));
            self.take_new(token, &mut segment, &given, &cursor)?;
            if token.length == 0 {
                continue;
            }
            let old = given.is_empty().then(|| self.catch_up(damage, &cursor)).flatten();
            // To compare stacks takes a step for each symbol, so after a failure it waits as many.
            let agrees = old.is_some_and(|old| {
                can_reuse
                    || old.is_settled && self.steps >= patience && {
                        let is_same = match &segment {
                            Some(segment) => segment.states().is_some_and(|it| self.had_states(it)),
                            None => self.had_states(self.builder.states()),
                        };
                        patience = self.steps + if is_same { 0 } else { self.builder.depth() / 4 };
                        is_same && old.lead == token.lead
                    }
            });
            agreed = if agrees { agreed + 1 } else { 0 };
        }
        segment.into_iter().for_each(|segment| segment.finish(&mut self.builder));
        self.scanned.last_mut().into_iter().for_each(|last| last.end = self.old.offset);
        Ok(())
    }

    /// The `mended` tokens, the first one last, and a cursor after them.
    fn open_text(&mut self, mended: Option<&Patch>) -> (Vec<Slot>, Cursor<'a>) {
        let (given, offset, state) = match mended {
            Some(patch) => (patch.tokens.iter().rev().copied().collect(), patch.end, patch.state),
            None => {
                (Vec::new(), self.offset, self.old.scanner_state(&self.builder.slots, self.deleted))
            }
        };
        let (syntax, states) = (self.syntax, &self.scanning.states);
        let scanner = self.text.scanner(syntax.lexicon, offset..usize::MAX, states.modes(state));
        let cursor = Cursor::new(syntax, scanner, offset, || {
            let mut shadow =
                Shadow::on_stack(syntax, self.builder.states().chain([self.builder.state]));
            given.iter().rev().for_each(|token: &Slot| shadow.read(token.lead));
            (if offset == 0 { Context::default() } else { states.context(state) }, shadow)
        });
        (given, cursor)
    }

    /// Takes `token`, after which come `given` and the tokens of `cursor`.
    fn take_new(
        &mut self,
        token: Slot,
        segment: &mut Option<Segment>,
        given: &[Slot],
        cursor: &Cursor<'_>,
    ) -> Result<(), Ending> {
        self.offset = token.end(self.offset);
        let Some(graph) = segment else {
            let later = |this: &Self| {
                let (mut cursor, scan) = (cursor.clone(), this.scanning.next_token);
                let scanned = iter::repeat_with(move || cursor.next(scan).kind);
                Vec::from_iter(
                    given.iter().rev().map(|it| it.lead).chain(scanned).take(this.lookahead() - 1),
                )
            };
            return self.reduce_before(token, true, &later).map(|_| self.builder.shift(token));
        };
        self.steps += 1;
        if !graph.read(token) {
            return Err(Ending::Refused);
        } else if let Some(segment) = segment.take_if(|_| token.is_end()) {
            segment.finish(&mut self.builder);
            return Err(Ending::Accepted(self.builder.finish(token)));
        }
        Ok(())
    }

    /// If the old tokens hold from here on, goes there in the old tree and gives the one that ends there.
    fn catch_up(&mut self, damage: &mut &[Damage], cursor: &Cursor<'_>) -> Option<Slot> {
        let offset = self.splice.backward(self.offset)?;
        while let Some(next) = damage.first().filter(|next| next.restart < offset) {
            if next.end >= offset {
                return None;
            }
            damage.split_off_first();
        }
        let begun = self.repairs.partition_point(|repair| repair.bytes().start < offset);
        if self.repairs[..begun].last().is_some_and(|repair| repair.bytes().end >= offset) {
            return None;
        }
        let slots = &self.builder.slots;
        let last = self.old.seek(slots, offset)?;
        cursor
            .is_in(&self.scanning.states, self.old.scanner_state(slots, self.deleted))
            .then_some(last)
    }

    fn had_states(&self, states: impl Iterator<Item = StateId>) -> bool {
        self.old.states(&self.builder.slots).eq(states)
    }

    fn lookahead(&self) -> usize {
        self.syntax.tables.lookahead.max(1).into()
    }

    /// Makes the reductions that `next` calls for. Says whether it can then be taken whole, as a subtree can
    /// only if it `is_clear` of damage. `later` gives the kinds of the tokens after its first.
    fn reduce_before(
        &mut self,
        next: Slot,
        is_clear: bool,
        later: &dyn Fn(&Self) -> Vec<Terminal>,
    ) -> Result<bool, Ending> {
        let depth = self.builder.depth();
        let mut parser = Reducing { attempt: self, next, is_clear, later, depth, is_whole: false };
        match reduce_all(&mut parser)? {
            Halt::Shift(_) => Ok(parser.is_whole || next.is_token()),
            Halt::Accept => Err(Ending::Accepted(self.builder.finish(next))),
            _ => Err(Ending::Refused),
        }
    }

    /// Whether the parser would build `subtree` from its present state.
    fn would_build(&mut self, subtree: Slot) -> bool {
        let (old, new) = (subtree.state, self.builder.state);
        old == new
            || subtree.height().is_some()
                && self.scanning.lists.holds(self.syntax, Nonterminal(subtree.symbol), old, new)
    }
}

/// An attempt, with the token or the subtree that comes next.
struct Reducing<'r, 'a> {
    attempt: &'r mut Attempt<'a>,
    next: Slot,
    is_clear: bool,
    later: &'r dyn Fn(&Attempt<'a>) -> Vec<Terminal>,
    /// That of the stack at the start.
    depth: usize,
    is_whole: bool,
}

impl ParseStack for Reducing<'_, '_> {
    type Break = Ending;

    fn action(&mut self) -> Result<Action, Ending> {
        let (attempt, next) = (&mut *self.attempt, self.next);
        let (tables, state) = (&attempt.syntax.tables, attempt.builder.state);
        attempt.steps += 1;
        self.is_whole = self.is_clear && !next.is_token() && attempt.would_build(next);
        Ok(match tables.action(state, next.lead) {
            _ if self.is_whole => Action::Shift(state),
            Action::Split(_) => tables.decide(state, next.lead, (self.later)(attempt)),
            action => action,
        })
    }

    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Ending> {
        let Attempt { builder, syntax, .. } = &mut *self.attempt;
        builder.reduce(rule);
        Ok(is_looping(self.depth + 1, builder.depth(), syntax.tables.rows).then_some(Halt::Error))
    }
}

//! A parse that begins in the middle of an old tree and stops as soon as the rest of that holds.

use core::iter;
use core::ops::Range;

use super::Damage;
use super::path::{Path, renewed};
use super::remainder::Remainder;
use crate::base::{RuleId, Terminal};
use crate::engine::Shadow;
use crate::engine::lr::{Halt, ParseStack, is_looping, reduce_all};
use crate::tables::{Action, Syntax};
use crate::tree::Role;
use crate::tree::builder::Builder;
use crate::tree::cursor::{Cursor, Scanning};
use crate::tree::slots::Slot;
use crate::tree::text::OwnedText;

/// Why an attempt has stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The tree is whole again, with a new subtree for these bytes.
    Fits(Range<usize>),
    /// The subtree is too small. The attempt can go on with a larger one.
    Outgrown,
    /// The text is no sentence.
    Refused,
}

/// The parser's state.
pub struct Attempt<'a> {
    pub syntax: &'static Syntax,
    pub text: &'a OwnedText,
    pub scanning: &'a mut Scanning,
    pub top: &'a mut Slot,
    pub damage: Damage,
    pub builder: Builder,
    pub path: Path,
    pub remainder: Remainder,
    /// The scanner as it was at the start.
    pub start: Cursor<'a>,
    /// The source of tokens, until they are those of the remainder again.
    pub scanner: Option<Cursor<'a>>,
    /// A token that has been scanned and not yet taken.
    pub scanned: Option<Slot>,
    /// Where the last token or subtree that was taken ends in the new text.
    pub offset: usize,
    /// How deep the stack was then.
    pub depth: usize,
    pub steps: usize,
    /// The steps before which the stack is not compared with the old one again.
    pub patience: usize,
}

impl Attempt<'_> {
    /// Parses for as long as one of the path's subtrees from the `level`th inwards could come of it.
    pub fn run(&mut self, level: usize) -> Ending {
        let mut parser = Reducing { attempt: self, level, next: None };
        loop {
            let (halt, attempt) = (reduce_all(&mut parser), &mut *parser.attempt);
            match (halt, parser.next) {
                (Err(ending), _) => return ending,
                (Ok(Halt::Shift(_)), Some(next)) if attempt.is_reusable(next) => attempt.take(next),
                (Ok(Halt::Shift(_)), Some(next)) => attempt.remainder.open(next),
                (Ok(Halt::Accept), Some(next)) => {
                    *attempt.top = attempt.builder.finish(next);
                    return Ending::Fits(0..attempt.top.end(0));
                }
                _ => return Ending::Refused,
            }
        }
    }

    /// From the same state and on the same tokens, the parser would build the same subtree.
    fn is_reusable(&self, next: Slot) -> bool {
        next.is_token() || next.state == self.builder.state
    }

    fn peek(&mut self) -> Slot {
        let Some(scanner) = &mut self.scanner else {
            return self.remainder.peek(&self.builder.slots);
        };
        *self.scanned.get_or_insert_with(|| {
            let (token, modes) = self.scanning.scan(scanner);
            Slot::token(token.kind, Role::Token, self.offset, token.start..token.end, modes)
        })
    }

    fn action(&self, next: Slot) -> Action {
        let tables = &self.syntax.tables;
        match tables.action(self.builder.state, next.lead) {
            Action::Split(_) => tables.decide(self.builder.state, next.lead, self.later(next)),
            action => action,
        }
    }

    /// The kinds of the tokens after the first of `next`.
    fn later(&self, next: Slot) -> impl Iterator<Item = Terminal> {
        let mut cursor = self.scanner.clone().unwrap_or_else(|| {
            let mut cursor =
                cursor(self.syntax, self.text, self.scanning, &self.builder, self.offset, next);
            cursor.next(self.scanning.next_token);
            cursor
        });
        iter::repeat_with(move || cursor.next(self.scanning.next_token).kind)
    }

    fn take(&mut self, next: Slot) {
        self.builder.shift(next);
        self.depth = self.builder.depth();
        self.offset = next.end(self.offset);
        if self.scanned.take().is_none() {
            self.remainder.pass(next);
        } else if self.has_caught_up() {
            self.scanner = None;
        }
        let old_offset = self.damage.old_offset(self.offset).unwrap_or(0);
        self.path.prune(self.builder.intact, old_offset);
    }

    /// Whether the scanner is past the damage and just as it was when it made the old tree.
    fn has_caught_up(&mut self) -> bool {
        let Some(old_offset) = self.damage.old_offset(self.offset) else { return false };
        let next =
            self.remainder.seek(&self.builder.slots, old_offset, self.syntax.layout.is_some());
        (next.zip(self.scanner.as_ref()))
            .is_some_and(|(next, cursor)| cursor.is_in(&self.scanning.states, next.modes))
            && (!self.syntax.asks_parser() || self.has_old_stack(old_offset))
    }

    /// Whether the stack is the one that the old parse had at `old_offset`, so that a lexer would get
    /// the same answers from here on.
    fn has_old_stack(&mut self, old_offset: usize) -> bool {
        if self.steps < self.patience {
            return false;
        }
        self.patience = self.steps + self.builder.depth();
        let path = Path::to_byte(&self.builder.slots, *self.top, old_offset - 1);
        path.states(&self.builder.slots).eq(self.builder.states())
    }

    /// Ends the parse if `made` leaves it with the stack and the input that the old parse once had.
    fn fit(&mut self, made: Slot) -> Option<Range<usize>> {
        self.path.prune(self.builder.intact, 0);
        if self.scanner.is_some() {
            return None;
        }
        let (slots, base) = (&mut self.builder.slots, self.builder.pending.len());
        let from = self.path.replace(
            slots,
            made,
            base,
            self.remainder.offset,
            self.syntax.layout.is_some(),
        )?;
        *self.top = renewed(slots, *self.top);
        Some(from + made.padding as usize..self.offset)
    }
}

/// A cursor at `offset`, where the padding of `next` begins and the parser has the stack of `builder`.
pub fn cursor<'t>(
    syntax: &'static Syntax,
    text: &'t OwnedText,
    scanning: &Scanning,
    builder: &Builder,
    offset: usize,
    next: Slot,
) -> Cursor<'t> {
    let scanner =
        text.scanner(syntax.lexicon, offset..usize::MAX, scanning.states.modes(next.modes));
    Cursor::new(syntax, scanner, offset, || {
        let context =
            if offset == 0 { Default::default() } else { scanning.states.context(next.modes) };
        (context, Shadow::on_stack(syntax, builder.states().chain([builder.state])))
    })
}

/// An attempt, for as long as its path has `level` subtrees.
struct Reducing<'r, 'a> {
    attempt: &'r mut Attempt<'a>,
    level: usize,
    /// The token or subtree that the last action was chosen for.
    next: Option<Slot>,
}

impl ParseStack for Reducing<'_, '_> {
    type Break = Ending;

    fn action(&mut self) -> Result<Action, Ending> {
        let attempt = &mut *self.attempt;
        if attempt.path.0.len() < self.level {
            return Err(Ending::Outgrown);
        }
        attempt.steps += 1;
        let next = *self.next.insert(attempt.peek());
        let is_whole = !next.is_token() && attempt.is_reusable(next);
        Ok(if is_whole { Action::Shift(next.state) } else { attempt.action(next) })
    }

    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Ending> {
        let attempt = &mut *self.attempt;
        let made = attempt.builder.pop(rule);
        if let Some(span) = attempt.fit(made) {
            return Err(Ending::Fits(span));
        }
        attempt.builder.shift(made);
        let (depth, rows) = (attempt.builder.depth(), attempt.syntax.tables.rows);
        Ok(is_looping(attempt.depth + 1, depth, rows).then_some(Halt::Error))
    }
}

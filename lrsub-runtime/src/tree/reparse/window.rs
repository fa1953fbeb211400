//! Repairs the text around an edit, and takes the rest of the tree as given.
//!
//! Recovery reads only a window of the text. For what lies around it, it gets a few tokens that stand for the
//! old tree's subtrees. So its time does not depend on the size of the file, and whatever it does, the nodes
//! outside the window keep their shape.

use alloc::vec::Vec;
use core::ops::Range;

use super::damage::{Damage, Splice};
use super::finder::Finder;
use super::remainder::Remainder;
use crate::base::{AsText, Nonterminal, Terminal};
use crate::protocol::Checkpoint;
use crate::recovery::{Original, Reader, Repair, StandIn, Surroundings, repair_within};
use crate::scanner::Token;
use crate::tables::Symbol;
use crate::tree::Tree;
use crate::tree::slots::{Slot, SlotKind};
use crate::tree::stream::Repaired;

/// How many tokens of the old tree a window has past the last line that it must cover.
const TOKENS_AFTER: usize = 3;

/// The repairs of a window, and its tokens with those made.
pub struct Patch {
    pub repairs: Vec<Repair>,
    pub tokens: Vec<Slot>,
    /// Those that the repairs left in some padding, each with the state in front of its own padding.
    pub deleted: Vec<(Token, u32)>,
    /// Where the tokens end.
    pub end: usize,
    /// The number of the scanner's state after them.
    pub state: u32,
}

impl Tree {
    /// The window for an edit: its lines, as far as they are within `reach` bytes of it, and any repair that
    /// they touch. With `margin`, so many bytes around those too.
    pub(super) fn window(&self, splice: Splice, reach: usize, margin: usize) -> Damage {
        let line = |offset| self.lines.span(self.lines.line_of(offset), self.bytes().len());
        let start = line(splice.start).start.max(splice.start.saturating_sub(reach));
        let end =
            line(splice.new_end).end.min(splice.new_end + reach) - splice.new_end + splice.old_end;
        let (mut end, length) = (end.saturating_add(margin), self.top.end(0));
        let finder = &mut Finder::new(&self.slots, self.top);
        loop {
            for _ in 0..TOKENS_AFTER {
                let (token, from) = finder.token_at(end);
                end = if token.is_end() { length + 1 } else { token.end(from) };
            }
            let begun = self.repairs.partition_point(|repair| repair.bytes().start < end);
            match self.repairs[..begun].last().map(|repair| repair.bytes().end) {
                Some(last) if last + reach / 8 >= end && end <= length => end = end.max(last),
                _ => return self.damage_near(finder, start.saturating_sub(margin)..end - 1),
            }
        }
    }

    /// Repairs the new text in `window`.
    #[inline]
    pub(super) fn patch(&mut self, window: Damage, splice: Splice) -> Option<Patch> {
        let (syntax, slots, text) = (self.syntax, &self.slots, self.text.as_text());
        let mut old = Remainder::whole(self.top);
        old.seek(slots, window.restart);
        let before = self.stand_ins(&old);
        let state = old.scanner_state(slots, &self.deleted);
        let deleted = self.deleted.partition_point(|(token, _)| token.start < window.restart);
        let states = &self.scanning.states;
        let start = Checkpoint {
            offset: window.restart,
            index: old.count + deleted,
            modes: states.modes(state),
        };
        let context = (window.restart > 0 && syntax.has_context()).then(|| states.context(state));

        let mut after = Vec::new();
        let end = match old.seek(slots, window.end + 1) {
            Some(_) => {
                self.abridge(old.after(slots), &mut |kind, _| after.push(kind));
                splice.forward(window.end + 1)
            }
            None => text.bytes().len(),
        };
        let surroundings = Surroundings { before, start, context, after, cursor: splice.new_end };
        let whole = Original::of_text(syntax, text, self.scanning.next_token);
        let locate = |offset| self.lines.position(text.bytes(), offset);
        let repairs = repair_within(&whole, &surroundings, end, self.settings, &locate)?;
        // Recovery has not seen what follows the window, which an edit at its end could run into.
        let is_open = text.bytes().get(end).is_some_and(|next| !next.is_ascii_whitespace());
        if is_open && repairs.last()?.bytes().end >= end {
            return None;
        }

        let reader = Reader::within(&whole, &surroundings, &repairs);
        let mut repaired = Repaired::new(reader, self.scanning.make_mut(), window.restart);
        let (tokens, state) = (repaired.up_to(end)?, repaired.state());
        let Repaired { deleted, offset: end, .. } = repaired;
        Some(Patch { repairs, tokens, deleted, end, state })
    }

    /// Tokens that give the parser the stack that it had at `old`.
    fn stand_ins(&self, old: &Remainder) -> Vec<StandIn> {
        let (mut tokens, text) = (Vec::<StandIn>::with_capacity(32), self.bytes());
        self.abridge(old.before(&self.slots), &mut |kind, bytes| {
            let known = tokens.last().filter(|last| last.bytes.start == bytes.start);
            let (line, line_start) = known.map_or_else(
                || {
                    let line = self.lines.line_of(bytes.start);
                    (line + 1, self.lines.span(line, text.len()).start)
                },
                |known| (known.line, known.line_start),
            );
            tokens.push(StandIn { kind, bytes, line, line_start });
        });
        tokens
    }

    /// Shows `visit` a short row of tokens that is parsed as `row` is. A phrase becomes its cheapest, with no
    /// bytes, and of each row of items only the first is kept. The bytes count from the start of `row`.
    fn abridge(
        &self,
        row: impl Iterator<Item = Slot>,
        visit: &mut dyn FnMut(Terminal, Range<usize>),
    ) {
        /// Each slot, with whether it is a run that follows another.
        fn marked(row: impl Iterator<Item = Slot>) -> impl Iterator<Item = (Slot, bool)> {
            let mut list = None;
            row.map(move |slot| {
                let own = slot.height().map(|_| slot.symbol);
                (slot, core::mem::replace(&mut list, own) == own && own.is_some())
            })
        }
        let (mut pending, mut from) = (Vec::new(), 0);
        for next in marked(row) {
            pending.push(next);
            while let Some((slot, is_repeated)) = pending.pop() {
                let start = from + slot.padding as usize;
                let is_phrase = slot.kind == SlotKind::Node && slot.token_count > 1;
                let symbol = Symbol::Nonterminal(Nonterminal(slot.symbol));
                match is_phrase.then(|| self.syntax.cheapest_phrase(symbol)).flatten() {
                    _ if slot.is_token() => visit(slot.lead, start..slot.end(from)),
                    _ if is_repeated => {}
                    Some(phrase) if !phrase.is_empty() => {
                        phrase.into_iter().for_each(|kind| visit(kind, start..start));
                    }
                    _ => {
                        let known = pending.len();
                        pending.extend(marked(self.slots.children(slot)));
                        pending[known..].reverse();
                        continue;
                    }
                }
                from = slot.end(from);
            }
        }
    }
}

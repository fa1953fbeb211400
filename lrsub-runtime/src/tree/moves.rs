//! The shifts and reductions that made a tree, read back from it so that actions can be run.
//!
//! A tree puts each empty token at the end of the one before it. Actions are given the spans that a parse
//! gives them, so those are worked out again, from the repairs and from what follows.

use alloc::vec::Vec;

use super::slots::{Slot, SlotKind};
use super::{Role, Tree};
use crate::base::{AsText, RuleId, Terminal, Text};
use crate::error::{Error, Locator};
use crate::protocol::{Failure, Lexeme, Limit, Scanned, Sink, Stop};
use crate::recovery::{Edit, Repair};
use crate::scanner::Token;
use crate::tables::Syntax;

/// A token as actions get it.
#[derive(Clone, Copy)]
struct Shift {
    token: Token,
    /// The same token as it stands in the text, or as its edit puts it there.
    place: Token,
    is_made_up: bool,
    /// How many reductions come before it in all.
    reductions: usize,
}

/// The steps of a parse. The last shift is the end of the input.
#[derive(Default)]
struct Moves {
    shifts: Vec<Shift>,
    reductions: Vec<RuleId>,
}

impl Tree {
    /// Whether it was built with these tables.
    pub(crate) fn is_of(&self, syntax: &Syntax) -> bool {
        core::ptr::eq(self.syntax.terminals, syntax.terminals)
    }

    pub(crate) fn as_text(&self) -> Text<'_> {
        self.text.as_text()
    }

    /// Whether its root is a whole sentence, be that a repaired one.
    pub(crate) fn is_sentence(&self) -> bool {
        self.root().production().is_some()
    }

    /// Tells `sink` of each step of its parse, which fails if more than `depth_limit` symbols are on the stack.
    /// It must be [a sentence](Self::is_sentence).
    pub(crate) fn replay<'t, K: Sink<Lexeme<'t, Scanned>>>(
        &'t self,
        depth_limit: usize,
        sink: &mut K,
    ) -> Result<(), Error<K::Error>> {
        let (syntax, text, moves) = (self.syntax, self.as_text(), Moves::of(self));
        let (mut depth, mut reduced) = (0, 0);
        let mut step = |sink: &mut K, &Shift { token, is_made_up, reductions, .. }: &Shift| {
            let check =
                |depth| if depth > depth_limit { Err(Stop::Limit(Limit::Depth)) } else { Ok(()) };
            for &rule in &moves.reductions[core::mem::replace(&mut reduced, reductions)..reductions]
            {
                depth = depth + 1 - syntax.tables.length(rule);
                check(depth).and_then(|()| sink.reduce(rule))?;
            }
            let sample = syntax.terminal(token.kind).sample;
            let lexeme = match is_made_up {
                _ if token.kind == Terminal::END => return Ok(()),
                true => Lexeme { text: sample.as_text(), range: 0..sample.len(), token: None },
                false => Lexeme { text, range: token.start..token.end, token: None },
            };
            depth += 1;
            check(depth).and_then(|()| sink.shift(token, lexeme))
        };
        for (index, shift) in moves.shifts.iter().enumerate() {
            if let Err(stop) = step(sink, shift) {
                let failure = Failure::stopped(shift.token, index, stop, sink.failed_at());
                let locator = &mut Locator::default();
                return Err(Error::in_text(syntax, failure, Some(text.bytes()), None, locator));
            }
        }
        Ok(())
    }
}

impl Moves {
    fn of(tree: &Tree) -> Self {
        let edits =
            tree.repairs().iter().flat_map(|it| it.edits().iter().map(move |edit| (it, edit)));
        let mut edits = edits.filter_map(|(repair, edit)| Shift::made_up(repair, edit)).peekable();
        let (mut moves, mut from) = (Self::default(), 0);
        let mut open = alloc::vec![(tree.slots.children(tree.top), None)];
        while let Some((children, production)) = open.last_mut() {
            let Some(slot) = children.next() else {
                moves.reductions.extend(*production);
                open.pop();
                continue;
            };
            let written @ Token { start, end, .. } = slot.as_token(from);
            while edits.next_if(|edit| edit.place.end < from).is_some() {}
            if slot.kind == SlotKind::Token(Role::Token) {
                moves.shift_written(written);
            } else if slot.is_token() {
                let token = Token { end: start, ..written };
                let bare = Shift { token, place: written, is_made_up: true, reductions: 0 };
                let shift = edits.find(|edit| edit.place.kind == slot.lead).unwrap_or(bare);
                // Only a whole phrase can give way to a hole.
                let is_hole = shift.token.kind != slot.lead;
                moves.shift(if is_hole { bare } else { shift });
            } else if let Some(hole) = edits.peek().and_then(|it| it.hole_for(tree, slot, written))
            {
                edits.next().into_iter().for_each(|shift| moves.shift(shift));
                moves.reductions.push(hole);
            } else {
                let production = (slot.height().unwrap_or(0) == 0).then_some(slot.rule);
                open.push((tree.slots.children(slot), production));
                continue;
            }
            from = end;
        }
        moves.place_indentation(tree.syntax);
        moves
    }

    fn shift(&mut self, shift: Shift) {
        self.shifts.push(Shift { reductions: self.reductions.len(), ..shift });
    }

    /// An implied token comes after any edit before it.
    fn shift_written(&mut self, mut token: Token) {
        if let Some(last) = self.shifts.last().filter(|_| token.is_implied()) {
            token.start = token.start.max(last.place.end);
            token.end = token.start;
        }
        self.shift(Shift { token, place: token, is_made_up: false, reductions: 0 });
    }

    /// Moves each token that opens or closes a block to the start of the token after it.
    fn place_indentation(&mut self, syntax: &Syntax) {
        let Some(kinds) = syntax.layout.and_then(|layout| layout.indent) else { return };
        let mut next = 0;
        for Shift { token, place, is_made_up, .. } in self.shifts.iter_mut().rev() {
            if !*is_made_up && token.is_implied() && kinds.contains(&token.kind) {
                (token.start, token.end) = (next, next);
            } else {
                next = place.start;
            }
        }
    }
}

impl Shift {
    /// That of the token which `edit` puts in, if there is one.
    fn made_up(repair: &Repair, edit: &Edit) -> Option<Self> {
        let (kind, bytes) = (edit.token()?.terminal(), edit.token_bytes());
        let place = Token { kind, start: bytes.start, end: bytes.end };
        let (token, _) = edit.for_actions(Some(repair), place);
        Some(Self { token, place, is_made_up: true, reductions: 0 })
    }

    /// The production of the hole that actions get for `slot`, if all its `bytes` are this token and that is
    /// mended. They could not borrow its text.
    fn hole_for(&self, tree: &Tree, slot: Slot, bytes: Token) -> Option<RuleId> {
        let is_mended = slot.kind == SlotKind::Node && self.place == bytes;
        let hole = Some(self.token.kind).filter(|&kind| is_mended && kind != bytes.kind)?;
        let rule = tree.syntax.hole_rule(hole).filter(|rule| rule.0 == slot.symbol)?;
        tree.syntax.hole_production(rule)
    }
}

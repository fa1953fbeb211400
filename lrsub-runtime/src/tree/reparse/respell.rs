//! Edits under a generalized grammar, where any token may decide how any other is parsed. The tree
//! keeps its kind only if the kinds of all tokens stay as they are, as when a name or a comment changes.

use alloc::vec::Vec;

use super::attempt::cursor;
use super::path::{Path, renewed};
use super::{Damage, Outcome, Reparse};
use crate::tree::builder::Builder;
use crate::tree::slots::Slot;
use crate::tree::{Role, Tree};

/// Each token costs a walk from the root, so an edit of more is parsed afresh.
const MAX_TOKENS: usize = 32;

impl Tree {
    /// Scans the damage again, and if that gives tokens of the same kinds, puts them in place.
    pub(super) fn respell(&mut self, damage: Damage) -> Option<Reparse> {
        let first = damage.start.saturating_sub(self.scanning.overhang);
        let mut path = Path::to_byte(&self.slots, self.top, first);
        let start = path.token()?.from;
        let (builder, first) =
            (Builder::new(self.syntax, Vec::new()), self.slots[path.token()?.index]);
        let mut scanner = cursor(self.syntax, &self.text, &self.scanning, &builder, start, first);
        let (mut offset, mut changes) = (start, Vec::new());
        loop {
            let (old, (token, modes)) = (path.token()?, self.scanning.scan(&mut scanner));
            let mut new =
                Slot::token(token.kind, Role::Token, offset, token.start..token.end, modes);
            if new.lead != self.slots[old.index].lead || changes.len() == MAX_TOKENS {
                return None;
            }
            (new.state, offset) = (self.slots[old.index].state, token.end);
            let next = Path::to_byte(&self.slots, self.top, old.end);
            changes.push((core::mem::replace(&mut path, next), new));
            let old_modes = self.slots[path.token()?.index].modes;
            let has_caught_up = damage.old_offset(offset) == Some(old.end)
                && scanner.is_in(&self.scanning.states, old_modes);
            if has_caught_up || new.is_end() {
                break;
            }
        }
        changes.iter().for_each(|(path, new)| path.overwrite(&mut self.slots, *new));
        self.top = renewed(&self.slots, self.top);
        Some(Reparse { outcome: Outcome::Smallest, span: start..offset, steps: changes.len() })
    }
}

//! Tokens on their way to become slots: as they were written, as repairs have left them, or from outside.

use alloc::vec::Vec;

use super::Role;
use super::cursor::{Cursor, Scanning};
use super::grow::TokenSlots;
use super::slots::Slot;
use crate::base::Terminal;
use crate::recovery::{EditKind, Reader};
use crate::scanner::{Scanner, Token};

/// The tokens of a text, as they were written.
pub struct Written<'a, F> {
    pub scan: &'a F,
    pub cursor: Cursor<'a>,
    pub scanning: &'a mut Scanning,
}

impl<F: Fn(&mut Scanner<'_>) -> Token> TokenSlots for Written<'_, F> {
    #[inline(always)]
    fn next(&mut self) -> Option<Slot> {
        Some(self.scanning.scan(&mut self.cursor, self.scan))
    }

    fn memory(&self) -> usize {
        self.scanning.states.memory()
    }
}

/// The tokens of a text with its repairs made.
pub struct Repaired<'a> {
    pub reader: Reader<'a>,
    pub scanning: &'a mut Scanning,
    /// Where the last token that it gave ends.
    pub offset: usize,
    /// The tokens that repairs left in some padding, each with the state in front of its own padding.
    pub deleted: Vec<(Token, u32)>,
}

impl<'a> Repaired<'a> {
    /// What `reader` reads from `offset` on.
    pub fn new(reader: Reader<'a>, scanning: &'a mut Scanning, offset: usize) -> Self {
        Self { reader, scanning, offset, deleted: Vec::new() }
    }

    /// The tokens up to one that is as it was written and ends at `end` or later.
    pub fn up_to(&mut self, end: usize) -> Option<Vec<Slot>> {
        let mut tokens = Vec::new();
        loop {
            let token = self.next()?;
            tokens.push(token);
            let is_implied = token.length == token.padding && self.reader.context().is_some();
            let is_written = token.role() == Some(Role::Token) && !is_implied;
            if token.is_end() || is_written && self.offset >= end && self.reader.is_past_edits() {
                return Some(tokens);
            }
        }
    }

    /// The number of the scanner's state here.
    pub fn state(&mut self) -> u32 {
        self.scanning.states.number(self.reader.modes(), self.reader.context())
    }
}

impl TokenSlots for Repaired<'_> {
    fn next(&mut self) -> Option<Slot> {
        let (from, mut state) = (self.offset, self.state());
        loop {
            let (token, edit) = self.reader.next()?;
            let empty = |role| Some(Slot::token(token.kind, role, from, from..from, state));
            if edit.is_none() && token.is_implied() && self.reader.context().is_some() {
                return empty(Role::Token);
            }
            self.scanning.note_reach(self.reader.reach(), token);
            let role = match edit.map(|edit| (edit.kind(), edit.found)) {
                None => Role::Token,
                Some((EditKind::Delete, kind)) if kind != Terminal::END => {
                    self.deleted.push((Token { kind, ..token }, state));
                    state = self.state();
                    continue;
                }
                // A mended comment is skipped text, and so is white space.
                Some(_) if token.kind == Terminal::END => continue,
                Some((EditKind::Insert, _)) => return empty(Role::Inserted),
                Some(_) => Role::Replaced,
            };
            self.offset = token.end;
            return Some(Slot::token(token.kind, role, from, token.start..token.end, state));
        }
    }

    fn memory(&self) -> usize {
        self.scanning.states.memory() + size_of_val(&self.deleted[..])
    }
}

/// Tokens from outside. They stop at one that starts before the last has ended.
pub struct Given<I> {
    pub tokens: I,
    /// Where the last token that it gave ends.
    pub offset: usize,
}

impl<I: Iterator<Item = Token>> TokenSlots for Given<I> {
    #[inline]
    fn next(&mut self) -> Option<Slot> {
        let Token { kind, start, end } = self.tokens.next().filter(|it| it.start >= self.offset)?;
        let from = core::mem::replace(&mut self.offset, end);
        Some(Slot::token(kind, Role::Token, from, start..end, 0))
    }

    fn memory(&self) -> usize {
        0
    }
}

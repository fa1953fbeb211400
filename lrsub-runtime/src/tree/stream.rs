//! Tokens on their way to become slots, as they were written or as repairs have left them.

use alloc::vec::Vec;

use super::Role;
use super::cursor::Scanning;
use super::slots::Slot;
use crate::base::Terminal;
use crate::recovery::{EditKind, Reader};
use crate::scanner::Token;

/// The tokens for the parser.
#[derive(Default)]
pub struct Stream {
    /// Where the padding of the first begins.
    start: usize,
    pub tokens: Vec<Token>,
    /// For each token, its role and the number of the state in front of its padding.
    pub notes: Vec<(Role, u32)>,
    /// The tokens that repairs left in some padding, each with the state in front of its own padding.
    pub deleted: Vec<(Token, u32)>,
}

impl Stream {
    /// What `reader` reads from the offset `start`, up to a token that is as it was written and ends at
    /// `end` or later.
    pub fn repaired(
        reader: &mut Reader<'_>,
        scanning: &mut Scanning,
        start: usize,
        end: usize,
    ) -> Option<Self> {
        let (mut stream, mut before_padding) = (Self { start, ..Self::default() }, None);
        loop {
            let number = || scanning.states.number(reader.modes(), reader.context());
            let state = before_padding.take().unwrap_or_else(number);
            let (token, edit) = reader.next()?;
            let at = stream.end();
            let empty = Token { start: at, end: at, ..token };
            if edit.is_none() && token.is_implied() && reader.context().is_some() {
                stream.push(empty, Role::Token, state);
                continue;
            }
            scanning.note_reach(reader.reach(), token);
            match edit.map(|edit| (edit.kind(), edit.found)) {
                None => stream.push(token, Role::Token, state),
                Some((EditKind::Delete, kind)) if kind != Terminal::END => {
                    stream.deleted.push((Token { kind, ..token }, state));
                }
                // A mended comment is skipped text, and so is white space.
                Some(_) if token.kind == Terminal::END => before_padding = Some(state),
                Some((EditKind::Insert, _)) => stream.push(empty, Role::Inserted, state),
                Some(_) => stream.push(token, Role::Replaced, state),
            }
            if edit.is_none()
                && (token.kind == Terminal::END || token.end >= end && reader.is_past_edits())
            {
                return Some(stream);
            }
        }
    }

    #[inline]
    pub fn push(&mut self, token: Token, role: Role, state: u32) {
        self.tokens.push(token);
        self.notes.push((role, state));
    }

    /// Where the last token ends.
    pub fn end(&self) -> usize {
        self.end_before(self.tokens.len())
    }

    #[inline]
    pub fn slot(&self, index: usize) -> Slot {
        let (token, (role, state)) = (self.tokens[index], self.notes[index]);
        Slot::token(token.kind, role, self.end_before(index), token.start..token.end, state)
    }

    #[inline]
    fn end_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(self.start, |before| self.tokens[before].end)
    }
}

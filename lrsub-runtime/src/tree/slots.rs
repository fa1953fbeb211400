//! How a tree is stored: one list of slots, in which a node's children are neighbours.
//!
//! A slot knows its length but not its offset, so an edit makes new ones only above it. Skipped
//! text has no slots: it is the *padding* in front of the next token.

use core::ops::Range;

use super::Role;
use crate::base::{RuleId, StateId, Terminal};
use crate::scanner::Token;

/// What a slot stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotKind {
    /// A token that the parser took.
    Token(Role),
    /// A production.
    Node,
    /// Items of a repetition, which leave the parser in the state that they found it in. At height 0
    /// it is one item, and above that a group of lower runs, so that a long list is a balanced tree.
    Run { height: u8 },
}

/// A token or a subtree, as it is read from its [packed](super::packed) form.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub kind: SlotKind,
    /// The number of its nonterminal, if it has one.
    pub symbol: u16,
    /// A state in which the parser would build it.
    pub state: StateId,
    /// The kind of its first token.
    pub lead: Terminal,
    /// The production of a node, or of the first item of a run.
    pub rule: RuleId,
    /// For a token: whether the parser had only one stack after it.
    pub is_settled: bool,
    /// How many tokens it has that no repair made up. The end of the input is none.
    pub token_count: u32,
    /// How many bytes come before its first token.
    pub padding: u32,
    /// How many bytes it covers, padding included.
    pub length: u32,
    /// For a token, its [`state_number`](Self::state_number) instead.
    pub first_child: u32,
    /// The next 16 bits of `first_child`, since a text can have more slots than bytes.
    pub first_child_high: u16,
    pub child_count: u16,
}

impl Slot {
    /// A node with no production and no children.
    pub const EMPTY: Self = Self {
        kind: SlotKind::Node,
        symbol: 0,
        state: StateId::START,
        lead: Terminal::END,
        rule: RuleId::ACCEPT,
        is_settled: true,
        token_count: 0,
        padding: 0,
        length: 0,
        first_child: 0,
        first_child_high: 0,
        child_count: 0,
    };

    /// A token at `span`, whose padding begins at `from`.
    #[inline]
    pub fn token(
        kind: Terminal,
        role: Role,
        from: usize,
        span: Range<usize>,
        state_number: u32,
    ) -> Self {
        Self {
            kind: SlotKind::Token(role),
            lead: kind,
            token_count: u32::from(role != Role::Inserted && kind != Terminal::END),
            padding: narrow(span.start - from),
            length: narrow(span.end - from),
            ..Self::EMPTY
        }
        .with_state_number(state_number)
    }

    /// The same parent, of the children that are stored at `indices`.
    #[inline]
    pub fn with_children(self, indices: Range<usize>) -> Self {
        let first = indices.start as u64;
        // A production has at most 255 symbols, and a list has few runs of each height.
        let child_count = indices.len() as u16;
        Self {
            first_child: first as u32,
            first_child_high: (first >> 32) as u16,
            child_count,
            ..self
        }
    }

    /// For a token: the scanner's state in front of its padding, as the tree's log knows it.
    #[inline]
    pub fn state_number(self) -> Option<u32> {
        self.is_token().then_some(self.first_child)
    }

    /// The same token, for a log in which its state has `number`.
    #[inline]
    pub fn with_state_number(self, number: u32) -> Self {
        Self { first_child: number, ..self }
    }

    /// The role of a token.
    #[inline]
    pub fn role(self) -> Option<Role> {
        if let SlotKind::Token(role) = self.kind { Some(role) } else { None }
    }

    /// The kind of its first token and its bytes, if its padding begins at `from`.
    #[inline]
    pub fn as_token(self, from: usize) -> Token {
        Token { kind: self.lead, start: from + self.padding as usize, end: self.end(from) }
    }

    /// Whether it is the very subtree that `other` is, or a token that is like it.
    #[inline]
    pub fn is_same(self, other: Self) -> bool {
        let key = |it: Self| (it.kind, it.lead, it.padding, it.length);
        key(self) == key(other) && (self.is_token() || self.children() == other.children())
    }

    /// Where its children are stored.
    #[inline]
    pub fn children(self) -> Range<usize> {
        let first = (u64::from(self.first_child_high) << 32 | u64::from(self.first_child)) as usize;
        first..first + usize::from(self.child_count)
    }

    #[inline]
    pub fn is_token(self) -> bool {
        matches!(self.kind, SlotKind::Token(_))
    }

    /// Whether it has any token, be that empty.
    #[inline]
    pub fn has_tokens(self) -> bool {
        self.lead != Terminal::END || self.length > 0
    }

    /// Whether it is the end of the input, which holds the skipped text after the last token.
    #[inline]
    pub fn is_end(self) -> bool {
        self.is_token() && self.lead == Terminal::END
    }

    /// Where it ends, if its padding begins at `from`.
    #[inline]
    pub fn end(self, from: usize) -> usize {
        from + self.length as usize
    }

    /// The height of a run.
    #[inline]
    pub fn height(self) -> Option<u8> {
        if let SlotKind::Run { height } = self.kind { Some(height) } else { None }
    }
}

/// For a number that is at most the length of the text.
#[inline]
fn narrow(number: usize) -> u32 {
    debug_assert!(u32::try_from(number).is_ok(), "a longer text is refused");
    number as u32
}

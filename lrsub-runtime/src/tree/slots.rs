//! How a tree is stored: one list of slots, in which a node's children are neighbours.
//!
//! A slot knows its length but not its offset, so an edit makes new ones only above it. Skipped
//! text has no slots: it is the *padding* in front of the next token.

use core::ops::Range;

use super::Role;
use crate::base::{RuleId, StateId, Terminal};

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

/// A token or a subtree.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub kind: SlotKind,
    /// The number of its nonterminal, if it has one.
    pub symbol: u16,
    /// A state in which the parser would build it.
    pub state: StateId,
    /// The kind of its first token.
    pub lead: Terminal,
    /// The production of a node, or of a run at height 0.
    pub rule: RuleId,
    /// For a token: whether the parser had only one stack after it.
    pub is_settled: bool,
    /// A token's [`state_number`](Self::state_number), or else the [`token_count`](Self::token_count).
    number: u32,
    /// How many bytes come before its first token.
    pub padding: u32,
    /// How many bytes it covers, padding included.
    pub length: u32,
    first_child: u32,
    /// The next 16 bits of `first_child`, since a text can have more slots than bytes.
    first_child_high: u16,
    child_count: u16,
}

impl Slot {
    /// A token at `span`, whose padding begins at `from`.
    pub fn token(
        kind: Terminal,
        role: Role,
        from: usize,
        span: Range<usize>,
        state_number: u32,
    ) -> Self {
        Self {
            kind: SlotKind::Token(role),
            symbol: 0,
            state: StateId::START,
            lead: kind,
            rule: RuleId::ACCEPT,
            is_settled: true,
            number: state_number,
            padding: narrow(span.start - from),
            length: narrow(span.end - from),
            first_child: 0,
            first_child_high: 0,
            child_count: 0,
        }
    }

    /// The parent of `children`, which are stored from `first_child` on.
    #[inline]
    pub fn parent(
        kind: SlotKind,
        symbol: u16,
        state: StateId,
        first_child: usize,
        children: &[Self],
    ) -> Self {
        let (mut lead, mut padding, mut length, mut count) = (Terminal::END, 0, 0_u32, 0_u32);
        for child in children.iter().rev() {
            lead = if child.has_tokens() { child.lead } else { lead };
            padding = if child.length > 0 { child.padding } else { padding };
            length += child.length;
            count = count.saturating_add(child.token_count() as u32);
        }
        Self {
            kind,
            symbol,
            state,
            lead,
            rule: RuleId::ACCEPT,
            is_settled: true,
            number: count,
            padding,
            length,
            first_child: 0,
            first_child_high: 0,
            // A production has at most 255 symbols, and a list has few runs of each height.
            child_count: children.len() as u16,
        }
        .with_children_at(first_child)
    }

    /// The same parent, of children that are stored from `index` on.
    #[inline]
    pub fn with_children_at(self, index: usize) -> Self {
        Self { first_child: index as u32, first_child_high: (index as u64 >> 32) as u16, ..self }
    }

    /// For a token: the scanner's state in front of its padding, as the tree's log knows it.
    #[inline]
    pub fn state_number(self) -> Option<u32> {
        self.is_token().then_some(self.number)
    }

    /// The same token, for a log in which its state has `number`.
    pub fn with_state_number(self, number: u32) -> Self {
        Self { number, ..self }
    }

    /// How many tokens it has that no repair made up. The end of the input is none.
    #[inline]
    pub fn token_count(self) -> usize {
        match self.kind {
            SlotKind::Token(role) => {
                usize::from(role != Role::Inserted && self.lead != Terminal::END)
            }
            _ => self.number as usize,
        }
    }

    /// Whether it is the very subtree that `other` is, or a token that is like it.
    pub fn is_same(self, other: Self) -> bool {
        let key = |it: Self| (it.kind, it.lead, it.padding, it.length, it.children());
        key(self) == key(other)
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
    u32::try_from(number).expect("a longer text is refused")
}

//! How a tree is stored: one flat list of slots, in which a node's children are neighbours.
//!
//! A slot knows its length but not its offset, so an edit changes only the slots above it. Skipped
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
    /// The production of a node, or of a run at height 0.
    pub rule: RuleId,
    /// The parser's state in front of it.
    pub state: StateId,
    /// The kind of its first token.
    pub lead: Terminal,
    /// The scanner's modes in front of the padding, and the lexer's context, as the tree's log knows them.
    pub modes: u32,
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
    pub fn token(kind: Terminal, role: Role, from: usize, span: Range<usize>, modes: u32) -> Self {
        Self {
            kind: SlotKind::Token(role),
            symbol: 0,
            rule: RuleId::ACCEPT,
            state: StateId::START,
            lead: kind,
            modes,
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
        let first = children.iter().position(|child| child.has_tokens()).unwrap_or(children.len());
        let (opening, filled) =
            (children.get(first), children[first..].iter().find(|it| it.length > 0));
        Self {
            kind,
            symbol,
            rule: RuleId::ACCEPT,
            state,
            lead: opening.map_or(Terminal::END, |child| child.lead),
            modes: opening.map_or(0, |child| child.modes),
            padding: filled.map_or(0, |child| child.padding),
            // While an edit is half made, one child may have grown before another has shrunk.
            length: children.iter().fold(0, |sum, child| sum.wrapping_add(child.length)),
            first_child: first_child as u32,
            first_child_high: (first_child as u64 >> 32) as u16,
            // A production has at most 255 symbols, and a list has few runs of each height.
            child_count: children.len() as u16,
        }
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

    /// How many empty tokens it ends with.
    pub fn trailing(self, slots: &[Self]) -> usize {
        let (mut count, mut pending) = (0, alloc::vec![self]);
        while let Some(slot) = pending.pop().filter(|slot| !slot.is_token() || slot.length == 0) {
            count += usize::from(slot.is_token());
            pending.extend(&slots[slot.children()]);
        }
        count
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

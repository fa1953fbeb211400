//! Nodes and leaves, as users see them.

use alloc::borrow::Cow;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;
use core::ptr;

use super::slots::{Slot, SlotKind};
use super::walk::{Children, Events};
use super::{TOP, Tree};
use crate::base::{RuleId, Terminal};
use crate::tables::{Syntax, TokenKind};

/// A rule of the grammar, with what it matched. It displays as a [`Tree`] does.
///
/// Two nodes are equal if they are one node of one tree, and so are two leaves.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree,
    /// That of its slot.
    pub(super) index: usize,
    /// Where the slot's padding begins.
    pub(super) from: usize,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'t> Node<'t> {
    /// The name of its rule.
    pub fn name(self) -> &'static str {
        self.tree.syntax.nonterminals[usize::from(self.body().symbol)].name
    }

    /// A number for its rule, which no other rule and no kind of leaf has. See [`Tree::name_of`].
    pub fn id(self) -> u16 {
        self.tree.syntax.tables.terminal_count + self.body().symbol
    }

    /// Its bytes, from its first token to its last. The root has all the bytes.
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Its text, with U+FFFD for bytes that are not UTF-8.
    pub fn text(self) -> Cow<'t, str> {
        self.tree.text.lossy(self.span())
    }

    /// What is directly inside it, in order. Together they cover its span.
    pub fn children(self) -> Children<'t> {
        Children::new(self)
    }

    /// The children that are nodes.
    pub fn nodes(self) -> impl Iterator<Item = Node<'t>> {
        self.children().filter_map(Element::node)
    }

    /// It and all that is inside it, in order.
    pub fn events(self) -> Events<'t> {
        Events::new(self)
    }

    /// All the leaves inside it, in order.
    pub fn leaves(self) -> impl Iterator<Item = Leaf<'t>> {
        self.events().filter_map(Event::leaf)
    }

    /// The index of the slot of its production. The root stands for the slot above that, so that it has the
    /// end of the text too.
    pub(super) fn body_index(self) -> usize {
        if self.index == TOP { self.tree.top.children().start } else { self.index }
    }

    pub(super) fn body(self) -> Slot {
        self.tree.slots.get(self.body_index())
    }

    /// The root of a text that has no repair has none.
    pub(super) fn production(self) -> Option<RuleId> {
        let body = self.body();
        let is_made = self.tree.is_parsed || self.index != TOP;
        (is_made && self.tree.syntax.tables.left(body.rule).0 == body.symbol).then_some(body.rule)
    }

    /// The child that is `slot`, which has `index` and whose padding begins at `from`.
    pub(super) fn child(self, slot: Slot, index: usize, from: usize) -> Element<'t> {
        // What is empty stands before the padding, unless that is outside its parent.
        let start = self.start.max(from + slot.padding as usize);
        Element::new(self.tree, slot, index, from, start..start.max(slot.end(from)))
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

/// What part a [`Leaf`] has in its tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A token, as it was written.
    Token,
    /// One match of a `skip` pattern, a byte-order mark, or what lies between two tokens from outside.
    Skipped,
    /// A token that a repair made up. It has no text.
    Inserted,
    /// A token, or invalid text, that a repair passed over.
    Deleted,
    /// Text that a repair took for a token of another kind, which is the kind of the leaf.
    Replaced,
}

/// A token or skipped text.
#[derive(Clone, Copy)]
pub struct Leaf<'t> {
    pub(super) tree: &'t Tree,
    /// That of its own slot, or of the one that has it in its padding.
    pub(super) index: usize,
    /// Where the slot's padding begins.
    pub(super) from: usize,
    /// How many leaves of that padding come before it, if it is one of them.
    pub(super) index_in_padding: Option<u32>,
    /// [`Terminal::END`] for skipped text.
    pub(super) terminal: Terminal,
    /// As in [`Outcome::skip_kind`](crate::scanner::Outcome::skip_kind).
    pub(super) skip_kind: u8,
    pub(super) role: Role,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'t> Leaf<'t> {
    /// Its kind of token, unless it is skipped text.
    pub fn token(self) -> Option<TokenKind> {
        (self.role != Role::Skipped).then(|| TokenKind::new(self.tree.syntax, self.terminal))
    }

    /// The [name of its kind](TokenKind::name), or the name of its `skip`, or else `$skipped`.
    pub fn name(self) -> &'static str {
        match self.skip_kind.checked_sub(1) {
            Some(index) => self.tree.syntax.lexicon.skip_names[usize::from(index)],
            None => self.token().map_or(SKIPPED, TokenKind::name),
        }
    }

    /// A number for its kind, which no other kind and no rule has. See [`Tree::name_of`].
    pub fn id(self) -> u16 {
        let Syntax { tables, nonterminals, .. } = self.tree.syntax;
        match self.skip_kind.checked_sub(1) {
            // Named skips come after the rules.
            Some(index) => tables.terminal_count + nonterminals.len() as u16 + u16::from(index),
            // Invalid text takes the number of `$accept`, which is in no tree.
            None => self.terminal.0.min(tables.terminal_count),
        }
    }

    /// Whether it is a token, skipped text, or the mark of a repair.
    pub fn role(self) -> Role {
        self.role
    }

    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// Its text, with U+FFFD for bytes that are not UTF-8.
    pub fn text(self) -> Cow<'t, str> {
        self.tree.text.lossy(self.span())
    }
}

impl PartialEq for Leaf<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree)
            && self.index == other.index
            && self.index_in_padding == other.index_in_padding
    }
}

impl Eq for Leaf<'_> {}

impl Hash for Leaf<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.index, self.index_in_padding).hash(hasher);
    }
}

pub(super) const SKIPPED: &str = "$skipped";

/// A child of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element<'t> {
    /// A rule, with what it matched.
    Node(Node<'t>),
    /// A token or skipped text.
    Leaf(Leaf<'t>),
}

impl<'t> Element<'t> {
    /// What users see of a slot that is not hidden.
    #[inline]
    pub(super) fn new(
        tree: &'t Tree,
        slot: Slot,
        index: usize,
        from: usize,
        span: Range<usize>,
    ) -> Self {
        let Range { start, end } = span;
        let SlotKind::Token(role) = slot.kind else {
            return Self::Node(Node { tree, index, from, start, end });
        };
        let (terminal, index_in_padding) = (slot.lead, None);
        Self::Leaf(Leaf {
            tree,
            index,
            from,
            index_in_padding,
            terminal,
            skip_kind: 0,
            role,
            start,
            end,
        })
    }

    /// The node, if it is one.
    pub fn node(self) -> Option<Node<'t>> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }

    /// The leaf, if it is one.
    pub fn leaf(self) -> Option<Leaf<'t>> {
        if let Self::Leaf(leaf) = self { Some(leaf) } else { None }
    }

    /// The name of its rule or its kind.
    pub fn name(self) -> &'static str {
        match self {
            Self::Node(node) => node.name(),
            Self::Leaf(leaf) => leaf.name(),
        }
    }

    /// Its bytes.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Leaf(leaf) => leaf.span(),
        }
    }
}

/// A step of a walk through a tree: all that it takes to build another kind of tree from it.
#[derive(Clone, Copy, Debug)]
pub enum Event<'t> {
    /// A node begins.
    Enter(Node<'t>),
    /// A token or skipped text.
    Leaf(Leaf<'t>),
    /// The innermost open node ends.
    Leave(Node<'t>),
}

impl<'t> Event<'t> {
    pub(super) fn leaf(self) -> Option<Leaf<'t>> {
        if let Self::Leaf(leaf) = self { Some(leaf) } else { None }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {:?}", self.name(), self.span())
    }
}

impl fmt::Debug for Leaf<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self} {:?}", self.span())
    }
}

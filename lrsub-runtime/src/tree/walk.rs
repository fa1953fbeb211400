//! Walks through the slots, showing what users see: skipped text is cut into leaves and stands as far
//! out as it can, and the children of helpers and runs stand in their place.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter::FusedIterator;

use super::slots::{Slot, SlotKind};
use super::{Element, Event, Leaf, Node, Role, Tree};
use crate::base::{Nonterminal, Terminal};
use crate::scanner::Scanner;

impl Tree {
    /// Whether the children of `slot`, which has `index`, stand in its place. Those of the start symbol are the root's.
    #[inline]
    pub(super) fn is_hidden(&self, slot: Slot, index: usize) -> bool {
        match slot.kind {
            SlotKind::Token(_) => false,
            SlotKind::Run { .. } => true,
            SlotKind::Node => {
                self.syntax.nonterminals[usize::from(slot.symbol)].is_helper
                    || slot.symbol == Nonterminal::ACCEPT.0
                    || index == self.top.children().start
            }
        }
    }
}

/// The slots that are still to come in one parent. A walk has one for each level, so it is kept small.
#[derive(Clone, Copy, Debug)]
struct Level {
    next: usize,
    count: u16,
    /// Whether the parent is a node, and not hidden.
    is_node: bool,
}

impl Level {
    fn of(parent: Slot, is_node: bool) -> Self {
        Self { next: parent.children().start, count: parent.child_count, is_node }
    }
}

/// The children of a [`Node`].
#[derive(Clone, Debug)]
pub struct Children<'t> {
    tree: &'t Tree,
    level: Level,
    outer: Vec<Level>,
    /// Where the padding of the next slot begins.
    from: usize,
    /// How far the text has been given out. It is past `from` if the padding was.
    covered: usize,
    /// The leaves of some padding, the next one last.
    padding: Vec<Leaf<'t>>,
    /// The index of the slot that has that padding.
    padded: usize,
    /// The scanner of the last padding, if there are lookaheads. What it remembers keeps a walk linear.
    scanner: Option<Box<Scanner<'t>>>,
}

impl<'t> Children<'t> {
    pub(super) fn new(node: Node<'t>) -> Self {
        let level = Level::of(node.tree.slot(node.index), true);
        let (outer, padding, scanner) = Default::default();
        Self {
            tree: node.tree,
            level,
            outer,
            from: node.from,
            covered: node.start,
            padding,
            padded: node.index,
            scanner,
        }
    }

    /// The children of `parent` that are the padding of its child at `index`, which begins at `from`.
    pub(super) fn padding_of(parent: Node<'t>, index: usize, from: usize) -> Vec<Leaf<'t>> {
        let mut children = Self { from, covered: from.max(parent.start), ..Self::new(parent) };
        let slot = parent.tree.slots.get(index);
        if children.covered < from + slot.padding as usize {
            children.cut_padding(slot, index);
        }
        children.padding
    }

    /// The next child that ends after `offset`, found without a look at every item of a list.
    pub(super) fn next_past(&mut self, offset: usize) -> Option<Element<'t>> {
        loop {
            let element = self.advance(offset)?;
            if element.span().end > offset {
                return Some(element);
            }
        }
    }

    /// The next element of the innermost node. Slots that end before `wanted` are passed over.
    fn advance(&mut self, wanted: usize) -> Option<Element<'t>> {
        let tree = self.tree;
        loop {
            if let Some(leaf) = self.padding.pop() {
                return Some(Element::Leaf(leaf));
            }
            if self.level.count == 0 {
                if self.level.is_node {
                    return None;
                }
                self.level = self.outer.pop()?;
                continue;
            }
            let (index, slot) = (self.level.next, tree.slots.get(self.level.next));
            let (from, is_hidden) = (self.from, tree.is_hidden(slot, index));
            // What is empty stands before the padding, unless that was given out for its parent.
            let (start, end) = (from + slot.padding as usize, slot.end(from).max(self.covered));
            if self.covered < start && !is_hidden && end >= wanted {
                self.cut_padding(slot, index);
                self.padding.reverse();
                continue;
            }
            (self.level.next, self.level.count) = (index + 1, self.level.count - 1);
            if is_hidden && end >= wanted {
                self.open(Level::of(slot, false));
                continue;
            }
            let start = self.covered;
            (self.from, self.covered) = (slot.end(from), end);
            if end >= wanted && !slot.is_end() {
                return Some(Element::new(tree, slot, index, from, start..end));
            }
        }
    }

    fn open(&mut self, level: Level) {
        self.outer.push(core::mem::replace(&mut self.level, level));
    }

    /// Leaves the innermost node, whose children have all been given out, unless it is the first.
    fn close(&mut self) -> Option<Node<'t>> {
        self.level = self.outer.pop()?;
        let (tree, index, end) = (self.tree, self.level.next - 1, self.covered);
        let slot = tree.slots.get(index);
        let from = self.from - slot.length as usize;
        let start = if slot.length == 0 { end } else { from + slot.padding as usize };
        Some(Node { tree, index, from, start, end })
    }

    /// Makes leaves of the padding of the next slot: deleted tokens, and skipped text around them.
    fn cut_padding(&mut self, slot: Slot, index: usize) {
        let (end, modes) = (self.from + slot.padding as usize, self.tree.slots.state_before(slot));
        self.padded = index;
        let deleted = &self.tree.deleted;
        let first = deleted.partition_point(|(token, _)| token.start < self.covered);
        for &(token, modes) in deleted[first..].iter().take_while(|(token, _)| token.start < end) {
            self.cut_skipped(token.start, modes);
            self.cut(token.end, token.kind, 0, Role::Deleted);
        }
        self.cut_skipped(end, modes);
    }

    fn cut_skipped(&mut self, end: usize, modes: u32) {
        let Tree { text, syntax, scanning, is_scanned, .. } = self.tree;
        if self.covered >= end {
            return;
        }
        if !is_scanned {
            let skips = &self.tree.skips;
            let mut next = skips[skips.partition_point(|skip| skip.0 <= self.covered)..].iter();
            while self.covered < end {
                let (stop, kind) = next.next().copied().unwrap_or((end, 0));
                self.cut(stop.min(end), Terminal::END, kind, Role::Skipped);
            }
            return;
        }
        let (lexicon, modes) = (syntax.lexicon, scanning.states.modes(modes));
        if let Some(mut scanner) = self.scanner.take() {
            scanner.seek(self.covered, modes);
            self.cut_with(&mut scanner, end);
            self.scanner = Some(scanner);
            return;
        }
        // A callback may look at one more byte. Without lookaheads, the rest could only make a match fail later.
        let limit = if lexicon.has_lookaheads { usize::MAX } else { end + 1 };
        let mut scanner = text.scanner(lexicon, self.covered..limit, modes);
        self.cut_with(&mut scanner, end);
        self.scanner = lexicon.has_lookaheads.then(|| Box::new(scanner));
    }

    fn cut_with(&mut self, scanner: &mut Scanner<'_>, end: usize) {
        while self.covered < end {
            // A scanner that is ahead has passed over a byte-order mark.
            let kind = if scanner.offset() == self.covered { scanner.skip(end) } else { Some(0) };
            let stop = if kind.is_some() { scanner.offset().min(end) } else { end };
            self.cut(stop, Terminal::END, kind.unwrap_or(0), Role::Skipped);
        }
    }

    fn cut(&mut self, end: usize, terminal: Terminal, skip_kind: u8, role: Role) {
        let start = core::mem::replace(&mut self.covered, end);
        let (tree, index, from) = (self.tree, self.padded, self.from);
        let index_in_padding = Some(self.padding.len() as u32);
        self.padding.push(Leaf {
            tree,
            index,
            from,
            index_in_padding,
            terminal,
            skip_kind,
            role,
            start,
            end,
        });
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Element<'t>;

    fn next(&mut self) -> Option<Element<'t>> {
        self.advance(0)
    }
}

impl FusedIterator for Children<'_> {}

/// A walk through a [`Node`] and all that is inside it. It never recurses.
#[derive(Clone, Debug)]
pub struct Events<'t> {
    /// The node, until it has been left.
    outermost: Option<Node<'t>>,
    is_entered: bool,
    inside: Children<'t>,
    /// Nodes and tokens that end before this offset are passed over.
    wanted: usize,
}

impl<'t> Events<'t> {
    pub(super) fn new(node: Node<'t>) -> Self {
        Self::reaching(node, 0)
    }

    /// A walk that passes over the nodes and tokens that end before `offset`.
    pub(super) fn reaching(node: Node<'t>, offset: usize) -> Self {
        Self {
            outermost: Some(node),
            is_entered: false,
            inside: Children::new(node),
            wanted: offset,
        }
    }
}

impl<'t> Iterator for Events<'t> {
    type Item = Event<'t>;

    fn next(&mut self) -> Option<Event<'t>> {
        if !core::mem::replace(&mut self.is_entered, true) {
            return self.outermost.map(Event::Enter);
        }
        let inside = &mut self.inside;
        Some(match inside.advance(self.wanted) {
            Some(Element::Leaf(leaf)) => Event::Leaf(leaf),
            Some(Element::Node(node)) => {
                inside.open(Level::of(node.tree.slots.get(node.index), true));
                (inside.from, inside.covered) = (node.from, node.start);
                Event::Enter(node)
            }
            None => Event::Leave(inside.close().or_else(|| self.outermost.take())?),
        })
    }
}

impl FusedIterator for Events<'_> {}

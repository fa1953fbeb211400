//! The derivations that a graph-structured stack has found, with their common parts shared.
//!
//! A node stands for a nonterminal, or for the rest of a production from some symbol on. Each way to
//! derive it has two parts: a symbol, and the rest after that. With no more than two, the forest
//! stays cubic however long the productions are. Read from left to right, the leaves of a derivation
//! are the steps of an LR parser.

use alloc::vec;
use alloc::vec::Vec;

use crate::base::{Nonterminal, RuleId};

/// The position of a node in its forest.
pub type NodeId = u32;

/// The position of a way in its forest.
pub type WayId = u32;

/// Half of a way to derive a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Nothing,
    /// The next token of the input.
    Token,
    Node(NodeId),
    /// This many symbols of a production lie before the fragment.
    Before(RuleId, u8),
    /// A production ends. Its symbols from this one on, if there are any, lie after the fragment.
    End(RuleId, u8),
}

/// How many ways to derive a node are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// None: the input is only recognised.
    None,
    /// Enough to parse, and to show an ambiguity.
    Two,
    /// All, for completions to choose among.
    All,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// `None` for the rest of a production.
    pub symbol: Option<Nonterminal>,
    /// How many tokens it covers.
    pub width: u32,
    /// The way that made the node. Its parts are older, so taking it every time never goes round.
    pub first: WayId,
}

#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub parts: [Part; 2],
    /// The node's next way, or 0.
    next: WayId,
}

#[derive(Clone)]
pub struct ParseForest {
    pub keep: Keep,
    pub nodes: Vec<Node>,
    pub ways: Vec<Way>,
}

/// What a walk through a derivation meets.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// Any part. The parts of a node follow it.
    Enter(Part),
    /// A nonterminal is over.
    Leave,
}

impl ParseForest {
    pub fn new(keep: Keep) -> Self {
        Self { keep, nodes: Vec::new(), ways: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.nodes.clear();
        self.ways.clear();
    }

    pub fn node(&self, node: NodeId) -> Node {
        self.nodes[node as usize]
    }

    pub fn parts(&self, way: WayId) -> [Part; 2] {
        self.ways[way as usize].parts
    }

    pub fn width(&self, part: Part) -> u32 {
        match part {
            Part::Token => 1,
            Part::Node(node) => self.node(node).width,
            Part::Nothing | Part::Before(..) | Part::End(..) => 0,
        }
    }

    pub fn ways_of(&self, node: NodeId) -> impl Iterator<Item = WayId> {
        let next = |&way: &WayId| Some(self.ways[way as usize].next).filter(|&next| next != 0);
        core::iter::successors(Some(self.node(node).first), next)
    }

    #[inline]
    pub fn add_node(&mut self, symbol: Option<Nonterminal>, parts: [Part; 2]) -> Part {
        if self.keep == Keep::None {
            return Part::Nothing;
        }
        let width = self.width(parts[0]) + self.width(parts[1]);
        self.nodes.push(Node { symbol, width, first: self.ways.len() as WayId });
        self.ways.push(Way { parts, next: 0 });
        Part::Node(self.nodes.len() as NodeId - 1)
    }

    #[inline]
    pub fn add_way(&mut self, to: Part, parts: [Part; 2]) {
        let Part::Node(node) = to else { return };
        let (first, way) = (self.node(node).first as usize, self.ways.len() as WayId);
        if self.keep == Keep::All || self.ways[first].next == 0 {
            let next = core::mem::replace(&mut self.ways[first].next, way);
            self.ways.push(Way { parts, next });
        }
    }

    /// Goes through the derivation of `root` in which `choose` gives the way for each node.
    pub fn walk(
        &self,
        root: Part,
        mut choose: impl FnMut(NodeId) -> WayId,
    ) -> impl Iterator<Item = Event> {
        let mut pending = vec![Event::Enter(root)];
        core::iter::from_fn(move || {
            let event = pending.pop()?;
            if let Event::Enter(Part::Node(node)) = event {
                let [symbol, rest] = self.parts(choose(node));
                pending.extend(self.node(node).symbol.map(|_| Event::Leave));
                pending.extend([Event::Enter(rest), Event::Enter(symbol)]);
            }
            Some(event)
        })
    }

    /// Goes through the derivation of `root` that was found first.
    pub fn walk_first(&self, root: Part) -> impl Iterator<Item = Event> {
        self.walk(root, |node| self.node(node).first)
    }
}

//! Parse stacks that share their equal parts, as a graph whose edges point down.

use alloc::vec;
use alloc::vec::Vec;

use super::forest::Part;
use crate::base::{Heap, StateId};
use crate::engine::lr::{Stack, Tip};

/// A position in one of the lists here.
pub type Link = u32;

/// The end of a chain of links.
pub const NONE: Link = Link::MAX;

/// The vertex for whatever came before a fragment. It can be popped any number of times.
pub const UNKNOWN: Link = 0;

/// Dead vertices and edges are left alone until there are at least this many.
const MIN_GARBAGE: usize = 4096;

/// A state that some stacks have after the same number of tokens.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub state: StateId,
    /// Its newest edge.
    pub edges: Link,
    /// Its newest visit in the reductions for the current token.
    pub visits: Link,
    /// How many symbols the shortest of those stacks holds.
    depth: u32,
    /// Whether one stack leads to it. It is only kept up by [`StackGraph::settle_singles`].
    pub is_single: bool,
}

impl Vertex {
    const BOTTOM: Self =
        Self { state: StateId::START, edges: NONE, visits: NONE, depth: 0, is_single: true };
}

/// A symbol on a stack.
#[derive(Clone, Copy)]
pub struct Edge {
    pub below: Link,
    pub symbol: Part,
    pub next: Link,
}

#[derive(Clone)]
pub struct StackGraph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// The first vertex made since the last token. Those from here on are the tops of the stacks.
    pub first_top: usize,
    /// The top with each state. An entry counts only if its vertex bears it out.
    tops: Vec<Link>,
    collect_at: usize,
    /// A plain LR stack, on which the others may stand.
    pub base: Stack<Heap>,
    /// The vertices from 1 to this one are kept for the states of `base`, in order. They have no edges,
    /// since each lies on the one before it, and are only filled in when a reduction comes down to them.
    pub reserved: Link,
}

impl StackGraph {
    /// A graph whose only top is the start state, or else [`UNKNOWN`].
    pub fn new(state_count: usize, at_start: bool) -> Self {
        let first_top = usize::from(at_start);
        let (vertices, tops) = (vec![Vertex::BOTTOM; first_top + 1], vec![0; state_count]);
        let (edges, base, reserved) = Default::default();
        Self { vertices, edges, first_top, tops, collect_at: MIN_GARBAGE, base, reserved }
    }

    /// Starts over with the one stack that `base` has at `tip`. Only growth of its depth takes time.
    pub fn stand_on_base(&mut self, tip: Tip) {
        let below = tip.depth as Link;
        self.vertices.truncate(self.reserved as usize + 1);
        self.reserved = self.reserved.max(below);
        self.first_top = self.reserved as usize + 1;
        self.vertices.resize(self.first_top, Vertex::BOTTOM);
        self.collect_at = 2 * self.first_top + MIN_GARBAGE;
        self.fill_in(below);
        self.edges.clear();
        self.edges.push(Edge { below, symbol: Part::Nothing, next: NONE });
        self.vertices.push(Vertex { state: tip.state, edges: 0, depth: below, ..Vertex::BOTTOM });
    }

    /// Makes a `vertex` of the base ready for use.
    #[inline]
    pub fn fill_in(&mut self, vertex: Link) {
        let under = self.base.below(Tip { depth: vertex as usize, ..Tip::default() });
        if let Some(&state) = under.last() {
            let slot = &mut self.vertices[vertex as usize];
            (slot.state, slot.depth) = (state, vertex - 1);
        }
    }

    /// Works out which of the vertices from `first` on have one stack.
    pub fn settle_singles(&mut self, first: usize) {
        // The first edge of a vertex leads to an older one.
        for vertex in first..self.vertices.len() {
            let edge = self.edges[self.vertices[vertex].edges as usize];
            self.vertices[vertex].is_single =
                edge.next == NONE && self.vertices[edge.below as usize].is_single;
        }
    }

    /// Pushes `symbol` and `state` on `below`, and gives the top.
    #[inline]
    pub fn push(&mut self, below: Link, symbol: Part, state: StateId) -> Link {
        let top = &mut self.tops[state.index()];
        let is_top = *top as usize >= self.first_top;
        if !is_top || self.vertices.get(*top as usize).is_none_or(|vertex| vertex.state != state) {
            *top = self.vertices.len() as Link;
            self.vertices.push(Vertex { state, depth: u32::MAX, ..Vertex::BOTTOM });
        }
        let depth = self.vertices[below as usize].depth.saturating_add(1);
        let vertex = &mut self.vertices[*top as usize];
        vertex.depth = vertex.depth.min(depth);
        let next = core::mem::replace(&mut vertex.edges, self.edges.len() as Link);
        self.edges.push(Edge { below, symbol, next });
        *top
    }

    /// Passes on the shorter stacks that a top gained after an empty symbol was pushed on it.
    pub fn settle_depths(&mut self) {
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for top in self.first_top..self.vertices.len() {
                let mut link = self.vertices[top].edges;
                while let Some(edge) = self.edges.get(link as usize) {
                    let depth = self.vertices[edge.below as usize].depth.saturating_add(1);
                    if depth < self.vertices[top].depth {
                        (self.vertices[top].depth, has_changed) = (depth, true);
                    }
                    link = edge.next;
                }
            }
        }
    }

    /// How many symbols the shortest stack holds.
    pub fn least_depth(&self) -> usize {
        self.vertices[self.first_top..].iter().map(|top| top.depth as usize).min().unwrap_or(0)
    }

    /// Drops what no top leads to, once there may be enough of it. The tops must be fresh from a
    /// shift, so that no edge leads to one.
    pub fn collect_garbage(&mut self) {
        if self.vertices.len() + self.edges.len() < self.collect_at {
            return;
        }
        let top_count = self.vertices.len() - self.first_top;
        let mut renamed = vec![NONE; self.vertices.len()];
        renamed[..=self.reserved as usize].fill(0);
        let mut pending: Vec<_> = (self.first_top..self.vertices.len()).collect();
        while let Some(vertex) = pending.pop() {
            if core::mem::replace(&mut renamed[vertex], 0) == NONE {
                pending.extend(self.edges_of(vertex).map(|edge| edge.below as usize));
            }
        }
        renamed
            .iter_mut()
            .filter(|name| **name != NONE)
            .zip(0..)
            .for_each(|(name, new)| *name = new);
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        for old in (0..renamed.len()).filter(|&old| renamed[old] != NONE) {
            let mut next = NONE;
            for edge in self.edges_of(old) {
                edges.push(Edge { below: renamed[edge.below as usize], next, ..edge });
                next = edges.len() as Link - 1;
            }
            vertices.push(Vertex { edges: next, ..self.vertices[old] });
        }
        self.first_top = vertices.len() - top_count;
        self.collect_at = 2 * (vertices.len() + edges.len()) + MIN_GARBAGE;
        (self.vertices, self.edges) = (vertices, edges);
    }

    pub fn edges_of(&self, vertex: usize) -> impl Iterator<Item = Edge> {
        let edge = |link: Link| self.edges.get(link as usize).copied();
        core::iter::successors(edge(self.vertices[vertex].edges), move |newer| edge(newer.next))
    }
}

//! The nodes of a forest-structured stack.
//!
//! A node's children are the states that may lie under it. Siblings form a list, sorted by state, with
//! no state twice. A list that some other node can see is never changed, so a token can be tried and
//! refused without harm to the forest.

use core::num::Wrapping;

use crate::base::{Buffer, Full, StateId, Storage};

#[cfg(feature = "alloc")]
type Index = u32;
/// With no heap, RAM is dear and no forest is large.
#[cfg(not(feature = "alloc"))]
type Index = u16;

/// A list of siblings, by its first node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link(Index);

impl Link {
    /// As `next`, the end of a list. As `below`, the edge of what is known: anything may lie there.
    pub const NONE: Self = Self(Index::MAX);
    /// Ends the nodes that `mark` has yet to visit.
    const BOTTOM: Self = Self(Index::MAX - 1);
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub state: StateId,
    /// While the node waits for its action: how far the current token has raised its stack.
    pub rise: u16,
    pub below: Link,
    pub next: Link,
    /// Work space for `contract` and `compact`, and `NONE` outside them.
    scratch: Link,
}

pub struct Nodes<S: Storage> {
    nodes: S::Forest<Node>,
    /// How many nodes were made or visited, as a measure of work. An endless feed may wrap it.
    pub steps: Wrapping<usize>,
}

impl<S: Storage> Default for Nodes<S> {
    fn default() -> Self {
        Self { nodes: Default::default(), steps: Wrapping(0) }
    }
}

impl<S: Storage> Clone for Nodes<S> {
    fn clone(&self) -> Self {
        Self { nodes: self.nodes.duplicate(), steps: self.steps }
    }
}

impl<S: Storage> core::ops::Index<Link> for Nodes<S> {
    type Output = Node;

    #[inline]
    fn index(&self, link: Link) -> &Node {
        &self.nodes[link.0 as usize]
    }
}

impl<S: Storage> core::ops::IndexMut<Link> for Nodes<S> {
    #[inline]
    fn index_mut(&mut self, link: Link) -> &mut Node {
        &mut self.nodes[link.0 as usize]
    }
}

impl<S: Storage> Nodes<S> {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Forgets all but the first `count` nodes.
    pub fn truncate(&mut self, count: usize) {
        self.nodes.truncate(count);
    }

    #[inline]
    pub fn add(&mut self, state: StateId, below: Link, next: Link) -> Result<Link, Full> {
        if self.nodes.len() >= Link::BOTTOM.0 as usize {
            return Err(Full);
        }
        let link = Link(self.nodes.len() as Index);
        self.steps += 1;
        self.nodes.try_push(Node { state, rise: 0, below, next, scratch: Link::NONE })?;
        Ok(link)
    }

    /// Whether the states of `list` rise, as they must among siblings.
    pub fn is_sorted(&self, list: Link) -> bool {
        let next = |&link: &Link| Some(self[link].next).filter(|&next| next != Link::NONE);
        core::iter::successors(Some(list), next)
            .is_sorted_by(|&a, &b| self[a].state < self[b].state)
    }

    /// Splits `list` after its first node and the alike ones that come next.
    #[inline(always)]
    pub fn split_run(
        &mut self,
        list: Link,
        is_alike: impl Fn(StateId) -> bool,
    ) -> Result<(Link, Link), Full> {
        let mut rest = self[list].next;
        while rest != Link::NONE && is_alike(self[rest].state) {
            rest = self[rest].next;
            self.steps += 1;
        }
        if rest == Link::NONE {
            return Ok((list, rest));
        }
        let (run, mut link) = (Link(self.nodes.len() as Index), list);
        while link != rest {
            let node = self[link];
            link = node.next;
            let next = if link == rest { Link::NONE } else { Link(self.nodes.len() as Index + 1) };
            self.add(node.state, node.below, next)?;
        }
        Ok((run, rest))
    }

    /// The list that lies `levels` under `list`, unless it or one on the way has several nodes.
    #[inline(always)]
    pub fn down_path(&mut self, mut list: Link, mut levels: usize) -> Option<Link> {
        while list != Link::NONE {
            let node = self[list];
            self.steps += 1;
            if node.next != Link::NONE {
                return None;
            } else if levels == 0 {
                break;
            }
            (list, levels) = (node.below, levels - 1);
        }
        Some(list)
    }

    /// Adds a tree to `roots`, a list that nothing else can see yet. Trees with one root become one.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn plant(&mut self, roots: &mut Link, state: StateId, below: Link) -> Result<(), Full> {
        let (mut previous, mut link) = (Link::NONE, *roots);
        while link != Link::NONE && self[link].state < state {
            (previous, link) = (link, self[link].next);
            self.steps += 1;
        }
        if link != Link::NONE && self[link].state == state {
            self[link].below = self.contract(self[link].below, below)?;
        } else {
            let planted = self.add(state, below, link)?;
            *(if previous == Link::NONE { roots } else { &mut self[previous].next }) = planted;
        }
        Ok(())
    }

    /// CONTRACT: the union of two lists of children, in which equal states are again merged.
    ///
    /// The result is made of copies, since the old forest must stay as it is. The merges still to be
    /// done wait in the new nodes themselves, so deep stacks need no recursion.
    pub fn contract(&mut self, one: Link, other: Link) -> Result<Link, Full> {
        let mut index = self.nodes.len();
        let merged = self.merge_siblings(one, other)?;
        while let Some(&Node { below, scratch, .. }) = self.nodes.get(index) {
            if scratch != Link::NONE {
                self.nodes[index].scratch = Link::NONE;
                self.nodes[index].below = self.merge_siblings(below, scratch)?;
            }
            index += 1;
        }
        Ok(merged)
    }

    fn merge_siblings(&mut self, mut one: Link, mut other: Link) -> Result<Link, Full> {
        if let Some(same) = subsume(one, other) {
            return Ok(same);
        }
        let (mut first, mut last) = (Link::NONE, Link::NONE);
        loop {
            let is_tail = one == Link::NONE || other == Link::NONE || one == other;
            let link = if is_tail {
                if one == Link::NONE { other } else { one }
            } else {
                if self[other].state < self[one].state {
                    core::mem::swap(&mut one, &mut other);
                }
                let (least, rival) = (self[one], self[other]);
                let copy = self.add(least.state, least.below, Link::NONE)?;
                one = least.next;
                if rival.state == least.state {
                    match subsume(least.below, rival.below) {
                        Some(below) => self[copy].below = below,
                        None => self[copy].scratch = rival.below,
                    }
                    other = rival.next;
                }
                copy
            };
            *(if last == Link::NONE { &mut first } else { &mut self[last].next }) = link;
            if is_tail {
                return Ok(first);
            }
            last = link;
        }
    }

    /// Drops the nodes that `roots` does not reach, and gives the new place of `roots`.
    pub fn compact(&mut self, roots: Link) -> Link {
        self.steps += self.nodes.len();
        self.mark(roots);
        let marked = self.nodes.iter_mut().filter(|node| node.scratch != Link::NONE);
        marked.zip(0..).for_each(|(node, place)| node.scratch = Link(place));
        let moved =
            |nodes: &Self, link| if link == Link::NONE { link } else { nodes[link].scratch };
        for index in 0..self.nodes.len() {
            let Node { below, next, scratch, .. } = self.nodes[index];
            if scratch != Link::NONE {
                self.nodes[index].below = moved(self, below);
                self.nodes[index].next = moved(self, next);
            }
        }
        let (roots, mut count) = (moved(self, roots), 0);
        for index in 0..self.nodes.len() {
            if self.nodes[index].scratch != Link::NONE {
                self.nodes[count] = Node { scratch: Link::NONE, ..self.nodes[index] };
                count += 1;
            }
        }
        self.nodes.truncate(count);
        roots
    }

    /// Sets `scratch` in every node that `roots` reaches. It links the nodes still to be visited.
    fn mark(&mut self, roots: Link) {
        let (mut waiting, mut found) = (Link::BOTTOM, [roots, Link::NONE]);
        loop {
            for link in found {
                if link != Link::NONE && self[link].scratch == Link::NONE {
                    self[link].scratch = core::mem::replace(&mut waiting, link);
                }
            }
            if waiting == Link::BOTTOM {
                return;
            }
            let node = self[waiting];
            (waiting, found) = (node.scratch, [node.below, node.next]);
        }
    }
}

/// SUBSUME: a stack under which anything may lie stands for every stack that only extends it.
/// Gives the union of two lists of children if it is one of them.
fn subsume(one: Link, other: Link) -> Option<Link> {
    if one == Link::NONE || other == Link::NONE {
        Some(Link::NONE)
    } else {
        (one == other).then_some(one)
    }
}

//! Fits a graph to Rust's loops and labelled blocks, since Rust has no `goto`.
//!
//! A node's code is written inside that of its immediate dominator. A jump back to a dominator is a
//! `continue`. A node with several ways in comes after a labelled block, which each of them breaks out
//! of. A loop with two entrances fits neither, so nodes are copied until each entrance has a loop of its
//! own. Where there is no room for that, the way back is left to the tables.

use super::graph::Graph;
use lrsub_tablegen::sort_by_key;

/// How many nodes of a loop are copied at most, one after the other.
const MAX_COPIED_PATH: usize = 8;

/// How one node gets to another.
pub enum Jump {
    /// The target's code is written on the spot.
    Inline,
    Break,
    Continue,
    Impossible,
}

pub struct Flow {
    /// Each node's place in reverse postorder. Only jumps that close a loop go to no higher a rank.
    ranks: Vec<usize>,
    dominators: Vec<usize>,
    /// For each node, how many branches lead forwards to it.
    entrances: Vec<usize>,
}

impl Flow {
    pub fn new(graph: &Graph) -> Self {
        let count = graph.nodes.len();
        let mut order = Vec::new();
        postorder(graph, 0, &mut vec![false; count], &mut order);
        order.reverse();
        let mut flow =
            Self { ranks: vec![0; count], dominators: vec![0; count], entrances: vec![0; count] };
        for (rank, &node) in order.iter().enumerate() {
            flow.ranks[node] = rank;
        }
        // Jumps back either go to a dominator or are dropped, so one pass is enough.
        for &node in &order {
            for target in targets(graph, node) {
                if flow.ranks[target] > flow.ranks[node] {
                    let other =
                        if flow.entrances[target] == 0 { node } else { flow.dominators[target] };
                    flow.dominators[target] = flow.common_dominator(node, other);
                    flow.entrances[target] += 1;
                }
            }
        }
        flow
    }

    pub fn jump(&self, from: usize, to: usize) -> Jump {
        match self.entrances[to] {
            1 if self.ranks[to] > self.ranks[from] => Jump::Inline,
            _ if self.ranks[to] > self.ranks[from] => Jump::Break,
            _ if self.common_dominator(from, to) == to => Jump::Continue,
            _ => Jump::Impossible,
        }
    }

    /// The nodes with several ways in whose code follows that of `node`, in order.
    pub fn joins(&self, node: usize) -> Vec<usize> {
        let is_join = |&join: &usize| self.dominators[join] == node && self.entrances[join] > 1;
        let mut joins: Vec<usize> = (0..self.ranks.len()).filter(is_join).collect();
        sort_by_key(&mut joins, |&join| self.ranks[join]);
        joins
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            let later = if self.ranks[a] > self.ranks[b] { &mut a } else { &mut b };
            *later = self.dominators[*later];
        }
        a
    }
}

/// Copies the nodes that no jump can get to, for as long as `graph` has fewer than `room`.
pub fn untangle(graph: &mut Graph, room: usize) {
    let mut originals: Vec<usize> = (0..graph.nodes.len()).collect();
    for _ in 0..MAX_COPIED_PATH {
        let flow = Flow::new(graph);
        let mut is_changed = false;
        for from in 0..flow.ranks.len() {
            for index in 0..graph.nodes[from].branches.len() {
                let target = graph.nodes[from].branches[index].target;
                let is_impossible = |&to: &usize| matches!(flow.jump(from, to), Jump::Impossible);
                let Some(to) = target.filter(is_impossible) else { continue };
                let above = |&node: &usize| (node != 0).then(|| flow.dominators[node]);
                let mut dominators = std::iter::successors(Some(from), above);
                let copy =
                    dominators.find(|&node| originals[node] == originals[to]).or_else(|| {
                        (graph.nodes.len() < room)
                            .then(|| graph.nodes.push(graph.nodes[to].clone()))?;
                        originals.push(originals[to]);
                        Some(graph.nodes.len() - 1)
                    });
                is_changed |= copy.is_some();
                graph.nodes[from].branches[index].target = copy.or(target);
            }
        }
        if !is_changed {
            return;
        }
    }
}

pub fn targets(graph: &Graph, node: usize) -> impl Iterator<Item = usize> {
    graph.nodes[node].branches.iter().filter_map(|branch| branch.target)
}

fn postorder(graph: &Graph, node: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[node], true) {
        for target in targets(graph, node) {
            postorder(graph, target, seen, order);
        }
        order.push(node);
    }
}

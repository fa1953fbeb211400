//! Directed graphs, and the traversal that DeRemer and Pennello call *Digraph* ("Efficient
//! Computation of LALR(1) Look-Ahead Sets").
//!
//! To give every node the union of the sets that it can reach, one union for each edge is enough:
//! the nodes of a strongly connected component all end with the same set, and Tarjan's search
//! finishes each component after those that it points to.

use super::bits::BitMatrix;

/// The edges between numbered nodes, grouped by the node that they leave.
#[derive(Clone, Debug)]
pub struct Relation {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Relation {
    /// Groups `edges`, each a pair of a node below `nodes` and its target.
    pub fn new(nodes: usize, edges: &[(u32, u32)]) -> Self {
        let mut starts = vec![0_u32; nodes + 1];
        for &(from, _) in edges {
            starts[from as usize] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut targets = vec![0; edges.len()];
        for &(from, to) in edges.iter().rev() {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    /// Where the edges from `node` lead, in the order in which they were given.
    pub fn targets(&self, node: usize) -> &[u32] {
        &self.targets[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// Adds to the set of each node the sets of all the nodes that it reaches.
    pub fn close(&self, sets: &mut BitMatrix) {
        self.for_each_component(|component| {
            let root = component[0] as usize;
            for &node in component {
                // In a component of several nodes, each is the target of another.
                for &target in self.targets(node as usize) {
                    sets.union_rows(root, target as usize);
                }
            }
            for &node in &component[1..] {
                sets.union_rows(node as usize, root);
            }
        });
    }

    /// A number for each node, which two nodes share if each reaches the other. Otherwise a node has
    /// a higher one than those that it reaches.
    pub fn components(&self) -> Vec<u32> {
        let (mut numbers, mut count) = (vec![0; self.starts.len() - 1], 0);
        self.for_each_component(|component| {
            component.iter().for_each(|&node| numbers[node as usize] = count);
            count += 1;
        });
        numbers
    }

    /// Those of `edges`, which are edges of this graph, that lie on a cycle.
    pub fn on_cycles(&self, edges: &[(u32, u32)]) -> impl Iterator<Item = (u32, u32)> {
        let component = self.components();
        edges
            .iter()
            .copied()
            .filter(move |&(from, to)| component[from as usize] == component[to as usize])
    }

    /// Visits the strongly connected components, each after all that it reaches.
    fn for_each_component(&self, mut visit: impl FnMut(&[u32])) {
        const UNSEEN: usize = 0;
        const DONE: usize = usize::MAX;
        let mut lowest = vec![UNSEEN; self.starts.len() - 1];
        let mut open = Vec::new();
        // A node, its height in `open`, and the edges that are still to follow.
        let mut path: Vec<(usize, usize, &[u32])> = Vec::new();
        for root in 0..lowest.len() {
            let mut entering = (lowest[root] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node as u32);
                    lowest[node] = open.len();
                    path.push((node, open.len(), self.targets(node)));
                }
                let Some((node, height, edges)) = path.last_mut() else { break };
                while let [target, rest @ ..] = *edges {
                    let reached = lowest[*target as usize];
                    if reached == UNSEEN {
                        entering = Some(*target as usize);
                        break;
                    } else if reached < lowest[*node] {
                        lowest[*node] = reached;
                    }
                    *edges = rest;
                }
                if entering.is_some() {
                    continue;
                }
                if lowest[*node] == *height {
                    visit(&open[*height - 1..]);
                    open.drain(*height - 1..).for_each(|member| lowest[member as usize] = DONE);
                }
                path.pop();
            }
        }
    }
}

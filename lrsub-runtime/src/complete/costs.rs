//! How simple a completion is, and the simplest derivation of each node of a forest.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Placeholders;
use crate::engine::generalized::forest::{NodeId, ParseForest, Part, WayId};

/// The number of placeholders in the high half, and of productions in the low one.
pub type Cost = u64;

const PLACEHOLDER: Cost = 1 << 32;

pub struct Costs {
    /// The least cost of a derivation that starts with each way.
    of_ways: Vec<Cost>,
    /// The cheapest way of each node. Taking it every time never goes round.
    best_ways: Vec<Option<WayId>>,
}

impl Costs {
    /// Dijkstra's algorithm, in which a way is ready once both its parts are settled.
    pub fn new(forest: &ParseForest, placeholders: &Placeholders) -> Self {
        let mut of_ways = vec![0; forest.ways.len()];
        let mut unsettled = vec![0u8; forest.ways.len()];
        let mut users = vec![Vec::new(); forest.nodes.len()];
        let mut ready = BinaryHeap::new();
        for node in 0..forest.nodes.len() as NodeId {
            for way in forest.ways_of(node) {
                let (cost, unsettled) = (&mut of_ways[way as usize], &mut unsettled[way as usize]);
                for part in forest.parts(way) {
                    *cost += PLACEHOLDER * placeholders.of(part).count() as Cost;
                    *cost += Cost::from(matches!(part, Part::End(..)));
                    if let Part::Node(child) = part {
                        users[child as usize].push((node, way));
                        *unsettled += 1;
                    }
                }
                ready.extend((*unsettled == 0).then_some(Reverse((*cost, way, node))));
            }
        }
        let mut best_ways = vec![None; forest.nodes.len()];
        while let Some(Reverse((cost, way, node))) = ready.pop() {
            if *best_ways[node as usize].get_or_insert(way) != way {
                continue;
            }
            for &(parent, way) in &users[node as usize] {
                let total = &mut of_ways[way as usize];
                *total = total.saturating_add(cost);
                unsettled[way as usize] -= 1;
                ready.extend(
                    (unsettled[way as usize] == 0).then_some(Reverse((*total, way, parent))),
                );
            }
        }
        Self { of_ways, best_ways }
    }

    pub fn best_way(&self, node: NodeId) -> WayId {
        self.best_ways[node as usize].unwrap_or_default()
    }

    /// How much dearer than need be `node` gets by taking `way`.
    pub fn detour(&self, node: NodeId, way: WayId) -> Cost {
        self.of_ways[way as usize] - self.of_ways[self.best_way(node) as usize]
    }
}

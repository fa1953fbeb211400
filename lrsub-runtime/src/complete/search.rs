//! Draws completions from a forest, simplest first.
//!
//! Only a node that touches an end of the fragment can have placeholders below it. So a derivation
//! is chosen from the top down along those two edges, by A*, and all between them is derived in the
//! cheapest way. Partial derivations with the same placeholders and the same nodes still to derive
//! are merged, which keeps an ambiguous fragment from giving one completion many times.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Placeholders;
use super::costs::{Cost, Costs};
use super::memory::Memory;
use crate::base::saturate;
use crate::engine::generalized::forest::{NodeId, ParseForest, Part, WayId};
use crate::tables::Symbol;

/// The steps that a search may take beyond [`STEPS_PER_WAY`] for each way of the forest.
const SPARE_STEPS: usize = saturate(50_000_000);
const STEPS_PER_WAY: usize = 256;
/// What it costs to queue a partial derivation.
const STEPS_TO_KEEP: usize = 32;
/// The bytes of a partial derivation with its places in the queue and among those seen, and of a list.
const BYTES_PER_PARTIAL: usize = 256;
const BYTES_PER_LIST: usize = 48;

/// A list of symbols, by its place in [`Lists`]. Equal lists have equal places, and 0 is empty.
type List = u32;

#[derive(Default)]
struct Lists {
    /// Each list but the empty one, as a shorter list and a symbol.
    entries: Vec<(List, Symbol)>,
    places: BTreeMap<(List, Symbol), List>,
}

impl Lists {
    fn append(&mut self, list: List, symbol: Symbol) -> List {
        *self.places.entry((list, symbol)).or_insert_with(|| {
            self.entries.push((list, symbol));
            self.entries.len() as List
        })
    }

    fn contains(&self, list: List, symbol: Symbol) -> bool {
        let entry = |list: List| self.entries.get((list as usize).checked_sub(1)?);
        core::iter::successors(entry(list), |last| entry(last.0)).any(|last| last.1 == symbol)
    }
}

/// A node at an end of the fragment, still to be derived.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    node: NodeId,
    /// The number of its first token.
    start: u32,
    /// The nonterminals above it that cover no more tokens than it does. None may come again, which
    /// is rules 1 and 2 of the paper.
    chain: List,
}

/// All that the rest of a derivation depends on, and all that it shows as text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Frontier {
    /// The node that holds the first token, and another that holds the last.
    open: [Option<Open>; 2],
    /// The placeholders on each side, outermost first.
    sides: [List; 2],
}

struct Partial {
    frontier: Frontier,
    /// The partial derivation that it goes on from, and the choice made there.
    origin: Option<(usize, NodeId, WayId)>,
}

pub struct Search<'a> {
    forest: &'a ParseForest,
    placeholders: &'a Placeholders,
    costs: &'a Costs,
    token_count: u32,
    lists: Lists,
    partials: Vec<Partial>,
    /// The cheapest first, and of those the newest, so that a derivation once begun is finished.
    queue: BinaryHeap<(Reverse<Cost>, usize)>,
    seen: BTreeSet<Frontier>,
    steps_left: usize,
    /// What is left for it and for the completions that it gives.
    pub memory: Memory,
}

impl<'a> Search<'a> {
    pub fn new(
        forest: &'a ParseForest,
        root: NodeId,
        placeholders: &'a Placeholders,
        costs: &'a Costs,
        memory: Memory,
    ) -> Self {
        let open = [Some(Open { node: root, start: 0, chain: 0 }), None];
        Self {
            forest,
            placeholders,
            costs,
            token_count: forest.node(root).width,
            lists: Lists::default(),
            partials: vec![Partial { frontier: Frontier { open, sides: [0; 2] }, origin: None }],
            queue: [(Reverse(0), 0)].into(),
            seen: BTreeSet::new(),
            memory,
            steps_left: STEPS_PER_WAY.saturating_mul(forest.ways.len()).saturating_add(SPARE_STEPS),
        }
    }

    /// Whether every completion has been drawn.
    pub fn is_over(&self) -> bool {
        self.queue.is_empty()
    }

    /// The ways that the next completion takes along its edges, the last that a walk meets first.
    /// Gives `None` if there is no other completion, or the steps or the memory have run out.
    pub fn next_choices(&mut self) -> Option<Vec<(NodeId, WayId)>> {
        while self.steps_left > 0
            && !self.memory.is_spent()
            && self.lists.entries.len() < List::MAX as usize / 2
        {
            let (Reverse(cost), index) = self.queue.pop()?;
            let mut frontier = self.partials[index].frontier;
            if !self.seen.insert(frontier) {
                continue;
            }
            match frontier.open.iter_mut().find_map(Option::take) {
                Some(open) if self.can_finish(open) => self.branch(index, cost, frontier, open),
                Some(_) => {}
                None => {
                    self.spend(self.token_count as usize);
                    let origin = |index: usize| self.partials[index].origin;
                    let path = core::iter::successors(origin(index), |step| origin(step.0));
                    return Some(path.map(|(_, node, way)| (node, way)).collect());
                }
            }
        }
        None
    }

    fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// The part of `way` that covers as many tokens as `node`, if it is a node too.
    fn as_wide(&self, node: NodeId, way: WayId) -> Option<NodeId> {
        self.forest.parts(way).into_iter().find_map(|part| match part {
            Part::Node(child) if self.forest.width(part) == self.forest.node(node).width => {
                Some(child)
            }
            _ => None,
        })
    }

    /// Whether `open` can get down to fewer tokens without repeating its chain. If it cannot, there
    /// may be exponentially many ways to find that out by trying.
    fn can_finish(&mut self, open: Open) -> bool {
        let (forest, mut seen, mut pending) = (self.forest, BTreeSet::new(), vec![open.node]);
        while let Some(node) = pending.pop() {
            let symbol = forest.node(node).symbol.map(Symbol::Nonterminal);
            if symbol.is_some_and(|it| self.lists.contains(open.chain, it)) || !seen.insert(node) {
                continue;
            }
            // The cheapest way comes last, to be tried first: it seldom fails.
            for way in forest.ways_of(node).chain([self.costs.best_way(node)]) {
                self.spend(1);
                let Some(child) = self.as_wide(node, way) else { return true };
                pending.push(child);
            }
        }
        false
    }

    /// Queues a partial derivation for each way of `open`, which has been taken out of `frontier`.
    fn branch(&mut self, index: usize, cost: Cost, frontier: Frontier, open: Open) {
        let (forest, list_count) = (self.forest, self.lists.entries.len());
        let symbol = forest.node(open.node).symbol.map(Symbol::Nonterminal);
        let chain = symbol.map_or(open.chain, |symbol| self.lists.append(open.chain, symbol));
        for way in forest.ways_of(open.node) {
            let (mut frontier, mut start) = (frontier, open.start);
            for part in forest.parts(way) {
                let end = start + forest.width(part);
                let symbols = self.placeholders.of(part);
                let append = |list, symbol| self.lists.append(list, symbol);
                match part {
                    Part::Before(..) => frontier.sides[0] = symbols.fold(frontier.sides[0], append),
                    Part::End(..) => {
                        frontier.sides[1] = symbols.rev().fold(frontier.sides[1], append)
                    }
                    Part::Node(node) if start < end && (start == 0 || end == self.token_count) => {
                        let chain = self.as_wide(open.node, way).map_or(0, |_| chain);
                        frontier.open[usize::from(start > 0)] = Some(Open { node, start, chain });
                    }
                    _ => {}
                }
                start = end;
            }
            self.spend(STEPS_TO_KEEP);
            self.memory.take(1, BYTES_PER_PARTIAL);
            let cost = cost.saturating_add(self.costs.detour(open.node, way));
            self.queue.push((Reverse(cost), self.partials.len()));
            self.partials.push(Partial { frontier, origin: Some((index, open.node, way)) });
        }
        self.memory.take(self.lists.entries.len() - list_count, BYTES_PER_LIST);
    }
}

//! The lookaheads of every slot of every state.
//!
//! [`Lookaheads::per_state`] is the method of DeRemer and Pennello ("Efficient Computation of
//! LALR(1) Look-Ahead Sets").
//!
//! | In the paper | Here |
//! |---|---|
//! | A nonterminal transition, and its *Follow* set | The slot of a predicted nonterminal, and its row |
//! | *Read* | What that row starts with |
//! | *includes* and *lookback* | One [`Relation`] between slots |
//! | *Digraph* | [`Relation::close`] |
//! | *LA* of a reduction | The row of its complete item |
//!
//! It departs from them in three ways.
//!
//! - There is no *reads* relation. *Read* is FIRST of what follows the nonterminal in the state's
//!   items, which already looks past nullable symbols.
//! - Their *includes* and *lookback* span a whole right side. Here an edge spans one transition, through
//!   the slots of kernel items, since IELR and lookahead strings need the sets of those too. Each of
//!   their edges is a path of these, so the closure gives the same sets.
//! - A lookahead may be a string. One that only starts in an item's tail ends in a shorter lookahead
//!   of that item, so each further traversal completes the strings of one more length.

use super::limits::{Budget, Overflow};
use super::lr0::{Core, Node, Prediction};
use super::tails::Tails;
use crate::analysis::bits::{self, BitMatrix};
use crate::analysis::relation::Relation;

/// A set of strings for each slot of each state.
pub(crate) struct Lookaheads {
    sets: BitMatrix,
    /// The row of every slot, state after state.
    rows: Vec<u32>,
    /// Where each state starts in `rows`.
    starts: Vec<u32>,
}

impl Lookaheads {
    /// LR(0): any token may follow anything.
    pub fn anything(cores: &[Core], nodes: &[Node], terminals: usize) -> Self {
        let mut lookaheads = Self::layout(cores, nodes, |_, _| 0);
        lookaheads.sets = BitMatrix::new(1, terminals);
        (0..terminals).for_each(|terminal| lookaheads.sets.insert(0, terminal));
        lookaheads
    }

    /// SLR: all slots with one left side share a set, which is its FOLLOW set.
    pub fn per_nonterminal(
        cores: &[Core],
        nodes: &[Node],
        tails: &Tails,
        budget: &Budget,
    ) -> Result<Self, Overflow> {
        Self::layout(cores, nodes, |_, left| left).solve(cores, nodes, Vec::new(), tails, budget)
    }

    /// LALR: each slot has what may follow it on some path to its state.
    pub fn per_state(
        cores: &[Core],
        nodes: &[Node],
        tails: &Tails,
        budget: &Budget,
    ) -> Result<Self, Overflow> {
        let lookaheads = Self::layout(cores, nodes, |position, _| position);
        let mut lookback = Vec::new();
        for (node, &start) in nodes.iter().zip(&lookaheads.starts) {
            let core = &cores[node.core as usize];
            for (transition, &target) in core.transitions.iter().zip(&node.targets) {
                let first = lookaheads.starts[target as usize];
                for (row, &source) in (first..).zip(core.sources(transition)) {
                    lookback.push((row, start + source));
                }
            }
        }
        lookaheads.solve(cores, nodes, lookback, tails, budget)
    }

    /// The strings that the input can go on with after the items of `slot` in `state`.
    pub fn get(&self, state: usize, slot: u32) -> &[u64] {
        self.sets.row(self.rows[(self.starts[state] + slot) as usize] as usize)
    }

    /// Gives each slot the row that `row` makes of its position among all slots and its left side.
    fn layout(cores: &[Core], nodes: &[Node], row: impl Fn(u32, u32) -> u32) -> Self {
        let (mut rows, mut starts) = (Vec::new(), Vec::new());
        for node in nodes {
            starts.push(rows.len() as u32);
            for left in &cores[node.core as usize].slots {
                rows.push(row(rows.len() as u32, u32::from(left.0)));
            }
        }
        Self { sets: BitMatrix::default(), rows, starts }
    }

    fn solve(
        mut self,
        cores: &[Core],
        nodes: &[Node],
        mut includes: Vec<(u32, u32)>,
        tails: &Tails,
        budget: &Budget,
    ) -> Result<Self, Overflow> {
        let count = self.rows.iter().max().map_or(0, |&last| last as usize + 1);
        budget.spend(count * tails.strings.words())?;
        self.sets = BitMatrix::new(count, tails.strings.count());
        let mut predictions = Vec::new();
        for (node, &start) in nodes.iter().zip(&self.starts) {
            let rows = &self.rows[start as usize..];
            for &Prediction { parent, child, rest } in &cores[node.core as usize].predictions {
                let (parent, child) = (rows[parent as usize], rows[child as usize]);
                bits::union(self.sets.row_mut(child as usize), tails.starts(rest));
                if tails.is_nullable(rest) {
                    includes.push((child, parent));
                }
                if tails.strings.longest() > 1 {
                    predictions.push(Prediction { parent, child, rest });
                }
            }
        }
        let traversal = includes.len() * tails.strings.words() / 16;
        budget.spend(traversal * tails.strings.longest())?;
        let includes = Relation::new(count, &includes);
        includes.close(&mut self.sets);
        for _ in 1..tails.strings.longest() {
            for &Prediction { parent, child, rest } in &predictions {
                let after = self.sets.row(parent as usize).to_vec();
                budget.spend(tails.add_straddling(
                    rest,
                    &after,
                    self.sets.row_mut(child as usize),
                ))?;
            }
            includes.close(&mut self.sets);
        }
        Ok(self)
    }
}

/// The lookaheads of every slot of `core`, given those of its kernel items one after another.
pub(crate) fn close(
    core: &Core,
    kernel: &[u64],
    tails: &Tails,
    budget: &Budget,
) -> Result<BitMatrix, Overflow> {
    let words = tails.strings.words();
    let mut sets = BitMatrix::new(core.slots.len(), tails.strings.count());
    for (slot, set) in kernel.chunks(words).enumerate() {
        sets.row_mut(slot).copy_from_slice(set);
    }
    let mut is_stale = vec![true; core.slots.len()];
    let mut passed = vec![0; words];
    let (mut work, mut has_grown) = (0, true);
    while std::mem::take(&mut has_grown) {
        for group in core.predictions.chunk_by(|one, other| one.parent == other.parent) {
            if !std::mem::take(&mut is_stale[group[0].parent as usize]) {
                continue;
            }
            for &Prediction { parent, child, rest } in group {
                passed.fill(0);
                work += tails.add_all(rest, sets.row(parent as usize), &mut passed);
                if bits::union(sets.row_mut(child as usize), &passed) {
                    is_stale[child as usize] = true;
                    has_grown |= child <= parent;
                }
            }
        }
    }
    budget.spend(work / 4)?;
    Ok(sets)
}

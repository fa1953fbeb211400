//! Canonical LR(k) states (Knuth, "On the Translation of Languages from Left to Right").
//!
//! Knuth's state is a closed set of items, each with one lookahead string. Here it is an LR(0) core and
//! a set of strings for each kernel item. [`lookaheads::close`] is his closure, and his successor state
//! is the core's transition, with the sets of the slots that it advances.
//!
//! Only kernels are kept and compared. A closure depends on nothing else, so two states are equal just
//! when their kernels are. The start state has no lookahead: its production ends in the end of input,
//! which takes the place of his k end markers.

use std::collections::HashMap;
use std::rc::Rc;

use super::limits::{Budget, Overflow};
use super::lookaheads;
use super::lr0::{Core, Node};
use super::tails::Tails;
use crate::analysis::bits;

/// Splits the cores until no two paths to a state give it different lookaheads among `telling`.
pub(crate) fn split(
    cores: &[Core],
    tails: &Tails,
    telling: &[u64],
    budget: &Budget,
) -> Result<Vec<Node>, Overflow> {
    let mut found: Vec<(u32, Rc<[u64]>)> = vec![(0, vec![0; tails.strings.words()].into())];
    let mut known: Vec<HashMap<Rc<[u64]>, u32>> = vec![HashMap::new(); cores.len()];
    let mut nodes = Vec::new();
    let mut passed = Vec::new();
    while let Some((id, kernel)) = found.get(nodes.len()).cloned() {
        let core = &cores[id as usize];
        let sets = lookaheads::close(core, &kernel, tails, budget)?;
        let mut targets = Vec::with_capacity(core.transitions.len());
        for transition in &core.transitions {
            passed.clear();
            for &slot in core.sources(transition) {
                let start = passed.len();
                passed.extend_from_slice(sets.row(slot as usize));
                bits::intersect(&mut passed[start..], telling);
            }
            budget.spend(1 + passed.len() / 4)?;
            let known = &mut known[transition.target as usize];
            targets.push(match known.get(&passed[..]) {
                Some(&target) => target,
                None => {
                    let (target, kernel) = (found.len() as u32, Rc::from(&passed[..]));
                    known.insert(Rc::clone(&kernel), target);
                    found.push((transition.target, kernel));
                    budget.admit_states(found.len())?;
                    budget.spend(passed.len())?;
                    target
                }
            });
        }
        nodes.push(Node { core: id, targets });
    }
    Ok(nodes)
}

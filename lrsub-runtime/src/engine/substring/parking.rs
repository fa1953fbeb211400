//! Several sets of stacks in one forest, which share what they have in common.

use super::forest::{Form, StackForest};
use super::nodes::Link;
use crate::base::{Full, RuleId, StateId, Storage, Terminal};
use crate::engine::lr::Tip;
use crate::protocol::Limit;
use crate::tables::Tables;

/// The roots of some stacks that are set aside. There are none before the first token of a fragment.
#[derive(Clone, Copy)]
pub struct Roots(Link);

impl<S: Storage> StackForest<S> {
    /// One stack of these `states`, from the start state up.
    pub fn of_states(states: impl Iterator<Item = StateId>) -> Self {
        let mut forest = Self::default();
        let (stack, mut tip) = (forest.start_sentence(usize::MAX), Tip::default());
        for state in states.skip(1) {
            tip = stack.step(tip).try_shift(state).unwrap_or(tip);
        }
        forest.form = Form::Path { tip, base: Link::NONE };
        forest
    }

    /// About how many words a clone takes.
    pub fn size(&self) -> usize {
        self.path.capacity() + 4 * self.trees.nodes.count()
    }

    /// Shows `visit` the reductions that `next` calls for, as far as there is only one stack.
    pub fn reductions(&mut self, tables: &Tables, next: Terminal, visit: &mut dyn FnMut(RuleId)) {
        if let Form::Path { tip, .. } = self.form {
            self.path.reductions(tables, tip, next, visit);
        }
    }

    /// Makes nodes of the current stacks. No node is swept up for as long as the forest `is_pinned`.
    pub fn park(&mut self, tables: &Tables) -> Result<Roots, Limit> {
        self.release_held(tables)?;
        let (nodes, mut roots) = (&mut self.trees.nodes, Link::NONE);
        match self.form {
            Form::Anywhere => {}
            Form::After(first) => {
                for state in tables.entry_states(first).rev() {
                    roots = nodes.add(state, Link::NONE, roots)?;
                }
            }
            Form::Path { tip, base } => {
                roots = base;
                for &state in self.path.below(tip).iter().chain([&tip.state]) {
                    roots = nodes.add(state, roots, Link::NONE)?;
                }
            }
            Form::Trees(trees) => roots = trees,
        }
        self.is_pinned = true;
        Ok(Roots(roots))
    }

    /// Makes the stacks of all of `parked` the current ones.
    pub fn resume(&mut self, mut parked: impl Iterator<Item = Roots>) -> Result<(), Full> {
        let first = parked.next().map_or(Link::NONE, |roots| roots.0);
        let roots = parked.try_fold(first, |all, roots| self.trees.nodes.contract(all, roots.0))?;
        self.held.clear();
        self.form = if roots == Link::NONE { Form::Anywhere } else { self.form_of(roots) };
        Ok(())
    }
}

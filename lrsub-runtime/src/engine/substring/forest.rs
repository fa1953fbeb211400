//! All the stacks that a parser could have after reading a fragment, whatever came before it.

#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};
use core::convert::Infallible;

use super::nodes::{Link, Nodes};
use super::reduce_phase::ReducePhase;
#[cfg(feature = "alloc")]
use super::{choices::Held, reduce_phase::Follows};
#[cfg(feature = "alloc")]
use crate::base::StateId;
use crate::base::{Buffer, Full, Nonterminal, Storage, Terminal};
use crate::engine::Recognizer;
use crate::engine::lr::{Halt, Stack, Step, Tip};
use crate::protocol::{Limit, NoActions, Sink, Stop, Verdict};
use crate::tables::Tables;

/// Dead nodes are left alone until there are at least this many.
const MIN_GARBAGE: usize = 1024;

/// How the stacks of a forest are held.
#[derive(Clone, Copy, Debug)]
pub(super) enum Form {
    /// Nothing has been read.
    Anywhere,
    /// One token has been read. Tables with sequels can go on from it without a node for each state.
    After(Terminal),
    /// One root, and a single path from it down to `base`. The path is an ordinary LR stack.
    Path { tip: Tip, base: Link },
    /// Several roots.
    Trees(Link),
}

/// A forest-structured stack.
pub struct StackForest<S: Storage> {
    pub(super) form: Form,
    pub(super) path: Stack<S>,
    pub(super) trees: Trees<S>,
    compact_at: usize,
    /// Whether it holds other stacks than the current ones.
    #[cfg(feature = "alloc")]
    pub is_pinned: bool,
    #[cfg(feature = "alloc")]
    pub(super) held: Held,
}

pub(super) struct Trees<S: Storage> {
    pub nodes: Nodes<S>,
    pub long_reduced: S::Forest<Nonterminal>,
    #[cfg(feature = "alloc")]
    pub follows: Follows,
}

impl<S: Storage> Trees<S> {
    #[inline(always)]
    fn of(nodes: Nodes<S>) -> Self {
        Self {
            nodes,
            long_reduced: Default::default(),
            #[cfg(feature = "alloc")]
            follows: Follows::All,
        }
    }
}

impl<S: Storage> Default for StackForest<S> {
    fn default() -> Self {
        Self {
            form: Form::Anywhere,
            path: Stack::default(),
            trees: Trees::of(Nodes::default()),
            compact_at: MIN_GARBAGE,
            #[cfg(feature = "alloc")]
            is_pinned: false,
            #[cfg(feature = "alloc")]
            held: Held::default(),
        }
    }
}

impl<S: Storage> Clone for StackForest<S> {
    fn clone(&self) -> Self {
        let trees = Trees::of(self.trees.nodes.clone());
        Self { path: self.path.clone(), trees, ..*self }
    }
}

impl<S: Storage> StackForest<S> {
    /// Starts over: with `start`, which is the depth limit, where a sentence does, and else anywhere.
    #[inline]
    pub fn restart(&mut self, start: Option<usize>) {
        self.start_sentence(start.unwrap_or(usize::MAX));
        if start.is_none() {
            self.form = Form::Anywhere;
        }
    }

    /// Starts over at the beginning of a sentence, where a forest is a plain LR stack, and gives it.
    pub fn start_sentence(&mut self, depth_limit: usize) -> &mut Stack<S> {
        self.form = Form::Path { tip: Tip::default(), base: Link::NONE };
        self.trees.nodes.truncate(0);
        self.compact_at = MIN_GARBAGE;
        #[cfg(feature = "alloc")]
        self.held.clear();
        self.path.reset(depth_limit);
        &mut self.path
    }

    /// Reads `next`, which `later` follow.
    #[inline(always)]
    pub fn read_before(
        &mut self,
        tables: &Tables,
        next: Terminal,
        later: &[Terminal],
    ) -> Result<Verdict, Limit> {
        self.read_into::<(), _>(tables, next, later, &mut NoActions).map_err(limit_of)
    }

    /// Reads `next` and tells `sink` of the reductions, which is only meaningful for as long as the
    /// forest is one path from the start of a sentence.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_into<P, K: Sink<P>>(
        &mut self,
        tables: &Tables,
        next: Terminal,
        later: &[Terminal],
        sink: &mut K,
    ) -> Result<Verdict, Stop<K::Error>> {
        if let Form::Path { tip, .. } = &mut self.form {
            let mut step = self.path.step(*tip);
            match step.reduce(tables, next, later, sink) {
                Ok(Halt::Shift(state)) => {
                    *tip = step.shift(state)?;
                    return Ok(Verdict::Shifted);
                }
                Ok(_) => step.undo(),
                Err(stop) => {
                    step.undo();
                    return Err(stop);
                }
            }
        } else if tables.sequels.as_ref().is_some_and(|sequels| self.open_path(sequels, next)) {
            return Ok(Verdict::Shifted);
        }
        Ok(self.read_in_trees(tables, next, later)?)
    }

    /// How many nodes were made or visited, as a measure of the work beyond plain LR parsing.
    pub fn steps(&self) -> usize {
        self.trees.nodes.steps.0
    }

    /// Every path, from its deepest known state to its root. For traces and tests: there can be many.
    #[cfg(feature = "alloc")]
    pub fn paths(&self) -> Vec<Vec<StateId>> {
        let (mut path, mut open): (Vec<StateId>, _) = match self.form {
            Form::Anywhere | Form::After(_) => return Vec::new(),
            Form::Trees(roots) => (Vec::new(), vec![(0, roots)]),
            Form::Path { tip, base } => {
                let states = self.path.below(tip).iter().chain([&tip.state]);
                (states.rev().copied().collect(), vec![(tip.depth + 1, base)])
            }
        };
        let mut paths = Vec::new();
        while let Some((length, list)) = open.pop() {
            path.truncate(length);
            if list == Link::NONE {
                paths.push(path.iter().rev().copied().collect());
                continue;
            }
            let node = self.trees.nodes[list];
            path.push(node.state);
            open.extend((node.next != Link::NONE).then_some((length, node.next)));
            open.push((length + 1, node.below));
        }
        paths
    }

    /// [`StackForest::read_before`] for a token that cannot be shifted on a single path.
    #[inline(never)]
    pub(super) fn read_in_trees(
        &mut self,
        tables: &Tables,
        next: Terminal,
        later: &[Terminal],
    ) -> Result<Verdict, Full> {
        let (roots, has_accepted, old_count) = self.try_with_room(tables, next, later)?;
        Ok(self.adopt(roots, has_accepted, old_count))
    }

    /// Makes `roots` the forest's. If there are none, it goes back to its `old_count` nodes.
    #[inline(always)]
    pub(super) fn adopt(&mut self, roots: Link, has_accepted: bool, old_count: usize) -> Verdict {
        if roots == Link::NONE {
            self.trees.nodes.truncate(old_count);
            return if has_accepted { Verdict::Accepted } else { Verdict::Refused };
        }
        debug_assert!(self.trees.nodes.is_sorted(roots), "roots are distinct and in order");
        self.form = self.form_of(roots);
        if self.trees.nodes.count() >= self.compact_at {
            self.compact();
        }
        Verdict::Shifted
    }

    #[inline(always)]
    pub(super) fn form_of(&self, roots: Link) -> Form {
        let root = self.trees.nodes[roots];
        match root.next {
            Link::NONE => Form::Path { tip: Tip { state: root.state, depth: 0 }, base: root.below },
            _ => Form::Trees(roots),
        }
    }

    /// Gives the roots after `next`, whether it was accepted, and how many nodes the old forest has.
    fn try_with_room(
        &mut self,
        tables: &Tables,
        next: Terminal,
        later: &[Terminal],
    ) -> Result<(Link, bool, usize), Full> {
        let mut has_compacted = false;
        loop {
            let old_count = self.trees.nodes.count();
            if let Ok((roots, has_accepted)) = self.try_token(tables, next, later) {
                return Ok((roots, has_accepted, old_count));
            }
            self.trees.nodes.truncate(old_count);
            if core::mem::replace(&mut has_compacted, true) {
                return Err(Full);
            }
            self.compact();
        }
    }

    pub(super) fn try_token(
        &mut self,
        tables: &Tables,
        next: Terminal,
        later: &[Terminal],
    ) -> Result<(Link, bool), Full> {
        let (nodes, long_reduced) = (&mut self.trees.nodes, &mut self.trees.long_reduced);
        long_reduced.clear();
        let (waiting, shifted, has_accepted) = (Link::NONE, Link::NONE, false);
        let mut phase = ReducePhase {
            nodes,
            long_reduced,
            next,
            later,
            waiting,
            shifted,
            has_accepted,
            #[cfg(feature = "alloc")]
            follows: self.trees.follows,
        };
        match self.form {
            Form::Anywhere => {
                phase.has_accepted = next == Terminal::END;
                if let Some(sequels) = &tables.sequels {
                    phase.add_sequels(tables, sequels.at_start(next))?;
                } else {
                    for state in tables.entry_states(next).rev() {
                        phase.shifted = phase.nodes.add(state, Link::NONE, phase.shifted)?;
                    }
                }
            }
            Form::After(first) => {
                if let Some(sequels) = &tables.sequels {
                    phase.add_sequels(tables, sequels.after(first.0, next))?;
                }
            }
            Form::Trees(mut roots) => {
                while roots != Link::NONE {
                    let root = phase.nodes[roots];
                    phase.run_root(tables, root.state, root.below, 0)?;
                    roots = root.next;
                }
            }
            Form::Path { tip, base } => {
                let mut step = self.path.step(tip);
                let outcome = leave_path(tables, &mut step, base, &mut phase);
                step.undo();
                outcome?;
            }
        }
        phase.finish(tables)?;
        Ok((phase.shifted, phase.has_accepted))
    }

    pub(super) fn compact(&mut self) {
        #[cfg(feature = "alloc")]
        if self.is_pinned {
            return;
        }
        if let Form::Trees(roots) | Form::Path { base: roots, .. } = &mut self.form {
            *roots = self.trees.nodes.compact(*roots);
        }
        self.compact_at = 2 * self.trees.nodes.count() + MIN_GARBAGE;
    }
}

impl<S: Storage> Recognizer for StackForest<S> {
    #[inline(always)]
    fn read(&mut self, tables: &Tables, next: Terminal) -> Result<Verdict, Limit> {
        #[cfg(feature = "alloc")]
        if tables.lookahead > 1 {
            return self.read_or_hold(tables, next);
        }
        self.read_before(tables, next, &[])
    }

    fn admits(&mut self, tables: &Tables, next: Terminal) -> Result<bool, Limit> {
        #[cfg(feature = "alloc")]
        if tables.lookahead > 1 {
            return Ok(self.admits_after_held(tables, next)?);
        }
        let (roots, has_accepted, old_count) = self.try_with_room(tables, next, &[])?;
        self.trees.nodes.truncate(old_count);
        Ok(has_accepted || roots != Link::NONE)
    }
}

/// What has stopped a parse with no actions.
#[inline(always)]
pub(super) fn limit_of(stop: Stop<Infallible>) -> Limit {
    match stop {
        Stop::Limit(limit) => limit,
        Stop::BadValue(_) => Limit::Capacity,
    }
}

/// Reduces within the path, and hands what is left to do to `phase`.
fn leave_path<S: Storage>(
    tables: &Tables,
    step: &mut Step<'_, S>,
    base: Link,
    phase: &mut ReducePhase<'_, S>,
) -> Result<(), Full> {
    let halt = step.reduce::<(), _>(tables, phase.next, phase.later, &mut NoActions);
    match halt.map_err(|_| Full)? {
        Halt::Error => {}
        Halt::Accept => phase.has_accepted = true,
        // Only a trial gets here, and it only asks whether some root is left.
        Halt::Shift(state) => phase.shifted = phase.nodes.add(state, Link::NONE, Link::NONE)?,
        Halt::Underflow(rule) => {
            phase.reduce(tables, rule, base, tables.length(rule) - step.tip().depth - 1)?;
        }
        Halt::Split(_) => {
            let mut below = base;
            for &state in step.below() {
                below = phase.nodes.add(state, below, Link::NONE)?;
            }
            phase.add_root(tables, step.tip().state, below, 0)?;
        }
    }
    Ok(())
}

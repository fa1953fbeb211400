//! The way from the top of a tree down to one slot.
//!
//! Slots are shared between versions of a tree, so none knows its parent. The way is found from the top, by
//! offsets. Lists are balanced, so it is short unless the nodes themselves nest deeply.

use alloc::vec::Vec;

use super::slots::Slot;
use super::{Element, Node, TOP, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A slot among the other children of its parent.
#[derive(Clone, Copy)]
pub struct Step<'t> {
    pub slot: Slot,
    pub index: usize,
    /// How many of the others come before it, and how many after.
    pub before: usize,
    after: usize,
    /// Where the slot's padding begins.
    pub from: usize,
    /// The innermost node around it.
    pub owner: Node<'t>,
}

impl<'t> Step<'t> {
    pub fn is_hidden(self) -> bool {
        self.owner.tree.is_hidden(self.slot, self.index)
    }

    /// What users see of a slot that is not hidden. They do not see the end of the input.
    pub fn element(self) -> Option<Element<'t>> {
        (!self.slot.is_end()).then(|| self.owner.child(self.slot, self.index, self.from))
    }

    /// The child that a walk in this direction meets first.
    fn inside(self, direction: Direction) -> Option<Self> {
        let owner = if self.is_hidden() { self.owner } else { self.element()?.node()? };
        Self::first_in(self.slot, self.from, owner, direction)
    }

    /// That child of `parent`, whose padding begins at `from`.
    fn first_in(parent: Slot, from: usize, owner: Node<'t>, direction: Direction) -> Option<Self> {
        let others = parent.children().len().checked_sub(1)?;
        let before = if direction == Direction::Forward { 0 } else { others };
        let index = parent.children().start + before;
        let slot = owner.tree.slots.get(index);
        let from = if before == 0 { from } else { parent.end(from) - slot.length as usize };
        Some(Self { slot, index, before, after: others - before, from, owner })
    }

    fn beside(self, direction: Direction) -> Option<Self> {
        let (before, after) = match direction {
            Direction::Forward => (self.before + 1, self.after.checked_sub(1)?),
            Direction::Backward => (self.before.checked_sub(1)?, self.after + 1),
        };
        let index = self.index - self.before + before;
        let slot = self.owner.tree.slots.get(index);
        let from = match direction {
            Direction::Forward => self.slot.end(self.from),
            Direction::Backward => self.from - slot.length as usize,
        };
        Some(Self { slot, index, before, after, from, ..self })
    }
}

/// A slot and those above it, outermost first. The top slot is not among them.
pub struct Lineage<'t> {
    pub steps: Vec<Step<'t>>,
}

impl<'t> Lineage<'t> {
    /// That of the slot at `index`, whose padding begins at `from`. The top slot has none.
    pub fn of(tree: &'t Tree, index: usize, from: usize) -> Option<Self> {
        let end = (index != TOP).then(|| tree.slots.get(index).end(from))?;
        let mut step = Step::first_in(tree.top, 0, tree.root(), Direction::Forward)?;
        let mut steps = Vec::new();
        // Only an empty slot can be in either of two neighbours, and make this go back up.
        while step.index != index {
            let may_hold = end <= step.slot.end(step.from);
            if may_hold && let Some(child) = step.inside(Direction::Forward) {
                steps.push(core::mem::replace(&mut step, child));
                continue;
            }
            step = loop {
                match step.beside(Direction::Forward).filter(|next| next.from <= from) {
                    Some(next) => break next,
                    None => step = steps.pop()?,
                }
            };
        }
        steps.push(step);
        Some(Self { steps })
    }

    pub fn last(&self) -> Step<'t> {
        self.steps[self.steps.len() - 1]
    }

    /// Moves to the neighbouring slot in the same node that is not hidden.
    pub fn move_to_sibling(&mut self, direction: Direction) -> Option<Step<'t>> {
        self.move_past(direction, Step::is_hidden)
    }

    /// Moves to the nearest token that is outside the slot.
    pub fn move_to_token(&mut self, direction: Direction) -> Option<Step<'t>> {
        self.move_past(direction, |step| !step.slot.is_token())
    }

    /// Moves to the first token that is in the slot or after it.
    pub fn move_to_first_token(&mut self) -> Option<Step<'t>> {
        while let Some(child) = self.last().inside(Direction::Forward) {
            self.steps.push(child);
        }
        let step = self.last();
        if step.slot.is_token() { Some(step) } else { self.move_to_token(Direction::Forward) }
    }

    /// Moves on to a slot that is not transparent, going into and out of only those that are. After `None`
    /// the lineage is of no use.
    fn move_past(
        &mut self,
        direction: Direction,
        is_transparent: impl Fn(Step<'t>) -> bool,
    ) -> Option<Step<'t>> {
        let mut step = self.steps.pop()?;
        loop {
            let Some(next) = step.beside(direction) else {
                step = self.steps.pop().filter(|&outer| is_transparent(outer))?;
                continue;
            };
            step = next;
            while is_transparent(step)
                && let Some(child) = step.inside(direction)
            {
                self.steps.push(core::mem::replace(&mut step, child));
            }
            if !is_transparent(step) {
                self.steps.push(step);
                return Some(step);
            }
        }
    }
}

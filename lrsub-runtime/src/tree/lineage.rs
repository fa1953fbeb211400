//! The way from the top of a tree down to one slot.
//!
//! Slots are shared between versions of a tree, so none knows its parent. The way is found from the top, by
//! offsets. Lists are balanced, so it is short unless the nodes themselves nest deeply.

use alloc::vec::Vec;

use super::slots::Slot;
use super::{Element, Node, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A slot among the other children of its parent.
#[derive(Clone, Copy)]
pub struct Step<'t> {
    siblings: &'t [Slot],
    pub index: usize,
    /// Where the slot's padding begins.
    pub from: usize,
    /// The innermost node around it.
    pub owner: Node<'t>,
}

impl<'t> Step<'t> {
    pub fn slot(self) -> &'t Slot {
        &self.siblings[self.index]
    }

    pub fn is_hidden(self) -> bool {
        self.owner.tree.is_hidden(self.slot())
    }

    /// What users see of a slot that is not hidden. They do not see the end of the input.
    pub fn element(self) -> Option<Element<'t>> {
        (!self.slot().is_end()).then(|| self.owner.child(self.slot(), self.from))
    }

    /// The child that a walk in this direction meets first.
    fn inside(self, direction: Direction) -> Option<Self> {
        let siblings = &self.owner.tree.slots[self.slot().children()];
        let last = siblings.last()?;
        let (index, from) = match direction {
            Direction::Forward => (0, self.from),
            Direction::Backward => {
                (siblings.len() - 1, self.slot().end(self.from) - last.length as usize)
            }
        };
        let owner = if self.is_hidden() { self.owner } else { self.element()?.node()? };
        Some(Self { siblings, index, from, owner })
    }

    fn beside(self, direction: Direction) -> Option<Self> {
        let (index, from) = match direction {
            Direction::Forward => (self.index + 1, self.slot().end(self.from)),
            Direction::Backward => {
                let index = self.index.checked_sub(1)?;
                (index, self.from - self.siblings[index].length as usize)
            }
        };
        (index < self.siblings.len()).then_some(Self { index, from, ..self })
    }
}

/// A slot and those above it, outermost first. The top slot is not among them.
pub struct Lineage<'t> {
    pub steps: Vec<Step<'t>>,
}

impl<'t> Lineage<'t> {
    /// That of `slot`, whose padding begins at `from`. The top slot has none.
    pub fn of(tree: &'t Tree, slot: &Slot, from: usize) -> Option<Self> {
        let siblings = &tree.slots[tree.top.children()];
        if core::ptr::eq(slot, &tree.top) || siblings.is_empty() {
            return None;
        }
        let mut step = Step { siblings, index: 0, from: 0, owner: tree.root() };
        let mut steps = Vec::new();
        // Only an empty slot can be in either of two neighbours, and make this go back up.
        while !core::ptr::eq(step.slot(), slot) {
            let may_hold = slot.end(from) <= step.slot().end(step.from);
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
        self.move_past(direction, |step| !step.slot().is_token())
    }

    /// Moves to the first token that is in the slot or after it.
    pub fn move_to_first_token(&mut self) -> Option<Step<'t>> {
        while let Some(child) = self.last().inside(Direction::Forward) {
            self.steps.push(child);
        }
        let step = self.last();
        if step.slot().is_token() { Some(step) } else { self.move_to_token(Direction::Forward) }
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

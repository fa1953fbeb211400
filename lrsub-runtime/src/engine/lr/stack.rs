//! The parse stack, on which the reductions made for one token can be taken back.
//!
//! That is what makes expected sets exact at no cost to a correct input: merged states and default
//! reductions may reduce before they notice an error, and the error is judged without them.

use core::marker::PhantomData;

use super::reduce::{Halt, ParseStack, is_looping, reduce_all};
use crate::base::{Buffer, RuleId, StateId, Storage, Terminal};
use crate::protocol::{Limit, NoActions, Sink, Stop};
use crate::tables::{Action, Tables};

/// The top of a [`Stack`], apart from it so that a loop can keep it in registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tip {
    /// The current state.
    pub state: StateId,
    /// How many states are below it.
    pub depth: usize,
}

/// The states below a [`Tip`].
pub struct Stack<S: Storage> {
    /// Never shortened: popping only lowers the tip, so a popped state stays until it is overwritten.
    slots: S::Stack<StateId>,
    /// The states that the current step overwrote, the highest first.
    overwritten: S::Stack<StateId>,
    limit: usize,
}

impl<S: Storage> Default for Stack<S> {
    fn default() -> Self {
        Self { slots: Default::default(), overwritten: Default::default(), limit: usize::MAX }
    }
}

impl<S: Storage> Clone for Stack<S> {
    fn clone(&self) -> Self {
        Self { slots: self.slots.duplicate(), overwritten: Default::default(), limit: self.limit }
    }
}

impl<S: Storage> Stack<S> {
    /// Empties the stack, to hold at most `limit` symbols.
    pub fn reset(&mut self, limit: usize) {
        self.slots.truncate(limit);
        self.limit = limit;
    }

    /// The states below `tip`, the lowest first.
    pub fn below(&self, tip: Tip) -> &[StateId] {
        self.slots.get(..tip.depth).unwrap_or_default()
    }

    /// The most states that it has held.
    pub fn capacity(&self) -> usize {
        self.slots.len()
    }

    /// Begins the work for one token.
    #[inline(always)]
    pub fn step(&mut self, tip: Tip) -> Step<'_, S> {
        Step { stack: self, from: tip, tip, intact: tip.depth }
    }

    /// Whether a deterministic parser at `tip` would shift or accept `terminal`.
    pub fn admits(&mut self, tables: &Tables, tip: Tip, terminal: Terminal) -> bool {
        let mut step = self.step(tip);
        let halt = step.reduce::<(), _>(tables, terminal, &[], &mut NoActions);
        step.undo();
        !matches!(halt, Ok(Halt::Error))
    }

    /// Shows `visit` the reductions that a deterministic parser at `tip` would make for `terminal`.
    #[cfg(feature = "alloc")]
    pub fn reductions(
        &mut self,
        tables: &Tables,
        tip: Tip,
        terminal: Terminal,
        visit: &mut dyn FnMut(RuleId),
    ) {
        let mut step = self.step(tip);
        let _ =
            step.reduce::<(), _>(tables, terminal, &[], &mut crate::protocol::Reductions(visit));
        step.undo();
    }

    #[inline(always)]
    fn push<E>(&mut self, tip: Tip, state: StateId) -> Result<Tip, Stop<E>> {
        match self.slots.get_mut(tip.depth) {
            Some(slot) => *slot = tip.state,
            None => self.grow(tip.state)?,
        }
        Ok(Tip { state, depth: tip.depth + 1 })
    }

    #[cold]
    fn grow<E>(&mut self, state: StateId) -> Result<(), Stop<E>> {
        if self.slots.len() >= self.limit {
            return Err(Stop::Limit(Limit::Depth));
        }
        Ok(self.slots.try_push(state)?)
    }

    /// Keeps `slots[low..high]`, after the `kept` states above them.
    fn keep(&mut self, kept: usize, low: usize, high: usize) {
        self.overwritten.truncate(kept);
        let states = self.slots.get(low..high).unwrap_or_default();
        // Both buffers have one size, so what was in the one fits in the other.
        let _ = self.overwritten.try_extend(states.iter().rev().copied());
    }

    #[cold]
    fn put_back(&mut self, low: usize, high: usize) {
        let slots = self.slots.get_mut(low..high).unwrap_or_default();
        slots.iter_mut().rev().zip(self.overwritten.iter()).for_each(|(slot, &old)| *slot = old);
    }
}

/// The work for one token, which ends with [`Step::shift`] or [`Step::undo`].
pub struct Step<'a, S: Storage> {
    stack: &'a mut Stack<S>,
    from: Tip,
    tip: Tip,
    /// The slots below this are as the step found them.
    intact: usize,
}

impl<S: Storage> Step<'_, S> {
    /// Reduces for as long as the tables say so, when the input goes on with `next` and `later`.
    #[cfg_attr(all(feature = "alloc", not(debug_assertions)), inline(always))]
    pub fn reduce<P, K: Sink<P>>(
        &mut self,
        tables: &Tables,
        next: Terminal,
        later: &[Terminal],
        sink: &mut K,
    ) -> Result<Halt, Stop<K::Error>> {
        reduce_all(&mut Reducing { step: self, tables, next, later, sink, payload: PhantomData })
    }

    /// Makes one symbol of the top `length`, and gives the state below it. `None` if there are fewer.
    #[inline(always)]
    pub fn pop(&mut self, length: usize) -> Option<StateId> {
        let depth = self.tip.depth.wrapping_sub(length);
        let uncovered = *self.stack.slots.get(depth)?;
        self.tip.depth = depth + 1;
        Some(uncovered)
    }

    /// Pushes the left side of an empty production, in tables with so many `rows`.
    /// False if the stack [`is_looping`].
    #[inline(always)]
    pub fn push_empty<E>(&mut self, rows: u16) -> Result<bool, Stop<E>> {
        if is_looping(self.from.depth, self.tip.depth, rows) {
            return Ok(false);
        } else if self.tip.depth < self.intact {
            self.stack.keep(self.from.depth - self.intact, self.tip.depth, self.intact);
            self.intact = self.tip.depth;
        }
        self.tip = self.stack.push(self.tip, self.tip.state)?;
        Ok(true)
    }

    /// Ends a reduction, in the state that its left side leads to.
    #[inline(always)]
    pub fn enter(&mut self, state: StateId) {
        self.tip.state = state;
    }

    /// The top of the stack after the reductions.
    #[inline(always)]
    pub fn tip(&self) -> Tip {
        self.tip
    }

    /// The states below [`Step::tip`], the lowest first.
    #[inline(always)]
    pub fn below(&self) -> &[StateId] {
        self.stack.below(self.tip)
    }

    /// Keeps the reductions and takes the token.
    #[inline(always)]
    pub fn shift<E>(self, state: StateId) -> Result<Tip, Stop<E>> {
        self.stack.push(self.tip, state)
    }

    /// Like [`Step::shift`], but undoes the step if the stack has no room.
    #[inline(always)]
    pub fn try_shift(self, state: StateId) -> Option<Tip> {
        let shifted = self.stack.push::<()>(self.tip, state).ok();
        if shifted.is_none() {
            self.undo();
        }
        shifted
    }

    /// Takes the reductions back, so that the tip from before the step holds again.
    #[inline(always)]
    pub fn undo(self) {
        self.stack.put_back(self.intact, self.from.depth);
    }
}

/// A step, with all that its reductions need.
struct Reducing<'a, 'stack, S: Storage, P, K> {
    step: &'a mut Step<'stack, S>,
    tables: &'a Tables,
    next: Terminal,
    later: &'a [Terminal],
    sink: &'a mut K,
    payload: PhantomData<P>,
}

impl<S: Storage, P, K: Sink<P>> ParseStack for Reducing<'_, '_, S, P, K> {
    type Break = Stop<K::Error>;

    #[inline(always)]
    fn action(&mut self) -> Result<Action, Self::Break> {
        Ok(self.tables.decide(self.step.tip.state, self.next, self.later.iter().copied()))
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Self::Break> {
        let (step, tables, length) = (&mut *self.step, self.tables, self.tables.length(rule));
        let uncovered = if length > 0 {
            let Some(state) = step.pop(length) else { return Ok(Some(Halt::Underflow(rule))) };
            state
        } else if step.push_empty(tables.rows)? {
            step.tip.state
        } else {
            return Ok(Some(Halt::Error));
        };
        let left = match tables.unit_chains {
            #[cfg(feature = "alloc")]
            Some(chains) if !K::HEARS_UNITS => chains.end(uncovered, tables.left(rule), self.next),
            _ => tables.left(rule),
        };
        step.enter(tables.goto(uncovered, left));
        self.sink.reduce(rule).map(|()| None)
    }
}

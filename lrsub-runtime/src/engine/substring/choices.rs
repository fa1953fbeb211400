//! Choices that later tokens decide, for a forest that is given one token at a time.
//!
//! A token that meets such a choice is held back, with those after it, until they settle the matter. It
//! is only tried out in the meantime. So each choice is made by the same tokens as in a parser that
//! reads ahead, also where precedence has ruled out a way that the grammar would allow.

use super::forest::{Form, StackForest, limit_of};
use super::nodes::Link;
use super::reduce_phase::Follows;
use crate::base::{Full, Storage, Terminal};
use crate::engine::lr::{Halt, Stack, Tip};
use crate::protocol::{Limit, NoActions, Sink, Stop, Verdict};
use crate::tables::{MAX_LOOKAHEAD, Tables};

/// How many states of a path a trial begins with. It takes more when a reduction needs them.
const FIRST_REACH: usize = 8;

/// The tokens that a forest has taken and its stacks have not. They are fewer than the tables' lookahead.
#[derive(Clone, Copy, Default)]
pub(super) struct Held {
    kinds: [Terminal; MAX_LOOKAHEAD],
    count: usize,
}

impl Held {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    fn and(mut self, next: Terminal) -> Self {
        self.kinds[self.count] = next;
        Self { count: self.count + 1, ..self }
    }

    fn kinds(&self) -> &[Terminal] {
        &self.kinds[..self.count]
    }
}

impl<S: Storage> StackForest<S> {
    /// The forest as an LR stack, if it is one path.
    #[inline(always)]
    pub(crate) fn only_path(&mut self) -> Option<(&mut Stack<S>, &mut Tip)> {
        let Form::Path { tip, .. } = &mut self.form else { return None };
        Some((&mut self.path, tip))
    }

    /// Shifts or accepts `next`, if `later` decides every choice on the way. Otherwise the stacks stay as
    /// they are, but `sink` has heard the reductions up to the first that is open.
    #[inline(always)]
    pub(crate) fn read_if_decided<P, K: Sink<P>>(
        &mut self,
        tables: &Tables,
        next: Terminal,
        later: &[Terminal],
        sink: &mut K,
    ) -> Result<Option<Verdict>, Stop<K::Error>> {
        if let Some((stack, tip)) = self.only_path() {
            let mut step = stack.step(*tip);
            let halt = step.reduce(tables, next, later, sink);
            if let Ok(Halt::Shift(state)) = halt {
                *tip = step.shift(state)?;
                return Ok(Some(Verdict::Shifted));
            }
            step.undo();
            match halt? {
                Halt::Accept => return Ok(Some(Verdict::Accepted)),
                Halt::Underflow(_) => {}
                _ => return Ok(None),
            }
        }
        let old_count = self.trees.nodes.count();
        self.trees.follows = Follows::Decided;
        let outcome = self.try_token(tables, next, later);
        self.trees.follows = Follows::All;
        let (roots, has_accepted) = outcome.unwrap_or((Link::NONE, false));
        let verdict = self.adopt(roots, has_accepted, old_count);
        Ok((verdict != Verdict::Refused).then_some(verdict))
    }

    /// Reads `next`, and as many of the tokens before it as that decides.
    pub(super) fn read_or_hold(
        &mut self,
        tables: &Tables,
        next: Terminal,
    ) -> Result<Verdict, Limit> {
        let decide = |forest: &mut Self, next, later: &[_]| {
            forest.read_if_decided::<(), _>(tables, next, later, &mut NoActions).map_err(limit_of)
        };
        if self.held.count == 0
            && let Some(verdict) = decide(self, next, &[])?
        {
            return Ok(verdict);
        }
        let held = self.held.and(next);
        let verdict = self.try_tokens(tables, held.kinds(), held.count)?;
        if verdict != Verdict::Shifted {
            return Ok(verdict);
        }
        let mut rest = held.kinds();
        while let [first, later @ ..] = rest {
            if rest.len() >= tables.lookahead.into() {
                self.read_before(tables, *first, later)?;
            } else if decide(self, *first, later)?.is_none() {
                break;
            }
            rest = later;
        }
        self.held = rest.iter().fold(Held::default(), |held, &kind| held.and(kind));
        Ok(verdict)
    }

    /// Whether `next` could be read after the tokens that are held.
    pub(super) fn admits_after_held(
        &mut self,
        tables: &Tables,
        next: Terminal,
    ) -> Result<bool, Full> {
        if let (Form::Path { tip, .. }, 0) = (self.form, self.held.count) {
            let mut step = self.path.step(tip);
            let halt = step.reduce::<(), _>(tables, next, &[], &mut NoActions);
            step.undo();
            if let Ok(halt @ (Halt::Shift(_) | Halt::Accept | Halt::Error)) = halt {
                return Ok(halt != Halt::Error);
            }
        }
        let held = self.held.and(next);
        Ok(self.try_tokens(tables, held.kinds(), held.count)? != Verdict::Refused)
    }

    /// Reads the tokens that are held, and takes every way that they leave open.
    pub(super) fn release_held(&mut self, tables: &Tables) -> Result<(), Limit> {
        let held = core::mem::take(&mut self.held);
        let mut rest = held.kinds();
        while let Some(&first) = rest.split_off_first() {
            self.read_before(tables, first, rest)?;
        }
        Ok(())
    }

    /// What would come of reading the first `count` of `tokens`, each with the rest as lookahead.
    pub(crate) fn try_tokens(
        &mut self,
        tables: &Tables,
        tokens: &[Terminal],
        count: usize,
    ) -> Result<Verdict, Full> {
        let (mut reach, mut has_compacted) = (FIRST_REACH, false);
        loop {
            let (form, old_count) = (self.form, self.trees.nodes.count());
            let outcome = self.try_within(tables, tokens, count, reach);
            (self.form, self.trees.follows) = (form, Follows::All);
            self.trees.nodes.truncate(old_count);
            match outcome {
                Ok(Some(verdict)) => return Ok(verdict),
                Ok(None) => reach *= 2,
                Err(full) if core::mem::replace(&mut has_compacted, true) => return Err(full),
                Err(_) => self.compact(),
            }
        }
    }

    /// A trial that makes nodes of no more than `reach` states under the top of a path, so that it costs
    /// the same at any depth. `None` if no stack is left, and some went further down.
    fn try_within(
        &mut self,
        tables: &Tables,
        tokens: &[Terminal],
        count: usize,
        reach: usize,
    ) -> Result<Option<Verdict>, Full> {
        if let Form::Path { tip, base } = self.form {
            let left_out = tip.depth.saturating_sub(reach);
            let mut roots = base;
            if left_out > 0 {
                (roots, self.trees.follows) = (Link::NONE, Follows::Known);
            }
            for &state in self.path.below(tip)[left_out..].iter().chain([&tip.state]) {
                roots = self.trees.nodes.add(state, roots, Link::NONE)?;
            }
            self.form = Form::Trees(roots);
        }
        let mut has_dropped = false;
        for (index, &next) in tokens.iter().enumerate().take(count) {
            let (roots, has_accepted) = self.try_token(tables, next, &tokens[index + 1..])?;
            has_dropped |=
                self.trees.follows == Follows::Known && !self.trees.long_reduced.is_empty();
            if has_accepted {
                return Ok(Some(Verdict::Accepted));
            } else if roots == Link::NONE {
                return Ok((!has_dropped).then_some(Verdict::Refused));
            }
            self.form = Form::Trees(roots);
        }
        Ok(Some(Verdict::Shifted))
    }
}

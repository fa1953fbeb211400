//! A parser that runs ahead of an LR stack, and leaves it as it is.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::lr::{Halt, ParseStack, is_looping, reduce_all};
use crate::base::{RuleId, StateId, Terminal};
use crate::tables::{Action, Tables};

/// A stack whose lower part is borrowed, so that it costs nothing to start at any depth.
pub struct Scout<'a> {
    tables: &'a Tables,
    /// What it has not popped of the other stack.
    borrowed: &'a [StateId],
    /// The states between those and `top`.
    pushed: &'a mut Vec<StateId>,
    top: StateId,
    next: Terminal,
    later: &'a [Terminal],
    /// Its depth before `next`.
    from: usize,
}

impl<'a> Scout<'a> {
    /// On the stack that has `top` over `borrowed`. `pushed` is work space.
    #[inline(always)]
    pub fn new(
        tables: &'a Tables,
        borrowed: &'a [StateId],
        top: StateId,
        pushed: &'a mut Vec<StateId>,
    ) -> Self {
        pushed.clear();
        Self { tables, borrowed, pushed, top, next: Terminal::END, later: &[], from: 0 }
    }

    /// Whether it takes the first `count` of `tokens`, each with the rest as lookahead. `None` if that
    /// depends on more tokens, or on what lies under the stack.
    #[inline(always)]
    pub fn takes(mut self, tokens: &'a [Terminal], count: usize) -> Option<bool> {
        for (index, &next) in tokens.iter().enumerate().take(count) {
            (self.next, self.later, self.from) = (next, &tokens[index + 1..], self.depth());
            let Ok(halt) = reduce_all(&mut self);
            match halt {
                Halt::Shift(state) => self.pushed.push(core::mem::replace(&mut self.top, state)),
                Halt::Accept => break,
                Halt::Error => return Some(false),
                Halt::Split(_) | Halt::Underflow(_) => return None,
            }
        }
        Some(true)
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.borrowed.len() + self.pushed.len()
    }
}

impl ParseStack for Scout<'_> {
    type Break = Infallible;

    #[inline(always)]
    fn action(&mut self) -> Result<Action, Infallible> {
        Ok(self.tables.decide(self.top, self.next, self.later.iter().copied()))
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Infallible> {
        if is_looping(self.from, self.depth(), self.tables.rows) {
            return Ok(Some(Halt::Error));
        }
        self.pushed.push(self.top);
        let depth = self.depth().saturating_sub(self.tables.length(rule));
        self.pushed.truncate(depth.saturating_sub(self.borrowed.len()));
        self.borrowed = &self.borrowed[..depth.min(self.borrowed.len())];
        let Some(&uncovered) = self.pushed.last().or(self.borrowed.last()) else {
            return Ok(Some(Halt::Underflow(rule)));
        };
        self.top = self.tables.goto(uncovered, self.tables.left(rule));
        Ok(None)
    }
}

//! Runs the LR tables over edited input, on top of a stack that it leaves unchanged.

use super::change::Change;
use super::lexed::Lexed;
use super::likelihood::BIT;
#[cfg(feature = "alloc")]
use super::lookup::Lookup;
use super::table::Number;
use crate::base::{Buffer, Full, RuleId, StateId, Storage, Terminal};
use crate::engine::lr::{Halt, ParseStack, is_looping, reduce_all};
use crate::tables::Action;

/// Against a production whose last token starts a line that does not line up with its first, and for
/// one that is ended just where the indentation comes back to its own.
const LAYOUT: i32 = 6 * BIT;

/// A symbol on a stack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub state: StateId,
    /// The token that it starts at.
    pub token: Number,
}

/// A stack that shares its lowest frames with others.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub shared: &'a [Frame],
    pub own: &'a [Frame],
}

impl View<'_> {
    pub fn height(self) -> usize {
        self.shared.len() + self.own.len()
    }

    /// The frame at `index` from the bottom.
    pub fn frame(self, index: usize) -> Frame {
        let own = || self.own.get(index.wrapping_sub(self.shared.len()));
        self.shared.get(index).or_else(own).copied().unwrap_or_default()
    }

    /// Whether the two, which share one stack, have the same states and so the same future.
    pub fn is_like(self, other: Self) -> bool {
        let mut unshared = (self.shared.len().min(other.shared.len())..self.height()).rev();
        self.height() == other.height()
            && unshared.all(|index| self.frame(index).state == other.frame(index).state)
    }
}

/// A parser for trying repairs.
pub struct Trial<'a, S: Storage> {
    pub input: &'a Lexed<'a>,
    /// The stack as far as it is settled.
    pub base: S::Stack<Frame>,
    /// How many frames of `base` are on the current stack.
    pub shared: usize,
    /// The frames above those.
    pub own: S::Stack<Frame>,
    /// What the layout of the text has said since the stack was loaded.
    pub score: i32,
    /// How many actions and copies it has made.
    pub steps: usize,
}

impl<'a, S: Storage> Trial<'a, S> {
    /// A parser that has no stack until it is [restarted](Self::restart).
    pub fn new(input: &'a Lexed<'a>) -> Self {
        let (base, own) = Default::default();
        Self { input, base, shared: 0, own, score: 0, steps: 0 }
    }

    pub fn load(&mut self, shared: usize, own: &[Frame]) -> Result<(), Full> {
        (self.shared, self.score) = (shared, 0);
        self.steps += own.len();
        self.own.clear();
        self.own.try_extend(own.iter().copied())
    }

    /// Goes back to the base.
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn rewind(&mut self) {
        (self.shared, self.score) = (self.base.len(), 0);
        self.own.clear();
    }

    /// Goes back to the start of the input.
    pub fn restart(&mut self) -> Result<(), Full> {
        self.base.clear();
        self.base.try_push(Frame::default())?;
        self.rewind();
        Ok(())
    }

    /// Makes the current stack the base.
    pub fn settle(&mut self) -> Result<(), Full> {
        self.base.truncate(self.shared);
        self.base.try_extend(self.own.iter().copied())?;
        self.rewind();
        Ok(())
    }

    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn view(&self) -> View<'_> {
        self.view_of(self.shared, &self.own)
    }

    pub fn view_of<'v>(&'v self, shared: usize, own: &'v [Frame]) -> View<'v> {
        View { shared: self.base.get(..shared).unwrap_or_default(), own }
    }

    /// Reads from the token `start` to the position `end`, with the edits of `script`. Gives the token
    /// at which it failed, after which the stack is of no use.
    pub fn run(
        &mut self,
        start: usize,
        mut script: &[Change],
        end: usize,
    ) -> Result<Option<usize>, Full> {
        let mut position = start;
        loop {
            let change = script.split_off_first();
            for index in position..change.map_or(end, |change| change.start()) {
                if !self.read(self.input.kind(index), index, true)? {
                    return Ok(Some(index));
                }
            }
            let Some(change) = change else { return Ok(None) };
            if let Some(put) = change.put()
                && !self.read(put, change.start(), change.removes)?
            {
                return Ok(Some(change.start()));
            }
            position = change.end();
        }
    }

    /// Reads one token that stands at the token `index`, or if not `is_in_place`, just before it.
    #[inline]
    fn read(&mut self, kind: Terminal, index: usize, is_in_place: bool) -> Result<bool, Full> {
        let (state, height) = (self.top().state, self.shared + self.own.len());
        match reduce_all(&mut Reducing { trial: self, state, kind, index, height })? {
            Halt::Shift(state) => {
                self.own.try_push(Frame { state, token: index as Number })?;
                if self.input.entries[index].step.is_some() {
                    self.judge_layout(state, index, is_in_place);
                }
            }
            Halt::Accept => {
                self.own.clear();
                self.shared = 0;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    #[inline]
    fn top(&self) -> Frame {
        let shared = || self.base.get(self.shared.wrapping_sub(1));
        self.own.last().or_else(shared).copied().unwrap_or_default()
    }

    /// Pops `count` frames, at least one, and gives the last.
    #[inline]
    fn pop(&mut self, count: usize) -> Frame {
        if let Some(left) = self.own.len().checked_sub(count) {
            let lowest = self.own[left];
            self.own.truncate(left);
            return lowest;
        }
        self.shared = self.shared.saturating_sub(count - self.own.len());
        self.own.clear();
        self.base.get(self.shared).copied().unwrap_or_default()
    }

    /// Weighs a token that stands at or just before the start of a line, if it ends a production.
    fn judge_layout(&mut self, state: StateId, index: usize, is_in_place: bool) {
        let (tables, view, entries) = (&self.input.syntax.tables, self.view(), self.input.entries);
        let length = tables.only_rule(state).map_or(0, |rule| tables.length(rule));
        if length < 3 {
            return;
        }
        let first = &entries[view.frame(view.height().saturating_sub(length)).token as usize];
        let (previous, next) = (&entries[index.saturating_sub(1)], &entries[index]);
        let is_misaligned = first.is_deeper_than(next) || next.is_deeper_than(first);
        if is_in_place && is_misaligned {
            self.score = self.score.saturating_sub(LAYOUT);
        } else if !is_in_place && previous.is_deeper_than(first) && !next.is_deeper_than(first) {
            self.score = self.score.saturating_add(LAYOUT);
        }
    }
}

/// A trial that has the token `index`, of this `kind`, next.
struct Reducing<'t, 'a, S: Storage> {
    trial: &'t mut Trial<'a, S>,
    state: StateId,
    kind: Terminal,
    index: usize,
    /// That of the stack at the last shift.
    height: usize,
}

impl<S: Storage> ParseStack for Reducing<'_, '_, S> {
    type Break = Full;

    #[inline(always)]
    fn action(&mut self) -> Result<Action, Full> {
        self.trial.steps += 1;
        Ok(self.trial.input.lookup.action(self.state, self.kind))
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Full> {
        let (tables, trial) = (&self.trial.input.syntax.tables, &mut *self.trial);
        let token = match tables.length(rule) {
            0 if is_looping(self.height, trial.shared + trial.own.len(), tables.rows) => {
                return Ok(Some(Halt::Error));
            }
            0 => self.index as Number,
            length => trial.pop(length).token,
        };
        self.state = trial.input.lookup.goto(trial.top().state, tables.left(rule));
        trial.own.try_push(Frame { state: self.state, token }).map(|()| None)
    }
}

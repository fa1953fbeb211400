//! Parses tokens into slots as they are read, so that no list of them is kept.

use alloc::collections::VecDeque;
use core::convert::Infallible;
use core::iter;

use super::builder::Builder;
use super::segment::Segment;
use super::slots::Slot;
use super::store::Slots;
use crate::base::{RuleId, StateId, Terminal};
use crate::engine::lr::{Halt, ParseStack, is_looping, reduce_all};
use crate::engine::{Driver, Dynamic, Language};
use crate::tables::{Action, Tables};

/// After how many tokens the memory is added up again.
const CHECK_INTERVAL: usize = 64;

/// Where the tokens of a tree come from.
pub trait TokenSlots {
    /// The next token, or `None` if it cannot be had. It is not asked again after the end of the input.
    fn next(&mut self) -> Option<Slot>;

    /// How many bytes it has put by for the tokens so far.
    fn memory(&self) -> usize;

    /// The action in `state` for the token that it gave last, where later ones must decide.
    fn decide(&mut self, _tables: &Tables, _state: StateId, _last: Terminal) -> Action {
        Action::Error
    }
}

/// Why tokens have given no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    /// They are no sentence.
    Refused,
    /// The tree would pass the memory limit.
    Full,
}

/// The slots of the sentence that `tokens` are, and the one on top. They may take `limit` bytes.
pub fn grow<G: Language>(
    language: G::Handle,
    tokens: &mut impl TokenSlots,
    limit: usize,
) -> Result<(Slots, Slot), Stopped> {
    let syntax = G::syntax(language);
    let mut builder = Builder::fresh(syntax);
    let end = match Driver::of(&syntax.tables) {
        Driver::Generalized => parse_generalized(&mut builder, tokens, limit)?,
        Driver::Lookahead => parse::<Dynamic>(
            syntax,
            &mut builder,
            &mut Window { tokens, ahead: VecDeque::new() },
            limit,
        )?,
        Driver::Lr => parse::<G>(language, &mut builder, tokens, limit)?,
    };
    let top = builder.finish(end);
    check(builder.memory() + tokens.memory(), limit).map(|()| (builder.slots, top))
}

pub fn check(memory: usize, limit: usize) -> Result<(), Stopped> {
    if memory > limit { Err(Stopped::Full) } else { Ok(()) }
}

/// Gives the end of the input, with the start symbol on the stack.
#[inline(never)]
fn parse<G: Language>(
    language: G::Handle,
    builder: &mut Builder,
    tokens: &mut impl TokenSlots,
    limit: usize,
) -> Result<Slot, Stopped> {
    let tables = &G::syntax(language).tables;
    loop {
        for _ in 0..CHECK_INTERVAL {
            let token = tokens.next().ok_or(Stopped::Refused)?;
            let (next, depth) = (token.lead, builder.depth());
            let Ok(halt) = reduce_all(&mut Reducing { builder, tables, tokens, next, depth });
            match halt {
                Halt::Shift(state) => builder.shift_to(token, state),
                Halt::Accept => return Ok(token),
                _ => return Err(Stopped::Refused),
            }
        }
        check(builder.memory() + tokens.memory(), limit)?;
    }
}

/// Like [`parse`], on a graph of stacks.
fn parse_generalized(
    builder: &mut Builder,
    tokens: &mut dyn TokenSlots,
    limit: usize,
) -> Result<Slot, Stopped> {
    let mut segment = Segment::new(&builder.syntax.tables, builder);
    loop {
        let token = tokens.next().filter(|&token| segment.read(token)).ok_or(Stopped::Refused)?;
        check(segment.memory() + tokens.memory(), limit)?;
        if token.is_end() {
            segment.finish(builder);
            return Ok(token);
        }
    }
}

/// A builder, with the token that comes next.
struct Reducing<'a, T> {
    builder: &'a mut Builder,
    tables: &'static Tables,
    tokens: &'a mut T,
    next: Terminal,
    /// That of the stack at the start.
    depth: usize,
}

impl<T: TokenSlots> ParseStack for Reducing<'_, T> {
    type Break = Infallible;

    #[inline(always)]
    fn action(&mut self) -> Result<Action, Infallible> {
        Ok(match self.tables.action(self.builder.state, self.next) {
            Action::Split(_) => self.tokens.decide(self.tables, self.builder.state, self.next),
            action => action,
        })
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Infallible> {
        if self.builder.reduce_short(self.tables, rule).is_some() {
            return Ok(None);
        }
        self.builder.reduce(rule);
        Ok(is_looping(self.depth + 1, self.builder.depth(), self.tables.rows)
            .then_some(Halt::Error))
    }
}

/// Tokens that can be read ahead.
struct Window<'a> {
    tokens: &'a mut dyn TokenSlots,
    ahead: VecDeque<Slot>,
}

impl TokenSlots for Window<'_> {
    fn next(&mut self) -> Option<Slot> {
        self.ahead.pop_front().or_else(|| self.tokens.next())
    }

    fn memory(&self) -> usize {
        self.tokens.memory()
    }

    fn decide(&mut self, tables: &Tables, state: StateId, last: Terminal) -> Action {
        while self.ahead.len() + 1 < tables.lookahead.into()
            && self.ahead.back().map_or(last, |token| token.lead) != Terminal::END
        {
            let Some(token) = self.tokens.next() else { return Action::Error };
            self.ahead.push_back(token);
        }
        let later = self.ahead.iter().map(|token| token.lead).chain(iter::repeat(Terminal::END));
        tables.decide(state, last, later)
    }
}

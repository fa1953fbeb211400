//! The plain LR driver, for tables in which one token decides.

mod stack;

use core::convert::Infallible;
use core::ops::Range;

pub use stack::{Halt, Stack, Step, Tip};

use crate::actions::{Lexeme, Stop};
use crate::error::{Cause, Failure, TerminalSet};
use crate::ids::RuleId;
use crate::input::Lexemes;
use crate::language::Language;
use crate::scanner::Token;
use crate::storage::Storage;
use crate::tables::Tables;

/// Hears of each step of a parse, in order. `P` is what comes with a token.
pub trait Sink<P> {
    /// What it can fail with.
    type Error;

    /// Whether it cares about the steps at all. If not, an ambiguous input is as good as any.
    const LISTENS: bool = true;

    /// A token was taken.
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Stop<Self::Error>>;

    /// A production is complete.
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Self::Error>>;

    /// Where the last failure belongs, if not at the next token.
    fn failed_at(&self) -> Option<Range<usize>> {
        None
    }
}

/// The sink of a parse that only recognises.
#[derive(Clone, Copy, Debug)]
pub struct NoActions;

impl<P> Sink<P> for NoActions {
    type Error = Infallible;

    const LISTENS: bool = false;

    #[inline(always)]
    fn shift(&mut self, _: Token, _: P) -> Result<(), Stop<Infallible>> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _: RuleId) -> Result<(), Stop<Infallible>> {
        Ok(())
    }
}

/// Parses all of `source` on an empty `stack`.
#[inline(always)]
pub fn parse<
    'input,
    G: Language,
    S: Storage,
    I: Lexemes<'input>,
    K: Sink<Lexeme<'input, I::Token>>,
>(
    language: G::Handle,
    stack: &mut Stack<S>,
    source: &mut I,
    sink: &mut K,
) -> Result<(), Failure<K::Error>> {
    let (mut tip, mut index) = (Tip::default(), 0);
    let (token, stop) = loop {
        let token = source.next_token();
        let mut step = stack.step(tip);
        let state = match G::reduce_for(language, &mut step, token.kind, sink) {
            Ok(Halt::Shift(state)) => state,
            Ok(Halt::Accept) => return Ok(()),
            Ok(_) => {
                step.undo();
                let cause = Cause::Unexpected(expected(&G::syntax(language).tables, stack, tip));
                return Err(Failure { token, index, cause });
            }
            Err(stop) => break (token, stop),
        };
        match step.shift(state) {
            Ok(shifted) => tip = shifted,
            Err(stop) => break (token, stop),
        }
        if let Err(stop) = sink.shift(token, source.lexeme(token)) {
            break (token, stop);
        }
        index += 1;
    };
    Err(Failure::stopped(token, index, stop, sink.failed_at()))
}

/// Exactly the terminals that can come next.
#[cold]
pub fn expected<S: Storage>(tables: &Tables, stack: &mut Stack<S>, tip: Tip) -> TerminalSet {
    tables.terminals().filter(|&terminal| stack.admits(tables, tip, terminal)).collect()
}

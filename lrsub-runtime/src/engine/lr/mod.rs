//! The plain LR driver, for tables in which one token decides: Knuth's algorithm, as in Sippu and
//! Soisalon-Soininen, *Parsing Theory*, volume II.
//!
//! It departs from the textbook in two ways. A state that can only reduce does so whatever follows,
//! and merged states may reduce on a token that is wrong. Neither ever shifts a wrong token, and
//! `stack` takes those reductions back, so an error has the place and the expected set that a
//! canonical parser would give.

mod reduce;
mod stack;

pub use reduce::{Halt, ParseStack, is_looping, reduce_all};
pub use stack::{Stack, Step, Tip};

use super::Language;
use crate::base::{Storage, Terminal, TerminalSet};
use crate::protocol::{Cause, Failure, Lexeme, Lexemes, Sink};
use crate::tables::Tables;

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
    let (syntax, mut tip, mut index) = (G::syntax(language), Tip::default(), 0);
    let (token, stop) = loop {
        #[cfg(feature = "alloc")]
        let token =
            source.next_token_for(syntax, &mut Asked { tables: &syntax.tables, stack, tip });
        #[cfg(not(feature = "alloc"))]
        let token = source.next_token();
        let mut step = stack.step(tip);
        let state = match G::reduce_for(language, &mut step, token.kind, sink) {
            Ok(Halt::Shift(state)) => state,
            Ok(Halt::Accept) => return accept(),
            Ok(halt) => {
                debug_assert_eq!(halt, Halt::Error, "LR(1) tables split, or pop the start state");
                step.undo();
                let cause = Cause::Unexpected(expected(&syntax.tables, stack, tip));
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

/// The parser as a lexer's guide.
#[cfg(feature = "alloc")]
struct Asked<'a, S: Storage> {
    tables: &'a Tables,
    stack: &'a mut Stack<S>,
    tip: Tip,
}

#[cfg(feature = "alloc")]
impl<S: Storage> crate::lexer::Guide for Asked<'_, S> {
    fn admits(&mut self, kind: Terminal) -> bool {
        self.stack.admits(self.tables, self.tip, kind)
    }

    fn reductions(&mut self, kind: Terminal, visit: &mut dyn FnMut(crate::base::RuleId)) {
        self.stack.reductions(self.tables, self.tip, kind, visit);
    }
}

/// With every way out of the loop marked cold, the compiler takes the loop to be hot, and inlines the
/// pushes and pops of values in it.
#[cold]
fn accept<E>() -> Result<(), E> {
    Ok(())
}

/// Exactly the terminals that can come next, the hidden ones too.
#[cold]
fn expected<S: Storage>(tables: &Tables, stack: &mut Stack<S>, tip: Tip) -> TerminalSet {
    let all = (0..tables.terminal_count).map(Terminal);
    all.filter(|&terminal| stack.admits(tables, tip, terminal)).collect()
}

//! The interface that every kind of table has: read a token, or ask which can come.

use crate::base::{Terminal, TerminalSet};
use crate::protocol::{Cause, Failure, Limit, Verdict};
use crate::scanner::Token;
use crate::tables::Tables;

/// How an input is tied to a sentence.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    /// The depth limit, if the input starts where a sentence does.
    pub start: Option<usize>,
    /// Whether a sentence must end where the input does.
    pub must_end: bool,
}

impl Ends {
    /// Those of a whole sentence.
    pub fn sentence(depth_limit: usize) -> Self {
        Self { start: Some(depth_limit), must_end: true }
    }
}

/// The stacks that a parser could have after the tokens so far. Where one token does not decide, it
/// follows every choice, so it refuses a token as soon as that cannot come.
///
/// The tables are an argument, so that in a program with one grammar the compiler knows them.
pub trait Recognizer {
    /// Reads a token. Unless it is shifted, the stacks are as they were.
    fn read(&mut self, tables: &Tables, next: Terminal) -> Result<Verdict, Limit>;

    /// Whether `next` could be read.
    fn admits(&mut self, tables: &Tables, next: Terminal) -> Result<bool, Limit>;

    /// Exactly the tokens that can come next. [`Terminal::END`] means that a sentence can end.
    fn expected(&mut self, tables: &Tables) -> Result<TerminalSet, Limit> {
        self.admitted_below(tables, tables.token_count)
    }

    /// What [`Cause::Unexpected`] holds: the expected tokens, and the hidden terminals that can come.
    fn expected_with_hidden(&mut self, tables: &Tables) -> Result<TerminalSet, Limit> {
        self.admitted_below(tables, tables.terminal_count)
    }

    /// Those of the first `count` terminals that can come next.
    #[cold]
    fn admitted_below(&mut self, tables: &Tables, count: u16) -> Result<TerminalSet, Limit> {
        let mut outcome = Ok(());
        let mut admits = |next| self.admits(tables, next).map_err(|limit| outcome = Err(limit));
        let set = (0..count).map(Terminal).filter(|&next| admits(next) == Ok(true)).collect();
        outcome.map(|()| set)
    }

    /// Makes a failure of the `verdict` on `token`, the `index`th of its input, unless that was taken.
    /// Says whether more tokens are to come.
    #[inline(always)]
    fn go_on<E>(
        &mut self,
        tables: &Tables,
        verdict: Result<Verdict, Limit>,
        token: Token,
        index: usize,
    ) -> Result<bool, Failure<E>> {
        let cause = match verdict {
            Ok(Verdict::Refused) => {
                self.expected_with_hidden(tables).map_or_else(Cause::Limit, Cause::Unexpected)
            }
            Ok(verdict) => return Ok(verdict == Verdict::Shifted),
            Err(limit) => Cause::Limit(limit),
        };
        Err(Failure { token, index, cause })
    }
}

//! Sentences and fragments on tables in which a decision may take several tokens.
//!
//! Tokens are read as by a plain LR parser until one meets a choice, which is then made by the next
//! `k - 1` (Bates and Lavie, section 5).
//!
//! The paper only accepts or rejects. To name the token at fault takes more, since a decision that
//! looked at a wrong token may have hidden what else could have come. So a choice is only made once a
//! trial has shifted all the tokens that it may look at. If the trial fails, the forest reads them
//! one at a time, with the choice left open, and finds the token and the exact expected set. It reads
//! the last tokens of a fragment in that way too, since they are too few to choose by.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::one_stack::{Pause, follow};
use super::scout::Scout;
use super::substring::StackForest;
use super::{Ends, Language, Recognizer};
use crate::base::{RuleId, StateId, Storage, Terminal};
use crate::error::{Error, Locator};
use crate::protocol::{Failure, Invalid, Lexeme, Lexemes, Sink, Stop, Verdict};
use crate::scanner::Token;
use crate::tables::Tables;

/// The tokens that have been read from a source, and not yet by the forest.
pub struct Window<'input, T> {
    entries: VecDeque<(Token, Lexeme<'input, T>, Option<Invalid>)>,
    kinds: Vec<Terminal>,
    /// The number of the first entry.
    index: usize,
    /// Work space for a [`Scout`].
    pushed: Vec<StateId>,
}

impl<T> Default for Window<'_, T> {
    fn default() -> Self {
        Self { entries: VecDeque::new(), kinds: Vec::new(), index: 0, pushed: Vec::new() }
    }
}

impl<'input, T> Window<'input, T> {
    /// Reads `source` to its end or its first error. After an error it can go on past the token.
    pub fn run<G: Language, S: Storage, K: Sink<Lexeme<'input, T>>>(
        &mut self,
        language: G::Handle,
        forest: &mut StackForest<S>,
        ends: Ends,
        source: &mut impl Lexemes<'input, Token = T>,
        sink: &mut K,
        locator: &mut Locator,
    ) -> Result<(), Error<K::Error>> {
        forest.restart(ends.start);
        self.read_all::<G, _, _>(language, forest, ends, source, sink).map_err(|failure| {
            let invalid = self.pop().and_then(|(_, _, invalid)| invalid);
            Error::in_text(G::syntax(language), failure, source.text(), invalid, locator)
        })
    }

    fn read_all<G: Language, S: Storage, K: Sink<Lexeme<'input, T>>>(
        &mut self,
        language: G::Handle,
        forest: &mut StackForest<S>,
        ends: Ends,
        source: &mut impl Lexemes<'input, Token = T>,
        sink: &mut K,
    ) -> Result<(), Failure<K::Error>> {
        let tables = &G::syntax(language).tables;
        let lookahead = usize::from(tables.lookahead);
        loop {
            if self.entries.is_empty()
                && let Some((stack, tip)) = forest.only_path()
            {
                match follow::<G, _, _, _>(language, stack, (tip, &mut self.index), source, sink)? {
                    Pause::Accepted(_) => return Ok(()),
                    Pause::Before(token) => self.push(token, source),
                }
            } else {
                self.fill(source, 1);
                let plain = &mut Resumed { sink, heard: 0 };
                match forest.read_if_decided(tables, self.kinds[0], &[], plain) {
                    Ok(None) => {}
                    Ok(Some(Verdict::Accepted)) => return Ok(()),
                    verdict => {
                        self.shift(verdict.map(drop), sink)?;
                        continue;
                    }
                }
            }
            // Each token of the trial has its own lookahead.
            self.fill(source, 2 * lookahead - 1);
            let is_cut_off = !ends.must_end && self.kinds.last() == Some(&Terminal::END);
            if is_cut_off || !self.passes_trial(tables, forest) {
                return self.read_singly(tables, forest, ends, source);
            }
            let (next, later) = (self.kinds[0], &self.kinds[1..]);
            let mut rest = Resumed { sink, heard: 0 };
            if K::LISTENS {
                forest.reductions(tables, next, &mut |_| rest.heard += 1);
            }
            match forest.read_into(tables, next, later, &mut rest) {
                Ok(Verdict::Accepted) => return Ok(()),
                verdict => self.shift(verdict.map(drop), sink)?,
            }
        }
    }

    /// Whether `forest` would take all the tokens that a choice at the first may look at.
    fn passes_trial<S: Storage>(&mut self, tables: &Tables, forest: &mut StackForest<S>) -> bool {
        let (tokens, count) = (&self.kinds[..], usize::from(tables.lookahead));
        let on_path = forest.only_path().and_then(|(stack, tip)| {
            Scout::new(tables, stack.below(*tip), tip.state, &mut self.pushed).takes(tokens, count)
        });
        on_path.unwrap_or_else(|| {
            forest.try_tokens(tables, tokens, count).is_ok_and(|it| it != Verdict::Refused)
        })
    }

    fn push(&mut self, token: Token, source: &mut impl Lexemes<'input, Token = T>) {
        let invalid = (token.kind == Terminal::INVALID).then(|| source.invalid());
        self.kinds.push(token.kind);
        self.entries.push_back((token, source.lexeme(token), invalid));
    }

    fn fill(&mut self, source: &mut impl Lexemes<'input, Token = T>, count: usize) {
        while self.kinds.len() < count && self.kinds.last() != Some(&Terminal::END) {
            self.push(source.next_token(), source);
        }
    }

    fn pop(&mut self) -> Option<(Token, Lexeme<'input, T>, Option<Invalid>)> {
        let entry = self.entries.pop_front()?;
        self.kinds.remove(0);
        self.index += 1;
        Some(entry)
    }

    /// Gives the first token to `sink`, if the forest has `taken` it.
    fn shift<K: Sink<Lexeme<'input, T>>>(
        &mut self,
        taken: Result<(), Stop<K::Error>>,
        sink: &mut K,
    ) -> Result<(), Failure<K::Error>> {
        let (token, index) = (self.entries[0].0, self.index);
        taken
            .and_then(|()| self.pop().map_or(Ok(()), |(_, lexeme, _)| sink.shift(token, lexeme)))
            .map_err(|stop| Failure::stopped(token, index, stop, sink.failed_at()))
    }

    /// Reads on with no lookahead, and stops with the token at fault first in the window.
    #[cold]
    fn read_singly<S: Storage, E>(
        &mut self,
        tables: &Tables,
        forest: &mut StackForest<S>,
        ends: Ends,
        source: &mut impl Lexemes<'input, Token = T>,
    ) -> Result<(), Failure<E>> {
        loop {
            self.fill(source, 1);
            let token = self.entries[0].0;
            if token.kind == Terminal::END && !ends.must_end {
                return Ok(());
            }
            let verdict = forest.read(tables, token.kind);
            if !forest.go_on(tables, verdict, token, self.index)? {
                return Ok(());
            }
            self.pop();
        }
    }
}

/// A sink that has already heard the first reductions for a token.
struct Resumed<'a, K> {
    sink: &'a mut K,
    heard: usize,
}

impl<P, K: Sink<P>> Sink<P> for Resumed<'_, K> {
    type Error = K::Error;

    const LISTENS: bool = K::LISTENS;

    fn shift(&mut self, token: Token, payload: P) -> Result<(), Stop<K::Error>> {
        self.sink.shift(token, payload)
    }

    #[inline(never)]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<K::Error>> {
        let Some(left) = self.heard.checked_sub(1) else { return self.sink.reduce(rule) };
        self.heard = left;
        Ok(())
    }

    fn failed_at(&self) -> Option<Range<usize>> {
        self.sink.failed_at()
    }
}

//! Sentences and fragments on tables in which a decision may take several tokens.
//!
//! Each token is read with the next `k - 1` as lookahead. Near the end of a fragment there are fewer, and
//! the forest takes every way that some continuation would (Bates and Lavie, section 5).
//!
//! The paper only accepts or rejects. To name the token at fault takes more, since a decision that
//! looked at a wrong token may have hidden what else could have come. So a second forest, the scout,
//! runs `k` tokens ahead. When the scout fails, the first has not yet seen that token, and it finds
//! the token and the exact expected set by going on with no lookahead.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::substring::StackForest;
use super::{Ends, Recognizer};
use crate::base::{Heap, Storage, Terminal};
use crate::error::{Error, Locator};
use crate::protocol::{Cause, Failure, Invalid, Lexeme, Lexemes, Sink, Verdict};
use crate::scanner::Token;
use crate::tables::{Syntax, Tables};

/// The tokens that have been read from a source, and not yet by the first forest.
pub struct Window<'input, T> {
    entries: VecDeque<(Token, Lexeme<'input, T>, Option<Invalid>)>,
    kinds: Vec<Terminal>,
    /// The number of the first entry.
    index: usize,
}

impl<T> Default for Window<'_, T> {
    fn default() -> Self {
        Self { entries: VecDeque::new(), kinds: Vec::new(), index: 0 }
    }
}

impl<'input, T> Window<'input, T> {
    /// Reads `source` to its end or its first error. After an error it can go on past the token.
    pub fn run<S: Storage, I: Lexemes<'input, Token = T>, K: Sink<Lexeme<'input, T>>>(
        &mut self,
        syntax: &'static Syntax,
        forest: &mut StackForest<S>,
        ends: Ends,
        source: &mut I,
        sink: &mut K,
        locator: &mut Locator,
    ) -> Result<(), Error<K::Error>> {
        let outcome = self.follow_scout(&syntax.tables, forest, ends, source, sink);
        outcome.map_err(|failure| {
            let invalid = self.pop().and_then(|(_, _, invalid)| invalid);
            Error::in_text(syntax, failure, source.text(), invalid, locator)
        })
    }

    fn follow_scout<S: Storage, I: Lexemes<'input, Token = T>, K: Sink<Lexeme<'input, T>>>(
        &mut self,
        tables: &Tables,
        forest: &mut StackForest<S>,
        ends: Ends,
        source: &mut I,
        sink: &mut K,
    ) -> Result<(), Failure<K::Error>> {
        let mut scout = StackForest::<Heap>::default();
        forest.restart(ends.start);
        scout.restart(ends.start.map(|_| usize::MAX));
        let (lookahead, mut lead) = (usize::from(tables.lookahead), 0);
        loop {
            self.fill(source, lead + lookahead);
            let verdict = match self.ahead(lead, ends) {
                [next, later @ ..] => {
                    scout.read_before(tables, *next, later).unwrap_or(Verdict::Refused)
                }
                [] => Verdict::Accepted,
            };
            match verdict {
                Verdict::Shifted if lead < lookahead => lead += 1,
                Verdict::Shifted => self.advance(tables, forest, ends, sink)?,
                Verdict::Refused => return Err(self.find_fault(tables, forest, ends)),
                Verdict::Accepted => {
                    let count = lead + usize::from(ends.must_end);
                    return (0..count).try_for_each(|_| self.advance(tables, forest, ends, sink));
                }
            }
        }
    }

    fn fill(&mut self, source: &mut impl Lexemes<'input, Token = T>, count: usize) {
        while self.kinds.len() < count && self.kinds.last() != Some(&Terminal::END) {
            let token = source.next_token();
            let invalid = (token.kind == Terminal::INVALID).then(|| source.invalid());
            self.kinds.push(token.kind);
            self.entries.push_back((token, source.lexeme(token), invalid));
        }
    }

    /// The kinds from `offset` on. The end of a fragment is not the end of the sentence.
    fn ahead(&self, offset: usize, ends: Ends) -> &[Terminal] {
        let kinds = self.kinds.get(offset..).unwrap_or_default();
        kinds.strip_suffix(&[Terminal::END]).filter(|_| !ends.must_end).unwrap_or(kinds)
    }

    fn pop(&mut self) -> Option<(Token, Lexeme<'input, T>, Option<Invalid>)> {
        let entry = self.entries.pop_front()?;
        self.kinds.remove(0);
        self.index += 1;
        Some(entry)
    }

    /// Reads a token that the scout has taken.
    fn advance<S: Storage, K: Sink<Lexeme<'input, T>>>(
        &mut self,
        tables: &Tables,
        forest: &mut StackForest<S>,
        ends: Ends,
        sink: &mut K,
    ) -> Result<(), Failure<K::Error>> {
        let (token, index) = (self.entries[0].0, self.index);
        let later = self.ahead(1, ends);
        let outcome = forest.read_into(tables, token.kind, later, sink).and_then(|verdict| {
            match self.pop().filter(|_| verdict == Verdict::Shifted) {
                Some((token, lexeme, _)) => sink.shift(token, lexeme),
                None => Ok(()),
            }
        });
        outcome.map_err(|stop| Failure::stopped(token, index, stop, sink.failed_at()))
    }

    /// Drops the tokens before the one at fault, and gives its failure.
    fn find_fault<S: Storage, E>(
        &mut self,
        tables: &Tables,
        forest: &mut StackForest<S>,
        ends: Ends,
    ) -> Failure<E> {
        loop {
            let (token, index) = (self.entries[0].0, self.index);
            let is_last = self.ahead(1, ends).is_empty();
            let verdict =
                if is_last { Ok(Verdict::Refused) } else { forest.read(tables, token.kind) };
            if let Err(mut failure) = forest.go_on(tables, verdict, token, index) {
                // Only precedence can make the scout refuse what some choice of the forest takes.
                if let Cause::Unexpected(expected) = &mut failure.cause {
                    *expected = expected.iter().filter(|&kind| kind != token.kind).collect();
                }
                return failure;
            }
            self.pop();
        }
    }
}

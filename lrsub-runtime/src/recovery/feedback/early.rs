//! Runs the actions that a lexer watches before it is asked for another token, and holds back the rest.
//!
//! Actions run in order, so a watched one takes all earlier ones with it. None runs before the next
//! token is shifted, because a parser may reduce on a token that turns out to be wrong.

use core::cell::RefCell;
use core::ops::Range;

use super::prefix::Prefix;
use crate::base::{Buffer, RuleId, Storage, Text};
use crate::protocol::{Failure, Invalid, Lexeme, Lexemes, Move, Sink, Source, Stop, Watch};
use crate::recovery::buffered::Buffered;
use crate::scanner::Token;

/// A source whose tokens are kept as they are read, while there is room.
pub struct Recording<'a, I, T, S: Storage> {
    pub source: &'a mut I,
    pub buffered: &'a RefCell<Buffered<T, S>>,
}

impl<'input, I: Lexemes<'input>, S: Storage> Source for Recording<'_, I, I::Token, S> {
    fn next_token(&mut self) -> Token {
        let kept = self.buffered.borrow_mut().read(self.source);
        kept.unwrap_or_else(|| self.source.next_token())
    }

    fn text(&self) -> Option<&[u8]> {
        self.source.text()
    }

    fn invalid(&self) -> Invalid {
        self.source.invalid()
    }
}

impl<'input, I: Lexemes<'input>, S: Storage> Lexemes<'input> for Recording<'_, I, I::Token, S> {
    type Token = I::Token;

    /// The payload of a token that was kept is not in it.
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, I::Token> {
        self.source.lexeme(token)
    }

    fn fork(&self) -> Option<Self> {
        None
    }
}

/// The sink for a [`Recording`], which tells another of the moves as late as it can.
pub struct Early<'a, 'input, T, S: Storage, K: Sink<Lexeme<'input, T>>> {
    sink: &'a mut K,
    buffered: &'a RefCell<Buffered<T, S>>,
    text: Text<'input>,
    watch: Watch,
    held: S::Search<Move>,
    /// How many of the moves that are held must run at the next shift.
    due: usize,
    /// How many tokens the parser has shifted.
    shifted: usize,
    done: Prefix,
    /// Why no more actions run. The parse goes on, so that the repairs are still found.
    failure: Option<Failure<K::Error>>,
}

impl<'a, 'input, T, S: Storage, K: Sink<Lexeme<'input, T>>> Early<'a, 'input, T, S, K> {
    pub fn new(
        sink: &'a mut K,
        buffered: &'a RefCell<Buffered<T, S>>,
        text: Text<'input>,
        watch: Watch,
    ) -> Self {
        let (held, done) = Default::default();
        Self { sink, buffered, text, watch, held, due: 0, shifted: 0, done, failure: None }
    }

    /// Runs what is left if the input `is_sentence`. Gives the moves that ran, and how one failed.
    pub fn finish(mut self, is_sentence: bool) -> (Prefix, Option<Failure<K::Error>>) {
        if is_sentence {
            self.release(self.held.len());
        }
        (self.done, self.failure)
    }

    /// Whether the parser's next token was kept. If not, nothing can be repaired, so nothing is held.
    fn has_room(&self) -> bool {
        self.shifted < self.buffered.borrow().tokens.len()
    }

    fn hold(&mut self, next: Move) {
        if self.held.try_push(next).is_err() {
            let last_shift = self.held.iter().rposition(|held| matches!(held, Move::Shift(_)));
            self.release(last_shift.map_or(self.held.len(), |index| index + 1));
            if self.held.try_push(next).is_err() {
                return self.run(next);
            }
        }
        if (self.watch)(next) {
            self.due = self.held.len();
        }
    }

    /// Runs the first `count` moves that are held.
    fn release(&mut self, count: usize) {
        (0..count).for_each(|index| self.run(self.held[index]));
        let rest = self.held.len() - count;
        self.held.rotate_left(count);
        self.held.truncate(rest);
        self.due = self.due.saturating_sub(count);
    }

    fn run(&mut self, next: Move) {
        if self.failure.is_some() {
            return;
        }
        let (index, buffered) = (self.done.shifts, &mut *self.buffered.borrow_mut());
        let token = buffered.tokens[index];
        self.done.push(next);
        let outcome = match next {
            Move::Shift(_) => {
                let (range, payload) = (token.start..token.end, buffered.payloads[index].take());
                self.sink.shift(token, Lexeme { text: self.text, range, token: payload })
            }
            Move::Reduce(rule) => self.sink.reduce(rule),
        };
        let failure = |stop| Failure::stopped(token, index, stop, self.sink.failed_at());
        self.failure = outcome.err().map(failure);
    }

    /// Runs all that is held, and gives the sink unless an action has failed.
    fn caught_up(&mut self) -> Option<&mut K> {
        self.release(self.held.len());
        self.failure.is_none().then_some(self.sink)
    }
}

impl<'input, T, S: Storage, K: Sink<Lexeme<'input, T>>> Sink<Lexeme<'input, T>>
    for Early<'_, 'input, T, S, K>
{
    type Error = K::Error;

    fn shift(&mut self, token: Token, lexeme: Lexeme<'input, T>) -> Result<(), Stop<K::Error>> {
        if !self.has_room() {
            return self.caught_up().shift(token, lexeme);
        }
        self.shifted += 1;
        self.hold(Move::Shift(token.kind));
        self.release(self.due);
        Ok(())
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<K::Error>> {
        if !self.has_room() {
            return Sink::<Lexeme<'input, T>>::reduce(&mut self.caught_up(), rule);
        }
        self.hold(Move::Reduce(rule));
        Ok(())
    }

    fn failed_at(&self) -> Option<Range<usize>> {
        self.sink.failed_at()
    }
}

//! The tokens that a feed keeps: those that it took, and for recovery those that it refused.

use core::convert::Infallible;
use core::ops::Range;

use crate::api::Tokens;
use crate::base::{Buffer, Full, Storage};
use crate::protocol::{Cause, Failure, Limit};
use crate::scanner::Token;

struct Entry<T> {
    token: T,
    place: Token,
    is_refused: bool,
}

/// Refused tokens have only the room that the others leave.
pub struct Pushed<T, S: Storage> {
    entries: S::Tokens<Entry<T>>,
    /// The token at which there was no more room for the refused ones.
    overflow: Option<Token>,
}

impl<T, S: Storage> Default for Pushed<T, S> {
    fn default() -> Self {
        Self { entries: Default::default(), overflow: None }
    }
}

impl<T, S: Storage> Pushed<T, S> {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.overflow = None;
    }

    pub fn add_taken(&mut self, token: T, place: Token) -> Result<(), Full> {
        if self.entries.len() == S::MAX_TOKENS {
            self.overflow.get_or_insert(place);
            self.drop_refused();
        }
        self.entries.try_push(Entry { token, place, is_refused: false })
    }

    pub fn add_refused(&mut self, token: T, place: Token) {
        if self.overflow.is_none()
            && self.entries.try_push(Entry { token, place, is_refused: true }).is_err()
        {
            self.overflow = Some(place);
        }
    }

    pub fn drop_refused(&mut self) {
        let mut kept = 0;
        for index in 0..self.entries.len() {
            if !self.entries[index].is_refused {
                self.entries.swap(kept, index);
                kept += 1;
            }
        }
        self.entries.truncate(kept);
    }

    /// Fails if a token that was pushed is not here.
    pub fn health<E>(&self) -> Result<(), Failure<E>> {
        let Some(token) = self.overflow else { return Ok(()) };
        Err(Failure { token, index: S::MAX_TOKENS, cause: Cause::Limit(Limit::Capacity) })
    }

    /// Takes the tokens, as the input of a parser.
    pub fn drain<'input>(
        &mut self,
    ) -> Tokens<'input, impl Iterator<Item = (Result<T, Infallible>, Range<usize>)>, Infallible>
    {
        self.entries.reverse();
        let entries = core::iter::from_fn(|| self.entries.pop());
        let items = entries.map(|Entry { token, place, .. }| (Ok(token), place.start..place.end));
        Tokens::new(items).with_feedback(false)
    }
}

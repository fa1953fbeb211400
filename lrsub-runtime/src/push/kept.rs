//! The tokens of a feed's text that were not refused.

use super::recognizer::Recognizer;
use crate::actions::{Lexeme, Scanned};
use crate::error::Invalid;
use crate::input::{Input, Lexemes, Source, TextSource};
use crate::language::Language;
use crate::scanner::Token;
use crate::storage::Storage;
use crate::syntax::Syntax;

/// A list of the refused tokens could fill up. So the feed's recogniser starts over and refuses them
/// again, and it is back where it was by the time that this is dropped.
pub struct Kept<'feed, 'input, G: Language, S: Storage> {
    source: TextSource<'input, G>,
    recognizer: &'feed mut Recognizer<G, S>,
    /// How many tokens the recogniser has yet to see again.
    unsifted: usize,
}

impl<'feed, 'input, G: Language, S: Storage> Kept<'feed, 'input, G, S> {
    /// `refused` is how many tokens of `text` the recogniser has refused.
    pub(super) fn new(
        text: &'input [u8],
        recognizer: &'feed mut Recognizer<G, S>,
        refused: usize,
    ) -> Self {
        let source = Input::<G>::open(text, recognizer.syntax(), true);
        let mut unsifted = 0;
        if refused > 0 {
            unsifted = recognizer.count() + refused;
            recognizer.restart();
        }
        Self { source, recognizer, unsifted }
    }
}

impl<G: Language, S: Storage> Drop for Kept<'_, '_, G, S> {
    fn drop(&mut self) {
        while self.unsifted > 0 {
            self.next_token();
        }
    }
}

impl<'input, G: Language, S: Storage> Input<'input, G> for Kept<'_, 'input, G, S> {
    type Token = Scanned;
    type Source = Self;

    fn open(self, _: &'static Syntax, _: bool) -> Self {
        self
    }
}

impl<G: Language, S: Storage> Source for Kept<'_, '_, G, S> {
    #[inline]
    fn next_token(&mut self) -> Token {
        loop {
            let token = self.source.next_token();
            let Some(left) = self.unsifted.checked_sub(1) else { return token };
            self.unsifted = left;
            if self.recognizer.take(token) {
                return token;
            }
        }
    }

    fn text(&self) -> Option<&[u8]> {
        self.source.text()
    }

    fn invalid(&self) -> Invalid {
        self.source.invalid()
    }
}

impl<'input, G: Language, S: Storage> Lexemes<'input> for Kept<'_, 'input, G, S> {
    type Token = Scanned;

    #[inline(always)]
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, Scanned> {
        self.source.lexeme(token)
    }

    fn fork(&self) -> Option<Self> {
        None
    }
}

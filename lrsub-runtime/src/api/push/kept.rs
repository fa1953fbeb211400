//! The tokens of a feed's text that were not refused.

use super::checker::Checker;
use crate::api::Input;
use crate::base::Storage;
use crate::engine::{Language, TextSource};
use crate::protocol::{Invalid, Lexeme, Lexemes, Scanned, Source};
use crate::scanner::Token;
use crate::tables::Syntax;

/// A list of the refused tokens could fill up. So the feed's recogniser starts over and refuses them
/// again, and it is back where it was by the time that this is dropped.
pub struct Kept<'feed, 'input, G: Language, S: Storage> {
    source: TextSource<'input, G>,
    checker: &'feed mut Checker<G, S>,
    /// How many tokens the recogniser has yet to see again.
    unsifted: usize,
}

impl<'feed, 'input, G: Language, S: Storage> Kept<'feed, 'input, G, S> {
    /// `refused` is how many tokens of `text` the recogniser has refused.
    pub(super) fn new(
        text: &'input [u8],
        checker: &'feed mut Checker<G, S>,
        refused: usize,
    ) -> Self {
        let source = Input::<G>::open(text, checker.syntax(), true);
        let mut unsifted = 0;
        if refused > 0 {
            unsifted = checker.count() + refused;
            checker.restart();
        }
        Self { source, checker, unsifted }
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
            if self.checker.take(token) {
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

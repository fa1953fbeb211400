//! The repaired input as a stream of tokens.

use super::lexed::{Entry, Lexed};
use super::report::{Edits, Repair};
use crate::base::AsText;
use crate::protocol::{Invalid, Lexeme, Lexemes, Source};
use crate::scanner::Token;

/// The tokens of an input with repairs made.
pub struct Replay<'a, I, T> {
    source: &'a mut I,
    /// What has been read from `source`. If that had no room for all, the rest is passed straight on.
    input: &'a Lexed<'a>,
    /// What came with each token from outside. It may be empty if no one will ask.
    payloads: &'a mut [Option<T>],
    edits: Edits<'a>,
    /// The next token of the input.
    position: usize,
    /// The text of the last token given, if it was made up.
    sample: Option<&'static str>,
}

impl<'a, I, T> Replay<'a, I, T> {
    pub fn new(
        source: &'a mut I,
        input: &'a Lexed<'a>,
        payloads: &'a mut [Option<T>],
        repairs: &'a [Repair],
    ) -> Self {
        Self { source, input, payloads, edits: Edits::of(repairs), position: 0, sample: None }
    }
}

impl<I: Source, T> Source for Replay<'_, I, T> {
    #[inline]
    fn next_token(&mut self) -> Token {
        while let Some(edit) = self.edits.peek().filter(|edit| edit.token_index() == self.position)
        {
            self.edits.next();
            self.position = edit.change.end();
            if let Some(kind) = edit.change.put() {
                self.sample = Some(self.input.syntax.terminal(kind).sample);
                return Token { kind, start: edit.span().start, end: edit.span().start };
            }
        }
        let entry = self.input.entries.get(self.position);
        (self.position, self.sample) = (self.position + 1, None);
        entry.map_or_else(|| self.source.next_token(), Entry::token)
    }

    fn text(&self) -> Option<&[u8]> {
        self.input.text
    }

    fn invalid(&self) -> Invalid {
        let flaw = self.input.flaw(self.position.wrapping_sub(1));
        flaw.map_or_else(|| self.source.invalid(), Invalid::clone)
    }
}

impl<'input, I: Lexemes<'input>> Lexemes<'input> for Replay<'_, I, I::Token> {
    type Token = I::Token;

    #[inline]
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, I::Token> {
        if let Some(sample) = self.sample {
            return Lexeme { text: sample.as_text(), range: 0..sample.len(), token: None };
        }
        let mut lexeme = self.source.lexeme(token);
        if let Some(payload) = self.payloads.get_mut(self.position.wrapping_sub(1)) {
            lexeme.token = payload.take();
        }
        lexeme
    }

    fn fork(&self) -> Option<Self> {
        None
    }
}

//! Reads tokens from outside for a tree, whose leaves must follow each other in its text.

use alloc::vec::Vec;

use super::TreeError;
use super::grow::TokenSlots;
use super::stream::Given;
use crate::base::{Terminal, Text};
use crate::protocol::{Invalid, Lexeme, Lexemes, Scanned, Source};
use crate::scanner::Token;

/// All the tokens of a text, in order and with no overlap.
pub struct Outside {
    /// The last is the end of input.
    pub tokens: Vec<Token>,
    /// What is wrong with the invalid ones, by their numbers.
    flaws: Vec<(usize, Invalid)>,
}

impl Outside {
    /// Reads all of `source`, whose spans point into `text`, into at most `limit` bytes.
    pub fn read(source: &mut impl Source, text: Text<'_>, limit: usize) -> Result<Self, TreeError> {
        let (mut tokens, mut flaws) = (Vec::new(), Vec::new());
        let (length, mut covered) = (text.bytes().len(), 0);
        loop {
            let (token, index) = (source.next_token(), tokens.len());
            if token.kind == Terminal::END {
                break;
            }
            let span = token.start..token.end;
            if !is_in(text, token) || span.start < covered && !span.is_empty() {
                return Err(TreeError::BadToken { index, span, covered, length });
            }
            if size_of_val(&tokens[..]) + size_of_val(&flaws[..]) > limit {
                return Err(TreeError::TooLarge { limit });
            }
            if token.kind == Terminal::INVALID {
                flaws.push((index, source.invalid()));
            }
            if span.is_empty() {
                tokens.push(Token {
                    start: span.start.max(covered),
                    end: span.end.max(covered),
                    ..token
                });
            } else {
                covered = span.end;
                tokens.push(token);
            }
        }
        tokens.push(Token { kind: Terminal::END, start: length, end: length });
        // An empty token has no text to lose, so one that lies past the next token moves back to it.
        for index in (1..tokens.len()).rev() {
            let (next, token) = (tokens[index].start, &mut tokens[index - 1]);
            (token.start, token.end) = (token.start.min(next), token.end.min(next));
        }
        Ok(Self { tokens, flaws })
    }

    /// The tokens, as a tree takes them.
    pub fn slots(&self) -> impl TokenSlots {
        Given { tokens: self.tokens.iter().copied(), offset: 0 }
    }

    /// The tokens from the first on, with their `text`.
    pub fn source<'a>(&'a self, text: Text<'a>) -> impl Lexemes<'a> {
        Listed { outside: self, text, count: 0 }
    }
}

/// The tokens of `source`, up to one that is no part of `text` or whose span is reversed.
pub fn tokens_in(mut source: impl Source, text: Text<'_>) -> impl Iterator<Item = Token> {
    let length = text.bytes().len();
    core::iter::from_fn(move || match source.next_token() {
        Token { kind: Terminal::END, .. } => {
            Some(Token { kind: Terminal::END, start: length, end: length })
        }
        token => Some(token).filter(|&token| token.start <= token.end && is_in(text, token)),
    })
}

fn is_in(text: Text<'_>, Token { start, end, .. }: Token) -> bool {
    end <= text.bytes().len() && (!text.is_checked() || text.str(start..end).is_some())
}

#[derive(Clone, Copy)]
struct Listed<'a> {
    outside: &'a Outside,
    text: Text<'a>,
    /// How many tokens have been read.
    count: usize,
}

impl Source for Listed<'_> {
    fn next_token(&mut self) -> Token {
        self.count = self.outside.tokens.len().min(self.count + 1);
        self.outside.tokens[self.count - 1]
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.text.bytes())
    }

    fn invalid(&self) -> Invalid {
        let flaws = &self.outside.flaws;
        let found = flaws.binary_search_by_key(&self.count, |flaw| flaw.0 + 1);
        found.map_or(Invalid::Token(Default::default()), |index| flaws[index].1.clone())
    }
}

impl<'a> Lexemes<'a> for Listed<'a> {
    type Token = Scanned;

    fn lexeme(&mut self, token: Token) -> Lexeme<'a, Scanned> {
        Lexeme { text: self.text, range: token.start..token.end, token: None }
    }

    fn fork(&self) -> Option<Self> {
        None
    }
}

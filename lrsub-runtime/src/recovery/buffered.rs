//! Keeps tokens from outside, so that they can be read again. A text needs none of this.

#[cfg(feature = "alloc")]
use super::Settings;
use super::draft::Original;
use crate::base::{Buffer, List, Storage, Terminal};
use crate::protocol::{Invalid, Lexemes};
use crate::scanner::Token;

/// Tokens from outside, read as far as there is room.
pub struct Buffered<T, S: Storage> {
    pub tokens: S::Tokens<Token>,
    pub payloads: S::Tokens<Option<T>>,
    /// With no heap, later flaws get a plainer message.
    pub flaws: List<(usize, Invalid), 2>,
}

impl<T, S: Storage> Buffered<T, S> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { tokens: Default::default(), payloads: Default::default(), flaws: List::new() }
    }

    /// Reads and keeps the next token, unless there is no room for it.
    pub fn read<'input>(&mut self, source: &mut impl Lexemes<'input, Token = T>) -> Option<Token> {
        self.payloads.try_push(None).ok()?;
        let (token, index) = (source.next_token(), self.tokens.len());
        if token.kind == Terminal::INVALID {
            let _ = Buffer::try_push(&mut self.flaws, (index, source.invalid()));
        }
        self.payloads[index] = source.lexeme(token).token;
        // Both buffers have one size, so there is room in this one too.
        let _ = self.tokens.try_push(token);
        Some(token)
    }

    /// Says whether the whole input had room. If not, `source` still has the rest.
    pub fn fill<'input>(
        &mut self,
        source: &mut impl Lexemes<'input, Token = T>,
        #[cfg(feature = "alloc")] settings: Settings,
    ) -> bool {
        while self.tokens.last().is_none_or(|last| last.kind != Terminal::END) {
            #[cfg(feature = "alloc")]
            if self.tokens.len() >= settings.token_room(0, size_of_val(&self.payloads[..])) {
                return false;
            }
            if self.read(source).is_none() {
                return false;
            }
        }
        true
    }

    /// Makes `original` read these tokens and not scan its text. Gives what came with each.
    pub fn lend<'a>(
        &'a mut self,
        original: &mut Original<'a>,
        has_text: bool,
    ) -> &'a mut [Option<T>] {
        (original.scan, original.text) = (None, original.text.filter(|_| has_text));
        (original.tokens, original.flaws) = (&self.tokens, &self.flaws);
        &mut self.payloads
    }
}

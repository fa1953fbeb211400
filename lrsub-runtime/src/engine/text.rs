//! A text as a source of tokens.

use core::marker::PhantomData;

use super::Language;
use crate::base::Text;
use crate::protocol::{Invalid, Lexeme, Lexemes, Scanned, Source};
use crate::scanner::{Scanner, Token};
use crate::tables::Syntax;

/// The tokens of a text, by the scanner of `G`.
pub struct TextSource<'input, G> {
    scanner: Scanner<'input>,
    text: Text<'input>,
    language: PhantomData<fn() -> G>,
}

impl<'input, G: Language> TextSource<'input, G> {
    /// Unless `is_start`, the text may have been cut from the middle of another.
    #[inline]
    pub fn new(syntax: &Syntax, text: Text<'input>, is_start: bool) -> Self {
        let begin = if is_start { Scanner::new } else { Scanner::fragment };
        let scanner = begin(syntax.lexicon, text.bytes());
        let scanner = if text.is_checked() { scanner.whole_characters() } else { scanner };
        Self { scanner, text, language: PhantomData }
    }
}

impl<G: Language> Source for TextSource<'_, G> {
    #[inline(always)]
    fn next_token(&mut self) -> Token {
        G::next_token(&mut self.scanner)
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.text.bytes())
    }

    fn invalid(&self) -> Invalid {
        Invalid::Text(self.scanner.flaw())
    }
}

impl<'input, G: Language> Lexemes<'input> for TextSource<'input, G> {
    type Token = Scanned;

    const IS_SCANNED: bool = true;

    #[inline(always)]
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, Scanned> {
        Lexeme { text: self.text, range: token.start..token.end, token: None }
    }

    fn fork(&self) -> Option<Self> {
        Some(Self { scanner: self.scanner.clone(), ..*self })
    }
}

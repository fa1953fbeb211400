//! A text as a source of tokens.

use core::marker::PhantomData;

use super::Language;
use crate::base::Text;
use crate::protocol::{Invalid, Lexeme, Lexemes, Scanned, Source};
use crate::scanner::{Modes, Scanner, Token};
use crate::tables::Syntax;
#[cfg(feature = "alloc")]
use {
    super::{GuidedLexer, Shadow},
    crate::base::RareBox,
    crate::lexer::{Guide, Lexer},
    crate::protocol::Place,
};

/// The tokens of a text, by the scanner of `G`.
pub struct TextSource<'input, G> {
    scanner: Scanner<'input>,
    text: Text<'input>,
    /// If tokens depend on their context.
    #[cfg(feature = "alloc")]
    guided: RareBox<GuidedLexer>,
    language: PhantomData<fn() -> G>,
}

impl<'input, G: Language> TextSource<'input, G> {
    /// Unless `is_start`, the text may have been cut from the middle of another.
    #[inline]
    pub fn new(syntax: &'static Syntax, text: Text<'input>, is_start: bool) -> Self {
        let begin = if is_start { Scanner::new } else { Scanner::fragment };
        let scanner = begin(syntax.lexicon, text.bytes());
        let scanner = if text.is_checked() { scanner.whole_characters() } else { scanner };
        #[cfg(feature = "alloc")]
        if G::MAY_HAVE_CONTEXT && syntax.has_context() {
            let guided = RareBox::new(GuidedLexer::new(syntax));
            return Self { scanner: scanner.deferring(false), text, guided, language: PhantomData };
        }
        Self {
            scanner,
            text,
            #[cfg(feature = "alloc")]
            guided: RareBox::default(),
            language: PhantomData,
        }
    }

    /// Reads on from `place`, which is not the start. It does not know the parser's stack there.
    #[cfg(feature = "alloc")]
    pub fn resume(syntax: &'static Syntax, text: Text<'input>, place: &Place) -> Self {
        let mut source = Self::new(syntax, text, false);
        source.scanner.seek(place.offset, place.modes.clone());
        if let Some(guided) = source.guided.get_mut().filter(|_| G::MAY_HAVE_CONTEXT) {
            let lexer = Lexer::new(syntax, place.context.clone());
            *guided = GuidedLexer { lexer, shadow: Shadow::anywhere(syntax) };
        }
        source
    }

    /// Where it is, after a token that is not implied.
    #[cfg(feature = "alloc")]
    pub fn place(&self) -> Place {
        let (offset, modes) = (self.scanner.offset(), self.scanner.modes().clone());
        let context = self.guided.get().map(|guided| guided.lexer.context().clone());
        Place { offset, modes, context: context.unwrap_or_default() }
    }

    /// Has the text stop at `end`, to where it has been read.
    pub(super) fn cut(&mut self, end: usize) {
        let text = self.text.up_to(end).bytes();
        self.scanner = Scanner::resume(self.scanner.lexicon(), text, end, Modes::default());
    }

    /// Of tokens that depend on their context: whether they would be a sentence after a [`cut`](Self::cut).
    #[cfg(feature = "alloc")]
    pub(super) fn is_sentence_if_cut(&self, end: usize) -> bool {
        let Some(mut rest) = self.fork() else { return false };
        rest.cut(end);
        while rest.next_token().is_implied() {}
        rest.guided.get().is_some_and(|guided| !guided.shadow.is_lost)
    }
}

impl<G: Language> Source for TextSource<'_, G> {
    #[inline(always)]
    fn next_token(&mut self) -> Token {
        #[cfg(feature = "alloc")]
        if G::MAY_HAVE_CONTEXT
            && let Some(guided) = self.guided.get_mut()
        {
            return guided.next(&mut self.scanner, G::next_token);
        }
        G::next_token(&mut self.scanner)
    }

    fn text(&self) -> Option<&[u8]> {
        Some(self.text.bytes())
    }

    fn invalid(&self) -> Invalid {
        #[cfg(feature = "alloc")]
        if G::MAY_HAVE_CONTEXT
            && let Some(guided) = self.guided.get()
        {
            return Invalid::Text(guided.lexer.flaw());
        }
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

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn next_token_for(&mut self, syntax: &Syntax, guide: &mut dyn Guide) -> Token {
        if G::MAY_HAVE_CONTEXT
            && let Some(guided) = self.guided.get_mut()
        {
            return guided.lexer.take_next(syntax, &mut self.scanner, G::next_token, guide);
        }
        G::next_token(&mut self.scanner)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn scanner_for_readings(&self) -> Option<&Scanner<'input>> {
        let has_readings = || self.guided.get().is_some() || self.scanner.lexicon().has_lookaheads;
        (G::MAY_HAVE_READINGS && has_readings()).then_some(&self.scanner)
    }

    #[inline(always)]
    fn reopened(&self) -> Option<Self> {
        let scanner = G::MAY_HAVE_HEADER.then(|| self.scanner.reopened())??;
        Some(Self { scanner, ..self.fork()? })
    }

    fn fork(&self) -> Option<Self> {
        Some(Self {
            scanner: self.scanner.clone(),
            #[cfg(feature = "alloc")]
            guided: if G::MAY_HAVE_CONTEXT { self.guided.clone() } else { RareBox::default() },
            ..*self
        })
    }
}

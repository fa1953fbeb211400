//! The longest sentence at the start of a text.
//!
//! An action cannot be taken back, so a recogniser first finds where that sentence ends. Any driver can
//! then parse a [`Prefix`], which has the tokens of the whole text up to there, and then ends.

use super::{Engine, Language, Recognizer, TextSource};
use crate::base::{Storage, Terminal, Text};
#[cfg(feature = "alloc")]
use crate::lexer::Guide;
use crate::protocol::{Invalid, Lexeme, Lexemes, Limit, Scanned, Source, Verdict};
use crate::scanner::Token;
use crate::tables::Syntax;

/// The tokens of a text up to the end of one of them.
pub struct Prefix<'input, G> {
    source: TextSource<'input, G>,
    text: Text<'input>,
}

impl<'input, G: Language> Prefix<'input, G> {
    /// The longest that is a sentence. `None` if there is none, or a limit stops the search.
    pub fn longest<S: Storage>(engine: &mut Engine<G, S>, text: Text<'input>) -> Option<Self> {
        let end = last_end(engine, text).ok()??;
        let mut source = TextSource::new(engine.syntax(), text, true);
        if end == 0 {
            source.cut(0);
        }
        Some(Self { source, text: text.up_to(end) })
    }

    /// Where its last token ends.
    pub fn end(&self) -> usize {
        self.text.bytes().len()
    }

    fn pass(&mut self, token: Token) -> Token {
        if token.start < token.end && token.end == self.end() {
            self.source.cut(token.end);
        }
        token
    }
}

/// The last offset at which a token ends and a sentence can.
fn last_end<G: Language, S: Storage>(
    engine: &mut Engine<G, S>,
    text: Text<'_>,
) -> Result<Option<usize>, Limit> {
    let (syntax, stacks) = (engine.syntax(), &mut engine.stacks);
    let (tables, mut source) = (&syntax.tables, TextSource::<G>::new(syntax, text, true));
    stacks.restart(tables, Some(engine.depth_limit));
    let (mut found, mut token) = (None, Token::default());
    loop {
        if !token.is_implied() && can_end(syntax, stacks, &source, token.end)? {
            found = Some(token.end);
        }
        token = source.next_token();
        if stacks.read(tables, token.kind)? != Verdict::Shifted {
            return Ok(found);
        }
    }
}

/// Whether the text would be a sentence if it stopped at `end`, to where `source` has read it.
#[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
fn can_end<G: Language>(
    syntax: &Syntax,
    stacks: &mut impl Recognizer,
    source: &TextSource<'_, G>,
    end: usize,
) -> Result<bool, Limit> {
    #[cfg(feature = "alloc")]
    if let Some(layout) = syntax.layout {
        // The end of a text ends its line and closes its blocks. Trying that takes a copy of the stack.
        let dedent = layout.indent.map(|[_, dedent]| dedent);
        for first in [Terminal::END].into_iter().chain(layout.line_end).chain(dedent) {
            if stacks.admits(&syntax.tables, first)? {
                return Ok(source.is_sentence_if_cut(end));
            }
        }
    }
    stacks.admits(&syntax.tables, Terminal::END)
}

impl<G: Language> Source for Prefix<'_, G> {
    fn next_token(&mut self) -> Token {
        let token = self.source.next_token();
        self.pass(token)
    }

    fn text(&self) -> Option<&[u8]> {
        self.source.text()
    }

    fn invalid(&self) -> Invalid {
        self.source.invalid()
    }
}

impl<'input, G: Language> Lexemes<'input> for Prefix<'input, G> {
    type Token = Scanned;

    fn lexeme(&mut self, token: Token) -> Lexeme<'input, Scanned> {
        Lexeme { text: self.text, range: token.start..token.end, token: None }
    }

    #[cfg(feature = "alloc")]
    fn next_token_for(&mut self, syntax: &Syntax, guide: &mut dyn Guide) -> Token {
        let token = self.source.next_token_for(syntax, guide);
        self.pass(token)
    }

    fn fork(&self) -> Option<Self> {
        Some(Self { source: self.source.fork()?, text: self.text })
    }
}

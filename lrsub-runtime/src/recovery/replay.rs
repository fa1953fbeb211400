//! The repaired input as a source of tokens.

use super::draft::{Original, Reader};
use super::report::{Edit, Repair};
use crate::base::{AsText, Terminal};
use crate::protocol::{Invalid, Lexeme, Lexemes, Source};
use crate::scanner::Token;
use crate::tables::Shape;

/// The tokens of an input with repairs made.
pub struct Replay<'a, I, T> {
    /// If there was no room for all its tokens, the rest is passed straight on.
    source: &'a mut I,
    original: &'a Original<'a>,
    reader: Reader<'a>,
    /// What came with each token from outside. It may be empty if no one will ask.
    payloads: &'a mut [Option<T>],
    last: Last,
}

/// Where the last token came from.
#[derive(Clone, Copy)]
enum Last {
    Written,
    /// It was made up, with this text.
    Sample(&'static str),
    Source,
}

impl<'a, I, T> Replay<'a, I, T> {
    pub fn new(
        source: &'a mut I,
        original: &'a Original<'a>,
        payloads: &'a mut [Option<T>],
        repairs: &'a [Repair],
    ) -> Self {
        let reader = Reader::new(original, repairs);
        Self { source, original, reader, payloads, last: Last::Written }
    }

    #[cold]
    fn made_up(&mut self, edit: &Edit, repair: Option<&Repair>, token: Token) -> Token {
        let (token, sample) = edit.for_actions(repair, token);
        self.last = Last::Sample(sample);
        token
    }
}

impl Edit {
    /// What actions get for `token`, which this edit of `repair` puts in its bytes, and its text. It has an
    /// empty span, by which they can tell that it is made up. But a hole has that of the text which it stands for.
    #[inline(always)]
    pub(crate) fn for_actions(
        &self,
        repair: Option<&Repair>,
        mut token: Token,
    ) -> (Token, &'static str) {
        #[cfg(feature = "alloc")]
        if let Some(hole) = self.mended.as_ref().and_then(|mended| mended.hole) {
            token.kind = hole;
        }
        let info = self.syntax.terminal(token.kind);
        if info.shape != Shape::Hole {
            token.end = token.start;
        } else if let Some(repair) = repair.filter(|repair| repair.inserted().count() == 1) {
            token.start = repair.edits[0].token_bytes().start;
            token.end = repair.edits[repair.edits.len() - 1].token_bytes().end;
        }
        (token, info.sample)
    }
}

impl<I: Source, T> Source for Replay<'_, I, T> {
    #[inline]
    fn next_token(&mut self) -> Token {
        loop {
            let repair = self.reader.edits.repair();
            self.last = Last::Written;
            return match self.reader.next() {
                Some((token, None)) => token,
                Some((token, _)) if token.kind == Terminal::END => continue,
                Some((token, Some(edit))) => self.made_up(edit, repair, token),
                None => {
                    self.last = Last::Source;
                    self.source.next_token()
                }
            };
        }
    }

    fn text(&self) -> Option<&[u8]> {
        self.original.text
    }

    fn invalid(&self) -> Invalid {
        match self.last {
            Last::Source => self.source.invalid(),
            _ => self.reader.invalid(),
        }
    }
}

impl<'input, I: Lexemes<'input>> Lexemes<'input> for Replay<'_, I, I::Token> {
    type Token = I::Token;

    #[inline]
    fn lexeme(&mut self, token: Token) -> Lexeme<'input, I::Token> {
        if let Last::Sample(sample) = self.last {
            return Lexeme { text: sample.as_text(), range: 0..sample.len(), token: None };
        }
        let mut lexeme = self.source.lexeme(token);
        if let Last::Written = self.last
            && token.kind != Terminal::END
            && let Some(payload) = self.payloads.get_mut(self.reader.index.wrapping_sub(1))
        {
            lexeme.token = payload.take();
        }
        lexeme
    }

    fn fork(&self) -> Option<Self> {
        None
    }
}

/// The position at which the real parser refuses a draft that a trial accepts. A trial follows every
/// choice of tables with more lookahead, and under precedence a later token can rule one out.
#[cfg(feature = "alloc")]
pub fn refused_with_lookahead(draft: &super::draft::Draft<'_>) -> Option<usize> {
    use crate::engine::{Driver, Dynamic, Engine, Pass};
    use crate::protocol::{KindSource, NoActions};

    if Driver::of(&draft.syntax.tables) != Driver::Lookahead {
        return None;
    }
    let token = |entry: &super::draft::Entry| Token { kind: entry.kind, ..Token::default() };
    let tokens = alloc::vec::Vec::from_iter(draft.entries[..draft.len() - 1].iter().map(token));
    let engine = &mut Engine::<Dynamic, crate::base::Heap>::new(draft.syntax, usize::MAX);
    let mut pass = Pass::new(KindSource { tokens: &tokens, text: None, end: 0 });
    pass.sentence(engine, &mut NoActions).err().map(|error| error.token_index())
}

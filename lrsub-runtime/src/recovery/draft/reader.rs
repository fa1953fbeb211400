//! Reads the tokens of an input with repairs made, from any checkpoint.
//!
//! The text between two edits is scanned by itself, in the modes that the edit before it left. That
//! gives the tokens of the repaired text as long as none runs across an edit, which `verify` sees to.
//! Tokens that depend on their context are left to `in_context`.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use crate::base::{Terminal, Text};
use crate::protocol::{Checkpoint, Invalid};
use crate::recovery::report::{Edit, Edits, Repair};
use crate::recovery::table::count_below;
use crate::scanner::{Modes, Scan, Scanner, Token, past_mark};
use crate::tables::Syntax;
#[cfg(feature = "alloc")]
use {
    super::in_context::InContext,
    crate::{engine::Shadow, lexer::Context, recovery::Surroundings},
};

/// An input as it was written.
pub struct Original<'a> {
    pub syntax: &'static Syntax,
    pub text: Option<&'a [u8]>,
    /// `None` if the tokens come from outside.
    pub scan: Option<Scan>,
    /// Whether no token may split a character.
    pub is_str: bool,
    /// The tokens from outside. The last is the end of input, unless there was no room for all.
    pub tokens: &'a [Token],
    /// What is wrong with the invalid ones, by their numbers.
    pub flaws: &'a [(usize, Invalid)],
    /// What lies around it, if only the end of `text` is to be read.
    #[cfg(feature = "alloc")]
    pub surroundings: Option<&'a Surroundings>,
}

impl<'a> Original<'a> {
    /// A text for the grammar's own scanner.
    pub fn of_text(syntax: &'static Syntax, text: Text<'a>, scan: Scan) -> Self {
        let (is_str, text) = (text.is_checked(), Some(text.bytes()));
        Self {
            syntax,
            text,
            scan: Some(scan),
            is_str,
            tokens: &[],
            flaws: &[],
            #[cfg(feature = "alloc")]
            surroundings: None,
        }
    }

    /// A scanner for `text`, which starts an input unless it is taken up at an `offset` in some `modes`.
    #[inline(never)]
    pub fn scanner<'t>(&self, text: &'t [u8], resumed: Option<(usize, &Modes)>) -> Scanner<'t> {
        let scanner = match resumed {
            Some((offset, modes)) => {
                Scanner::resume(self.syntax.lexicon, text, offset, modes.clone())
            }
            None => Scanner::new(self.syntax.lexicon, text),
        };
        if self.is_str { scanner.whole_characters() } else { scanner }
    }

    /// Whether it is a text whose tokens [depend on their context](Syntax::has_context).
    #[inline(always)]
    pub fn has_context(&self) -> bool {
        self.syntax.has_context() && self.scan.is_some()
    }

    /// Whether an edit can change the state in which later text is scanned.
    #[inline(always)]
    pub fn has_state(&self) -> bool {
        self.syntax.lexicon.has_modes() || self.has_context()
    }

    /// Whether it is all of an input.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.surroundings.is_none();
        #[cfg(not(feature = "alloc"))]
        true
    }

    /// How many tokens of a draft stand for what lies before it.
    #[inline(always)]
    pub fn stand_in_count(&self) -> usize {
        #[cfg(feature = "alloc")]
        return self.surroundings.map_or(0, |surroundings| surroundings.before.len());
        #[cfg(not(feature = "alloc"))]
        0
    }

    /// Where the scanner starts: past any byte-order mark that the grammar does not see.
    pub fn start(&self) -> usize {
        self.text.filter(|_| !self.syntax.lexicon.sees_mark).map_or(0, past_mark)
    }

    /// Whether `edit` comes before the token with this `index`, which starts at `offset` or later.
    pub fn is_before(&self, edit: &Edit, index: usize, offset: usize) -> bool {
        match self.scan {
            Some(_) => edit.bytes.start < offset,
            None => edit.change.start() < index,
        }
    }
}

/// A place in an input, and in its edits.
#[derive(Clone)]
pub struct Reader<'a> {
    original: &'a Original<'a>,
    pub(in crate::recovery) edits: Edits<'a>,
    /// It sees the text up to the next edit.
    scanner: Scanner<'a>,
    /// The number of the next token that was written.
    pub(in crate::recovery) index: usize,
    /// What reads in the place of the scanner.
    #[cfg(feature = "alloc")]
    pub(super) in_context: Option<Box<InContext<'a>>>,
}

impl<'a> Reader<'a> {
    /// At the start.
    #[inline(always)]
    pub fn new(original: &'a Original<'a>, repairs: &'a [Repair]) -> Self {
        Self::resume(
            original,
            Checkpoint::default(),
            #[cfg(feature = "alloc")]
            || (Context::default(), Shadow::new(original.syntax)),
            repairs,
        )
    }

    /// At the start of the part that has these `surroundings`.
    #[cfg(feature = "alloc")]
    pub fn within(
        original: &'a Original<'a>,
        surroundings: &Surroundings,
        repairs: &'a [Repair],
    ) -> Self {
        let context = || {
            let mut shadow = Shadow::new(original.syntax);
            surroundings.before.iter().for_each(|token| shadow.read(token.kind));
            (surroundings.context.clone().unwrap_or_default(), shadow)
        };
        Self::resume(original, surroundings.start.clone(), context, repairs)
    }

    /// `checkpoint` must be the start, or follow a token that is as it was written and not implied.
    /// `context` gives what a lexer needs there.
    pub(super) fn resume(
        original: &'a Original<'a>,
        checkpoint: Checkpoint,
        #[cfg(feature = "alloc")] context: impl FnOnce() -> (Context, Shadow),
        repairs: &'a [Repair],
    ) -> Self {
        let Checkpoint { offset, index, ref modes } = checkpoint;
        let is_before = |edit: &Edit| original.is_before(edit, index, offset);
        let passed = count_below(repairs, |repair| repair.edits.last().is_some_and(is_before));
        let mut edits = Edits::of(repairs.get(passed..).unwrap_or_default());
        while edits.peek().is_some_and(is_before) {
            edits.next();
        }
        let scanner = scanner(original, &edits, (index > 0).then_some((offset, modes)));
        Self {
            #[cfg(feature = "alloc")]
            in_context: original.scan.filter(|_| original.has_context()).map(|scan| {
                InContext::new(original, scan, checkpoint, context(), edits.clone()).into()
            }),
            original,
            edits,
            scanner,
            index,
        }
    }

    /// The next token as it was written, or else the next edit, with the token that it puts in. If that
    /// is none, its kind is [`Terminal::END`]. `None` only past the tokens that there was room for.
    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn next(&mut self) -> Option<(Token, Option<&'a Edit>)> {
        let edit = self.edits.peek();
        let token = match self.original.scan {
            #[cfg(feature = "alloc")]
            _ if let Some(reader) = &mut self.in_context => {
                reader.next_before(edit).unwrap_or_default()
            }
            Some(scan) => scan(&mut self.scanner),
            None if edit.is_some_and(|edit| edit.change.start() == self.index) => Token::default(),
            None => *self.original.tokens.get(self.index)?,
        };
        match edit {
            _ if token.kind != Terminal::END => self.index += 1,
            Some(edit) => return Some((self.pass(edit), Some(edit))),
            None => {}
        }
        Some((token, None))
    }

    #[inline(never)]
    fn pass(&mut self, edit: &Edit) -> Token {
        self.edits.next();
        self.index += usize::from(edit.change.removes);
        let bytes = edit.token_bytes();
        #[cfg(feature = "alloc")]
        if let Some(reader) = &mut self.in_context {
            return Token { kind: reader.pass(edit), start: bytes.start, end: bytes.end };
        }
        let (original, mut modes) = (self.original, self.scanner.modes().clone());
        if let Some(scan) = original.scan.filter(|_| original.syntax.lexicon.has_modes()) {
            let is_first = edit.bytes.start <= original.start()
                && edit.part(0).is_empty()
                && modes.depth() == 0;
            let mut own = original.scanner(edit.part(1), (!is_first).then_some((0, &modes)));
            while scan(&mut own).kind != Terminal::END {}
            modes = own.modes().clone();
        }
        self.scanner = scanner(original, &self.edits, Some((edit.bytes.end, &modes)));
        Token {
            kind: edit.change.put().unwrap_or(Terminal::END),
            start: bytes.start,
            end: bytes.end,
        }
    }

    /// Whether it has read every edit.
    #[cfg(feature = "alloc")]
    pub fn is_past_edits(&self) -> bool {
        self.edits.peek().is_none()
    }

    /// The scanner's state after the last token.
    pub fn modes(&self) -> &Modes {
        #[cfg(feature = "alloc")]
        if let Some(reader) = &self.in_context {
            return &reader.modes;
        }
        self.scanner.modes()
    }

    /// The lexer's state after the last token that was not implied, if there is a lexer.
    #[cfg(feature = "alloc")]
    pub fn context(&self) -> Option<&Context> {
        self.in_context.as_ref().map(|reader| &reader.context)
    }

    /// Whether a lexer has found that the tokens so far begin no sentence.
    #[cfg(feature = "alloc")]
    pub(in crate::recovery) fn is_lost(&self) -> bool {
        self.in_context.as_ref().is_some_and(|reader| reader.shadow().is_lost)
    }

    /// The tokens since the last edit depend on no byte from this offset on.
    pub fn reach(&self) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(reader) = &self.in_context {
            return reader.reach;
        }
        self.scanner.reach()
    }

    /// What is wrong with the last token, which is invalid.
    pub(in crate::recovery) fn invalid(&self) -> Invalid {
        #[cfg(feature = "alloc")]
        if let Some(reader) = &self.in_context {
            return Invalid::Text(reader.flaw);
        }
        if self.original.scan.is_some() {
            return Invalid::Text(self.scanner.flaw());
        }
        let flaws = self.original.flaws;
        let known = flaws.get(count_below(flaws, |flaw| flaw.0 + 1 < self.index));
        let known = known.filter(|flaw| flaw.0 + 1 == self.index);
        known.map_or(Invalid::Token(Default::default()), |flaw| flaw.1.clone())
    }
}

/// A scanner that stops at the next of `edits`.
fn scanner<'a>(
    original: &Original<'a>,
    edits: &Edits<'_>,
    resumed: Option<(usize, &Modes)>,
) -> Scanner<'a> {
    let text = original.text.unwrap_or_default();
    let part = edits.peek().and_then(|edit| text.get(..edit.bytes.start));
    original.scanner(part.unwrap_or(text), resumed)
}

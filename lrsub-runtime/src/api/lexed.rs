//! Lists the tokens and the skipped text of any text, with no tree and no repair.

use alloc::collections::VecDeque;
use core::fmt;
use core::ops::Range;

use crate::base::{Terminal, Text};
use crate::engine::{GuidedLexer, Language};
use crate::scanner::{Flaw, Piece, Scanner, Splitter};
use crate::tables::{Syntax, TokenKind};

/// A token or skipped text, as [`Grammar::lex`](super::Grammar::lex) lists it.
#[derive(Clone)]
pub struct Lexed {
    syntax: &'static Syntax,
    piece: Piece,
}

impl Lexed {
    /// Its kind of token, unless it is skipped text.
    pub fn token(&self) -> Option<TokenKind> {
        self.piece.terminal.map(|terminal| TokenKind::new(self.syntax, terminal))
    }

    /// The [name of its kind](TokenKind::name), or the name of its `skip`, or else `$skipped`.
    pub fn name(&self) -> &'static str {
        match self.piece.skip_kind.checked_sub(1) {
            Some(index) => self.syntax.lexicon.skip_names[usize::from(index)],
            None => self.token().map_or("$skipped", TokenKind::name),
        }
    }

    /// Its bytes.
    pub fn span(&self) -> Range<usize> {
        self.piece.span.clone()
    }

    /// Whether it only begins like its kind, as a string does that is never closed.
    pub fn is_unfinished(&self) -> bool {
        self.piece.is_cut
    }
}

impl fmt::Debug for Lexed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {:?}", self.name(), self.span())
    }
}

pub(super) fn lex<'t, G: Language>(
    syntax: &'static Syntax,
    text: Text<'t>,
) -> impl Iterator<Item = Lexed> + use<'t, G> {
    let scanner = Scanner::new(syntax.lexicon, text.bytes());
    let mut scanner = if text.is_checked() { scanner.whole_characters() } else { scanner };
    let mut splitter = Splitter::new(scanner.clone(), 0, false);
    let mut guided =
        (G::MAY_HAVE_CONTEXT && syntax.has_context()).then(|| GuidedLexer::new(syntax));
    if let Some(guided) = &mut guided {
        (scanner, guided.shadow.is_forgiving) = (scanner.deferring(false), true);
    }
    let (mut pieces, mut has_more) = (VecDeque::new(), true);
    core::iter::from_fn(move || {
        while pieces.is_empty() && has_more {
            let token = match &mut guided {
                Some(guided) => guided.next(&mut scanner, G::next_token),
                None => G::next_token(&mut scanner),
            };
            has_more = splitter.split(token, &mut pieces);
            // Such as a string that the end of its line leaves open.
            if let Some(last) =
                pieces.back_mut().filter(|it| it.terminal == Some(Terminal::INVALID))
                && let Flaw::Unfinished(Some(kind)) = scanner.flaw()
            {
                (last.terminal, last.is_cut) = (Some(kind), true);
            }
        }
        pieces.pop_front().map(|piece| Lexed { syntax, piece })
    })
}

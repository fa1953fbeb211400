//! Reads a tree's tokens from any place between two of them.

use alloc::boxed::Box;

use crate::engine::{GuidedLexer, Shadow};
use crate::lexer::{Context, ContextLog, Lexer};
use crate::scanner::{Scan, Scanner, Token};
use crate::tables::Syntax;

/// A place in a tree's text.
#[derive(Clone)]
pub struct Cursor<'t> {
    scanner: Scanner<'t>,
    guided: Option<Box<GuidedLexer>>,
    /// If the last token was implied: where the one before it ends, and the number of the state there.
    implied_at: Option<(usize, u32)>,
    /// Where the last token ends.
    end: usize,
}

impl<'t> Cursor<'t> {
    /// Reads on from `scanner`, at `offset`. `context` gives what a lexer needs there.
    pub fn new(
        syntax: &'static Syntax,
        scanner: Scanner<'t>,
        offset: usize,
        context: impl FnOnce() -> (Context, Shadow),
    ) -> Self {
        let guided = syntax.has_context().then(context).map(|(context, shadow)| {
            Box::new(GuidedLexer { lexer: Lexer::new(syntax, context), shadow })
        });
        let scanner = if guided.is_some() { scanner.deferring(false) } else { scanner };
        Self { scanner, guided, implied_at: None, end: offset }
    }

    /// The next token.
    #[inline]
    pub fn next(&mut self, scan: Scan) -> Token {
        match &mut self.guided {
            Some(guided) => guided.next(&mut self.scanner, scan),
            None => scan(&mut self.scanner),
        }
    }

    /// Whether `log` has `number` for the state here, after a token that is not implied.
    pub fn is_in(&self, log: &ContextLog, number: u32) -> bool {
        self.implied_at.is_none() && log.is(number, self.scanner.modes(), self.context())
    }

    fn context(&self) -> Option<&Context> {
        self.guided.as_ref().map(|guided| guided.lexer.context())
    }
}

/// A grammar's way to scan, and what the scans of one text have shown.
#[derive(Clone, Debug)]
pub struct Scanning {
    pub next_token: Scan,
    pub states: ContextLog,
    /// No token depends on more than this many bytes after its end.
    pub overhang: usize,
    pub lists: super::reparse::Likeness,
}

impl Scanning {
    pub fn new(next_token: Scan) -> Self {
        Self { next_token, states: ContextLog::default(), overhang: 1, lists: Default::default() }
    }

    /// The next token, and the number of the state in front of its padding. An implied token stands at
    /// the end of the one before it, so that no phrase ends with blank lines.
    #[inline]
    pub fn scan(&mut self, cursor: &mut Cursor<'_>) -> (Token, u32) {
        let (end, state) = cursor.implied_at.take().unwrap_or_else(|| {
            (cursor.end, self.states.number(cursor.scanner.modes(), cursor.context()))
        });
        let token = cursor.next(self.next_token);
        if token.is_implied() {
            cursor.implied_at = Some((end, state));
            return (Token { start: end, end, ..token }, state);
        }
        cursor.end = token.end;
        self.note_reach(cursor.scanner.reach(), token);
        (token, state)
    }

    /// Notes that the bytes before `reach` were looked at, to scan `token`.
    #[inline]
    pub fn note_reach(&mut self, reach: usize, token: Token) {
        self.overhang = self.overhang.max(reach.saturating_sub(token.end));
    }
}

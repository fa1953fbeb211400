//! Reads a tree's tokens from any place between two of them.

use alloc::boxed::Box;

use super::Role;
use super::slots::Slot;
use crate::engine::{GuidedLexer, Shadow};
use crate::lexer::{Context, ContextLog, Lexer};
use crate::scanner::{Scan, Scanner, Token};
use crate::tables::Syntax;

/// A place in a tree's text.
#[derive(Clone)]
pub struct Cursor<'t> {
    scanner: Scanner<'t>,
    guided: Option<Box<GuidedLexer>>,
    /// Whether the grammar has no modes and no context, so that every state has the number 0.
    is_stateless: bool,
    /// If the last token was implied: the number of the state after the one before it.
    implied_in: Option<u32>,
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
        let is_stateless = guided.is_none() && !syntax.lexicon.has_modes();
        Self { scanner, guided, is_stateless, implied_in: None, end: offset }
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
        self.implied_in.is_none() && log.is(number, self.scanner.modes(), self.context())
    }

    #[inline]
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

    /// The next token. `scan` is [`next_token`](Self::next_token), in a form that can be inlined.
    #[inline(always)]
    pub fn scan(
        &mut self,
        cursor: &mut Cursor<'_>,
        scan: &impl Fn(&mut Scanner<'_>) -> Token,
    ) -> Slot {
        let (token, state) = match cursor.is_stateless {
            true => ((*scan)(&mut cursor.scanner), 0),
            false => self.scan_with_state(cursor),
        };
        let from = core::mem::replace(&mut cursor.end, token.end);
        if cursor.implied_in.is_none() {
            self.note_reach(cursor.scanner.reach(), token);
        }
        Slot::token(token.kind, Role::Token, from, token.start..token.end, state)
    }

    /// The next token, and the number of the state in front of its padding. An implied token stands at
    /// the end of the one before it, so that no phrase ends with blank lines.
    #[inline(never)]
    fn scan_with_state(&mut self, cursor: &mut Cursor<'_>) -> (Token, u32) {
        let number = || self.states.number(cursor.scanner.modes(), cursor.context());
        let state = cursor.implied_in.unwrap_or_else(number);
        let token = cursor.next(self.next_token);
        cursor.implied_in = token.is_implied().then_some(state);
        (
            if token.is_implied() {
                Token { start: cursor.end, end: cursor.end, ..token }
            } else {
                token
            },
            state,
        )
    }

    /// Notes that the bytes before `reach` were looked at, to scan `token`.
    #[inline]
    pub fn note_reach(&mut self, reach: usize, token: Token) {
        if reach > token.end + self.overhang {
            self.overhang = reach - token.end;
        }
    }
}

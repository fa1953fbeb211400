//! What both feeds do with a token.

use crate::api::{Anchor, Parser};
use crate::base::{Storage, Terminal, TerminalSet};
use crate::engine::{Engine, Language, Recognizer};
use crate::protocol::{Cause, Failure, Limit, Verdict};
use crate::scanner::Token;
use crate::tables::{Syntax, TokenKind};

/// A [`Recognizer`] that counts its tokens and remembers a limit that it ran into.
pub struct Checker<G: Language, S: Storage> {
    engine: Engine<G, S>,
    anchor: Anchor,
    /// How many tokens it has taken.
    count: usize,
    /// Where it ran into a limit. Nothing is read after that.
    stopped: Option<(Token, Limit)>,
}

impl<G: Language, S: Storage> Clone for Checker<G, S> {
    fn clone(&self) -> Self {
        Self { engine: Engine { stacks: self.engine.stacks.clone(), ..self.engine }, ..*self }
    }
}

impl<G: Language, S: Storage> Checker<G, S> {
    /// It must be restarted before use.
    pub fn new(parser: Parser<G, S>, anchor: Anchor) -> Self {
        Self { engine: parser.engine, anchor, count: 0, stopped: None }
    }

    pub fn restart(&mut self) {
        (self.count, self.stopped) = (0, None);
        self.engine.stacks.restart(&self.syntax().tables, self.start());
    }

    /// The depth limit, if it reads from the start of a sentence.
    pub fn start(&self) -> Option<usize> {
        self.anchor.ends(self.engine.depth_limit).start
    }

    #[inline(always)]
    pub fn syntax(&self) -> &'static Syntax {
        self.engine.syntax()
    }

    pub fn anchor(&self) -> Anchor {
        self.anchor
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// A parser with the same limits.
    pub fn parser(&self) -> Parser<G, S> {
        Parser::for_language(self.engine.language).depth_limit(self.engine.depth_limit)
    }

    /// Reads `token` if it can come next, and says whether it could.
    pub fn take(&mut self, token: Token) -> bool {
        if self.stopped.is_some() {
            return false;
        }
        let verdict = self.engine.stacks.read(&self.syntax().tables, token.kind);
        match verdict {
            Ok(Verdict::Shifted) => self.count = self.count.saturating_add(1),
            Ok(_) => {}
            Err(limit) => self.stop(token, limit),
        }
        matches!(verdict, Ok(Verdict::Shifted | Verdict::Accepted))
    }

    /// Whether a token of this kind can come next.
    pub fn admits(&mut self, kind: Terminal) -> bool {
        self.stopped.is_none() && self.engine.stacks.admits(&self.syntax().tables, kind) == Ok(true)
    }

    pub fn stop(&mut self, token: Token, limit: Limit) {
        self.stopped.get_or_insert((token, limit));
    }

    /// Fails if it has run into a limit.
    pub fn health<E>(&self) -> Result<(), Failure<E>> {
        let Some((token, limit)) = self.stopped else { return Ok(()) };
        Err(Failure { token, index: self.count, cause: Cause::Limit(limit) })
    }

    /// Why `token` was not taken.
    #[cold]
    pub fn refusal<E>(&mut self, token: Token) -> Failure<E> {
        match self.expected(token, self.syntax().tables.terminal_count) {
            Ok(set) => Failure { token, index: self.count, cause: Cause::Unexpected(set) },
            Err(failure) => failure,
        }
    }

    /// The kinds of token that can come at `place`.
    pub fn next_tokens<E>(
        &mut self,
        place: Token,
    ) -> Result<impl Iterator<Item = TokenKind> + Clone + use<G, S, E>, Failure<E>> {
        let syntax = self.syntax();
        let expected = self.expected(place, syntax.tables.token_count)?;
        Ok(expected.into_terminals().map(move |kind| TokenKind::new(syntax, kind)))
    }

    /// Fails unless a sentence can end at `end`.
    pub fn check_end<E>(&mut self, end: Token) -> Result<(), Failure<E>> {
        if self.admits(Terminal::END) { Ok(()) } else { Err(self.refusal(end)) }
    }

    /// Fails unless a fragment with this anchor can end at `end`.
    pub fn check_fragment_end<E>(&mut self, end: Token) -> Result<(), Failure<E>> {
        if self.anchor == Anchor::End { self.check_end(end) } else { self.health() }
    }

    /// Those of the first `count` terminals that can come in the place of `token`.
    pub fn expected<E>(&mut self, token: Token, count: u16) -> Result<TerminalSet, Failure<E>> {
        self.health()?;
        let expected = self.engine.stacks.admitted_below(&self.syntax().tables, count);
        expected.map_err(|limit| {
            self.stop(token, limit);
            Failure { token, index: self.count, cause: Cause::Limit(limit) }
        })
    }
}

/// The end of an input of this length.
pub fn end_at(offset: usize) -> Token {
    Token { kind: Terminal::END, start: offset, end: offset }
}

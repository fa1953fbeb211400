//! Finds the bracket that is open at a syntax error, if nothing after it closes it.

use alloc::vec::Vec;

use super::{Error, ErrorKind, Locator};
use crate::base::Terminal;
use crate::protocol::Source;
use crate::scanner::Token;
use crate::tables::{Bracket, Cells};

/// A bracket that is never closed.
#[derive(Clone, Copy)]
pub struct Unclosed {
    pub opener: Terminal,
    pub line: usize,
}

impl<E> Error<E> {
    /// Reads the input once more from `source`, which is at its start, for a bracket to name.
    #[cold]
    pub(crate) fn note_unclosed(&mut self, brackets: Cells, source: &mut dyn Source) {
        if matches!(self.kind(), ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd) {
            self.0.unclosed = find(brackets, source, self.token_index());
        }
    }
}

/// The innermost bracket that is open after `count` tokens, unless a later token closes it.
#[inline(never)]
fn find(brackets: Cells, source: &mut dyn Source, count: usize) -> Option<Unclosed> {
    let mut open = Vec::new();
    for _ in 0..count {
        let token = next_token(source);
        match Bracket::of(token.kind, brackets) {
            Some(Bracket { shape, opens: true }) => open.push((token, shape)),
            Some(_) => drop(open.pop()),
            None => {}
        }
    }
    let ((opener, own_shape), mut depth) = (open.pop()?, 0_usize);
    loop {
        let kind = next_token(source).kind;
        match Bracket::of(kind, brackets).filter(|bracket| bracket.shape == own_shape) {
            Some(Bracket { opens: true, .. }) => depth += 1,
            Some(_) => depth = depth.checked_sub(1)?,
            None if kind == Terminal::END => break,
            // An unfinished string or comment may have swallowed the closer.
            None if kind == Terminal::INVALID && source.invalid().is_unfinished() => return None,
            None => {}
        }
    }
    let line = Locator::default().locate(source.text()?, opener.start).line;
    Some(Unclosed { opener: opener.kind, line })
}

/// Out of line, or an optimiser that knows the source would copy its whole scanner into each loop.
#[inline(never)]
fn next_token(source: &mut dyn Source) -> Token {
    source.next_token()
}

//! What the command and the tests need from the public types. These are functions, not methods, so
//! that `lrsub` does not export them with those types.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::api::{Input, Parser};
use crate::base::{Storage, Terminal};
use crate::engine::Language;
use crate::error::Error;
use crate::protocol::{Lexeme, Sink};
use crate::recovery::Repairs;
use crate::tables::{Syntax, TokenKind};

/// The number of a kind of token in its tables.
pub fn terminal(kind: TokenKind) -> Terminal {
    kind.terminal()
}

/// The tables that `parser` runs on.
pub fn syntax<G: Language, S: Storage>(parser: &Parser<G, S>) -> &'static Syntax {
    parser.syntax()
}

/// Parses a sentence and tells `sink` of each step.
pub fn drive<'input, G: Language, I: Input<'input, G>, K: Sink<Lexeme<'input, I::Token>>>(
    parser: &mut Parser<G, impl Storage>,
    input: I,
    sink: &mut K,
) -> Result<(), Error<K::Error>> {
    parser.drive(input, sink)
}

/// Like [`drive`], but an ambiguous input is no error: `sink` hears one derivation. Gives the phrases
/// of it that have another, in the order of the input, and at most 100.
#[cfg(feature = "alloc")]
pub fn drive_any<'input, G: Language, I: Input<'input, G>, K: Sink<Lexeme<'input, I::Token>>>(
    parser: &mut Parser<G, impl Storage>,
    input: I,
    sink: &mut K,
) -> Result<Vec<Error>, Error<K::Error>> {
    parser.read(input, true).any_sentence(&mut parser.engine, sink)
}

/// How many steps the searches for `repairs` took.
pub fn repair_steps(repairs: &Repairs<impl Storage>) -> u64 {
    repairs.steps()
}

/// How many moves the parser made after an edit, or how many tokens it read for a fresh tree.
#[cfg(feature = "alloc")]
pub fn reparse_steps(reparse: &crate::tree::Reparse) -> usize {
    reparse.steps
}

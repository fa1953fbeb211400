//! What the command and the tests need from the public types. These are functions, not methods, so
//! that `lrsub` does not export them with those types.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::api::{Input, Parser};
use crate::base::{Storage, Terminal};
use crate::engine::Language;
use crate::error::Error;
use crate::protocol::{Lexeme, Scanned, Sink};
use crate::recovery::Repairs;
use crate::tables::{Syntax, TokenKind};
#[cfg(feature = "alloc")]
use crate::{
    base::AsText,
    engine::{Dynamic, Ending, Readings, TextSource},
    protocol::{Lexemes, Source},
    scanner::Token,
};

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

/// Like [`drive`], for the longest sentence at the start of `text`. Gives where it ends.
pub fn drive_prefix<'input, K: Sink<Lexeme<'input, Scanned>>>(
    parser: &mut Parser<impl Language, impl Storage>,
    text: &'input str,
    sink: &mut K,
) -> Result<usize, Error<K::Error>> {
    parser.drive_prefix(text, sink)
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

/// The tokens of `text`, less the end of input. If a fragment has several readings, it is the likeliest.
#[cfg(feature = "alloc")]
pub fn tokens(syntax: &'static Syntax, text: &[u8], is_fragment: bool) -> Vec<Token> {
    let mut source = TextSource::<Dynamic>::new(syntax, text.as_text(), !is_fragment);
    if let Some(scanner) = source.scanner_for_readings().filter(|_| is_fragment) {
        let mut readings = Readings::new(syntax, Dynamic::next_token, None, true);
        // One that fails has the tokens up to its error.
        let _ = readings.read(scanner, Ending::Open);
        return readings.tokens();
    }
    core::iter::repeat_with(|| source.next_token())
        .take_while(|it| it.kind != Terminal::END)
        .collect()
}

/// Whether `error` says that a repair would pass the memory limit.
#[cfg(feature = "alloc")]
pub fn is_past_memory_limit(error: &Error) -> bool {
    error.is_past_memory_limit()
}

/// How many steps the searches for `repairs` took.
pub fn repair_steps(repairs: &Repairs<impl Storage>) -> u64 {
    repairs.steps()
}

/// How many moves the parser made for an update, and how many tokens it read.
#[cfg(feature = "alloc")]
pub fn update_steps(changes: &crate::tree::Changes) -> usize {
    changes.steps
}

/// How many moves the parser made after an edit, or how many tokens it read for a fresh tree.
#[cfg(feature = "alloc")]
pub fn reparse_steps(reparse: &crate::tree::Reparse) -> usize {
    reparse.steps
}

/// How many slots and scanner states a tree stores, as a measure of its memory.
#[cfg(feature = "alloc")]
pub fn tree_size(tree: &crate::tree::Tree) -> usize {
    tree.size()
}

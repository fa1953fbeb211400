//! The parsers: plain LR, LR with more lookahead, the substring driver and the generalized driver.
//!
//! They know tokens, tables and sinks, and nothing of repairs, trees or actions. The layers above
//! use them in two ways: a [`Pass`] reads a whole input, and a [`Recognizer`] takes a token at a time.
//! [`Driver::of`] alone decides which parser some tables need. Those for tables with choices run the plain
//! loop of `one_stack` wherever the input meets none.
//!
//! Where tokens depend on their context, `shadow` answers a lexer's questions for any of them, and
//! `readings` follows each way to read a fragment. `hunk` adds the ways to begin and end inside a token.

#[cfg(feature = "alloc")]
pub mod generalized;
#[cfg(feature = "alloc")]
mod history;
#[cfg(feature = "alloc")]
mod hunk;
mod language;
#[cfg(feature = "alloc")]
mod lookahead;
pub mod lr;
#[cfg(feature = "alloc")]
mod one_stack;
mod pass;
mod pick;
mod prefix;
#[cfg(feature = "alloc")]
mod readings;
mod recognizer;
#[cfg(feature = "alloc")]
mod scout;
#[cfg(feature = "alloc")]
mod shadow;
pub mod substring;
mod text;

#[cfg(feature = "alloc")]
pub(crate) use hunk::HunkReading;
pub use language::{Dynamic, Language};
pub use pass::Pass;
pub use pick::{Driver, Stacks};
pub(crate) use prefix::Prefix;
pub use recognizer::{Ends, Recognizer};
pub use text::TextSource;
#[cfg(feature = "alloc")]
pub use {
    readings::{Ending, Readings, Refusal},
    shadow::{GuidedLexer, Shadow},
};

use crate::base::Storage;
use crate::tables::Syntax;

/// What a parser keeps from one input to the next.
pub struct Engine<G: Language, S: Storage> {
    /// Finds the tables.
    pub language: G::Handle,
    /// The most symbols on the parse stack.
    pub depth_limit: usize,
    /// The parse stacks, whose buffers are reused.
    pub stacks: Stacks<S>,
}

impl<G: Language, S: Storage> Engine<G, S> {
    /// An engine with empty buffers.
    pub fn new(language: G::Handle, depth_limit: usize) -> Self {
        Self { language, depth_limit, stacks: Stacks::default() }
    }

    /// The tables, which for a grammar are a constant.
    #[inline(always)]
    pub fn syntax(&self) -> &'static Syntax {
        G::syntax(self.language)
    }
}

//! A build-time LR parser generator that also checks fragments and repairs errors.
//!
//! Write a grammar with [`grammar!`], [`derive(Grammar)`](derive@Grammar) or [`ast`]. Its tables are
//! built when your crate is compiled, and the [`Grammar`](trait@Grammar) trait runs three drivers on them.
//!
//! ```
//! use lrsub::Grammar;
//!
//! lrsub::grammar! {
//!     grammar Calc;
//!
//!     skip r"\s+";
//!     token NUM: i64 = r"[0-9]+";
//!     left "+";
//!
//!     pub rule expr -> i64 { a:expr "+" b:expr => a + b, "(" expr ")", NUM }
//! }
//!
//! assert_eq!(Calc::parse("1 + (2 + 3)").unwrap(), 6);
//! assert!(Calc::check_fragment("2) + (").is_ok());
//! assert_eq!(Calc::recover("1 + (2 + 3").value.unwrap(), 6);
//! ```
//!
//! | Word | Meaning |
//! |---|---|
//! | sentence | An input that the grammar accepts |
//! | fragment | Any run of tokens from some sentence |
//! | span | A range of bytes in the input |
//! | edit | One token inserted, deleted or replaced |
//! | repair | The edits for one mistake |
//!
//! | For | See |
//! |---|---|
//! | The grammar language of all three | [`grammar!`] |
//! | What can be done with an input | [`Grammar`](trait@Grammar), and for limits and buffers [`Parser`] |
//! | What comes back | [`Error`], [`Recovered`] |
//! | A lexer of your own | [`Tokens`] |
//! | Input that arrives in pieces | [`push`] |
//! | A lossless tree that follows edits | `tree` |
//!
//! # Features
//!
//! The crate is `no_std`.
//!
//! - `alloc`, on by default, gives buffers that grow, trees, completions, generalized grammars and more
//!   than one token of lookahead. Without it no heap is needed, and parsers work in [`Fixed`] buffers.
//! - `miette` makes [`Error`] a `Diagnostic` of miette 7. It needs `std`.

#![no_std]

pub use lrsub_runtime::api::{Actions, Anchor, Grammar, Input, Parser, Tokens};
pub use lrsub_runtime::base::{AsText, DefaultStorage, Fixed, Storage};
pub use lrsub_runtime::error::{Error, ErrorKind, Failures, Position};
pub use lrsub_runtime::recovery::{Edit, EditKind, Recovered, Repair, Repairs};
#[cfg(feature = "alloc")]
pub use lrsub_runtime::{
    api::Lexed,
    base::Heap,
    complete::{Completion, CompletionNode, Completions},
};
pub use lrsub_runtime::{engine::Language, protocol::Scanned, tables::TokenKind};

#[cfg(feature = "alloc")]
pub use lrsub_macros::Grammar;
#[cfg(not(feature = "alloc"))]
pub use lrsub_macros::GrammarWithoutHeap as Grammar;
#[cfg(feature = "alloc")]
pub use lrsub_macros::ast;
#[cfg(not(feature = "alloc"))]
pub use lrsub_macros::ast_without_heap as ast;

/// Declares a grammar, and a type that parses it through the [`Grammar`](trait@Grammar) trait.
///
#[cfg_attr(any(feature = "alloc", not(doctest)), doc = include_str!("../docs/grammar.md"))]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate $($grammar)* }
    };
}

#[doc = include_str!("../docs/push.md")]
pub mod push {
    pub use lrsub_runtime::api::push::{Fragment, Sentence, TextFeed, TokenFeed};
}

/// A lossless syntax tree for any grammar, which can be kept up to date while its text is edited.
#[cfg(feature = "alloc")]
pub mod tree {
    pub use lrsub_runtime::tree::{
        Changes, Children, Element, Encoding, Event, Events, Hunk, Kind, Leaf, Lines, Node,
        Outcome, Reparse, Role, Tree, TreeError,
    };
}

/// What generated code needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "alloc")]
    pub use lrsub_macros::grammar;
    #[cfg(not(feature = "alloc"))]
    pub use lrsub_macros::grammar_without_heap as grammar;
    pub use lrsub_runtime::api::generated::*;
    pub use lrsub_runtime::api::{Actions, Grammar, Spans};
    pub use lrsub_runtime::base::{Buffer, Nonterminal, RuleId, StateId, Storage, Terminal};
    pub use lrsub_runtime::engine::lr;
    pub use lrsub_runtime::protocol::{Lexeme, Move, Scanned, Sink, Stop, Watch};
    #[cfg(feature = "alloc")]
    pub use lrsub_runtime::tree;
    pub use lrsub_runtime::{scanner, tables};
}

/// Compiles the examples in the manual. The grammar reference is the documentation of `grammar!`.
#[cfg(all(doctest, feature = "alloc"))]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        readme "../README.md"
        completion "../docs/completion.md"
        conflicts "../docs/conflicts.md"
        editors "../docs/editors.md"
        embedded "../docs/embedded.md"
        fragments "../docs/fragments.md"
        generalized "../docs/generalized.md"
        limits "../docs/limits.md"
        migrating "../docs/migrating.md"
        recipes "../docs/recipes.md"
        recovery "../docs/recovery.md"
        tutorial "../docs/tutorial.md"
    }

    #[cfg(feature = "miette")]
    pages! { errors "../docs/errors.md" }
}

//! Reads the grammar language of `grammar!`, `#[derive(Grammar)]` and `#[ast]`.
//!
//! All are parsed to one syntax tree, which is lowered to a [`Grammar`] of plain productions and
//! the [`Semantics`] that give them values. Rust code in a grammar is carried along as tokens, for
//! the compiler to judge. Reading goes on after a mistake, so that one build shows them all.

mod contents;
#[cfg(feature = "workbench")]
mod file;
#[cfg(feature = "workbench")]
mod includes;
mod interface;
mod lower;
mod module;
mod names;
mod outline;
mod parse;
mod parts;
mod report;
mod semantics;
mod syntax;
mod token_trees;
mod types;

pub use contents::{Child, Contents, FieldContent};
#[cfg(feature = "workbench")]
pub use file::{read_file, read_in_crate};
#[cfg(feature = "workbench")]
pub use includes::{File, Files};
pub use interface::{Context, Entry, Interface, Origin};
pub use module::{Item, Module};
pub use names::{Names, NodeKind, Scope, camel_case};
pub use outline::{Declaration, Mention, Outline};
pub use parts::{Include, Part, Unspliced, splice};
pub use report::{Extent, Places};
pub use semantics::{
    Action, Binding, Body, Call, Cast, Code, Conversion, Hooks, Recipe, Semantics, TokenValue,
    Value,
};
pub use token_trees::refill;
pub use types::{Type, TypePart};

use proc_macro2::TokenStream;

use crate::Nonterminal;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::options::Options;
use report::Report;

/// A grammar that was read without errors.
#[derive(Debug)]
pub struct Definition {
    /// The productions and tokens, with the first entry point as the start.
    pub grammar: Grammar,
    /// What `#[lrsub(...)]` asked for.
    pub options: Options,
    /// The start symbol of each of [`Interface::entries`].
    pub entries: Vec<Nonterminal>,
    /// What the parser looks like from outside.
    pub interface: Interface,
    /// How values are made.
    pub semantics: Semantics,
    /// What its trees call their nodes and fields.
    pub names: Names,
    /// Where its names are declared and used.
    pub outline: Outline,
    /// What is allowed but suspect.
    pub warnings: Vec<Diagnostic>,
    /// What the places in all of these point at.
    pub places: Places,
}

impl Definition {
    /// This definition with the terminals and productions of [`Grammar::with_hidden`], which its tables
    /// have. A hidden terminal has no value, and the recipe of its production is that of the `!`.
    pub fn with_hidden(mut self) -> Self {
        if let Some(grammar) = self.grammar.with_hidden() {
            let Semantics { tokens, recipes, hidden, .. } = &mut self.semantics;
            tokens.resize_with(grammar.terminals.len(), TokenValue::default);
            recipes.append(hidden);
            self.grammar = grammar;
        }
        self
    }
}

/// A grammar with mistakes in it.
#[derive(Debug)]
pub struct Failure {
    /// The mistakes.
    pub diagnostics: Vec<Diagnostic>,
    /// What their places point at.
    pub places: Places,
    /// What the parser would have looked like, if that much could be read.
    pub interface: Option<Box<Interface>>,
    /// The names and actions that could be read.
    pub outline: Box<Outline>,
}

/// Reads the body of a `grammar!`, or the item under a `#[derive(Grammar)]` or an `#[ast]`.
pub fn read(origin: Origin, tokens: TokenStream) -> Result<Definition, Failure> {
    let mut report = Report::default();
    match parse::source(origin, tokens, &mut report) {
        Some(source) => lower::definition(source, report),
        None => Err(report.into_failure(None)),
    }
}

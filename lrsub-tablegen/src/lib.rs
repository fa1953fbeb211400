//! Turns a grammar into tables: read, grammar, analysis, automaton, tables.
//!
//! This crate serves lrsub's macros and its command. Its interface may change in any release.

pub mod analysis;
pub mod automaton;
#[cfg(feature = "workbench")]
pub mod classes;
mod compile;
pub mod conflicts;
pub mod diagnostic;
pub mod grammar;
pub mod lints;
pub mod options;
pub mod read;
pub mod scanner;
pub mod tables;

pub use compile::{Compiled, compile};
pub use lrsub_runtime::base::{Nonterminal, RuleId, StateId, Terminal, sort, sort_by, sort_by_key};

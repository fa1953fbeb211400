//! The scanner and the drivers that run on lrsub's tables. Use them through the `lrsub` crate: only
//! what that crate documents is stable.

#![no_std]
#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err, reason = "nowhere to box it"))]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod actions;
#[cfg(feature = "alloc")]
pub mod complete;
pub mod error;
#[cfg(feature = "alloc")]
pub mod generalized;
pub mod generated;
pub mod grammar;
pub mod ids;
pub mod input;
pub mod inspect;
pub mod kind;
pub mod language;
#[cfg(feature = "alloc")]
mod lookahead;
pub mod lr;
pub mod parser;
pub mod push;
mod reading;
pub mod recovery;
pub mod scanner;
pub mod storage;
pub mod substring;
pub mod syntax;
pub mod tables;
#[cfg(feature = "alloc")]
pub mod tree;

pub use actions::{Actions, Scanned};
#[cfg(feature = "alloc")]
pub use complete::{Completion, CompletionNode, Completions};
pub use error::{Error, ErrorKind, Position};
pub use grammar::Grammar;
pub use input::{AsText, Input, Tokens};
pub use kind::TokenKind;
pub use language::Language;
pub use parser::{Anchor, Parser};
pub use phf;
pub use recovery::{Edit, EditKind, Recovered, Repair, Repairs};
#[cfg(feature = "alloc")]
pub use storage::Heap;
pub use storage::{DefaultStorage, Fixed, Storage};

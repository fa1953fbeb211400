//! What users and generated code call. `lrsub` exports the part of it that is stable.

mod actions;
mod catching;
pub mod generated;
mod grammar;
mod header;
#[cfg(feature = "alloc")]
mod heights;
mod input;
pub mod inspect;
#[cfg(feature = "alloc")]
mod lexed;
#[cfg(feature = "alloc")]
mod on_trees;
mod parser;
pub mod push;
mod sharing;
mod spans;
mod stretch;
mod tokens;

pub use actions::{Actions, NoContext};
pub use grammar::Grammar;
pub use input::Input;
#[cfg(feature = "alloc")]
pub use lexed::Lexed;
pub use parser::{Anchor, DEFAULT_DEPTH_LIMIT, Parser};
pub use spans::Spans;
pub use tokens::Tokens;

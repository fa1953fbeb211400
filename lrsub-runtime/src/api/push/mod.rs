//! Input that is pushed as it arrives.
//!
//! A feed recognises what it is given at once and runs no action until it is finished. So a refusal
//! has no effect to take back, and values can borrow from the text.

mod checker;
#[cfg(feature = "alloc")]
mod in_context;
mod kept;
mod pushed;
#[cfg(feature = "alloc")]
mod rival;
mod text;
mod tokens;
mod window;

pub use text::TextFeed;
pub use tokens::TokenFeed;

/// Marks a feed that keeps its input, to make a value of it.
#[derive(Clone, Copy, Debug)]
pub enum Sentence {}

/// Marks a feed that only checks its input, and forgets what it has checked.
#[derive(Clone, Copy, Debug)]
pub enum Fragment {}

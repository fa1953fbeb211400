//! Warnings about grammars that build, but cannot do what they say. Each looks at all the entry points
//! at once, since what is of no use to one may be to another.

mod modes;
mod precedence;
mod unreduced;

pub use modes::tokens_outside_their_modes;
pub use precedence::PrecedenceUse;

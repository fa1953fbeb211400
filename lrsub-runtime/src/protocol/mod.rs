//! What passes between a driver and the code around it: tokens come from a [`Source`], steps go to
//! a [`Sink`], and the driver answers with a [`Verdict`] or a [`Failure`].

mod complaint;
mod failure;
mod sink;
mod source;

pub use complaint::{Complaint, KeptError};
pub use failure::{Cause, Failure, Invalid, Limit, Stop};
#[cfg(feature = "alloc")]
pub use sink::Reductions;
pub use sink::{Move, NoActions, Sink, Watch};
#[cfg(feature = "alloc")]
pub use source::Place;
pub use source::{Checkpoint, KindSource, Lexeme, Lexemes, Scanned, Source};

/// What a token did to a recogniser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It was taken.
    Shifted,
    /// It is the end of the input, and a sentence can end here.
    Accepted,
    /// It cannot come here. The recogniser is as it was.
    Refused,
}

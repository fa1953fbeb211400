//! How a command ends early.

use std::io::{self, ErrorKind};

/// Why a command ends early.
#[derive(Debug)]
pub enum Stop {
    /// Errors have been shown, and there is nothing to go on with.
    Reported,
    /// The command line or a file is unusable, for this reason.
    Usage(String),
    /// Nobody is reading any more.
    ClosedPipe,
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Usage(format!("cannot write the output: {error}")),
        }
    }
}

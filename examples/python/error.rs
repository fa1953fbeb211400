//! What the grammar's actions fail with.

use std::borrow::Cow;
use std::fmt;

/// Why Python refuses a phrase whose tokens are in a possible order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid(pub Cow<'static, str>);

pub type Checked<T> = Result<T, Invalid>;

#[cold]
pub fn invalid<T>(message: impl Into<Cow<'static, str>>) -> Checked<T> {
    Err(Invalid(message.into()))
}

impl fmt::Display for Invalid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Invalid {}

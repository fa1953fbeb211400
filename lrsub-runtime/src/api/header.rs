//! A fragment that may begin with a header, such as a `#!` line, has two readings: as any other fragment,
//! and as the start of a sentence, where the patterns that begin with `\A` match.

use crate::base::TerminalSet;
use crate::engine::{Ends, Pass};
use crate::error::{Error, ErrorKind};
use crate::protocol::Lexemes;

/// Makes one answer of those of the two readings.
pub(super) type Join<T> = fn([Result<T, Error>; 2]) -> Result<T, Error>;

/// Has `read` answer for each reading of the input of `pass`, which is at its start.
#[inline(always)]
pub(super) fn either_start<'input, I: Lexemes<'input>, T>(
    pass: &mut Pass<'input, I>,
    ends: Ends,
    mut read: impl FnMut(&mut Pass<'input, I>, Ends) -> Result<T, Error>,
    join: Join<T>,
) -> Result<T, Error> {
    let Some(whole) = pass.source.reopened() else { return read(pass, ends) };
    join([read(pass, ends), read(&mut Pass::new(whole), Ends { start: Some(usize::MAX), ..ends })])
}

/// The first answer, or else the error that stands.
pub(super) fn any<T>(answers: [Result<T, Error>; 2]) -> Result<T, Error> {
    match answers {
        [Ok(answer), _] | [_, Ok(answer)] => Ok(answer),
        [Err(first), Err(second)] => Err(if overrules(&second, &first) { second } else { first }),
    }
}

/// The terminals of both readings. They are not known if one had no room.
pub(super) fn union(answers: [Result<TerminalSet, Error>; 2]) -> Result<TerminalSet, Error> {
    match answers {
        [Ok(first), Ok(second)] => Ok(first.iter().chain(second.iter()).collect()),
        [Err(error), _] | [_, Err(error)] if error.kind() == ErrorKind::Capacity => Err(error),
        answers => any(answers),
    }
}

/// Whether the error of the `second` reading stands. The later does, unless one had no room to go on.
pub(super) fn overrules(second: &Error, first: &Error) -> bool {
    let rank = |error: &Error| (error.kind() == ErrorKind::Capacity, error.span().start);
    rank(second) > rank(first)
}

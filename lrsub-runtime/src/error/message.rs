//! The words of an error.

use core::fmt::{self, Display};

use super::Details;
#[cfg(feature = "alloc")]
use super::unclosed::Unclosed;
use crate::base::{Escaped, Quotation, Terminal, TerminalSet};
use crate::protocol::{Cause, Complaint, Invalid, Limit};
use crate::scanner::Flaw;
use crate::tables::Vocabulary;

/// The most rules and tokens that a message lists.
const MAX_LISTED: usize = 8;

/// A token of the input, as a message describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// Its kind.
    pub terminal: Terminal,
    /// Its text, if that is known.
    pub text: Quotation,
    /// What is wrong with it, if it is invalid.
    pub invalid: Option<Invalid>,
}

impl Found {
    /// Names the token: `` `do` ``, ``NAME `x` ``, `end of input`.
    pub fn write_name(
        &self,
        vocabulary: Vocabulary,
        formatter: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let info = vocabulary.terminal(self.terminal);
        if info.is_literal || self.text.is_empty() {
            formatter.write_str(info.display)
        } else {
            self.text.fmt(formatter)
        }
    }

    /// Says what is wrong with an invalid token.
    pub fn write_flaw(
        &self,
        vocabulary: Vocabulary,
        formatter: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        match &self.invalid {
            Some(Invalid::Token(Complaint { message, .. })) if !message.as_str().is_empty() => {
                return Escaped(message.as_str().as_bytes()).fmt(formatter);
            }
            #[cfg(feature = "alloc")]
            Some(Invalid::Text(Flaw::Misaligned)) => {
                formatter.write_str("the indentation of this line matches no open block")?;
            }
            Some(Invalid::Text(Flaw::TooDeep)) => formatter.write_str("too deeply nested:")?,
            Some(Invalid::Text(Flaw::InvalidUtf8(_))) => formatter.write_str("invalid UTF-8 in")?,
            Some(Invalid::Text(Flaw::Stray)) => formatter.write_str("stray")?,
            Some(Invalid::Text(Flaw::Unfinished(None))) => formatter.write_str("unfinished")?,
            Some(Invalid::Text(Flaw::Unfinished(Some(terminal)))) => {
                let info = vocabulary.terminal(*terminal);
                let (before, after) =
                    if info.is_literal { ("only the start of ", ":") } else { ("unfinished ", "") };
                write!(formatter, "{before}{}{after}", without_article(info.display))?;
            }
            Some(Invalid::Token(_)) | None => formatter.write_str("invalid token")?,
        }
        if self.text.is_empty() { Ok(()) } else { write!(formatter, " {}", self.text) }
    }
}

/// `number` for `a number`.
pub fn without_article(display: &str) -> &str {
    display.strip_prefix("a ").or_else(|| display.strip_prefix("an ")).unwrap_or(display)
}

impl<E: Display> Display for Details<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (vocabulary, found) = (self.vocabulary, &self.found);
        match &self.cause {
            Cause::Unexpected(_) if found.invalid.is_some() => {
                found.write_flaw(vocabulary, formatter)
            }
            Cause::Unexpected(expected) => {
                write_unexpected(vocabulary, found, expected, formatter)?;
                #[cfg(feature = "alloc")]
                if let Some(Unclosed { opener, line }) = self.unclosed {
                    let opener = without_article(vocabulary.terminal(opener).display);
                    write!(formatter, "; the {opener} on line {line} is never closed")?;
                }
                Ok(())
            }
            Cause::Limit(limit) => formatter.write_str(match limit {
                Limit::Depth => "nested more deeply than the parser's limit",
                Limit::Capacity => "the parser's buffers are too small for this input",
                #[cfg(feature = "alloc")]
                Limit::Budget => "the input can be read in more ways than the parser can follow",
                #[cfg(feature = "alloc")]
                Limit::Memory => {
                    "the input is wrong here, and too large to repair within the memory limit"
                }
            }),
            // No token is at fault.
            #[cfg(feature = "alloc")]
            Cause::BadValue(reason) if self.found.terminal == Terminal::END => {
                formatter.write_str(reason.as_str())
            }
            Cause::BadValue(reason) => {
                let kind = without_article(vocabulary.terminal(found.terminal).display);
                let reason = Escaped(reason.as_str().as_bytes());
                write!(formatter, "invalid {kind} {}: {reason}", found.text)
            }
            Cause::Action(error) => error.fmt(formatter),
            Cause::Ambiguous(message) => formatter.write_str(message.as_str()),
        }
    }
}

fn write_unexpected(
    vocabulary: Vocabulary,
    found: &Found,
    expected: &TerminalSet,
    formatter: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut count = 0;
    vocabulary.for_each_listed(expected, &mut |_| count += 1);
    let listed = if count > MAX_LISTED { MAX_LISTED - 2 } else { count };
    let (mut index, mut outcome) = (0, Ok(()));
    vocabulary.for_each_listed(expected, &mut |terminal| {
        index += 1;
        if index <= listed && outcome.is_ok() {
            let before = match index {
                1 => "expected ",
                _ if index == count => " or ",
                _ => ", ",
            };
            let display = vocabulary.terminal(terminal).display;
            outcome = formatter.write_str(before).and_then(|()| formatter.write_str(display));
        }
    });
    outcome?;
    if listed < count {
        write!(formatter, " or one of {} more", count - listed)?;
    }
    formatter.write_str(if count == 0 { "unexpected " } else { ", found " })?;
    if vocabulary.lexicon.shadowed(found.terminal).is_some_and(|name| expected.contains(name)) {
        formatter.write_str("the keyword ")?;
    }
    found.write_name(vocabulary, formatter)
}

//! The words of a repair.

use core::fmt::{self, Display};

use super::repair::{Opener, Repair};
use crate::base::Terminal;
use crate::error::without_article;
use crate::protocol::Invalid;
use crate::tables::{Shape, TerminalInfo};

/// The most tokens that a message lists.
const MAX_LISTED: usize = 8;

/// Says what is wrong, without where.
pub struct Message<'a>(pub &'a Repair);

impl Display for Message<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if let Some(wording) = &self.0.wording {
            return formatter.write_str(wording);
        }
        let (Repair { edits, found, opener, .. }, syntax) = (self.0, self.0.edits[0].syntax);
        let (first, removes) =
            (self.0.inserted().next(), edits.iter().any(|edit| edit.change.removes));
        if removes && found.invalid.is_some() {
            found.write_flaw(syntax.vocabulary(), formatter)?;
            if first.is_none() || found.invalid.as_ref().is_some_and(Invalid::is_unfinished) {
                return Ok(());
            }
            formatter.write_str(" in place of ")?;
            return self.write_inserted(false, formatter);
        }
        if first.is_some() {
            formatter.write_str(if removes { "expected " } else { "missing " })?;
            self.write_inserted(!removes, formatter)?;
        }
        if let Some(Opener { terminal, line, .. }) = *opener {
            write!(formatter, " to close the {}", syntax.terminal(terminal).display)?;
            if line > 0 {
                write!(formatter, " on line {line}")?;
            }
        }
        formatter.write_str(match first {
            None => "unexpected ",
            Some(_) if removes => ", found ",
            Some(_) if opener.is_some() => return Ok(()),
            Some(_) if found.terminal == Terminal::END => " at the ",
            Some(_) => " before ",
        })?;
        if removes && first.is_some() && syntax.lexicon.shadowed(found.terminal) == first {
            formatter.write_str("the keyword ")?;
        }
        found.write_name(syntax.vocabulary(), formatter)
    }
}

impl Message<'_> {
    fn write_inserted(&self, is_bare: bool, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.0.inserted().count();
        let listed = if count > MAX_LISTED { MAX_LISTED - 2 } else { count };
        for (index, terminal) in self.0.inserted().take(listed).enumerate() {
            let TerminalInfo { display, shape, .. } = *self.0.edits[0].syntax.terminal(terminal);
            let is_bare = is_bare && shape != Shape::Hole;
            formatter.write_str(match index {
                0 => "",
                _ if index + 1 == count => " and ",
                _ => ", ",
            })?;
            formatter.write_str(if is_bare { without_article(display) } else { display })?;
        }
        if listed < count { write!(formatter, " and {} more", count - listed) } else { Ok(()) }
    }
}

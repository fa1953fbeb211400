//! What the patterns that begin with `\A` make of the start of a text.

use super::lexicon::{DEAD, Lexicon, Outcome, State};
use crate::base::Terminal;

/// The start of a text that lexes otherwise than it would anywhere else, or could with more after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The bytes that a `\A` pattern matches, or 0 if only a longer text could match one.
    pub length: usize,
    /// The kind of token that they are, unless they are skipped.
    pub terminal: Option<Terminal>,
    /// Whether the match would run on over [`Lexicon::separator`], as a comment does over a space.
    pub is_open: bool,
}

impl Lexicon {
    /// Whether some pattern begins with `\A`.
    #[inline(always)]
    pub fn has_headers(&self) -> bool {
        self.modes.first().is_some_and(|mode| mode.start != self.opening)
    }

    /// The header of a text that starts with `text`, past any byte-order mark.
    pub fn header(&self, text: &[u8]) -> Option<Header> {
        let (mut first, mut elsewhere) = (self.opening, self.mode(0).start);
        let mut longest = None;
        for (index, &byte) in text.iter().enumerate() {
            (first, elsewhere) = (self.next(first, byte), self.next(elsewhere, byte));
            if first == elsewhere || first == DEAD {
                break;
            } else if self.accepts(first) && !self.mean_the_same(first, elsewhere) {
                longest = Some((first, index + 1));
            }
        }
        let Some((state, length)) = longest else {
            return (first != elsewhere && first != DEAD).then(Header::default);
        };
        let (Outcome { terminal, callback, .. }, (matched, rest)) =
            (self.outcome(state), text.split_at(length));
        let more = callback.and_then(|callback| callback(matched, rest)).unwrap_or(0);
        let is_open = callback.is_some() || self.run(state, self.separator.as_bytes()) != DEAD;
        Some(Header { length: length + more.min(rest.len()), terminal, is_open })
    }

    /// Whether `other` accepts the same kind of token as `state` does, or skips as it does.
    fn mean_the_same(&self, state: State, other: State) -> bool {
        self.accepts(other) && self.outcome(other).terminal == self.outcome(state).terminal
    }
}

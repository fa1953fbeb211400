//! Whether a line is indented as the stack says that it should be.
//!
//! No language is built in. A token that ends a production lines up with the line that began it, a
//! phrase that follows another lines up with that, a block is deeper than its opener, and nothing is
//! further out than what it goes on with. A wrong bracket breaks these rules from its own line on.

use super::{ANY_INDENTATION, Frame, Place, Trial};
use crate::base::Storage;
use crate::recovery::draft::{Draft, is_deeper};
use crate::tables::{Symbol, Syntax};

impl<S: Storage> Trial<S> {
    /// Judges the token that was just shifted, which starts a line.
    #[inline(never)]
    pub(super) fn judge_line(&mut self, draft: &Draft<'_>, place: Place) {
        let (syntax, seeds, own) = (draft.syntax, self.seeds(), place.indentation);
        if gives_tokens(syntax) {
            return;
        }
        let top = seeds.frame(seeds.top);
        let Some((rule, dot)) = syntax.kernel(top.state).next() else { return };
        // The nearest symbol under the token that has tokens of its own, and the production's first.
        let (mut previous, mut has_gap) = (seeds.frame(top.below), false);
        while previous.first == place.index && previous.indentation != ANY_INDENTATION {
            (previous, has_gap) = (seeds.frame(previous.below), true);
        }
        let first = (1..dot).fold(top, |frame, _| seeds.frame(frame.below));
        let differs =
            |other: Frame| is_deeper(own, other.indentation) || is_deeper(other.indentation, own);
        let closes = dot >= 3 && dot == syntax.tables.length(rule);
        let is_misaligned = match dot {
            _ if closes && first.indentation == ANY_INDENTATION => {
                previous.indentation != ANY_INDENTATION && !is_deeper(previous.indentation, own)
            }
            _ if closes => differs(first),
            2.. => first.indentation != ANY_INDENTATION && is_deeper(first.indentation, own),
            _ if previous.indentation == ANY_INDENTATION => false,
            _ if has_gap => !is_deeper(own, previous.indentation),
            _ if is_phrase(syntax, previous) => differs(previous),
            _ => is_deeper(previous.indentation, own),
        };
        if is_misaligned {
            self.misaligned = self.misaligned.saturating_add(1);
            self.measured_against = previous.first;
        }
        #[cfg(feature = "alloc")]
        if closes {
            self.judge_block(draft);
        }
    }

    /// Judges the block that the token which was just shifted closes, if it does. One that starts on a
    /// line of its own should be indented, and if it is not, both it and its first line are out.
    #[cfg(feature = "alloc")]
    pub(super) fn judge_block(&mut self, draft: &Draft<'_>) {
        let (syntax, seeds) = (draft.syntax, self.seeds());
        let top = seeds.frame(seeds.top);
        let Some((rule, dot)) = syntax.kernel(top.state).next() else { return };
        if gives_tokens(syntax) || dot < 3 || dot < syntax.tables.length(rule) {
            return;
        }
        let (block, first) = (seeds.frame(top.below), seeds.path().nth(dot - 1).unwrap_or(top));
        let is_flat = block.first < top.first
            && draft.entries.get(block.first as usize).is_some_and(|it| it.step.is_some())
            && first.indentation != ANY_INDENTATION
            && !is_deeper(block.indentation, first.indentation)
            && is_phrase(syntax, block);
        self.misaligned = self.misaligned.saturating_add(2 * u32::from(is_flat));
    }
}

/// Whether indentation is a part of the syntax, which has then judged it already.
fn gives_tokens(syntax: &Syntax) -> bool {
    cfg!(feature = "alloc") && syntax.layout.is_some_and(|layout| layout.indent.is_some())
}

/// Whether the symbol of `frame` is a nonterminal.
fn is_phrase(syntax: &Syntax, frame: Frame) -> bool {
    matches!(syntax.symbol_before(frame.state), Some(Symbol::Nonterminal(_)))
}

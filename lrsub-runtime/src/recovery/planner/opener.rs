//! Finds what a token closes, from the shape of its production alone.

use crate::base::Terminal;
use crate::recovery::draft::Draft;
use crate::recovery::report::Opener;
use crate::recovery::trial::Seeds;
use crate::tables::{Symbol, Syntax};

/// What sort of closer a token could be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closer {
    Word,
    /// It ends with the partner of this bracket.
    Bracket(u8),
}

impl Closer {
    pub fn of(syntax: &Syntax, terminal: Terminal) -> Option<Self> {
        let name = literal(syntax, terminal);
        Some(match name.last()? {
            _ if Self::Word.is_opened_by(name) => Self::Word,
            b')' => Self::Bracket(b'('),
            b']' => Self::Bracket(b'['),
            b'}' => Self::Bracket(b'{'),
            b'>' => Self::Bracket(b'<'),
            _ => return None,
        })
    }

    fn is_opened_by(self, name: &[u8]) -> bool {
        name.iter().any(|&byte| match self {
            Self::Word => byte.is_ascii_alphabetic(),
            Self::Bracket(opening) => byte == opening,
        })
    }

    /// What this closes, if it has just been shifted on `stack` as the last token of a production.
    ///
    /// A bracket closes the nearest of its kind. A word closes the production's first word, or the last
    /// of several in a row: the `function` of `local function`.
    pub fn opener(self, draft: &Draft<'_>, stack: Seeds<'_>) -> Option<Opener> {
        let (syntax, state) = (draft.syntax, stack.state(stack.top));
        let (rule, length) =
            syntax.kernel(state).find(|&(rule, dot)| dot == syntax.tables.length(rule))?;
        let mut found = None;
        for index in 0..length.checked_sub(1)? {
            match syntax.symbol(rule, index) {
                Symbol::Terminal(terminal) if self.is_opened_by(literal(syntax, terminal)) => {
                    found = Some((terminal, length - index));
                }
                _ if self == Self::Word && found.is_some() => break,
                _ => {}
            }
        }
        let (terminal, depth) = found?;
        let entry = draft.entries.get(stack.path().nth(depth - 1)?.first as usize)?;
        Some(Opener { terminal, indentation: entry.indentation, line: entry.line })
    }
}

/// Empty unless the grammar spells the token out.
fn literal(syntax: &Syntax, terminal: Terminal) -> &'static [u8] {
    let info = syntax.terminal(terminal);
    if info.is_literal { info.name.as_bytes() } else { &[] }
}

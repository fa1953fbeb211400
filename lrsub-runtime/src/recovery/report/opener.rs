//! Finds what a token closes, from the shape of its production alone.

use crate::base::{Storage, Terminal};
use crate::recovery::trial::Trial;
use crate::tables::{Symbol, Syntax};

/// The token that another one closes.
#[derive(Clone, Copy, Debug)]
pub struct Opener {
    pub terminal: Terminal,
    /// 0 if it is not known.
    pub line: u32,
}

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

    /// What this closes, if `trial` has just shifted it as the last token of a production.
    ///
    /// A bracket closes the nearest of its kind. A word closes the production's first word, or the last
    /// of several in a row: the `function` of `local function`.
    pub fn opener<S: Storage>(self, trial: &Trial<'_, S>) -> Option<Opener> {
        let (syntax, stack) = (trial.input.syntax, trial.view());
        let state = stack.frame(stack.height().checked_sub(1)?).state;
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
        let token = stack.frame(stack.height().checked_sub(depth)?).token;
        Some(Opener { terminal, line: trial.input.entries.get(token as usize)?.line })
    }
}

/// Empty unless the grammar spells the token out.
fn literal(syntax: &Syntax, terminal: Terminal) -> &'static [u8] {
    let info = syntax.terminal(terminal);
    if info.is_literal { info.name.as_bytes() } else { &[] }
}

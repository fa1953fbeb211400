//! What a lexer knows between two tokens.

use alloc::vec::Vec;

use super::Indentation;
use super::lines::Lines;
use crate::scanner::Modes;
use crate::tables::UserState;

/// The layout's state and the user's. The default is that at the start of a text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Context {
    pub(super) lines: Lines,
    pub(super) user: Option<UserState>,
}

impl Context {
    /// The indentation of each open block, the innermost first.
    pub fn levels(&self) -> impl Iterator<Item = Indentation> {
        self.lines.levels()
    }
}

/// Numbers the modes and contexts that tokens were read in. Those at the start of a text are 0.
#[derive(Clone, Debug, Default)]
pub struct ContextLog(Vec<(Modes, Context)>);

impl ContextLog {
    /// How many of the latest entries are searched before another is added.
    const RECENT: usize = 8;

    /// How many entries it has.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// About how many bytes they take.
    pub fn memory(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// The modes that have `number`.
    pub fn modes(&self, number: u32) -> Modes {
        self.get(number).map_or_else(Modes::default, |entry| entry.0.clone())
    }

    /// The context that has `number`.
    pub fn context(&self, number: u32) -> Context {
        self.get(number).map_or_else(Context::default, |entry| entry.1.clone())
    }

    /// Whether `number` stands for these. Only a text that a lexer reads has a `context`.
    #[inline]
    pub fn is(&self, number: u32, modes: &Modes, context: Option<&Context>) -> bool {
        self.get(number).map_or(modes.depth() == 0 && context.is_none(), |entry| {
            context.is_none_or(|context| entry.1 == *context) && entry.0 == *modes
        })
    }

    /// A number that stands for these.
    #[inline]
    pub fn number(&mut self, modes: &Modes, context: Option<&Context>) -> u32 {
        if modes.depth() == 0 && context.is_none() {
            return 0;
        }
        // Its users add one for a token at most, and number fewer than 2^32 tokens.
        let count = self.0.len() as u32;
        let mut recent = (1..=count).rev().take(Self::RECENT);
        recent.find(|&number| self.is(number, modes, context)).unwrap_or_else(|| {
            self.0.push((modes.clone(), context.cloned().unwrap_or_default()));
            count + 1
        })
    }

    /// A number for what has `number` in `other`.
    pub fn copy(&mut self, other: &Self, number: u32) -> u32 {
        self.0.extend(other.get(number).cloned());
        if number == 0 { 0 } else { self.0.len() as u32 }
    }

    fn get(&self, number: u32) -> Option<&(Modes, Context)> {
        self.0.get(number.checked_sub(1)? as usize)
    }
}

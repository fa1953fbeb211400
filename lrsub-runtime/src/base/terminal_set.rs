//! Sets of terminals.

use super::ids::Terminal;
use super::{Buffer, List};

/// A set of terminals. With no heap it holds those below [`TerminalSet::MAX_WITHOUT_HEAP`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TerminalSet(List<u8, { TerminalSet::MAX_WITHOUT_HEAP / 8 }>);

impl TerminalSet {
    /// The most terminals that a grammar can have with no heap.
    pub const MAX_WITHOUT_HEAP: usize = 256;

    /// The members in the grammar's order, but with the end of input last, as people would say it.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> + Clone {
        members(&self.0)
    }

    /// The members of `set`, or none.
    pub fn iter_some(set: Option<&Self>) -> impl Iterator<Item = Terminal> + Clone {
        members(set.map_or(&[][..], |set| &set.0))
    }

    /// The members, in the order of [`TerminalSet::iter`].
    pub fn into_terminals(self) -> impl Iterator<Item = Terminal> + Clone {
        members(self.0)
    }

    /// Whether `terminal` is a member.
    pub fn contains(&self, terminal: Terminal) -> bool {
        has_bit(&self.0, terminal.index())
    }
}

fn has_bit(bytes: &[u8], index: usize) -> bool {
    bytes.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

fn members(bytes: impl AsRef<[u8]> + Clone) -> impl Iterator<Item = Terminal> + Clone {
    let (count, mut place) = (8 * bytes.as_ref().len(), 0);
    core::iter::from_fn(move || {
        while place < count {
            place += 1;
            if has_bit(bytes.as_ref(), place % count) {
                return Some(Terminal((place % count) as u16));
            }
        }
        None
    })
}

impl FromIterator<Terminal> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = Terminal>>(terminals: I) -> Self {
        let mut set = Self::default();
        for index in terminals.into_iter().map(Terminal::index) {
            while set.0.len() <= index / 8 && Buffer::try_push(&mut set.0, 0).is_ok() {}
            if let Some(byte) = set.0.get_mut(index / 8) {
                *byte |= 1 << (index % 8);
            }
        }
        set
    }
}

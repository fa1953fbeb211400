//! The indentation of the blocks that are open.

use super::Indentation;
use crate::base::Chain;

/// A stack of indentations, each wider than the one under it. It is cheap to clone, and in most texts
/// it never allocates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Levels {
    /// A bit for the width of each, from the outermost on for as long as they are a few spaces.
    usual: u64,
    others: Chain<Indentation>,
}

impl Levels {
    pub fn is_empty(&self) -> bool {
        self.top().is_none()
    }

    #[inline]
    pub fn top(&self) -> Option<Indentation> {
        self.others.top().copied().or_else(|| self.usual.checked_ilog2().map(Indentation::spaces))
    }

    pub fn push(&mut self, level: Indentation) {
        debug_assert!(self.top().is_none_or(|top| top.columns < level.columns));
        match 1_u64.checked_shl(level.columns) {
            Some(bit) if level.blanks == level.columns && self.others.is_empty() => {
                self.usual |= bit
            }
            _ => self.others.push(level),
        }
    }

    pub fn pop(&mut self) -> Option<Indentation> {
        self.others.pop().or_else(|| {
            let width = self.usual.checked_ilog2()?;
            self.usual ^= 1 << width;
            Some(Indentation::spaces(width))
        })
    }

    /// The innermost first.
    pub fn iter(&self) -> impl Iterator<Item = Indentation> {
        let usual = (0..u64::BITS).rev().filter(|width| self.usual >> width & 1 == 1);
        self.others.iter().copied().chain(usual.map(Indentation::spaces))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_a_stack_whether_or_not_the_levels_are_a_few_spaces() {
        let lines: [&[u8]; 6] = [b" ", b"    ", b"\t", &[b' '; 9], &[b' '; 63], &[b' '; 64]];
        for chosen in 0..1 << lines.len() {
            let lines = lines.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1);
            let mut list: alloc::vec::Vec<_> =
                lines.map(|(_, line)| Indentation::of(line)).collect();
            let mut levels = Levels::default();
            list.iter().for_each(|&level| levels.push(level));
            while !levels.is_empty() {
                assert!(levels.iter().eq(list.iter().rev().copied()));
                assert_eq!(levels.pop(), list.pop());
            }
            assert_eq!(list, []);
        }
    }
}

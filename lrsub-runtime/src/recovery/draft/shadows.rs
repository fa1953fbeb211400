//! The parser that a lexer would ask, at any token of a draft.

use alloc::vec::Vec;

use super::Entry;
use crate::engine::Shadow;
use crate::tables::Syntax;

/// The fewest tokens between two copies. Deep stacks are copied more seldom, to keep memory linear.
const STRIDE: usize = 32;

/// Copies of the shadow, each with its position. From the last before a token, the rest is read again.
#[derive(Default)]
pub struct Shadows(Vec<(usize, Shadow)>);

impl Shadows {
    /// Perhaps keeps `shadow`, which has read the tokens before `position`.
    pub fn offer(&mut self, position: usize, shadow: &Shadow) {
        if position >= self.0.last().map_or(0, |last| last.0) + STRIDE.max(shadow.size() / 8) {
            self.0.push((position, shadow.clone()));
        }
    }

    /// Forgets those that have read more than `count` tokens.
    pub fn truncate(&mut self, count: usize) {
        while self.0.pop_if(|last| last.0 > count).is_some() {}
    }

    /// The shadow that has read `entries`, which are the first of the draft.
    pub fn after(&self, syntax: &'static Syntax, entries: &[Entry]) -> Shadow {
        let earlier = &self.0[..self.0.partition_point(|copy| copy.0 <= entries.len())];
        let (position, mut shadow) =
            earlier.last().cloned().unwrap_or_else(|| (0, Shadow::new(syntax)));
        entries[position..].iter().for_each(|entry| shadow.read(entry.kind));
        shadow
    }
}

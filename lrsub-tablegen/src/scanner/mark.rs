//! Decides whether a scanner sees a byte-order mark, or passes over it.

use super::subsets::Subsets;
use super::syntax::Parsed;
use crate::grammar::PatternKind;

/// Whether a regex over bytes could match at the start of a text that begins with the mark.
pub fn is_seen(parsed: &[Parsed<'_>], subsets: &Subsets) -> bool {
    let is_over_bytes = |&index: &usize| parsed[index].pattern.kind == PatternKind::ByteRegex;
    let matches = |state: usize| subsets.matches[state].iter().any(is_over_bytes);
    let mut state = subsets.opening;
    for byte in "\u{feff}".bytes() {
        state = subsets.states[state].next(byte);
        if matches(state) {
            return true;
        }
    }
    let (mut pending, mut is_reached) = (vec![state], vec![false; subsets.states.len()]);
    while let Some(state) = pending.pop() {
        if matches(state) {
            return true;
        }
        let targets = subsets.states[state].edges.iter().map(|edge| edge.target);
        pending.extend(targets.filter(|&target| !std::mem::replace(&mut is_reached[target], true)));
    }
    false
}

//! Builds the DFA of the lookaheads.
//!
//! They have a DFA of their own, so that a long one does not multiply the states of the tokens.

use super::syntax::Parsed;
use super::variants::Test;
use super::{Dfa, Lookahead, Mode, Outcome, subsets};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

/// The lookaheads of a grammar.
#[derive(Default)]
pub struct Lookaheads {
    /// `None` if there are none.
    pub dfa: Option<Box<Dfa>>,
    /// For each parsed pattern.
    pub of_patterns: Vec<Vec<Lookahead>>,
}

pub fn build(grammar: &Grammar, parsed: &[Parsed<'_>]) -> Result<Lookaheads, Box<Diagnostic>> {
    let mut distinct = Vec::new();
    for one in parsed {
        for (hir, _) in &one.tests {
            if !distinct.iter().any(|&(_, known)| known == hir) {
                distinct.push((one.pattern, hir));
            }
        }
    }
    if distinct.is_empty() {
        return Ok(Lookaheads { dfa: None, of_patterns: vec![Vec::new(); parsed.len()] });
    }
    let subsets = subsets::of_lookaheads(grammar, &distinct)?;
    // A state's number is at most `Dfa::MAX_STATES`.
    let modes = subsets.starts.iter().map(|&start| Mode { start: start as u16, is_silent: false });
    let outcomes = vec![Outcome::of(&Default::default(), &[])];
    let mut dfa =
        Dfa { modes: modes.collect(), states: subsets.states, outcomes, ..Dfa::default() };
    for (state, matches) in dfa.states.iter_mut().zip(subsets.matches) {
        state.outcome = (!matches.is_empty()).then_some(0);
    }
    dfa.merge_states();
    let starts = std::mem::take(&mut dfa.modes);
    let lookahead = |(hir, is_negative): &Test| {
        let index = distinct.iter().position(|&(_, known)| known == hir)?;
        Some(Lookahead { start: starts[index].start, is_negative: *is_negative })
    };
    let of_patterns = parsed.iter().map(|one| one.tests.iter().filter_map(lookahead).collect());
    Ok(Lookaheads { dfa: Some(Box::new(dfa)), of_patterns: of_patterns.collect() })
}

//! Warns of an alternative that loses every choice, so that no input is ever read by it.

use std::collections::BTreeMap;

use crate::analysis::Analysis;
use crate::automaton::{Automaton, Decision, Move};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::Grammar;

/// For each production that is useful, whether some state reduces by it.
#[derive(Clone, Debug, Default)]
pub(super) struct Reductions(Vec<Option<bool>>);

impl Reductions {
    pub fn new(analysis: &Analysis, automaton: &Automaton) -> Self {
        let count = analysis.useful_rules().last().map_or(0, |last| last.index() + 1);
        let mut is_reduced = vec![None; count];
        analysis.useful_rules().for_each(|rule| is_reduced[rule.index()] = Some(false));
        for (_, decision) in automaton.states.iter().flat_map(|state| &state.actions) {
            for step in decision.cases().flat_map(Decision::moves) {
                if let Move::Reduce(rule) = step {
                    is_reduced[rule.index()] = Some(true);
                }
            }
        }
        Self(is_reduced)
    }

    pub fn merge(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), None);
        for (own, &other) in self.0.iter_mut().zip(&other.0) {
            *own = other.max(*own);
        }
    }

    /// An alternative with optional parts is several productions, of which one that is reduced is enough.
    pub fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mut alternatives = BTreeMap::<Place, _>::new();
        // The first production only accepts.
        for (rule, &is_reduced) in grammar.rules.iter().zip(&self.0).skip(1) {
            let Some(is_reduced) = is_reduced else { continue };
            let left = grammar.nonterminal(rule.left);
            if !left.is_helper {
                alternatives.entry(rule.place).or_insert((&left.name, false)).1 |= is_reduced;
            }
        }
        let warning = |(place, (name, _))| {
            Diagnostic::warning(place, format!("this alternative of `{name}` is never reduced"))
                .note(
                    "precedence, `yield_to` or `priority` always has the parser do something else",
                )
                .help("change what settles its conflicts, or remove it")
        };
        alternatives.into_iter().filter(|(_, (_, is_reduced))| !is_reduced).map(warning).collect()
    }
}

//! Warns of an alternative that loses every choice, so that no input is ever read by it.

use std::collections::BTreeMap;

use crate::RuleId;
use crate::analysis::Analysis;
use crate::automaton::{Automaton, Decision, Move};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::Grammar;

/// For each useful production, whether some state reduces by it.
#[derive(Clone, Debug, Default)]
pub(super) struct Reductions(BTreeMap<RuleId, bool>);

impl Reductions {
    pub fn new(analysis: &Analysis, automaton: &Automaton) -> Self {
        let count = analysis.useful_rules().last().map_or(0, |last| last.index() + 1);
        let mut is_reduced = vec![false; count];
        for (_, decision) in automaton.states.iter().flat_map(|state| &state.actions) {
            for step in decision.cases().flat_map(Decision::moves) {
                if let Move::Reduce(rule) = step {
                    is_reduced[rule.index()] = true;
                }
            }
        }
        let rules = analysis.useful_rules().filter(|&rule| rule != RuleId::ACCEPT);
        Self(rules.map(|rule| (rule, is_reduced[rule.index()])).collect())
    }

    pub fn merge(&mut self, other: &Self) {
        for (&rule, &is_reduced) in &other.0 {
            *self.0.entry(rule).or_default() |= is_reduced;
        }
    }

    /// An alternative with optional parts is several productions, of which one that is reduced is enough.
    pub fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mut alternatives = BTreeMap::<Place, _>::new();
        for (&rule, &is_reduced) in &self.0 {
            let rule = grammar.rule(rule);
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

//! What the runtime is told of hidden terminals.

use lrsub_runtime::tables as runtime;

use super::arrays::{Lists, leak_cells};
use crate::analysis::{Analysis, bits};
use crate::grammar::Grammar;
use crate::{Nonterminal, Terminal};

/// See [`runtime::Hidden`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct Hidden {
    pub productions: Vec<u16>,
    pub covered: Lists,
}

impl Hidden {
    pub(super) fn new(grammar: &Grammar, analysis: &Analysis) -> Option<Self> {
        let (mut productions, mut covered) = (Vec::new(), Vec::new());
        for (rule, id) in grammar.rules.iter().zip(0..) {
            if let Some(terminal) = grammar.hidden_in(rule) {
                productions.push(id);
                covered.push(covered_by(grammar, analysis, rule.left, terminal));
            }
        }
        let covered = covered.into_iter().collect();
        (!productions.is_empty()).then_some(Self { productions, covered })
    }

    pub(super) fn leak(&self) -> &'static runtime::Hidden {
        let (productions, covered) = (leak_cells(&self.productions), self.covered.leak());
        Box::leak(Box::new(runtime::Hidden::new(productions, covered)))
    }
}

/// What a message need not list beside `rule`, whose hidden terminal is `own`.
fn covered_by(
    grammar: &Grammar,
    analysis: &Analysis,
    rule: Nonterminal,
    own: Terminal,
) -> Vec<u16> {
    let is_named = |rule| grammar.nonterminal(rule).display.is_some();
    if !is_named(rule) || analysis.first(rule).all(|first| grammar.is_hidden(first)) {
        return Vec::new();
    }
    let is_covered = |&first: &Terminal| match grammar.terminal(first).stands_for {
        None => true,
        // Of rules that can begin with one another, the first in the grammar is named.
        Some(inner) => {
            let is_mutual = bits::contains(analysis.first_set(inner), own.index());
            is_named(inner) && (!is_mutual || own < first)
        }
    };
    analysis.first(rule).filter(is_covered).map(|first| first.0).collect()
}

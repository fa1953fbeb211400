//! Finds the values that something reads, and so the productions that have nothing to do.

use crate::Nonterminal;
use crate::grammar::{Grammar, Symbol};
use crate::read::rust::{Semantics, Value};

/// Fills [`Semantics::kept`], for a grammar that is parsed from `entries`.
pub(super) fn keep_what_is_read(
    grammar: &Grammar,
    semantics: &mut Semantics,
    entries: &[Nonterminal],
) {
    let mut rules_of = vec![Vec::new(); grammar.nonterminals.len()];
    let mut wanted: Vec<_> = entries.iter().copied().map(Symbol::Nonterminal).collect();
    for (rule, recipe) in grammar.rules.iter().zip(&semantics.recipes) {
        rules_of[rule.left.index()].push((rule, recipe));
        for argument in recipe.calls.iter().flat_map(|call| &call.arguments) {
            want(argument, &rule.right, &mut wanted);
        }
    }
    while let Some(symbol) = wanted.pop() {
        let is_new = !semantics.type_of(symbol).is_unit() && semantics.kept.insert(symbol);
        if let (true, Symbol::Nonterminal(left)) = (is_new, symbol) {
            for (rule, recipe) in &rules_of[left.index()] {
                want(&recipe.result, &rule.right, &mut wanted);
            }
        }
    }
}

/// Adds the symbols that `value` reads to `wanted`.
fn want(value: &Value, right: &[Symbol], wanted: &mut Vec<Symbol>) {
    value.walk(&mut |part| {
        if let Value::Symbol(position) = part {
            wanted.push(right[*position]);
        }
    });
}

/// Tells the unit rules that only pass a value on, or have none, that they have no action.
pub(super) fn mark_idle_units(grammar: &mut Grammar, semantics: &Semantics) {
    let kept_type = |symbol| semantics.kept.contains(&symbol).then(|| semantics.type_of(symbol));
    for (rule, recipe) in grammar.rules.iter_mut().zip(&semantics.recipes) {
        let ([only], []) = (&rule.right[..], &recipe.calls[..]) else { continue };
        rule.has_action = match (kept_type(Symbol::Nonterminal(rule.left)), kept_type(*only)) {
            (None, None) => false,
            (Some(left), Some(right)) if matches!(recipe.result, Value::Symbol(_)) => {
                left.to_string() != right.to_string()
            }
            _ => true,
        };
    }
}

//! Turns yacc's `error` rules into holes.
//!
//! In yacc, `error` stands for some symbols of one production. A `!` stands for a whole phrase of a rule.
//! So each such production gives way to a `!` in the rule that `error` takes the place of, if one is found.

use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::grammar::{Grammar, Rule, Symbol};
use lrsub_tablegen::{Nonterminal, RuleId};

/// A production that needs `error`, and so is left out.
pub struct Dropped {
    pub rule: Rule,
    /// The rule whose `!` does its work.
    pub hole: Option<Nonterminal>,
}

/// `grammar` with holes, and the productions that it has lost. `None` if it has no `error` rules, or no
/// sentence without them.
pub fn replace_errors(grammar: &Grammar, analysis: &Analysis) -> Option<(Grammar, Vec<Dropped>)> {
    let is_error_token = |symbol: Symbol| {
        matches!(symbol, Symbol::Terminal(token)
            if grammar.terminal(token).name == "error" && grammar.terminal(token).costs.insert.is_none())
    };
    let mut holed = grammar.clone();
    holed.rules.retain(|rule| !rule.right.iter().copied().any(is_error_token));
    let without = Analysis::new(&holed);
    without.shortest(grammar.start()?).filter(|_| holed.rules.len() < grammar.rules.len())?;
    // A rule that has only `error` productions is just another name for it.
    let is_error = |symbol: Symbol| match symbol {
        Symbol::Nonterminal(rule) => without.shortest(rule).is_none(),
        token => is_error_token(token),
    };
    // A mid-rule action matches nothing, and makes no difference to what is stood for.
    let visible = |rule: RuleId| -> Vec<_> {
        let is_action = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(it) if grammar.nonterminal(it).is_helper);
        grammar.rule(rule).right.iter().copied().filter(|it| !is_action(it)).collect()
    };
    let mut dropped = Vec::new();
    for (id, rule) in analysis.useful_rules().map(|id| (id, grammar.rule(id))) {
        let right = visible(id);
        let Some(at) = right.iter().position(|&symbol| is_error(symbol)) else { continue };
        if is_error(Symbol::Nonterminal(rule.left)) {
            continue;
        }
        let others = analysis.rules_of(rule.left).iter().map(|&other| visible(other));
        let sound = others.filter(|other| !other.iter().any(|&symbol| is_error(symbol)));
        let hole = stood_for(rule.left, &right[..at], &right[at + 1..], sound);
        hole.iter().for_each(|hole| holed.nonterminals[hole.index()].has_hole = true);
        dropped.push(Dropped { rule: rule.clone(), hole });
    }
    Some((holed, dropped))
}

/// The rule that `error` takes the place of, between `before` and `after` in a production of `left`,
/// whose other productions are `sound`.
fn stood_for(
    left: Nonterminal,
    before: &[Symbol],
    after: &[Symbol],
    mut sound: impl Iterator<Item = Vec<Symbol>>,
) -> Option<Nonterminal> {
    // In `stmt: error ';'` the tokens only tell yacc where to go on, which recovery finds by itself.
    let only_resumes = after.iter().all(|symbol| matches!(symbol, Symbol::Terminal(_)));
    if before.is_empty() && only_resumes {
        return Some(left);
    }
    sound.find_map(|other| match other.strip_prefix(before)? {
        [Symbol::Nonterminal(rule), rest @ ..]
            if rest == after || rest.is_empty() && only_resumes =>
        {
            Some(*rule)
        }
        _ => None,
    })
}

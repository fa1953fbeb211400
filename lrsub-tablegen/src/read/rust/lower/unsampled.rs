//! Warns of a token from outside that recovery cannot insert, in a place where it can be missing.
//!
//! The repair there would be some other edit, and its message would blame a token that is not at fault.

use std::collections::{HashMap, HashSet};

use super::Output;
use super::terminals::Terminals;
use crate::Nonterminal;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::read::rust::syntax::{Matcher, Source};

pub fn warn(source: &Source, terminals: &Terminals, entries: &[Nonterminal], output: &mut Output) {
    let Output { grammar, semantics, report } = output;
    // With no token to insert, there is none to blame.
    if source.interface.token.is_none() || semantics.tokens.iter().all(|it| it.sample.is_none()) {
        return;
    }
    let needed = needed(grammar, entries);
    for declaration in source.tokens.iter().filter(|it| matches!(it.matcher, Matcher::Outside(_))) {
        let Some(name) = &declaration.name else { continue };
        let Some(token) = terminals.get(name) else { continue };
        let is_meant = declaration.attributes.costs.is_some_and(|costs| costs.insert.is_none());
        if semantics.tokens[token.index()].sample.is_none()
            && !is_meant
            && needed.contains(&Symbol::Terminal(token))
        {
            let message = format!(
                "recovery cannot insert `{}`, so where one is missing it will blame another token",
                name.spelling()
            );
            report.warning(name.span, message).help(
                "give it a `#[sample(…)]`, give its rule a `!`, or say `#[never_insert]` if this is meant",
            );
        }
    }
}

/// The symbols that a repair may have to put in: they stand somewhere that they are not optional, and
/// that no hole fills.
fn needed(grammar: &Grammar, entries: &[Nonterminal]) -> HashSet<Symbol> {
    let mut rules_of = HashMap::<_, Vec<&Rule>>::new();
    grammar.rules[1..].iter().for_each(|rule| rules_of.entry(rule.left).or_default().push(rule));
    // Each symbol with whether it is needed there, and whether it lies in a rule that has a `!`.
    let mut pending: Vec<_> =
        entries.iter().map(|&entry| (Symbol::Nonterminal(entry), true, false)).collect();
    let mut seen = HashSet::new();
    while let Some(next @ (symbol, is_needed, is_in_hole)) = pending.pop() {
        let (true, Symbol::Nonterminal(left)) = (seen.insert(next), symbol) else { continue };
        let (info, rules) = (grammar.nonterminal(left), rules_of.get(&left));
        let rights: HashSet<_> = rules.into_iter().flatten().map(|it| &it.right[..]).collect();
        // A repetition or a group is part of the rule that it is written in.
        let is_in_hole = info.has_hole || info.is_helper && is_in_hole;
        for right in &rights {
            for (at, &inner) in right.iter().enumerate() {
                let rest = [&right[..at], &right[at + 1..]].concat();
                let is_optional = rest == [symbol] || rights.contains(&rest[..]);
                let is_needed = (is_needed || !rest.is_empty()) && !is_optional && !is_in_hole;
                pending.push((inner, is_needed, is_in_hole));
            }
        }
    }
    seen.into_iter().filter_map(|(symbol, is_needed, _)| is_needed.then_some(symbol)).collect()
}

//! Puts the page together. It has no script and loads nothing.

use std::collections::BTreeSet;

use annotate_snippets::Renderer;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::grammar::Symbol;
use lrsub_tablegen::{Nonterminal, StateId};

use super::html::{self, escape, row, spaced};
use super::railroad;
use super::states::{self, Predecessors};
use crate::load::GrammarFile;
use crate::tables::Tables;

const STYLE: &str = include_str!("page.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";
const LONG_REDUCTIONS: &str = "In a fragment, a reduction can reach below the first token. The \
    parser then goes on in every state that the rule's left side enters.";
const ENTRY_STATES: &str = "A fragment begins in every state that its first token enters.";

pub fn page(file: &GrammarFile, tables: &Tables, conflicts: &[Diagnostic]) -> String {
    let grammar = &tables.definition.grammar;
    let predecessors = Predecessors::new(&tables.automaton);
    let (cards, lists) = states::cards(grammar, &tables.automaton, &predecessors);
    let (mut long_reductions, mut entry_states) = (String::new(), String::new());
    for (symbol, states) in predecessors.by_symbol() {
        let is_token = matches!(symbol, Symbol::Terminal(_));
        let rows = if is_token { &mut entry_states } else { &mut long_reductions };
        *rows += &row(&html::symbol(grammar, symbol), &html::states(&states));
    }
    let table = |purpose, rows| {
        format!("<p>{purpose}\n<section class=symbols><table>{rows}</table></section>\n")
    };
    let parts = [
        ("conflicts", "Conflicts", conflict_cards(file, tables, conflicts)),
        ("rules", "Rules", rule_cards(tables)),
        ("states", "States", cards),
        ("lists", "Shared lists", lists),
        ("long", "Long reductions", table(LONG_REDUCTIONS, long_reductions)),
        ("entry", "Entry states", table(ENTRY_STATES, entry_states)),
    ];
    let parts = || parts.iter().filter(|(_, _, body)| !body.is_empty());
    let links = spaced(parts().map(|(id, title, _)| format!("<a href=#{id}>{title}</a>")));
    let body: String =
        parts().map(|(id, title, body)| format!("<h2 id={id}>{title}</h2>\n{body}")).collect();
    let name = std::path::Path::new(&file.source.name).file_name().unwrap_or_default();
    let (name, summary) = (escape(&name.to_string_lossy()), escape(&tables.summary()));
    format!(
        "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n\
        <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
        <meta http-equiv=Content-Security-Policy content=\"{POLICY}\">\n\
        <title>{name}</title>\n<style>\n{STYLE}</style>\n<nav>{links}</nav>\n\
        <main>\n<h1>{name}</h1>\n<p>{summary}</p>\n{body}</main>\n</html>\n"
    )
}

fn conflict_cards(file: &GrammarFile, tables: &Tables, conflicts: &[Diagnostic]) -> String {
    let all = &tables.automaton.states;
    let conflicting = (0..all.len()).filter(|&index| states::has_conflict(&all[index]));
    let conflicting: Vec<_> = conflicting.map(StateId::new).collect();
    if conflicting.is_empty() {
        return String::new();
    }
    let card = |(index, conflict): (usize, &Diagnostic)| {
        let (source, message) = file.message(conflict);
        let text = message.render(source, &Renderer::plain());
        let (_title, details) = text.split_once('\n').unwrap_or_default();
        html::card(&format!("c{index}"), &escape(&conflict.message), &html::preformatted(details))
    };
    let cards: String = conflicts.iter().enumerate().map(card).collect();
    format!("<p>States with a conflict: {}</p>\n{cards}", html::states(&conflicting))
}

fn rule_cards(tables: &Tables) -> String {
    let grammar = &tables.definition.grammar;
    let mut users = vec![BTreeSet::new(); grammar.nonterminals.len()];
    for rule in tables.analysis.useful_rules().skip(1).map(|rule| grammar.rule(rule)) {
        for symbol in &rule.right {
            if let Symbol::Nonterminal(used) = *symbol {
                users[used.index()].insert(Symbol::Nonterminal(rule.left));
            }
        }
    }
    let card = |left: Nonterminal| {
        let name = escape(&grammar.nonterminal(left).name);
        let users = spaced(users[left.index()].iter().map(|&user| html::symbol(grammar, user)));
        let users = if users.is_empty() { users } else { format!("<p><i>used by</i> {users}") };
        html::card(&format!("n{}", left.0), &name, &(railroad::diagram(tables, left) + &users))
    };
    let all = (1..grammar.nonterminals.len()).map(Nonterminal::new);
    all.filter(|&left| !tables.analysis.rules_of(left).is_empty()).map(card).collect()
}

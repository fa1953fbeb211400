//! The small pieces of the page. All of a grammar's text goes through [`escape`].

use lrsub_tablegen::grammar::{Grammar, Symbol};
use lrsub_tablegen::{Nonterminal, RuleId, StateId};

use crate::text::printable;

pub fn escape(text: &str) -> String {
    railroad::svg::encode_minimal(&printable(text)).into_owned()
}

pub fn preformatted(text: &str) -> String {
    format!("<pre>{}</pre>\n", text.lines().map(escape).collect::<Vec<_>>().join("\n"))
}

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> String {
    let name = escape(&grammar.spell(symbol));
    match symbol {
        Symbol::Terminal(_) | Symbol::Nonterminal(Nonterminal::ACCEPT) => name,
        Symbol::Nonterminal(nonterminal) => format!("<a href=#n{}>{name}</a>", nonterminal.0),
    }
}

pub fn production(grammar: &Grammar, rule: RuleId) -> String {
    let rule = grammar.rule(rule);
    let right = spaced(rule.right.iter().map(|&it| symbol(grammar, it)));
    let left = symbol(grammar, Symbol::Nonterminal(rule.left));
    format!("{left} → {}", if right.is_empty() { "ε" } else { &right })
}

pub fn state(state: StateId) -> String {
    format!("<a href=#s{0}>{0}</a>", state.0)
}

pub fn states(states: &[StateId]) -> String {
    spaced(states.iter().copied().map(state))
}

pub fn spaced(pieces: impl IntoIterator<Item = String>) -> String {
    pieces.into_iter().collect::<Vec<_>>().join(" ")
}

pub fn row(head: &str, body: &str) -> String {
    format!("<tr><th>{head}<td>{body}\n")
}

pub fn card(id: &str, title: &str, body: &str) -> String {
    format!("<section id={id}><h3>{title}</h3>{body}</section>\n")
}

//! Grammar analysis, the table constructions, and the explanation of conflicts.

#[path = "../support/mod.rs"]
mod support;

mod analysis;
mod cells;
mod conflict_messages;
mod constructions;
mod counterexamples;
mod knuth;
mod real_grammars;
mod textbook;

use lrsub_tablegen::Terminal;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::{Automaton, Decision, State};
use lrsub_tablegen::grammar::Grammar;
use lrsub_tablegen::options::{Algorithm, Options};

fn options(algorithm: Algorithm, lookahead: usize) -> Options {
    Options { algorithm, lookahead, ..Options::default() }
}

fn build(grammar: &Grammar, algorithm: Algorithm, lookahead: usize) -> Automaton {
    Automaton::build(grammar, &Analysis::new(grammar), &options(algorithm, lookahead)).unwrap()
}

/// What `state` does when the rest of the input starts with `string`.
fn decision<'a>(state: &'a State, string: &[Terminal]) -> Option<&'a Decision> {
    match state.action(string[0])? {
        Decision::Lookahead(cases) => {
            cases.iter().find(|(head, _)| string.starts_with(head)).map(|(_, case)| case)
        }
        decision => Some(decision),
    }
}

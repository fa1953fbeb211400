//! `lrsub check`: everything that is wrong with a grammar, and the size of its automaton.

use std::collections::HashSet;

use lrsub_tablegen::conflicts::Notation;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::lints::PrecedenceUse;
use lrsub_tablegen::{Compiled, compile};
use serde_json::json;

use crate::args::{Check, Format};
use crate::console::Console;
use crate::expectations;
use crate::load::{self, Loaded};
use crate::stop::Stop;
use crate::tables::Tables;

pub fn run(args: &Check, console: &mut Console) -> Result<(), Stop> {
    let Loaded { file, definition, mut diagnostics } = load::load(&args.build.grammar)?;
    let built = definition.map(|definition| Tables::new(definition, &args.build, console));
    let tables = built.and_then(|built| built.map_err(|error| diagnostics.push(error)).ok());
    if let Some(tables) = &tables {
        diagnostics.extend(problems(tables, file.notation, console));
    }
    file.show(&diagnostics, console)?;

    let counts = tables.as_ref().map(|tables| tables.counts);
    match (args.format, &tables) {
        (Format::Human, None) => Ok(()),
        (Format::Human, Some(tables)) => console.line(tables.summary()),
        (Format::Json, _) => console.json(&json!({
            "ok": !diagnostics.iter().any(Diagnostic::is_error),
            "rules": counts.map(|counts| counts.rules),
            "states": counts.map(|counts| counts.states),
            "shift_reduce": counts.map(|counts| counts.shift_reduce),
            "reduce_reduce": counts.map(|counts| counts.reduce_reduce),
            "diagnostics": diagnostics.iter().filter(|it| file.is_shown(it)).map(|it| file.json(it)).collect::<Vec<_>>(),
        })),
    }
}

fn problems(tables: &Tables, notation: Notation, console: &Console) -> Vec<Diagnostic> {
    let mut problems = tables.definition.useless_rules(&tables.analysis);
    if tables.has_unexpected_conflicts() {
        problems.extend(tables.explain_conflicts(notation, console));
        problems.extend((notation == Notation::Yacc).then(|| tables.conflict_warning()));
    }
    problems.extend(expectations::check(tables, console));
    // A cycle stops the build, and its conflicts have said why.
    let is_stuck = tables.analysis.is_cyclic() && tables.has_unexpected_conflicts();
    if notation == Notation::Rust && !is_stuck {
        problems
            .extend(console.progress.during("laying out the tables", || build_problems(tables)));
        // Entry points share their mistakes.
        let mut seen = HashSet::new();
        problems.retain(|problem| seen.insert((problem.place, problem.message.clone())));
    }
    problems
}

/// What else the macros would say: of the scanner, the costs, precedence and the other entry points.
fn build_problems(tables: &Tables) -> Vec<Diagnostic> {
    let Tables { definition, analysis, automaton, options, .. } = tables;
    let compiled = Compiled::from_automaton(&definition.grammar, analysis, automaton, options);
    let mut problems = compiled.map_or_else(|errors| errors, |compiled| compiled.warnings);
    let mut precedence = PrecedenceUse::new(&definition.grammar, analysis, automaton);
    for grammar in definition.other_entries() {
        match compile(&grammar, options) {
            Ok(other) => precedence.merge(&other.precedence),
            Err(errors) => problems.extend(errors.into_iter().filter(Diagnostic::is_error)),
        }
    }
    // Until it builds, a `#[prec]` may be waiting for the cure of a conflict.
    if !tables.has_unexpected_conflicts() && !problems.iter().any(Diagnostic::is_error) {
        problems.extend(precedence.warnings(&definition.grammar));
    }
    problems
}

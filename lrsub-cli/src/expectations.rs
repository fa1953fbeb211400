//! Checks a yacc file's `%expect` and `%expect-rr`, of the whole grammar and of single productions.

use lrsub_tablegen::automaton::Automaton;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::options::{Algorithm, Options};
use lrsub_tablegen::read::yacc::Expected;

use crate::console::Console;
use crate::tables::{Tables, conflict_counts, conflicts};

/// An error for each count that is wrong. They were written for the file's own method, so they are
/// also right if they fit that.
pub fn check(tables: &Tables, console: &Console) -> Vec<Diagnostic> {
    let errors = misfits(tables, tables.whole.as_ref().unwrap_or(&tables.automaton));
    if errors.is_empty() {
        return errors;
    }
    let settings = &tables.definition.settings;
    let algorithm = settings.algorithm.unwrap_or(Algorithm::Lalr);
    let options = Options { algorithm, ..Options::default() };
    let build = match settings.keeps_unreachable_states {
        true => Automaton::with_unreachable_states,
        false => Automaton::build,
    };
    let own = console.progress.during("counting conflicts as yacc does", || {
        build(&tables.definition.grammar, &tables.analysis, &options)
    });
    own.map_or(errors, |automaton| misfits(tables, &automaton))
}

fn misfits(tables: &Tables, automaton: &Automaton) -> Vec<Diagnostic> {
    let settings = &tables.definition.settings;
    let of_grammar = misfit(settings.expected, conflicts(automaton.counts(&tables.analysis)), "");
    let of_rules = settings.expected_of_rules.iter().filter_map(|&(rule, expected)| {
        misfit(expected, automaton.conflicts_of(rule), " in this alternative")
    });
    of_grammar.into_iter().chain(of_rules).collect()
}

fn misfit(expected: Expected, found: [usize; 2], scope: &str) -> Option<Diagnostic> {
    let Expected { shift_reduce, reduce_reduce } = expected;
    let is_first_wrong = expected.counts()[0] != found[0];
    let (_, place) = shift_reduce.filter(|_| is_first_wrong).or(reduce_reduce).or(shift_reduce)?;
    (expected.counts() != found).then(|| {
        let [expected, found] = [expected.counts(), found].map(conflict_counts);
        Diagnostic::error(place, format!("expected {expected}{scope}, found {found}"))
    })
}

//! Builds a grammar's automaton, and judges its conflicts by the customs of its notation.

use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::{Automaton, Counts};
use lrsub_tablegen::conflicts::{self, Notation};
use lrsub_tablegen::diagnostic::{Diagnostic, Place};
use lrsub_tablegen::options::{Algorithm, Options};

use crate::args::Build;
use crate::console::Console;
use crate::load::{self, Definition, GrammarFile};
use crate::stop::Stop;
use crate::text::counted;

pub struct Tables {
    pub definition: Definition,
    /// The grammar's own options, overridden by the flags.
    pub options: Options,
    pub analysis: Analysis,
    pub automaton: Automaton,
    /// The automaton with its unreachable states, if the grammar asks for those to be counted.
    pub whole: Option<Automaton>,
    pub counts: Counts,
}

impl Tables {
    pub fn new(
        definition: Definition,
        flags: &Build,
        console: &Console,
    ) -> Result<Self, Diagnostic> {
        let mut options = definition.options;
        options.algorithm = flags.algorithm.unwrap_or(options.algorithm);
        options.generalized |= flags.generalized;
        match flags.lookahead {
            Some(0) => (options.algorithm, options.lookahead) = (Algorithm::Lr0, 1),
            lookahead => options.lookahead = lookahead.unwrap_or(options.lookahead),
        }
        console.progress.during("building the automaton", || {
            let analysis = Analysis::new(&definition.grammar);
            let automaton = Automaton::build(&definition.grammar, &analysis, &options)?;
            let build =
                || Automaton::with_unreachable_states(&definition.grammar, &analysis, &options);
            let whole = definition.settings.keeps_unreachable_states.then(build).transpose()?;
            let counts = whole.as_ref().unwrap_or(&automaton).counts(&analysis);
            Ok(Self { definition, options, analysis, automaton, whole, counts })
        })
    }

    /// Reads and builds, showing whatever is wrong but for conflicts.
    pub fn load(flags: &Build, console: &mut Console) -> Result<(GrammarFile, Self), Stop> {
        let (file, definition) = load::load(&flags.grammar)?.require(console)?;
        let built = Self::new(definition, flags, console);
        let tables = built.map_err(|error| file.give_up(&[error], console))?;
        file.show(&tables.definition.useless_rules(&tables.analysis), console)?;
        Ok((file, tables))
    }

    /// One diagnostic for each cause, whether or not the grammar expects its conflicts.
    pub fn explain_conflicts(&self, notation: Notation, console: &Console) -> Vec<Diagnostic> {
        let options = Options { generalized: false, ..self.options };
        console.progress.during("looking for counterexamples", || {
            let Self { definition, analysis, automaton, .. } = self;
            conflicts::explain_in(notation, &definition.grammar, analysis, automaton, &options)
        })
    }

    /// Whether there are conflicts that the grammar has not made its peace with.
    pub fn has_unexpected_conflicts(&self) -> bool {
        let Counts { shift_reduce, reduce_reduce, .. } = self.counts;
        let [most_shift_reduce, most_reduce_reduce] = self.definition.settings.expected.counts();
        !self.options.generalized
            && (shift_reduce > most_shift_reduce || reduce_reduce > most_reduce_reduce)
    }

    /// Says how a yacc file's conflicts are settled.
    pub fn conflict_warning(&self) -> Diagnostic {
        Diagnostic::warning(
            Place::GRAMMAR,
            format!("the grammar has {}", conflict_counts(conflicts(self.counts))),
        )
        .note("as in yacc, a shift beats a reduction, and an earlier rule beats a later one")
    }

    /// `LALR(1): 3 rules, 6 states, no conflicts`
    pub fn summary(&self) -> String {
        let (rules, states) =
            (counted(self.counts.rules, "rule"), counted(self.counts.states, "state"));
        format!(
            "{}: {rules}, {states}, {}",
            self.options.method(),
            conflict_counts(conflicts(self.counts))
        )
    }
}

/// The shift/reduce and the reduce/reduce conflicts.
pub fn conflicts(counts: Counts) -> [usize; 2] {
    [counts.shift_reduce, counts.reduce_reduce]
}

/// `1 shift/reduce conflict`
pub fn conflict_counts(conflicts: [usize; 2]) -> String {
    match conflicts {
        [0, 0] => "no conflicts".to_owned(),
        [count, 0] => counted(count, "shift/reduce conflict"),
        [0, count] => counted(count, "reduce/reduce conflict"),
        [first, second] => format!("{first} shift/reduce and {second} reduce/reduce conflicts"),
    }
}

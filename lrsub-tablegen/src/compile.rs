//! The whole way from a grammar to what the runtime needs.

use lrsub_runtime::scanner::Callback;
use lrsub_runtime::tables as runtime;

use crate::analysis::Analysis;
use crate::automaton::{Automaton, State};
use crate::conflicts;
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::Grammar;
use crate::lints::PrecedenceUse;
use crate::options::Options;
use crate::scanner::Dfa;
use crate::tables::{Sequels, Syntax, Tables, check_costs, without_inner_end};

/// A grammar's tables and scanner.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The tables.
    pub syntax: Syntax,
    /// The scanner.
    pub dfa: Dfa,
    /// What may not be as it was meant.
    pub warnings: Vec<Diagnostic>,
    /// Gives more warnings, once those of the other entry points are merged into it.
    pub precedence: PrecedenceUse,
}

/// Builds everything, or gives all the errors and warnings. A conflict is an error unless `options`
/// keep conflicts.
pub fn compile(grammar: &Grammar, options: &Options) -> Result<Compiled, Vec<Diagnostic>> {
    let analysis = Analysis::new(grammar);
    let mut diagnostics = analysis.diagnostics().to_vec();
    let mut automaton = None;
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let built = Automaton::build(grammar, &analysis, options);
        automaton = built.map_err(|error| diagnostics.push(error)).ok();
    }
    if let Some(automaton) = &automaton {
        diagnostics.extend(conflicts::explain(grammar, &analysis, automaton, options));
    }
    let Some(automaton) = automaton.filter(|_| !diagnostics.iter().any(Diagnostic::is_error))
    else {
        diagnostics.extend(scanner_and_costs(grammar).err().unwrap_or_default());
        return Err(diagnostics);
    };
    match Compiled::from_automaton(grammar, &analysis, &automaton, options) {
        Ok(compiled) => {
            Ok(Compiled { warnings: [diagnostics, compiled.warnings].concat(), ..compiled })
        }
        Err(errors) => Err([diagnostics, errors].concat()),
    }
}

impl Compiled {
    /// Builds what comes after the automaton. Unless `options` keep conflicts, they go yacc's way.
    pub fn from_automaton(
        grammar: &Grammar,
        analysis: &Analysis,
        automaton: &Automaton,
        options: &Options,
    ) -> Result<Self, Vec<Diagnostic>> {
        if let Some((grammar, automaton)) = without_inner_end(grammar, automaton) {
            return Self::from_automaton(&grammar, &Analysis::new(&grammar), &automaton, options);
        }
        let dfa = scanner_and_costs(grammar)?;
        let Some(grammar) = &grammar.with_hidden() else {
            return Self::lay_out(grammar, analysis, automaton, options, dfa);
        };
        let precedence = PrecedenceUse::new(grammar, analysis, automaton);
        let analysis = &Analysis::new(grammar);
        let automaton = automaton.with_hidden(grammar, analysis, options);
        let automaton = automaton.map_err(|error| vec![error])?;
        let mut compiled = Self::lay_out(grammar, analysis, &automaton, options, dfa)?;
        // Callers know the states by their numbers in the automaton that they gave.
        let is_real =
            |state: &State| grammar.hidden_in(grammar.rule(state.kernel[0].rule)).is_none();
        let mut states = automaton.states.iter();
        compiled.syntax.tables.states.retain(|_| states.next().is_some_and(is_real));
        Ok(Self { precedence, ..compiled })
    }

    fn lay_out(
        grammar: &Grammar,
        analysis: &Analysis,
        automaton: &Automaton,
        options: &Options,
        dfa: Dfa,
    ) -> Result<Self, Vec<Diagnostic>> {
        let mut tables = Tables::new(grammar, automaton, options).map_err(|error| vec![error])?;
        if analysis.is_cyclic() && !tables.generalized {
            let message = "a rule derives just itself, so a parser could reduce for ever";
            let help = "remove the cycle, or keep its conflicts for the generalized driver";
            return Err(vec![Diagnostic::error(Place::GRAMMAR, message).help(help)]);
        }
        if options.layout.is_none() {
            tables.sequels = Sequels::new(&tables);
        }
        let syntax = Syntax::new(grammar, analysis, automaton, tables, &dfa);
        let precedence = PrecedenceUse::new(grammar, analysis, automaton);
        Ok(Self { syntax, warnings: dfa.warnings.clone(), dfa, precedence })
    }

    /// The form that the drivers run on, with the named callbacks. Its memory is never freed.
    pub fn leak(&self, callback: impl Fn(&str) -> Callback) -> &'static runtime::Syntax {
        self.syntax.leak(self.dfa.leak(callback))
    }
}

fn scanner_and_costs(grammar: &Grammar) -> Result<Dfa, Vec<Diagnostic>> {
    let (dfa, errors) = (Dfa::build(grammar), check_costs(grammar));
    if errors.is_empty() { dfa } else { Err([dfa.err().unwrap_or_default(), errors].concat()) }
}

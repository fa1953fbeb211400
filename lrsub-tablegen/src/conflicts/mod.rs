//! Explains the conflicts of an automaton.
//!
//! Conflicts are sorted by [`Cause`]. Each cause gets an [`Example`], from a search that is limited
//! in steps, and a [`Remedy`] if trying one shows that it works. Only then is any of it put in words.

mod advice;
mod causes;
mod derivation;
mod diagram;
mod examples;
mod lists;
mod paths;
mod phrases;
mod remedies;
mod search;
mod wording;

pub use causes::{Cause, Kind, Site};
pub use derivation::{Derivation, Mark};
pub use examples::{Example, Likeness, Reading};
pub use remedies::Remedy;

use crate::analysis::Analysis;
use crate::automaton::Automaton;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::options::Options;
use examples::Examples;
use paths::Paths;
use remedies::Remedies;

/// How many more tokens of lookahead are tried as a remedy.
const MORE_LOOKAHEAD: usize = 3;

/// The language that a grammar is written in, and that advice is therefore given in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `grammar!` or the derive, where a conflict is an error.
    Rust,
    /// A yacc file with the command's flags, where a conflict is a warning.
    Yacc,
}

/// All that is known about the conflicts of one cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The productions, tokens and states.
    pub cause: Cause,
    /// Input that leads to one of them.
    pub example: Example,
    /// The mildest change that is known to remove them.
    pub remedy: Option<Remedy>,
}

/// One error for each cause of conflicts in a Rust grammar, or none if `options` keep conflicts.
pub fn explain(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    options: &Options,
) -> Vec<Diagnostic> {
    explain_in(Notation::Rust, grammar, analysis, automaton, options)
}

/// Like [`explain`], for a grammar in any notation.
pub fn explain_in(
    notation: Notation,
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    options: &Options,
) -> Vec<Diagnostic> {
    if options.generalized {
        return Vec::new();
    }
    let conflicts = study(grammar, analysis, automaton, options);
    conflicts
        .iter()
        .map(|conflict| conflict.diagnostic(notation, grammar, analysis, options))
        .collect()
}

/// The conflicts of `automaton`, which was built with `options`.
pub fn study(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
    options: &Options,
) -> Vec<Conflict> {
    let causes = causes::causes(grammar, automaton);
    if causes.is_empty() {
        return Vec::new();
    }
    let mut examples = Examples::new(Paths::new(grammar, analysis, automaton));
    let mut remedies = Remedies::new(grammar, analysis, options);
    let study = |cause: Cause| {
        // A method that settles a conflict rules an ambiguity out, and the other way round.
        let mut remedy = remedies.stronger_algorithm(&cause);
        if remedy.is_none()
            && let Some(example) = examples.unifying(&cause)
        {
            // Choosing between the moves of a cycle could leave a parser that reduces for ever.
            let is_cyclic = example.cycle(grammar, analysis).is_some();
            let remedy = if is_cyclic { None } else { remedies.declaration(&cause) };
            return Conflict { cause, example, remedy };
        }
        let mut example = examples.nonunifying(&cause, options.lookahead);
        let mut longer = (options.lookahead + 1..=Options::MAX_LOOKAHEAD).take(MORE_LOOKAHEAD);
        while remedy.is_none()
            && let Some(lookahead) = longer.next()
        {
            // Inputs that stay alike for so long save building tables that cannot help.
            match examples.nonunifying(&cause, lookahead) {
                Some(alike_for_longer) => example = Some(alike_for_longer),
                None => remedy = remedies.more_lookahead(&cause, lookahead),
            }
        }
        let remedy = remedy.or_else(|| remedies.declaration(&cause));
        Conflict { example: example.unwrap_or_else(|| examples.same_state(&cause)), cause, remedy }
    };
    causes.into_iter().map(study).collect()
}

//! From a [`Source`] to a [`Definition`], in six passes.
//!
//! 1. `terminals` numbers the declared tokens and gives the scanner its patterns.
//! 2. `check` numbers the literals in rules. After it, every name is known and has its arguments.
//! 3. `expand` makes a node of each rule, group and repetition. After it, there are no parameters.
//! 4. `inline` puts inlined nodes in their users' place. After it, there are only productions.
//! 5. `liveness` finds the values that nothing reads.
//! 6. `naming` tells what a tree calls each production and each of its symbols.

mod check;
mod expand;
mod faults;
mod fields;
mod holes;
mod inline;
mod labels;
mod layout;
mod liveness;
mod mistakes;
mod naming;
mod nodes;
mod operands;
mod patterns;
mod skips;
mod state;
mod terminals;
mod unsampled;
mod values;

use quote::format_ident;
use syn::ext::IdentExt;

use super::report::Report;
use super::syntax::{Rule, Source};
use super::{Definition, Entry, Failure, Names, Outline, Semantics, camel_case};
use crate::grammar::Grammar;
use terminals::Terminals;

/// What the passes build up.
struct Output {
    grammar: Grammar,
    semantics: Semantics,
    report: Report,
}

/// A size limit was passed, and that has been reported.
struct TooLarge;

pub(super) fn definition(mut source: Source, report: Report) -> Result<Definition, Failure> {
    source.interface.entries = entries(&source);
    let mut output =
        Output { grammar: Grammar::default(), semantics: Semantics::default(), report };
    let entries = lower(&source, &mut output);
    let Output { mut grammar, semantics, report } = output;
    match entries {
        Some((entries, names)) if !report.has_errors() => {
            let outline = Outline::of(&source);
            let Source { interface, options, .. } = source;
            grammar.set_start(entries[0]);
            let Report { places, diagnostics: mut warnings } = report;
            warnings.extend(crate::lints::tokens_outside_their_modes(&grammar, &entries));
            Ok(Definition {
                grammar,
                options,
                entries,
                interface,
                semantics,
                names,
                outline,
                warnings,
                places,
            })
        }
        _ => Err(failure(source, report)),
    }
}

/// The errors of `report`, with all of `source` that an editor can use. That takes a lowering of its own,
/// since what is salvaged would cause false errors.
pub(super) fn failure(mut source: Source, report: Report) -> Failure {
    for (name, alternative) in std::mem::take(&mut source.salvaged) {
        if let Some(rule) = source.rules.iter_mut().find(|rule| rule.name == name) {
            rule.alternatives.push(alternative);
        }
    }
    let (grammar, semantics, unread) = Default::default();
    let mut output = Output { grammar, semantics, report: unread };
    nodes(&source, &mut output);
    let outline = Box::new(Outline { actions: output.semantics.actions, ..Outline::of(&source) });
    Failure { outline, ..report.into_failure(Some(source.interface)) }
}

/// The first three passes.
fn nodes(source: &Source, output: &mut Output) -> Option<(Terminals, nodes::Nodes)> {
    let has_unread = output.report.has_errors();
    source.rules.iter().for_each(|rule| holes::check(rule, has_unread, &mut output.report));
    let mut terminals = Terminals::declare(source, output).ok()?;
    skips::check_names(source, &terminals.skips, output);
    layout::declare(source, &mut terminals, output).ok()?;
    let rules = check::rules(source, &mut terminals, output).ok()?;
    layout::finish(source, &terminals, output);
    mistakes::declare(source, &terminals, output);
    let nodes = expand::rules(source, &rules, &terminals, output).ok()?;
    Some((terminals, nodes))
}

fn lower(source: &Source, output: &mut Output) -> Option<(Vec<crate::Nonterminal>, Names)> {
    let (terminals, nodes) = nodes(source, output)?;
    let inlined = inline::productions(&nodes, output).ok()?;
    liveness::keep_what_is_read(&output.grammar, &mut output.semantics, &inlined.entries);
    liveness::mark_idle_units(&mut output.grammar, &output.semantics);
    state::declare(source, &terminals, output);
    unsampled::warn(source, &terminals, &inlined.entries, output);
    let names = naming::names(&nodes, &inlined, output);
    Some((inlined.entries, names))
}

fn entries(source: &Source) -> Vec<Entry> {
    let grammar = &source.interface.name;
    let entry = |(index, rule): (usize, &Rule)| {
        let parser = match index {
            0 => grammar.clone(),
            _ if index < source.interface.derived_entries => rule.name.clone(),
            _ => format_ident!(
                "{grammar}{}",
                camel_case(&rule.name.unraw().to_string()),
                span = rule.name.span()
            ),
        };
        Entry { parser, rule: rule.name.clone(), docs: rule.docs.clone(), output: rule.ty.clone() }
    };
    let entries = source.rules.iter().filter(|rule| rule.is_entry());
    let mut entries: Vec<_> = entries.enumerate().map(entry).collect();
    if entries.is_empty() {
        // That is an error, but the grammar's type should exist for its callers.
        let output = source.rules.first().map(|rule| rule.ty.clone()).unwrap_or_default();
        let (parser, rule, docs) = (grammar.clone(), grammar.clone(), Default::default());
        entries.push(Entry { parser, rule, docs, output });
    }
    entries
}

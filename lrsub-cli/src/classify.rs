//! `lrsub classify`: the least lookahead with which each parsing method takes the grammar.

use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::classes::{self, Finding, Least, Limits};
use serde_json::{Map, Value};

use crate::args::{Classify, Format};
use crate::console::Console;
use crate::load;
use crate::stop::Stop;
use crate::text::printable;

pub fn run(args: &Classify, console: &mut Console) -> Result<(), Stop> {
    let (file, definition) = load::load(&args.grammar)?.require(console)?;
    let grammar = &definition.grammar;
    let analysis = Analysis::new(grammar);
    if analysis.diagnostics().iter().any(|it| it.is_error()) {
        return Err(file.give_up(analysis.diagnostics(), console));
    }
    file.show(&definition.useless_rules(&analysis), console)?;
    let limits = Limits::up_to(args.max_lookahead);
    let findings =
        console.progress.during("testing classes", || classes::classify(grammar, limits));
    if args.format == Format::Json {
        return console.json(&json(&findings));
    }
    let mut last_reason = None;
    for finding in &findings {
        console.line(verdict(finding, args.max_lookahead))?;
        let reason = finding.witness.as_ref().map(|witness| printable(&witness.describe(grammar)));
        if let Some(reason) = reason.as_ref().filter(|_| reason != last_reason) {
            console.line(format_args!("    {reason}"))?;
        }
        last_reason = reason;
    }
    if grammar.rules.iter().any(|rule| rule.declares_choices()) {
        console.line("\nThe classes are those of the bare productions, without precedence.")?;
    }
    Ok(())
}

fn verdict(finding: &Finding, most: usize) -> String {
    let name = finding.class.name();
    match finding.least {
        Least::Is(k) => format!("{name}({k})"),
        Least::Beyond if finding.witness.as_ref().is_some_and(|it| it.is_final()) => {
            format!("not {name}(k) for any k")
        }
        Least::Beyond => format!("not {name}(k) for k up to {most}"),
        Least::Unknown { at_least } => {
            format!("{name}: undecided, since k = {at_least} is past the limits of the test")
        }
    }
}

fn json(findings: &[Finding]) -> Value {
    let least = findings.iter().map(|it| (it.class.key().to_owned(), it.least.known().into()));
    let mut fields: Map<_, _> = least.collect();
    let undecided = findings.iter().filter(|it| matches!(it.least, Least::Unknown { .. }));
    fields.insert("undecided".into(), undecided.map(|it| it.class.key()).collect());
    fields.into()
}

//! What `recover` says about one input.

use std::ops::Range;

use annotate_snippets::Level;
use lrsub_runtime::api::inspect;
use lrsub_runtime::base::{Quotation, Terminal};
use lrsub_runtime::recovery::{Edit, EditKind, Recovered, Repair};
use lrsub_runtime::tables::{Shape, Symbol};
use serde_json::{Value, json};

use super::fields::List;
use super::findings::Findings;
use super::input::{Input, with_input};
use crate::args::Recover;
use crate::console::{MAX_MESSAGES, Message};
use crate::text::{counted, printable};

pub fn recover(input: &Input, args: &Recover) -> Findings {
    if let Some(missing) = input.machine.missing_callback(input.text, false) {
        let mut findings = Findings::default();
        let error = findings.add_missing_callback(&missing);
        findings.fields.set("errors", [error]);
        findings.fields.set_list("edits", List::default());
        for name in ["cost", "least", "repaired"] {
            findings.fields.set(name, Value::Null);
        }
        return findings;
    }
    let parser = input.machine.syntax.parser().memory_limit(args.memory.bytes());
    let mut parser = if args.global { parser.global() } else { parser };
    let Recovered { value, repairs, is_least, .. } = with_input!(input, |it| parser.repair(it));
    let mut findings = Findings::of_errors(input, value.err());
    let (repaired, edits) = apply(input, repairs.edits());
    let repaired = String::from_utf8_lossy(&repaired);
    if !repairs.is_empty() {
        let shown = repairs.iter().take(MAX_MESSAGES + 1);
        findings.messages.splice(..0, shown.map(|repair| describe(input, repair)));
        if findings.is_ok {
            let doubt = if is_least { "" } else { ", which may not be the least" };
            let count = counted(repairs.len(), "repair");
            findings.verdict = format!("{count} at a cost of {}{doubt}", repairs.cost());
            let line = Some(repaired.trim()).filter(|text| !text.contains('\n'));
            findings.lines.extend(line.map(printable));
        }
        findings.is_ok = false;
    }
    findings.fields.set("cost", repairs.cost());
    findings.fields.set("least", is_least);
    findings.fields.set("repaired", repaired);
    findings.fields.set_list("edits", edits);
    findings
}

/// The repaired text, and the edits that make it of the input.
fn apply<'a>(input: &Input, edits: impl Iterator<Item = &'a Edit>) -> (Vec<u8>, List) {
    let (mut repaired, mut list, mut kept_from) = (Vec::new(), List::default(), 0);
    for edit in edits {
        let span = edit.span();
        repaired.extend(&input.text[kept_from..span.start]);
        kept_from = span.end;
        let space = |neighbour: Option<&u8>| match neighbour {
            Some(byte) if !byte.is_ascii_whitespace() => " ",
            _ => "",
        };
        // The runtime writes text for the scanner, not names.
        let text = match edit.token() {
            _ if !input.machine.reads_names => edit.text().to_string(),
            None => String::new(),
            Some(token) => {
                let words = words(input, inspect::terminal(token), edit);
                [space(repaired.last()), &words, space(input.text.get(span.end))].concat()
            }
        };
        repaired.extend(text.bytes());
        let op = match edit.kind() {
            EditKind::Insert => "insert",
            EditKind::Delete => "delete",
            _ => "replace",
        };
        list.push(json!({ "op": op, "start": span.start, "end": span.end, "text": text }));
    }
    repaired.extend(&input.text[kept_from..]);
    (repaired, list)
}

/// The names of the tokens that `edit` puts in. For a hole, they are those of its cheapest phrase.
fn words(input: &Input, terminal: Terminal, edit: &Edit) -> String {
    let (syntax, names) = (input.machine.syntax, &input.machine.names);
    let terminals = match syntax.hole_rule(terminal) {
        None => vec![terminal],
        Some(_) if edit.text().to_string().trim().is_empty() => Vec::new(),
        Some(rule) => syntax.cheapest_phrase(Symbol::Nonterminal(rule)).unwrap_or_default(),
    };
    terminals.into_iter().map(|terminal| names.word(terminal)).collect::<Vec<_>>().join(" ")
}

fn describe(input: &Input, repair: &Repair) -> Message {
    /// More marks than this would bury the excerpt.
    const EDITS_SHOWN: usize = 6;
    let mut message = Message::new(Level::ERROR, repair.message().to_string());
    for edit in repair.edits().iter().take(EDITS_SHOWN) {
        message = message.at(tight(input, edit), Some(advice(input, edit)));
    }
    let hidden = repair.edits().len().saturating_sub(EDITS_SHOWN);
    message.notes.extend((hidden > 0).then(|| format!("and {}", counted(hidden, "more edit"))));
    for other in repair.alternatives().iter().filter(|other| other.edits().len() <= EDITS_SHOWN) {
        let edits: Vec<_> = other.edits().iter().map(|edit| advice(input, edit)).collect();
        let place = other
            .position()
            .map(|it| format!(" at {}:{}", input.first_line + it.line - 1, it.column));
        message.help.push(format!("or {}{}", edits.join(", "), place.unwrap_or_default()));
    }
    message
}

/// The span of `edit`, less the spaces that a deletion takes along.
fn tight(input: &Input, edit: &Edit) -> Range<usize> {
    let Range { start, end } = edit.span();
    let last = input.text[start..end].iter().rposition(|&byte| byte != b' ');
    start..last.map_or(end, |last| start + last + 1)
}

fn advice(input: &Input, edit: &Edit) -> String {
    let old = Quotation::new(&input.text[tight(input, edit)]);
    let text = edit.text().to_string();
    let info = edit.token().map(|token| input.machine.syntax.terminal(inspect::terminal(token)));
    let new = match info {
        Some(info) if info.shape != Shape::Hole && info.sample.trim() == text.trim() => {
            info.display.to_owned()
        }
        _ if text.trim().is_empty() && !edit.span().is_empty() => return format!("delete {old}"),
        Some(info) if info.shape == Shape::Hole => info.display.to_owned(),
        _ => Quotation::new(text.trim().as_bytes()).to_string(),
    };
    match edit.kind() {
        EditKind::Insert => format!("insert {new}"),
        _ => format!("replace {old} by {new}"),
    }
}

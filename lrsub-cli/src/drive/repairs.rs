//! What `recover` says about one input.

use annotate_snippets::Level;
use lrsub_runtime::api::inspect;
use lrsub_runtime::base::Quotation;
use lrsub_runtime::recovery::{Edit, EditKind, Recovered, Repair};
use serde_json::{Value, json};

use super::fields::List;
use super::findings::Findings;
use super::input::{Input, with_input};
use crate::console::{MAX_MESSAGES, Message};
use crate::text::{counted, printable};

pub fn recover(input: &Input, is_global: bool) -> Findings {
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
    let parser = input.machine.syntax.parser();
    let mut parser = if is_global { parser.global() } else { parser };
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
                let word = input.machine.names.word(inspect::terminal(token));
                [space(repaired.last()), word, space(input.text.get(span.end))].concat()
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

fn describe(input: &Input, repair: &Repair) -> Message {
    /// More marks than this would bury the excerpt.
    const EDITS_SHOWN: usize = 6;
    let mut message = Message::new(Level::ERROR, repair.message().to_string());
    for edit in repair.edits().iter().take(EDITS_SHOWN) {
        message = message.at(edit.span(), Some(advice(input, edit)));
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

fn advice(input: &Input, edit: &Edit) -> String {
    let old = Quotation::new(&input.text[edit.span()]);
    match edit.token() {
        None => format!("delete {old}"),
        Some(new) if edit.kind() == EditKind::Insert => format!("insert {new}"),
        Some(new) => format!("replace {old} by {new}"),
    }
}

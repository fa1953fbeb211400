//! Repairs and failed actions as diagnostics, and repairs as quick fixes.

use std::fmt::Display;
use std::iter;

use lrsub::Repair;
use lsp_types::{CodeActionKind, Diagnostic, DiagnosticSeverity, Range, TextEdit};
use serde_json::{Value, json};

use crate::document::Document;

/// A text with more errors than this is hardly in the language.
const MAX_DIAGNOSTICS: usize = 200;
/// The most characters that the title of a fix quotes.
const MAX_QUOTED: usize = 30;

pub fn diagnostics(document: &Document) -> Vec<Diagnostic> {
    let mut all = syntax_errors(document);
    let failed = document.language.grammar.failures(&document.tree).into_iter();
    let failed = failed.take(MAX_DIAGNOSTICS - all.len());
    all.extend(failed.map(|(span, message)| diagnostic(document.range(span), message)));
    all
}

fn syntax_errors(document: &Document) -> Vec<Diagnostic> {
    let tree = &document.tree;
    if tree.is_valid() || !tree.repairs().is_empty() {
        let repairs = tree.repairs().iter().take(MAX_DIAGNOSTICS);
        return repairs.map(|repair| of_repair(document, repair)).collect();
    }
    // There is no repair if it would take a token that the grammar says never to insert.
    let text = tree.text();
    let errors = document.language.grammar.errors(&text).take(MAX_DIAGNOSTICS);
    errors.map(|error| diagnostic(document.range(error.span()), error.message())).collect()
}

/// For each error that touches `range`, its repair and then the less likely ones.
pub fn quick_fixes(document: &Document, uri: &str, range: Range) -> Vec<Value> {
    let span = document.span(range);
    let touches =
        |repair: &&Repair| repair.span().start <= span.end && span.start <= repair.span().end;
    let mut actions = Vec::new();
    for repair in document.tree.repairs().iter().filter(touches).take(MAX_DIAGNOSTICS) {
        for (rank, choice) in iter::once(repair).chain(repair.alternatives()).enumerate() {
            let edits = choice.edits().iter();
            let edits = edits
                .map(|edit| TextEdit::new(document.range(edit.span()), edit.text().to_string()));
            actions.push(json!({
                "title": title(document, choice, repair),
                "kind": CodeActionKind::QUICKFIX,
                "diagnostics": [of_repair(document, repair)],
                "edit": { "changes": { uri: Vec::from_iter(edits) } },
                "isPreferred": rank == 0,
            }));
        }
    }
    actions
}

/// Says what `choice` does, and where, unless that is where `reported` is shown.
fn title(document: &Document, choice: &Repair, reported: &Repair) -> String {
    let text = document.tree.text();
    let is_blank = |bytes: std::ops::Range<usize>| text[bytes].trim().is_empty();
    let new: Vec<_> = choice.edits().iter().map(|edit| edit.text().to_string()).collect();
    let (old, new) = (quote(&text[choice.span()]), quote(&new.join(" ")));
    let action = match (&*old, &*new) {
        _ if !choice
            .edits()
            .is_sorted_by(|one, next| is_blank(one.span().end..next.span().start)) =>
        {
            let verb = if new.is_empty() { "Delete" } else { "Insert" };
            format!("{verb} the pair of brackets")
        }
        ("", _) => format!("Insert `{new}`"),
        (_, "") => format!("Delete `{old}`"),
        _ => format!("Replace `{old}` with `{new}`"),
    };
    match choice.position().filter(|_| choice.span() != reported.span()) {
        Some(position) => format!("{action} at {position}"),
        None => action,
    }
}

/// `text` on one short line.
fn quote(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(MAX_QUOTED) {
        Some((length, _)) => format!("{}…", &line[..length]),
        None => line,
    }
}

fn of_repair(document: &Document, repair: &Repair) -> Diagnostic {
    diagnostic(document.range(repair.span()), repair.message())
}

fn diagnostic(range: Range, message: impl Display) -> Diagnostic {
    let (severity, message) = (Some(DiagnosticSeverity::ERROR), message.to_string());
    Diagnostic { range, severity, message, ..Diagnostic::default() }
}

#[cfg(test)]
mod tests {
    use lrsub::tree::Encoding;

    use super::*;
    use crate::language::{Language, Of};

    lrsub::grammar! {
        grammar Bytes;

        token NUM: u8 = r"[0-9]+";

        pub rule list { "[" byte "," byte "," NUM "]" }
        rule byte { NUM, ! }
    }

    #[test]
    fn failed_conversions_are_reported_beside_the_repairs() {
        static LANGUAGE: Language = Language {
            id: "bytes",
            extensions: &[],
            grammar: &Of::<Bytes>(std::marker::PhantomData),
            tokens: &[],
            names: &[],
            symbols: &[],
            folds: &[],
        };
        let found = diagnostics(&Document::open(&LANGUAGE, "[300,1,400", Encoding::Utf16).unwrap());
        assert_eq!(Vec::from_iter(found.iter().map(|it| it.range.start.character)), [10, 1, 7]);
    }
}

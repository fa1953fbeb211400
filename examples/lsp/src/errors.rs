//! Repairs and failed actions as diagnostics, and repairs as quick fixes.

use std::fmt::Display;
use std::iter;

use lrsub::{Actions, ErrorKind, Grammar, Recovered, Repair, Scanned};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticSeverity, Range, TextEdit, Uri, WorkspaceEdit,
};

use crate::document::Document;

/// A text with more errors than this is hardly in the language.
const MAX_DIAGNOSTICS: usize = 200;
/// The most characters that the title of a fix quotes.
const MAX_QUOTED: usize = 30;

/// A grammar that reads text, and whose actions need no context.
pub trait Language: for<'a> Actions<'a, Context = (), Error: Display, Token = Scanned> {}

impl<G: for<'a> Actions<'a, Context = (), Error: Display, Token = Scanned>> Language for G {}

pub fn diagnostics<G: Language>(document: &Document) -> Vec<Diagnostic> {
    let mut all = syntax_errors::<G>(document);
    // A tree runs no actions, so it takes a parse to learn which of them fail.
    let text = document.tree.text();
    let Recovered { value, failures, .. } = G::recover(&text);
    let errors = failures.iter().chain(value.as_ref().err());
    let failed =
        errors.filter(|it| matches!(it.kind(), ErrorKind::InvalidValue | ErrorKind::Action));
    let failed = failed.take(MAX_DIAGNOSTICS - all.len());
    all.extend(failed.map(|error| diagnostic(document.range(error.span()), error.message())));
    all
}

fn syntax_errors<G: Grammar>(document: &Document) -> Vec<Diagnostic> {
    let tree = &document.tree;
    if tree.is_valid() || !tree.repairs().is_empty() {
        let repairs = tree.repairs().iter().take(MAX_DIAGNOSTICS);
        return repairs.map(|repair| of_repair(document, repair)).collect();
    }
    // There is no repair if it would take a token that the grammar says never to insert.
    let text = tree.text();
    let errors = G::errors(&text).take(MAX_DIAGNOSTICS);
    errors.map(|error| diagnostic(document.range(error.span()), error.message())).collect()
}

/// For each error that touches `range`, its repair and then the less likely ones.
pub fn quick_fixes(document: &Document, uri: &Uri, range: Range) -> Vec<CodeAction> {
    let span = document.span(range);
    let touches =
        |repair: &&Repair| repair.span().start <= span.end && span.start <= repair.span().end;
    let mut actions = Vec::new();
    for repair in document.tree.repairs().iter().filter(touches).take(MAX_DIAGNOSTICS) {
        for (rank, choice) in iter::once(repair).chain(repair.alternatives()).enumerate() {
            let edits = choice.edits().iter();
            let edits = edits
                .map(|edit| TextEdit::new(document.range(edit.span()), edit.text().to_string()));
            actions.push(CodeAction {
                title: title(document, choice, repair),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![of_repair(document, repair)]),
                edit: Some(WorkspaceEdit::new([(uri.clone(), edits.collect())].into())),
                is_preferred: Some(rank == 0),
                ..CodeAction::default()
            });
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
    use super::*;

    lrsub::grammar! {
        grammar Bytes;

        token NUM: u8 = r"[0-9]+";

        pub rule list { "[" byte "," byte "," NUM "]" }
        rule byte { NUM, ! }
    }

    #[test]
    fn failed_conversions_are_reported_beside_the_repairs() {
        let document = Document::new(Bytes::tree("[300,1,400").unwrap());
        let found = diagnostics::<Bytes>(&document);
        assert_eq!(Vec::from_iter(found.iter().map(|it| it.range.start.character)), [10, 1, 7]);
    }
}

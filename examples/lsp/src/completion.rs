//! Offers the tokens that may come at the cursor.

use std::collections::BTreeSet;

use lrsub::ErrorKind::{InvalidText, UnexpectedEnd};
use lrsub::tree::{Element, Role, Tree};
use lrsub::{Anchor, TokenKind};
use lsp_types::{CompletionItem, CompletionItemKind, Position, TextEdit};

use crate::document::Document;
use crate::language::{AnyGrammar, is_word};

/// The literals that may come at `position`, and the words of the document whose kind may. The client
/// narrows them down by what has been typed.
pub fn items(document: &Document, position: Position) -> Vec<CompletionItem> {
    let (tree, cursor) = (&document.tree, document.offset(position));
    let Some(start) = start_of_token(tree, cursor) else { return Vec::new() };
    let kinds = kinds_at(document, start);
    let words: BTreeSet<_> = (tree.root().leaves())
        .filter(|leaf| {
            matches!(leaf.role(), Role::Token | Role::Deleted) && leaf.span().start != start
        })
        .filter(|leaf| leaf.token().is_some_and(|it| it.literal().is_none() && kinds.contains(&it)))
        .map(|leaf| leaf.text())
        .filter(|text| is_word(text))
        .collect();
    let range = document.range(start..cursor);
    let item = |text: &str, kind| CompletionItem {
        label: text.to_owned(),
        kind: Some(kind),
        text_edit: Some(TextEdit::new(range, text.to_owned()).into()),
        ..CompletionItem::default()
    };
    let literals = kinds.iter().filter_map(|kind| kind.literal()).map(|text| match is_word(text) {
        true => item(text, CompletionItemKind::KEYWORD),
        false => item(text, CompletionItemKind::OPERATOR),
    });
    literals.chain(words.iter().map(|word| item(word, CompletionItemKind::TEXT))).collect()
}

/// Where the token that is being typed begins. `None` inside a comment, a string or the like.
fn start_of_token(tree: &Tree, cursor: usize) -> Option<usize> {
    let before = cursor.checked_sub(1).and_then(|offset| tree.elements_at(offset).last());
    let Some(leaf) = before.and_then(Element::leaf) else { return Some(cursor) };
    let (text, is_at_end) = (leaf.text(), leaf.span().end == cursor);
    match leaf.role() {
        Role::Skipped => text.trim_start_matches('\u{feff}').trim().is_empty().then_some(cursor),
        _ if is_word(&text) => Some(leaf.span().start),
        _ => is_at_end.then_some(cursor),
    }
}

/// What can come at `offset`.
///
/// Errors on earlier lines are taken as the tree has repaired them, which keeps what is open there. On the
/// line itself a repair would be a poor guess, since it is half written.
fn kinds_at(document: &Document, offset: usize) -> Vec<TokenKind> {
    let (grammar, text) = (document.language.grammar, document.tree.text());
    let prefix = &text[..offset];
    if let Some(kinds) = grammar.next_tokens(prefix, Anchor::Start) {
        return kinds;
    }
    let line = prefix.rsplit(['\r', '\n']).next().unwrap_or_default();
    let first_token = offset - line.trim_start().len();
    let edits = document.tree.repairs().iter().flat_map(|repair| repair.edits().iter());
    let mut earlier: Vec<_> = edits.filter(|edit| edit.span().end <= first_token).collect();
    earlier.sort_by_key(|edit| edit.span().start);
    let (mut repaired, mut copied) = (String::new(), 0);
    for edit in earlier {
        repaired += &prefix[copied..edit.span().start.max(copied)];
        repaired += &edit.text().to_string();
        copied = edit.span().end.max(copied);
    }
    repaired += &prefix[copied..];
    (grammar.next_tokens(&repaired, Anchor::Start))
        .unwrap_or_else(|| kinds_after_errors(grammar, prefix))
}

/// What can follow the fragment of `prefix` that its last error begins, or else the one after that error.
fn kinds_after_errors(grammar: &dyn AnyGrammar, prefix: &str) -> Vec<TokenKind> {
    let errors = grammar.errors(prefix).filter(|error| error.kind() != UnexpectedEnd);
    // The end of the prefix may imply tokens that the rest of the text would not.
    let Some(error) = errors.filter(|error| error.span().start < prefix.trim_end().len()).last()
    else {
        return Vec::new();
    };
    // Such as a string that is still open.
    if error.kind() == InvalidText && error.span().end == prefix.len() {
        return Vec::new();
    }
    let after = |start: usize| grammar.next_tokens(&prefix[start..], Anchor::Neither);
    after(error.span().start).or_else(|| after(error.span().end)).unwrap_or_default()
}

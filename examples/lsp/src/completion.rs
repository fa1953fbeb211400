//! Offers the tokens that may come at the cursor.

use std::collections::BTreeSet;

use lrsub::ErrorKind::{InvalidText, UnexpectedEnd};
use lrsub::tree::{Element, Role, Tree};
use lrsub::{Anchor, Grammar, TokenKind};
use lsp_types::{CompletionItem, CompletionItemKind, Position, TextEdit};

use crate::document::Document;

/// The literals that may come at `position`, and the words of the document whose kind may. The client
/// narrows them down by what has been typed.
pub fn items<G: Grammar>(document: &Document, position: Position) -> Vec<CompletionItem> {
    let (tree, cursor) = (&document.tree, document.offset(position));
    let Some(start) = start_of_token(tree, cursor) else { return Vec::new() };
    let kinds = kinds_after::<G>(&tree.text()[..start]);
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

/// What can follow `prefix`. If that has errors, what can follow the fragment after the last one: a
/// repair would be a guess, and a poor one while the line is half written.
fn kinds_after<G: Grammar>(prefix: &str) -> Vec<TokenKind> {
    let last_error = G::errors(prefix).filter(|error| error.kind() != UnexpectedEnd).last();
    let (fragment, anchor) = match last_error {
        None => (prefix, Anchor::Start),
        // Such as a string that is still open.
        Some(error) if error.kind() == InvalidText && error.span().end == prefix.len() => {
            return Vec::new();
        }
        Some(error) => (&prefix[error.span().end..], Anchor::Neither),
    };
    G::next_tokens(fragment, anchor).map(Vec::from_iter).unwrap_or_default()
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_numeric())
        && text.chars().all(|next| next.is_alphanumeric() || next == '_')
}

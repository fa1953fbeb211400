//! The outline, folding ranges and selection ranges.

use std::collections::BTreeMap;
use std::ops::Range;

use lrsub::tree::{Event, Node};
use lsp_types::{DocumentSymbol, FoldingRange, FoldingRangeKind, Position, SelectionRange};
use serde_json::{Value, json};

use crate::document::Document;
use crate::highlights::{Class, class_of_kind};
use crate::language::is_kind;

/// Answers are nested no deeper, since JSON is written and read by recursion.
const MAX_DEPTH: usize = 40;

pub fn outline(document: &Document) -> Vec<DocumentSymbol> {
    let (mut top, mut open) = (Vec::new(), Vec::<(Node, DocumentSymbol)>::new());
    for event in document.tree.root().events() {
        match event {
            Event::Enter(node) if open.len() < MAX_DEPTH => {
                open.extend(symbol(document, node).map(|symbol| (node, symbol)));
            }
            Event::Leave(node) => {
                let Some((_, symbol)) = open.pop_if(|it| it.0 == node) else { continue };
                let parent = open.last_mut().map(|it| it.1.children.get_or_insert_default());
                parent.unwrap_or(&mut top).push(symbol);
            }
            _ => {}
        }
    }
    top
}

/// The outline as a list, for a client that takes no tree.
pub fn flatten(outline: &[DocumentSymbol], uri: &str, container: Option<&str>) -> Vec<Value> {
    let with_children = |DocumentSymbol { name, kind, range, children, .. }: &DocumentSymbol| {
        let mut own =
            json!({ "name": name, "kind": kind, "location": { "uri": uri, "range": range } });
        container.into_iter().for_each(|name| own["containerName"] = name.into());
        [own].into_iter().chain(flatten(children.as_deref().unwrap_or_default(), uri, Some(name)))
    };
    outline.iter().flat_map(with_children).collect()
}

/// `None` too if its name has yet to be written.
fn symbol(document: &Document, node: Node) -> Option<DocumentSymbol> {
    let &(_, fields, kind) = document.language.symbols.iter().find(|it| is_kind(node, it.0))?;
    let parts = fields.iter().flat_map(|field| node.fields(field)).map(|part| part.span());
    let name = parts.filter(|it| !it.is_empty()).reduce(|first, next| first.start..next.end)?;
    let text: String = document.tree.leaves_in(name.clone()).map(|leaf| leaf.text()).collect();
    #[allow(deprecated, reason = "the struct has no constructor")]
    Some(DocumentSymbol {
        name: text.split_whitespace().collect::<Vec<_>>().join(" "),
        kind,
        range: document.range(node.span()),
        selection_range: document.range(name),
        detail: None,
        tags: None,
        deprecated: None,
        children: None,
    })
}

/// For each line, the longest fold that begins on it.
pub fn folds(document: &Document) -> Vec<FoldingRange> {
    let (language, mut folds) = (document.language, BTreeMap::new());
    let kinds = || language.folds.iter().chain(language.symbols.iter().map(|it| &it.0));
    for event in document.tree.root().events() {
        let (span, kind) = match event {
            Event::Enter(node) if kinds().any(|kind| is_kind(node, kind)) => (node.span(), None),
            Event::Leaf(leaf) => match class_of_kind(language, leaf) {
                Some(Class::Comment) => (leaf.span(), Some(FoldingRangeKind::Comment)),
                Some(Class::String) => (leaf.span(), None),
                _ => continue,
            },
            _ => continue,
        };
        let (start_line, end_line) = (document.line(span.start), document.line(span.end));
        if start_line < end_line {
            let fold = FoldingRange { start_line, end_line, kind, ..FoldingRange::default() };
            folds.entry(start_line).or_insert(fold);
        }
    }
    folds.into_values().collect()
}

/// The token at `position`, and then each larger node around it.
pub fn selection(document: &Document, position: Position) -> SelectionRange {
    let cursor = document.offset(position);
    let is_blank = |offset| {
        let leaf = document.tree.leaves_in(offset..offset + 1).last();
        leaf.is_none_or(|leaf| leaf.text().trim().is_empty())
    };
    // A cursor at the end of a word means that word.
    let offset = if cursor > 0 && is_blank(cursor) { cursor - 1 } else { cursor };
    let mut spans: Vec<Range<usize>> =
        document.tree.elements_at(offset).map(|it| it.span()).collect();
    spans.dedup();
    let mut ranges =
        spans.drain(spans.len().saturating_sub(MAX_DEPTH)..).map(|it| document.range(it));
    let outermost = SelectionRange { range: ranges.next().unwrap_or_default(), parent: None };
    ranges.fold(outermost, |parent, range| SelectionRange { range, parent: Some(parent.into()) })
}

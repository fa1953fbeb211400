//! Semantic tokens: a class for each leaf, by its kind and by the field that it ends.

use std::collections::HashMap;
use std::ops::Range;

use lrsub::tree::{Element, Leaf, Node};
use lsp_types::{SemanticTokenType, SemanticTokensLegend};

use crate::document::Document;
use crate::language::{Language, is_kind, is_word};

/// In the order of the [`legend`].
#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Comment,
    Function,
    Keyword,
    Method,
    Number,
    Operator,
    Parameter,
    Property,
    String,
    Type,
    Variable,
}

pub fn legend() -> SemanticTokensLegend {
    let names =
        "comment function keyword method number operator parameter property string type variable";
    let token_types = names.split(' ').map(SemanticTokenType::new).collect();
    SemanticTokensLegend { token_types, token_modifiers: Vec::new() }
}

/// The tokens that touch `span`, as five numbers each. One with several lines is cut into them, since few
/// clients take it whole.
pub fn encoded(document: &Document, span: Range<usize>) -> Vec<u32> {
    let (text, mut tokens) = (document.tree.text(), Vec::new());
    // Each token is placed by the one before it: by its line, and the offset of its start.
    let (mut last_line, mut last_start) = (0, 0);
    for (leaf, class) in classes(document, span) {
        let mut start = leaf.span().start;
        for piece in leaf.text().split(['\r', '\n']) {
            if !piece.is_empty() {
                let (line, before) = (document.line(start), &text[last_start..start]);
                let column = document.width(before.rsplit('\n').next().unwrap_or_default());
                tokens.extend([line - last_line, column, document.width(piece), class as u32, 0]);
                (last_line, last_start) = (line, start);
            }
            start += piece.len() + 1;
        }
    }
    tokens
}

fn classes(document: &Document, span: Range<usize>) -> Vec<(Leaf<'_>, Class)> {
    let (language, mut found) = (document.language, Vec::new());
    // The classes that fields give, by where they end. The outermost stands: in `a.b()`, `b` is called.
    let mut by_end = HashMap::new();
    let mut open = vec![document.tree.root().children()];
    while let Some(children) = open.last_mut() {
        match children.next().filter(|child| child.span().start < span.end) {
            None => _ = open.pop(),
            Some(child) if child.span().end <= span.start => {}
            Some(Element::Node(node)) => {
                note_fields(language, node, &mut by_end);
                open.push(node.children());
            }
            Some(Element::Leaf(leaf)) => {
                let class = class_of_kind(language, leaf).map(|class| match class {
                    Class::Variable => by_end.get(&leaf.span().end).copied().unwrap_or(class),
                    _ => class,
                });
                found.extend(class.map(|class| (leaf, class)));
            }
        }
    }
    found
}

fn note_fields(language: &Language, node: Node, by_end: &mut HashMap<usize, Class>) {
    for &(_, field, class) in language.names.iter().filter(|it| is_kind(node, it.0)) {
        for child in node.fields(field).filter(|child| !child.span().is_empty()) {
            by_end.entry(child.span().end).or_insert(class);
        }
    }
}

pub fn class_of_kind(language: &Language, leaf: Leaf) -> Option<Class> {
    match leaf.token().and_then(|kind| kind.literal()) {
        Some(text) if is_word(text) => Some(Class::Keyword),
        Some("(" | ")" | "[" | "]" | "{" | "}" | "," | ";") => None,
        Some(_) => Some(Class::Operator),
        None => language.tokens.iter().find(|it| it.0 == leaf.name()).map(|it| it.1),
    }
}

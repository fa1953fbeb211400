//! What a tree calls its nodes and their children.

use std::ops::Range;

/// The kinds of node and the fields of a grammar. [`lrsub_runtime::tables::Names`] explains the tables.
#[derive(Debug, Default)]
pub struct Names {
    /// The rules that have nodes, and their named alternatives.
    pub kinds: Vec<NodeKind>,
    /// The names of the fields.
    pub fields: Vec<String>,
    /// For each production, hidden ones too, the kind of its rule and its own. A helper's are 0.
    pub productions: Vec<[u16; 2]>,
    /// The labels of the symbols of each production, and after those the rows of the scopes.
    pub rows: Vec<Vec<u16>>,
    /// The uses of helpers.
    pub scopes: Vec<Scope>,
}

/// A rule, whatever its arguments, or the alternatives of one that share a name.
#[derive(Debug)]
pub struct NodeKind {
    /// As it is written.
    pub name: String,
    /// For alternatives, the kind of their rule.
    pub rule: Option<u16>,
}

/// One use of a helper.
#[derive(Debug)]
pub struct Scope {
    /// The numbers of the helper's productions.
    pub productions: Range<usize>,
    /// The row of the first of them.
    pub first_row: usize,
    /// The fields that occur in it at any depth, in order.
    pub fields: Vec<u16>,
}

/// `FunctionBody` for `function_body`.
pub fn camel_case(name: &str) -> String {
    let capitalize = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    name.split('_').map(capitalize).collect()
}

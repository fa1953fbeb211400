//! What the server knows of a language: its grammar, and what some of the names in that mean.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::Range;

use lrsub::tree::{Node, Tree, TreeError};
use lrsub::{Actions, Anchor, Error, ErrorKind, Recovered, Scanned, TokenKind};
use lsp_types::SymbolKind;

use crate::highlights::Class;

pub struct Language {
    /// The client's name for it.
    pub id: &'static str,
    /// The ends of its files' names, for a client that has another name for it.
    pub extensions: &'static [&'static str],
    pub grammar: &'static dyn AnyGrammar,
    /// The classes of named tokens and skips. Literals are keywords or operators by their looks.
    pub tokens: &'static [(&'static str, Class)],
    /// A kind of node, one of its fields, and the class of the name that the field ends with.
    pub names: &'static [(&'static str, &'static str, Class)],
    /// The kinds of node that the outline shows, each with the fields that spell its name.
    pub symbols: &'static [(&'static str, &'static [&'static str], SymbolKind)],
    /// The kinds of node that can be folded, beside those of the outline.
    pub folds: &'static [&'static str],
}

/// The methods of a [`lrsub::Grammar`] that the server needs, in a form that a table can hold.
pub trait AnyGrammar: Sync {
    fn tree(&self, text: &str) -> Result<Tree, TreeError>;

    fn errors<'t>(&self, text: &'t str) -> Box<dyn Iterator<Item = Error> + 't>;

    fn next_tokens(&self, text: &str, anchor: Anchor) -> Option<Vec<TokenKind>>;

    /// The places and messages of the conversions and actions that fail.
    fn failures(&self, tree: &Tree) -> Vec<(Range<usize>, String)>;
}

/// A grammar that reads text, and whose actions need no context.
pub struct Of<G>(pub PhantomData<fn() -> G>);

impl<G> AnyGrammar for Of<G>
where
    G: for<'a> Actions<'a, Context = (), Error: Display, Token = Scanned> + 'static,
{
    fn tree(&self, text: &str) -> Result<Tree, TreeError> {
        G::tree(text)
    }

    fn errors<'t>(&self, text: &'t str) -> Box<dyn Iterator<Item = Error> + 't> {
        Box::new(G::errors(text))
    }

    fn next_tokens(&self, text: &str, anchor: Anchor) -> Option<Vec<TokenKind>> {
        G::next_tokens(text, anchor).map(Vec::from_iter).ok()
    }

    fn failures(&self, tree: &Tree) -> Vec<(Range<usize>, String)> {
        let Recovered { value, failures, .. } = G::run_actions(tree);
        (failures.iter().chain(value.as_ref().err()))
            .filter(|error| matches!(error.kind(), ErrorKind::InvalidValue | ErrorKind::Action))
            .map(|error| (error.span(), error.message().to_string()))
            .collect()
    }
}

/// Whether `name` is that of the alternative of `node`, or of its rule with any arguments.
pub fn is_kind(node: Node, name: &str) -> bool {
    node.kind().name() == name || node.name().split('<').next() == Some(name)
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_numeric())
        && text.chars().all(|next| next.is_alphanumeric() || next == '_')
}

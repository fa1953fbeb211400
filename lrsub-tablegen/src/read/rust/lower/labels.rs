//! Which symbols of a sequence a binding names, for the fields of a tree.
//!
//! A binding on a group, a list or an inline rule names the symbols that give its value. Groups that
//! differ only in their bindings are one node, so what those say belongs to each use of the node.

use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use syn::Member;
use syn::ext::IdentExt;

use crate::read::rust::syntax::Item;
use crate::read::rust::{Action, Body, Recipe, Value};

/// What is said about one use of a symbol.
#[derive(Clone, Default)]
pub struct Label {
    /// Its binding, if that is a plain name.
    pub name: Option<Rc<str>>,
    /// Whether a name that is given to the whole sequence goes to it, in place of its own.
    pub is_value: bool,
    pub inner: Inner,
}

/// For a helper, the labels of each of its productions. With `None` the node's own are used.
pub type Inner = Option<Rc<[Vec<Label>]>>;

impl Label {
    /// For what an option or a list is made of.
    pub fn value(inner: &Inner) -> Self {
        Self { name: None, is_value: true, inner: inner.clone() }
    }

    pub fn unnamed(&self) -> Self {
        Self { is_value: self.is_value, ..Self::default() }
    }

    pub fn separator(inner: &Inner) -> Self {
        Self { is_value: false, ..Self::value(inner) }
    }
}

/// The labels of `items`. Each comes with its inner labels, and with whether it is only punctuation.
pub fn of_sequence(items: &[Item], symbols: Vec<(Inner, bool)>) -> Vec<Label> {
    let bound = items.iter().filter(|item| item.binding.is_some()).count();
    let has_content =
        items.iter().zip(&symbols).any(|(item, symbol)| !item.is_discarded && !symbol.1);
    let label = |(item, (inner, is_punctuation)): (&Item, (Inner, bool))| Label {
        name: item.binding.as_ref().and_then(plain_name),
        is_value: match bound {
            0 => !(item.is_discarded || is_punctuation && has_content),
            1 => item.binding.is_some(),
            _ => false,
        },
        inner,
    };
    items.iter().zip(symbols).map(label).collect()
}

/// Names the symbols after the fields that they fill, if `recipe` builds a variant or a struct.
pub fn name_after_members(labels: &mut [Label], recipe: &Recipe, actions: &[Action]) {
    let Some(call) = recipe.calls.first() else { return };
    let Body::Construct(_, members) = &actions[call.action].body else { return };
    for ((member, _), argument) in members.iter().zip(&call.arguments) {
        if let (Member::Named(name), Value::Symbol(position)) = (member, argument) {
            labels[*position].name = Some(name.unraw().to_string().into());
        }
    }
}

/// The `x` of `x`, `mut x` or `_x`.
fn plain_name(pattern: &TokenStream) -> Option<Rc<str>> {
    let is_mut = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "mut");
    let mut trees = pattern.clone().into_iter().skip_while(is_mut);
    let (Some(TokenTree::Ident(name)), None) = (trees.next(), trees.next()) else { return None };
    let name = name.unraw().to_string();
    Some(name.strip_prefix('_').unwrap_or(&name)).filter(|name| !name.is_empty()).map(Rc::from)
}

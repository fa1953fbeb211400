//! Gets what it can from an alternative that is half written, so that an editor still helps there.
//!
//! An action with no `,` after it runs into the next alternative, and both are passed over as one.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};

use super::{Reader, code, symbols};
use crate::read::rust::syntax::{Alternative, AlternativeAttributes, Item, Outcome};
use crate::read::rust::token_trees::is;
use crate::read::rust::{Code, Extent};

/// How many tokens before a `=>` are tried as the start of its symbols. Each try reads them all.
const MAX_TOKENS: usize = 64;

impl Reader<'_> {
    /// Keeps each action between `start` and `end`, with the symbols before it that can be read.
    pub(super) fn salvage(&mut self, rule: &Ident, mut start: Cursor, end: Cursor) {
        let mut tokens = Vec::new();
        while let Some((token, rest)) = start.token_tree().filter(|_| start < end) {
            tokens.push(token);
            start = rest;
        }
        tokens.pop_if(|last| is(last, ","));
        let is_arrow = |pair: &[TokenTree]| is(&pair[0], "=") && is(&pair[1], ">");
        while let Some(arrow) = tokens.windows(2).rposition(is_arrow) {
            let action: TokenStream = tokens.drain(arrow..).collect();
            let earlier = tokens.windows(2).rposition(is_arrow);
            let starts = arrow.saturating_sub(MAX_TOKENS).max(earlier.unwrap_or(0))..arrow;
            let mut starts = starts.filter(|&at| earlier.is_none() || ends_action(&tokens[at..]));
            let found = starts.find_map(|start| Some((start, items(&tokens[start..])?)));
            let (start, items) = found.unwrap_or((arrow, Vec::new()));
            tokens.truncate(start);
            let extent = Extent::of(&action);
            let code = code::action.parse2(action).ok().flatten();
            let code = code.unwrap_or(Code { tokens: quote!(loop {}), is_fallible: false });
            let (attributes, outcome) = (AlternativeAttributes::default(), Outcome::Code(code));
            let alternative = Alternative { attributes, items, outcome, extent };
            self.source.salvaged.push((rule.clone(), alternative));
        }
    }
}

/// Whether `rest` begins with a literal or a binding. A bare name could as well be part of the action.
fn ends_action(rest: &[TokenTree]) -> bool {
    match rest {
        [TokenTree::Literal(literal), ..] => literal.to_string().starts_with('"'),
        [first, second, ..] => is(first, "mut") || is(second, ":") || is(second, "@"),
        _ => false,
    }
}

fn items(tokens: &[TokenTree]) -> Option<Vec<Item>> {
    let read = |input: ParseStream| symbols::right_side(input);
    read.parse2(tokens.iter().cloned().collect()).ok()
}

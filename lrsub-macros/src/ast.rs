//! Gives back the module under `#[ast]`, with its parser inside and without the grammar's attributes.
//!
//! The compiler lets only a derive declare attributes, so it would refuse any that were left. They go
//! even if the grammar has errors, so that the types still serve their users.

use lrsub_tablegen::read::rust::{Item, Module, Origin};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;

use crate::expand::{self, Memory};
use crate::sharing::Call;

/// The attributes that are always the grammar's, on one of its types or inside it.
const OWN: [&str; 8] = ["grammar", "lrsub", "rule", "prec", "yield_to", "span", "entry", "inline"];

/// How many brackets are around the fields of a variant, which are the last place for an attribute.
const FIELD_DEPTH: usize = 2;

pub fn expand(declarations: &TokenStream, item: &TokenStream, memory: Memory) -> TokenStream {
    let source = quote!(#[grammar(#declarations)] #item);
    let parser = expand::expand(&Call::new(Origin::Module, source, quote!(::lrsub)), memory);
    let Some(Module { head, braces, items }) = Module::split(item.clone()) else {
        let item = plain_item(Item(item.clone()));
        return quote!(#item #parser);
    };
    let head = without(head, 0, &|name, _| matches!(name, "grammar" | "lrsub"));
    let body = items.into_iter().map(plain_item).chain([parser]).collect();
    let body = group(Delimiter::Brace, body, braces);
    quote!(#head #body)
}

fn plain_item(item: Item) -> TokenStream {
    if !item.is_rule() {
        return without(item.0, 0, &|name, _| name == "rule");
    }
    // A derive of `Display` reads the same attribute, and a format is for such a derive alone.
    let is_shared = item.derived("Display").is_some();
    let is_name = |name: &str, brackets: &Group| {
        name == "display" && !is_shared && !brackets.stream().to_string().contains('{')
    };
    let is_misused = item.derived("Grammar").is_some();
    let tokens = without(without(item.0, 0, &is_name), FIELD_DEPTH, &|name, _| OWN.contains(&name));
    if is_misused { tokens.into_iter().map(without_derive_of_grammar).collect() } else { tokens }
}

/// Takes `Grammar` out of a `[derive(…)]`. It has been reported, and would add errors of its own.
fn without_derive_of_grammar(token: TokenTree) -> TokenTree {
    let TokenTree::Group(brackets) = &token else { return token };
    let parts: Vec<_> = brackets.stream().into_iter().collect();
    match &parts[..] {
        [TokenTree::Ident(derive), TokenTree::Group(list)] if derive == "derive" => {
            let list: Vec<_> = list.stream().into_iter().collect();
            let paths = list.split_inclusive(|token| token.to_string() == ",");
            let others =
                paths.filter(|path| path.iter().all(|it| it.to_string() != "Grammar")).flatten();
            group(Delimiter::Bracket, quote!(#derive(#(#others)*)), brackets.span())
        }
        _ => token,
    }
}

/// `tokens` less the attributes for which `is_own` holds, down to `depth` brackets deep.
fn without(
    tokens: TokenStream,
    depth: usize,
    is_own: &dyn Fn(&str, &Group) -> bool,
) -> TokenStream {
    let mut kept = Vec::new();
    for token in tokens {
        let is_attribute = matches!(kept.last(), Some(TokenTree::Punct(it)) if it.as_char() == '#');
        match &token {
            TokenTree::Group(brackets) if is_attribute => match Item::attribute_name(brackets) {
                Some(name) if is_own(&name.to_string(), brackets) => drop(kept.pop()),
                _ => kept.push(token),
            },
            TokenTree::Group(body) if depth > 0 && body.delimiter() != Delimiter::None => {
                let inside = without(body.stream(), depth - 1, is_own);
                kept.push(group(body.delimiter(), inside, body.span()));
            }
            _ => kept.push(token),
        }
    }
    kept.into_iter().collect()
}

fn group(delimiter: Delimiter, tokens: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, tokens);
    group.set_span(span);
    group.into()
}

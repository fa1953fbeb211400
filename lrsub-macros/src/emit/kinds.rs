//! Emits the module that `#[lrsub(kinds = …)]` asks for: a constant for each kind of node and leaf.

use lrsub_tablegen::read::rust::Definition;
use proc_macro2::TokenStream;
use quote::quote;

use super::idents::{Namespace, literal_name};
use lrsub_tablegen::sort_by_key;

/// The items of the module. `__lrsub` must be in scope there.
pub fn items(definition: &Definition) -> TokenStream {
    let Definition { grammar, names, .. } = definition;
    let (mut taken, mut items) = (Namespace::default(), TokenStream::new());
    for (rule, kind) in (0_u16..).zip(&names.kinds).filter(|(_, kind)| kind.rule.is_none()) {
        let (name, ident) = (&kind.name, taken.claim(&kind.name));
        let doc = format!("The rule `{name}`.");
        items.extend(constant(&ident, &doc, &quote!(of_node(#rule, #name))));

        let (mut inside, mut alternatives) = (Namespace::default(), TokenStream::new());
        for (number, kind) in (0_u16..).zip(&names.kinds).filter(|(_, it)| it.rule == Some(rule)) {
            let (own, doc) = (&kind.name, format!("The alternative `{}` of `{name}`.", kind.name));
            alternatives.extend(constant(
                &inside.claim(own),
                &doc,
                &quote!(of_node(#number, #own)),
            ));
        }
        if !alternatives.is_empty() {
            let doc = format!("The named alternatives of `{name}`.");
            items
                .extend(quote!(#[doc = #doc] pub mod #ident { use super::__lrsub; #alternatives }));
        }
    }
    for (number, name) in (1_u16..).zip(&grammar.skip_names) {
        let doc = format!("The skipped text `{name}`.");
        items.extend(constant(&taken.claim(name), &doc, &quote!(of_skip(#number, #name))));
    }
    // Names that the user chose come first, so that only a literal's is ever changed to be unique.
    let mut tokens: Vec<_> = (0_u16..).zip(&grammar.terminals[..grammar.token_count()]).collect();
    sort_by_key(&mut tokens, |(_, info)| info.is_literal);
    for (number, info) in tokens.into_iter().filter(|&(number, _)| number > 0) {
        let name = &info.name;
        let (ident, doc) = match info.is_literal {
            true => (taken.claim(&literal_name(name)), format!("The token `` {name:?} ``.")),
            false => (taken.claim(name), format!("The token `{name}`.")),
        };
        items.extend(constant(&ident, &doc, &quote!(of_token(#number, #name))));
    }
    items
}

fn constant(name: &proc_macro2::Ident, doc: &str, constructor: &TokenStream) -> TokenStream {
    quote!(#[doc = #doc] pub const #name: __lrsub::tree::Kind = __lrsub::tree::Kind::#constructor;)
}

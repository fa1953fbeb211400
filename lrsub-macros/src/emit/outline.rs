//! Emits code that only rust-analyzer reads, which knows a macro's input by what it expands to.
//!
//! Each name of the grammar becomes a function with the span of its declaration, and each use of it a
//! path with the span of that use. A grammar that has no parser gets its actions here too.

use std::collections::HashSet;

use lrsub_tablegen::read::rust::{Declaration, Interface, Mention, Outline, refill};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

use super::generics::Generics;
use super::{actions, types};

/// `included` holds the names that parts declare.
pub fn outline(
    outline: &Outline,
    interface: &Interface,
    included: &HashSet<String>,
    lrsub: &TokenStream,
) -> TokenStream {
    let (lrsub, generics) =
        (interface.crate_path.as_ref().unwrap_or(lrsub), Generics::of(interface));
    let actions = actions::functions(&outline.actions, interface, &generics);
    let declarations = outline.declarations.iter().map(|one| {
        let function = declaration(one, &generics)?;
        // The editor leaves a macro call for a declaration only if all of that is in one place.
        Some(if included.contains(&one.name.text) {
            moved(function, one.name.span)
        } else {
            function
        })
    });
    let (attributes, uses) = (&interface.shared_attributes, uses(&outline.uses));
    quote! {
        #attributes
        #[allow(warnings, nonstandard_style, unused)]
        const _: () = {
            use #lrsub::__private as __lrsub;
            #actions
            // A scope of their own keeps these names from hiding the user's in the actions.
            fn __names() {
                #(#declarations)*
                #uses
            }
        };
    }
}

fn declaration(declaration: &Declaration, generics: &Generics) -> Option<TokenStream> {
    let Declaration { name, docs, parameters, ty, .. } = declaration;
    let (name, ty, uses) = (ident(name)?, types::spell(ty), uses(&declaration.uses));
    let shared = &generics.parameters;
    // The editor would look for the uses of a private one in only some of a derive's attributes.
    Some(quote!(#docs pub fn #name<#shared #(#parameters),*>() -> #ty { #uses loop {} }))
}

fn moved(tokens: TokenStream, place: Span) -> TokenStream {
    let one = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = refill(group, moved(group.stream(), place));
        }
        token.set_span(place);
        token
    };
    tokens.into_iter().map(one).collect()
}

fn uses(mentions: &[Mention]) -> TokenStream {
    let (mut values, mut types) = (Vec::new(), Vec::new());
    for mention in mentions {
        if mention.is_type { &mut types } else { &mut values }.extend(ident(mention));
    }
    let mut tokens = TokenStream::new();
    tokens.append_terminated(values, quote!(;));
    tokens.extend(types.iter().map(|name| quote!(let _: #name;)));
    tokens
}

/// The name as Rust. It is raw only if it is a keyword, since the editor looks for uses by their text.
fn ident(Mention { text, span, .. }: &Mention) -> Option<Ident> {
    if ["_", "self", "Self", "super", "crate", "$crate"].contains(&text.as_str()) {
        return None;
    }
    let plain = Ident::new(text, *span);
    let is_keyword = text == "gen" || syn::parse2::<Ident>(quote!(#plain)).is_err();
    Some(if is_keyword { Ident::new_raw(text, *span) } else { plain })
}

//! Emits the parameters and the body of an action, which for a derived variant fills its fields.

use lrsub_tablegen::read::rust::{Action, Binding, Body, Cast, Code};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::types;
use crate::host;

/// The parameters of `action`, with commas between them.
pub fn parameters(action: &Action) -> TokenStream {
    let types = action.parameters.iter().map(|(_, ty)| types::spell(ty));
    let names = names(action).map(|(name, _)| name);
    quote!(#(#names: #types),*)
}

/// The expression that gives the value of `action`.
pub fn body(action: &Action) -> Code {
    let tokens = match &action.body {
        Body::Code(code) => return code.clone(),
        Body::Parameter => names(action).map(|(name, _)| name).collect(),
        Body::Construct(path, fields) => {
            let fields = fields.iter().zip(names(action)).map(|((member, cast), (name, at))| {
                let value = convert(&name, cast, at);
                quote!(#member: #value)
            });
            quote!(#(#path)::* { #(#fields),* })
        }
    };
    Code { tokens, is_fallible: false }
}

/// The pattern of each parameter, and where errors about the code that is made for it belong.
fn names(action: &Action) -> impl Iterator<Item = (TokenStream, Span)> {
    action.parameters.iter().enumerate().map(|(index, (binding, _))| match binding {
        Binding::Written(pattern) => (pattern.clone(), Span::call_site()),
        // An editor would take the symbol there for a declaration of this name.
        Binding::Hidden(_) if host::is_editor() => {
            (hidden_name(index, Span::call_site()), Span::call_site())
        }
        Binding::Hidden(at) => (hidden_name(index, *at), *at),
    })
}

/// A name that the user's code cannot see, but whose errors point at `at`.
fn hidden_name(index: usize, at: Span) -> TokenStream {
    format_ident!("__value_{index}", span = Span::mixed_site().located_at(at)).into_token_stream()
}

fn convert(value: &TokenStream, cast: &Cast, at: Span) -> TokenStream {
    let (span, item) = (Span::mixed_site().located_at(at), hidden_name(0, at));
    match cast {
        Cast::None => value.clone(),
        Cast::From => quote_spanned!(span=> ::core::convert::From::from(#value)),
        Cast::IsSome => quote_spanned!(span=> #value.is_some()),
        Cast::Option(inner) => {
            let converted = convert(&item, inner, at);
            quote_spanned!(span=> #value.map(|#item| #converted))
        }
        Cast::List(each) => {
            let converted = convert(&item, each, at);
            quote_spanned!(span=> #value.into_iter().map(|#item| #converted).collect())
        }
        Cast::Tuple(casts) => {
            let converted = casts.iter().enumerate().map(|(index, cast)| {
                let index = syn::Index::from(index);
                convert(&quote!(#value.#index), cast, at)
            });
            quote_spanned!(span=> (#(#converted),*))
        }
    }
}

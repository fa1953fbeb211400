//! Emits the types of values.

use lrsub_tablegen::read::rust::{Type, TypePart};
use proc_macro2::{Group, TokenStream};
use quote::{ToTokens, quote};

/// `ty` as Rust.
pub fn spell(ty: &Type) -> TokenStream {
    match ty {
        Type::Unit | Type::Mixed => quote!(()),
        Type::Text => quote!(&'input ::core::primitive::str),
        Type::Bytes => quote!(&'input [::core::primitive::u8]),
        Type::Span => quote!(::core::ops::Range<::core::primitive::usize>),
        Type::Written(tokens, _) => tokens.clone(),
        Type::Applied(parts, _) => parts.iter().map(part).collect(),
        Type::Option(inner) => {
            let inner = spell(inner);
            quote!(::core::option::Option<#inner>)
        }
        Type::List(inner) => {
            let inner = spell(inner);
            quote!(__lrsub::Vec<#inner>)
        }
        Type::Tuple(types) => {
            let types = types.iter().map(spell);
            quote!((#(#types),*))
        }
    }
}

fn part(written: &TypePart) -> TokenStream {
    match written {
        TypePart::Token(token) => token.to_token_stream(),
        TypePart::Argument(ty) => spell(ty),
        TypePart::Group(delimiter, span, inner) => {
            let mut group = Group::new(*delimiter, inner.iter().map(part).collect());
            group.set_span(*span);
            group.into_token_stream()
        }
    }
}

//! Emits the modules that a grammar asks for by name, beside its type.

use lrsub_tablegen::read::rust::{Definition, Interface};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{kinds, views};

pub fn items(definition: &Definition, lrsub: &TokenStream) -> TokenStream {
    let interface = &definition.interface;
    let kinds = interface.kinds.as_ref().map(|name| {
        module(interface, name, "The kinds of node and leaf", lrsub, &kinds::items(definition))
    });
    let views = interface.views.as_ref().map(|name| {
        module(interface, name, "Typed views of the nodes", lrsub, &views::items(definition))
    });
    quote!(#kinds #views)
}

/// Stand-ins for a grammar that has `errors`. The compiler does not report what is missing from a module in
/// which a macro has failed, and it shows equal errors once.
pub fn stubs(interface: &Interface, errors: &TokenStream) -> TokenStream {
    let Interface { shared_attributes, visibility, kinds, views, .. } = interface;
    let stub = |name| quote!(#shared_attributes #visibility mod #name { #errors });
    kinds.iter().chain(views).map(stub).collect()
}

fn module(
    interface: &Interface,
    name: &Ident,
    subject: &str,
    lrsub: &TokenStream,
    items: &TokenStream,
) -> TokenStream {
    let Interface { shared_attributes, visibility, .. } = interface;
    let doc = format!("{subject} in the trees of `{}`.", interface.name);
    let import = import_from_inside(lrsub);
    quote! {
        #[doc = #doc]
        #shared_attributes
        #[allow(
            dead_code,
            nonstandard_style,
            unreachable_pub,
            unused_imports,
            clippy::all,
            clippy::nursery,
            clippy::pedantic,
            clippy::restriction,
        )]
        #visibility mod #name {
            #import
            #items
        }
    }
}

/// Imports `__lrsub` into a module. The path `lrsub` is written for the module around that.
fn import_from_inside(lrsub: &TokenStream) -> TokenStream {
    let mut trees = lrsub.clone().into_iter();
    match &*trees.next().map(|first| first.to_string()).unwrap_or_default() {
        ":" | "crate" | "$crate" => quote!(use #lrsub::__private as __lrsub;),
        "super" => quote!(use super::#lrsub::__private as __lrsub;),
        "self" => quote!(use super #(#trees)* ::__private as __lrsub;),
        // The glob is in a module of its own, where no generated name can hide what it brings.
        _ => quote! {
            mod __lrsub {
                use super::super::*;
                pub use #lrsub::__private::*;
            }
        },
    }
}

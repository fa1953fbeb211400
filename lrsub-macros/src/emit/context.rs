//! Emits what a lexer runs on: the layout, and the user's functions on the scanner's state.

use lrsub_tablegen::Terminal;
use lrsub_tablegen::grammar::Layout;
use lrsub_tablegen::read::rust::Hooks;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::scanner::option;

/// `__LAYOUT` and `__HOOKS`, which all entry points share.
pub fn items(layout: Option<&Layout>, hooks: &Hooks) -> TokenStream {
    let layout = option(layout.map(self::layout));
    let hooks = option(hooks.state.as_ref().map(|state| self::hooks(state, hooks)));
    quote! {
        const __LAYOUT: ::core::option::Option<&__lrsub::tables::Layout> = #layout;
        const __HOOKS: ::core::option::Option<&__lrsub::tables::Hooks> = #hooks;
    }
}

fn layout(layout: &Layout) -> TokenStream {
    let Layout { ends_every_line, ends_if_needed, continuation, .. } = layout;
    let terminal = |Terminal(number)| quote!(__lrsub::Terminal(#number));
    let line_end = option(layout.line_end.map(terminal));
    let indent = layout.indent.map(|pair| pair.map(terminal));
    let indent = option(indent.map(|[indent, dedent]| quote!([#indent, #dedent])));
    let roles = Literal::byte_string(&layout.roles);
    quote! {
        &__lrsub::tables::Layout {
            line_end: #line_end,
            ends_every_line: #ends_every_line,
            ends_if_needed: #ends_if_needed,
            indent: #indent,
            continuation: #continuation,
            roles: #roles,
        }
    }
}

/// Each function is first given its type, so that a wrong one gets an error at its own name.
fn hooks(state: &TokenStream, hooks: &Hooks) -> TokenStream {
    let bytes = quote!(&[::core::primitive::u8]);
    let guards = hooks.guards.iter().map(|(holds, extent)| {
        let extent = option(extent.as_ref().map(|extent| {
            quote!(|__state, __matched, __rest| {
                let __function: fn(&#state, #bytes, #bytes) -> _ = #extent;
                __function(__state.get(), __matched, __rest)
            })
        }));
        quote!(__lrsub::tables::Guard {
            holds: |__state, __text| {
                let __function: fn(&#state, #bytes) -> ::core::primitive::bool = #holds;
                __function(__state.get(), __text)
            },
            extent: #extent,
        })
    });
    let after_tokens = table(hooks.after_tokens.iter().map(|(kind, function)| {
        let hook = quote!(|__state, __text| {
            let __function: fn(&mut #state, #bytes) = #function;
            __function(__state.get_mut(), __text);
        });
        (kind.index(), hook)
    }));
    let after_rules = table(hooks.after_rules.iter().map(|(rule, function)| {
        let hook = quote!(|__state| {
            let __function: fn(&mut #state) = #function;
            __function(__state.get_mut());
        });
        (rule.index(), hook)
    }));
    quote! {
        &__lrsub::tables::Hooks {
            start: __lrsub::tables::UserState::new::<#state>,
            guards: &[#(#guards),*],
            after_tokens: #after_tokens,
            after_rules: #after_rules,
        }
    }
}

/// A slice of options that has each of `entries` at its index.
fn table(entries: impl Iterator<Item = (usize, TokenStream)>) -> TokenStream {
    let mut table = Vec::new();
    for (index, entry) in entries {
        table.resize(table.len().max(index + 1), None);
        table[index] = Some(entry);
    }
    let entries = table.into_iter().map(option);
    quote!(&[#(#entries),*])
}

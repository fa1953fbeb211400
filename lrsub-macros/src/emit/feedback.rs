//! Emits what recovery must know if a lexer from outside reads what actions write.

use lrsub_tablegen::read::rust::{Body, Context, Conversion, Definition};
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;

/// `Actions::WATCH`, which picks out the moves whose code names the context. There is none for a
/// grammar with its own scanner.
pub fn watch(definition: &Definition) -> Option<TokenStream> {
    let Definition { interface, semantics, .. } = definition;
    let Context { name, ty } = interface.token.as_ref().and(interface.context.as_ref())?;
    let (name, ty) = (name.unraw().to_string(), super::types::spell(ty));
    let actions = semantics.actions.iter().map(|action| match &action.body {
        Body::Code(code) => mentions(code.tokens.clone(), &name),
        _ => false,
    });
    let actions = Vec::from_iter(actions);
    let recipes = semantics.recipes.iter();
    let rules = indices(recipes.map(|it| it.calls.iter().any(|call| actions[call.action])));
    let terminals = indices(semantics.tokens.iter().map(|token| match &token.conversion {
        Conversion::Payload(code) => mentions(code.tokens.clone(), &name),
        _ => false,
    }));
    (!rules.is_empty() || !terminals.is_empty()).then(|| {
        quote! {
            const WATCH: ::core::option::Option<__lrsub::Watch> = {
                #[allow(unused_imports)]
                use __lrsub::Otherwise as _;
                if <__lrsub::Sharing<#ty>>::HAS_CELLS || <__lrsub::Sharing<#ty>>::IS_POINTER {
                    ::core::option::Option::Some(|__move| {
                        ::core::matches!(
                            __move,
                            #(| __lrsub::Move::Shift(__lrsub::Terminal(#terminals)))*
                            #(| __lrsub::Move::Reduce(__lrsub::RuleId(#rules)))*
                        )
                    })
                } else {
                    ::core::option::Option::None
                }
            };
        }
    })
}

fn indices(flags: impl Iterator<Item = bool>) -> Vec<Literal> {
    flags.enumerate().filter(|flag| flag.1).map(|flag| Literal::usize_unsuffixed(flag.0)).collect()
}

fn mentions(code: TokenStream, name: &str) -> bool {
    let mut pending = vec![code];
    while let Some(stream) = pending.pop() {
        for tree in stream {
            match tree {
                TokenTree::Ident(ident) if ident.unraw() == name => return true,
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    false
}

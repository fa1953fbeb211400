//! Emits the types that users name, and their implementations of `Grammar` and `Actions`.

use lrsub_tablegen::read::rust::{Entry, Interface, Type};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::actions::Emitter;
use super::generics::Generics;
use crate::host;

/// One entry point of a grammar.
pub struct Parser<'a> {
    pub interface: &'a Interface,
    pub generics: &'a Generics,
    /// Its index in [`Interface::entries`].
    pub index: usize,
}

impl Parser<'_> {
    fn entry(&self) -> &Entry {
        &self.interface.entries[self.index]
    }

    fn is_derived(&self) -> bool {
        self.index < self.interface.derived_entries
    }

    fn name(&self) -> Ident {
        let mut name = self.entry().parser.clone();
        // A further parser has the span of its rule, for which an editor would then take it.
        if self.index > 0 && host::is_editor() {
            name.set_span(Span::call_site());
        }
        name
    }

    fn ty(&self) -> TokenStream {
        if self.is_derived() && self.index > 0 {
            return super::types::spell(&self.entry().output);
        }
        let (name, arguments) = (self.name(), &self.generics.own_arguments);
        quote!(#name<#arguments>)
    }

    /// The struct, unless the user has declared it.
    pub fn declaration(&self) -> Option<TokenStream> {
        if self.is_derived() {
            return None;
        }
        let Interface { attributes, shared_attributes, visibility, name, .. } = self.interface;
        let (Entry { rule, docs, .. }, parser) = (self.entry(), self.name());
        let own = if self.index == 0 { attributes } else { docs };
        let summary = own.is_empty().then(|| {
            let text = format!("Parses the rule `{rule}` of the grammar `{name}`.");
            quote!(#[doc = #text])
        });
        let Generics { own_parameters, own_markers, .. } = self.generics;
        let body = (!own_parameters.is_empty())
            .then(|| quote!(<#own_parameters>(::core::marker::PhantomData<(#own_markers)>)));
        Some(quote! {
            #summary #own #shared_attributes
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[allow(dead_code)]
            #visibility struct #parser #body;
        })
    }

    /// `impl Grammar`, with `items` in it.
    pub fn grammar(&self, items: &TokenStream) -> TokenStream {
        let (ty, parameters) = (self.ty(), &self.generics.own_parameters);
        if self.is_derived() && self.index > 0 {
            let Generics { parameters, bounds, .. } = self.generics;
            return quote!(impl<#parameters> __lrsub::Grammar for #ty where #bounds { #items });
        }
        if self.is_derived() {
            let (parameters, _, bounds) = self.interface.generics.split_for_impl();
            return quote!(impl #parameters __lrsub::Grammar for #ty #bounds { #items });
        }
        quote!(impl<#parameters> __lrsub::Grammar for #ty { #items })
    }

    /// `impl Actions`. With no `emitter` it has the right types and does nothing.
    pub fn actions(&self, emitter: Option<&Emitter>) -> TokenStream {
        let (ty, Generics { parameters, arguments, bounds, .. }) = (self.ty(), self.generics);
        let types = self.types();
        let (reveals, types) = (types.iter().map(|(a, _)| a), types.iter().map(|(_, b)| b));
        let kind = emitter.and_then(Emitter::kind);
        let watch = emitter.and_then(|emitter| super::feedback::watch(emitter.definition));
        let spans = emitter.is_some_and(Emitter::needs_spans);
        let [values, held, shift, reduce, release, finish] = match emitter {
            Some(emitter) => [
                quote!(__Values<#arguments __S>),
                quote!(__Held<#arguments>),
                quote!(__values.shift(__context, __kind, __lexeme)),
                quote!(__values.reduce(__context, __rule, __spans, __held)),
                emitter.stacks.release(),
                match emitter.stacks.of_nonterminal(emitter.definition.entries[self.index]) {
                    Some(stack) => {
                        let field = stack.field();
                        quote!(__lrsub::Buffer::pop(&mut __values.#field))
                    }
                    None => quote!(::core::option::Option::Some(())),
                },
            ],
            None => [
                quote!(()),
                quote!(()),
                quote!(loop {}),
                quote!(loop {}),
                quote!(loop {}),
                quote!(loop {}),
            ],
        };
        // `Self::Error` would be ambiguous in an enum that has a variant of that name.
        let this = quote!(<Self as __lrsub::Actions<'input>>);
        let holes = emitter.filter(|emitter| emitter.has_holes()).map(|emitter| {
            let discard = emitter.stacks.discard();
            quote! {
                const HOLES: ::core::primitive::bool = true;

                #[allow(clippy::all, clippy::pedantic, clippy::restriction)]
                fn discard<__S: __lrsub::Storage>(
                    __values: &mut #this::Values<__S>,
                    __symbol: __lrsub::tables::Symbol,
                ) {
                    #discard
                }
            }
        });
        let skip_log = emitter.filter(|emitter| emitter.stacks.reads_skips()).map(|_| {
            quote! {
                #[inline(always)]
                fn skip_log<'__values, __S: __lrsub::Storage>(
                    __values: &'__values mut #this::Values<__S>,
                ) -> ::core::option::Option<&'__values mut __lrsub::scanner::SkipLog<'input>> {
                    ::core::option::Option::Some(&mut __values.skip_log)
                }
            }
        });
        let height_limit =
            emitter.and_then(|it| it.definition.interface.height_limit).map(|limit| {
                let option = quote!(::core::option::Option);
                quote!(const HEIGHT_LIMIT: #option<::core::primitive::u32> = #option::Some(#limit);)
            });
        quote! {
            #(#reveals)*
            impl<#parameters> __lrsub::Actions<'input> for #ty where #bounds {
                #(#types)*
                type Values<__S: __lrsub::Storage> = #values;
                type Held = #held;
                const SPANS: ::core::primitive::bool = #spans;

                #kind
                #holes
                #height_limit
                #watch
                #skip_log

                #[inline(always)]
                fn shift<__S: __lrsub::Storage>(
                    __values: &mut #this::Values<__S>,
                    __context: &mut #this::Context,
                    __kind: __lrsub::Terminal,
                    __lexeme: __lrsub::Lexeme<'input, #this::Token>,
                ) -> ::core::result::Result<(), __lrsub::Stop<#this::Error>> {
                    #shift
                }

                #[inline(always)]
                fn reduce<__S: __lrsub::Storage>(
                    __values: &mut #this::Values<__S>,
                    __context: &mut #this::Context,
                    __rule: __lrsub::RuleId,
                    __spans: __lrsub::Spans<'_>,
                    __held: &mut #this::Held,
                ) -> ::core::result::Result<(), __lrsub::Stop<#this::Error>> {
                    #reduce
                }

                #[inline(always)]
                fn release<__S: __lrsub::Storage>(
                    __values: &mut #this::Values<__S>,
                    __held: &mut #this::Held,
                ) -> ::core::result::Result<(), __lrsub::Full> {
                    #release
                }

                fn finish<__S: __lrsub::Storage>(
                    __values: &mut #this::Values<__S>,
                ) -> ::core::option::Option<#this::Output> {
                    #finish
                }
            }
        }
    }

    /// The associated types that users see, each with what it needs outside the `impl`.
    fn types(&self) -> Vec<(TokenStream, TokenStream)> {
        let (parser, Generics { parameters, bounds, .. }) = (self.ty(), self.generics);
        let Interface { context, error, token, visibility, .. } = self.interface;
        let output = &self.entry().output;
        let is_own = self.is_derived() || matches!(output, Type::Unit);
        let types = [
            (quote!(Output), super::types::spell(output), !is_own),
            (quote!(Context), super::context_type(self.interface), context.is_some()),
            (quote!(Error), super::error_type(self.interface), error.is_some()),
            (quote!(Token), super::token_type(self.interface), token.is_some()),
        ];
        // A derived type after the first has a visibility of its own.
        let is_private = matches!(visibility, syn::Visibility::Inherited)
            && (self.index == 0 || !self.is_derived());
        let item =
            |(index, (name, ty, may_be_private)): (usize, (TokenStream, TokenStream, bool))| {
                if is_private || !may_be_private {
                    return (quote!(), quote!(type #name = #ty;));
                }
                let index = Literal::usize_unsuffixed(index);
                let reveal = quote! {
                    impl<#parameters __T> __lrsub::Reveal<'input, #index> for #parser
                    where #ty: __lrsub::Same<As = __T>, #bounds
                    {
                        type As = __T;
                    }
                };
                (reveal, quote!(type #name = <Self as __lrsub::Reveal<'input, #index>>::As;))
            };
        types.into_iter().enumerate().map(item).collect()
    }
}

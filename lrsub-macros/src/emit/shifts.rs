//! Emits what happens to a token's value when it is shifted.

use lrsub_tablegen::Terminal;
use lrsub_tablegen::read::rust::{Code, Conversion, Extent, TokenValue, Type};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::actions::{Emitter, Steps};
use super::types;

impl Emitter<'_> {
    /// The method `shift`, and those that it chooses among.
    pub fn shifts(&self) -> TokenStream {
        let token = super::token_type(&self.definition.interface);
        let lexeme = quote!(__lexeme: __lrsub::Lexeme<'input, #token>);
        let mut steps = Steps::default();
        for (index, token) in self.definition.semantics.tokens.iter().enumerate() {
            let stack = self.stacks.of_terminal(Terminal::new(index));
            let is_plain = matches!(token.conversion, Conversion::None);
            // A conversion runs even if nothing reads its value, for it may refuse the token.
            if stack.is_none() && is_plain {
                continue;
            }
            let is_shared = is_plain && token.pattern.is_none();
            let key = if is_shared { format!("{stack:?}") } else { index.to_string() };
            steps.add("shift", index, key, |name| {
                let value = self.token_value(index, token);
                let push = stack.map(|stack| stack.field()).into_iter();
                let body = quote! {
                    let __value = #value;
                    #(__lrsub::Buffer::try_push(&mut self.#push, __value)?;)*
                    ::core::result::Result::Ok(())
                };
                self.inlined_method(name, &lexeme, &body)
            });
        }
        let dispatch = steps.dispatch(&quote!(__kind.0), &quote!(__lexeme));
        let parameters = quote!(__kind: __lrsub::Terminal, #lexeme);
        let shift = self.inlined_method(&format_ident!("shift"), &parameters, &dispatch);
        steps.methods.into_iter().chain(shift).collect()
    }

    fn token_value(&self, index: usize, token: &TokenValue) -> TokenStream {
        let text = |ty: &Type| match *ty == Type::Bytes {
            true => quote!(__lexeme.bytes()),
            false => quote!(__lexeme.str()?),
        };
        let outside = match token.sample {
            Some(_) => {
                let (sample, generics) = (sample_name(index), &self.generics.call_arguments);
                quote!(__lexeme.token.unwrap_or_else(#sample::<#generics>))
            }
            None => quote!(__lrsub::real_token(__lexeme.token)?),
        };
        let convert =
            |code: &Code, from| self.call(&conversion_name(index), &[from], code.is_fallible);
        match &token.conversion {
            Conversion::None if token.pattern.is_some() => outside,
            Conversion::None => text(&token.ty),
            Conversion::FromStr => {
                let ty = types::spell(&token.ty);
                quote!(<#ty as __lrsub::FromText>::from_text(__lexeme.str()?)?)
            }
            Conversion::Function(code, from) => convert(code, text(from)),
            Conversion::Payload(code) => convert(code, outside),
        }
    }

    /// The functions that hold the user's code for tokens.
    pub fn conversions(&self) -> TokenStream {
        let token_type = super::token_type(&self.definition.interface);
        let mut functions = TokenStream::new();
        for (index, token) in self.definition.semantics.tokens.iter().enumerate() {
            if let Some(sample) = &token.sample {
                let super::generics::Generics { parameters, bounds, .. } = self.generics;
                let name = sample_name(index);
                functions.extend(quote! {
                    #[allow(dead_code)]
                    fn #name<#parameters>() -> #token_type where #bounds { #sample }
                });
            }
            let (Conversion::Function(code, _) | Conversion::Payload(code)) = &token.conversion
            else {
                continue;
            };
            let (expression, pattern) = (&code.tokens, &token.pattern);

            let (from, tokens) = match &token.conversion {
                Conversion::Function(_, text) => (types::spell(text), apply(expression)),
                _ => (
                    token_type.clone(),
                    quote! {
                        match __token {
                            #pattern => #expression,
                            #[allow(unreachable_patterns)]
                            _ => __lrsub::out_of_step(),
                        }
                    },
                ),
            };
            let (name, code) = (conversion_name(index), Code { tokens, ..*code });
            functions.extend(self.function(&name, &quote!(__token: #from), &token.ty, &code));
        }
        functions
    }

    /// `Actions::kind`, for a grammar whose tokens come from outside.
    pub fn kind(&self) -> Option<TokenStream> {
        self.definition.interface.token.as_ref()?;
        let tokens = self.definition.semantics.tokens.iter().enumerate();
        let arms = tokens.filter_map(|(index, token)| {
            let (pattern, index) = (token.pattern.as_ref()?, Literal::usize_unsuffixed(index));
            Some(quote!(#pattern => __lrsub::Terminal(#index),))
        });
        Some(quote! {
            #[inline]
            #[allow(unused_variables, clippy::all, clippy::pedantic)]
            fn kind(__token: &<Self as __lrsub::Actions<'input>>::Token) -> __lrsub::Terminal {
                match __token {
                    #(#arms)*
                    #[allow(unreachable_patterns)]
                    _ => __lrsub::Terminal::INVALID,
                }
            }
        })
    }
}

/// A call of `function`, about whose type the compiler complains at `function` itself.
fn apply(function: &TokenStream) -> TokenStream {
    let (Extent { first, last }, text) = (Extent::of(function), quote!(__token));
    let (callee, arguments) =
        (quote_spanned!(first=> __lrsub::apply), quote_spanned!(last=> (#text, #function)));
    quote!(#callee #arguments)
}

fn conversion_name(terminal: usize) -> Ident {
    format_ident!("__convert_{terminal}")
}

fn sample_name(terminal: usize) -> Ident {
    format_ident!("__sample_{terminal}")
}

//! Decides where values are kept.
//!
//! Each type has a stack of its own, so no value is wrapped in an enum or padded to the size of
//! another. A symbol whose value nothing reads is on none of them.

use std::collections::HashMap;

use lrsub_tablegen::grammar::{Rule, Symbol};
use lrsub_tablegen::read::rust::{Definition, Type, Value};
use lrsub_tablegen::{Nonterminal, RuleId, Terminal};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::generics::Generics;
use super::types;

/// One of the stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stack(usize);

impl Stack {
    pub fn field(self) -> Ident {
        format_ident!("stack_{}", self.0)
    }
}

pub struct Stacks<'a> {
    definition: &'a Definition,
    /// Indexed by [`Stack`].
    types: Vec<&'a Type>,
    by_symbol: HashMap<Symbol, Stack>,
    /// The stacks whose top may be held in `__Held` from one reduction to the next.
    held: Vec<Stack>,
}

impl<'a> Stacks<'a> {
    pub fn of(definition: &'a Definition) -> Self {
        let (mut types, mut by_type) = (Vec::new(), HashMap::new());
        let stack_of = |&symbol: &Symbol| {
            let ty = definition.semantics.type_of(symbol);
            let stack = *by_type.entry(ty.to_string()).or_insert_with(|| {
                types.push(ty);
                Stack(types.len() - 1)
            });
            (symbol, stack)
        };
        let by_symbol = definition.semantics.kept.iter().map(stack_of).collect();
        Self { definition, types, by_symbol, held: Vec::new() }
    }

    /// Has the values held that a reduction may take straight from the one before it.
    pub fn hold(&mut self) {
        let last = |rule: &Rule| match *rule.right.last()? {
            Symbol::Nonterminal(last) if rule.has_action => self.of_nonterminal(last),
            _ => None,
        };
        let taken: Vec<_> = self.definition.grammar.rules[1..].iter().filter_map(last).collect();
        self.held = (0..self.types.len()).map(Stack).filter(|it| taken.contains(it)).collect();
    }

    pub fn is_held(&self, stack: Stack) -> bool {
        self.held.contains(&stack)
    }

    /// Puts what `__held` holds on the stacks of `__values`.
    pub fn release(&self) -> TokenStream {
        let fields = self.held.iter().map(|stack| stack.field());
        quote!(#(__held.#fields.release(&mut __values.#fields)?;)* ::core::result::Result::Ok(()))
    }

    pub fn of_symbol(&self, symbol: Symbol) -> Option<Stack> {
        self.by_symbol.get(&symbol).copied()
    }

    pub fn of_terminal(&self, terminal: Terminal) -> Option<Stack> {
        self.of_symbol(Symbol::Terminal(terminal))
    }

    pub fn of_nonterminal(&self, nonterminal: Nonterminal) -> Option<Stack> {
        self.of_symbol(Symbol::Nonterminal(nonterminal))
    }

    /// The productions that compute a value for which `is_sought` holds.
    pub fn rules_with(&self, is_sought: fn(&Value) -> bool) -> impl Iterator<Item = RuleId> {
        let Definition { grammar, semantics, .. } = self.definition;
        (0..grammar.rules.len()).map(RuleId::new).filter(move |&rule| {
            let recipe = &semantics.recipes[rule.index()];
            let result = self.of_nonterminal(grammar.rule(rule).left).map(|_| &recipe.result);
            let mut is_found = false;
            for value in recipe.calls.iter().flat_map(|call| &call.arguments).chain(result) {
                value.walk(&mut |part| is_found |= is_sought(part));
            }
            is_found
        })
    }

    /// Whether some value is the text of a named skip.
    pub fn reads_skips(&self) -> bool {
        self.rules_with(|value| matches!(value, Value::Skipped { .. })).next().is_some()
    }

    /// A `match` on `__symbol` that drops its value from `__values`.
    pub fn discard(&self) -> TokenStream {
        let arms = self.definition.semantics.kept.iter().map(|symbol| {
            let (kind, number) = match symbol {
                Symbol::Terminal(Terminal(number)) => (quote!(Terminal), number),
                Symbol::Nonterminal(Nonterminal(number)) => (quote!(Nonterminal), number),
            };
            let field = self.by_symbol[symbol].field();
            quote! {
                __lrsub::tables::Symbol::#kind(__lrsub::#kind(#number)) => {
                    __lrsub::Buffer::pop(&mut __values.#field);
                }
            }
        });
        quote!(match __symbol { #(#arms)* _ => {} })
    }

    /// The struct `__Values`, which holds the stacks.
    pub fn declaration(&self, generics: &Generics) -> TokenStream {
        let Generics { parameters, arguments, bounds, own_markers, .. } = generics;
        let fields: Vec<_> = (0..self.types.len()).map(|index| Stack(index).field()).collect();
        let types = self.types.iter().copied().map(types::spell);
        let log = Vec::from_iter(self.reads_skips().then(|| quote!(skip_log)));
        let held: Vec<_> = self.held.iter().map(|stack| stack.field()).collect();
        let held_types = self.held.iter().map(|stack| types::spell(self.types[stack.0]));
        quote! {
            #[allow(explicit_outlives_requirements, missing_debug_implementations, unnameable_types, unreachable_pub)]
            pub struct __Held<#parameters> where #bounds {
                #(#held: __lrsub::Held<#held_types>,)*
                marker: ::core::marker::PhantomData<(&'input (), #own_markers)>,
            }

            impl<#parameters> ::core::default::Default for __Held<#arguments> where #bounds {
                #[inline(always)]
                fn default() -> Self {
                    Self {
                        #(#held: ::core::default::Default::default(),)*
                        marker: ::core::marker::PhantomData,
                    }
                }
            }

            #[allow(explicit_outlives_requirements, missing_debug_implementations, unnameable_types, unreachable_pub)]
            pub struct __Values<#parameters __S: __lrsub::Storage> where #bounds {
                #(#fields: __S::Stack<#types>,)*
                #(#log: __lrsub::scanner::SkipLog<'input>,)*
                marker: ::core::marker::PhantomData<(&'input (), fn(__S), #own_markers)>,
            }

            impl<#parameters __S: __lrsub::Storage> ::core::default::Default
                for __Values<#arguments __S> where #bounds
            {
                fn default() -> Self {
                    Self {
                        #(#fields: ::core::default::Default::default(),)*
                        #(#log: ::core::default::Default::default(),)*
                        marker: ::core::marker::PhantomData,
                    }
                }
            }
        }
    }
}

//! Decides which values are kept, and where.
//!
//! Each type has a stack of its own, so no value is wrapped in an enum or padded to the size of
//! another. A symbol whose value nothing reads is on none of them.

use std::collections::HashMap;

use lrsub_tablegen::grammar::Symbol;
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
}

impl<'a> Stacks<'a> {
    pub fn of(definition: &'a Definition) -> Self {
        let Definition { grammar, semantics, entries, .. } = definition;
        let mut rules_of = vec![Vec::new(); grammar.nonterminals.len()];
        let mut wanted: Vec<_> = entries.iter().copied().map(Symbol::Nonterminal).collect();
        for (rule, recipe) in grammar.rules.iter().zip(&semantics.recipes) {
            rules_of[rule.left.index()].push((rule, recipe));
            for argument in recipe.calls.iter().flat_map(|call| &call.arguments) {
                want(argument, &rule.right, &mut wanted);
            }
        }

        let mut stacks = Self { definition, types: Vec::new(), by_symbol: HashMap::new() };
        let mut by_type = HashMap::new();
        while let Some(symbol) = wanted.pop() {
            let ty = stacks.type_of(symbol);
            if ty.is_unit() || stacks.by_symbol.contains_key(&symbol) {
                continue;
            }
            let stack = *by_type.entry(ty.to_string()).or_insert_with(|| {
                stacks.types.push(ty);
                Stack(stacks.types.len() - 1)
            });
            stacks.by_symbol.insert(symbol, stack);
            if let Symbol::Nonterminal(left) = symbol {
                for (rule, recipe) in &rules_of[left.index()] {
                    want(&recipe.result, &rule.right, &mut wanted);
                }
            }
        }
        stacks
    }

    fn type_of(&self, symbol: Symbol) -> &'a Type {
        let semantics = &self.definition.semantics;
        match symbol {
            Symbol::Terminal(terminal) => &semantics.tokens[terminal.index()].ty,
            Symbol::Nonterminal(nonterminal) => &semantics.types[nonterminal.index()],
        }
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
        let mut symbols: Vec<_> = self.by_symbol.iter().collect();
        symbols.sort_by_key(|&(symbol, _)| symbol);
        let arms = symbols.into_iter().map(|(symbol, stack)| {
            let (kind, number) = match symbol {
                Symbol::Terminal(Terminal(number)) => (quote!(Terminal), number),
                Symbol::Nonterminal(Nonterminal(number)) => (quote!(Nonterminal), number),
            };
            let field = stack.field();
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
        quote! {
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

/// Adds the symbols that `value` reads to `wanted`.
fn want(value: &Value, right: &[Symbol], wanted: &mut Vec<Symbol>) {
    value.walk(&mut |part| {
        if let Value::Symbol(position) = part {
            wanted.push(right[*position]);
        }
    });
}

//! Emits what happens to the stacks of values when a production is reduced.

use lrsub_tablegen::grammar::{Rule, Symbol};
use lrsub_tablegen::read::rust::{Recipe, Value};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::{Emitter, Steps};
use super::stacks::{Stack, Stacks};

/// All that the code for a production depends on. Productions that agree in it share that code.
#[derive(Debug)]
struct Reduction<'a> {
    /// The position and the stack of each symbol that has a value to pop.
    popped: Vec<(usize, Stack)>,
    recipe: &'a Recipe,
    /// Where the value of the left side goes.
    target: Option<Stack>,
    /// Whether that value is on its stack already.
    stays: bool,
    /// The position and the stack of the last symbol, if its value may be held.
    takes: Option<(usize, Stack)>,
    /// Whether the value of the left side is to be held.
    holds: bool,
}

impl Emitter<'_> {
    /// The method `reduce`, and those that it chooses among.
    pub fn reductions(&self) -> TokenStream {
        let arguments = &self.generics.arguments;
        let spans = quote!(__spans: __lrsub::Spans<'_>, __held: &mut __Held<#arguments>);
        let (grammar, recipes) = (&self.definition.grammar, &self.definition.semantics.recipes);
        let mut steps = Steps::default();
        for (index, (rule, recipe)) in grammar.rules.iter().zip(recipes).enumerate().skip(1) {
            // The hidden terminal of a rule with no `!` is never shifted.
            if grammar.hidden_in(rule).is_some() && !grammar.nonterminal(rule.left).has_hole {
                continue;
            }
            let reduction = Reduction::new(rule, recipe, &self.stacks);
            if !reduction.is_free() {
                steps.add("reduce", index, format!("{reduction:?}"), |name| {
                    self.method(name, &spans, &self.reduction(&reduction))
                });
            }
        }
        let dispatch = steps.dispatch(&quote!(__rule.0), &quote!(__spans, __held));
        let parameters = quote!(__rule: __lrsub::RuleId, #spans);
        let reduce = self.inlined_method(&format_ident!("reduce"), &parameters, &dispatch);
        steps.methods.into_iter().chain(reduce).collect()
    }

    fn reduction(&self, reduction: &Reduction) -> TokenStream {
        let pops = reduction.popped.iter().rev().map(|&(position, stack)| {
            let (name, field) = (symbol_name(position), stack.field());
            match reduction.takes == Some((position, stack)) {
                true => quote!(let #name = __held.#field.take(&mut self.#field);),
                false => quote!(let #name = __lrsub::pop(&mut self.#field);),
            }
        });
        let calls = reduction.recipe.calls.iter().enumerate().map(|(index, call)| {
            let is_fallible = self.definition.semantics.actions[call.action].is_fallible();
            let arguments: Vec<_> = call.arguments.iter().map(|a| reduction.value(a)).collect();
            let action = format_ident!("__action_{}", call.action);
            let value = match reduction.target.filter(|_| reduction.stays) {
                // If the parse can go on, a failure must leave none of the production's values.
                Some(stack) if is_fallible && self.has_holes() => {
                    let (result, field) = (self.call(&action, &arguments, false), stack.field());
                    quote!(#result.map_err(|__error| {
                        __lrsub::Buffer::pop(&mut self.#field);
                        __lrsub::Stop::Action(__error)
                    })?)
                }
                _ => self.call(&action, &arguments, is_fallible),
            };
            let name = call_name(index);
            quote!(let #name = #value;)
        });
        let store = reduction.store();
        let (release, taken) = match reduction.takes {
            Some(last) if reduction.popped.contains(&last) => {
                let name = symbol_name(last.0);
                (None, Some(quote!(let #name = __lrsub::ManuallyDrop::into_inner(#name);)))
            }
            last => {
                let field = last.map(|(_, stack)| stack.field());
                (field.map(|field| quote!(__held.#field.release(&mut self.#field)?;)), None)
            }
        };
        quote!(#release #(#pops)* #taken #(#calls)* #store ::core::result::Result::Ok(()))
    }
}

impl<'a> Reduction<'a> {
    fn new(rule: &Rule, recipe: &'a Recipe, stacks: &Stacks) -> Self {
        let stack_at = |(at, &symbol)| Some((at, stacks.of_symbol(symbol)?));
        let mut popped: Vec<_> = rule.right.iter().enumerate().filter_map(stack_at).collect();
        let last = rule.right.iter().enumerate().next_back();
        let takes = last.filter(|(_, symbol)| matches!(symbol, Symbol::Nonterminal(_)));
        let takes = takes.and_then(stack_at).filter(|&(_, stack)| stacks.is_held(stack));
        let target = stacks.of_nonterminal(rule.left);
        let base = match &recipe.result {
            Value::Append(list, _) => list,
            result => result,
        };
        let lowest = popped.iter().position(|&(_, stack)| Some(stack) == target);
        let staying = lowest.filter(|&at| matches!(*base, Value::Symbol(is) if is == popped[at].0));
        let stays = staying.map(|at| popped.remove(at)).is_some();
        let holds = !stays && target.is_some_and(|stack| stacks.is_held(stack));
        Self { popped, recipe, target, stays, takes, holds }
    }

    fn is_free(&self) -> bool {
        self.popped.is_empty() && self.recipe.calls.is_empty() && self.store().is_none()
    }

    fn store(&self) -> Option<TokenStream> {
        let field = self.target?.field();
        match &self.recipe.result {
            Value::Append(_, item) if self.stays => {
                let item = self.value(item);
                Some(quote!(__lrsub::append_to_top(&mut self.#field, #item);))
            }
            _ if self.stays => None,
            result => {
                let value = self.value(result);
                Some(match self.holds {
                    true => quote!(__held.#field = __lrsub::Held::new(#value);),
                    false => quote!(__lrsub::Buffer::put(&mut self.#field, #value)?;),
                })
            }
        }
    }

    fn value(&self, value: &Value) -> TokenStream {
        match value {
            Value::Symbol(position) if self.popped.iter().any(|(at, _)| at == position) => {
                let name = symbol_name(*position);
                quote!(#name)
            }
            // A symbol that is read and is on no stack has the type `()`.
            Value::Unit | Value::Symbol(_) => quote!(()),
            Value::Call(index) => {
                let name = call_name(*index);
                quote!(#name)
            }
            Value::Span(symbols) => {
                let [start, end] = [symbols.start, symbols.end].map(Literal::usize_unsuffixed);
                quote!(__spans.of(#start..#end))
            }
            Value::Skipped { kind, is_bytes, before } => {
                let method = if *is_bytes { quote!(bytes) } else { quote!(strs) };
                quote!(self.skip_log.#method(#kind, __spans.of(#before..#before).start))
            }
            Value::Tuple(values) => {
                let values = values.iter().map(|value| self.value(value));
                quote!((#(#values),*))
            }
            Value::Absent => quote!(::core::option::Option::None),
            Value::Present(value) => {
                let value = self.value(value);
                quote!(::core::option::Option::Some(#value))
            }
            Value::EmptyList => quote!(__lrsub::Vec::new()),
            Value::Append(list, item) if matches!(**list, Value::EmptyList) => {
                let item = self.value(item);
                quote!(__lrsub::list_of(#item))
            }
            Value::Append(list, item) => {
                let (list, item) = (self.value(list), self.value(item));
                quote!(__lrsub::append(#list, #item))
            }
        }
    }
}

fn symbol_name(position: usize) -> Ident {
    format_ident!("__symbol_{position}")
}

fn call_name(index: usize) -> Ident {
    format_ident!("__call_{index}")
}

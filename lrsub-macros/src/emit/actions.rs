//! Emits the code that makes values: the user's own, and what moves values to and from it.
//!
//! Every action, shift and reduction is a function of its own. In a debug build a frame holds all
//! of a function's locals, so one large `match` would overflow a small stack.

use std::collections::HashMap;

use lrsub_tablegen::read::rust::{Action, Code, Context, Definition, Interface, Type, Value};
use proc_macro2::{Delimiter, Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::generics::Generics;
use super::stacks::Stacks;
use super::{bodies, types};

/// What the parts of the emitter for actions share.
pub struct Emitter<'a> {
    pub definition: &'a Definition,
    pub generics: &'a Generics,
    pub stacks: Stacks<'a>,
    /// Whether there are so few steps that the parser's loop can hold them all.
    is_small: bool,
}

/// The methods of `__Values` for one kind of step, and the `match` that chooses among them.
#[derive(Default)]
pub struct Steps {
    pub methods: TokenStream,
    /// The name of each method, and the terminals or rules that it serves.
    arms: Vec<(Ident, Vec<Literal>)>,
    by_key: HashMap<String, usize>,
}

impl Steps {
    /// Serves `id` with the method for `key`, which `method` emits if the key is new.
    pub fn add(
        &mut self,
        verb: &str,
        id: usize,
        key: String,
        method: impl FnOnce(&Ident) -> TokenStream,
    ) {
        let index = *self.by_key.entry(key).or_insert_with(|| {
            let name = format_ident!("{verb}_{id}");
            self.methods.extend(method(&name));
            self.arms.push((name, Vec::new()));
            self.arms.len() - 1
        });
        self.arms[index].1.push(Literal::usize_unsuffixed(id));
    }

    /// A `match` on `id` that calls the methods with `argument`.
    pub fn dispatch(&self, id: &TokenStream, argument: &TokenStream) -> TokenStream {
        let arms = self
            .arms
            .iter()
            .map(|(name, ids)| quote!(#(#ids)|* => self.#name(__context, #argument),));
        quote!(match #id { #(#arms)* _ => ::core::result::Result::Ok(()) })
    }
}

impl<'a> Emitter<'a> {
    pub fn new(definition: &'a Definition, generics: &'a Generics, is_small: bool) -> Self {
        let mut stacks = Stacks::of(definition);
        if is_small {
            stacks.hold();
        }
        Self { definition, generics, stacks, is_small }
    }

    /// Whether the driver must keep spans: for actions to read, or to say where one failed.
    pub fn needs_spans(&self) -> bool {
        self.definition.semantics.actions.iter().any(Action::is_fallible)
            || self.stacks.rules_with(|value| matches!(value, Value::Span(_))).next().is_some()
            || self.stacks.reads_skips()
    }

    /// Whether any rule has a `!`, so that a parse may go on after a failure.
    pub fn has_holes(&self) -> bool {
        self.definition.grammar.nonterminals.iter().any(|info| info.has_hole)
    }

    /// `__Values` with its methods `shift` and `reduce`, and the functions that they call.
    pub fn items(&self) -> TokenStream {
        let Generics { parameters, arguments, bounds, .. } = self.generics;
        let declaration = self.stacks.declaration(self.generics);
        let (conversions, shifts, reductions) =
            (self.conversions(), self.shifts(), self.reductions());
        let Definition { semantics, interface, .. } = self.definition;
        let actions = functions(&semantics.actions, interface, self.generics);
        quote! {
            #declaration
            #conversions
            #actions

            #[allow(unused_variables, clippy::all, clippy::pedantic, clippy::nursery)]
            impl<#parameters __S: __lrsub::Storage> __Values<#arguments __S> where #bounds {
                #shifts
                #reductions
            }
        }
    }

    /// A function whose body is the user's code.
    pub fn function(
        &self,
        name: &Ident,
        parameters: &TokenStream,
        output: &Type,
        code: &Code,
    ) -> TokenStream {
        function(&self.definition.interface, self.generics, name, parameters, output, code)
    }

    /// A call to what [`Self::function`] emitted, from a method made by [`Self::method`].
    pub fn call(&self, name: &Ident, arguments: &[TokenStream], is_fallible: bool) -> TokenStream {
        let generics = &self.generics.call_arguments;
        let context = self.definition.interface.context.as_ref().map(|_| quote!(__context,));
        let check = is_fallible.then(|| quote!(.map_err(__lrsub::Stop::Action)?));
        quote!(#name::<#generics>(#context #(#arguments),*) #check)
    }

    /// A method of `__Values` that takes the context and `parameters`, and can stop the parse.
    pub fn method(
        &self,
        name: &Ident,
        parameters: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let inline = if self.is_small { inline_when_optimised() } else { quote!(#[inline]) };
        self.method_with(&inline, name, parameters, body)
    }

    /// One that is always inlined. Those that only choose among others then cost nothing where there is no
    /// work to do, or where the caller knows the choice, and a token's text need not be put in memory.
    pub fn inlined_method(
        &self,
        name: &Ident,
        parameters: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        self.method_with(&inline_when_optimised(), name, parameters, body)
    }

    fn method_with(
        &self,
        inline: &TokenStream,
        name: &Ident,
        parameters: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let interface = &self.definition.interface;
        let (context, error) = (super::context_type(interface), super::error_type(interface));
        quote! {
            #inline
            fn #name(&mut self, __context: &mut #context, #parameters)
                -> ::core::result::Result<(), __lrsub::Stop<#error>>
            {
                #body
            }
        }
    }
}

/// The function `__action_N` for each of `actions`.
pub fn functions(actions: &[Action], interface: &Interface, generics: &Generics) -> TokenStream {
    let one = |(index, action): (usize, &Action)| {
        let (parameters, body) = (bodies::parameters(action), bodies::body(action));
        let name = format_ident!("__action_{index}");
        function(interface, generics, &name, &parameters, &action.output, &body)
    };
    actions.iter().enumerate().map(one).collect()
}

fn function(
    interface: &Interface,
    generics: &Generics,
    name: &Ident,
    own_parameters: &TokenStream,
    output: &Type,
    code: &Code,
) -> TokenStream {
    let Generics { parameters, bounds, .. } = generics;
    let context = interface.context.as_ref().map(|Context { name, ty }| {
        let ty = types::spell(ty);
        quote!(#[allow(unused_variables)] #name: &mut #ty,)
    });
    let error = super::error_type(interface);
    let ty = types::spell(output);
    let output = match (code.is_fallible, output) {
        (true, _) => quote!(-> ::core::result::Result<#ty, #error>),
        (false, Type::Unit) => quote!(),
        (false, _) => quote!(-> #ty),
    };
    let body = match &code.tokens.clone().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => quote!(#block),
        tokens => quote!({ #(#tokens)* }),
    };
    quote! {
        #[inline]
        fn #name<#parameters>(#context #own_parameters) #output where #bounds #body
    }
}

fn inline_when_optimised() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

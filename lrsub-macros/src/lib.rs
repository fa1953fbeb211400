//! The `grammar!` macro, the `Grammar` derive and `#[ast]`. Use them through the `lrsub` crate.
//!
//! Each comes in two forms, of which `lrsub` exports the one for its own features. A feature of this
//! crate would not do: Cargo builds it once for all its users, whether or not they have a heap.

mod ast;
mod emit;
mod expand;
mod host;
mod report;
mod sharing;

use lrsub_tablegen::read::rust::Origin;
use proc_macro::TokenStream;

use expand::Memory;
use sharing::Call;

/// What `lrsub::grammar!` expands to. Its first token is the path of that crate, under any name.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand_macro(input, Memory::Heap)
}

/// The same, but it refuses a grammar that needs `alloc`.
#[doc(hidden)]
#[proc_macro]
pub fn grammar_without_heap(input: TokenStream) -> TokenStream {
    expand_macro(input, Memory::Fixed)
}

/// Makes a type its own parser: each `#[rule(...)]` on a variant is a production that builds it.
///
/// `#[grammar(...)]` takes all that `grammar!` takes, and `#[lrsub(...)]` the options. Symbols other
/// than literals fill a variant's fields in order, boxed where the field is a `Box`.
///
/// [The grammar language](macro.grammar.html#the-derive) has the details, with an example.
#[proc_macro_derive(Grammar, attributes(grammar, lrsub, rule, prec, yield_to, span, display))]
pub fn derive_grammar(input: TokenStream) -> TokenStream {
    expand_derive(input, Memory::Heap)
}

/// Makes a type its own parser, and refuses a grammar that needs `alloc`.
///
/// [The grammar language](macro.grammar.html#the-derive) has the details, with an example.
#[proc_macro_derive(
    GrammarWithoutHeap,
    attributes(grammar, lrsub, rule, prec, yield_to, span, display)
)]
pub fn derive_grammar_without_heap(input: TokenStream) -> TokenStream {
    expand_derive(input, Memory::Fixed)
}

/// Makes the types of a module one grammar, in which each type with a `#[rule(...)]` is a rule.
///
/// Its arguments are declarations, as in `grammar!`, and the types are written as for the derive. The
/// first of them implements `Grammar`, and so does each that is marked `#[entry]`.
///
/// [The grammar language](macro.grammar.html#a-module-of-types) has the details, with an example.
#[proc_macro_attribute]
pub fn ast(declarations: TokenStream, module: TokenStream) -> TokenStream {
    ast::expand(&declarations.into(), &module.into(), Memory::Heap).into()
}

/// Makes the types of a module one grammar, and refuses one that needs `alloc`.
///
/// [The grammar language](macro.grammar.html#a-module-of-types) has the details, with an example.
#[proc_macro_attribute]
pub fn ast_without_heap(declarations: TokenStream, module: TokenStream) -> TokenStream {
    ast::expand(&declarations.into(), &module.into(), Memory::Fixed).into()
}

fn expand_macro(input: TokenStream, memory: Memory) -> TokenStream {
    let mut tokens = proc_macro2::TokenStream::from(input).into_iter();
    let lrsub = tokens.next().into_iter().collect();
    expand::grammar(tokens.collect(), lrsub, memory).into()
}

fn expand_derive(input: TokenStream, memory: Memory) -> TokenStream {
    expand::expand(&Call::new(Origin::Derive, input.into(), quote::quote!(::lrsub)), memory).into()
}

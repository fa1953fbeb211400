//! Emits a parser: its types, its tables, its scanner and its actions.
//!
//! All but the types that users name stand in one unnamed constant. Names there begin with `__`,
//! and other paths are absolute, because the user's code in it must see the user's own scope.
//! Locals and parameters begin with `__` too: no span keeps a pattern from meaning a user's constant.

mod actions;
mod bodies;
mod context;
mod direct;
mod feedback;
mod generics;
mod idents;
mod kinds;
mod modules;
mod outline;
mod parsers;
mod reductions;
mod scanner;
mod shifts;
mod stacks;
mod tables;
mod types;
mod views;

pub use outline::outline;
pub use stacks::Stacks;

use lrsub_tablegen::Compiled;
use lrsub_tablegen::read::rust::{Definition, Interface};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use actions::Emitter;
use generics::Generics;
use parsers::Parser;

/// Everything for a grammar that could be read. With no `compiled` tables, the actions are still
/// emitted, so that the compiler can judge them in the same build.
pub fn parser(
    definition: &Definition,
    compiled: Option<&[Compiled]>,
    lrsub: TokenStream,
    messages: &TokenStream,
) -> TokenStream {
    let interface = &definition.interface;
    let (lrsub, generics) =
        (interface.crate_path.clone().unwrap_or(lrsub), Generics::of(interface));
    let is_direct = |one: &Compiled| direct::applies(&one.syntax.tables, definition.options.layout);
    let is_small = compiled.is_some_and(|compiled| compiled.iter().all(is_direct));
    let emitter = Emitter::new(definition, &generics, is_small);
    let mut items = emitter.items();
    messages.to_tokens(&mut items);
    items.extend(compiled.map(|compiled| scanner_items(definition, &compiled[0], &lrsub)));
    for parser in parsers(interface, &generics) {
        let syntax =
            compiled.map(|compiled| syntax_items(definition, &compiled[parser.index], &lrsub));
        items.extend(parser.grammar(&syntax.unwrap_or_else(no_syntax)));
        items.extend(parser.actions(Some(&emitter)));
    }
    let (parser, modules) =
        (enclose(interface, &generics, &lrsub, &items), modules::items(definition, &lrsub));
    quote!(#parser #modules)
}

/// Parsers that have the right types and do nothing, for a grammar that has `errors`.
pub fn stub(interface: &Interface, lrsub: TokenStream, errors: &TokenStream) -> TokenStream {
    let (lrsub, generics) =
        (interface.crate_path.clone().unwrap_or(lrsub), Generics::of(interface));
    let implement = |parser: Parser| [parser.grammar(&no_syntax()), parser.actions(None)];
    let items = parsers(interface, &generics).flat_map(implement).collect();
    let (parser, modules) =
        (enclose(interface, &generics, &lrsub, &items), modules::stubs(interface, errors));
    quote!(#parser #modules)
}

fn parsers<'a>(
    interface: &'a Interface,
    generics: &'a Generics,
) -> impl Iterator<Item = Parser<'a>> {
    let entries = &interface.entries;
    // A name that comes twice has been reported, and declaring it twice would bury that report.
    let is_first =
        |&index: &usize| entries[..index].iter().all(|e| e.parser != entries[index].parser);
    (0..entries.len()).filter(is_first).map(move |index| Parser { interface, generics, index })
}

fn enclose(
    interface: &Interface,
    generics: &Generics,
    lrsub: &TokenStream,
    items: &TokenStream,
) -> TokenStream {
    let declarations = parsers(interface, generics).map(|parser| parser.declaration());
    let attributes = &interface.shared_attributes;
    quote! {
        #(#declarations)*

        #attributes
        // These lints judge signatures, which are ours, though the types in them are the user's.
        #[allow(
            single_use_lifetimes,
            unused_lifetimes,
            unused_qualifications,
            clippy::boxed_local,
            clippy::extra_unused_lifetimes,
            clippy::extra_unused_type_parameters,
            clippy::large_types_passed_by_value,
            clippy::missing_const_for_fn,
            clippy::needless_pass_by_ref_mut,
            clippy::needless_pass_by_value,
            clippy::ptr_arg,
            clippy::result_large_err,
            clippy::semicolon_if_nothing_returned,
            clippy::too_many_arguments,
            clippy::type_complexity,
            clippy::unnecessary_box_returns,
            clippy::unnecessary_wraps,
            clippy::vec_box,
        )]
        const _: () = {
            use #lrsub::__private as __lrsub;
            #items
        };
    }
}

/// What all entry points share: `__LEXICON`, `__TREE_NAMES`, `__scan`, and what a lexer runs on.
fn scanner_items(definition: &Definition, compiled: &Compiled, lrsub: &TokenStream) -> TokenStream {
    let callback = |name: &str| {
        let mut callbacks = definition.semantics.callbacks.iter();
        callbacks.find(|(known, _)| known == name).map(|(_, path)| path).into_token_stream()
    };
    let lexicon = match definition.interface.token {
        Some(_) => quote!(__lrsub::scanner::Lexicon::NONE),
        None => scanner::lexicon(&compiled.dfa, lrsub, &callback),
    };
    let body = scanner::scan_body(&compiled.dfa, lrsub, definition.options.layout);
    let context = context::items(definition.grammar.layout.as_ref(), &definition.semantics.hooks);
    let names = tables::names(&definition.names, lrsub);
    quote! {
        const __LEXICON: __lrsub::scanner::Lexicon = #lexicon;
        const __TREE_NAMES: &__lrsub::tables::Names = #names;
        #context

        #[inline(always)]
        fn __scan(__scanner: &mut __lrsub::scanner::Scanner<'_>) -> __lrsub::scanner::Token {
            #body
        }
    }
}

/// The items of `impl Grammar`.
fn syntax_items(definition: &Definition, compiled: &Compiled, lrsub: &TokenStream) -> TokenStream {
    let syntax = tables::syntax(&compiled.syntax, &quote!(__LEXICON), lrsub);
    let direct = direct::reduce_directly(&compiled.syntax.tables, definition.options.layout);
    quote! {
        const SYNTAX: &'static __lrsub::tables::Syntax = #syntax;
        const __NAMES: &'static __lrsub::tables::Names = __TREE_NAMES;

        #direct

        #[inline(always)]
        fn scan(__scanner: &mut __lrsub::scanner::Scanner<'_>) -> __lrsub::scanner::Token {
            __scan(__scanner)
        }
    }
}

/// The items of `impl Grammar` in a build that fails before it would evaluate them.
fn no_syntax() -> TokenStream {
    quote!(
        const SYNTAX: &'static __lrsub::tables::Syntax = ::core::unreachable!();
    )
}

fn context_type(interface: &Interface) -> TokenStream {
    interface.context.as_ref().map_or(quote!(()), |context| types::spell(&context.ty))
}

fn error_type(interface: &Interface) -> TokenStream {
    interface.error.as_ref().map_or(quote!(::core::convert::Infallible), types::spell)
}

fn token_type(interface: &Interface) -> TokenStream {
    interface.token.as_ref().map_or(quote!(__lrsub::Scanned), types::spell)
}

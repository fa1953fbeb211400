//! Brings the tokens of parts to the grammars that include them.
//!
//! A macro sees only its own input, so a part is a `macro_rules!` that holds its declarations. A grammar
//! that lacks a part expands to a call of that, with all that it has so far. The part adds itself and
//! calls `grammar!` again. Tokens keep their spans on the way, so errors are shown where they were written.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::read::rust::{self, Extent, Include, Origin, Part, Places, Unspliced, refill};
use proc_macro2::{Group, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use crate::report;

/// The macros that can include a part, by the words that stand for them between two expansions.
const ORIGINS: [(&str, Origin); 3] =
    [("grammar", Origin::Macro), ("derive", Origin::Derive), ("ast", Origin::Module)];

/// A macro's input, with the parts that have come for it.
pub struct Call {
    pub origin: Origin,
    /// The path of the `lrsub` crate.
    pub lrsub: TokenStream,
    pub input: TokenStream,
    /// The unique name and the declarations of the part for each `include` so far.
    parts: Vec<(TokenTree, Group)>,
}

impl Call {
    pub fn new(origin: Origin, input: TokenStream, lrsub: TokenStream) -> Self {
        Self { origin, lrsub, input, parts: Vec::new() }
    }

    /// The call that a part hands back as `tokens`, if that is what they are.
    pub fn resumed(tokens: &TokenStream) -> Option<Self> {
        let mut tokens = tokens.clone().into_iter();
        tokens.next().filter(|mark| matches!(mark, TokenTree::Punct(it) if it.as_char() == '@'))?;
        let word = tokens.next()?.to_string();
        let &(_, origin) = ORIGINS.iter().find(|(known, _)| *known == word)?;
        let group = |token| if let Some(TokenTree::Group(it)) = token { Some(it) } else { None };
        let (lrsub, input) = (group(tokens.next())?.stream(), group(tokens.next())?.stream());
        let parts = std::iter::from_fn(|| Some((tokens.next()?, group(tokens.next())?))).collect();
        Some(Self { origin, lrsub, input, parts })
    }

    /// The input with its parts in place, or else what the macro is to expand to.
    pub fn spliced(&self) -> Result<TokenStream, TokenStream> {
        let (mut parts, mut seen) = (self.parts.iter(), Vec::new());
        let mut find = |include: &Include| {
            let (name, part) = parts.next().ok_or_else(|| self.request(include))?;
            let is_new = !seen.contains(&name.to_string());
            seen.push(name.to_string());
            Ok(is_new.then(|| resolved_at(part.stream(), include.keyword)))
        };
        rust::splice(self.origin, self.input.clone(), &mut find).map_err(|why| match why {
            Unspliced::Missing(request) => request,
            Unspliced::Refused(failure) => report::items(&failure.diagnostics, &failure.places),
        })
    }

    /// A call of the part that `include` names.
    fn request(&self, Include { path, .. }: &Include) -> TokenStream {
        let Self { lrsub, input, .. } = self;
        let word = ORIGINS.iter().filter(|(_, origin)| *origin == self.origin);
        let word = word.map(|(word, _)| format_ident!("{word}"));
        let parts = self.parts.iter().map(|(name, part)| quote!(#name #part));
        let (dollar, conditions) = (Punct::new('$', Spacing::Alone), conditions(input));
        let arguments = quote!(@include #dollar #(#word)* [#lrsub] { #input } #(#parts)*);
        quote_spanned!(Extent::of(path).last=> #conditions #path! { #arguments })
    }

    /// The names that the parts declare.
    pub fn included_names(&self) -> HashSet<String> {
        let parts = self.parts.iter().filter_map(|(name, part)| {
            let declarations = part.stream();
            Part::of(&quote!(part #name; #declarations))
        });
        parts.flat_map(|part| part.check().outline.declarations).map(|it| it.name.text).collect()
    }

    /// Whether `diagnostic` says that something in a part is unused, which another grammar may use.
    pub fn excuses(&self, diagnostic: &Diagnostic, places: &Places) -> bool {
        let is_in = |(_, part): &(_, Group)| {
            let Extent { first, last } = Extent::of(&part.stream());
            let at = report::position(places.extent(diagnostic.place).first);
            (report::position(first)..=report::position(last)).contains(&at)
        };
        diagnostic.is_about_disuse() && self.parts.iter().any(is_in)
    }
}

/// The `#[cfg]`s at the start of `input`. Where they fail, its parts need not exist.
fn conditions(input: &TokenStream) -> TokenStream {
    let tokens: Vec<_> = input.clone().into_iter().collect();
    let is_condition = |pair: &&[TokenTree]| match &pair[1] {
        TokenTree::Group(it) => {
            it.stream().into_iter().next().is_some_and(|n| n.to_string() == "cfg")
        }
        _ => false,
    };
    let attributes = tokens.chunks_exact(2).take_while(|pair| pair[0].to_string() == "#");
    attributes.filter(is_condition).flatten().cloned().collect()
}

/// `tokens` as if they were written at `place`, so that actions see the grammar's `context`.
fn resolved_at(tokens: TokenStream, place: Span) -> TokenStream {
    let resolve = |mut token| {
        match &token {
            TokenTree::Ident(word) if word == "$crate" => return token,
            TokenTree::Group(group) => token = refill(group, resolved_at(group.stream(), place)),
            _ => {}
        }
        token.set_span(token.span().resolved_at(place));
        token
    };
    tokens.into_iter().map(resolve).collect()
}

/// The macro that holds `part`, under the part's name.
pub fn declare(part: &Part, lrsub: &TokenStream) -> TokenStream {
    let Part { attributes, visibility, name, declarations } = part;
    // An exported macro is at the root of its crate, whichever module declares it.
    let mut hasher = DefaultHasher::new();
    let places = [name.span(), Span::call_site()].map(report::position);
    (places, declarations.to_string()).hash(&mut hasher);
    let unique = format_ident!("__lrsub_{name}_{:x}", hasher.finish());
    let is_exported = matches!(visibility, syn::Visibility::Public(_));
    let export = is_exported.then(|| quote!(#[macro_export]));
    let body = escaped(declarations.clone(), is_exported);
    let misuse = format!("`{name}` is a part of a grammar: write `include {name};` in one");
    let kept =
        attributes.iter().filter(|it| it.path().is_ident("doc") || it.path().is_ident("cfg"));
    let kept = quote!(#(#kept)*);
    quote! {
        #kept
        #export
        #[doc(hidden)]
        #[allow(non_local_definitions, unused_macros)]
        macro_rules! #unique {
            (@include $dollar:tt $($call:tt)*) => {
                #lrsub::__private::grammar! { #lrsub @ $($call)* #unique { #body } }
            };
            ($($other:tt)*) => { ::core::compile_error! { #misuse } };
        }
        #kept
        #[doc(inline)]
        #[allow(unused_imports)]
        #visibility use #unique as #name;
    }
}

/// `tokens` for the body of a `macro_rules!`, where `$` is special. In one that `is_exported`, a path
/// from `crate` keeps its meaning in other crates.
fn escaped(tokens: TokenStream, is_exported: bool) -> TokenStream {
    let (mut tokens, mut output) = (tokens.into_iter().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        let is_path = matches!(tokens.peek(), Some(TokenTree::Punct(it)) if it.as_char() == ':' && it.spacing() == Spacing::Joint);
        match &token {
            TokenTree::Group(group) => {
                output.push(refill(group, escaped(group.stream(), is_exported)))
            }
            TokenTree::Punct(mark) if mark.as_char() == '$' => output.extend(quote!($dollar)),
            TokenTree::Ident(word) if is_exported && is_path && word == "crate" => {
                output.extend(quote_spanned!(word.span()=> $crate));
            }
            _ => output.push(token),
        }
    }
    output.into_iter().collect()
}

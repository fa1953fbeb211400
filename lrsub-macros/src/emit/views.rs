//! Emits the module that `#[lrsub(views = …)]` asks for: a type for each rule and each named alternative.

use lrsub_tablegen::read::rust::{Child, Contents, Definition, Names, NodeKind, camel_case};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::idents::Namespace;

/// The items of the module. `__lrsub` must be in scope there.
pub fn items(definition: &Definition) -> TokenStream {
    let names = &definition.names;
    let views = Views { names, types: type_names(names), is_shown: shown(definition) };
    let view = |(kind, contents): (u16, &Contents)| match views.alternatives(kind).next() {
        Some(_) => views.enumeration(kind),
        None if views.is_shown[usize::from(kind)] => views.structure(kind, contents),
        None => TokenStream::new(),
    };
    let views: TokenStream = (0..).zip(&definition.field_contents()).map(view).collect();
    quote!(use ::core::iter::Iterator as _; #views)
}

/// The type of each kind. An alternative whose name is not unique gets that of its rule in front.
fn type_names(names: &Names) -> Vec<Ident> {
    let own: Vec<_> = names.kinds.iter().map(|kind| camel_case(&kind.name)).collect();
    let mut taken = Namespace::default();
    let name = |(kind, name): (&NodeKind, &String)| {
        let is_shared = || own.iter().filter(|&other| other == name).count() > 1;
        match kind.rule.filter(|_| is_shared()) {
            Some(rule) => taken.claim(&format!("{}{name}", own[usize::from(rule)])),
            None => taken.claim(name),
        }
    };
    names.kinds.iter().zip(&own).map(name).collect()
}

/// For each kind, whether a node that is no hole can have it as its own.
fn shown(Definition { grammar, names, .. }: &Definition) -> Vec<bool> {
    let mut is_shown = vec![false; names.kinds.len()];
    for (production, &[_, own]) in grammar.rules.iter().zip(&names.productions).skip(1) {
        let is_helper = grammar.nonterminal(production.left).is_helper;
        is_shown[usize::from(own)] |= !is_helper && grammar.hidden_in(production).is_none();
    }
    is_shown
}

struct Views<'a> {
    names: &'a Names,
    /// Indexed by kind.
    types: Vec<Ident>,
    /// Indexed by kind.
    is_shown: Vec<bool>,
}

impl Views<'_> {
    fn name(&self, kind: u16) -> &str {
        &self.names.kinds[usize::from(kind)].name
    }

    fn alternatives(&self, rule: u16) -> impl Iterator<Item = u16> {
        let kinds = (0..).zip(&self.names.kinds);
        let own = kinds.filter(move |(_, kind)| kind.rule == Some(rule)).map(|(number, _)| number);
        own.filter(|&number| self.is_shown[usize::from(number)])
    }

    /// An expression of type `Kind`.
    fn constant(&self, kind: u16) -> TokenStream {
        let name = self.name(kind);
        quote!(__lrsub::tree::Kind::of_node(#kind, #name))
    }

    fn structure(&self, kind: u16, contents: &Contents) -> TokenStream {
        let (ty, rule) = (&self.types[usize::from(kind)], self.names.kinds[usize::from(kind)].rule);
        let doc = match rule {
            Some(rule) => {
                format!("The alternative `{}` of `{}`.", self.name(kind), self.name(rule))
            }
            None => format!("A node of the rule `{}`.", self.name(kind)),
        };
        let (own, rule) = (self.constant(kind), self.constant(rule.unwrap_or(kind)));
        let cast =
            quote!((__lrsub::tree::views::kind_in(__node, #rule)? == #own).then_some(Self(__node)));
        let declaration = quote!(pub struct #ty<'tree>(__lrsub::tree::Node<'tree>););
        let accessors = self.accessors(contents);
        view(ty, &doc, &declaration, [cast, quote!(self.0), accessors])
    }

    fn accessors(&self, contents: &Contents) -> TokenStream {
        let mut taken = Namespace::with(&["cast", "node"]);
        let mut accessors = TokenStream::new();
        for (&field, content) in contents {
            let name = &self.names.fields[usize::from(field)];
            let (method, doc) = (taken.claim(name), format!("What is written for `{name}`."));
            let (ty, conversion) = match content.child {
                Child::Token => {
                    (quote!(__lrsub::tree::Leaf), quote!(.filter_map(__lrsub::tree::Element::leaf)))
                }
                Child::Mixed => (quote!(__lrsub::tree::Element), quote!()),
                Child::Rule(rule) => {
                    let ty = &self.types[usize::from(rule)];
                    (quote!(#ty), quote!(.filter_map(|__child| #ty::cast(__child.node()?))))
                }
            };
            let (output, first) = match content.is_repeated {
                true => (quote!(impl ::core::iter::Iterator<Item = #ty<'tree>>), quote!()),
                false => (quote!(::core::option::Option<#ty<'tree>>), quote!(.next())),
            };
            accessors.extend(quote! {
                #[doc = #doc]
                pub fn #method(self) -> #output {
                    __lrsub::tree::views::written(self.0, #name) #conversion #first
                }
            });
        }
        accessors
    }

    fn enumeration(&self, rule: u16) -> TokenStream {
        let (mut taken, [mut variants, mut casts, mut nodes]) =
            (Namespace::with(&["cast", "node"]), <[TokenStream; 3]>::default());
        for kind in self.alternatives(rule) {
            let (variant, ty) =
                (taken.claim(&camel_case(self.name(kind))), &self.types[usize::from(kind)]);
            let (doc, own) =
                (format!("The alternative `{}`.", self.name(kind)), self.constant(kind));
            variants.extend(quote!(#[doc = #doc] #variant(#ty<'tree>),));
            casts.extend(quote!(if __kind == #own { return ::core::option::Option::Some(Self::#variant(#ty(__node))); }));
            nodes.extend(quote!(Self::#variant(__view) => __view.0,));
        }
        let mut otherwise = quote!(::core::option::Option::None);
        if self.is_shown[usize::from(rule)] {
            let other = taken.claim("Other");
            variants.extend(
                quote!(#[doc = "An alternative with no name."] #other(__lrsub::tree::Node<'tree>),),
            );
            nodes.extend(quote!(Self::#other(__node) => __node,));
            otherwise = quote!(::core::option::Option::Some(Self::#other(__node)));
        }
        let (ty, own) = (&self.types[usize::from(rule)], self.constant(rule));
        let doc = format!("A node of the rule `{}`, by its alternative.", self.name(rule));
        let cast =
            quote!(let __kind = __lrsub::tree::views::kind_in(__node, #own)?; #casts #otherwise);
        let declaration = quote!(pub enum #ty<'tree> { #variants });
        view(ty, &doc, &declaration, [cast, quote!(match self { #nodes }), quote!()])
    }
}

/// A type, with the bodies of its methods `cast` and `node`, and its other methods.
fn view(
    ty: &Ident,
    doc: &str,
    declaration: &TokenStream,
    [cast, node, others]: [TokenStream; 3],
) -> TokenStream {
    quote! {
        #[doc = #doc]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
            ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
        )]
        #declaration

        impl<'tree> #ty<'tree> {
            /// The view of a node, if it is of this kind and no repair has made it up.
            pub fn cast(__node: __lrsub::tree::Node<'tree>) -> ::core::option::Option<Self> {
                #cast
            }

            /// The node that it is a view of.
            pub fn node(self) -> __lrsub::tree::Node<'tree> {
                #node
            }

            #others
        }
    }
}

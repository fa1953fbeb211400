//! `#[lrsub(...)] pub grammar Name<...>;`

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::{Error, Generics, LitBool, LitInt, LitStr, Result, Token, Visibility};

use super::attributes::Attribute;
use super::{Reader, code, peek_word};
use crate::options::{Algorithm, Layout, Options};
use crate::read::rust::report::Report;
use crate::read::rust::syntax::Source;
use crate::read::rust::{Interface, Origin};

pub const OPTIONS: [&str; 9] = [
    "algorithm",
    "lookahead",
    "layout",
    "generalized",
    "ignore_case",
    "crate",
    "kinds",
    "views",
    "height_limit",
];

impl<'a> Reader<'a> {
    pub(super) fn after_header(input: ParseStream, report: &'a mut Report) -> Result<Self> {
        let attributes = Attribute::parse_all(input)?;
        let visibility = input.parse()?;
        if !peek_word(input, "grammar") {
            return Err(input.error("expected the grammar's name, as in `pub grammar Calc;`"));
        }
        input.parse::<Ident>()?;
        let mut reader =
            Self::new(Origin::Macro, visibility, input.parse()?, generics(input)?, report);
        let is_own = |attribute: &&Attribute| !attribute.is("lrsub") && !is_shared(attribute);
        let others = attributes.iter().filter(is_own);
        reader.source.interface.attributes = quote!(#(#others)*);
        reader.options(&attributes);
        reader.semicolon(input)?;
        Ok(reader)
    }

    /// A reader for a grammar that has no declarations yet.
    pub(super) fn new(
        origin: Origin,
        visibility: Visibility,
        name: Ident,
        generics: Generics,
        report: &'a mut Report,
    ) -> Self {
        report.locate_grammar(name.span());
        let interface = Interface {
            origin,
            attributes: TokenStream::new(),
            shared_attributes: TokenStream::new(),
            visibility,
            name,
            generics,
            crate_path: None,
            kinds: None,
            views: None,
            height_limit: None,
            context: None,
            error: None,
            token: None,
            entries: Vec::new(),
            derived_entries: usize::from(origin != Origin::Macro),
        };
        let (options, ignore_case, tokens, patterns, levels, rules, mistakes, excused) =
            Default::default();
        let source = Source {
            interface,
            options,
            ignore_case,
            tokens,
            patterns,
            levels,
            rules,
            mistakes,
            layout: None,
            state: None,
            excused,
            salvaged: Vec::new(),
        };
        Self { source, report }
    }

    /// Obeys those of `attributes` that bear on the whole grammar.
    pub(super) fn options(&mut self, attributes: &[Attribute]) {
        let shared = attributes.iter().filter(|attribute| is_shared(attribute));
        self.source.interface.shared_attributes = quote!(#(#shared)*);
        for attribute in attributes.iter().filter(|attribute| attribute.is("lrsub")) {
            let result = attribute.settings("algorithm = \"lalr\"", |name, input| {
                if self.attempt(input, |reader, input| reader.option(&name, input)).is_none() {
                    up_to_comma(input)?;
                }
                Ok(())
            });
            result.unwrap_or_else(|error| self.report.syntax_error(error));
        }
    }

    fn option(&mut self, name: &Ident, input: ParseStream) -> Result<()> {
        let Source { options, ignore_case, interface, .. } = &mut self.source;
        match &*name.to_string() {
            "algorithm" => options.algorithm = one_of(input, name, &Algorithm::NAMED)?,
            "layout" => options.layout = Some(one_of(input, name, &Layout::NAMED)?),
            "lookahead" => options.lookahead = number(input, name, 1, Options::MAX_LOOKAHEAD)?,
            "height_limit" => {
                interface.height_limit = Some(number(input, name, 1, 1_000_000_000)? as u32);
            }
            "generalized" => options.generalized = switch(input)?,
            "ignore_case" => *ignore_case = switch(input)?,
            "crate" => {
                input.parse::<Token![=]>()?;
                if input.peek(LitStr) || input.is_empty() {
                    return Err(input.error("expected a path with no quotes, as in `::parser`"));
                }
                interface.crate_path = Some(up_to_comma(input)?);
            }
            "kinds" => interface.kinds = Some(module(input, name, interface.views.as_ref())?),
            "views" => interface.views = Some(module(input, name, interface.kinds.as_ref())?),
            other => {
                let advice = format!("the options are `{}`", OPTIONS.join("`, `"));
                let message = format!("there is no option `{other}`");
                self.report.error(name.span(), message).suggest(other, OPTIONS, advice);
                up_to_comma(input)?;
            }
        }
        Ok(())
    }
}

/// The generics and the `where` clause after a name.
pub fn generics(input: ParseStream) -> Result<Generics> {
    let mut generics = Generics::default();
    if input.peek(Token![<]) || input.peek(Token![where]) {
        code::check_size(input, |_| false)?;
        generics = input.parse()?;
        generics.where_clause = input.parse()?;
    }
    Ok(generics)
}

fn is_shared(attribute: &Attribute) -> bool {
    ["allow", "warn", "deny", "cfg"].iter().any(|name| attribute.is(name))
}

fn up_to_comma(input: ParseStream) -> Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![,]) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

fn one_of<T: Copy>(input: ParseStream, name: &Ident, choices: &[(&str, T)]) -> Result<T> {
    input.parse::<Token![=]>()?;
    let names: Vec<_> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
    let error = Error::new(input.span(), format!("`{name}` is one of {}", names.join(", ")));
    let chosen = input.parse::<LitStr>().map(|literal| literal.value()).unwrap_or_default();
    choices.iter().find(|(name, _)| *name == chosen).map(|&(_, choice)| choice).ok_or(error)
}

/// `= name`, for a module to be generated. `other` is one that has been asked for already.
fn module(input: ParseStream, option: &Ident, other: Option<&Ident>) -> Result<Ident> {
    let message =
        format!("expected a name for the module to generate, as in `{option} = {option}`");
    let name = input.parse::<Token![=]>().and_then(|_| input.parse::<Ident>());
    let name = name.map_err(|_| Error::new(option.span(), message))?;
    if other == Some(&name) {
        return Err(Error::new(name.span(), "`kinds` and `views` each need a module of their own"));
    }
    Ok(name)
}

/// `= 3`
pub fn number(input: ParseStream, name: &Ident, least: usize, most: usize) -> Result<usize> {
    input.parse::<Token![=]>()?;
    let error = Error::new(input.span(), format!("`{name}` is a number from {least} to {most}"));
    let number = input.parse::<LitInt>().and_then(|literal| literal.base10_parse());
    number.ok().filter(|number| (least..=most).contains(number)).ok_or(error)
}

/// Nothing, `= true` or `= false`.
fn switch(input: ParseStream) -> Result<bool> {
    Ok(input.parse::<Option<Token![=]>>()?.is_none() || input.parse::<LitBool>()?.value)
}

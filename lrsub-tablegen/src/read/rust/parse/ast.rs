//! The module under `#[ast]`. Each of its types with a `#[rule]` is read as the derive reads one.
//!
//! The grammar has the generics of the first such type. A type's only lifetime is the input's, so it is
//! read as `'input`, whatever each type calls it.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, GenericParam, Generics, Result};

use super::Reader;
use super::attributes::Attribute;
use super::derive::Heading;
use crate::read::rust::report::Report;
use crate::read::rust::syntax::{Rule, Source};
use crate::read::rust::{Item, Module, Origin};

pub fn module(tokens: TokenStream, report: &mut Report) -> Result<Source> {
    let Some(Module { head, items, .. }) = Module::split(tokens.clone()) else {
        let message = "`#[lrsub::ast]` goes on a module with its types in braces, as in \
                       `mod syntax { … }`; one type can have `#[derive(Grammar)]`";
        return Err(start_of(tokens, |input| {
            Attribute::parse_all(input)?;
            Ok(input.error(message))
        })?);
    };
    for span in items.iter().filter(|item| !item.is_type()).filter_map(Item::rule_attribute) {
        let error = report.error(span, "`#[rule]` goes on a struct, an enum or a variant");
        error.help("for any other type, write `rule name -> Type { … }` in `#[lrsub::ast(…)]`");
    }
    for span in items.iter().filter_map(|item| item.derived("Grammar")) {
        let error = report.error(span, "the types of this module already make one grammar");
        error.help("remove `Grammar`: the first type gets it, and so does each with `#[entry]`");
    }
    let types: Vec<_> = items.into_iter().filter(Item::is_rule).map(|item| item.0).collect();
    let Some(first) = types.first() else {
        let message = "this module has no type with a `#[rule]`; say how one is written, as in \
                       `#[rule(Statement*)] struct File(Vec<Statement>);`";
        return Err(Error::new_spanned(head.into_iter().last(), message));
    };

    let declared = start_of(first.clone(), Heading::parse)?.generics;
    let lifetime = input_lifetime(&declared, &declared);
    let start = start_of(with_input_for(lifetime, first.clone()), Heading::parse)?;
    let mut reader = Reader::for_type(Origin::Module, &start, report);
    let mut attributes = start_of(with_input_for(lifetime, head), Attribute::parse_all)?;
    reader.grammar_attributes(&attributes);
    attributes.extend(start.attributes);
    reader.options(&attributes);

    let mut rules = Vec::new();
    for (index, tokens) in types.into_iter().enumerate() {
        let own = start_of(tokens.clone(), Heading::parse)?.generics;
        let tokens = with_input_for(input_lifetime(&own, &declared), tokens);
        let read = |input: ParseStream| reader.member(input, index == 0);
        rules.push(read.parse2(tokens)?);
    }
    reader.source.interface.derived_entries = rules.iter().filter(|rule| rule.is_public).count();
    reader.source.rules.splice(..0, rules);
    Ok(reader.source)
}

impl Reader<'_> {
    /// Reads one type of the module.
    fn member(&mut self, input: ParseStream, is_start: bool) -> Result<Rule> {
        let mut heading = Heading::parse(input)?;
        self.grammar_attributes(&heading.attributes);
        self.refuse_cfg(&heading.attributes);
        let (is_public, is_inline) = self.role(&heading, is_start);
        let mut rule = self.type_rule(input, &mut heading)?;
        if is_start {
            self.source.interface.generics = heading.generics.clone();
        }
        let is_public = self.check_generics(&heading, is_public) && is_public;
        for alternative in rule.alternatives.iter_mut().filter(|_| is_inline) {
            // An inlined rule has no node for its variants to name.
            alternative.attributes.name = None;
        }
        Ok(Rule { is_public, is_inline, ..rule })
    }

    /// Checks the attributes of a variant or a field, if it is in a module. A derive never sees these.
    pub(super) fn check_part(&mut self, attributes: &[Attribute], is_built: bool) {
        if self.source.interface.origin != Origin::Module {
            return;
        }
        if is_built {
            self.refuse_cfg(attributes);
        }
        for Attribute { name, .. } in
            attributes.iter().filter(|it| it.is("entry") || it.is("inline"))
        {
            let error =
                self.report.error(name.span, format!("`#[{}]` is for a whole type", name.text));
            error.help("move it above the `struct` or the `enum`");
        }
    }

    /// The compiler settles a `#[cfg]` before it runs a derive, but after it runs `#[ast]`.
    fn refuse_cfg(&mut self, attributes: &[Attribute]) {
        for cfg in attributes.iter().filter(|attribute| attribute.is("cfg")) {
            self.report
                .error(cfg.name.span, "`#[lrsub::ast]` cannot tell whether this `#[cfg]` holds")
                .help("put it on the whole module, or always parse this and refuse it in a later pass");
        }
    }

    /// Whether parsing can start from a type, and whether it is inlined.
    fn role(&mut self, heading: &Heading, is_start: bool) -> (bool, bool) {
        let Heading { attributes, name, .. } = heading;
        let find = |sought| attributes.iter().find(|attribute| attribute.is(sought));
        let [entry, inline] = ["entry", "inline"].map(find);
        for error in entry.iter().chain(&inline).filter_map(|attribute| attribute.flag().err()) {
            self.report.syntax_error(error);
        }
        let is_entry = is_start || entry.is_some();
        if let Some(inline) = inline.filter(|_| is_entry) {
            self.report
                .error(
                    inline.name.span,
                    format!("parsing starts from `{name}`, so it cannot be inlined"),
                )
                .help("remove `#[inline]`");
        }
        if let Some(options) = find("lrsub").filter(|_| !is_start) {
            self.report
                .error(options.name.span, "options hold for the whole grammar, not for one type")
                .help("move this to the module, below `#[lrsub::ast(…)]`");
        }
        (is_entry, inline.is_some() && !is_entry)
    }

    /// Whether a type has only parameters that the first type has, and all of them if it is an entry.
    fn check_generics(&mut self, heading: &Heading, is_entry: bool) -> bool {
        let (name, start) = (&heading.name, &self.source.interface.name);
        let [own, shared] = [&heading.generics, &self.source.interface.generics].map(parameters);
        if let Some(extra) = own.iter().find(|parameter| !shared.contains(parameter)) {
            self.report
                .error(
                    extra.span(),
                    format!("the first type, `{start}`, has no parameter `{extra}`"),
                )
                .help("give it one of that name: the grammar is generic over its parameters only");
            return false;
        }
        let missing = shared.iter().find(|parameter| is_entry && !own.contains(parameter));
        if let Some(missing) = missing {
            self.report
                .error(
                    name.span(),
                    format!(
                        "`{name}` is an entry, so it needs the parameter `{missing}` of `{start}`"
                    ),
                )
                .help(format!(
                    "add it, or write `pub rule name -> {name} {{ {name} }}` in place of `#[entry]`"
                ));
        }
        missing.is_none()
    }
}

/// What `parse` makes of the first of `tokens`.
fn start_of<T>(tokens: TokenStream, parse: impl FnOnce(ParseStream) -> Result<T>) -> Result<T> {
    let whole = |input: ParseStream| {
        let value = parse(input)?;
        input.parse::<TokenStream>()?;
        Ok(value)
    };
    whole.parse2(tokens)
}

/// The names of all parameters but `'input`.
fn parameters(generics: &Generics) -> Vec<&Ident> {
    let names = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Lifetime(it) => Some(&it.lifetime.ident).filter(|name| *name != "input"),
        GenericParam::Type(it) => Some(&it.ident),
        GenericParam::Const(it) => Some(&it.ident),
    });
    names.collect()
}

/// The only lifetime in `own`, unless it is one of several that the first type has `declared`.
fn input_lifetime<'a>(own: &'a Generics, declared: &Generics) -> Option<&'a Ident> {
    let only = &own.lifetimes().next().filter(|_| own.lifetimes().count() == 1)?.lifetime;
    let is_one_of_several = declared.lifetimes().count() > 1
        && declared.lifetimes().any(|it| it.lifetime.ident == only.ident);
    (!is_one_of_several).then_some(&only.ident)
}

/// `tokens` with `'input` in place of `lifetime`.
fn with_input_for(lifetime: Option<&Ident>, tokens: TokenStream) -> TokenStream {
    let Some(name) = lifetime else { return tokens };
    let mut follows_quote = false;
    let rename = |token| {
        let is_quote = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\'');
        match (std::mem::replace(&mut follows_quote, is_quote), token) {
            (true, TokenTree::Ident(word)) if word == *name => {
                Ident::new("input", word.span()).into()
            }
            (_, TokenTree::Group(group)) => {
                let mut new =
                    Group::new(group.delimiter(), with_input_for(lifetime, group.stream()));
                new.set_span(group.span());
                new.into()
            }
            (_, token) => token,
        }
    };
    tokens.into_iter().map(rename).collect()
}

//! The enum or struct under `#[derive(Grammar)]`, read as a `pub rule` of the same name.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::{Index, Member, Result, Token, Visibility, braced, parenthesized, token};

use super::attributes::Attribute;
use super::{Reader, code};
use crate::read::rust::report::Report;
use crate::read::rust::syntax::{
    Alternative, AlternativeAttributes, Constructor, Field, Name, Outcome, Rule, Source,
};
use crate::read::rust::{Origin, Type};

pub fn item(input: ParseStream, report: &mut Report) -> Result<Source> {
    let attributes = Attribute::parse_all(input)?;
    let visibility = input.parse()?;
    let is_enum = input.peek(Token![enum]);
    if !is_enum && !input.peek(Token![struct]) {
        return Err(input.error("`Grammar` is derived for an enum or a struct"));
    }
    input.parse::<TokenTree>()?;
    let mut reader = Reader::after_name(input, Origin::Derive, visibility, report)?;
    reader.options(&attributes);
    for attribute in attributes.iter().filter(|attribute| attribute.is("grammar")) {
        let result = attribute.arguments("skip \" \";", |input| {
            reader.declarations(input, &[]);
            Ok(())
        });
        result.unwrap_or_else(|error| reader.report.syntax_error(error));
    }

    let (name, display) = (reader.source.interface.name.clone(), reader.display(&attributes));
    let mut alternatives = Vec::new();
    if is_enum {
        let variants;
        braced!(variants in input);
        while !variants.is_empty() {
            alternatives.extend(reader.variant(&variants, &name)?);
        }
        alternatives.extend(reader.productions(attributes, None));
    } else {
        let constructor = Constructor { path: vec![name.clone()], fields: fields(input)? };
        alternatives = reader.productions(attributes, Some(constructor));
        if input.peek(Token![where]) {
            code::check_size(input, |_| false)?;
            reader.source.interface.generics.where_clause = input.parse()?;
        }
        input.parse::<Option<Token![;]>>()?;
    }
    if alternatives.is_empty() && !reader.report.has_errors() {
        let error = reader.report.error(name.span(), format!("`{name}` has no productions"));
        error.help("say how each variant is written, as in `#[rule(Expr \"+\" Expr)]`");
    }

    let (_, arguments, _) = reader.source.interface.generics.split_for_impl();
    let ty = Type::written(quote!(#name #arguments));
    let (docs, parameters) = (TokenStream::new(), Vec::new());
    let rule = Rule {
        name,
        docs,
        is_public: true,
        is_inline: false,
        display,
        then: None,
        parameters,
        ty,
        alternatives,
    };
    reader.source.rules.insert(0, rule);
    Ok(reader.source)
}

impl Reader<'_> {
    /// What the type's `#[display]` calls it. One that is meant for another derive is passed over.
    fn display(&mut self, attributes: &[Attribute]) -> Option<String> {
        let mut own = attributes.iter().filter(|it| it.is("display") && !it.is_format());
        let first = own.next()?;
        if let Some(again) = own.next() {
            self.report.error(again.name.span, "`#[display]` is given twice");
        }
        first.rule_display().map_err(|error| self.report.syntax_error(error)).ok()
    }

    fn variant(&mut self, input: ParseStream, owner: &Ident) -> Result<Vec<Alternative>> {
        let attributes = Attribute::parse_all(input)?;
        let name: Ident = input.parse()?;
        let constructor = Constructor { path: vec![owner.clone(), name], fields: fields(input)? };
        // The discriminant, if there is one.
        while !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
            input.parse::<TokenTree>()?;
        }
        Ok(self.productions(attributes, Some(constructor)))
    }

    /// The `#[rule(...)]`s among `attributes`. A `#[prec]` or `#[yield_to]` there is for them all.
    fn productions(
        &mut self,
        attributes: Vec<Attribute>,
        constructor: Option<Constructor>,
    ) -> Vec<Alternative> {
        let (rules, mut others): (Vec<_>, _) = attributes.into_iter().partition(|a| a.is("rule"));
        others.retain(|attribute| attribute.is("prec") || attribute.is("yield_to"));
        if let ([], [stray, ..]) = (&rules[..], &others[..]) {
            let message = format!("`#[{}]` needs a `#[rule]` beside it", stray.name.text);
            self.report.error(stray.name.span, message);
        }
        let mut shared = AlternativeAttributes::default();
        self.alternative_attributes(others, &mut shared);

        let mut alternatives = Vec::new();
        for rule in rules {
            let parse = |input: ParseStream| self.alternative(input, rule.name.span);
            match rule.arguments("Expr \"+\" Expr", parse) {
                Ok(alternative) => alternatives.push(alternative),
                Err(error) => self.report.syntax_error(error),
            }
        }
        for Alternative { attributes, outcome, .. } in &mut alternatives {
            attributes.precedence = attributes.precedence.take().or(shared.precedence.clone());
            attributes.yields_to.extend_from_slice(&shared.yields_to);
            let variant = constructor.as_ref().and_then(|constructor| constructor.path.get(1));
            attributes.name = attributes.name.take().or(variant.map(Name::word));
            if let (Outcome::Implied, Some(constructor)) = (&outcome, &constructor) {
                *outcome = Outcome::Construct(constructor.clone());
            }
        }
        alternatives
    }
}

fn fields(input: ParseStream) -> Result<Vec<Field>> {
    let are_named = input.peek(token::Brace);
    let content;
    if are_named {
        braced!(content in input);
    } else if input.peek(token::Paren) {
        parenthesized!(content in input);
    } else {
        return Ok(Vec::new());
    }
    let mut fields = Vec::new();
    while !content.is_empty() {
        let attributes = Attribute::parse_all(&content)?;
        let span = attributes.iter().find(|attribute| attribute.is("span"));
        let is_span = span.map_or(Ok(false), Attribute::flag)?;
        content.parse::<Visibility>()?;
        let mut member =
            Member::Unnamed(Index { index: fields.len() as u32, span: content.span() });
        if are_named {
            member = Member::Named(content.parse()?);
            content.parse::<Token![:]>()?;
        }
        fields.push(Field { member, ty: code::ty(&content)?, is_span });
        if !content.is_empty() {
            content.parse::<Token![,]>()?;
        }
    }
    Ok(fields)
}

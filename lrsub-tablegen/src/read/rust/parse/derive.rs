//! An enum or a struct, read as a rule of the same name: the one under `#[derive(Grammar)]`, or one of
//! those in an `#[ast]` module.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::{Generics, Index, Member, Result, Token, Visibility, braced, parenthesized, token};

use super::attributes::Attribute;
use super::{Reader, code, header};
use crate::read::rust::report::Report;
use crate::read::rust::syntax::{
    Alternative, AlternativeAttributes, Constructor, Field, Name, Outcome, Rule, Source,
};
use crate::read::rust::{Origin, Type};

pub fn item(input: ParseStream, report: &mut Report) -> Result<Source> {
    let mut heading = Heading::parse(input)?;
    let mut reader = Reader::for_type(Origin::Derive, &heading, report);
    reader.options(&heading.attributes);
    reader.grammar_attributes(&heading.attributes);
    let rule = reader.type_rule(input, &mut heading)?;
    reader.source.interface.generics = heading.generics;
    reader.source.rules.insert(0, rule);
    Ok(reader.source)
}

/// What comes before the variants of an enum or the fields of a struct.
pub struct Heading {
    pub attributes: Vec<Attribute>,
    visibility: Visibility,
    is_enum: bool,
    pub name: Ident,
    pub generics: Generics,
}

impl Heading {
    pub fn parse(input: ParseStream) -> Result<Self> {
        let attributes = Attribute::parse_all(input)?;
        let visibility = input.parse()?;
        let is_enum = input.peek(Token![enum]);
        if !is_enum && !input.peek(Token![struct]) {
            return Err(input.error("`Grammar` is derived for an enum or a struct"));
        }
        input.parse::<TokenTree>()?;
        let (name, generics) = (input.parse()?, header::generics(input)?);
        Ok(Self { attributes, visibility, is_enum, name, generics })
    }
}

impl<'a> Reader<'a> {
    /// A reader for the grammar that starts from the type under `heading`.
    pub(super) fn for_type(origin: Origin, heading: &Heading, report: &'a mut Report) -> Self {
        let Heading { visibility, name, generics, .. } = heading;
        Self::new(origin, visibility.clone(), name.clone(), generics.clone(), report)
    }

    /// Reads the declarations in each `#[grammar(...)]` among `attributes`.
    pub(super) fn grammar_attributes(&mut self, attributes: &[Attribute]) {
        for attribute in attributes.iter().filter(|attribute| attribute.is("grammar")) {
            let result = attribute.arguments("skip \" \";", |input| {
                self.declarations(input, &[]);
                Ok(())
            });
            result.unwrap_or_else(|error| self.report.syntax_error(error));
        }
    }

    /// Reads the rest of a type as a `pub rule`. It uses up the attributes of `heading`, and gives it
    /// the `where` clause of a tuple struct.
    pub(super) fn type_rule(&mut self, input: ParseStream, heading: &mut Heading) -> Result<Rule> {
        let (name, attributes) = (heading.name.clone(), std::mem::take(&mut heading.attributes));
        let display = self.display(&attributes);
        let mut alternatives = Vec::new();
        if heading.is_enum {
            let variants;
            braced!(variants in input);
            while !variants.is_empty() {
                alternatives.extend(self.variant(&variants, &name)?);
            }
            alternatives.extend(self.productions(attributes, None));
        } else {
            let constructor =
                Constructor { path: vec![name.clone()], fields: self.fields(input, true)? };
            alternatives = self.productions(attributes, Some(constructor));
            if input.peek(Token![where]) {
                code::check_size(input, |_| false)?;
                heading.generics.where_clause = input.parse()?;
            }
            input.parse::<Option<Token![;]>>()?;
        }
        if alternatives.is_empty() && !self.report.has_errors() {
            let error = self.report.error(name.span(), format!("`{name}` has no productions"));
            error.help("say how each variant is written, as in `#[rule(Expr \"+\" Expr)]`");
        }

        let (_, arguments, _) = heading.generics.split_for_impl();
        Ok(Rule {
            ty: Type::written(quote!(#name #arguments)),
            name,
            docs: TokenStream::new(),
            is_public: true,
            is_inline: false,
            is_type: true,
            display,
            then: None,
            parameters: Vec::new(),
            alternatives,
        })
    }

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
        let is_built = attributes.iter().any(|attribute| attribute.is("rule"));
        self.check_part(&attributes, is_built);
        let name: Ident = input.parse()?;
        let constructor =
            Constructor { path: vec![owner.clone(), name], fields: self.fields(input, is_built)? };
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

    /// `is_built` tells whether a rule fills them.
    fn fields(&mut self, input: ParseStream, is_built: bool) -> Result<Vec<Field>> {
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
            self.check_part(&attributes, is_built);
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
}

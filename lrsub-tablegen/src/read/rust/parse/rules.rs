//! `rule name<X> -> Type { alternatives }`

use proc_macro2::{Ident, Span, TokenTree};
use quote::quote;
use syn::parse::ParseStream;
use syn::{LitInt, Result, Token, braced, token};

use super::attributes::Attribute;
use super::{Reader, code, habits, run_on, symbols, word, written_type};
use crate::read::rust::syntax::{Alternative, AlternativeAttributes, Name, Outcome, Rule};
use crate::read::rust::{Extent, Type};

impl Reader<'_> {
    /// What follows `rule`.
    pub(super) fn rule(
        &mut self,
        input: ParseStream,
        attributes: Vec<Attribute>,
        is_public: bool,
    ) -> Result<()> {
        let docs = attributes.iter().filter(|attribute| attribute.is("doc"));
        let docs = quote!(#(#docs)*);
        let (mut is_inline, mut display, mut then) = (false, None, None);
        self.apply_attributes(attributes, "a rule", &["inline", "display", "then"], |attribute| {
            match &*attribute.name.text {
                "inline" => attribute.flag().map(|flag| is_inline = flag),
                "then" => attribute.function().map(|function| then = Some(function)),
                _ => attribute.rule_display().map(|text| display = Some(text)),
            }
        });
        let name = word(input, "expected the name of the rule")?;
        let parameters = symbols::in_angles(input, |input| word(input, "expected a parameter"))?;
        let ty = match input.parse::<Option<Token![->]>>()? {
            Some(_) => written_type(input)?,
            None => Type::Unit,
        };
        if !input.peek(token::Brace) {
            return Err(input.error("expected `-> Type`, or the rule's alternatives in braces"));
        }
        let body;
        braced!(body in input);
        if body.is_empty() {
            self.report
                .error(name.span(), format!("`{name}` has no alternatives"))
                .help("an alternative that matches nothing is written `()` or `=> value`");
        }
        let alternatives = self.alternatives(&body, &name);
        let named = alternatives.iter().filter_map(|it| it.attributes.name.as_ref());
        for alternative in named.filter(|_| is_inline) {
            self.report
                .error(alternative.span, format!("`{name}` is inlined, so it has no node to name"))
                .help("remove `#[inline]`, or name the alternatives that use this rule");
        }
        let rule = Rule {
            name,
            docs,
            is_public,
            is_inline,
            is_type: false,
            display,
            then,
            parameters,
            ty,
            alternatives,
        };
        self.source.rules.push(rule);
        Ok(())
    }

    fn alternatives(&mut self, input: ParseStream, rule: &Ident) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        while !input.is_empty() {
            let alternative = self.attempt(input, |reader, input| {
                if input.peek(Token![,]) {
                    return Err(input.error("expected an alternative; an empty one is `()`"));
                }
                let alternative = reader.alternative(input, input.span())?;
                if let Outcome::Code(code) = &alternative.outcome {
                    run_on::check(&code.tokens)?;
                }
                // Only an action that ends in a block can end before anything but `,` or `;`.
                let has_action = matches!(alternative.outcome, Outcome::Code(_));
                let is_closed = input.is_empty() || has_action && !input.peek(Token![;]);
                if input.parse::<Option<Token![,]>>()?.is_none() && !is_closed {
                    return Err(habits::after_alternative(input));
                }
                Ok(alternative)
            });
            match alternative {
                Some(alternative) => alternatives.push(alternative),
                None => {
                    let start = input.cursor();
                    skip_alternative(input);
                    self.salvage(rule, start, input.cursor());
                }
            }
        }
        alternatives
    }

    /// Reads one alternative, which is said to be at `fallback` if it has no symbols.
    pub(super) fn alternative(
        &mut self,
        input: ParseStream,
        fallback: Span,
    ) -> Result<Alternative> {
        let mut attributes = AlternativeAttributes::default();
        self.alternative_attributes(Attribute::parse_all(input)?, &mut attributes);
        let first = if input.is_empty() { fallback } else { input.span() };
        let items = symbols::right_side(input)?;
        let start = Extent::from(first);
        let extent = items.last().map_or(start, |last| start.to(last.symbol.extent));
        let outcome = code::action(input)?.map_or(Outcome::Implied, Outcome::Code);
        let alternative = Alternative { attributes, items, outcome, extent };
        let AlternativeAttributes { precedence, yields_to, priority, .. } = &alternative.attributes;
        let names = precedence.iter().map(|(name, _)| name).chain(yields_to);
        let mut spans = names.map(|name| name.span).chain(priority.map(|(_, span)| span));
        if let Some(span) = spans.find(|_| alternative.is_hole()) {
            let error = self.report.error(span, "a `!` has no conflict for this to settle");
            error.help("remove the attribute");
        }
        Ok(alternative)
    }

    pub(super) fn alternative_attributes(
        &mut self,
        written: Vec<Attribute>,
        to: &mut AlternativeAttributes,
    ) {
        let mut precedence = None;
        let known = ["prec", "yield_to", "priority", "span", "name"];
        self.apply_attributes(written, "an alternative", &known, |one| {
            match &*one.name.text {
                "prec" => precedence = Some(one.arguments("NEG", symbols::name)?),
                "name" => {
                    let name = |input: ParseStream| word(input, "expected a name with no quotes");
                    to.name = Some(Name::word(&one.arguments("IfStatement", name)?));
                }
                "priority" => {
                    let number = one.arguments("1", |it| it.parse::<LitInt>()?.base10_parse())?;
                    to.priority = Some((number, one.name.span));
                }
                "span" => to.span = Some(one.arguments("whole", |input| input.parse())?),
                _ => one.arguments("\"(\"", |input| {
                    while to.yields_to.is_empty() || !input.is_empty() {
                        to.yields_to.push(symbols::name_or_end(input)?);
                        input.parse::<Option<Token![,]>>()?;
                    }
                    Ok(())
                })?,
            }
            Ok(())
        });
        if let Some(name) = precedence {
            let place = self.report.place(name.span);
            to.precedence = Some((name, place));
        }
    }
}

/// Passes over a broken alternative, taking care not to stop at a comma inside its action.
fn skip_alternative(input: ParseStream) {
    let mut open_angles = 0_usize;
    while !input.is_empty() {
        if input.peek(Token![=>]) {
            if code::action(input).is_ok() {
                let _ = input.parse::<Option<Token![;]>>();
                let _ = input.parse::<Option<Token![,]>>();
                return;
            }
            continue;
        }
        if let Ok(TokenTree::Punct(punct)) = input.parse() {
            match punct.as_char() {
                '<' => open_angles += 1,
                '>' => open_angles = open_angles.saturating_sub(1),
                ',' if open_angles == 0 => return,
                _ => {}
            }
        }
    }
}

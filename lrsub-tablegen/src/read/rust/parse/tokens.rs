//! `token`, `skip`, `pattern` and `mode`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Error, Lit, LitInt, LitStr, Path, Result, Token, braced};

use super::attributes::Attribute;
use super::{Reader, code, header, peek_word, symbols, word, written_type};
use crate::grammar::{Costs, PatternKind};
use crate::read::rust::syntax::{
    Matcher, Name, Switch, TextPattern, TokenAttributes, TokenDeclaration,
};

const ATTRIBUTES: [&str; 10] = [
    "display",
    "sample",
    "cost",
    "never_insert",
    "priority",
    "ignore_case",
    "contextual",
    "push",
    "pop",
    "then",
];

impl Reader<'_> {
    pub(super) fn mode(&mut self, input: ParseStream) -> Result<()> {
        let mut modes = vec![mode_name(input)?];
        while input.parse::<Option<Token![,]>>()?.is_some() {
            modes.push(mode_name(input)?);
        }
        let body;
        braced!(body in input);
        self.declarations(&body, &modes);
        Ok(())
    }

    /// What follows `pattern`.
    pub(super) fn named_pattern(&mut self, input: ParseStream) -> Result<()> {
        let expected = "expected a name and a regex, as in `pattern DIGITS = r\"[0-9]+\";`";
        let name = Name::word(&word(input, expected)?);
        input.parse::<Token![=]>().map_err(|error| Error::new(error.span(), expected))?;
        let pattern = text_pattern(input)?;
        if let Some(callback) = pattern.guard.as_ref().or(pattern.callback.as_ref()) {
            return Err(Error::new_spanned(
                callback,
                "only a token or a `skip` can have a callback",
            ));
        }
        if input.peek(Token![|]) {
            return Err(input.error("a `pattern` is one regex: write the `|` inside it"));
        }
        self.source.patterns.push((name, pattern));
        Ok(())
    }

    /// What follows `token` or `skip`.
    pub(super) fn token(
        &mut self,
        input: ParseStream,
        keyword: &Ident,
        written: Vec<Attribute>,
        modes: &[Name],
    ) -> Result<()> {
        let docs = written.iter().filter(|attribute| attribute.is("doc"));
        let mut attributes = TokenAttributes { docs: quote!(#(#docs)*), ..Default::default() };
        self.apply_attributes(written, "a token", &ATTRIBUTES, |one| apply(one, &mut attributes));
        let skip_name = if keyword == "skip" { skip_name(input)? } else { None };
        let mut declare = |name, ty, matcher, code| {
            let (attributes, modes, span) = (attributes.clone(), modes.to_vec(), keyword.span());
            let skip_name = skip_name.clone();
            let declaration =
                TokenDeclaration { name, skip_name, ty, matcher, code, attributes, modes, span };
            self.source.tokens.push(declaration);
        };
        if keyword == "skip" {
            let patterns = text_patterns(input)?;
            if let Some(guard) = patterns.iter().find_map(|pattern| pattern.guard.as_ref()) {
                return Err(Error::new_spanned(guard, "only a token can have an `if`"));
            }
            declare(None, None, Matcher::Text(patterns), None);
            return Ok(());
        }

        let mut name = symbols::name(input)?;
        if name.is_literal && !input.peek(Token![=]) && !input.peek(Token![:]) {
            loop {
                let (text, kind, span) = (name.text.clone(), PatternKind::Literal, name.span);
                let pattern = TextPattern { text, kind, guard: None, callback: None, span };
                declare(Some(name), None, Matcher::Text(vec![pattern]), None);
                if !input.peek(LitStr) {
                    return Ok(());
                }
                name = symbols::name(input)?;
            }
        }
        let ty = input.parse::<Option<Token![:]>>()?.map(|_| written_type(input)).transpose()?;
        if input.peek(Token![=>]) || input.parse::<Option<Token![=]>>()?.is_none() {
            return Err(input.error("expected `=` and a pattern, as in `= r\"[0-9]+\"`"));
        }
        let matcher = if is_text(input) {
            Matcher::Text(text_patterns(input)?)
        } else {
            Matcher::Outside(code::pattern(input)?)
        };
        declare(Some(name), ty, matcher, code::action(input)?);
        Ok(())
    }
}

/// `NAME =`, if that is next.
fn skip_name(input: ParseStream) -> Result<Option<Name>> {
    if input.cursor().ident().is_none() {
        return Ok(None);
    }
    let name = symbols::name(input)?;
    if input.peek(Token![:]) {
        return Err(input.error("skipped text has no type: an action gets it as it is written"));
    }
    let expected = "expected `=` and a pattern, as in `skip COMMENT = r\"#.*\";`";
    input.parse::<Token![=]>().map_err(|error| Error::new(error.span(), expected))?;
    Ok(Some(name))
}

fn mode_name(input: ParseStream) -> Result<Name> {
    Ok(Name::word(&word(input, "expected the name of a mode")?))
}

fn is_text(input: ParseStream) -> bool {
    input.peek(LitStr) || input.peek(syn::LitByteStr)
}

fn text_patterns(input: ParseStream) -> Result<Vec<TextPattern>> {
    let mut patterns = vec![text_pattern(input)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        patterns.push(text_pattern(input)?);
    }
    Ok(patterns)
}

fn text_pattern(input: ParseStream) -> Result<TextPattern> {
    let expected = "expected a literal `\"…\"`, a regex `r\"…\"` or a regex over bytes `br\"…\"`";
    if !is_text(input) {
        return Err(input.error(expected));
    }
    let literal: Lit = input.parse()?;
    let is_raw = symbols::is_raw(&literal);
    let (text, kind) = match &literal {
        Lit::Str(text) if is_raw => (text.value(), PatternKind::Regex),
        Lit::Str(text) => (text.value(), PatternKind::Literal),
        Lit::ByteStr(bytes) if is_raw => {
            (String::from_utf8_lossy(&bytes.value()).into_owned(), PatternKind::ByteRegex)
        }
        _ => return Err(Error::new(literal.span(), expected)),
    };
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| Path::parse_mod_style(input));
    let (guard, mut callback) = (guard.transpose()?.map(ToTokens::into_token_stream), None);
    if peek_word(input, "with") {
        input.parse::<Ident>()?;
        callback = Some(Path::parse_mod_style(input)?.into_token_stream());
    }
    Ok(TextPattern { text, kind, guard, callback, span: literal.span() })
}

fn apply(attribute: &Attribute, to: &mut TokenAttributes) -> Result<()> {
    let name = &attribute.name;
    let is_for_scanner = matches!(&*name.text, "priority" | "ignore_case" | "push" | "pop");
    if is_for_scanner || attribute.is("contextual") || attribute.is("then") {
        to.for_scanner.get_or_insert_with(|| name.clone());
    }
    if !is_for_scanner {
        to.for_token.get_or_insert_with(|| name.clone());
    }
    match &*name.text {
        "display" => {
            let text: LitStr = attribute.arguments("\"a number\"", |input| input.parse())?;
            to.display = Some(text.value());
        }
        "sample" => {
            to.sample = Some(attribute.arguments("\"0\"", |input| input.parse::<TokenStream>())?);
        }
        "cost" => {
            let costs = to.costs.get_or_insert_default();
            attribute.settings("insert = 2", |edit, input| cost(&edit, input, costs))?;
        }
        "never_insert" => {
            attribute.flag()?;
            if to.costs.get_or_insert_default().insert.take() != Costs::default().insert {
                return Err(Error::new(name.span, NEVER_INSERTED));
            }
        }
        "priority" => {
            to.priority =
                attribute.arguments("1", |input| input.parse::<LitInt>()?.base10_parse())?;
        }
        "then" => to.then = Some(attribute.function()?),
        "ignore_case" => to.ignore_case = attribute.flag()?,
        "contextual" => to.is_contextual = attribute.flag()?,
        _ if to.switch.is_some() => {
            return Err(Error::new(name.span, "a token cannot both push and pop a mode"));
        }
        "push" => to.switch = Some(Switch::Push(attribute.arguments("string", mode_name)?)),
        _ => to.switch = attribute.flag()?.then_some(Switch::Pop),
    }
    Ok(())
}

const NEVER_INSERTED: &str = "a token that is never inserted can have no cost of insertion";

fn cost(edit: &Ident, input: ParseStream, costs: &mut Costs) -> Result<()> {
    let price = header::number(input, edit, 1, u8::MAX.into()).map_err(|error| {
        let reason = "with a free edit, no repair would be cheaper than one that goes on for ever";
        Error::new(error.span(), format!("{error}; {reason}"))
    })? as u8;
    match &*edit.to_string() {
        "insert" if costs.insert.is_none() => return Err(Error::new(edit.span(), NEVER_INSERTED)),
        "insert" => costs.insert = Some(price),
        "delete" => costs.delete = price,
        "replace" => costs.replace = Some(price),
        _ => return Err(Error::new(edit.span(), "expected `insert`, `delete` or `replace`")),
    }
    Ok(())
}

//! The right side of an alternative: symbols, their bindings, groups and repetitions.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Lit, LitStr, Result, Token, parenthesized, token};

use super::{habits, word};
use crate::read::rust::Extent;
use crate::read::rust::syntax::{Item, List, Name, Symbol, SymbolKind};

/// How deep groups, repetitions and arguments may nest.
const MAX_DEPTH: usize = 32;

const LONE_HOLE: &str = "`!` stands for a whole phrase, so it is an alternative by itself: write \
                         `! => value` in the rule for the part that may be missing";

/// Reads the symbols of an alternative: `!`, or a [`sequence`].
pub fn right_side(input: ParseStream) -> Result<Vec<Item>> {
    let has_span = input.peek2(Token![@]) && input.peek3(Token![!]);
    if !has_span && !input.peek(Token![!]) {
        return sequence(input, 0);
    }
    let span = has_span.then(|| input.parse()).transpose()?;
    input.parse::<Option<Token![@]>>()?;
    let mark = input.parse::<Token![!]>()?.span;
    if starts_item(input) && !has_span {
        let other = "It is no lookahead predicate: `#[yield_to(…)]` makes an alternative give way";
        return Err(Error::new(mark, format!("{LONE_HOLE}. {other}")));
    }
    let is_repeated = input.peek(Token![?]) || input.peek(Token![*]) || input.peek(Token![+]);
    if is_repeated || starts_item(input) {
        return Err(Error::new(mark, LONE_HOLE));
    }
    let symbol = Symbol { kind: SymbolKind::Hole, extent: mark.into() };
    Ok(vec![Item { span, binding: None, is_discarded: true, symbol }])
}

fn starts_item(input: ParseStream) -> bool {
    input.peek(Ident::peek_any)
        || input.peek(Lit)
        || input.peek(token::Paren)
        || input.peek(token::Bracket)
        || input.peek(Token![!])
}

/// Reads items for as long as one is next.
fn sequence(input: ParseStream, depth: usize) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    while starts_item(input) {
        let mut span = None;
        if input.peek2(Token![@]) {
            span = Some(input.parse()?);
            input.parse::<Token![@]>()?;
        }
        let is_discarded = input.peek(Token![_]);
        let binding = binding(input)?.filter(|_| !is_discarded);
        if binding.is_some() && input.peek(Token![!]) {
            return Err(input.error("`!` has no value to name; `at @ !` names its span"));
        }
        items.push(Item { span, binding, is_discarded, symbol: symbol(input, depth)? });
    }
    Ok(items)
}

/// The pattern before a `:`, if one is next: `x`, `mut x`, `(a, b)`, `[a, b]` or `Name { a, b }`.
fn binding(input: ParseStream) -> Result<Option<TokenStream>> {
    let length = if input.peek(Token![mut]) || input.peek2(token::Brace) { 2 } else { 1 };
    let has_colon = if length == 2 { input.peek3(Token![:]) } else { input.peek2(Token![:]) };
    if !has_colon {
        return Ok(None);
    }
    if input.peek(Lit) {
        return Err(input.error("expected a name before `:`, as in `name:symbol`"));
    }
    let mut tokens = Vec::new();
    for _ in 0..length {
        tokens.push(input.parse::<TokenTree>()?);
    }
    input.parse::<Token![:]>()?;
    Ok(Some(match &tokens[..] {
        // Any pattern may stand in parentheses, about which the compiler would warn.
        [TokenTree::Group(group)] if is_wrapper(group) => group.stream(),
        _ => tokens.into_iter().collect(),
    }))
}

fn is_wrapper(group: &proc_macro2::Group) -> bool {
    let is_comma = |token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
    group.delimiter() == Delimiter::Parenthesis
        && !group.stream().is_empty()
        && !group.stream().into_iter().any(is_comma)
}

fn symbol(input: ParseStream, mut depth: usize) -> Result<Symbol> {
    let mut symbol = primary(input, depth)?;
    while input.peek(Token![?]) || input.peek(Token![*]) || input.peek(Token![+]) {
        depth = deeper(input, depth)?;
        let (is_optional, may_be_empty) = (input.peek(Token![?]), input.peek(Token![*]));
        let mut extent = symbol.extent.to(input.parse::<TokenTree>()?.span());
        let kind = if is_optional {
            SymbolKind::Optional(symbol.into())
        } else {
            // `item ** ","` would be ambiguous, and is how some other tools write a separator.
            let is_doubled =
                if may_be_empty { input.peek(Token![*]) } else { input.peek(Token![+]) };
            if is_doubled && input.peek2(LitStr) {
                return Err(input.error("a separator follows `%`, as in `item* % \",\"`"));
            }
            let is_separated = input.parse::<Option<Token![%]>>()?.is_some();
            let may_end_in_separator = input.parse::<Option<Token![%]>>()?.is_some();
            let separator = is_separated.then(|| primary(input, depth)).transpose()?;
            extent = separator.as_ref().map_or(extent, |last| extent.to(last.extent));
            let list = List { item: symbol, may_be_empty, separator, may_end_in_separator };
            SymbolKind::List(list.into())
        };
        symbol = Symbol { kind, extent };
    }
    if input.peek(Token![%]) {
        return Err(input.error("a separator follows `*` or `+`, as in `item* % \",\"`"));
    }
    Ok(symbol)
}

fn deeper(input: ParseStream, depth: usize) -> Result<usize> {
    if depth == MAX_DEPTH {
        return Err(input.error(format!("symbols nest more than {MAX_DEPTH} deep")));
    }
    Ok(depth + 1)
}

fn primary(input: ParseStream, depth: usize) -> Result<Symbol> {
    if input.peek(token::Paren) {
        return group(input, deeper(input, depth)?);
    }
    if input.peek(Token![!]) {
        return Err(input.error(LONE_HOLE));
    }
    let name = name(input)?;
    let arguments = in_angles(input, |input| symbol(input, deeper(input, depth)?))?;
    let start = Extent::from(name.span);
    let extent = arguments.last().map_or(start, |last| start.to(last.extent));
    Ok(Symbol { kind: SymbolKind::Named(name, arguments), extent })
}

fn group(input: ParseStream, depth: usize) -> Result<Symbol> {
    let content;
    let extent = parenthesized!(content in input).span.join().into();
    let mut sequences = vec![sequence(&content, depth)?];
    while content.parse::<Option<Token![|]>>()?.is_some() {
        sequences.push(sequence(&content, depth)?);
    }
    if content.peek(Token![=>]) || content.peek(Token![#]) {
        let message = "a group can have no action or attribute; make it an `#[inline] rule`";
        return Err(content.error(message));
    }
    if !content.is_empty() {
        return Err(content.error("expected a symbol, `|` or `)`"));
    }
    Ok(Symbol { kind: SymbolKind::Group(sequences), extent })
}

/// `<a, b>`, if it is next.
pub fn in_angles<T>(
    input: ParseStream,
    parse: impl Fn(ParseStream) -> Result<T>,
) -> Result<Vec<T>> {
    let mut all = Vec::new();
    if input.parse::<Option<Token![<]>>()?.is_some() {
        all.push(parse(input)?);
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.peek(Token![>]) {
            all.push(parse(input)?);
        }
        input.parse::<Token![>]>().map_err(|_| input.error("expected `,` or `>`"))?;
    }
    Ok(all)
}

/// A name, or a literal in quotes.
pub fn name(input: ParseStream) -> Result<Name> {
    if !input.peek(LitStr) {
        return Ok(Name::word(&word(input, habits::instead_of_name(input))?));
    }
    let literal: LitStr = input.parse()?;
    if is_raw(&literal) {
        let message = "a regex needs a name: declare `token NAME = r\"…\";` and use `NAME` here";
        return Err(Error::new(literal.span(), message));
    }
    Ok(Name { text: literal.value(), is_literal: true, span: literal.span() })
}

/// A name, or `$end` for the end of the input.
pub fn name_or_end(input: ParseStream) -> Result<Name> {
    if input.parse::<Option<Token![$]>>()?.is_none() {
        return name(input);
    }
    let word = name(input)?;
    Ok(Name { text: format!("${}", word.text), ..word })
}

pub fn is_raw(literal: &impl ToTokens) -> bool {
    literal.to_token_stream().to_string().trim_start_matches('b').starts_with('r')
}

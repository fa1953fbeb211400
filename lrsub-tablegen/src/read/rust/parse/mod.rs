//! From tokens to a [`Source`]. A declaration or an alternative that cannot be read is reported
//! and passed over.

mod ast;
mod attributes;
mod code;
mod derive;
mod habits;
mod header;
mod layout;
mod mistakes;
mod rules;
mod run_on;
mod salvage;
mod symbols;
mod tokens;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Result, Token, Visibility, token};

use super::report::Report;
use super::syntax::{Level, Name, Source};
use super::{Context, Origin, Type};
use crate::grammar::Associativity;
use attributes::Attribute;

/// How deep brackets may nest, in actions too.
const MAX_BRACKET_DEPTH: usize = 128;

/// The words that show a `;` to be missing before them. Any word can still be a name.
pub(super) const KEYWORDS: [&str; 11] = [
    "rule", "token", "skip", "left", "right", "nonassoc", "mode", "context", "error", "tokens",
    "pub",
];

/// The other words that begin a declaration.
const SOFT_KEYWORDS: [&str; 5] = ["precedence", "mistake", "pattern", "layout", "state"];

/// Gives `None` if not even the grammar's name can be read.
pub(super) fn source(origin: Origin, tokens: TokenStream, report: &mut Report) -> Option<Source> {
    let parse = |input: ParseStream| match origin {
        Origin::Macro => {
            let mut reader = Reader::after_header(input, report)?;
            reader.declarations(input, &[]);
            Ok(reader.source)
        }
        Origin::Derive => derive::item(input, report),
        Origin::Module => ast::module(input.parse()?, report),
    };
    let result = check_depth(&tokens).and_then(|()| parse.parse2(tokens));
    result.map_err(|error| report.syntax_error(error)).ok()
}

/// syn recurses on brackets, so their depth is checked before it sees them.
pub(super) fn check_depth(tokens: &TokenStream) -> Result<()> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_BRACKET_DEPTH => {
                let message = format!("brackets nest more than {MAX_BRACKET_DEPTH} deep");
                return Err(Error::new(group.span_open(), message));
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    Ok(())
}

struct Reader<'a> {
    source: Source,
    report: &'a mut Report,
}

impl Reader<'_> {
    /// Reads to the end of `input`, which is the body of a block for `modes` if there are any.
    fn declarations(&mut self, input: ParseStream, modes: &[Name]) {
        while !input.is_empty() {
            if self.attempt(input, |reader, input| reader.declaration(input, modes)).is_none() {
                self.skip_declaration(input);
            }
        }
    }

    /// Runs `parse`. If that fails, reports why and leaves `input` where it was.
    fn attempt<T>(
        &mut self,
        input: ParseStream,
        parse: impl FnOnce(&mut Self, ParseStream) -> Result<T>,
    ) -> Option<T> {
        let fork = input.fork();
        let value = parse(self, &fork).map_err(|error| self.report.syntax_error(error)).ok()?;
        input.advance_to(&fork);
        Some(value)
    }

    fn skip_declaration(&mut self, input: ParseStream) {
        loop {
            let is_last = input.peek(Token![;]) || input.peek(token::Brace);
            match input.parse() {
                Ok(TokenTree::Ident(word)) => self.source.excused.push(word.unraw().to_string()),
                Ok(TokenTree::Literal(literal)) => self.source.excused.push(literal.to_string()),
                Ok(_) if !is_last => {}
                _ => return,
            }
        }
    }

    fn declaration(&mut self, input: ParseStream, modes: &[Name]) -> Result<()> {
        let attributes = Attribute::parse_all(input)?;
        let visibility: Visibility = input.parse()?;
        let is_public = !matches!(visibility, Visibility::Inherited);
        if let Some(message) = habits::instead_of_declaration(input) {
            return Err(input.error(message));
        }
        let expected = "expected `rule`, `token`, `skip`, `left`, `right`, `nonassoc`, `precedence`, \
                        `mode`, `pattern`, `layout`, `state`, `mistake`, `include`, `context`, \
                        `error` or `tokens`";
        let keyword = word(input, expected)?;
        let refuse = |message: &str| Err(Error::new(keyword.span(), message));
        match &*keyword.to_string() {
            "token" | "skip" if !is_public => self.token(input, &keyword, attributes, modes)?,
            other if header::OPTIONS.contains(&other) && input.peek(Token![=]) => {
                return refuse(&format!(
                    "`{other}` is an option: write `#[lrsub({other} = …)]` on the grammar, or below \
                     `#[lrsub::ast(…)]`"
                ));
            }
            "include" => {
                return refuse(
                    "expected the path of a part, as in `include lexical;`, with nothing before it \
                     and outside any `mode`",
                );
            }
            "part" => {
                return refuse("a part has a `grammar!` of its own, which begins `part name;`");
            }
            other if !KEYWORDS.contains(&other) && !SOFT_KEYWORDS.contains(&other) => {
                return refuse(expected);
            }
            _ if !modes.is_empty() => return refuse("a mode holds only `token` and `skip`"),
            "rule" => return self.rule(input, attributes, is_public),
            _ if is_public => return refuse("only a rule can be `pub`"),
            other => {
                self.refuse_attributes(attributes, &format!("`{other}`"));
                match other {
                    "mode" => return self.mode(input),
                    "pattern" => self.named_pattern(input)?,
                    "layout" => return self.layout(input, &keyword),
                    "state" => self.state(input, &keyword)?,
                    "mistake" => self.mistake(input, &keyword)?,
                    "left" => self.level(input, Associativity::Left)?,
                    "right" => self.level(input, Associativity::Right)?,
                    "precedence" => self.level(input, Associativity::Unspecified)?,
                    "nonassoc" => self.level(input, Associativity::Nonassoc)?,
                    _ => self.interface_type(input, &keyword)?,
                }
            }
        }
        self.semicolon(input)
    }

    /// A missing `;` before another declaration spoils neither of them.
    fn semicolon(&mut self, input: ParseStream) -> Result<()> {
        if input.parse::<Option<Token![;]>>()?.is_some() {
            return Ok(());
        }
        let error = input.error("expected `;`");
        if !input.is_empty() && !starts_declaration(input) {
            return Err(error);
        }
        self.report.syntax_error(error);
        Ok(())
    }

    fn level(&mut self, input: ParseStream, associativity: Associativity) -> Result<()> {
        let mut names = vec![symbols::name(input)?];
        // Lowering knows the tokens, and so whether a keyword among these is the name of one.
        let has_only_names = has_only_names(input);
        while !input.is_empty()
            && !input.peek(Token![;])
            && (has_only_names || !starts_declaration(input))
        {
            names.push(symbols::name(input)?);
        }
        self.source.levels.push(Level { associativity, names });
        Ok(())
    }

    fn state(&mut self, input: ParseStream, keyword: &Ident) -> Result<()> {
        if self.source.state.replace(quote::ToTokens::into_token_stream(code::ty(input)?)).is_some()
        {
            self.report.error(keyword.span(), "`state` is declared twice");
        }
        Ok(())
    }

    /// The rest of a `context`, `error` or `tokens` declaration.
    fn interface_type(&mut self, input: ParseStream, keyword: &Ident) -> Result<()> {
        let interface = &mut self.source.interface;
        let is_repeated = if keyword == "context" {
            if !input.peek2(Token![:]) {
                return Err(input.error("expected a name and a type, as in `context names: Names`"));
            }
            let name = input.parse()?;
            input.parse::<Token![:]>()?;
            interface.context.replace(Context { name, ty: written_type(input)? }).is_some()
        } else {
            let slot = if keyword == "error" { &mut interface.error } else { &mut interface.token };
            slot.replace(written_type(input)?).is_some()
        };
        if is_repeated {
            self.report.error(keyword.span(), format!("`{keyword}` is declared twice"));
        }
        Ok(())
    }
}

/// Whether there are only names and literals up to a `;`.
fn has_only_names(input: ParseStream) -> bool {
    let rest = input.fork();
    while symbols::name(&rest).is_ok() {
        if rest.peek(Token![;]) {
            return true;
        }
    }
    false
}

fn starts_declaration(input: ParseStream) -> bool {
    input.peek(Token![#]) || KEYWORDS.iter().any(|keyword| peek_word(input, keyword))
}

fn peek_word(input: ParseStream, expected: &str) -> bool {
    input.cursor().ident().is_some_and(|(word, _)| word == expected)
}

/// Any word, even one that Rust reserves: grammars have rules named `type` and `if`.
fn word(input: ParseStream, expected: &str) -> Result<Ident> {
    if input.peek(Ident::peek_any) { Ident::parse_any(input) } else { Err(input.error(expected)) }
}

fn written_type(input: ParseStream) -> Result<Type> {
    Ok(Type::written(quote::ToTokens::into_token_stream(code::ty(input)?)))
}

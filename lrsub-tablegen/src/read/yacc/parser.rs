//! Collects a yacc file's declarations and productions, with symbols still as names.

use std::collections::HashSet;
use std::ops::Range;

use super::lexer::{Kind, Token, Tokens};
use super::{Dialect, Malformed};
use crate::grammar::Associativity;
use crate::options::Algorithm;

/// The three ways to write a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Quoting {
    Bare,
    Single,
    Double,
}

/// One occurrence of a symbol.
#[derive(Clone, Debug)]
pub(super) struct Mention<'a> {
    pub text: &'a str,
    pub quoting: Quoting,
    pub range: Range<usize>,
}

/// A token in `%token`, `%left` or the like.
pub(super) struct TokenDeclaration<'a> {
    pub token: Mention<'a>,
    pub number: Option<usize>,
    pub alias: Option<Mention<'a>>,
    pub precedence: Option<(u32, Associativity)>,
}

/// The counts of `%expect` and `%expect-rr`, each with its text.
#[derive(Default)]
pub(super) struct Counts {
    pub shift_reduce: Option<(usize, Range<usize>)>,
    pub reduce_reduce: Option<(usize, Range<usize>)>,
}

pub(super) enum Part<'a> {
    Symbol(Mention<'a>),
    MidRuleAction(Range<usize>, Counts),
}

pub(super) struct Production<'a> {
    pub left: Mention<'a>,
    pub parts: Vec<Part<'a>>,
    pub prec: Option<Mention<'a>>,
    pub expected: Counts,
    pub range: Range<usize>,
}

/// All that matters in a file.
#[derive(Default)]
pub(super) struct Outline<'a> {
    pub dialect: Dialect,
    pub tokens: Vec<TokenDeclaration<'a>>,
    pub productions: Vec<Production<'a>>,
    pub starts: Vec<Mention<'a>>,
    /// From `%nterm` and `%type`, which may name symbols that have no productions.
    pub typed: HashSet<&'a str>,
    /// From `%epp`.
    pub displays: Vec<(Mention<'a>, &'a str)>,
    pub avoid_insert: Vec<Mention<'a>>,
    pub expected: Counts,
    pub expected_unused: Vec<Mention<'a>>,
    pub algorithm: Option<Algorithm>,
    pub generalized: bool,
    pub keeps_unreachable_states: bool,
    pub no_default_prec: bool,
}

/// Directives that only shape the generated code.
const IGNORED: &str = "actiontype code debug defines destructor error-verbose \
    file-prefix fixed-output-files grmtools header ident initial-action language \
    lex-param locations name-prefix no-lines nondeterministic-parser output param parse-generics \
    parse-param printer pure-parser require skeleton token-table union verbose yacc \
    after-shift before-reduce after-reduce after-shift-error-token after-pop-stack";

pub(super) fn parse<'a>(tokens: &'a Tokens, text: &'a str) -> Result<Outline<'a>, Malformed> {
    let outline = Outline { dialect: tokens.dialect, ..Outline::default() };
    let mut parser = Parser { text, rest: &tokens.list, previous: 0..0, levels: 0, outline };
    parser.declarations()?;
    parser.rules()?;
    Ok(parser.outline)
}

struct Parser<'a> {
    text: &'a str,
    /// Never empty: the end token is not consumed.
    rest: &'a [Token],
    previous: Range<usize>,
    levels: u32,
    outline: Outline<'a>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a Kind {
        &self.rest[0].kind
    }

    fn advance(&mut self) {
        self.previous = self.rest[0].range.clone();
        if self.rest.len() > 1 {
            self.rest = &self.rest[1..];
        }
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    fn unexpected(&self, wanted: &str) -> Malformed {
        let Token { kind, range } = &self.rest[0];
        let found = match kind {
            Kind::End => "the end of the grammar".to_owned(),
            Kind::Code | Kind::Prologue => "code".to_owned(),
            _ => format!("`{}`", self.text[range.clone()].lines().next().unwrap_or_default()),
        };
        Malformed::new(range.clone(), format!("expected {wanted}, found {found}"))
    }

    /// Semicolons are optional, so only `name:` or `name[reference]:` shows that a rule begins.
    fn at_rule(&self) -> bool {
        let mut after = self.rest[1..].iter().map(|token| &token.kind).take(2);
        *self.peek() == Kind::Name
            && after.find(|&kind| *kind != Kind::Reference) == Some(&Kind::Colon)
    }

    fn mention(&mut self) -> Option<Mention<'a>> {
        let range = self.rest[0].range.clone();
        let (text, quoting) = match self.peek() {
            Kind::Name => (&self.text[range.clone()], Quoting::Bare),
            Kind::Character(value) => (value.as_str(), Quoting::Single),
            Kind::String(value) => (value.as_str(), Quoting::Double),
            _ => return None,
        };
        self.advance();
        Some(Mention { text, quoting, range })
    }

    fn symbol(&mut self) -> Option<Mention<'a>> {
        if self.at_rule() { None } else { self.mention() }
    }

    fn symbols(&mut self) -> Vec<Mention<'a>> {
        let next = || {
            while self.eat(&Kind::Tag) {}
            self.symbol()
        };
        std::iter::from_fn(next).collect()
    }

    fn number(&mut self) -> Option<usize> {
        let &Kind::Number(number) = self.peek() else { return None };
        self.advance();
        Some(number)
    }

    fn count(&mut self) -> Result<(usize, Range<usize>), Malformed> {
        let start = self.previous.start;
        let count = self.number().ok_or_else(|| self.unexpected("a number"))?;
        Ok((count, start..self.previous.end))
    }

    fn declarations(&mut self) -> Result<(), Malformed> {
        while !self.eat(&Kind::Divider) {
            match self.peek() {
                Kind::Directive(name) => self.declaration(name)?,
                Kind::Prologue | Kind::Semicolon => self.advance(),
                Kind::End => return Err(self.unexpected("`%%` and then rules")),
                _ if self.at_rule() => {
                    let error = Malformed::new(self.rest[0].range.clone(), "a rule before `%%`");
                    return Err(error.help("put a line with `%%` between declarations and rules"));
                }
                _ => return Err(self.unexpected("a declaration or `%%`")),
            }
        }
        Ok(())
    }

    fn declaration(&mut self, name: &str) -> Result<(), Malformed> {
        self.advance();
        match name {
            "token" | "term" => self.tokens(None)?,
            "left" => self.tokens(Some(Associativity::Left))?,
            "right" => self.tokens(Some(Associativity::Right))?,
            "nonassoc" | "binary" => self.tokens(Some(Associativity::Nonassoc))?,
            "precedence" => self.tokens(Some(Associativity::Unspecified))?,
            "start" | "type" | "nterm" | "avoid-insert" | "expect-unused" => {
                let symbols = self.symbols();
                match name {
                    "start" if symbols.is_empty() => return Err(self.unexpected("a rule's name")),
                    "start" => self.outline.starts.extend(symbols),
                    "avoid-insert" => self.outline.avoid_insert.extend(symbols),
                    "expect-unused" => self.outline.expected_unused.extend(symbols),
                    _ => self.outline.typed.extend(symbols.iter().map(|symbol| symbol.text)),
                }
            }
            "epp" => {
                let token = self.symbol().ok_or_else(|| self.unexpected("a token"))?;
                let display = self.symbol().ok_or_else(|| self.unexpected("a string"))?;
                self.outline.displays.push((token, display.text));
            }
            "expect" => self.outline.expected.shift_reduce = Some(self.count()?),
            "expect-rr" => self.outline.expected.reduce_reduce = Some(self.count()?),
            "glr-parser" => self.outline.generalized = true,
            "default-prec" | "no-default-prec" => {
                self.outline.no_default_prec = name != "default-prec"
            }
            "define" => self.define()?,
            "implicit-tokens" => {
                let message = "`%implicit_tokens` is not supported";
                return Err(Malformed::new(self.previous.clone(), message).help(
                    "take it out and leave those tokens out of the input; in a `grammar!`, `skip` them",
                ));
            }
            _ if IGNORED.split(' ').any(|ignored| ignored == name) => self.skip_arguments(),
            _ => {
                let message = match name {
                    "prec" | "empty" | "dprec" | "merge" => "belongs in a rule's alternative",
                    _ => "is not a directive of yacc, Bison or grmtools",
                };
                return Err(Malformed::new(self.previous.clone(), format!("`%{name}` {message}")));
            }
        }
        Ok(())
    }

    fn skip_arguments(&mut self) {
        while self.symbol().is_some()
            || self.number().is_some()
            || [Kind::Code, Kind::Tag, Kind::Equals].iter().any(|kind| self.eat(kind))
        {}
    }

    fn define(&mut self) -> Result<(), Malformed> {
        let variable = self.symbol().ok_or_else(|| self.unexpected("a variable's name"))?;
        let start = self.previous.end;
        self.skip_arguments();
        let value = &self.text[start..self.previous.end];
        let refuse = |values: &str| {
            Malformed::new(self.previous.clone(), format!("`{}` must be {values}", variable.text))
        };
        match &*variable.text.replace('_', "-") {
            "lr.type" => {
                let known = Algorithm::NAMED.iter().rev().find(|(name, _)| value.contains(name));
                let known = known.ok_or_else(|| refuse("`lalr`, `ielr` or `canonical-lr`"))?;
                self.outline.algorithm = Some(known.1);
            }
            "lr.keep-unreachable-state" | "lr.keep-unreachable-states" => {
                self.outline.keeps_unreachable_states =
                    match value.trim_matches(|it: char| !it.is_alphanumeric()) {
                        "" | "true" => true,
                        "false" => false,
                        _ => return Err(refuse("`true` or `false`")),
                    };
            }
            _ => {}
        }
        Ok(())
    }

    fn tokens(&mut self, associativity: Option<Associativity>) -> Result<(), Malformed> {
        self.levels += u32::from(associativity.is_some());
        let precedence = associativity.map(|associativity| (self.levels, associativity));
        let takes_aliases = precedence.is_none() && self.outline.dialect == Dialect::Bison;
        let before = self.outline.tokens.len();
        loop {
            while self.eat(&Kind::Tag) {}
            let Some(token) = self.symbol() else { break };
            let number = self.number();
            let is_alias =
                token.quoting != Quoting::Double && matches!(self.peek(), Kind::String(_));
            let alias = if takes_aliases && is_alias { self.symbol() } else { None };
            self.outline.tokens.push(TokenDeclaration { token, number, alias, precedence });
        }
        if self.outline.tokens.len() == before { Err(self.unexpected("a token")) } else { Ok(()) }
    }

    fn rules(&mut self) -> Result<(), Malformed> {
        let divider = self.previous.clone();
        let mut left = None;
        loop {
            match (self.peek(), &left) {
                (Kind::End, None) => return Err(Malformed::new(divider, "no rules follow `%%`")),
                (Kind::End, Some(_)) => return Ok(()),
                (Kind::Semicolon | Kind::Prologue, _) => self.advance(),
                (Kind::Directive(name), _) => self.declaration(name)?,
                (Kind::Bar, Some(left)) => self.alternative(Mention::clone(left))?,
                _ if self.at_rule() => {
                    left = self.mention();
                    self.eat(&Kind::Reference);
                    left.clone().map_or(Ok(()), |left| self.alternative(left))?;
                }
                (Kind::Name, _) => {
                    let name = &self.text[self.rest[0].range.clone()];
                    self.advance();
                    return Err(self.unexpected(&format!("`:` after the rule name `{name}`")));
                }
                _ => return Err(self.unexpected("a rule")),
            }
        }
    }

    /// Reads from the `:` or `|` to the end of the alternative.
    fn alternative(&mut self, left: Mention<'a>) -> Result<(), Malformed> {
        self.advance();
        let opener = self.previous.clone();
        let (mut parts, mut prec, mut empty, mut action) = (Vec::new(), None, None, None);
        let (mut range, mut expected) = (None::<Range<usize>>, Counts::default());
        loop {
            // As in Bison, an action that turns out not to be the last takes the counts so far.
            let mut mid_rule = |range| Part::MidRuleAction(range, std::mem::take(&mut expected));
            let start = self.rest[0].range.start;
            if let Some(symbol) = self.symbol() {
                parts.extend(action.take().map(&mut mid_rule));
                parts.push(Part::Symbol(symbol));
            } else if self.eat(&Kind::Code) {
                parts.extend(action.replace(self.previous.clone()).map(&mut mid_rule));
                continue;
            } else if [Kind::Reference, Kind::Tag, Kind::Equals].iter().any(|kind| self.eat(kind)) {
                continue;
            } else if let Kind::Directive(name) = self.peek()
                && matches!(&**name, "empty" | "prec" | "dprec" | "merge" | "expect" | "expect-rr")
            {
                self.advance();
                match name.as_str() {
                    "empty" => empty = Some(self.previous.clone()),
                    "prec" if prec.is_some() => {
                        let message = "an alternative can have only one `%prec`";
                        return Err(Malformed::new(self.previous.clone(), message));
                    }
                    "prec" => prec = Some(self.symbol().ok_or_else(|| self.unexpected("a token"))?),
                    "merge" => {}
                    "expect" => expected.shift_reduce = Some(self.count()?),
                    "expect-rr" => expected.reduce_reduce = Some(self.count()?),
                    _ => _ = self.count()?,
                }
            } else {
                break;
            }
            range = Some(range.map_or(start, |range| range.start)..self.previous.end);
        }
        if let Some(empty) = empty.filter(|_| !parts.is_empty()) {
            return Err(Malformed::new(empty, "`%empty` in an alternative that is not empty"));
        }
        self.outline.productions.push(Production {
            left,
            parts,
            prec,
            expected,
            range: range.unwrap_or(opener),
        });
        Ok(())
    }
}

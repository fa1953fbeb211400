//! Numbers the tokens, and settles their values and their precedence.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};
use syn::LitStr;

use super::patterns::{self, Modes};
use super::skips::{self, NamedSkip, NamedSkips};
use super::{Output, TooLarge, faults};
use crate::Terminal;
use crate::grammar::{Grammar, Pattern, PatternKind, Precedence, TerminalInfo};
use crate::read::rust::report::Report;
use crate::read::rust::syntax::{
    List, Matcher, Name, Rule, Source, SymbolKind, TextPattern, TokenDeclaration,
};
use crate::read::rust::{Conversion, Extent, TokenValue, Type};

/// Tokens, precedence levels and named skips by their spelling.
#[derive(Default)]
pub struct Terminals {
    pub by_spelling: HashMap<String, Terminal>,
    pub levels: HashMap<String, Precedence>,
    pub skips: NamedSkips,
}

impl Terminals {
    pub fn declare(source: &Source, output: &mut Output) -> Result<Self, TooLarge> {
        output.semantics.tokens.push(TokenValue::default());
        let mut terminals = Self::default();
        terminals.declare_levels(source, &mut output.report);
        patterns::declare_named(source, output);
        terminals.skips = skips::declare(source, output);
        let modes = Modes::declare(source, output)?;
        for declaration in &source.tokens {
            check_kind(declaration, source, &mut output.report);
            let terminal = match &declaration.name {
                Some(name) => Some(terminals.declare_token(name, declaration, source, output)?),
                None => None,
            };
            modes.add_patterns(declaration, terminal, source, output);
        }
        Ok(terminals)
    }

    fn declare_levels(&mut self, source: &Source, report: &mut Report) {
        for (level, line) in (1..).zip(&source.levels) {
            for name in &line.names {
                let precedence = Precedence { level, associativity: line.associativity };
                if self.levels.insert(name.spelling(), precedence).is_some() {
                    report.error(name.span, format!("`{}` has two precedences", name.spelling()));
                }
            }
        }
    }

    pub fn get(&self, name: &Name) -> Option<Terminal> {
        let spelling = name.spelling();
        (spelling == "$end").then_some(Terminal::END).or(self.by_spelling.get(&spelling).copied())
    }

    /// The skip that `list` asks for, if it is just `NAME*` and that is no parameter of the rule it is `within`.
    pub fn skip_in(&self, list: &List, within: &Rule) -> Option<(&String, &NamedSkip)> {
        let SymbolKind::Named(name, arguments) = &list.item.kind else { return None };
        let is_bare = list.may_be_empty && list.separator.is_none() && arguments.is_empty();
        let is_parameter = within.parameters.iter().any(|it| Name::word(it).text == name.text);
        self.skips.get_key_value(&name.spelling()).filter(|_| is_bare && !is_parameter)
    }

    /// The level that `#[prec(name)]` stands for.
    pub fn precedence(&self, name: &Name, grammar: &Grammar) -> Option<Precedence> {
        let of_token = || grammar.terminal(self.get(name)?).precedence;
        self.levels.get(&name.spelling()).copied().or_else(of_token)
    }

    /// Declares a literal that a rule uses without a `token` line.
    pub fn add_literal(
        &mut self,
        name: &Name,
        source: &Source,
        output: &mut Output,
    ) -> Result<(), TooLarge> {
        let terminal = self.add(
            name,
            TokenValue { ty: Type::Text, is_constant: true, ..Default::default() },
            output,
        )?;
        output.grammar.patterns.push(Pattern {
            text: name.text.clone(),
            ignore_case: source.ignore_case,
            terminal: Some(terminal),
            place: output.grammar.terminal(terminal).place,
            ..Pattern::default()
        });
        Ok(())
    }

    /// The token called `name`. If there is none, that is reported with a likely one, or with `advice`.
    pub fn find(
        &self,
        name: &Name,
        advice: &str,
        source: &Source,
        report: &mut Report,
    ) -> Option<Terminal> {
        let (found, spelling) = (self.get(name), name.spelling());
        if found.is_none() && !source.excused.contains(&spelling) {
            let error = report.error(name.span, format!("there is no token `{spelling}`"));
            error.suggest(&spelling, self.by_spelling.keys().map(String::as_str), advice);
        }
        found
    }

    pub fn add(
        &mut self,
        name: &Name,
        value: TokenValue,
        output: &mut Output,
    ) -> Result<Terminal, TooLarge> {
        if output.grammar.terminals.len() == Grammar::MAX_COUNT {
            let message = format!("the grammar has more than {} tokens", Grammar::MAX_COUNT);
            output.report.error(name.span, message);
            return Err(TooLarge);
        }
        let terminal = output.grammar.add_terminal(TerminalInfo {
            name: name.text.clone(),
            is_literal: name.is_literal,
            precedence: self.levels.get(&name.spelling()).copied(),
            place: output.report.place(name.span),
            ..TerminalInfo::default()
        });
        output.semantics.tokens.push(value);
        self.by_spelling.insert(name.spelling(), terminal);
        Ok(terminal)
    }

    fn declare_token(
        &mut self,
        name: &Name,
        declaration: &TokenDeclaration,
        source: &Source,
        output: &mut Output,
    ) -> Result<Terminal, TooLarge> {
        let terminal = match self.get(name) {
            Some(known) if may_repeat(name, declaration, source) => {
                check_repetition(declaration, known, output);
                known
            }
            Some(known) => {
                let first = output.report.places.extent(output.grammar.terminal(known).place);
                faults::declared_twice(name, first, &mut output.report);
                return Ok(known);
            }
            None => self.add(name, value(declaration, source, &mut output.report), output)?,
        };

        let (info, attributes) =
            (&mut output.grammar.terminals[terminal.index()], &declaration.attributes);
        info.display = attributes.display.clone().or(info.display.take());
        info.costs = attributes.costs.unwrap_or(info.costs);
        match &declaration.matcher {
            Matcher::Outside(_) if output.semantics.tokens[terminal.index()].sample.is_none() => {
                info.costs.insert = None;
            }
            Matcher::Outside(_) => {}
            Matcher::Text(patterns) => {
                let sample = attributes.sample.as_ref();
                let text = sample.and_then(|sample| sample_text(sample, &mut output.report));
                info.sample = text.or(info.sample.take());
                // No text is known for which its guard holds.
                if info.sample.is_none() && patterns.iter().all(|pattern| pattern.guard.is_some()) {
                    info.costs.insert = None;
                }
                // After `token PLUS = "+";`, rules may say either.
                if let Some(text) = only_literal(patterns) {
                    let alias = format!("{text:?}");
                    info.precedence = info.precedence.or(self.levels.get(&alias).copied());
                    self.by_spelling.entry(alias).or_insert(terminal);
                }
            }
        }
        Ok(terminal)
    }
}

/// A token is declared again for each mode in which it does something else.
fn may_repeat(name: &Name, declaration: &TokenDeclaration, source: &Source) -> bool {
    fn modes(declaration: &TokenDeclaration) -> impl Iterator<Item = &str> {
        let written = declaration.modes.iter().map(|mode| &*mode.text);
        written.chain(declaration.modes.is_empty().then_some("main"))
    }
    let clashes = |other: &TokenDeclaration| {
        other.name.as_ref().is_some_and(|it| !it.is_literal && it.text == name.text)
            && modes(other).any(|mode| modes(declaration).any(|own| own == mode))
    };
    let mut earlier = source.tokens.iter().take_while(|other| !std::ptr::eq(*other, declaration));
    matches!(declaration.matcher, Matcher::Text(_)) && (name.is_literal || !earlier.any(clashes))
}

/// The first declaration of a token settles its value.
fn check_repetition(declaration: &TokenDeclaration, terminal: Terminal, output: &mut Output) {
    let TokenDeclaration { name: Some(name), ty, code, .. } = declaration else { return };
    if ty.is_some() || code.is_some() {
        let first = output.report.places.extent(output.grammar.terminal(terminal).place);
        let message = format!("`{}` gets its value from its first declaration", name.spelling());
        output
            .report
            .error(name.span, message)
            .label(first, "that is here")
            .help("give a type and a conversion only there");
    }
}

/// Reports what does not fit the way in which this grammar gets its tokens.
fn check_kind(declaration: &TokenDeclaration, source: &Source, report: &mut Report) {
    let TokenDeclaration { name, attributes, matcher, .. } = declaration;
    let at = name.as_ref().map_or(declaration.span, |name| name.span);
    match (matcher, &source.interface.token) {
        (Matcher::Text(_), Some(_)) => {
            report.error(at, "a grammar that declares `tokens` has no scanner to match text").help(
                "a token from outside has a Rust pattern, as in `token \"+\" = Token::Plus;`",
            );
        }
        (Matcher::Outside(_), None) if source.excused.iter().any(|word| word == "tokens") => {}
        (Matcher::Outside(pattern), None) => {
            report
                .error(Extent::of(pattern), "expected a literal `\"…\"` or a regex `r\"…\"`")
                .help("to take tokens from your own lexer, declare their type: `tokens Token;`");
        }
        (Matcher::Outside(_), Some(_)) => {
            if let Some(Name { text, span, .. }) = &attributes.for_scanner {
                report.error(*span, format!("`#[{text}]` means nothing for a token from outside"));
            }
        }
        (Matcher::Text(_), None) => {
            if let (None, Some(Name { text, span, .. })) = (name, &attributes.for_token) {
                report.error(*span, format!("`#[{text}]` means nothing for skipped text"));
            }
        }
    }
}

fn value(declaration: &TokenDeclaration, source: &Source, report: &mut Report) -> TokenValue {
    let TokenDeclaration { ty, code, matcher, attributes, .. } = declaration;
    if let Some(code) = code {
        faults::fallible(code, source, report);
        if ty.is_none() {
            report
                .error(Extent::of(&code.tokens), "a token with a conversion needs a type")
                .help("give it after the name, as in `token NUM: i64 = …`");
        }
    }
    match matcher {
        Matcher::Text(patterns) => {
            let has_bytes = patterns.iter().any(|pattern| pattern.kind == PatternKind::ByteRegex);
            let text = if has_bytes { Type::Bytes } else { Type::Text };
            let ty = ty.clone().unwrap_or(text.clone());
            let conversion = match code {
                Some(code) => Conversion::Function(code.clone(), text),
                None if ty == text || ty == Type::Bytes || ty.is_unit() => Conversion::None,
                None => Conversion::FromStr,
            };
            let is_constant =
                matches!(conversion, Conversion::None) && only_literal(patterns).is_some();
            TokenValue { ty, is_constant, conversion, pattern: None, sample: None }
        }
        Matcher::Outside(pattern) => {
            if let (Some(_), None, Some(_)) = (ty, code, &source.interface.token) {
                report
                    .error(Extent::of(pattern), "this token has a type but no value")
                    .help("take the value from the pattern, as in `= Token::Number(n) => n;`");
            }
            TokenValue {
                ty: ty.clone().or(source.interface.token.clone()).unwrap_or_default(),
                is_constant: code.is_none() && is_value(pattern),
                conversion: code.clone().map_or(Conversion::None, Conversion::Payload),
                pattern: Some(pattern.clone()),
                sample: attributes.sample.clone().or(is_value(pattern).then(|| pattern.clone())),
            }
        }
    }
}

fn only_literal(patterns: &[TextPattern]) -> Option<&str> {
    match patterns {
        [TextPattern { text, kind: PatternKind::Literal, guard: None, callback: None, .. }] => {
            Some(text)
        }
        _ => None,
    }
}

/// Whether a pattern also reads as an expression, as `Token::Plus` and `Token::Mark('+')` do.
fn is_value(pattern: &TokenStream) -> bool {
    let tokens: Vec<_> = pattern.clone().into_iter().collect();
    let is_colon = |at| matches!(tokens.get(at), Some(TokenTree::Punct(p)) if p.as_char() == ':');
    tokens.iter().enumerate().all(|(index, token)| match token {
        TokenTree::Ident(word) => {
            let is_constant = word.to_string().starts_with(char::is_uppercase);
            is_constant || word == "true" || word == "false" || is_colon(index + 1)
        }
        TokenTree::Punct(punct) => matches!(punct.as_char(), ':' | ','),
        TokenTree::Literal(_) => true,
        TokenTree::Group(group) => is_value(&group.stream()),
    })
}

fn sample_text(sample: &TokenStream, report: &mut Report) -> Option<String> {
    let text = syn::parse2::<LitStr>(sample.clone()).map(|literal| literal.value()).ok();
    if text.is_none() {
        report.error(Extent::of(sample), "expected the token's text, as in `#[sample(\"0\")]`");
    }
    text
}

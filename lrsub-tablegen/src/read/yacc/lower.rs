//! Resolves the names in an outline and builds the grammar, reporting every mistake it meets.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::parser::{Counts, Mention, Outline, Part, Production, Quoting, TokenDeclaration};
use super::{Dialect, Expected, Settings, YaccFile};
use crate::diagnostic::{Diagnostic, Place, Severity};
use crate::grammar::{Grammar, NonterminalInfo, Precedence, Rule, Symbol, TerminalInfo};
use crate::read::suggestion;
use crate::{Nonterminal, Terminal};

/// Past this many, further mistakes are more likely to be echoes than news.
const MAX_DIAGNOSTICS: usize = 100;

pub(super) fn lower(outline: &Outline, file: &mut YaccFile) {
    let Outline { algorithm, generalized, keeps_unreachable_states, .. } = *outline;
    file.settings =
        Settings { algorithm, generalized, keeps_unreachable_states, ..Settings::default() };

    let (grammar, terminals, nonterminals) = Default::default();
    let mut lowering = Lowering { outline, file, grammar, terminals, nonterminals, actions: 0 };
    let finished = lowering.run().is_ok();
    let grammar = lowering.grammar;
    if finished && !file.diagnostics.iter().any(Diagnostic::is_error) {
        file.grammar = Some(grammar);
    }
}

/// A limit was reached, and a diagnostic says so.
struct Stop;

struct Lowering<'a> {
    outline: &'a Outline<'a>,
    file: &'a mut YaccFile,
    grammar: Grammar,
    terminals: HashMap<(Quoting, &'a str), Terminal>,
    nonterminals: HashMap<&'a str, Nonterminal>,
    actions: usize,
}

impl<'a> Lowering<'a> {
    fn run(&mut self) -> Result<(), Stop> {
        let outline = self.outline;
        self.file.settings.expected = self.expected(&outline.expected)?;
        self.terminals.insert((Quoting::Bare, "YYEOF"), Terminal::END);
        self.terminals.insert((Quoting::Single, "\0"), Terminal::END);
        for declaration in outline.tokens.iter().filter(|token| token.number == Some(0)) {
            self.terminals.insert(self.key(&declaration.token), Terminal::END);
        }
        // `%left "+"` may come before `%token PLUS "+"`, so strings wait until aliases are known.
        for declaration in outline.tokens.iter().filter(|it| it.token.quoting != Quoting::Double) {
            self.declare(declaration)?;
        }
        for declaration in &outline.tokens {
            self.give_precedence(declaration)?;
        }
        for production in &outline.productions {
            self.define(&production.left)?;
        }
        for production in &outline.productions {
            self.production(production)?;
        }
        for (token, display) in &outline.displays {
            let terminal = self.terminal(token)?;
            self.grammar.terminals[terminal.index()].display = Some((*display).to_owned());
        }
        for token in &outline.avoid_insert {
            let terminal = self.terminal(token)?;
            self.grammar.terminals[terminal.index()].costs.insert = Some(2);
        }
        let unused = outline.expected_unused.iter().filter(|it| it.quoting == Quoting::Bare);
        let unused = unused.filter_map(|name| self.nonterminals.get(name.text));
        self.file.settings.expected_unused =
            unused.map(|&it| self.grammar.nonterminal(it).place).collect();
        self.warn_of_quoted_names()?;
        self.start()
    }

    fn place(&mut self, range: &Range<usize>) -> Place {
        self.file.places.add(range.clone())
    }

    fn error(&mut self, range: &Range<usize>, message: String) -> Diagnostic {
        Diagnostic::error(self.place(range), message)
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Result<(), Stop> {
        let is_last = diagnostic.is_error() && self.file.diagnostics.len() + 1 >= MAX_DIAGNOSTICS;
        self.file.diagnostics.push(diagnostic);
        if is_last { Err(Stop) } else { Ok(()) }
    }

    /// The place for one more of the `count` things, if there is room for it.
    fn room(&mut self, count: usize, things: &str, range: &Range<usize>) -> Result<Place, Stop> {
        if count < Grammar::MAX_COUNT {
            return Ok(self.place(range));
        }
        let message = format!("a grammar can have at most {} {things}", Grammar::MAX_COUNT);
        let error = self.error(range, message);
        self.report(error).and(Err(Stop))
    }

    fn key(&self, mention: &Mention<'a>) -> (Quoting, &'a str) {
        match (self.outline.dialect, mention.quoting, mention.text) {
            (Dialect::Bison, Quoting::Bare, "YYerror") => (Quoting::Bare, "error"),
            (Dialect::Bison, quoting, text) => (quoting, text),
            (Dialect::Grmtools, _, text) => (Quoting::Bare, text),
        }
    }

    /// The token that `mention` names, which is added if it is new.
    fn terminal(&mut self, mention: &Mention<'a>) -> Result<Terminal, Stop> {
        let key = self.key(mention);
        if let Some(&terminal) = self.terminals.get(&key) {
            return Ok(terminal);
        }
        if key.1.is_empty() {
            let error = self.error(&mention.range, "a token in quotes cannot be empty".into());
            self.report(error)?;
        }
        let place = self.room(self.grammar.terminals.len(), "tokens", &mention.range)?;
        let is_literal = mention.quoting != Quoting::Bare;
        let mut info = TerminalInfo { name: key.1.into(), is_literal, place, ..Default::default() };
        if !is_literal && is_predefined(key.1) {
            info.costs.insert = None;
        }
        let terminal = self.grammar.add_terminal(info);
        self.terminals.insert(key, terminal);
        Ok(terminal)
    }

    fn declare(&mut self, declaration: &TokenDeclaration<'a>) -> Result<(), Stop> {
        let terminal = self.terminal(&declaration.token)?;
        let Some(alias) = &declaration.alias else { return Ok(()) };
        match self.terminals.entry((Quoting::Double, alias.text)) {
            Entry::Vacant(entry) => {
                entry.insert(terminal);
                self.file.aliases.push((terminal, alias.text.to_owned()));
                Ok(())
            }
            Entry::Occupied(entry) if *entry.get() == terminal => Ok(()),
            Entry::Occupied(entry) => {
                let first = self.grammar.terminal(*entry.get());
                let message = format!("{:?} already stands for `{}`", alias.text, first.name);
                let warning = Diagnostic::warning(self.place(&alias.range), message);
                self.report(warning)
            }
        }
    }

    /// A grmtools file may show no sign of it but `%token INT` with only `"INT"` in its rules. In a file
    /// for Bison, that is nearly always a slip.
    fn warn_of_quoted_names(&mut self) -> Result<(), Stop> {
        let productions = self.outline.productions.iter();
        let symbols = productions.clone().flat_map(|it| &it.parts).filter_map(|part| match part {
            Part::Symbol(mention) => Some(mention),
            Part::MidRuleAction(..) => None,
        });
        let mentions: Vec<_> = symbols.chain(productions.flat_map(|it| &it.prec)).collect();
        let terminals = mentions.iter().filter_map(|it| self.terminals.get(&self.key(it)));
        let mut used: HashSet<_> = terminals.copied().collect();
        for Mention { text, range, .. } in
            mentions.iter().filter(|it| it.quoting == Quoting::Double)
        {
            if self.terminals.get(&(Quoting::Bare, text)).is_some_and(|&bare| used.insert(bare)) {
                let message = format!("{text:?} is not the token `{text}`, which no rule uses");
                let warning = Diagnostic::warning(self.place(range), message)
                    .help(format!("to make them one token, write `%token {text} {text:?}`"))
                    .help("if this file is for grmtools, begin it with a `%grmtools{…}` section");
                self.report(warning)?;
            }
        }
        Ok(())
    }

    fn expected(&mut self, counts: &Counts) -> Result<Expected, Stop> {
        let [shift_reduce, mut reduce_reduce] = [&counts.shift_reduce, &counts.reduce_reduce]
            .map(|count| count.as_ref().map(|(count, range)| (*count, self.place(range))));
        let is_ignored = self.outline.dialect == Dialect::Bison && !self.outline.generalized;
        if let Some((_, place)) = reduce_reduce.take_if(|_| is_ignored) {
            let message = "`%expect-rr` has no effect without `%glr-parser`";
            self.report(Diagnostic::warning(place, message))?;
        }
        Ok(Expected { shift_reduce, reduce_reduce })
    }

    fn give_precedence(&mut self, declaration: &TokenDeclaration<'a>) -> Result<(), Stop> {
        let terminal = self.terminal(&declaration.token)?;
        let Some((level, associativity)) = declaration.precedence else { return Ok(()) };
        let precedence = &mut self.grammar.terminals[terminal.index()].precedence;
        if precedence.replace(Precedence { level, associativity }).is_none() {
            return Ok(());
        }
        let name = self.grammar.spell(Symbol::Terminal(terminal));
        let error =
            self.error(&declaration.token.range, format!("`{name}` already has a precedence"));
        self.report(error)
    }

    /// The nonterminal that `name` names, which is added if it is new.
    fn define(&mut self, name: &Mention<'a>) -> Result<Nonterminal, Stop> {
        if let Some(&nonterminal) = self.nonterminals.get(name.text) {
            return Ok(nonterminal);
        }
        let token = self.terminals.get(&self.key(name)).map(|&it| self.grammar.terminal(it));
        if let Some(declared) = token.filter(|info| !info.is_literal).map(|info| info.place) {
            let message = format!("`{}` is a token, so it cannot have a rule", name.text);
            let error =
                self.error(&name.range, message).label(declared, "declared as a token here");
            self.report(error)?;
        }
        let nonterminal = self.add_nonterminal(name.text.into(), false, &name.range)?;
        self.nonterminals.insert(name.text, nonterminal);
        Ok(nonterminal)
    }

    fn add_nonterminal(
        &mut self,
        name: String,
        is_helper: bool,
        range: &Range<usize>,
    ) -> Result<Nonterminal, Stop> {
        let place = self.room(self.grammar.nonterminals.len(), "nonterminals", range)?;
        Ok(self.grammar.add_nonterminal(NonterminalInfo {
            name,
            is_helper,
            place,
            ..Default::default()
        }))
    }

    fn symbol(&mut self, mention: &Mention<'a>) -> Result<Symbol, Stop> {
        if mention.quoting == Quoting::Bare {
            if let Some(&nonterminal) = self.nonterminals.get(mention.text) {
                return Ok(Symbol::Nonterminal(nonterminal));
            }
            if !self.terminals.contains_key(&self.key(mention)) && !is_predefined(mention.text) {
                return self.undefined(mention).map(Symbol::Nonterminal);
            }
        }
        self.terminal(mention).map(Symbol::Terminal)
    }

    /// Reports a name once, then defines it so that later uses pass.
    fn undefined(&mut self, mention: &Mention<'a>) -> Result<Nonterminal, Stop> {
        let name = mention.text;
        let mut error =
            self.error(&mention.range, format!("`{name}` is not a token and has no rule"));
        // As in Bison, a name that `%type` or `%nterm` declares is only useless.
        if self.outline.typed.contains(name) {
            error.severity = Severity::Warning;
        }
        let tokens = self.terminals.keys().filter(|(quoting, _)| *quoting == Quoting::Bare);
        let known = tokens.map(|&(_, name)| name).chain(self.nonterminals.keys().copied());
        let advice = || format!("write a rule for it, or declare it with `%token {name}`");
        let near = error.is_error().then(|| suggestion(name, known)).flatten();
        self.report(error.help(near.unwrap_or_else(advice)))?;
        self.define(mention)
    }

    fn production(&mut self, production: &Production<'a>) -> Result<(), Stop> {
        let mut right = Vec::with_capacity(production.parts.len());
        for part in &production.parts {
            right.push(match part {
                Part::Symbol(mention) => self.symbol(mention)?,
                Part::MidRuleAction(range, counts) => self.mid_rule_action(range, counts)?,
            });
        }
        if right.len() > Grammar::MAX_RULE_LENGTH {
            let message =
                format!("an alternative can have at most {} symbols", Grammar::MAX_RULE_LENGTH);
            let error = self.error(&production.range, message);
            self.report(error)?;
        }
        let precedence = match &production.prec {
            Some(token) => self.precedence_of(token)?,
            None if self.outline.no_default_prec => None,
            None => self.grammar.implied_precedence(&right),
        };
        let left = self.define(&production.left)?;
        let rule = Rule { left, right, precedence, ..Rule::default() };
        self.add_rule(rule, &production.range, &production.expected)
    }

    fn mid_rule_action(&mut self, range: &Range<usize>, counts: &Counts) -> Result<Symbol, Stop> {
        self.actions += 1;
        let left = self.add_nonterminal(format!("$@{}", self.actions), true, range)?;
        self.add_rule(Rule { left, ..Rule::default() }, range, counts)?;
        Ok(Symbol::Nonterminal(left))
    }

    fn add_rule(&mut self, rule: Rule, range: &Range<usize>, counts: &Counts) -> Result<(), Stop> {
        let place = self.room(self.grammar.rules.len(), "productions", range)?;
        let id = self.grammar.add_rule(Rule { place, ..rule });
        let expected = self.expected(counts)?;
        if expected != Expected::default() {
            self.file.settings.expected_of_rules.push((id, expected));
        }
        Ok(())
    }

    fn precedence_of(&mut self, token: &Mention<'a>) -> Result<Option<Precedence>, Stop> {
        if token.quoting == Quoting::Bare && self.nonterminals.contains_key(token.text) {
            let message = format!("`%prec` needs a token, but `{}` is a rule", token.text);
            let error = self.error(&token.range, message);
            return self.report(error).map(|()| None);
        }
        if token.quoting == Quoting::Bare && !self.terminals.contains_key(&self.key(token)) {
            let message = format!("`{}` is not declared, so it has no precedence", token.text);
            let warning = Diagnostic::warning(self.place(&token.range), message);
            self.report(warning)?;
        }
        let terminal = self.terminal(token)?;
        Ok(self.grammar.terminal(terminal).precedence)
    }

    fn start(&mut self) -> Result<(), Stop> {
        let outline = self.outline;
        let first = outline.starts.first().unwrap_or(&outline.productions[0].left);
        if let Some(other) = outline.starts.iter().find(|other| other.text != first.text) {
            let message = format!("only the first start symbol, `{}`, is used", first.text);
            let warning = Diagnostic::warning(self.place(&other.range), message);
            self.report(warning)?;
        }
        if let Some(&start) = self.nonterminals.get(first.text) {
            self.grammar.set_start(start);
            return Ok(());
        }
        let error =
            self.error(&first.range, format!("the start symbol `{}` has no rule", first.text));
        self.report(error)
    }
}

/// Whether `name` is one of the tokens that need no declaration and that no scanner gives.
fn is_predefined(name: &str) -> bool {
    matches!(name, "error" | "YYerror" | "YYUNDEF")
}

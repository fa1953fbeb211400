//! Checks the names in rules, and numbers the literals that no `token` line declares.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::faults::{declared_twice, fallible};
use super::terminals::Terminals;
use super::{Output, TooLarge};
use crate::diagnostic::{Diagnostic, Place};
use crate::read::rust::Origin;
use crate::read::rust::parse::KEYWORDS;
use crate::read::rust::syntax::{
    Alternative, Item, Name, Outcome, Rule, Source, Symbol, SymbolKind,
};

/// Rules by their names.
pub type Rules<'a> = BTreeMap<String, &'a Rule>;

/// How many unknown names get a suggestion, which takes a look at every known one.
const MAX_SUGGESTIONS: usize = 100;

pub fn rules<'a>(
    source: &'a Source,
    terminals: &mut Terminals,
    output: &mut Output,
) -> Result<Rules<'a>, TooLarge> {
    let (rules, used, unknown) = Default::default();
    let mut checker = Checker { source, terminals, output, rules, used, unknown };
    source.rules.iter().for_each(|rule| checker.declare(rule));
    checker.check_entries();
    for rule in &source.rules {
        for alternative in &rule.alternatives {
            for item in &alternative.items {
                checker.check_order(item, rule);
                checker.symbol(&item.symbol, rule)?;
            }
        }
    }
    // Only now are all the literals known that attributes may name.
    for alternative in source.rules.iter().flat_map(|rule| &rule.alternatives) {
        checker.attributes_and_action(alternative);
    }
    checker.check_unused();
    Ok(checker.rules)
}

struct Checker<'a, 'b> {
    source: &'a Source,
    terminals: &'b mut Terminals,
    output: &'b mut Output,
    rules: Rules<'a>,
    /// The spellings of the rules and precedence levels that something refers to.
    used: HashSet<String>,
    /// The spellings that have been reported as unknown.
    unknown: HashSet<String>,
}

impl<'a> Checker<'a, '_> {
    fn declare(&mut self, rule: &'a Rule) {
        let Output { grammar, report, .. } = &mut *self.output;
        let name = Name::word(&rule.name);
        if let Some(token) = self.terminals.get(&name) {
            declared_twice(&name, report.places.extent(grammar.terminal(token).place), report);
        }
        let first = *self.rules.entry(name.text.clone()).or_insert(rule);
        if !std::ptr::eq(first, rule) {
            declared_twice(&name, first.name.span(), report);
        }
        for (index, parameter) in rule.parameters.iter().enumerate() {
            if let Some(first) = rule.parameters[..index].iter().find(|other| *other == parameter) {
                declared_twice(&Name::word(parameter), first.span(), report);
            }
        }
        if rule.is_public && !rule.is_entry() {
            report
                .error(rule.name.span(), "a `pub rule` can have no parameters")
                .help("add a `pub rule` that uses this one with arguments");
        }
    }

    fn check_entries(&mut self) {
        let (Source { rules, excused, interface, .. }, report) =
            (self.source, &mut self.output.report);
        if !rules.iter().any(|rule| rule.is_public) && !excused.iter().any(|word| word == "pub") {
            let error = Diagnostic::error(Place::GRAMMAR, "the grammar has no `pub rule`");
            report.add(error).help("parsing starts from the first rule that is marked `pub`");
        }
        let mut parsers = HashMap::new();
        for entry in &interface.entries {
            let first = parsers.entry(&entry.parser).or_insert(&entry.rule);
            if **first != entry.rule {
                let message =
                    format!("`{first}` and `{}` both give `{}`", entry.rule, entry.parser);
                report.error(entry.rule.span(), message).help("rename one of the rules");
            }
        }
    }

    /// Reports `symbol:name`, which is how some other tools bind a value.
    fn check_order(&mut self, item: &Item, within: &Rule) {
        let (Some(binding), SymbolKind::Named(name, _)) = (&item.binding, &item.symbol.kind) else {
            return;
        };
        let is_known = |text: &String| {
            self.rules.contains_key(text)
                || self.terminals.by_spelling.contains_key(text)
                || self.source.excused.contains(text)
                || within.parameters.iter().any(|parameter| parameter == text)
        };
        let (first, second) = (binding.to_string(), name.spelling());
        let is_reversed = !name.is_literal && !is_known(&second) && is_known(&first);
        // In `expr:exrp` the order is right.
        let is_slip = || crate::read::suggestion(&second, [&*first]).is_some();
        if is_reversed && !is_slip() && self.unknown.insert(second.clone()) {
            self.output
                .report
                .error(name.span, format!("there is no rule or token `{second}`"))
                .help(format!("a value's name comes before its symbol: `{second}:{first}`"));
        }
    }

    fn symbol(&mut self, symbol: &Symbol, within: &Rule) -> Result<(), TooLarge> {
        let inner: Vec<_> = match &symbol.kind {
            SymbolKind::Named(name, arguments) => {
                self.name(name, arguments.len(), within)?;
                arguments.iter().collect()
            }
            SymbolKind::Group(sequences) => {
                sequences.iter().flatten().map(|item| &item.symbol).collect()
            }
            SymbolKind::Hole => Vec::new(),
            SymbolKind::Optional(inner) => vec![inner],
            SymbolKind::List(list) if self.terminals.skip_in(list, within).is_some() => Vec::new(),
            SymbolKind::List(list) => [&list.item].into_iter().chain(&list.separator).collect(),
        };
        inner.into_iter().try_for_each(|symbol| self.symbol(symbol, within))
    }

    fn name(&mut self, name: &Name, given: usize, within: &Rule) -> Result<(), TooLarge> {
        let spelling = name.spelling();
        let is_parameter = within.parameters.iter().any(|p| Name::word(p).text == spelling);
        let mut wanted = 0;
        if is_parameter || self.terminals.get(name).is_some() {
        } else if let Some(rule) = self.rules.get(&spelling) {
            wanted = rule.parameters.len();
            self.used.insert(spelling.clone());
        } else if self.terminals.skips.contains_key(&spelling) {
            self.output
                .report
                .error(name.span, format!("`{spelling}` is skipped, so no rule can require it"))
                .help(format!("`{spelling}*` gives the text of each that is skipped there"));
        } else if name.is_literal && self.source.interface.token.is_none() {
            self.terminals.add_literal(name, self.source, self.output)?;
        } else {
            self.unknown_symbol(name, within);
            return Ok(());
        }
        if given != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("`{spelling}` takes {wanted} argument{plural}, not {given}");
            self.output.report.error(name.span, message);
        }
        Ok(())
    }

    fn unknown_symbol(&mut self, name: &Name, within: &Rule) {
        let spelling = name.spelling();
        if self.source.excused.contains(&spelling) || !self.unknown.insert(spelling.clone()) {
            return;
        }
        let report = &mut self.output.report;
        if name.is_literal {
            report
                .error(name.span, format!("no token from outside is declared as `{spelling}`"))
                .help(format!("say which it is, as in `token {spelling} = Token::Name;`"));
            return;
        }
        let error = report.error(name.span, format!("there is no rule or token `{spelling}`"));
        if self.terminals.levels.contains_key(&spelling) {
            error.help(format!(
                "to give an alternative that precedence, write `#[prec({spelling})]`"
            ));
        } else if matches!(&*spelling, "EOF" | "EOI" | "eof") {
            error.help("leave it out: a `pub rule` always has to match up to the end of the input");
        } else if spelling == "error" {
            error.help(
                "`recover` needs no such rule; to give a phrase that cannot be read a value, write the \
                 alternative `! => value`",
            );
        } else if self.unknown.len() <= MAX_SUGGESTIONS {
            let parameters: Vec<_> = within.parameters.iter().map(ToString::to_string).collect();
            let known = self.rules.keys().chain(self.terminals.by_spelling.keys());
            let is_like_type =
                spelling.starts_with(char::is_uppercase) && spelling.contains(char::is_lowercase);
            let advice = match self.source.interface.origin {
                Origin::Derive if is_like_type => format!(
                    "a derive sees only its own type: put it and `{spelling}` in a module under \
                     `#[lrsub::ast(…)]`, or write `rule {spelling} -> {spelling} {{ … }}` in \
                     `#[grammar(…)]`"
                ),
                Origin::Module if is_like_type => format!(
                    "declare `{spelling}` in this module with a `#[rule]`, or write \
                     `rule {spelling} -> {spelling} {{ … }}` in `#[lrsub::ast(…)]`"
                ),
                _ => format!("declare it, or write `\"{spelling}\"` for that very text"),
            };
            error.suggest(&spelling, known.chain(&parameters).map(String::as_str), advice);
        }
    }

    fn attributes_and_action(&mut self, alternative: &Alternative) {
        let Output { grammar, report, .. } = &mut *self.output;
        let Alternative { attributes, items, outcome, .. } = alternative;
        if let Some((name, _)) = &attributes.precedence {
            let spelling = name.spelling();
            let is_known = spelling == "_" || self.terminals.precedence(name, grammar).is_some();
            if !is_known && !self.source.excused.contains(&spelling) {
                let known = self.terminals.levels.keys().map(String::as_str);
                let advice = "list it after `left`, `right` or `nonassoc`";
                let error = report.error(name.span, format!("`{spelling}` has no precedence"));
                error.suggest(&spelling, known, advice);
            }
            self.used.insert(spelling);
        }
        for name in attributes.yields_to.iter().filter(|name| self.terminals.get(name).is_none()) {
            let (spelling, known) = (name.spelling(), self.terminals.by_spelling.keys());
            let error = report.error(name.span, format!("there is no token `{spelling}`"));
            let advice = "name the token before which this alternative gives way";
            error.suggest(&spelling, known.map(String::as_str), advice);
        }
        match outcome {
            Outcome::Code(code) => fallible(code, self.source, report),
            Outcome::Implied => {
                for span in items.iter().flat_map(|item| &item.span).chain(&attributes.span) {
                    report.error(span.span(), "this alternative has no action to use the span");
                }
            }
            Outcome::Construct(_) => {}
        }
    }

    /// Analysis finds the other useless rules, but never sees these.
    fn check_unused(&mut self) {
        let report = &mut self.output.report;
        for (name, rule) in &self.rules {
            let leaves_no_trace = rule.is_inline || !rule.parameters.is_empty();
            if leaves_no_trace && !rule.is_public && !self.used.contains(name) {
                report.warning(rule.name.span(), format!("the rule `{name}` is never used"));
            }
        }
        for name in self.source.levels.iter().flat_map(|level| &level.names) {
            let spelling = name.spelling();
            if self.rules.contains_key(&spelling) {
                report
                    .error(name.span, format!("`{spelling}` is a rule, so it has no precedence"))
                    .help("list tokens here, or a new name for `#[prec(…)]` to refer to");
            } else if self.terminals.get(name).is_none() && !self.used.contains(&spelling) {
                if KEYWORDS.contains(&&*spelling) {
                    report.error(name.span, "expected `;`");
                    continue;
                }
                report.warning(name.span, format!("the precedence of `{spelling}` is never used"));
            }
        }
    }
}

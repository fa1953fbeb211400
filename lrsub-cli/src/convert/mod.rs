//! `lrsub convert`: a yacc grammar as a `grammar!` that parses alike.

mod conflicts;
mod holes;
mod spelling;
mod verify;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use lrsub_tablegen::conflicts::Notation;
use lrsub_tablegen::diagnostic::{Diagnostic, Place};
use lrsub_tablegen::grammar::{Associativity, Grammar, Symbol};
use lrsub_tablegen::lints::PrecedenceUse;
use lrsub_tablegen::options::Algorithm;
use lrsub_tablegen::{Nonterminal, RuleId, Terminal};

use crate::args::{Build, Convert};
use crate::console::Console;
use crate::load::Definition;
use crate::stop::Stop;
use crate::tables::Tables;
use conflicts::Way;
use holes::Dropped;
use spelling::Spelling;
use verify::Reread;

pub fn run(args: &Convert, console: &mut Console) -> Result<(), Stop> {
    let (grammar, algorithm) = (args.grammar.clone(), args.algorithm);
    let flags = Build { grammar, algorithm, lookahead: None, generalized: false };
    let (file, mut tables) = Tables::load(&flags, console)?;
    if file.notation != Notation::Yacc {
        return Err(Stop::Usage(format!("{} is Rust already", file.source.name)));
    }
    let mut dropped = Vec::new();
    if let Some((grammar, lost)) =
        holes::replace_errors(&tables.definition.grammar, &tables.analysis)
    {
        let built = Tables::new(Definition { grammar, ..tables.definition }, &flags, console);
        (tables, dropped) = (built.map_err(|error| file.give_up(&[error], console))?, lost);
    }
    let stem = args.grammar.file_stem().unwrap_or_default().to_string_lossy();
    let name = spelling::type_name(&stem);
    let converted =
        console.progress.during("settling conflicts", || convert(&tables, &name, &dropped));
    let (text, warnings) = converted.map_err(|error| file.give_up(&[error], console))?;
    file.show(&warnings, console)?;
    text.lines().try_for_each(|line| console.line(line))
}

/// The plainest text that makes the moves of `tables`, with warnings about it.
fn convert(
    tables: &Tables,
    name: &str,
    dropped: &[Dropped],
) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let original = &tables.definition.grammar;
    let spelling = &Spelling::new(original, &tables.definition.aliases);
    let is_cyclic = tables.analysis.is_cyclic();
    let mut warnings = Vec::from_iter(Writer::new(tables, original, spelling).end_warning());
    if is_cyclic && !tables.options.generalized {
        let message = "a rule derives just itself, so a deterministic parser could reduce for ever";
        let warning = Diagnostic::warning(Place::GRAMMAR, message)
            .note("the converted grammar is `generalized`, so it tries every way")
            .help("remove the cycle, which `lrsub check` shows");
        warnings.push(warning);
    }
    if is_cyclic || tables.options.generalized && tables.automaton.has_conflicts() {
        let text = Writer::new(tables, original, spelling).text(name, true, dropped);
        return Reread::new(&text).map(|_| (text, warnings));
    }
    for way in Way::ALL {
        let grammar = way.settle(original, &tables.automaton);
        let mut writer = Writer::new(tables, &grammar, spelling);
        writer.keeps_repeats = way == Way::Literal;
        let text = writer.text(name, false, dropped);
        let reread = Reread::new(&text)?;
        // The comparison errs on the safe side: merged states may differ on a token that is wrong anyway.
        if !reread.automaton.has_conflicts()
            && (way == Way::Literal || reread.moves_like(original, &tables.automaton, spelling))
        {
            return Ok((text, warnings));
        }
    }
    Err(Diagnostic::error(Place::GRAMMAR, "the converted grammar would have conflicts")
        .help("`lrsub check` explains them"))
}

struct Writer<'a> {
    tables: &'a Tables,
    grammar: &'a Grammar,
    spelling: &'a Spelling,
    /// Whether to write an alternative that equals an earlier one. Only by its `%prec` can it ever win.
    keeps_repeats: bool,
    /// The terminals that some useful production has.
    used: BTreeSet<Terminal>,
    precedence: PrecedenceUse,
    lines: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(tables: &'a Tables, grammar: &'a Grammar, spelling: &'a Spelling) -> Self {
        let symbols = tables.analysis.useful_rules().skip(1).flat_map(|it| &grammar.rule(it).right);
        let used = symbols.filter_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        });
        let precedence = PrecedenceUse::new(grammar, &tables.analysis, &tables.automaton);
        let (used, lines) = (used.collect(), Vec::new());
        Self { tables, grammar, spelling, keeps_repeats: false, used, precedence, lines }
    }

    fn text(mut self, name: &str, is_generalized: bool, dropped: &[Dropped]) -> String {
        self.header(name, is_generalized);
        self.tokens();
        self.precedence();
        self.rules(dropped);
        let indent = |line: &String| format!("    {line}").trim_end().to_owned() + "\n";
        format!("lrsub::grammar! {{\n{}}}\n", self.lines.iter().map(indent).collect::<String>())
    }

    fn end_warning(&self) -> Option<Diagnostic> {
        let end = Symbol::Terminal(Terminal::END);
        let mut rules = self.tables.analysis.useful_rules().skip(1).map(|it| self.grammar.rule(it));
        let place = rules.find(|rule| rule.right.contains(&end))?.place;
        let message = format!("the end of the input becomes the token `{}`", self.spelling.of(end));
        Some(Diagnostic::warning(place, message).help("a `grammar!` ends by itself: take it out"))
    }

    fn header(&mut self, name: &str, is_generalized: bool) {
        let algorithm = self.tables.options.algorithm;
        let named = Algorithm::NAMED
            .into_iter()
            .filter(|&(_, it)| it == algorithm && it != Algorithm::default());
        let options = named.map(|(name, _)| format!("algorithm = {name:?}"));
        let options: Vec<_> = options.chain(is_generalized.then(|| "generalized".into())).collect();
        self.lines.push("/// Converted from yacc, without its actions.".into());
        self.lines
            .extend((!options.is_empty()).then(|| format!("#[lrsub({})]", options.join(", "))));
        self.lines.push(format!("pub grammar {name};"));
    }

    fn tokens(&mut self) {
        self.lines.push(String::new());
        let is_free =
            |space: &char| !self.used.iter().any(|&it| self.spelling.text(it).starts_with(*space));
        let spaces: String =
            " \t\r\n".chars().filter(is_free).flat_map(char::escape_default).collect();
        self.lines.extend((!spaces.is_empty()).then(|| format!("skip r\"[{spaces}]+\";")));
        if self.used.iter().any(|&terminal| self.spelling.is_named(terminal)) {
            self.lines
                .push("// A yacc file has no patterns. Replace these with your scanner's.".into());
        }
        for &terminal in &self.used {
            let info = self.grammar.terminal(terminal);
            let mut line = String::new();
            if info.name == "error" && info.costs.insert.is_none() {
                let comment = "// Every sentence needs `error`, so no `!` can take its place.";
                self.lines.push(comment.into());
            }
            if let Some(display) = self.spelling.display(terminal) {
                line += &format!("#[display({display:?})] ");
            }
            match info.costs.insert {
                None => line += "#[never_insert] ",
                Some(1) => {}
                Some(cost) => line += &format!("#[cost(insert = {cost})] "),
            }
            let name = self.spelling.of(Symbol::Terminal(terminal));
            if self.spelling.is_named(terminal) {
                self.lines
                    .push(format!("{line}token {name} = {:?};", self.spelling.text(terminal)));
            } else if !line.is_empty() {
                self.lines.push(format!("{line}token {name};"));
            }
        }
    }

    fn precedence(&mut self) {
        let asked: HashSet<_> =
            self.tables.analysis.useful_rules().filter_map(|it| self.prec(it)?).collect();
        let mut levels = BTreeMap::new();
        for (index, info) in self.grammar.terminals.iter().enumerate() {
            let terminal = Terminal::new(index);
            if let Some(precedence) = info.precedence
                && (self.used.contains(&terminal) || asked.contains(&terminal))
            {
                let keyword = match precedence.associativity {
                    Associativity::Left => "left",
                    Associativity::Nonassoc => "nonassoc",
                    Associativity::Right => "right",
                    Associativity::Unspecified => "precedence",
                };
                let words = levels.entry(precedence.level).or_insert_with(|| vec![keyword]);
                words.push(self.spelling.of(Symbol::Terminal(terminal)));
            }
        }
        self.lines.extend((!levels.is_empty()).then(String::new));
        self.lines.extend(levels.into_values().map(|words| words.join(" ") + ";"));
    }

    /// The token to name in `#[prec]`, or none for `_`, if the production does not bind like its last
    /// one. A `%prec` that settles nothing is left out, since it would get a warning.
    fn prec(&self, id: RuleId) -> Option<Option<Terminal>> {
        let Grammar { terminals, .. } = self.grammar;
        let rule = self.grammar.rule(id);
        let is_implied = rule.precedence == self.grammar.implied_precedence(&rule.right);
        (!is_implied && self.precedence.consults(self.grammar, id)).then(|| {
            let own = rule.precedence?;
            terminals.iter().position(|info| info.precedence == Some(own)).map(Terminal::new)
        })
    }

    fn rules(&mut self, dropped: &[Dropped]) {
        let start = self.grammar.start();
        let others = (1..self.grammar.nonterminals.len()).map(Nonterminal::new);
        for left in start.into_iter().chain(others.filter(|&left| Some(left) != start)) {
            let mut seen = HashSet::new();
            let rules = self.tables.analysis.rules_of(left).iter().copied();
            let rules = rules
                .filter(|&rule| self.keeps_repeats || seen.insert(&self.grammar.rule(rule).right));
            let mut alternatives: Vec<_> = rules.map(|rule| self.alternative(rule)).collect();
            let has_hole = self.grammar.nonterminal(left).has_hole && !alternatives.is_empty();
            alternatives.extend(has_hole.then(|| "!".to_owned()));
            let lost = dropped.iter().filter(|dropped| dropped.rule.left == left);
            let comments: Vec<_> = lost.filter_map(|dropped| self.comment(dropped)).collect();
            let visibility = if Some(left) == start { "pub " } else { "" };
            let head = format!("{visibility}rule {}", self.spelling.of(Symbol::Nonterminal(left)));
            match &alternatives[..] {
                [] => {}
                [only] if comments.is_empty() => {
                    self.lines.extend([String::new(), format!("{head} {{ {only} }}")])
                }
                _ => {
                    self.lines.extend([String::new(), format!("{head} {{")]);
                    self.lines.extend(alternatives.iter().map(|it| format!("    {it},")));
                    self.lines.extend(comments.iter().map(|it| format!("    // {it}")));
                    self.lines.push("}".into());
                }
            }
        }
    }

    /// Says what became of a production with `error`, unless it is the `!` of its own rule.
    fn comment(&self, Dropped { rule, hole }: &Dropped) -> Option<String> {
        let words: Vec<_> = rule.right.iter().map(|&symbol| self.spelling.of(symbol)).collect();
        let fate = match *hole {
            Some(hole) if hole == rule.left => return None,
            Some(hole) => {
                format!("is now the `!` of `{}`", self.spelling.of(Symbol::Nonterminal(hole)))
            }
            None => "is left out: a `!` stands for a whole rule, and none fits here".to_owned(),
        };
        Some(format!("`{}` {fate}.", words.join(" ")))
    }

    fn alternative(&self, id: RuleId) -> String {
        let rule = self.grammar.rule(id);
        let token = |&terminal: &Terminal| match terminal {
            Terminal::END if !self.used.contains(&terminal) => "$end",
            _ => self.spelling.of(Symbol::Terminal(terminal)),
        };
        let prec = self.prec(id).map(|it| it.as_ref().map_or("_", token));
        let mut words = Vec::from_iter(prec.map(|name| format!("#[prec({name})]")));
        words.extend((rule.priority != 0).then(|| format!("#[priority({})]", rule.priority)));
        if !rule.yields_to.is_empty() {
            let tokens: Vec<_> = rule.yields_to.iter().map(token).collect();
            words.push(format!("#[yield_to({})]", tokens.join(", ")));
        }
        words.extend(rule.right.iter().map(|&symbol| self.spelling.of(symbol).to_owned()));
        words.extend(rule.right.is_empty().then(|| "()".to_owned()));
        words.join(" ")
    }
}

//! `lrsub convert`: a yacc grammar as a `grammar!` that parses alike.

mod conflicts;
mod holes;
mod spelling;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use lrsub_tablegen::conflicts::Notation;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::grammar::{Associativity, Grammar, Symbol};
use lrsub_tablegen::lints::PrecedenceUse;
use lrsub_tablegen::options::Algorithm;
use lrsub_tablegen::{Nonterminal, RuleId, Terminal};

use crate::args::{Build, Convert};
use crate::console::Console;
use crate::load::Definition;
use crate::stop::Stop;
use crate::tables::Tables;
use holes::Dropped;
use spelling::Spelling;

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
    let settled = console.progress.during("settling conflicts", || conflicts::settle(&tables));
    file.show(&settled.warnings, console)?;

    let spelling = Spelling::new(&settled.grammar, &tables.definition.aliases);
    let mut writer = Writer::new(&tables, &settled.grammar, spelling);
    file.show(writer.end_warning().as_slice(), console)?;
    let stem = args.grammar.file_stem().unwrap_or_default().to_string_lossy();
    writer.header(&spelling::type_name(&stem), settled.is_generalized);
    writer.tokens();
    writer.precedence();
    writer.rules(&dropped);
    console.line("lrsub::grammar! {")?;
    for line in writer.lines {
        console.line(format!("    {line}").trim_end())?;
    }
    console.line("}")
}

struct Writer<'a> {
    tables: &'a Tables,
    grammar: &'a Grammar,
    spelling: Spelling,
    /// The terminals that some useful production has.
    used: BTreeSet<Terminal>,
    precedence: PrecedenceUse,
    lines: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(tables: &'a Tables, grammar: &'a Grammar, spelling: Spelling) -> Self {
        let symbols = tables.analysis.useful_rules().skip(1).flat_map(|it| &grammar.rule(it).right);
        let used = symbols.filter_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        });
        let precedence = PrecedenceUse::new(grammar, &tables.analysis, &tables.automaton);
        Self { tables, grammar, spelling, used: used.collect(), precedence, lines: Vec::new() }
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
            self.tables.analysis.useful_rules().filter_map(|it| self.prec(it)).collect();
        let mut levels = BTreeMap::new();
        for (index, info) in self.grammar.terminals.iter().enumerate() {
            let terminal = Terminal::new(index);
            if let Some(precedence) = info.precedence
                && (self.used.contains(&terminal) || asked.contains(&terminal))
            {
                let keyword = match precedence.associativity {
                    Associativity::Left => "left",
                    Associativity::Nonassoc => "nonassoc",
                    // yacc shifts on a `%precedence` tie.
                    Associativity::Right | Associativity::Unspecified => "right",
                };
                let words = levels.entry(precedence.level).or_insert_with(|| vec![keyword]);
                words.push(self.spelling.of(Symbol::Terminal(terminal)));
            }
        }
        self.lines.extend((!levels.is_empty()).then(String::new));
        self.lines.extend(levels.into_values().map(|words| words.join(" ") + ";"));
    }

    /// The token to name in `#[prec]`, if the production does not bind like its last one. A `%prec`
    /// that settles nothing is left out, since it would get a warning.
    fn prec(&self, rule: RuleId) -> Option<Terminal> {
        if !self.precedence.consults(self.grammar, rule) {
            return None;
        }
        let rule = self.grammar.rule(rule);
        let own = rule
            .precedence
            .filter(|&own| Some(own) != self.grammar.implied_precedence(&rule.right))?;
        self.grammar
            .terminals
            .iter()
            .position(|info| info.precedence == Some(own))
            .map(Terminal::new)
    }

    fn rules(&mut self, dropped: &[Dropped]) {
        let start = self.grammar.start();
        let others = (1..self.grammar.nonterminals.len()).map(Nonterminal::new);
        for left in start.into_iter().chain(others.filter(|&left| Some(left) != start)) {
            // Of two equal alternatives yacc never takes the second, and `grammar!` refuses it.
            let mut seen = HashSet::new();
            let rules = self.tables.analysis.rules_of(left).iter().copied();
            let rules = rules.filter(|&rule| seen.insert(&self.grammar.rule(rule).right));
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
        let mut words = Vec::from_iter(self.prec(id).map(|it| format!("#[prec({})]", token(&it))));
        if !rule.yields_to.is_empty() {
            let tokens: Vec<_> = rule.yields_to.iter().map(token).collect();
            words.push(format!("#[yield_to({})]", tokens.join(", ")));
        }
        words.extend(rule.right.iter().map(|&symbol| self.spelling.of(symbol).to_owned()));
        words.extend(rule.right.is_empty().then(|| "()".to_owned()));
        words.join(" ")
    }
}

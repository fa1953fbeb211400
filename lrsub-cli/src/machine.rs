//! A grammar made ready to run: the tables that the macros would emit, and a way to read input.

use std::cell::Cell;
use std::ops::Range;

use lrsub_runtime::api::inspect;
use lrsub_runtime::scanner::{Flaw, Scanner, Token};
use lrsub_runtime::tables::{Symbol, Syntax};
use lrsub_tablegen::conflicts::Notation;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::grammar::Pattern;
use lrsub_tablegen::{Compiled, RuleId, StateId, Terminal};

use crate::console::Console;
use crate::load::GrammarFile;
use crate::names::Names;
use crate::stop::Stop;
use crate::tables::Tables;
use crate::text::printable;

thread_local! {
    /// How long the start of a token was when the scanner last asked for a callback, which is a
    /// plain function and so has nowhere else to say it.
    static ASKED: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The tables and the scanner of one grammar, with the names that its input and output use.
pub struct Machine {
    pub syntax: &'static Syntax,
    pub names: Names,
    /// Whether input is terminal names, by request or for want of a scanner.
    pub reads_names: bool,
    /// What the runtime calls each state of the automaton.
    pub states: Vec<Option<StateId>>,
    with_callbacks: Vec<Pattern>,
}

/// A token that only the user's own Rust code can read.
pub struct MissingCallback {
    /// The part that a pattern matched.
    pub span: Range<usize>,
    pub token_index: usize,
    pub message: String,
}

impl Machine {
    pub fn new(
        file: &GrammarFile,
        tables: &Tables,
        tokens: bool,
        console: &mut Console,
    ) -> Result<Self, Stop> {
        let Tables { definition, analysis, automaton, options, .. } = tables;
        if tables.has_unexpected_conflicts() {
            if file.notation == Notation::Rust {
                return Err(
                    file.give_up(&tables.explain_conflicts(file.notation, console), console)
                );
            }
            let help = "`lrsub check` explains them, and `--generalized` tries every way";
            file.show(&[tables.conflict_warning().help(help)], console)?;
        }
        let grammar = &definition.grammar;
        if let Some(place) = grammar.state.filter(|_| !tokens) {
            let message = "the command cannot run the Rust functions on this `state`";
            let error =
                Diagnostic::error(place, message).help("name the input's tokens, with `--tokens`");
            return Err(file.give_up(&[error], console));
        }
        let compiled = console.progress.during("laying out the tables", || {
            Compiled::from_automaton(grammar, analysis, automaton, options)
        });
        let compiled = compiled.map_err(|errors| file.give_up(&errors, console))?;
        file.show(&compiled.warnings, console)?;
        Ok(Self {
            syntax: compiled.leak(|_| callback_stub),
            names: Names::new(grammar, &definition.aliases),
            reads_names: tokens || grammar.patterns.is_empty(),
            states: compiled.syntax.tables.states,
            with_callbacks: grammar
                .patterns
                .iter()
                .filter(|it| it.callback.is_some())
                .cloned()
                .collect(),
        })
    }

    /// The tokens of `text` by the grammar's scanner.
    pub fn scan(&self, text: &[u8], is_fragment: bool) -> impl Iterator<Item = Token> {
        inspect::tokens(self.syntax, text, is_fragment).into_iter()
    }

    /// The first token of `text` that needs a callback.
    pub fn missing_callback(&self, text: &[u8], is_fragment: bool) -> Option<MissingCallback> {
        if self.reads_names || self.with_callbacks.is_empty() {
            return None;
        }
        ASKED.set(None);
        let mut scanner = self.scanner(text, is_fragment);
        let tokens = std::iter::repeat_with(|| scanner.next_token());
        let (token_index, token) =
            tokens.enumerate().find(|(_, it)| ASKED.get().is_some() || it.kind == Terminal::END)?;
        let span = token.start..token.start + ASKED.get()?;
        let Flaw::Unfinished(terminal) = scanner.flaw() else { return None };
        let patterns = self.with_callbacks.iter().filter(|pattern| pattern.terminal == terminal);
        let mut callbacks: Vec<_> = patterns.filter_map(|it| it.callback.as_deref()).collect();
        callbacks.dedup();
        let what = terminal.map_or("this skipped text".into(), |it| {
            format!("the token {}", self.spell(Symbol::Terminal(it)))
        });
        let callbacks = callbacks.join("` or `");
        let message =
            format!("{what} needs the Rust callback `{callbacks}`, which the command cannot run");
        Some(MissingCallback { span, token_index, message })
    }

    fn scanner<'t>(&self, text: &'t [u8], is_fragment: bool) -> Scanner<'t> {
        let begin = if is_fragment { Scanner::fragment } else { Scanner::new };
        begin(self.syntax.lexicon, text)
    }

    /// A symbol as a grammar spells it.
    pub fn spell(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(it) => printable(self.syntax.nonterminals[it.index()].name),
            Symbol::Terminal(it) => match self.syntax.terminal(it) {
                info if info.is_literal => format!("{:?}", info.name),
                info => printable(info.name),
            },
        }
    }

    /// `expr → expr "+" expr`
    pub fn production(&self, rule: RuleId) -> String {
        let right: Vec<_> = self.syntax.right(rule).map(|symbol| self.spell(symbol)).collect();
        let left = self.spell(Symbol::Nonterminal(self.syntax.tables.left(rule)));
        format!("{left} → {}", if right.is_empty() { "ε".to_owned() } else { right.join(" ") })
    }
}

/// Takes the place of every callback, and makes the rest of the input one invalid token.
fn callback_stub(matched: &[u8], _rest: &[u8]) -> Option<usize> {
    ASKED.set(Some(matched.len()));
    None
}

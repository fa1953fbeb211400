//! Grammars under test, and their inputs.

use fastrand::Rng;
use lrsub_runtime::api::Parser;
use lrsub_runtime::base::AsText;
use lrsub_runtime::engine::Dynamic;
use lrsub_runtime::protocol::KindSource;
use lrsub_runtime::scanner::Token;
use lrsub_runtime::tables::Syntax;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::Automaton;
use lrsub_tablegen::grammar::{Grammar, Symbol};
use lrsub_tablegen::options::{Algorithm, Layout, Options};
use lrsub_tablegen::{Compiled, Terminal};

use crate::support::grammars::{grammar, random_text, terminals};

/// Grammars on which generalized parsers have been known to go wrong.
const HARD: [&str; 10] = [
    "S: S S | a | ",
    "S: A S b | x; A: ",
    "S: A S B | x; A: a | ; B: b | ",
    "S: S | a",
    "S: A; A: B | a; B: A | S b",
    "S: a S a | b S b | a | b | ",
    "S: a S A A | ; A: ",
    "S: S S S | S S | b",
    "S: A A A c; A: B B; B: | A | b",
    "S: M N; M: A M b | x; N: A N b | x; A: ",
];

pub struct Subject {
    pub text: String,
    pub grammar: Grammar,
    pub options: Options,
    pub syntax: &'static Syntax,
}

impl Subject {
    pub fn new(text: &str) -> Self {
        Self::of(text, grammar(text), Options::default())
    }

    /// On tables that keep their conflicts.
    pub fn of(text: &str, grammar: Grammar, options: Options) -> Self {
        Self::deterministic(text, grammar, Options { generalized: true, ..options }).expect(text)
    }

    /// `None` if the grammar has an error, or a conflict that `options` do not keep.
    pub fn deterministic(text: &str, grammar: Grammar, options: Options) -> Option<Self> {
        let analysis = Analysis::new(&grammar);
        analysis.useful_rules().next()?;
        let automaton = Automaton::build(&grammar, &analysis, &options).ok();
        let automaton = automaton.filter(|built| options.generalized || !built.has_conflicts())?;
        let compiled = Compiled::from_automaton(&grammar, &analysis, &automaton, &options).ok()?;
        let syntax = compiled.leak(|_| unreachable!("there are no patterns"));
        Some(Self { text: format!("{text} ({options:?})"), grammar, options, syntax })
    }

    /// The hard grammars and then random ones, on every kind of table in turn.
    pub fn many(count: usize) -> impl Iterator<Item = Self> {
        let mut rng = Rng::with_seed(5);
        let random = std::iter::repeat_with(move || random_text(&mut rng));
        let has_sentence = |text: &String| Analysis::new(&grammar(text)).useful_rules().count() > 0;
        let texts = HARD.map(String::from).into_iter().chain(random).filter(has_sentence);
        texts.take(count).enumerate().map(|(index, text)| {
            let algorithm = Algorithm::NAMED[index % 5].1;
            let lookahead = if index % 7 == 6 && algorithm != Algorithm::Lr0 { 2 } else { 1 };
            let layout = Some(Layout::NAMED[index % 3].1);
            Self::of(
                &text,
                grammar(&text),
                Options { algorithm, lookahead, layout, generalized: true },
            )
        })
    }

    /// Only those of [`Subject::many`] whose tables have conflicts.
    pub fn conflicted(count: usize) -> impl Iterator<Item = Self> {
        Self::many(usize::MAX).filter(|subject| subject.syntax.tables.generalized).take(count)
    }

    pub fn parser(&self) -> Parser<Dynamic> {
        self.syntax.parser()
    }

    pub fn words(&self, text: &str) -> Words {
        self.spell(&terminals(&self.grammar, text))
    }

    pub fn spell(&self, kinds: &[Terminal]) -> Words {
        let mut words = Words { text: String::new(), kinds: kinds.to_vec(), tokens: Vec::new() };
        for &kind in kinds {
            let start = words.text.len();
            words.text += &self.grammar.terminal(kind).name;
            words.tokens.push(Token { kind, start, end: words.text.len() });
            words.text.push(' ');
        }
        words
    }

    /// At most `length` tokens of a random sentence, cut where `open` allows, and half the time edited.
    pub fn near_sentence(&self, rng: &mut Rng, open: (bool, bool), length: usize) -> Words {
        let analysis = Analysis::new(&self.grammar);
        let mut symbols = vec![Symbol::Nonterminal(self.grammar.start().unwrap())];
        for _ in 0..2 * length {
            let is_open = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(_));
            let Some(index) = symbols.iter().position(is_open) else { break };
            let Symbol::Nonterminal(left) = symbols[index] else { break };
            let rule = rng.choice(analysis.rules_of(left)).unwrap();
            symbols.splice(index..=index, self.grammar.rule(*rule).right.iter().copied());
        }
        let mut kinds = analysis.shortest_string(&self.grammar, &symbols, 1000).unwrap_or_default();
        kinds.drain(..if open.0 { rng.usize(..=kinds.len() / 2) } else { 0 });
        kinds.truncate(
            length.min(kinds.len() - if open.1 { rng.usize(..=kinds.len() / 2) } else { 0 }),
        );
        if rng.bool() {
            let start = rng.usize(..=kinds.len());
            let end = kinds.len().min(start + rng.usize(..2));
            let new = rng.choice(self.alphabet().collect::<Vec<_>>());
            kinds.splice(start..end, new.filter(|_| start == end || rng.bool()));
        }
        self.spell(&kinds)
    }

    /// Every terminal but the end of input.
    pub fn alphabet(&self) -> impl Iterator<Item = Terminal> + use<> {
        (1..self.grammar.terminals.len()).map(Terminal::new)
    }

    /// The shortest strings that `keep` holds for, as it does for their prefixes, and each of those
    /// with one more token.
    pub fn strings(&self, count: usize, keep: impl Fn(&[Terminal]) -> bool) -> Vec<Words> {
        let (mut strings, mut index) = (vec![Vec::new()], 0);
        while let Some(string) = strings.get(index).filter(|_| strings.len() < count).cloned() {
            if string.len() < 9 && keep(&string) {
                strings.extend(self.alphabet().map(|next| [&string[..], &[next]].concat()));
            }
            index += 1;
        }
        strings.iter().map(|string| self.spell(string)).collect()
    }
}

/// Tokens with a space after each.
pub struct Words {
    pub text: String,
    pub kinds: Vec<Terminal>,
    pub tokens: Vec<Token>,
}

impl Words {
    pub fn input(&self) -> KindSource<'_> {
        KindSource { tokens: &self.tokens, text: Some(self.text.as_text()), end: self.text.len() }
    }
}

//! The derivation that a sink hears, and ambiguities.

use std::convert::Infallible;

use lrsub::ErrorKind;
use lrsub_runtime::api::inspect;
use lrsub_runtime::protocol::{Sink, Stop};
use lrsub_runtime::scanner::Token;
use lrsub_tablegen::grammar::{Associativity, Grammar, Precedence, Symbol};
use lrsub_tablegen::options::Options;
use lrsub_tablegen::{Nonterminal, RuleId, Terminal};

use crate::support::grammars::{grammar, terminals};
use crate::support::oracle::{Chart, holds};
use crate::support::subject::Subject;

/// Checks that the steps which it hears are those of a derivation.
struct Checker<'a> {
    grammar: &'a Grammar,
    stack: Vec<Symbol>,
    shifted: Vec<Terminal>,
}

impl<'a> Checker<'a> {
    fn new(subject: &'a Subject) -> Self {
        Self { grammar: &subject.grammar, stack: Vec::new(), shifted: Vec::new() }
    }
}

impl<P> Sink<P> for Checker<'_> {
    type Error = Infallible;

    fn shift(&mut self, token: Token, _: P) -> Result<(), Stop<Infallible>> {
        self.stack.push(Symbol::Terminal(token.kind));
        self.shifted.push(token.kind);
        Ok(())
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        let rule = self.grammar.rule(rule);
        assert_eq!(self.stack.split_off(self.stack.len() - rule.right.len()), rule.right);
        self.stack.push(Symbol::Nonterminal(rule.left));
        Ok(())
    }
}

#[test]
fn a_parse_is_refused_just_when_there_are_two_derivations() {
    let mut seen = [0; 3];
    for subject in Subject::conflicted(200) {
        let grammar = &subject.grammar;
        for words in subject.strings(40, |it| holds(grammar, it, (false, true))) {
            let context = format!("`{}` in {}", words.text, subject.text);
            let chart = Chart::new(grammar, &words.kinds, (false, false));
            seen[usize::from(chart.derivations())] += 1;
            let [mut strict, mut lenient] = [&subject; 2].map(Checker::new);
            let only = inspect::drive(&mut subject.parser(), words.input(), &mut strict);
            let Ok(ambiguities) =
                inspect::drive_any(&mut subject.parser(), words.input(), &mut lenient)
            else {
                assert_eq!((chart.derivations(), only.is_ok()), (0, false), "{context}");
                continue;
            };
            assert_eq!(lenient.stack, [Symbol::Nonterminal(Nonterminal(1))], "{context}");
            assert_eq!(lenient.shifted, words.kinds, "{context}");
            assert_eq!(
                chart.derivations(),
                if ambiguities.is_empty() { 1 } else { 2 },
                "{context}"
            );
            match only {
                Ok(()) => {
                    assert!(ambiguities.is_empty() && strict.stack == lenient.stack, "{context}")
                }
                Err(error) => {
                    assert!(ambiguities.contains(&error) && strict.stack.is_empty(), "{context}")
                }
            }
            for error in ambiguities {
                let message = error.message().to_string();
                let named = |it: &_| message.starts_with(&format!("ambiguous `{it}`"));
                let symbol = grammar.nonterminals.iter().map(|it| &it.name).position(named);
                let symbol = Symbol::Nonterminal(Nonterminal::new(symbol.unwrap()));
                let end = error.token_index() + words.text[error.span()].split_whitespace().count();
                assert_eq!(
                    chart.count(symbol, error.token_index(), end),
                    2,
                    "{error} for {context}"
                );
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
}

/// The text at fault and the message.
fn ambiguity(subject: &Subject, text: &str) -> (String, String) {
    let words = subject.words(text);
    let error = inspect::drive(&mut subject.parser(), words.input(), &mut Checker::new(subject))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    (words.text[error.span()].into(), error.message().to_string())
}

#[test]
fn an_ambiguity_shows_its_two_derivations_where_they_differ() {
    for (rules, text, at_fault, message) in [
        (
            "E: E + E | ( E ) | n",
            "( n + n + n ) + n",
            "n + n + n",
            "ambiguous `E`: either `E[E[n + n] + n]` or `E[n + E[n + n]]`",
        ),
        (
            "S: if S | if S else S | go",
            "if if go else go",
            "if if go else go",
            "ambiguous `S`: either `S[if S[if go] else go]` or `S[if S[if go else go]]`",
        ),
        ("S: A | B; A: x; B: x", "x", "x", "ambiguous `S`: either `S[A[x]]` or `S[B[x]]`"),
        ("S: S | x", "x", "x", "ambiguous `S`: either `S[x]` or `S[S[x]]`"),
        ("S: x A y; A: B | ; B: ", "x y", "", "ambiguous `A`: either `A[]` or `A[B[]]`"),
        ("S: x | x", "x", "x", "ambiguous `S`: two derivations both read as `S[x]`"),
    ] {
        assert_eq!(ambiguity(&Subject::new(rules), text), (at_fault.into(), message.into()));
    }
}

#[test]
fn a_long_ambiguous_phrase_gets_a_short_message() {
    let subject = Subject::new("S: A | B; A: A x | x; B: x B | x");
    let (_, message) = ambiguity(&subject, &"x ".repeat(3000));
    assert!(message.len() < 200 && message.contains('…'), "{message}");
}

#[test]
fn every_separate_ambiguity_is_listed_in_order() {
    let subject = Subject::new("L: L E . | ; E: E + E | n");
    let places = |text: &str| -> Vec<_> {
        let found = inspect::drive_any(
            &mut subject.parser(),
            subject.words(text).input(),
            &mut Checker::new(&subject),
        );
        found.unwrap().iter().map(|error| error.token_index()).collect()
    };
    assert_eq!(places("n + n + n . n + n . n + n + n ."), [0, 10]);
    assert_eq!(places(&"n + n + n . ".repeat(150)).len(), 100);
}

#[test]
fn precedence_settles_what_it_can_and_leaves_the_rest() {
    let text = "E: E + E | E * E | n";
    let mut grammar = grammar(text);
    let left = Some(Precedence { level: 1, associativity: Associativity::Left });
    let plus = terminals(&grammar, "+")[0];
    (grammar.terminals[plus.index()].precedence, grammar.rules[1].precedence) = (left, left);
    let subject = Subject::of(text, grammar, Options::default());
    let sum = subject.words("n + n + n + n");
    assert!(
        inspect::drive(&mut subject.parser(), sum.input(), &mut Checker::new(&subject)).is_ok()
    );
    assert_eq!(ambiguity(&subject, "n * n * n").0, "n * n * n");
}

#[test]
fn a_derivation_deeper_than_the_limit_is_not_replayed() {
    let subject = Subject::new("S: A a | B b; A: x A | x; B: B x | x");
    let drive = |last: &str| {
        let words = subject.words(&("x ".repeat(20_000) + last));
        inspect::drive(&mut subject.parser(), words.input(), &mut Checker::new(&subject))
            .map_err(|it| it.kind())
    };
    assert_eq!((drive("a"), drive("b")), (Err(ErrorKind::TooDeep), Ok(())));
}

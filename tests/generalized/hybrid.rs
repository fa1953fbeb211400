//! The plain stack under the graph changes no answer, and takes the work that has no choice in it.

use std::convert::Infallible;

use fastrand::Rng;
use lrsub::ErrorKind;
use lrsub_runtime::api::inspect;
use lrsub_runtime::engine::Recognizer;
use lrsub_runtime::engine::generalized::{Graph, Hybrid, Keep};
use lrsub_runtime::protocol::{Sink, Stop, Verdict};
use lrsub_runtime::scanner::Token;
use lrsub_tablegen::options::{Algorithm, Options};
use lrsub_tablegen::{RuleId, Terminal};

use crate::support::grammars::{add_random_precedence, grammar};
use crate::support::subject::Subject;

/// Grammars with conflicts, each also under a random precedence if that leaves it one.
fn subjects(count: usize) -> impl Iterator<Item = Subject> {
    let mut rng = Rng::with_seed(2);
    Subject::conflicted(count).flat_map(move |subject| {
        let mut grammar = subject.grammar.clone();
        add_random_precedence(&mut grammar, &mut rng);
        let settled = Subject::deterministic(&subject.text, grammar, subject.options);
        [subject].into_iter().chain(settled.filter(|it| it.syntax.tables.generalized))
    })
}

#[test]
fn every_verdict_is_that_of_the_graph_alone() {
    let (mut rng, mut plain_tokens) = (Rng::with_seed(1), 0);
    for subject in subjects(150) {
        let tables = &subject.syntax.tables;
        for start in [Some(usize::MAX), Some(5), None] {
            let mut graph = Graph::new(tables, start, Keep::None);
            let (mut hybrid, mut read) = (Hybrid::new(tables, start, Keep::None), Vec::new());
            for _ in 0..16 {
                read.push(Terminal::new(rng.usize(..subject.grammar.terminals.len())));
                let (next, steps) = (read[read.len() - 1], hybrid.steps());
                let verdict = graph.read(tables, next);
                assert_eq!(hybrid.read(tables, next), verdict, "{read:?} in {}", subject.text);
                plain_tokens +=
                    usize::from(hybrid.steps() == steps && verdict == Ok(Verdict::Shifted));
                if verdict.is_err() {
                    break;
                } else if rng.usize(..4) == 0 {
                    let expected = graph.expected(tables);
                    assert_eq!(hybrid.expected(tables), expected, "{read:?} in {}", subject.text);
                }
            }
        }
    }
    assert!(plain_tokens > 500, "{plain_tokens}");
}

/// Counts what it hears.
#[derive(Default)]
struct Counter(usize);

impl<P> Sink<P> for Counter {
    type Error = Infallible;

    fn shift(&mut self, _: Token, _: P) -> Result<(), Stop<Infallible>> {
        self.0 += 1;
        Ok(())
    }

    fn reduce(&mut self, _: RuleId) -> Result<(), Stop<Infallible>> {
        self.0 += 1;
        Ok(())
    }
}

/// One conflict, after `n`, in lists that nest.
const NESTED: &str = "L: L I | ; I: ( L ) | w | A x y | B x z | ? E . ; A: n; B: n; E: E + E | w";

fn nested(depth: usize, inside: &str) -> String {
    format!("{}{inside} {}", "( ".repeat(depth), ") ".repeat(depth))
}

#[test]
fn a_conflict_costs_the_same_at_any_depth_and_the_rest_costs_the_graph_nothing() {
    let subject = Subject::new(NESTED);
    let steps = |text: String| {
        let tables = &subject.syntax.tables;
        let mut stacks = Hybrid::new(tables, Some(usize::MAX), Keep::None);
        for kind in subject.words(&text).kinds {
            assert_eq!(stacks.read(tables, kind), Ok(Verdict::Shifted));
        }
        stacks.steps()
    };
    assert_eq!(steps(nested(100, "w w")), 0);
    let one = steps(nested(0, "n x z"));
    assert_eq!(steps(nested(3000, &"w ( w ) n x z ".repeat(50))), 50 * one);
}

#[test]
fn no_move_is_heard_before_an_error_or_an_ambiguity_that_comes_long_after() {
    let subject = Subject::new(NESTED);
    let drive = |last: &str| {
        let (words, mut heard) =
            (subject.words(&(nested(20, "w n x y") + last)), Counter::default());
        let outcome = inspect::drive(&mut subject.parser(), words.input(), &mut heard);
        (outcome.err().map(|error| error.kind()), heard.0)
    };
    assert_eq!(drive("w"), (None, 113));
    assert_eq!(drive("w )"), (Some(ErrorKind::UnexpectedToken), 0));
    assert_eq!(drive("? w + w + w . w"), (Some(ErrorKind::Ambiguous), 0));
}

#[test]
fn the_plain_stack_survives_a_collection_of_the_graph_above_it() {
    let subject = Subject::new("S: ( S ) | A a | B b; A: A x | x; B: B x | x");
    let words = subject.words(&nested(50, &("x ".repeat(3000) + "b")));
    let mut heard = Counter::default();
    assert_eq!(inspect::drive(&mut subject.parser(), words.input(), &mut heard), Ok(()));
    assert_eq!(heard.0, 3 * 50 + 2 * 3000 + 2);
}

#[test]
fn a_cycle_that_no_choice_leads_out_of_is_an_error() {
    // After `x a`, these tables reduce between `A` and `B` on any token that can follow one of them.
    let text = "S: x A y | z A w; A: B | a; B: A";
    let options = Options { algorithm: Algorithm::Slr, ..Options::default() };
    let subject = Subject::of(text, grammar(text), options);
    let error = subject.parser().recognize(subject.words("x a w").input()).unwrap_err();
    assert_eq!((error.token_index(), error.expected().count()), (2, 1));
}

#[test]
fn a_token_may_end_thousands_of_phrases() {
    let subject = Subject::new("S: R . S | A x y | B x z; R: w R | w; A: n; B: n");
    let (words, mut heard) = (subject.words(&("w ".repeat(3000) + ". n x y")), Counter::default());
    assert_eq!(inspect::drive(&mut subject.parser(), words.input(), &mut heard), Ok(()));
    assert_eq!(heard.0, 2 * 3000 + 7);
}

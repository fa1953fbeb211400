//! Repairs, on tables that keep their conflicts.

use std::collections::BTreeSet;

use fastrand::Rng;
use lrsub::{EditKind, Recovered};
use lrsub_runtime::api::inspect;
use lrsub_tablegen::Terminal;

use crate::support::oracle::holds;
use crate::support::subject::{Subject, Words};

/// The tokens of `words` with the edits made.
fn apply(words: &Words, recovered: &Recovered<()>) -> Vec<Terminal> {
    let (mut repaired, mut copied) = (Vec::new(), 0);
    for edit in recovered.repairs.edits() {
        repaired.extend(&words.kinds[copied..edit.token_index()]);
        repaired.extend(edit.token().map(inspect::terminal));
        copied = edit.token_index() + usize::from(edit.kind() != EditKind::Insert);
    }
    [&repaired, &words.kinds[copied..]].concat()
}

/// Every string that one edit or none makes of one of `strings`.
fn neighbours(subject: &Subject, strings: &BTreeSet<Vec<Terminal>>) -> BTreeSet<Vec<Terminal>> {
    let mut found = BTreeSet::new();
    for string in strings {
        for (start, end) in
            (0..=string.len()).flat_map(|at| [(at, at), (at, string.len().min(at + 1))])
        {
            for put in subject.alphabet().map(Some).chain([None]) {
                found.insert([&string[..start], put.as_slice(), &string[end..]].concat());
            }
        }
    }
    found
}

#[test]
fn every_repair_gives_a_sentence_and_a_global_one_is_least() {
    let (mut rng, mut by_cost) = (Rng::with_seed(2), [0; 4]);
    for subject in Subject::conflicted(70) {
        let is_sentence = |string: &Vec<_>| holds(&subject.grammar, string, (false, false));
        let alphabet: Vec<_> = subject.alphabet().collect();
        for length in [0, 2, 3, 4, 5] {
            let kinds: Vec<_> =
                (0..length).filter_map(|_| rng.choice(&alphabet).copied()).collect();
            let words = subject.spell(&kinds);
            let about = format!("`{}` in {}", words.text, subject.text);
            let [_, regional, global] =
                [subject.parser().memory_budget(0), subject.parser(), subject.parser().global()]
                    .map(|mut parser| {
                        let recovered = parser.repair(words.input());
                        assert!(
                            recovered.value.is_ok() && is_sentence(&apply(&words, &recovered)),
                            "{about}"
                        );
                        recovered
                    });
            let cost = global.repairs.cost();
            assert!(global.is_least && cost <= regional.repairs.cost(), "{about}");
            let mut nearer = BTreeSet::from([kinds]);
            for _ in 1..cost.min(3) {
                nearer = neighbours(&subject, &nearer);
            }
            assert!(cost == 0 || !nearer.iter().any(is_sentence), "{about}");
            by_cost[cost.min(3)] += 1;
        }
    }
    assert!(by_cost.iter().all(|&count| count > 10), "{by_cost:?}");
}

#[test]
fn errors_far_apart_cost_one_edit_each_even_with_no_room_for_a_chart() {
    let subject = Subject::new("L: L E . | ; E: E + E | ( E ) | n");
    let sound = "n + ( n + n + n ) + n . ".repeat(20);
    let words = subject.words(&format!("{sound} n + + n . {sound} ( n + n . ").repeat(5));
    for mut parser in [subject.parser(), subject.parser().memory_budget(0)] {
        let recovered = parser.repair(words.input());
        assert_eq!((recovered.repairs.len(), recovered.repairs.cost()), (10, 10));
        assert_eq!(recovered.value, Ok(()));
    }
}

#[test]
fn with_no_room_for_a_chart_an_input_that_stops_too_soon_is_still_ended() {
    let subject = Subject::new("S: A S b | x; A: | a | A E . ; E: E + E | ( E ) | n");
    let words = subject.words("a n + ( ( n + n");
    let recovered = subject.parser().memory_budget(0).repair(words.input());
    assert_eq!(apply(&words, &recovered), subject.words("a n + ( ( n + n ) ) . x b").kinds);
    assert!(!recovered.is_least);
}

#[test]
fn a_spent_budget_still_gives_a_sentence() {
    let subject = Subject::new("S: S S | ( S ) | S | A x; A: A A | ");
    let words = subject.words(&") x ( ( ) x ) ) ( ".repeat(6));
    let recovered = subject.parser().step_budget(10).repair(words.input());
    assert!(!recovered.is_least);
    assert_eq!(
        subject.parser().recognize(subject.spell(&apply(&words, &recovered)).input()),
        Ok(())
    );
}

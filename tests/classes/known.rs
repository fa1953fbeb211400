//! Grammars whose classes are known.

use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::Automaton;
use lrsub_tablegen::classes::{Class, Least, Limits, classify, test};
use lrsub_tablegen::options::{Algorithm, Options};

use crate::support::grammars::{add_random_precedence, grammar};

/// The least k up to 4 for LR, LALR, SLR, LC, strong LC, LL and strong LL.
fn least(text: &str) -> String {
    let spell = |least| match least {
        Least::Is(k) => k.to_string(),
        Least::Beyond => "-".into(),
        Least::Unknown { .. } => "?".into(),
    };
    let findings = classify(&grammar(text), Limits::up_to(4));
    findings.iter().map(|finding| spell(finding.least)).collect::<Vec<_>>().join(" ")
}

#[test]
fn textbook_grammars_separate_the_classes() {
    for (expected, text) in [
        ("0 0 0 0 0 0 0", "S: a A; A: b"),
        ("0 0 0 1 1 - -", "S: S a | a"),
        ("0 0 0 2 2 2 2", "S: a b | a c"),
        ("1 1 1 1 1 - -", "E: E + T | T; T: T * F | F; F: ( E ) | a"),
        ("1 1 - 1 1 - -", "S: L = R | R; L: * R | id; R: L"),
        ("1 - - 3 3 3 3", "S: a A d | b B d | a B e | b A e; A: c; B: c"),
        ("1 1 2 1 1 1 1", "S: A a A b | B b B a; A: ; B: "),
        ("2 2 3 2 3 2 3", "S: a A a a | b A b a; A: b | "),
        ("0 0 0 - - - -", "S: A | B; A: a A b | x; B: a B c | y"),
        ("3 3 3 4 4 4 4", "S: A x x a | B x x b; A: c; B: c"),
        ("- - - - - - -", "S: a S a | b S b | "),
    ] {
        assert_eq!(least(text), expected, "{text}");
    }
}

#[test]
fn cycles_and_repeated_alternatives_are_in_no_class() {
    for text in ["S: S | a", "S: a | a", "S: A a; A: A A | "] {
        assert_eq!(least(text), "- - - - - - -", "{text}");
    }
}

#[test]
fn useless_rules_are_passed_over() {
    assert_eq!(least("S: a | a B; B: B b; C: c | c"), "0 0 0 0 0 0 0");
    assert_eq!(least("S: S a"), "0 0 0 0 0 0 0");
}

#[test]
fn precedence_is_ignored() {
    for seed in 0..20 {
        let mut grammar = grammar("S: L = R | R; L: * R | id; R: L");
        let plain = classify(&grammar, Limits::up_to(2));
        add_random_precedence(&mut grammar, &mut fastrand::Rng::with_seed(seed));
        assert_eq!(classify(&grammar, Limits::up_to(2)), plain);
    }
}

#[test]
fn a_witness_names_the_prefix_the_lookahead_and_the_choices() {
    let describe = |text, class, k| {
        let grammar = grammar(text);
        test(&grammar, class, Limits::up_to(k)).witness.unwrap().describe(&grammar)
    };
    // Example 2.2 of the paper.
    assert_eq!(
        describe("S: a S b | b | ", Class::Lr, 2),
        r#"after `"a" "a"`, seeing `"b" "b"`: reduce `S: ε` or shift `"b"`"#
    );
    assert_eq!(
        describe("S: a b | a c", Class::Ll, 3),
        r#"at the start, seeing `"a"`: predict `S: "a" "b"` or predict `S: "a" "c"`"#
    );
}

/// Earley's family: the LR(0) automaton has a state for each set of tokens read so far.
fn exponential(n: usize, extra: &str) -> String {
    let starts: Vec<_> = (0..n).map(|i| format!("A{i}")).collect();
    let definitions = (0..n).map(|i| {
        let others: String = (0..n).filter(|&j| j != i).map(|j| format!("a{j} A{i} | ")).collect();
        let all: String = (0..n).map(|j| format!("a{j} B{i} | ")).collect();
        format!("; A{i}: {others} a{i} B{i} | b{i}; B{i}: {all} b{i} {extra}")
    });
    format!("S: {}{}", starts.join(" | "), definitions.collect::<String>())
}

#[test]
fn an_exponential_automaton_is_never_built() {
    for n in [4, 6, 8] {
        let grammar = grammar(&exponential(n, ""));
        let options = Options { algorithm: Algorithm::Lr0, ..Options::default() };
        let automaton = Automaton::build(&grammar, &Analysis::new(&grammar), &options).unwrap();
        assert!(automaton.states.len() > 1 << n);
    }
    let steps = |n, extra, expected| {
        let finding = test(&grammar(&exponential(n, extra)), Class::Lr, Limits::up_to(2));
        assert_eq!(finding.least, expected);
        finding.steps
    };
    for (extra, expected) in [("", Least::Is(0)), ("| b0 x | c", Least::Beyond)] {
        // The grammar grows fourfold and the test is quadratic. The automaton grows 2^16-fold.
        let (small, large) = (steps(16, extra, expected), steps(32, extra, expected));
        assert!(large < 16 * small && large < 10_000_000, "{small} and {large} steps");
    }
    assert_eq!(least(&exponential(24, "")), "0 0 0 - - - -");
}

#[test]
fn a_spent_budget_gives_a_lower_bound_and_never_a_wrong_answer() {
    let grammar = grammar("S: A x x a | B x x b; A: c; B: c");
    for class in [Class::Lr, Class::Slr, Class::Ll, Class::StrongLc] {
        let full = test(&grammar, class, Limits::up_to(5));
        let mut bounds = Vec::new();
        for steps in (0..full.steps).step_by(7) {
            let Least::Unknown { at_least } =
                test(&grammar, class, Limits { lookahead: 5, steps }).least
            else {
                panic!("{class:?} was decided in {steps} of {} steps", full.steps);
            };
            bounds.push(at_least);
        }
        assert!(bounds.is_sorted() && bounds[0] == 0);
        assert_eq!(bounds.last().copied(), full.least.known());
    }
}

#[test]
fn once_one_test_has_run_out_the_others_take_few_steps() {
    let grammar = grammar("S: A W W W W W a | B W W W W W b; A: c; B: c; W: d | e | f | g | h | i");
    let findings = classify(&grammar, Limits { lookahead: 8, steps: 100_000 });
    assert!(findings.iter().all(|it| matches!(it.least, Least::Unknown { .. } | Least::Is(6))));
    assert!((100_000..150_000).contains(&findings.iter().map(|it| it.steps).sum::<u64>()));
}

#[test]
fn any_limit_on_lookahead_is_safe() {
    let lr = |text: &str| test(&grammar(text), Class::Lr, Limits::up_to(usize::MAX)).least;
    let needing = |k: usize| format!("S: A {0} a | B {0} b; A: c; B: c", "x ".repeat(k - 1));
    assert_eq!(lr(&needing(31)), Least::Is(31));
    assert_eq!(lr(&needing(40)), Least::Unknown { at_least: 32 });
    assert_eq!(lr("S: S S | a"), Least::Beyond);
}

//! Work is counted in steps, on inputs that would show any growth faster than linear.

use std::convert::Infallible;

use fastrand::Rng;
use lrsub::{ErrorKind, Grammar, Heap};
use lrsub_runtime::api::inspect;
use lrsub_runtime::engine::substring::StackForest;
use lrsub_runtime::protocol::{Sink, Stop, Verdict};
use lrsub_runtime::scanner::Token;
use lrsub_tablegen::RuleId;
use lrsub_tablegen::options::{Layout, Options};

use crate::Calc;
use crate::json::Json;
use crate::lua::Lua;
use crate::support::grammars::{grammar, terminals};
use crate::support::subject::Subject;

struct Reductions(usize);

impl Sink<()> for Reductions {
    type Error = Infallible;

    fn shift(&mut self, _: Token, (): ()) -> Result<(), Stop<Infallible>> {
        Ok(())
    }

    fn reduce(&mut self, _: RuleId) -> Result<(), Stop<Infallible>> {
        self.0 += 1;
        Ok(())
    }
}

/// Each of `parts` is repeated `count` times.
fn fragment_steps(subject: &Subject, parts: &[&str], count: usize) -> usize {
    let repeated =
        |part: &&str| {
            terminals(&subject.grammar, part.trim_start_matches('!'))
                .repeat(if part.starts_with('!') { 1 } else { count })
        };
    let (input, tables) =
        (parts.iter().flat_map(repeated).collect::<Vec<_>>(), &subject.syntax.tables);
    let (mut forest, mut reductions) = (StackForest::<Heap>::default(), Reductions(0));
    forest.restart(None);
    for (index, &next) in input.iter().enumerate() {
        let verdict = forest.read_into(tables, next, &input[index + 1..], &mut reductions);
        assert_eq!(verdict.unwrap(), Verdict::Shifted, "{}: token {index}", subject.text);
    }
    input.len() + reductions.0 + forest.steps()
}

#[test]
fn ten_times_the_fragment_takes_ten_times_the_steps() {
    // A part that begins with `!` is there once.
    let cases: [(&str, usize, &[&str]); 8] = [
        ("E: E + T | T; T: T * F | F; F: ( E ) | a", 1, &["(", "!a", ") * a", "+ a )"]),
        ("S: L z; L: a L | a", 1, &["a", "!z"]),
        ("S: L z; L: A B a L | ; A: | x; B: | y", 1, &["a y a", "!z"]),
        ("S: x A | y B; A: ( A ) | a; B: ( B ) | b", 1, &["(", "!a", ")"]),
        ("S: x A | y B; A: ( A ) | a; B: ( B ) | a", 1, &["(", "!a", ")"]),
        ("S: x A | y B; A: a A | c; B: a B | c", 1, &["a", "!c"]),
        ("S: x A | y B; A: a A | C e; B: a B | C f; C: ( C ) | c", 1, &["a", "(", "!c", ")", "!e"]),
        ("S: L y z; L: x y L | x", 2, &["x y", "!x y z"]),
    ];
    for (text, lookahead, parts) in cases {
        for layout in [None, Some(Layout::Packed)] {
            let options = Options { lookahead, layout, ..Options::default() };
            let subject = Subject::deterministic(text, grammar(text), options).unwrap();
            let [short, long] = [1000, 10_000].map(|count| fragment_steps(&subject, parts, count));
            assert!((7 * short..14 * short).contains(&long), "{text}: {short} then {long}");
        }
    }
}

fn random_lua_tokens(count: usize) -> String {
    let words: Vec<_> = Lua::SYNTAX.terminals.iter().map(|info| info.sample).collect();
    let mut rng = Rng::with_seed(1);
    (0..count).map(|_| words[rng.usize(..words.len())]).collect::<Vec<_>>().join(" ")
}

fn json_records(count: usize) -> String {
    let record = |index| format!(r#"{{"id": {index}, "tags": ["a", null], "at": {{"x": -1.5}}}}"#);
    format!("[{}]", (0..count / 24).map(record).collect::<Vec<_>>().join(",\n"))
}

fn repair_steps(text: &str) -> u64 {
    // Low enough that repairs which left brackets open would reach it.
    let parser = || Lua::parser().depth_limit(500).memory_budget(16 << 20);
    let result = parser().repair(text);
    assert_eq!(result.value, Ok(()));
    assert_eq!(parser().recognize(&result.repairs.apply(text)), Ok(()));
    inspect::repair_steps(&result.repairs)
}

#[test]
fn recovery_from_nonsense_takes_a_bounded_number_of_steps_a_token() {
    for make in [random_lua_tokens, json_records] {
        for tokens in [500, 5000] {
            assert!(repair_steps(&make(tokens)) < 600_000 + 500 * tokens as u64);
        }
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn recovery_from_long_nonsense_keeps_to_its_allowance() {
    // The head start, and for each token its allowance and its share of the chart's budget.
    let (tokens, most) = (40_000, 5_000_000 + 1100 * 40_000);
    for make in [random_lua_tokens, json_records] {
        assert!(repair_steps(&make(tokens)) < most);
    }
}

#[test]
fn a_token_that_fails_deep_in_the_stack_again_and_again_is_not_tried_for_ever() {
    let text = "S: x L y | z L w; L: a L | a";
    let options =
        Options { algorithm: lrsub_tablegen::options::Algorithm::Slr, ..Options::default() };
    let subject = Subject::deterministic(text, grammar(text), options).unwrap();
    let steps = |count: usize| {
        let words = subject.words(&format!("x {} {} y", "a ".repeat(count), "w a ".repeat(count)));
        let result = subject.parser().depth_limit(usize::MAX).repair(words.input());
        assert_eq!(result.value, Ok(()));
        inspect::repair_steps(&result.repairs)
    };
    assert!(steps(2000) < 2_000_000 + 700 * 6000);
}

#[test]
fn a_million_brackets_give_the_depth_error_and_are_a_fragment() {
    let text = "(".repeat(1_000_000);
    let error = Calc::parse(&text).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 10_000..10_001));
    assert_eq!(
        Calc::errors(&text).map(|error| error.kind()).collect::<Vec<_>>(),
        [ErrorKind::TooDeep]
    );
    assert_eq!(Calc::recover(&text).value.unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Calc::check_fragment(&text), Ok(()));
    assert_eq!(Calc::parser().depth_limit(3).parse("((1))").unwrap_err().span(), 3..4);
}

#[test]
fn many_missing_commas_or_brackets_are_all_put_in() {
    let numbers = format!("[{}]", String::from_iter((0..200).map(|number| format!("{number} "))));
    let result = Json::repair(&numbers);
    assert!(result.value.is_ok() && result.repairs.cost() <= 199);
    assert!(result.repairs.apply(&numbers).matches(',').count() >= 99);

    let brackets = "[".repeat(1000);
    let result = Json::repair(&brackets);
    let repaired = result.repairs.apply(&brackets);
    assert!(Json::recognize(&repaired).is_ok() && repaired.starts_with(&brackets[10..]));
}

thread_local! {
    static SCANNED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

fn count_scan(_matched: &[u8], _rest: &[u8]) -> Option<usize> {
    SCANNED.set(SCANNED.get() + 1);
    Some(0)
}

lrsub::grammar! {
    grammar Quoted;

    skip " ";
    token NAME = r"[a-z]" with count_scan;
    #[push(quoted)] token "<";
    mode quoted {
        #[pop] token ">";
        token TEXT = r"[a-z ]";
        token "$";
    }

    pub rule sum { item+ % "+" => () }
    rule item { NAME => (), "<" ("$"? TEXT)* ">" => () }
}

lrsub::grammar! {
    grammar Blocks;

    skip r"\s+";
    token NAME = r"[a-z]" with count_scan;
    layout {
        line_end NEWLINE;
        indent INDENT DEDENT;
    }

    pub rule block { (NAME NEWLINE | NAME ":" NEWLINE INDENT block DEDENT)+ => () }
}

/// The wrong stretches of all the errors in `text`, and how many names it took to scan for each.
fn stretches<G: lrsub::Grammar>(text: &str) -> (Vec<&str>, usize) {
    SCANNED.set(0);
    let all = G::errors(text).map(|error| &text[G::wrong_stretch(text, &error).unwrap()]);
    let all: Vec<_> = all.collect();
    let share = SCANNED.get() / all.len();
    (all, share)
}

#[test]
fn the_wrong_stretches_of_all_errors_take_linear_time() {
    let text = "a + b c + <d $$e $$f> + ".repeat(500) + "z";
    let (found, scans) = stretches::<Quoted>(&text);
    assert!(found == ["b c", "$$", "$$"].repeat(500) && scans < 10, "{scans} {:?}", &found[..6]);

    let text = "a:\n  b:\n    c d\n  e\n".repeat(500);
    let (found, scans) = stretches::<Blocks>(&text);
    assert!(found == ["c d"].repeat(500) && scans < 100, "{scans} {:?}", &found[..6]);
}

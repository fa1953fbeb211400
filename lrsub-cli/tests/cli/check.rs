//! `check` and `classify`.

use serde_json::json;

use crate::support::{AMBIGUOUS, folder};

const NOT_LALR: &str = "%% s: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd'; x: 'e'; y: 'e';";
const NEEDS_TWO: &str = "%% s: x 'a' 'b' | y 'a' 'c'; x: 'e'; y: 'e';";

#[test]
fn rules_and_states_are_counted_as_bison_does() {
    let run = folder().with("g.y", "%% s: 'a'").run("check g.y --format json");
    assert_eq!((run.status, run.counts(), &*run.err), (0, [1, 4, 0, 0], ""));
}

#[test]
fn a_conflict_warns_in_yacc_and_fails_in_rust_and_both_are_counted() {
    let rust = r#"lrsub::grammar! { grammar G; pub rule e { e "+" e, "n" } }"#;
    let folder = folder().with("g.rs", rust);
    for (file, status, level) in [("ambiguous.y", 0, "warning"), ("g.rs", 1, "error")] {
        let run = folder.run(&format!("check {file} --format json"));
        run.says(status, &[level, file, "^^^"]);
        assert_eq!(run.counts(), [2, 6, 1, 0]);
        assert_eq!(run.json()["diagnostics"][0]["severity"], level);
        folder.feed(&format!("parse {file} --tokens"), "n + n").says(status, &[level]);
    }
    assert_eq!(folder.run("check g.rs --generalized").status, 0);
}

#[test]
fn flags_override_the_algorithm_and_lookahead_of_the_grammar() {
    let folder =
        folder().with("g.y", format!("%define lr.type lalr {NOT_LALR}")).with("two.y", NEEDS_TWO);
    let conflicts = |line| folder.run(&format!("check {line} --format json")).counts()[3];
    let lines = ["g.y", "g.y --algorithm ielr", "two.y", "two.y --algorithm lalr --lookahead 2"];
    assert_eq!(lines.map(conflicts), [2, 0, 1, 0]);
}

#[test]
fn a_true_expect_silences_conflicts_and_a_false_one_is_an_error() {
    let with = |count| folder().with("g.y", format!("%expect {count}\n{AMBIGUOUS}"));
    assert_eq!(with(1).run("check g.y").err, "");
    assert_eq!(with(1).feed("parse g.y", "n + n + n").err, "");
    with(0).run("check g.y").says(1, &["expected no conflicts, found 1 shift/reduce", "g.y:1:1"]);
    with(2).run("check g.y").says(1, &["expected 2 shift/reduce conflicts"]);
}

#[test]
fn an_expect_that_is_true_for_lalr_holds_under_any_algorithm() {
    let run = folder().with("g.y", format!("%glr-parser %expect-rr 2 {NOT_LALR}")).run("check g.y");
    assert_eq!((run.status, &*run.err), (0, ""));
}

#[test]
fn a_malformed_grammar_gets_its_file_line_and_cause_from_every_command() {
    let folder = folder()
        .with("g.y", "%%\ns: 'a'\n | { oops ;\n")
        .with("g.rs", "lrsub::grammar! {\n  grammar G;\n  pub rule list { lsit }\n}");
    for command in [
        "check", "classify", "parse", "fragment", "errors", "recover", "complete", "generate",
        "convert", "report",
    ] {
        folder.run(&format!("{command} g.y")).says(1, &["g.y:3:4", "never closed"]);
        folder.run(&format!("{command} g.rs")).says(1, &["g.rs:3:19", "did you mean `list`?"]);
    }
    assert_eq!(folder.run("check g.y --format json").json()["diagnostics"][0]["line"], 3);
}

#[test]
fn a_grammar_without_sentences_is_an_error() {
    for text in ["", "%%", "%% a: a;", "\0\u{1}\u{2}"] {
        for command in ["check", "classify", "parse"] {
            folder().with("g.y", text).run(&format!("{command} g.y")).says(1, &["error", "g.y"]);
        }
    }
}

#[test]
fn every_entry_point_is_checked_and_its_rules_count_as_used() {
    let grammar = |other| {
        format!(r#"lrsub::grammar! {{ grammar G; pub rule a {{ "a" }} pub rule e {{ {other} }} }}"#)
    };
    assert_eq!(folder().with("g.rs", grammar(r#""n""#)).run("check g.rs").err, "");
    folder().with("g.rs", grammar(r#"e e, "n""#)).run("check g.rs").says(1, &["conflict"]);
}

#[test]
fn bad_usage_and_missing_files_exit_with_2() {
    let folder = folder();
    for line in
        ["", "check", "check calc.rs --algorithm lr9", "check calc.rs --lookahead 99", "parse -"]
    {
        assert_eq!(folder.run(line).status, 2, "{line}");
    }
    folder.run("check nothing.y").says(2, &["cannot read nothing.y"]);
    folder.run("check .").says(2, &["cannot read ."]);
}

#[test]
fn classify_gives_the_least_lookahead_or_null() {
    let folder = folder().with("two.y", NEEDS_TWO).with("g.y", NOT_LALR);
    let least = |line| {
        let answer = folder.run(&format!("classify {line} --format json")).json();
        json!(["lr", "lalr", "slr", "ll", "strong_ll"].map(|class| answer.get(class).unwrap()))
    };
    assert_eq!(least("two.y"), json!([2, 2, 2, 3, 3]));
    assert_eq!(least("g.y --max-lookahead 2"), json!([1, null, null, null, null]));
    assert!(folder.run("classify g.y").out.starts_with("LR(1)\n"));
}

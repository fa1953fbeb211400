//! Where Bison and grmtools read a file in ways of their own.

use std::process::Command;

use crate::support::folder;

const CUT_OFF: &str = "%left 'a' %% s: r 'a' | 'a' e; r: %prec 'a'; e: e '+' e | 'n';";
const RIVALS: &str = "%% s: a 'x' | b 'x' | c 'x' | a 'y' | b 'y';";
const FORBIDDEN: &str = "%nonassoc '<' %% s: a '<' | b '<' | c '<' | 'n' '<' 'x';
    a: 'n' %prec '<'; b: 'n'; c: 'n';";

/// Files, each with what Bison makes of it: whether it passes, and its states, shift/reduce and
/// reduce/reduce conflicts.
fn cases() -> Vec<(String, bool, [u64; 3])> {
    let keep = "%define lr.keep-unreachable-state";
    let rivals = |a, c| format!("%glr-parser {RIVALS} a: 'n' {a}; b: 'n'; c: 'n' {c};");
    let two = "%% s: a | b; a: 'n'; b: 'n';";
    vec![
        (r#"%token NUM %left plus %% e: e "plus" e | NUM;"#.into(), true, [6, 1, 0]),
        (r#"%left A "A" %% s: A "A";"#.into(), true, [5, 0, 0]),
        ("%% e: e '+' e %expect 2 | e '*' e | 'n' %expect 0;".into(), true, [8, 4, 0]),
        ("%expect 4 %% e: e '+' e %expect 4 | e '*' e | 'n';".into(), false, [8, 4, 0]),
        ("%% e: 'i' e | 'i' e 'x' e %expect 1 | 'n';".into(), false, [8, 1, 0]),
        ("%% s: {} %expect 1 'a' | 'a' 'b';".into(), true, [7, 1, 0]),
        ("%% s: {} 'a' %expect 1 | 'a' 'b';".into(), false, [7, 1, 0]),
        (rivals("%expect-rr 3", "%expect-rr 2"), true, [12, 0, 3]),
        (rivals("%expect-rr 2", ""), false, [12, 0, 3]),
        (rivals("%expect 0", ""), false, [12, 0, 3]),
        (format!("%expect-rr 5 {two}"), true, [6, 0, 1]),
        (format!("%expect 0 %expect-rr 1 {two}"), false, [6, 0, 1]),
        (format!("%glr-parser %expect 0 %expect-rr 1 {two}"), true, [6, 0, 1]),
        (format!("{keep} false %expect 0 {CUT_OFF}"), true, [5, 0, 0]),
        (format!("{keep} true %expect 0 {CUT_OFF}"), false, [10, 1, 0]),
        (format!("{keep} %expect 1 {CUT_OFF}"), true, [10, 1, 0]),
        ("%% s: 'a' { <% } } | 'b' { { %> } | 'c' { a <<% b };".into(), true, [6, 0, 0]),
        ("%% s: 'a' { %> | 'b' { } ;".into(), true, [4, 0, 0]),
        ("%% s: 'a' { ` } | 'b' { ` } | 'c';".into(), true, [6, 0, 0]),
        (FORBIDDEN.into(), true, [10, 0, 1]),
    ]
}

#[test]
fn check_has_bisons_verdict_and_figures() {
    for (text, passes, figures) in cases() {
        let run = folder().with("g.y", &text).run("check g.y --algorithm lalr --format json");
        assert_eq!((run.status == 0, &run.counts()[1..]), (passes, &figures[..]), "{text}");
    }
}

#[test]
#[ignore = "needs Bison"]
fn those_are_bisons_verdicts_and_figures() {
    for (text, passes, figures) in cases() {
        let folder = folder().with("g.y", &text);
        let run =
            folder.pipe(Command::new("bison").args(["-v", "g.y"]).current_dir(folder.path("")), "");
        let report = std::fs::read_to_string(folder.path("g.output")).unwrap();
        let mut found = [0; 3];
        for line in report.lines().filter(|line| line.starts_with("State ")) {
            let words: Vec<_> = line.split([' ', ',']).collect();
            found[0] += u64::from(words.len() == 2);
            for pair in words.windows(2) {
                match pair[1] {
                    "shift/reduce" => found[1] += pair[0].parse::<u64>().unwrap(),
                    "reduce/reduce" => found[2] += pair[0].parse::<u64>().unwrap(),
                    _ => {}
                }
            }
        }
        assert_eq!((run.status == 0, found), (passes, figures), "{text}");
    }
}

#[test]
fn a_wrong_count_on_an_alternative_is_shown_there() {
    let run = folder().with("g.y", "%%\ne: e '+' e %expect 0 | 'n';").run("check g.y");
    run.says(1, &["expected no conflicts in this alternative, found 1 shift/reduce", "g.y:2:12"]);
}

#[test]
fn grmtools_needs_no_glr_parser_for_its_expect_rr() {
    let text = "%expect-rr 1 %% s: a | b; a: 'n'; b: 'n';";
    let check = |text: &str| folder().with("g.y", text).run("check g.y");
    check(text).says(0, &["no effect without `%glr-parser`", "has 1 reduce/reduce conflict"]);
    assert_eq!(check(&format!("%grmtools{{}} {text}")).err, "");
}

#[test]
fn expect_unused_silences_the_warning_for_its_rules_alone() {
    let folder = folder().with("g.y", "%expect-unused a 'b'\n%% s: 'n'; a: 'b'; b: 'n';");
    for command in ["check", "convert"] {
        let run = folder.run(&format!("{command} g.y"));
        run.says(0, &["`b` is never used"]);
        assert!(!run.err.contains("`a`"), "{}", run.err);
    }
}

#[test]
fn nonassoc_makes_an_error_of_a_conflict_between_other_reductions() {
    let folder = folder().with("g.y", FORBIDDEN);
    for flags in ["", "--algorithm lalr", "--algorithm canonical"] {
        folder.feed(&format!("parse g.y {flags}"), "n <").says(1, &["unexpected `<`"]);
    }
    // Only after `q` does `a` compete, so the states after `n` must stay apart.
    let text = "%nonassoc '<' %left 'n' %% s: 'p' t | 'p' a 'y' | 'q' t | 'q' a '<';
        t: b '<' | c '<' | 'n' '<' 'x'; a: 'n' %prec '<'; b: 'n'; c: 'n';";
    let answers = folder.with("g.y", text).answers("parse g.y", "p n <\nq n <");
    assert_eq!([&answers[0]["ok"], &answers[1]["ok"]], [true, false]);
}

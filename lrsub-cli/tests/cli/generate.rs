//! `generate`.

use std::collections::HashSet;

use crate::support::folder;

#[test]
fn a_seed_fixes_the_sentences() {
    let folder = folder();
    let with = |seed| folder.run(&format!("generate calc.rs --seed {seed}")).out;
    assert_eq!(with(7), with(7));
    assert_ne!(with(7), with(8));
}

#[test]
fn sentences_are_text_that_parses_and_use_every_token() {
    let folder = folder();
    let text = folder.run("generate calc.rs --unfiltered --count 200 --max-length 12").out;
    assert!(folder.answers("parse calc.rs", &text).iter().all(|answer| answer["ok"] == true));
    assert_eq!(text.split_whitespace().collect::<HashSet<_>>().len(), 9);
    assert_eq!(text.lines().map(|line| line.split(' ').count()).max(), Some(12));
}

#[test]
fn what_nonassoc_forbids_is_printed_only_on_request() {
    let folder = folder().with("g.y", "%nonassoc '<' %% e: e '<' e | 'n' | error;");
    let distinct = |flag| {
        let out = folder.run(&format!("generate g.y --count 100 --max-length 5 {flag}")).out;
        out.lines().map(str::to_owned).collect::<HashSet<_>>()
    };
    assert_eq!(distinct(""), ["n", "n < n"].map(str::to_owned).into());
    assert_eq!(distinct("--unfiltered"), ["n", "n < n", "n < n < n"].map(str::to_owned).into());
}

#[test]
fn a_grammar_whose_shortest_sentence_is_huge_is_refused() {
    let doublings: String =
        (0..40).map(|level| format!("n{level}: n{0} n{0};", level + 1)).collect();
    folder()
        .with("g.y", format!("%% {doublings} n40: 'a';"))
        .run("generate g.y")
        .says(1, &["tokens"]);
}

#[test]
#[ignore = "needs `script`, from util-linux"]
fn control_characters_are_escaped_on_a_terminal_and_only_there() {
    let grammar = r#"lrsub::grammar! { grammar G; pub rule s { "\x1b[2J\r\u{9b}" } }"#;
    let folder = folder().with("g.rs", grammar);
    let line = "generate g.rs --count 1";
    assert_eq!(folder.run(line).out, "\x1b[2J\r\u{9b}\n");
    let mut script = std::process::Command::new("script");
    script.args(["-qec", &format!("'{}' {line}", env!("CARGO_BIN_EXE_lrsub")), "/dev/null"]);
    let shown = folder.pipe(script.current_dir(folder.path("")), "").out;
    assert!(shown.ends_with("\\u{1b}[2J\\r\\u{9b}\r\n"), "{shown:?}");
}

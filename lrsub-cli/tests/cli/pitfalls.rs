//! Grammars and inputs that have tripped other tools, as the command sees them.

use serde_json::json;

use crate::support::{Folder, Run, first_errors, folder};

const DRIVERS: [&str; 5] = ["parse", "fragment", "errors", "recover", "complete"];

fn with_rust(declarations: &str) -> Folder {
    folder().with("g.rs", format!("grammar! {{ grammar G; skip \" \"; {declarations} }}"))
}

fn error_count(run: &Run) -> usize {
    run.err.lines().filter(|line| line.starts_with("error")).count()
}

#[test]
fn a_grammar_with_nothing_to_parse_gets_a_message_from_every_command() {
    let files = [
        ("g.y", ""),
        ("g.y", "%%"),
        ("g.y", "%% a: a;"),
        ("g.y", "%% s: 'x' s;"),
        ("g.rs", ""),
        ("g.rs", "grammar! {}"),
        ("g.rs", "grammar! { grammar G; pub rule a { a } }"),
        ("g.rs", "#[derive(Grammar)] enum A {}"),
        ("g.rs", "#[derive(Grammar)] enum A { #[rule(A)] A(Box<A>) }"),
    ];
    for (name, text) in files {
        let folder = folder().with(name, text);
        for command in ["check", "classify", "generate", "report"].into_iter().chain(DRIVERS) {
            folder.run(&format!("{command} {name}")).says(1, &["error: "]);
        }
    }
}

#[test]
fn an_alternative_written_twice_is_shown_twice_in_every_notation() {
    let derive = "#[derive(Grammar)] enum S {\n#[rule(\"a\")] A,\n#[rule(\"a\")] B }";
    let written = "grammar! { grammar G; pub rule s {\n\"a\",\n\"a\" } }";
    for (name, text, status) in
        [("g.rs", derive, 1), ("g.rs", written, 1), ("g.y", "%% s:\n'a'\n| 'a';", 0)]
    {
        let run = folder().with(name, text).run(&format!("check {name}"));
        run.says(status, &["the same alternative twice", "\n2 | ", "\n3 | "]);
    }
}

#[test]
fn three_mistakes_are_three_errors_and_a_cycle_is_not_told_twice() {
    let run = with_rust(r#"left NEG; pub rule value { vlaue, #[prec(NGE)] "-", other }"#)
        .run("check g.rs");
    run.says(1, &["did you mean `value`?", "`NGE`", "`other`"]);
    assert_eq!(error_count(&run), 3);
    assert_eq!(error_count(&with_rust(r#"pub rule s { s, "a" }"#).run("check g.rs")), 1);
}

#[test]
fn a_grammar_that_is_lr1_but_not_lalr1_runs_by_default() {
    let rules = "%token w\n%% s: c ';'; c: 'g' key | 'g' path '!' | 'p' path | 'p' key '!'; key: w; path: w;";
    let answers = folder().with("g.y", rules).answers("parse g.y --tree", "g w ;\np w ;");
    assert_eq!([0, 1].map(|at| &answers[at]["tree"][3]["symbol"]), ["key", "path"]);
}

#[test]
fn only_what_can_follow_a_bare_atom_is_expected_under_every_method() {
    let folder = with_rust(
        r#"#[display("a semicolon")] token ";"; pub rule s { "[" atom "]", atom ";" } rule atom { "a" }"#,
    );
    for flags in [
        "--algorithm lr0",
        "--algorithm slr",
        "--algorithm lalr",
        "--algorithm canonical",
        "--lookahead 2",
    ] {
        for command in ["parse", "errors"] {
            let error = &folder.answers(&format!("{command} g.rs {flags}"), "a ]")[0]["errors"][0];
            assert_eq!(error["expected"], json!([";"]));
            assert_eq!(error["message"], "expected a semicolon, found `]`");
        }
    }
}

#[test]
fn a_longer_token_that_fails_gives_way_to_shorter_ones() {
    let folder = with_rust(r#"token NAME = r"[a-z]+"; pub rule s { "--" "-" NAME, "--->" }"#);
    assert_eq!(
        first_errors(&folder.answers("parse g.rs", "---x\n--->\n----")),
        [None, None, Some(1)]
    );
}

#[test]
fn every_process_makes_the_same_repair() {
    let repair = || folder().feed("recover calc.rs --format json", "4 * * 5").json();
    let first = repair();
    assert_eq!(first["cost"], 1);
    assert!((0..5).all(|_| repair() == first));
}

#[test]
fn a_stray_character_is_one_edit_of_its_own_bytes_and_a_space() {
    let edits = &folder().answers("recover calc.rs", "[1, § 2, 3]")[0]["edits"];
    assert_eq!(*edits, json!([{ "op": "delete", "start": 4, "end": 7, "text": "" }]));
}

#[test]
fn all_errors_are_counted_and_listed_though_only_a_hundred_are_shown() {
    let input = "1 + 2 + 3 + § 4 + ".repeat(150) + "1";
    for (command, list) in [("errors", "errors"), ("recover", "edits")] {
        let run = folder().feed(&format!("{command} calc.rs"), &input);
        assert!(run.out.contains("<stdin>: 150 ") && run.out.ends_with("(only 100 shown)\n"));
        assert_eq!(error_count(&run), 100);
        let answers = folder().answers(&format!("{command} calc.rs"), &input);
        assert_eq!(answers[0][list].as_array().unwrap().len(), 150);
    }
}

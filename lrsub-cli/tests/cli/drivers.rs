//! The commands that run a driver.

use serde_json::json;

use crate::support::{first_errors, folder};

#[test]
fn an_error_has_its_token_span_and_exact_expected_set() {
    let run = folder().feed("parse calc.rs --format json", "1 +  * 3");
    let (answer, error) = (run.json(), &run.json()["errors"][0]);
    assert_eq!((run.status, &answer["ok"]), (1, &json!(false)));
    assert_eq!(json!([error["token"], error["start"], error["end"]]), json!([2, 5, 6]));
    assert_eq!(error["expected"], json!(["NUM", "(", "["]));
    folder().feed("parse calc.rs", "1 +\n\t* 3").says(1, &["<stdin>:2:2", "found `*`", "^"]);
}

#[test]
fn every_line_is_an_input_even_an_empty_one() {
    let folder = folder();
    assert_eq!(
        first_errors(&folder.answers("parse calc.rs", "1\n\n1 +\n(2)")),
        [None, Some(0), Some(2), None]
    );
    let fragments = folder.answers("fragment calc.rs", "* 4 ) - (\n\n) (\n");
    assert_eq!(first_errors(&fragments), [None, None, Some(1)]);
    folder.feed("parse calc.rs --each-line", "1\n2 2\n").says(1, &["<stdin>:2:3"]);
}

#[test]
fn errors_goes_on_after_the_first() {
    let answer = folder().feed("errors calc.rs --format json", "1 + + 2 * (3 4)").json();
    let tokens: Vec<_> =
        answer["errors"].as_array().unwrap().iter().map(|it| &it["token"]).collect();
    assert_eq!(tokens, [2, 7]);
}

#[test]
fn each_file_is_answered_and_the_worst_status_wins() {
    let folder = folder().with("good", "1").with("bad", "+");
    assert_eq!(folder.run("parse calc.rs good good").status, 0);
    assert_eq!(folder.run("parse calc.rs bad good").status, 1);
    let run = folder.run("parse calc.rs bad missing good");
    assert_eq!((run.status, &*run.out), (2, "bad: 1 error\ngood: ok\n"));
}

#[test]
fn a_terminal_is_named_bare_in_quotes_or_by_its_alias() {
    let inputs =
        "NUM LE NUM \\n\nnumber <= \"number\" '\\n'\nNUM '+' NUM + NUM \\n\nNUM oops\n$end";
    let answers = folder().answers("parse statements.y --tokens", inputs);
    assert_eq!(first_errors(&answers), [None, None, None, Some(1), Some(0)]);
    assert_eq!(answers[3]["errors"][0]["message"], "`oops` is not a terminal of the grammar");
    assert_eq!(folder().feed("parse calc.rs --tokens", "NUM \"+\" ( NUM )").status, 0);
}

#[test]
fn terminals_of_one_spelling_can_be_told_apart() {
    let folder = folder().with("g.y", r#"%token a %% s: a 'a' "a" ' ';"#);
    assert_eq!(folder.run("generate g.y --count 1").out, "a 'a' \"a\" \\x20\n");
    assert_eq!(
        first_errors(&folder.answers("parse g.y", "a 'a' \"a\" \\x20\na a")),
        [None, Some(1)]
    );
}

#[test]
fn conflicts_go_to_the_shift_and_then_to_the_earlier_rule() {
    let folder =
        folder().with("g.y", "%% s: x 'a' | y 'a' 'b' | 'f' z 'g'; x: 'e'; y: 'e'; z: | 'g' 'h';");
    let answers = folder.answers("parse g.y", "e a\ne a b\nf g\nf g h g");
    assert_eq!(first_errors(&answers), [None, Some(2), Some(2), None]);
}

#[test]
fn the_token_numbered_0_ends_the_input() {
    let folder = folder().with("g.y", "%token END 0 %% s: 'a' END | 'a' 'b';");
    assert_eq!(first_errors(&folder.answers("parse g.y", "a\na b\nb")), [None, None, Some(0)]);
}

#[test]
fn the_tree_shows_precedence_and_leaves_helpers_out() {
    let run = folder().feed("parse calc.rs --tree", "[1, 2] + 3 * 4");
    let expected = r#"expr
  expr
    "["
    expr
      NUM `1`
    ","
    expr
      NUM `2`
    "]"
  "+"
  expr
    expr
      NUM `3`
    "*"
    expr
      NUM `4`
<stdin>: ok
"#;
    assert_eq!(run.out, expected);
}

#[test]
fn terminal_names_get_a_tree_whose_root_has_all_the_input() {
    let folder = folder().with("g.y", "%%\ns: a 'x' b; a: ; b: 'y' {} a;");
    let run = folder.feed("parse g.y --tree --format json", " x  y\n");
    let entry = |it: &serde_json::Value| {
        format!("{} {} {}..{}", it["depth"], it["symbol"].as_str().unwrap(), it["start"], it["end"])
    };
    let entries: Vec<_> = run.json()["tree"].as_array().unwrap().iter().map(entry).collect();
    let expected = ["0 s 0..6", "1 a 0..0", "1 \"x\" 1..2", "1 b 4..5", "2 \"y\" 4..5", "2 a 5..5"];
    assert_eq!(entries, expected);
}

#[test]
fn a_deep_tree_prints_in_linear_space() {
    let run = folder().feed("parse calc.rs --tree", "1+".repeat(20_000) + "1");
    assert_eq!(run.status, 0);
    assert!(run.out.lines().all(|line| line.len() < 100) && run.out.contains("[20000] expr"));
}

#[test]
fn the_trace_has_each_shift_and_reduction_with_the_stack() {
    let run = folder().feed("parse ambiguous.y --trace", "n + n");
    let lines: Vec<_> =
        run.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let expected = [
        r#"shift "n" | "n""#,
        r#"reduce e → "n" | e"#,
        r#"shift "+" | e "+""#,
        r#"shift "n" | e "+" "n""#,
        r#"reduce e → "n" | e "+" e"#,
        r#"reduce e → e "+" e | e"#,
        "accept",
    ];
    assert_eq!(lines[..7], expected);
}

#[test]
fn the_forest_of_bates_and_lavie_is_traced() {
    let folder =
        folder().with("g.y", "%token id %% E: E '+' T | T; T: T '*' F | F; F: '(' E ')' | id;");
    let run = folder.feed("fragment g.y --algorithm slr --trace", "* id ) (");
    let without_numbers: String =
        run.out.chars().filter(|c| !matches!(c, '0'..='9' | '[' | ']')).collect();
    let stacks: Vec<_> =
        without_numbers.lines().filter_map(|line| line.strip_prefix("    … ")).collect();
    assert_eq!(stacks, [r#""*""#, r#""*" id"#, r#"E ")""#]);
    assert!(run.out.contains(r#""(": no stack can take it"#));
}

#[test]
fn a_token_that_needs_a_callback_is_named_only_when_it_comes_up() {
    let grammar = r#"lrsub::grammar! {
        grammar G; skip " "; token LONG = r"\[=*\[" with long_bracket; pub rule s { "a"+ LONG? }
    }"#;
    let folder = folder().with("g.rs", grammar);
    assert_eq!(folder.feed("parse g.rs", "a a").status, 0);
    for command in ["parse", "fragment", "errors", "recover", "complete"] {
        folder
            .feed(&format!("{command} g.rs"), "a [[x]]")
            .says(2, &["LONG", "`long_bracket`", ":1:3"]);
    }
    assert_eq!(folder.feed("parse g.rs --tokens", "a LONG").status, 0);
}

#[test]
fn a_generalized_parse_accepts_an_ambiguous_input_and_says_where() {
    let folder = folder();
    let answers = folder.answers("parse ambiguous.y --generalized", "n + n\nn + n + n\nn n");
    assert_eq!(first_errors(&answers), [None, None, Some(1)]);
    assert_eq!(
        (&answers[0]["ambiguities"], &answers[1]["ambiguities"][0]["end"]),
        (&json!([]), &json!(9))
    );
    folder.feed("parse ambiguous.y --generalized --tree", "n + n + n").says(0, &["ambiguous `e`"]);
}

#[test]
fn a_glr_parser_file_keeps_its_conflicts() {
    let folder = folder().with("g.y", "%glr-parser %% s: 'a' s 'a' | 'b' s 'b' | ;");
    assert_eq!(first_errors(&folder.answers("parse g.y", "a b b a\na b a")), [None, Some(3)]);
}

#[test]
fn complete_gives_the_completion_of_rekers_and_koorn() {
    let grammar = "%token if then else Id Int %% Stat: if Exp then Stat | if Exp then Stat else Stat \
        | Id \":=\" Exp; Exp: Id | Int | Exp '+' Exp | Exp '*' Exp | '(' Exp ')';";
    let folder = folder().with("g.y", grammar);
    for flag in ["", "--generalized"] {
        let answers =
            folder.answers(&format!("complete g.y --limit 1 {flag}"), ") + Int then if\n) (");
        let completions = answers[0]["completions"].as_array().unwrap();
        let texts: Vec<_> = completions.iter().map(|it| &it["text"]).collect();
        assert_eq!(texts, ["if ( Exp ) + Int then if Exp then Stat"]);
        assert_eq!(first_errors(&answers), [None, Some(1)]);
    }
}

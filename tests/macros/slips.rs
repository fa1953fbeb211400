//! What is said about the mistakes of a newcomer, and about the habits of other tools.

use lrsub_tablegen::compile;
use lrsub_tablegen::diagnostic::Diagnostic;
use lrsub_tablegen::read::rust::read_file;

fn diagnostics(declarations: &str) -> Vec<Diagnostic> {
    match read_file(&format!("grammar! {{ grammar G; token N = r\"[0-9]+\"; {declarations} }}")) {
        Ok(read) => {
            let compiled = compile(&read.grammar, &read.options);
            [read.warnings, compiled.map_or_else(|errors| errors, |it| it.warnings)].concat()
        }
        Err(failure) => failure.diagnostics,
    }
}

/// There are `count` diagnostics, and the message or the help of each has `piece`.
#[track_caller]
fn assert_says(declarations: &str, count: usize, piece: &str) {
    let found = diagnostics(declarations);
    let has_piece =
        |one: &Diagnostic| one.help.iter().chain([&one.message]).any(|it| it.contains(piece));
    assert!(found.len() == count && found.iter().all(has_piece), "{declarations}: {found:#?}");
}

#[test]
fn the_notation_of_another_tool_is_answered_with_ours() {
    for (alternatives, piece) in [
        (r#"N | "x""#, "separated by `,`"),
        (r#"N => (); "x" => ()"#, "not by `;`"),
        ("<a:N> => ()", "`name:symbol`"),
        ("a=N => ()", "`name:symbol`"),
        ("N:a => ()", "`a:N`"),
        (r#"N { "," N }"#, "`(a b)*`"),
        (r#"N [ "," N ]"#, "`(a b)?`"),
        (r#"N ** ",""#, "follows `%`"),
        ("N ~ N", "nothing between"),
        (r#"!"x" N"#, "yield_to"),
        (r#""a".."z""#, "regex"),
        ("N #[prec(X)]", "start of its alternative"),
        ("N EOF", "end of the input"),
        (r#"N, error ";""#, "`recover`"),
    ] {
        assert_says(&format!("pub rule s {{ {alternatives} }}"), 1, piece);
    }
    assert_says("pub rule s { N };", 1, "remove this `;`");
    assert_says("use a::B; pub rule s { N }", 1, "outside the grammar");
    assert_says(r#"left "+", "-"; pub rule s { N }"#, 1, "no `,`");
    assert_says("pub rule value { N, value:valeu N }", 1, "did you mean `value`");
}

#[test]
fn a_regex_without_its_r_gets_a_warning() {
    for pattern in [r#""[a-z]""#, r#""\\s+""#, r#""[xy]*z""#, r#"" \t\n""#] {
        assert_says(&format!("skip {pattern}; pub rule s {{ N }}"), 1, "raw string");
    }
    for pattern in [r#""[""#, r#""]+""#, r#""\r\n""#, r#""\\d""#, r#""[-]""#, r#""    ""#] {
        assert_says(&format!("token T = {pattern}; pub rule s {{ T }}"), 0, "");
    }
}

#[test]
fn a_line_end_that_skipped_space_would_swallow_gets_a_warning() {
    assert_says(r#"skip r"\s+"; pub rule s { N "\n" }"#, 1, "skipped when a space");
    assert_says(r#"skip r"[ \t]+" | r"\n[ \t]+"; pub rule s { N "\n" }"#, 0, "");
}

#[test]
fn operators_in_a_rule_of_their_own_are_told_to_inline_it() {
    let rules = r#"rule op { "+", "*" } left "+"; left "*"; pub rule s { s op s, N }"#;
    assert_says(rules, 1, "`op`: for each operator to have its own, mark it `#[inline]`");
    assert_says(&format!("#[inline] {rules}"), 0, "");
}

#[test]
fn a_list_of_what_can_be_empty_is_called_one() {
    assert_says("pub rule s { t+ } rule t { N? }", 2, "an item of `t+` can match nothing");
}

#[test]
fn a_token_is_declared_again_only_in_another_mode_and_with_no_value() {
    let with = |more| format!(r#"#[push(m)] token "("; {more} pub rule s {{ "(" N }}"#);
    assert_says(&with(r#"mode m { #[pop] token N = r"[0-9]"; }"#), 0, "");
    assert_says(&with(r#"mode main, m { token N = r"x"; }"#), 1, "declared twice");
    assert_says(&with(r#"mode m { token N: u8 = r"[0-9]"; }"#), 1, "first declaration");
}

#[test]
fn a_derive_that_names_another_type_is_told_that_it_sees_only_its_own() {
    let text = r#"#[derive(Grammar)] enum Statement { #[rule(Expr ";")] Plain(Expr) }"#;
    let help = &read_file(text).unwrap_err().diagnostics[0].help[0];
    assert!(help.contains("only its own type") && help.contains("rule Expr -> Expr"), "{help}");
}

//! Warnings about grammars that build, but cannot do what they say.

use crate::support::{Run, folder};

fn check(declarations: &str) -> Run {
    let text = format!("grammar! {{ grammar G; token N = r\"[0-9]+\";\n{declarations} }}");
    folder().with("g.rs", text).run("check g.rs")
}

/// There are `count` warnings, which have all the `pieces` between them.
#[track_caller]
fn assert_warns(declarations: &str, count: usize, pieces: &[&str]) {
    let run = check(declarations);
    run.says(0, pieces);
    let found = run.err.lines().filter(|line| line.starts_with("warning")).count();
    assert_eq!(found, count, "{declarations}\n{}", run.err);
}

const BRACKETS: &str = r#"mode main, inner { #[push(inner)] token "("; }
    mode inner { #[pop] token ")"; token N = r"[0-9]+"; }"#;

#[test]
fn a_token_that_its_mode_lacks_is_shown_where_it_is_needed() {
    let grammar = format!("{BRACKETS} pub rule s {{ \",\" \"(\" N\n\",\" \")\" }}");
    let pieces = ["g.rs:4:1", "in the mode `inner`", "`mode main, inner { token \",\"; }`"];
    assert_warns(&grammar, 1, &pieces);
}

#[test]
fn modes_are_followed_through_rules_and_repetitions() {
    for (rules, token) in [
        (r#"pub rule e { N, "(" e* % "," ")" }"#, "\",\""),
        (r#"pub rule s { open N "," close } rule open { "(" } rule close { ")" }"#, "\",\""),
        (r#"pub rule s { "(" pair ")" } rule pair { N "," N }"#, "\",\""),
        (r#"pub rule s { "(" N ")" ")" }"#, "\")\""),
        (r#"pub rule s { N+ % ",", "(" N+ % "," ")" }"#, "\",\""),
        (r#"pub rule s { "(" "(" ")" "," ")" }"#, "\",\""),
    ] {
        assert_warns(&format!("{BRACKETS} {rules}"), 1, &[&format!("`{token}` can never")]);
    }
}

#[test]
fn a_token_that_some_mode_at_its_place_has_is_let_be() {
    for rules in [
        r#"pub rule s { e "," e } rule e { N, "(" e ")" }"#,
        r#"pub rule e { N "!"?, "(" e ")" }"#,
        r#"pub rule s { "("+ N ")"+ "," }"#,
        r#"pub rule s { "(" "(" "(" "(" "(" ")" ")" ")" ")" ")" "," }"#,
        r#"pub rule s { "(" pair ")" } pub rule pair { N "," N }"#,
        r#"mode inner { #[push(main)] skip "{"; } #[pop] skip "}"; pub rule s { "(" "," ")" }"#,
    ] {
        assert_warns(&format!("{BRACKETS} {rules}"), 0, &[]);
    }
}

#[test]
fn comments_that_nest_hide_no_fault() {
    let comments = r#"mode main, inner, note { #[push(note)] skip "{"; }
        mode note { #[pop] skip "}"; }"#;
    assert_warns(&format!(r#"{BRACKETS} {comments} pub rule s {{ "(" "," ")" }}"#), 1, &[]);
}

#[test]
fn modes_that_can_be_stacked_in_any_way_do_not_stall_the_build() {
    let names = Vec::from_iter((0..40).map(|number| format!("m{number}"))).join(", ");
    let tokens: String = (0..40).map(|it| format!("#[push(m{it})] token \"<{it}>\";")).collect();
    let choices = Vec::from_iter((0..40).map(|it| format!("\"<{it}>\""))).join(", ");
    let rules = format!("pub rule s {{ N t* }} rule t {{ {choices} }}");
    assert_warns(&format!("mode main, {names} {{ {tokens} }} {rules}"), 0, &[]);
}

#[test]
fn an_operator_of_two_signs_is_pointed_to_a_contextual_token() {
    let grammar = r#"left ">"; left SHIFT; pub rule e { N, e ">" e, #[prec(SHIFT)] e ">" ">" e }"#;
    assert_warns(grammar, 1, &["can never take effect", r#"`#[contextual] token ">>";`"#]);
    let grammar = r#"left "not"; left "+"; left IN;
        pub rule e { N, e "+" e, #[prec(IN)] e "not" "in" e }"#;
    assert_warns(grammar, 1, &[r#"or give that to `"not"`"#]);
}

#[test]
fn a_precedence_that_is_never_consulted_says_why() {
    let grammar = r#"left "+"; left P; pub rule e { N, e "+" e, #[prec(P)] "(" e ")" }"#;
    assert_warns(grammar, 1, &["never has that choice"]);
    let grammar = r#"left "!"; left "+"; left P; pub rule e { N, e "+" e, #[prec(P)] e "!" }"#;
    assert_warns(grammar, 1, &[r#"depends on the precedence of `"!"`"#]);

    let text = r#"grammar! { #[lrsub(generalized)] grammar G; left P;
        pub rule e { "1", #[prec(P)] e "+" e } }"#;
    let run = folder().with("g.rs", text).run("check g.rs");
    run.says(0, &[r#"competes with `"+"`, which has no precedence"#]);
}

#[test]
fn a_precedence_that_is_consulted_anywhere_is_let_be() {
    for rules in [
        r#"pub rule e { N, e "+" e, #[prec(P)] "+" e }"#,
        r#"pub rule e { N, e "+" e, #[prec(P)] e "?" e ":" e }"#,
        r#"pub rule s { "(" minus<N> ")", e } rule e { N, e "+" e, minus<e> }
            rule minus<T> { #[prec(P)] "-" T }"#,
        r#"pub rule s { e } pub rule sum { e "+" N } rule e { N, "-" N "+" "!", #[prec(P)] "-" N }"#,
    ] {
        let run = check(&format!(r#"right "?"; left "+"; left P; {rules}"#));
        run.says(0, &[]);
        assert!(!run.err.contains("take effect"), "{}", run.err);
    }
}

#[test]
fn an_idle_precedence_in_a_yacc_file_is_silent_and_is_not_converted() {
    let text = "%left '+'\n%left P Q\n%% e: 'n' | e '+' e | '(' e ')' %prec P | '-' e %prec Q;";
    let folder = folder().with("g.y", text);
    assert_eq!(folder.run("check g.y").err, "");
    let run = folder.run("convert g.y");
    assert_eq!((run.out.matches("#[prec").count(), &*run.err), (1, ""));
    assert_eq!(folder.with("g.rs", run.out).run("check g.rs").err, "");
}

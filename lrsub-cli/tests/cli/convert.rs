//! `convert`.

use std::cmp::Ordering;

use lrsub::Grammar;
use serde_json::Value;

use crate::support::{Folder, first_errors, folder};

use statements::Statements;

#[allow(deprecated, reason = "one alternative loses to another wherever it stands")]
mod statements {
    include!("../grammars/statements.rs");
}

#[test]
fn the_result_compiles_and_parses() {
    assert_eq!(folder().run("convert statements.y").out, include_str!("../grammars/statements.rs"));
    assert!(Statements::parse("a a NUM else - NUM + NUM\ntype !\n").is_ok());
    assert!(Statements::parse("NUM <= NUM <= NUM\n").is_err());
}

/// Converts `g.y` to `g.rs`, which must have no conflicts. It must have as many rules and states, or
/// fewer if it has lost `error` rules.
pub fn converted(folder: Folder) -> Folder {
    let run = folder.run("convert g.y");
    assert_eq!((run.status, &*run.err), (0, ""));
    let has_lost = run.out.contains("        !,") || run.out.contains("is left out");
    let folder = folder.with("g.rs", run.out);
    let [rules, states, ..] = folder.run("check g.y --format json").counts();
    let run = folder.run("check g.rs --format json");
    let [new_rules, new_states, conflicts @ ..] = run.counts();
    let mut warnings = run.err.lines().filter(|line| line.starts_with("warning"));
    assert_eq!((run.status, conflicts), (0, [0, 0]));
    assert!(warnings.all(|line| line.ends_with("is never reduced")), "{}", run.err);
    let change = if has_lost { Ordering::Less } else { Ordering::Equal };
    assert_eq!([new_rules.cmp(&rules), new_states.cmp(&states)], [change; 2]);
    folder
}

#[test]
fn conflicts_are_settled_as_yacc_settles_them() {
    let folder = converted(folder().with("g.y", crate::support::STATEMENTS));
    let sentences = folder.run("generate g.y --unfiltered --count 300").out;
    let answers = |file| folder.answers(&format!("parse {file} --tokens --tree"), &sentences);
    let (original, converted) = (answers("g.y"), answers("g.rs"));
    assert_eq!(first_errors(&original), first_errors(&converted));
    assert!(
        original.iter().any(|it| it["ok"] == true) && original.iter().any(|it| it["ok"] == false)
    );
    assert!(original.iter().map(shape).eq(converted.iter().map(shape)));
}

/// The spans of a tree's nodes, but for the empty ones, which mid-rule actions become.
fn shape(answer: &Value) -> Vec<[&Value; 2]> {
    let nodes = answer["tree"].as_array().into_iter().flatten();
    nodes.map(|node| [&node["start"], &node["end"]]).filter(|[start, end]| start != end).collect()
}

#[test]
fn names_that_rust_would_refuse_or_confuse_are_changed() {
    let text = r#"%token a.b a_b a-b fn self Self _ token "x" PLUS "+" rule
        %% pub: a.b a_b a-b fn self Self _ "x" PLUS '+' 'x' "y" 'y' "fn" ' ' '"' '\\' {} crate rule;
        crate: action_1; action_1: ;"#;
    converted(folder().with("g.y", text));
}

#[test]
fn no_keyword_is_lost_as_a_name() {
    let words = "inner left right nonassoc precedence rule token skip mode context tokens pub mistake \
                 pattern layout state grammar use include with if for mut true priority";
    let alternatives: String = words.split(' ').map(|word| format!("t {word} t | ")).collect();
    let text = format!("%token N\n%left {words}\n%%\nt: {alternatives} N;");
    let out = converted(folder().with("g.y", text)).run("convert g.y").out;
    assert!(out.contains(&format!("left {words};")), "{out}");
    let rules: String = words.split(' ').map(|word| format!("{word}: 'x';")).collect();
    converted(folder().with("g.y", format!("%% s: {words}; {rules}")));
}

#[test]
fn only_a_cycle_makes_the_result_generalized() {
    let folder = folder().with("g.y", "%% s: s | 'a';");
    let run = folder.run("convert g.y");
    run.says(0, &["derives just itself", "generalized"]);
    assert_eq!(folder.with("g.rs", run.out).run("check g.rs").status, 0);
}

#[test]
fn error_rules_become_holes_or_comments() {
    let text = "%% all: list; list: | list item | list error {} ';';
        item: 'a' expr ';' | 'b' '[' 'n' ']' | 'b' '[' error ']' | bad '.'; bad: error;
        expr: 'n' | '(' args ')' | '(' error ')'; args: expr | args ',' expr;";
    let folder = converted(folder().with("g.y", text));
    let out = folder.run("convert g.y").out;
    for piece in [
        "// `list error action_1 \";\"` is now the `!` of `item`.",
        "!,\n        // `\"b\" \"[\" error \"]\"` is left out",
        "// `\"(\" error \")\"` is now the `!` of `args`.",
        "args \",\" expr,\n        !,",
    ] {
        assert!(out.contains(piece), "{piece} is not in {out}");
    }
    assert!(!out.contains("rule bad"));
}

#[test]
fn error_stays_a_token_if_no_sentence_is_without_it() {
    let folder = converted(folder().with("g.y", "%% s: 'a' error;"));
    let out = folder.run("convert g.y").out;
    assert!(out.contains("no `!` can take its place.\n    #[never_insert] token error"), "{out}");
}

#[test]
fn a_rust_grammar_is_refused() {
    folder().run("convert calc.rs").says(2, &["Rust already"]);
}

//! Holes and named rules in a Rust grammar.

use crate::support::{Folder, folder};

/// A grammar as `g.rs`, with or without a hole and a name.
fn with_grammar(display: &str, hole: &str) -> Folder {
    let text = format!(
        r#"grammar! {{ grammar G; skip r"\s+"; #[never_insert] token N = r"[0-9]+"; left "+";
        pub rule s {{ "(" e ")" }} {display} rule e {{ e "+" e, N, "[" e "]", {hole} }} }}"#
    );
    folder().with("g.rs", text).with("input", "( 1 + )").with("piece", "1 ] + [")
}

#[test]
fn nothing_that_is_said_of_a_grammar_shows_a_hole() {
    let (plain, holed) = (with_grammar("", ""), with_grammar(r#"#[display("a sum")]"#, "!"));
    for command in [
        "check g.rs --format json",
        "classify g.rs",
        "generate g.rs --tokens",
        "report g.rs",
        "report g.rs --format dot",
        "complete g.rs piece",
        "fragment g.rs piece --trace",
    ] {
        let [one, other] = [&plain, &holed].map(|folder| folder.run(command));
        assert_eq!((0, one.out, one.err), (other.status, other.out, other.err), "{command}");
    }
}

#[test]
fn the_drivers_name_a_rule_and_insert_its_hole() {
    let folder = with_grammar(r#"#[display("a sum")]"#, "!");
    folder.run("parse g.rs input").says(1, &["expected a sum, found `)`"]);
    folder.run("recover g.rs input").says(1, &["a sum"]);
}

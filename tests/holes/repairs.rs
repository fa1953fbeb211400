//! Which repairs a grammar with holes gets.

use std::ops::Range;

use lrsub::Grammar;
use lrsub::tree::Role;

#[derive(Debug, PartialEq)]
enum Statement {
    Let(String, Option<u8>),
    Error(Range<usize>),
}

lrsub::grammar! {
    grammar Lets;

    skip r"\s+";
    token NAME = r"[a-zA-Z]+";
    token NUM: u8 = r"[0-9]+";
    token STRING = r#""[^"\n]*""#;

    pub rule all -> Vec<Statement> { statement* }

    #[display("a statement")]
    rule statement -> Statement {
        "let" name:NAME "=" value:expr ";" => Statement::Let(name.into(), value),
        at @ ! => Statement::Error(at),
    }
    #[display("an expression")]
    rule expr -> Option<u8> { n:NUM => Some(n), STRING => Some(0), NAME => Some(0), ! => None }
}

fn recovered(text: &str) -> (Vec<String>, Vec<Statement>, String) {
    let recovered = Lets::recover(text);
    let repaired = recovered.repairs.apply(text);
    assert_eq!(Lets::recognize(&repaired), Ok(()), "{repaired}");
    let tree = Lets::tree(text).unwrap();
    assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    let messages = recovered.repairs.iter().map(|repair| repair.message().to_string());
    (messages.collect(), recovered.value.unwrap(), repaired)
}

fn bound(name: &str, value: Option<u8>) -> Statement {
    Statement::Let(name.into(), value)
}

#[test]
fn nothing_is_made_up_where_a_hole_fits() {
    for count in [0, 1, 200] {
        let (messages, values, _) =
            recovered(&format!("{}let x = ;", "let y = 1;\n".repeat(count)));
        assert_eq!(messages, ["missing an expression before `;`"]);
        assert_eq!(values[count..], [bound("x", None)]);
    }
    let tree = Lets::tree("let x = ;").unwrap();
    let inserted = tree.root().leaves().filter(|leaf| leaf.role() == Role::Inserted);
    assert_eq!(Vec::from_iter(inserted.map(|leaf| leaf.name())), ["!expr"]);
}

#[test]
fn a_missing_terminator_is_cheaper_than_a_hole() {
    let (_, values, text) = recovered("let x = 1 let y = 2;");
    assert_eq!(
        (values, &*text),
        (vec![bound("x", Some(1)), bound("y", Some(2))], "let x = 1; let y = 2;")
    );
}

#[test]
fn a_line_of_prose_is_one_hole() {
    for prose in ["This is not code", "Now we add the two, and (if it fits) print it.", "oops"] {
        let text = format!("let x = 1;\n{prose}\nlet y = 2;\n");
        let (messages, values, _) = recovered(&text);
        let hole = Statement::Error(11..11 + prose.len());
        assert_eq!(
            (messages.len(), values),
            (1, vec![bound("x", Some(1)), hole, bound("y", Some(2))])
        );
    }
}

#[test]
fn actions_get_a_hole_for_a_mended_token_and_the_text_is_kept() {
    let (_, values, text) = recovered("let x = \"hello there;\nlet y = 2;");
    assert_eq!(values, [bound("x", None), bound("y", Some(2))]);
    assert_eq!(text, "let x = \"hello there\";\nlet y = 2;");
}

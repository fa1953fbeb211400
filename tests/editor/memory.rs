//! How much memory a tree takes, and the limit on that.

use lrsub::Grammar;
use lrsub::tree::{Role, TreeError};

use crate::Calc;
use crate::checks::{assert_lossless, edit_and_compare};
use crate::lua::Lua;

lrsub::grammar! {
    grammar Json;

    skip r"\s+";
    token NUMBER = r"[0-9.]+";
    token STRING = r#""[^"]*""#;

    pub rule value {
        NUMBER => (),
        STRING => (),
        "[" value* % "," "]" => (),
        "{" (STRING ":" value)* % "," "}" => (),
    }
}

lrsub::grammar! {
    #[lrsub(generalized)]
    grammar Either;

    pub rule all { (one "x" "y" | other "x" "z")* => () }
    rule one { "n" }
    rule other { "n" }
}

const ITEMS: usize = 20_000;

fn list(item: &str) -> String {
    format!("[{}]", vec![item; ITEMS].join(",\n"))
}

/// Whether the tree of `text` is built within so many `bytes` for each of its tokens.
fn fits<G: Grammar>(text: &str, bytes: usize) -> bool {
    G::parser().memory_limit(bytes * G::lex(text).count()).tree(text).is_ok()
}

#[test]
fn a_tree_takes_few_bytes_for_each_token() {
    for item in ["1", "[1.5, 2.5]", r#"{"id": 1, "names": [], "more": {"a": "b"}}"#] {
        assert!(fits::<Json>(&list(item), 28) && !fits::<Json>(&list(item), 12), "{item}");
    }
    // Each node of this chain is too long for the shortest form.
    assert!(fits::<Calc>(&format!("{}1", "1+".repeat(ITEMS)), 31));
    assert!(fits::<Lua>(&"local a = f(b.c, 1) + 2\n".repeat(ITEMS / 10), 48));
}

#[test]
fn a_tree_past_the_memory_limit_is_refused() {
    let mut parser = Json::parser().memory_limit(100_000);
    let (valid, open) = (list("1"), "[".repeat(ITEMS));
    for text in [&valid, &valid[1..], &valid[..valid.len() - 1], &open, &"? ".repeat(ITEMS)] {
        for error in [parser.tree(text).err(), parser.tree_of_tokens(text).err()] {
            assert!(matches!(error, Some(TreeError::TooLarge { limit: 100_000, .. })), "{error:?}");
        }
    }
    // Its tokens would fit, but not the edits that close them.
    assert!(parser.tree(&open[..1000]).is_err() && parser.tree(&open[..100]).is_ok());
    let error = Either::parser().memory_limit(100_000).tree(&"nxy".repeat(ITEMS)).unwrap_err();
    assert_eq!(error.to_string(), "the syntax tree would pass the memory limit of 100000 bytes");
}

#[test]
fn an_edit_is_not_held_to_the_memory_limit() {
    let mut tree = Json::parser().memory_limit(10_000).tree("[1]").unwrap();
    edit_and_compare(&mut tree, 1..3, &list("1"), |text| Json::tree(text).unwrap());
    assert_eq!(tree.repairs().len(), 1);
}

#[test]
fn a_repair_past_the_memory_limit_fails_at_the_first_error() {
    let mut parser = Json::parser().memory_limit(100_000);
    assert!(parser.repair(&list("1")).value.is_ok());
    assert!(parser.repair("[1 2]").value.is_ok());
    // The second has few tokens, and many repairs.
    for text in [format!("[1 {}]", list("1")), format!("[1 {}1]", "1, 1, 1, 1 ".repeat(150))] {
        let recovered = parser.repair(&text);
        let error = recovered.value.unwrap_err();
        assert_eq!((error.kind(), recovered.repairs.len()), (lrsub::ErrorKind::Capacity, 0));
        assert_eq!(
            error.to_string(),
            "line 1, column 4: the input is wrong here, and too large to repair within the memory limit"
        );
    }
}

/// Each of these is on one side of a limit of the packed form, or on the other.
#[test]
fn long_gaps_tokens_and_lists_are_stored_whole() {
    for size in [1, 13, 14, 15, 16, 126, 127, 128, 253, 254, 255, 256, 257, 65_533, 65_534, 65_536]
    {
        let (gap, word, numbers) = (" ".repeat(size), "w".repeat(size), "1,".repeat(size));
        let text = format!("[[1],{gap}[\"{word}\"],[{numbers}1]]");
        let mut tree = Json::tree(&text).unwrap();
        assert_lossless(&tree, text.as_bytes());
        let tokens = tree.root().leaves().filter(|leaf| leaf.role() == Role::Token);
        assert_eq!(tokens.count(), 13 + 2 * size);

        // A repair's number counts the tokens of all the subtrees before it.
        tree.update([(text.len() - 1..text.len(), "")]).unwrap();
        assert_eq!(tree.repairs()[0].edits()[0].token_index(), 12 + 2 * size);
    }
}

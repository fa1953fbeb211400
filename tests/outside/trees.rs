//! Lossless trees of tokens from outside.

use std::ops::Range;

use lrsub::tree::{Role, Tree, TreeError};
use lrsub::{Grammar, Tokens};

use crate::{List, all_texts, items, lex};

fn tree(text: &str, tokens: &[(char, Range<usize>)]) -> Result<Tree, TreeError> {
    let items = tokens.iter().map(|(token, span)| (Ok::<_, ()>(*token), span.clone()));
    List::tree_of_tokens(Tokens::new(items).with_text(text))
}

fn assert_lossless(tree: &Tree) {
    let mut covered = 0;
    for leaf in tree.root().leaves() {
        assert_eq!(leaf.span().start, covered, "{tree:#}");
        covered = leaf.span().end;
    }
    assert_eq!(covered, tree.bytes().len(), "{tree:#}");
    for offset in 0..covered {
        let leaf = tree.elements_at(offset).last().and_then(|element| element.leaf());
        assert!(leaf.is_some_and(|leaf| leaf.span().contains(&offset)), "{tree:#}");
    }
}

#[test]
fn broken_input_gets_the_tree_of_its_repair() {
    let tree = List::tree_of_tokens(lex(" [1 ,  ?2 ").with_messages()).unwrap();
    let leaves: Vec<_> = tree.root().leaves().map(|leaf| (leaf.role(), leaf.text())).collect();
    let of_role = |role| leaves.iter().filter(move |leaf| leaf.0 == role).map(|leaf| &*leaf.1);
    assert!(of_role(Role::Skipped).eq([" ", " ", "  ", " "]));
    assert_eq!(tree.repairs()[0].to_string(), "line 1, column 8: what is ?");
    assert!(of_role(Role::Deleted).eq(["?"]) && of_role(Role::Inserted).eq([""]));
}

#[test]
fn any_input_has_a_lossless_tree_with_the_repairs_of_recovery() {
    for text in all_texts("[1,]? ", 4) {
        let tree = List::tree_of_tokens(lex(&text)).unwrap();
        assert_lossless(&tree);
        assert_eq!(tree.repairs(), &List::repair(lex(&text)).repairs);
        assert_eq!(tree.is_valid(), List::recognize(lex(&text)).is_ok());
    }
}

#[test]
fn any_spans_give_a_lossless_tree_or_an_error() {
    let spans: Vec<_> = (0..16).map(|number| number / 4..number % 4).collect();
    for kinds in [['[', '1', ']'], ['1', '1', ']'], [']', '[', 'x']] {
        for number in 0..16 * 16 * 16 {
            let span = |index: usize| spans[(number >> (4 * index)) & 15].clone();
            match tree("ab", &[0, 1, 2].map(|index| (kinds[index], span(index)))) {
                Ok(tree) => assert_lossless(&tree),
                Err(error) => assert!(matches!(error, TreeError::BadToken { .. })),
            }
        }
    }
}

#[test]
fn an_empty_token_is_moved_between_its_neighbours() {
    let tree = tree(" 12 ", &[('[', 4..4), ('1', 1..3), (']', 0..0)]).unwrap();
    let tokens = tree.root().leaves().filter(|leaf| leaf.role() == Role::Token);
    assert!(tokens.map(|leaf| leaf.span()).eq([1..1, 1..3, 3..3]));
}

#[test]
fn a_span_that_no_leaf_can_have_is_explained() {
    let message = |span| tree("[é]", &[('[', 0..1), ('1', span)]).unwrap_err().to_string();
    assert_eq!(
        message(0..3),
        "token 1, at bytes 0..3, starts before an earlier token ends, at byte 1"
    );
    assert_eq!(message(1..2), "token 1, at bytes 1..2, splits a character");
    assert_eq!(message(3..9), "token 1, at bytes 3..9, lies outside the text, which has 4 bytes");
    assert!(message(usize::MAX..usize::MAX).contains("outside the text"));
}

#[test]
fn it_needs_the_text_and_cannot_be_edited() {
    assert_eq!(List::tree_of_tokens(Tokens::new(items("1"))), Err(TreeError::NoText));
    let mut tree = List::tree_of_tokens(lex("1")).unwrap();
    assert_eq!(tree.edit(0..1, "2"), Err(TreeError::NoScanner));
    assert_eq!(tree.text(), "1");
}

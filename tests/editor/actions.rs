//! Actions on a tree, against those of a parse.

use lrsub::{ErrorKind, Grammar};

use crate::Calc;
use crate::lua::Lua;
use crate::texts::{self, Blocks};

lrsub::grammar! {
    /// It has no hole, so the first failure ends it.
    grammar Lists;

    skip " ";
    token NUM: u8 = r"[0-9]+";
    error u8;

    pub rule item -> String {
        at @ number:NUM =>? if number == 4 { Err(number) } else { Ok(format!("{at:?}{number}")) },
        #[span(at)] "[" items:item* %% "," end @ "]" => format!("{at:?}{items:?}{end:?}"),
    }
    pub rule pair -> (u8, u8) { NUM NUM }
}

#[test]
fn holes_failures_skips_and_spans_are_those_of_recover() {
    let (mut failed, mut repaired) = (0, 0);
    for text in texts::blocks(600) {
        let tree = Blocks::tree(&text).unwrap();
        let mut counts = [0, 0];
        let found = Blocks::run_actions_with(&mut counts[0], &tree);
        let expected = Blocks::recover_with(&mut counts[1], &text);
        assert_eq!((&found.value, counts[0]), (&expected.value, counts[1]), "{text:?}\n{tree}");
        assert_eq!((&found.failures, &found.repairs), (&expected.failures, &expected.repairs));
        failed += found.failures.len();
        repaired += found.repairs.len();
    }
    assert!(failed > 100 && repaired > 100);
}

#[test]
fn without_holes_the_first_failure_is_the_value() {
    let seeds = ["[1, [2, 3,], [], 5]", "[1, 4]", "[300]"];
    for text in texts::damaged(seeds, &["[", "]", ",", " ", "7", "$"], 300) {
        let (found, expected) =
            (Lists::run_actions(&Lists::tree(&text).unwrap()), Lists::recover(&text));
        assert_eq!(found.value, expected.value, "{text:?}");
        let place = |error: lrsub::Error<u8>| (error.position(), error.token_index());
        assert_eq!(found.value.map_err(place), expected.value.map_err(place), "{text:?}");
    }
}

#[test]
fn lua_has_the_value_of_its_parse() {
    let seeds = ["local t = {1, 'a'; x = 2} -- c\nif t then f(t, ...) elseif u then return end"];
    for text in texts::damaged(seeds, &["(", "end ", "'", "=", "x ", "--[["], 60) {
        let tree = Lua::tree(&text).unwrap();
        assert_eq!(Lua::run_actions(&tree).value, Lua::recover(&text).value, "{text:?}");
    }
}

#[test]
fn an_edited_list_keeps_its_order() {
    let mut tree = Lists::tree(&format!("[{}]", "1,2,3,".repeat(100))).unwrap();
    for at in [1, 301, 37, 601, 3] {
        tree.edit(at..at, "7,8,9,").unwrap();
        assert_eq!(Lists::run_actions(&tree).value, Lists::parse(&*tree.text()));
    }
}

#[test]
fn a_deep_tree_needs_no_stack_and_keeps_to_the_depth_limit() {
    let chain = Calc::tree(&format!("1{}", "+1".repeat(100_000))).unwrap();
    assert_eq!(Calc::run_actions(&chain).value, Ok(()));

    let text = format!("{}1{}", "[".repeat(5), "]".repeat(5));
    let tree = Lists::tree(&text).unwrap();
    for limit in 0..10 {
        let mut parser = Lists::parser().depth_limit(limit);
        assert_eq!(parser.run_actions(&tree).value, parser.parse(&text), "{limit}");
    }
}

#[test]
fn a_tree_of_another_grammar_or_entry_point_is_refused() {
    for tree in [Calc::tree("1").unwrap(), ListsPair::tree("1 2").unwrap()] {
        let error = Lists::run_actions(&tree).value.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidValue);
        assert_eq!(error.message().to_string(), "the tree is of another grammar");
    }
}

#[test]
fn a_text_with_no_repair_has_its_first_error() {
    lrsub::grammar! {
        grammar Strict;
        #[never_insert] token N: u8 = r"[0-9]";
        pub rule one -> u8 { "=" N }
    }
    let found = Strict::run_actions(&Strict::tree("=").unwrap());
    assert_eq!(found.value, Strict::parse("="));
}

#[test]
fn an_ambiguous_text_has_the_value_of_its_tree() {
    lrsub::grammar! {
        #[lrsub(generalized)]
        grammar Either;
        pub rule sum -> String { a:sum "+" b:sum => format!("(sum {a} \"+\" {b})"), "1" => "(sum \"1\")".into() }
    }
    let tree = Either::tree("1+1+1+1").unwrap();
    assert_eq!(Either::run_actions(&tree).value, Ok(tree.to_string()));
}

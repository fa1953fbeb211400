//! Single edits: how far each reaches, and that it leaves a fresh tree.

use lrsub::Grammar;
use lrsub::tree::{Outcome, Reparse};
use lrsub_runtime::api::inspect::reparse_steps;

use crate::Calc;
use crate::checks::edit_and_compare;
use crate::lua::Lua;

/// Makes the edit that `marked` shows as `«old|new»`. Gives the text of the subtree that was replaced.
fn edit<G: Grammar>(marked: &str) -> (Reparse, String) {
    let (before, rest) = marked.split_once('«').unwrap();
    let (change, after) = rest.split_once('»').unwrap();
    let (old, new) = change.split_once('|').unwrap();
    let mut tree = G::tree(&[before, old, after].concat()).unwrap();
    let span = before.len()..before.len() + old.len();
    let reparse = edit_and_compare(&mut tree, span, new, |text| G::tree(text).unwrap());
    let replaced = tree.text()[reparse.span.clone()].to_owned();
    (reparse, replaced)
}

#[test]
fn a_change_inside_brackets_stays_inside_them() {
    let (reparse, replaced) = edit::<Calc>("1 + (2 * «3|45» ) - 6");
    assert_eq!((reparse.outcome, &*replaced), (Outcome::Smallest, "(2 * 45 )"));
}

#[test]
fn operators_group_anew() {
    let (reparse, replaced) = edit::<Calc>("[0, 1 * 2 + 3 «*|-» 4 + 5, 6]");
    assert_eq!((reparse.outcome, &*replaced), (Outcome::Larger, "1 * 2 + 3 - 4"));
    edit::<Calc>("1 «+|*» 2 * 3");
    edit::<Calc>("1 + 2 «+|*» 3");
}

#[test]
fn a_comment_can_open_and_close() {
    edit::<Calc>("1 «|/*» + 2 // */\n + 3");
    edit::<Calc>("1 «/*|» + 2 // */\n + 3");
    edit::<Calc>("1 /* «|/*» */ + 2 // */\n + 3");
    edit::<Calc>("1 // one«\n|» + 2");
    edit::<Lua>("a() --«|[[»\n b() --]]\n c()");
    edit::<Lua>("a() --[«|=»[\n b() --]]\n c() --]=]\n d()");
    edit::<Lua>("a() --«|[[»\n b()");
}

#[test]
fn the_same_text_in_other_modes_is_scanned_again() {
    let (_, replaced) = edit::<Calc>("[0, «|<»1 + 2 // >\n , 3, 4]");
    assert!(replaced.contains("<1 + 2 // >"), "{replaced}");
    edit::<Calc>("0 + «<|»1 + 2 // >\n");
}

#[test]
fn tokens_fuse_and_split() {
    edit::<Lua>("local« |»x = 1");
    edit::<Lua>("x = a .«|.» b");
    edit::<Lua>("x = 1 -« |»- 2\ny = 3");
    edit::<Lua>("f()«;|» (g)()");
}

#[test]
fn the_start_of_the_text_is_special_only_there() {
    edit::<Lua>("«|#»x = 1\ny = 2");
    edit::<Lua>("«x = |»#t\ny = 2");
    edit::<Lua>("«|x = »#t\ny = 2");
    edit::<Lua>("«|\u{feff}»x = 1");
    edit::<Lua>("«| »\u{feff}x = 1");
}

#[test]
fn the_substring_check_tells_the_two_kinds_of_error_apart() {
    assert_eq!(edit::<Calc>("1 + 2 «|*» + 3").0.outcome, Outcome::WrongAnywhere);
    assert_eq!(edit::<Calc>("1 + 2 «|]» + 3").0.outcome, Outcome::WrongHere);
}

#[test]
fn errors_come_and_go() {
    edit::<Lua>("a() x = = 1 b(«1|2») c(");
    edit::<Lua>("a() x = «=|» 1 b(1) c(");
    edit::<Lua>("a(«|)» b = 1");
    edit::<Lua>("«|do» a() b() c() end");
}

#[test]
fn mending_an_error_parses_only_what_is_near() {
    let lines = "x = f(1)\n".repeat(1000);
    let (reparse, _) = edit::<Lua>(&format!("{lines} y = 1 + «|2» ; {lines}"));
    assert!(reparse_steps(&reparse) < 150);
}

#[test]
fn the_work_does_not_grow_with_a_list() {
    let mut tree = Lua::tree(&"x = f(1)\n".repeat(10_000)).unwrap();
    for line in [0, 1, 15, 16, 255, 256, 4095, 4096, 7777, 9999] {
        let at = 9 * line;
        let edits = [(at..at + 1, "y"), (at..at, "local "), (at..at + 6, ""), (at..at, "g()")];
        for (span, replacement) in edits.into_iter().chain([(at..at + 3, "")]) {
            let reparse = tree.edit(span, replacement).unwrap();
            assert!(reparse_steps(&reparse) < 150, "line {line}: {reparse:?}");
        }
    }
    assert!(tree == Lua::tree(&tree.text()).unwrap());
}

#[test]
fn a_list_that_is_typed_item_by_item_stays_balanced() {
    let mut tree = Lua::tree(&"x = f(1)\n".repeat(20_000)).unwrap();
    let steps = (0..1000).map(|line| tree.edit(90 + 4 * line..90 + 4 * line, "g()\n").unwrap());
    assert!(steps.map(|reparse| reparse_steps(&reparse)).all(|steps| steps < 150));
    assert!(tree == Lua::tree(&tree.text()).unwrap());
}

#[test]
fn a_list_that_keeps_growing_at_one_place_stays_balanced() {
    for at in [0, 90, 9 * 4096] {
        let mut tree = Lua::tree(&"x = f(1)\n".repeat(20_000)).unwrap();
        let edits = (0..1000).map(|_| tree.edit(at..at, "g()\n").unwrap());
        let most = edits.map(|reparse| reparse_steps(&reparse)).max().unwrap();
        assert!(most < 150, "{most} steps at {at}");
        assert!(tree == Lua::tree(&tree.text()).unwrap());
    }
}

#[test]
fn a_large_body_is_not_parsed_again_when_its_head_changes() {
    let body = "x = f(1)\n".repeat(2000);
    let (reparse, _) = edit::<Lua>(&format!("a() «local |»function f() {body} end"));
    assert!(reparse_steps(&reparse) < 150);
}

#[test]
fn replaced_subtrees_are_freed_in_the_end() {
    let mut tree = Calc::tree("1 + 2").unwrap();
    assert!((0..5000).any(|_| tree.edit(4..5, "3").unwrap().outcome == Outcome::Fresh));
}

#[test]
fn a_bad_span_changes_nothing() {
    let mut tree = Calc::tree("1 // é").unwrap();
    let mut message = |start, end| tree.edit(start..end, "").unwrap_err().to_string();
    assert_eq!(message(3, 9), "cannot edit bytes 3..9: the text has 7 bytes");
    assert_eq!(message(3, 2), "cannot edit bytes 3..2: the span ends before it starts");
    assert_eq!(message(3, 6), "cannot edit bytes 3..6: the span splits a character");
    assert!(tree == Calc::tree("1 // é").unwrap());
}

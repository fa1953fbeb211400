//! What a real rust-analyzer makes of a grammar. `LRSUB_RUST_ANALYZER` is the program. It needs the
//! sources of the standard library: rustup's `rust-src`, or those in `RUST_SRC_PATH`.

mod server;

use serde_json::{Value, json};
use server::Server;

const SAMPLE: &str = include_str!("sample.rs");

#[test]
#[ignore = "needs rust-analyzer"]
fn an_editor_knows_the_names_and_actions_of_a_grammar() {
    let mut server = Server::start(SAMPLE);
    hover_shows_types_and_docs(&mut server);
    uses_lead_to_declarations(&mut server);
    every_use_is_found_and_renamed(&mut server);
    a_half_typed_alternative_leaves_the_others_their_help(&mut server);
}

#[track_caller]
fn assert_hover(server: &mut Server, place: &str, pieces: &[&str]) {
    let hover = server.ask("hover", place, json!({}))["contents"]["value"].to_string();
    assert!(pieces.iter().all(|piece| hover.contains(piece)), "{place}: {hover}");
}

fn hover_shows_types_and_docs(server: &mut Server) {
    assert_hover(server, "b:^expr", &["-> i64", "Something with a value."]);
    assert_hover(server, "{ ^NUM }", &["-> i64", "A whole number."]);
    assert_hover(server, "{ ^WORD }", &["str", "A word in small letters."]);
    assert_hover(server, "text:^WORD", &["A word in small letters."]);
    assert_hover(server, "rule(^Digit", &["A zero or a one."]);
    assert_hover(server, "=> ^text.len", &["text: &"]);
}

/// Where the `locations` begin, in order.
fn starts(server: &Server, locations: &Value) -> Vec<usize> {
    let all = locations.as_array().into_iter().flatten();
    let mut starts: Vec<_> = all.map(|it| server.bytes(&it["range"]).start).collect();
    starts.sort_unstable();
    starts.dedup();
    starts
}

fn uses_lead_to_declarations(server: &mut Server) {
    for (place, declaration) in [
        ("(^expr \";\")", "expr -> i64"),
        ("^atom,", "atom ->"),
        ("prec(^NEG)", "NEG;"),
        ("\"+\" ^MINUS", "MINUS ="),
        ("size:^length", "length ->"),
        ("\":\" ^type", "type {"),
        ("\"(\" ^X", "X> ->"),
        ("rule(^LEAF)", "LEAF: u8"),
        ("\"(\" ^Tree", "Tree {"),
    ] {
        let found = server.ask("definition", place, json!({}));
        assert_eq!(starts(server, &found), [SAMPLE.find(declaration).unwrap()], "{place}");
    }
}

fn every_use_is_found_and_renamed(server: &mut Server) {
    for (place, name) in [
        ("b:^expr", "expr"),
        ("rule ^expr", "expr"),
        ("^atom,", "atom"),
        ("token ^MINUS", "MINUS"),
        ("rule(^LEAF)", "LEAF"),
        ("enum ^Tree", "Tree"),
        ("rule(^BIT)", "BIT"),
        ("rule(^Digit", "Digit"),
    ] {
        let expected: Vec<_> = SAMPLE.match_indices(name).map(|(at, _)| at).collect();
        let found =
            server.ask("references", place, json!({ "context": { "includeDeclaration": true } }));
        assert_eq!(starts(server, &found), expected, "{place}");

        let answer = server.ask("rename", place, json!({ "newName": "other" }));
        let edits = &answer["documentChanges"][0]["edits"];
        assert_eq!(starts(server, edits), expected, "{place}");
        assert!(edits.as_array().unwrap().iter().all(|it| it["newText"] == "other"), "{edits}");
    }
}

fn a_half_typed_alternative_leaves_the_others_their_help(server: &mut Server) {
    let half_typed = ["\"*\" x:,", "x:exp => x,", "x:expr =>", "x:expr => x.,", "x:expr => x."];
    for alternative in half_typed {
        server.edit(&SAMPLE.replace("\"abs\"", &format!("{alternative}\n\"abs\"")));
        assert_hover(server, "a.^saturating_add", &["fn saturating_add"]);
        assert_hover(server, "=> ^inner.abs", &["inner: i64"]);
        assert_hover(server, "b:^expr", &["Something with a value."]);
    }
    let offers = server.ask("completion", "=> x.^", json!({}));
    assert!(offers.to_string().contains("saturating_add"), "{offers}");
}

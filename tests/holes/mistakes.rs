//! `mistake` declarations.

use lrsub::Grammar;
use lrsub_runtime::tables::{Piece, Syntax};

lrsub::grammar! {
    grammar Toy;

    skip " ";
    token NAME = r"[a-z]+";
    #[display("a number")]
    token mistake = r"[0-9]+";
    token r#for = "@";
    left "~=" mistake;

    mistake "!=" | "<" ">" for "~=";
    mistake "one" for mistake;
    mistake "elif" for "~=" => "own";
    mistake NAME "+=" r#for => "no compound assignment";

    pub rule test { NAME "~=" mistake for? }
}

#[derive(Grammar)]
#[grammar(mistake "nil" for "null";)]
#[rule("null")]
struct Null;

fn listed(syntax: &Syntax) -> Vec<String> {
    let piece = |piece: &Piece| match *piece {
        Piece::Text(text) => format!("'{text}'"),
        Piece::Token(kind) => syntax.terminal(kind).name.into(),
    };
    let lines = syntax.mistakes.iter().map(|mistake| {
        let pattern: Vec<_> = mistake.pattern.iter().map(piece).collect();
        let meant = mistake.meant.map_or("", |kind| syntax.terminal(kind).name);
        format!("{} -> {meant}: {}", pattern.join(" "), mistake.message)
    });
    lines.collect()
}

#[test]
fn each_pattern_is_listed_with_its_token_and_its_message() {
    let expected = [
        "'!=' -> ~=: Toy writes `~=`",
        "'<' '>' -> ~=: Toy writes `~=`",
        "'one' -> mistake: Toy writes a number",
        "'elif' -> ~=: own",
        "NAME '+=' for -> : no compound assignment",
    ];
    assert_eq!(listed(Toy::SYNTAX), expected);
    assert_eq!(listed(Null::SYNTAX), ["'nil' -> null: Null writes `null`"]);
}

#[test]
fn a_mistake_adds_nothing_to_the_language_or_the_scanner() {
    assert!(Toy::parse("elif ~= 1 @").is_ok());
    assert_eq!(Toy::parse("a != 1").unwrap_err().kind(), lrsub::ErrorKind::InvalidText);
}

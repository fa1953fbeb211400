//! Generalized grammars from the macros, with their actions.

use lrsub::{ErrorKind, Grammar, Tokens};

lrsub::grammar! {
    /// No amount of lookahead tells a list of parameters from a tuple.
    #[lrsub(generalized)]
    grammar Arrows;

    context log: Vec<String>;
    skip r"\s+";
    token NAME = r"[a-z]+";
    token NUM: u8 = r"[0-9]+";

    pub rule expr -> String {
        "(" names:parameter+ % "," ")" "=>" body:expr => format!("fn({}) {body}", names.join(" ")),
        "(" items:expr+ % "," ")" => format!("tuple({})", items.join(" ")),
        name:NAME => {
            log.push(format!("use {name}"));
            name.to_owned()
        },
        number:NUM => number.to_string(),
    }
    rule parameter -> &'input str {
        name:NAME => {
            log.push(format!("bind {name}"));
            name
        },
    }
}

#[derive(Debug, PartialEq, Grammar)]
#[lrsub(generalized)]
#[grammar(skip r"\s+"; token NUM: i64 = r"[0-9]+";)]
enum Sum {
    #[rule(Sum "+" Sum)]
    Add(Box<Sum>, Box<Sum>),
    #[rule(NUM)]
    Num(i64),
}

#[test]
fn only_the_actions_of_the_one_derivation_run() {
    let mut log = Vec::new();
    assert_eq!(Arrows::parse_with(&mut log, "(a, b) => (b, a)").unwrap(), "fn(a b) tuple(b a)");
    assert_eq!(log, ["bind a", "bind b", "use b", "use a"]);
}

#[test]
fn a_token_that_does_not_convert_is_an_error_at_that_token() {
    let error = Arrows::parse_with(&mut Vec::new(), "(a, 300, b)").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.token_index()),
        (ErrorKind::InvalidValue, 4..7, 3)
    );
}

#[test]
fn an_ambiguous_input_is_recognised_but_not_parsed() {
    assert_eq!(Sum::parse("1 + 2"), Ok(Sum::Add(Box::new(Sum::Num(1)), Box::new(Sum::Num(2)))));
    assert!(Sum::recognize("1 + 2 + 3").is_ok());
    assert_eq!(
        Sum::parse("\n 1+2+3").unwrap_err().to_string(),
        "line 2, column 2: ambiguous `Sum`: either `Sum[Sum[1 + 2] + 3]` or `Sum[1 + Sum[2 + 3]]`"
    );
}

#[test]
fn text_that_is_no_token_is_an_error_like_any_other() {
    let kinds: Vec<_> = Sum::errors("1 + § 2 + + 3 +").map(|error| error.kind()).collect();
    assert_eq!(
        kinds,
        [ErrorKind::InvalidText, ErrorKind::UnexpectedToken, ErrorKind::UnexpectedEnd]
    );
    assert_eq!(Sum::parse("1 + §").unwrap_err().span(), 4..6);
    assert_eq!(Sum::complete("+ §", 1).unwrap_err().span(), 2..4);
}

#[test]
fn recovery_runs_the_actions_of_the_repaired_input_unless_that_is_ambiguous() {
    let mut log = Vec::new();
    let recovered = Arrows::recover_with(&mut log, "(a, b) => => a");
    assert_eq!((recovered.repairs.cost(), recovered.value), (1, Ok("fn(a b) a".into())));
    assert_eq!(log, ["bind a", "bind b", "use a"]);

    let recovered = Sum::recover("1 + 2 + 3 + 4 5");
    assert_eq!(recovered.repairs.cost(), 1);
    assert_eq!(recovered.value.unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_completion_keeps_the_text_and_hides_helper_rules() {
    let found = Arrows::complete(" x,\ty) =>", 1).unwrap();
    assert_eq!(found.list[0].to_string(), "( x,\ty) => expr");
    let tree = found.list[0].tree();
    assert_eq!(tree.to_string(), "expr[<(> parameter[NAME] , parameter[NAME] ) => <expr>]");
    let spans: Vec<_> = tree.children().map(|child| child.span()).collect();
    assert_eq!(spans, [None, Some(1..2), Some(2..3), Some(4..5), Some(5..6), Some(7..9), None]);
}

enum Piece {
    Word(String),
    Stop,
}

lrsub::grammar! {
    /// Whether a word is the last but one shows only at the end.
    #[lrsub(generalized)]
    grammar Pieces;

    tokens Piece;
    #[never_insert]
    token WORD: String = Piece::Word(word) => word;
    token "." = Piece::Stop;

    pub rule last_but_one -> String { WORD* word:chosen WORD "." => word }
    rule chosen -> String { word:WORD => word }
}

#[test]
fn tokens_from_outside_keep_their_values_until_the_actions_run() {
    let pieces =
        ["a", "b", "c"].map(|word| Piece::Word(word.into())).into_iter().chain([Piece::Stop]);
    let tokens = Tokens::new(pieces.zip(0..).map(|(piece, at)| (Ok::<_, ()>(piece), at..at + 1)));
    assert_eq!(Pieces::parse(tokens).unwrap(), "b");
}

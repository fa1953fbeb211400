//! Tokens from a lexer of the user's own.

use std::ops::Range;

use lrsub::{ErrorKind, Grammar, Tokens};

/// Not `Clone`, since a parser has no need to copy a token.
#[derive(Debug, PartialEq)]
enum Token<'a> {
    Mark(char),
    Number(i64),
    Name { text: &'a str },
    Comment,
}

type Item<'a> = (Result<Token<'a>, ()>, Range<usize>);

fn lex(text: &str) -> Tokens<'_, impl Iterator<Item = Item<'_>>, ()> {
    Tokens::new(text.char_indices().map(|(at, c)| {
        let token = match c {
            '0'..='9' => Ok(Token::Number(i64::from(c as u8 - b'0'))),
            'a'..='z' => Ok(Token::Name { text: &text[at..=at] }),
            '#' => Ok(Token::Comment),
            '?' => Err(()),
            _ => Ok(Token::Mark(c)),
        };
        (token, at..at + 1)
    }))
}

lrsub::grammar! {
    #[allow(deprecated, reason = "two tokens lack a sample on purpose")]
    pub grammar Settings;
    tokens Token<'input>;

    token "=" = Token::Mark('=');
    token ":" = Token::Mark(':');
    token "," = Token::Mark(',' | ';');
    #[sample(Token::Number(0))]
    token NUMBER: i64 = Token::Number(n) => n;
    token NAME: &'input str = Token::Name { text } => text;

    pub rule settings -> Vec<(&'input str, Token<'input>, i64)> { setting+ % "," }
    rule setting -> (&'input str, Token<'input>, i64) { a:NAME b:("=" | ":") c:NUMBER }
}

#[test]
fn a_token_gives_its_payload_or_else_itself() {
    let expected = [("a", Token::Mark('='), 1), ("b", Token::Mark(':'), 2)];
    assert_eq!(Settings::parse(lex("a=1;b:2")).unwrap(), expected);
}

#[test]
fn a_lexers_error_and_an_undeclared_token_are_invalid_text() {
    for input in ["a=?", "a=#"] {
        let error = Settings::parse(lex(input)).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidText, 2..3));
    }
}

#[test]
fn fragments_are_checked_on_tokens_from_outside() {
    assert!(Settings::check_fragment(lex("=1,b")).is_ok());
    let spans: Vec<_> = Settings::errors(lex("a==1,b:2c")).map(|error| error.span()).collect();
    assert_eq!(spans, [2..3, 8..9]);
}

#[test]
fn recovery_inserts_only_tokens_that_it_can_give_a_value() {
    assert_eq!(Settings::recover(lex("a=")).value.unwrap(), [("a", Token::Mark('='), 0)]);
    // A name has no sample, so the second setting can only be deleted.
    let fixed = Settings::recover(lex("a=1,=2"));
    assert_eq!((fixed.repairs.cost(), fixed.value.unwrap().len()), (3, 1));
}

#[test]
fn the_derive_takes_tokens_from_outside() {
    #[derive(Debug, PartialEq, Grammar)]
    #[grammar(
        tokens Token<'input>;
        token "-" = Token::Mark('-');
        #[never_insert]
        token NUMBER: i64 = Token::Number(n) => n;
    )]
    enum Signed {
        #[rule("-" NUMBER)]
        Negative(i64),
    }
    assert_eq!(Signed::parse(lex("-3")).unwrap(), Signed::Negative(3));
}

#[test]
fn a_repair_keeps_tokens_from_outside_apart_in_their_text() {
    lrsub::grammar! {
        grammar Interval;
        tokens char;
        token "to" = 't';
        #[never_insert] token NAME = 'x';
        pub rule interval { NAME "to" NAME => () }
    }
    let tokens = Tokens::new([(Ok::<_, ()>('x'), 0..1), (Ok('x'), 2..3)]);
    assert_eq!(Interval::repair(tokens.with_text("x y")).repairs.apply("x y"), "x to y");
}

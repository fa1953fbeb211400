//! A parser for tokens that logos finds: `cargo run --example logos_tokens -- "let x = 4; x * x"`.

use std::collections::HashMap;
use std::fmt;
use std::process::ExitCode;

use logos::Logos;
use lrsub::{Grammar, Tokens};

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token<'input> {
    #[token("let")]
    Let,
    #[regex("[-+*/()=;]", |lexer| lexer.slice().chars().next())]
    Mark(char),
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex("[a-z]+")]
    Name(&'input str),
}

#[derive(Debug)]
struct Undefined(String);

impl fmt::Display for Undefined {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "`{}` has no value", self.0)
    }
}

lrsub::grammar! {
    grammar Calculator;

    tokens Token<'input>;
    context variables: HashMap<&'input str, f64>;
    error Undefined;

    token "let" = Token::Let;
    token "+" = Token::Mark('+');
    token "-" = Token::Mark('-');
    token "*" = Token::Mark('*');
    token "/" = Token::Mark('/');
    token "(" = Token::Mark('(');
    token ")" = Token::Mark(')');
    token "=" = Token::Mark('=');
    token ";" = Token::Mark(';');
    #[display("a number")]
    #[sample(Token::Number(1.0))]
    token NUMBER: f64 = Token::Number(value) => value;
    #[display("a name")]
    #[sample(Token::Name("x"))]
    token NAME: &'input str = Token::Name(name) => name;

    left "+" "-";
    left "*" "/";

    pub rule program -> f64 { definition* expr }

    rule definition {
        "let" name:NAME "=" value:expr ";" => { variables.insert(name, value); }
    }

    rule expr -> f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => a / b,
        "(" expr ")",
        NUMBER,
        name:NAME =>? variables.get(name).copied().ok_or_else(|| Undefined(name.into())),
    }
}

fn evaluate(text: &str) -> Result<f64, lrsub::Error<Undefined>> {
    let tokens = Tokens::new(Token::lexer(text).spanned()).with_text(text);
    Calculator::parse_with(&mut HashMap::new(), tokens)
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "let side = 4; side * (side + 1)".into());
    match evaluate(&text) {
        Ok(value) => println!("{text} = {value}"),
        Err(error) => {
            eprintln!("{}", error.render(&text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn definitions_reach_later_expressions() {
    assert_eq!(evaluate("let a = 2; let b = a + 1; a * b").unwrap(), 6.0);
}

#[test]
fn errors_of_the_lexer_the_parser_and_the_actions_have_spans() {
    let spans = ["1 + $", "1 + )", "1 + x"].map(|text| evaluate(text).unwrap_err().span());
    assert_eq!(spans, [4..5, 4..5, 4..5]);
}

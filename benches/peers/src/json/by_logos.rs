//! Recursive descent over logos, whose tokens are plain kinds. It has no limit on depth and says
//! nothing about errors.

use logos::{Lexer, Logos};

use super::tree::Value;

#[derive(Clone, Copy, PartialEq, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
}

type Tokens<'input> = Lexer<'input, Token>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut tokens = Token::lexer(text);
    let value = value(next(&mut tokens)?, &mut tokens)?;
    tokens.next().is_none().then_some(value)
}

#[inline(always)]
fn next(tokens: &mut Tokens<'_>) -> Option<Token> {
    tokens.next()?.ok()
}

/// Inlined, so that only arrays and objects cost a call.
#[inline(always)]
fn value<'input>(first: Token, tokens: &mut Tokens<'input>) -> Option<Value<'input>> {
    match first {
        Token::Null => Some(Value::Null),
        Token::True => Some(Value::Bool(true)),
        Token::False => Some(Value::Bool(false)),
        Token::Number => tokens.slice().parse().ok().map(Value::Number),
        Token::String => Some(Value::String(tokens.slice())),
        Token::OpenBracket => list(tokens, Token::CloseBracket, value).map(Value::Array),
        Token::OpenBrace => list(tokens, Token::CloseBrace, member).map(Value::Object),
        _ => None,
    }
}

#[inline(always)]
fn member<'input>(
    first: Token,
    tokens: &mut Tokens<'input>,
) -> Option<(&'input str, Value<'input>)> {
    let key = tokens.slice();
    let (Token::String, Token::Colon) = (first, next(tokens)?) else { return None };
    Some((key, value(next(tokens)?, tokens)?))
}

fn list<'input, T>(
    tokens: &mut Tokens<'input>,
    closer: Token,
    item: impl Fn(Token, &mut Tokens<'input>) -> Option<T>,
) -> Option<Vec<T>> {
    let mut token = next(tokens)?;
    if token == closer {
        return Some(Vec::new());
    }
    let mut items = Vec::with_capacity(4);
    loop {
        items.push(item(token, tokens)?);
        match next(tokens)? {
            Token::Comma => token = next(tokens)?,
            other => return (other == closer).then_some(items),
        }
    }
}

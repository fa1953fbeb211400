//! Tokens from a lexer of the user's own, in trees, feeds and recovery. It builds without `alloc` too.

#![cfg_attr(not(feature = "alloc"), allow(clippy::result_large_err))]

mod errors;
mod feedback;
mod feeds;
#[cfg(feature = "alloc")]
mod trees;

use std::ops::Range;

use lrsub::{Edit, Tokens};

lrsub::grammar! {
    grammar List;

    tokens char;
    token "[" = '[';
    token "]" = ']';
    token "," = ',';
    #[sample('0')]
    token NUM: u32 = digit @ '0'..='9' => digit as u32 - '0' as u32;

    pub rule item -> u32 { NUM, "[" items "]" }
    rule items -> u32 { item, a:items "," b:item => a + b }
}

/// The lexer's error.
#[derive(Debug, PartialEq)]
struct Stray(char);

impl std::fmt::Display for Stray {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "what is {}", self.0)
    }
}

type Item = (Result<char, Stray>, Range<usize>);

/// Each character but a space is a token, and `?` and `!` are errors.
fn items(text: &str) -> impl Iterator<Item = Item> {
    let characters = text.char_indices().filter(|&(_, it)| it != ' ');
    characters.map(|(at, it)| (if "?!".contains(it) { Err(Stray(it)) } else { Ok(it) }, at..at + 1))
}

fn lex(text: &str) -> Tokens<'_, impl Iterator<Item = Item>, Stray> {
    Tokens::new(items(text)).with_text(text)
}

/// Every text of at most `length` characters from `alphabet`.
fn all_texts(alphabet: &str, length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut next = 0;
    while texts[next].len() < length {
        let longer = alphabet.chars().map(|last| format!("{}{last}", texts[next]));
        texts.extend(longer.collect::<Vec<_>>());
        next += 1;
    }
    texts
}

/// `text`, which has no spaces, with `edits` made. A number that is put in is `0`.
fn edited<'a>(text: &str, edits: impl Iterator<Item = &'a Edit>) -> String {
    let (mut result, mut from) = (String::new(), 0);
    for edit in edits {
        result += &text[from..edit.span().start];
        result.extend(edit.token().map(|kind| kind.name().replace("NUM", "0")));
        from = edit.span().end;
    }
    result + &text[from..]
}

//! Makes Rust names of the names in a grammar.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};

/// What each character of ASCII punctuation is called in the name of a literal.
const SIGNS: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AMP 'APOSTROPHE (LPAREN )RPAREN *STAR +PLUS \
    ,COMMA -MINUS .DOT /SLASH :COLON ;SEMICOLON <LT =EQ >GT ?QUESTION @AT [LBRACKET \\BACKSLASH ]RBRACKET \
    ^CARET _UNDERSCORE `BACKTICK {LBRACE |PIPE }RBRACE ~TILDE";

/// The names that are taken in one module, enum or `impl`.
#[derive(Default)]
pub struct Namespace(HashSet<String>);

impl Namespace {
    /// One in which `names` are taken.
    pub fn with(names: &[&str]) -> Self {
        Self(names.iter().map(|&name| name.to_owned()).collect())
    }

    /// Takes `name`, with `_` before a digit at its start, and after it for as long as it is not free.
    pub fn claim(&mut self, name: &str) -> Ident {
        let start = if name.starts_with(|first: char| !first.is_alphabetic() && first != '_') {
            "_"
        } else {
            ""
        };
        let mut name = format!("{start}{name}");
        let is_reserved =
            |name: &str| ["", "_", "self", "Self", "super", "crate", "__lrsub"].contains(&name);
        while is_reserved(&name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        // Any name may be raw, so there is no need to know the keywords of the user's edition.
        Ident::new_raw(&name, Span::call_site())
    }
}

/// `WHILE` for `"while"`, `LT_EQ` for `"<="`, `U2192` for `"→"`.
pub fn literal_name(text: &str) -> String {
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let is_inside = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
        let length = match first.is_ascii_alphanumeric() {
            true => rest.find(|letter| !is_inside(letter)).unwrap_or(rest.len()),
            false => first.len_utf8(),
        };
        words.push(match SIGNS.split(' ').find_map(|sign| sign.strip_prefix(first)) {
            _ if first.is_ascii_alphanumeric() => rest[..length].to_ascii_uppercase(),
            Some(name) => name.to_owned(),
            None => format!("U{:04X}", u32::from(first)),
        });
        rest = &rest[length..];
    }
    words.join("_")
}

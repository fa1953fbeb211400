//! Small helpers for code that works on tokens without parsing them.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Whether `token` is a `;` or a block, which end Rust's items too.
pub(super) fn ends_declaration(token: &TokenTree) -> bool {
    is(token, ";")
        || matches!(token, TokenTree::Group(body) if body.delimiter() == Delimiter::Brace)
}

/// Whether `token` is the word or the mark `text`.
pub(super) fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        _ => false,
    }
}

/// The brackets of `group` around other tokens.
pub fn refill(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut filled = Group::new(group.delimiter(), tokens);
    filled.set_span(group.span());
    filled.into()
}

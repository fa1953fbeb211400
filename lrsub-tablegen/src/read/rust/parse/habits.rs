//! Recognises the notations of other parser generators, to say how the same is written here.

use syn::parse::ParseStream;
use syn::{Error, Token, token};

/// The error for what follows an alternative and is no comma.
pub fn after_alternative(input: ParseStream) -> Error {
    input.error(if input.peek(Token![|]) {
        "alternatives are separated by `,`; `|` is for a group, as in `(a | b)`"
    } else if input.peek(Token![;]) {
        "alternatives are separated by `,`, not by `;`"
    } else if input.peek(Token![<]) || input.peek(Token![=]) {
        "a symbol's value is named as in `name:symbol`, and an action follows `=>`"
    } else if input.peek(token::Brace) {
        "an action follows `=>`, and a repetition is written `(a b)*` or `(a b)+`"
    } else if input.peek(Token![#]) {
        "an attribute goes at the start of its alternative, after the `,`"
    } else if input.peek(Token![..]) {
        "a range of characters needs a regex, as in `token LETTER = r\"[a-z]\";`"
    } else if input.peek(Token![~]) {
        "symbols follow one another with nothing between them"
    } else if input.peek(Token![&]) {
        "there are no lookahead predicates; `#[yield_to(…)]` makes an alternative give way"
    } else {
        "expected `,` between alternatives, or `=>` before an action"
    })
}

/// What to say where a name or a literal is wanted, and is not next.
pub fn instead_of_name(input: ParseStream) -> &'static str {
    if input.peek(token::Bracket) {
        "an optional part is written `(a b)?`, and a class of characters needs a `token`"
    } else if input.peek(Token![,]) {
        "expected a name, or a literal in double quotes, with no `,` before it"
    } else {
        "expected a name, or a literal in double quotes"
    }
}

/// What to say where a declaration is wanted, if one of Rust's items or a `;` is next.
pub fn instead_of_declaration(input: ParseStream) -> Option<&'static str> {
    let items = ["use", "fn", "struct", "enum", "impl", "const", "static", "type"];
    if items.iter().any(|item| super::peek_word(input, item)) {
        return Some("Rust's items go outside the grammar; its actions see all that is around it");
    }
    input.peek(Token![;]).then_some("remove this `;`: none follows a `}` or another `;`")
}

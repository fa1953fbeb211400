//! The Rust types of symbols' values. A macro cannot resolve names, so types compare by their text.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

/// The type of a value.
#[derive(Clone, Debug, Default)]
pub enum Type {
    /// `()`.
    #[default]
    Unit,
    /// `&'input str`.
    Text,
    /// `&'input [u8]`.
    Bytes,
    /// `Range<usize>`.
    Span,
    /// A type that the user wrote, and its text.
    Written(TokenStream, Rc<str>),
    /// A type that the user wrote in terms of a rule's parameters, with their arguments, and its text.
    Applied(Rc<[TypePart]>, Rc<str>),
    /// That of `x?`.
    Option(Rc<Type>),
    /// That of `x*` and `x+`.
    List(Rc<Type>),
    /// That of a sequence.
    Tuple(Rc<[Type]>),
    /// That of a group whose alternatives differ in type. Reading such a value is an error.
    Mixed,
}

/// A part of a [`Type::Applied`].
#[derive(Clone, Debug)]
pub enum TypePart {
    /// A word, a literal or a mark, as it was written.
    Token(TokenTree),
    /// A pair of brackets, with what they hold.
    Group(Delimiter, Span, Vec<TypePart>),
    /// What a parameter stands for.
    Argument(Type),
}

impl Type {
    pub(super) fn written(tokens: TokenStream) -> Self {
        match &*text_of(&tokens) {
            "()" => Self::Unit,
            text => Self::Written(tokens, text.into()),
        }
    }

    /// This type with each of `parameters` replaced by its argument.
    pub(super) fn substitute(&self, parameters: &[(&Ident, &Type)]) -> Self {
        let Self::Written(tokens, text) = self else { return self.clone() };
        match parameters.iter().find(|(name, _)| *name == text) {
            Some((_, argument)) => (*argument).clone(),
            None if parameters.is_empty() => self.clone(),
            None => {
                let parts = parts_of(tokens, parameters);
                let text = text_of_parts(&parts);
                Self::Applied(parts.into(), text.into())
            }
        }
    }

    pub(super) fn is_mixed(&self) -> bool {
        match self {
            Self::Option(inner) | Self::List(inner) => inner.is_mixed(),
            Self::Tuple(types) => types.iter().any(Self::is_mixed),
            _ => matches!(self, Self::Mixed),
        }
    }

    /// Whether this is `()`, which needs no storage.
    pub fn is_unit(&self) -> bool {
        matches!(self, Self::Unit)
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => f.write_str("()"),
            Self::Text => f.write_str("&'input str"),
            Self::Bytes => f.write_str("&'input[u8]"),
            Self::Span => f.write_str("core::ops::Range<usize>"),
            Self::Written(_, text) | Self::Applied(_, text) => f.write_str(text),
            // With their paths, these differ from an `Option` or a `Vec` of the user's own.
            Self::Option(inner) => write!(f, "core::option::Option<{inner}>"),
            Self::List(inner) => write!(f, "alloc::vec::Vec<{inner}>"),
            Self::Tuple(types) => {
                write!(f, "({})", types.iter().map(Self::to_string).collect::<Vec<_>>().join(","))
            }
            Self::Mixed => f.write_str("_"),
        }
    }
}

/// `tokens` with a space only between two words, however they were spaced in the source.
pub(super) fn text_of(tokens: &TokenStream) -> String {
    text_of_parts(&parts_of(tokens, &[]))
}

fn text_of_parts(parts: &[TypePart]) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut text = String::new();
    for part in parts {
        let piece = match part {
            TypePart::Group(delimiter, _, inner) => {
                let inner = text_of_parts(inner);
                match delimiter {
                    Delimiter::Parenthesis => format!("({inner})"),
                    Delimiter::Bracket => format!("[{inner}]"),
                    Delimiter::Brace => format!("{{{inner}}}"),
                    Delimiter::None => inner,
                }
            }
            TypePart::Token(token) => token.to_string(),
            TypePart::Argument(ty) => ty.to_string(),
        };
        if text.ends_with(is_word) && piece.starts_with(is_word) {
            text.push(' ');
        }
        text += &piece;
    }
    text
}

/// `tokens` with each of `parameters` replaced by its argument.
fn parts_of(tokens: &TokenStream, parameters: &[(&Ident, &Type)]) -> Vec<TypePart> {
    let mut parts = Vec::new();
    for token in tokens.clone() {
        let follows_path_or_quote = matches!(
            parts.last(),
            Some(TypePart::Token(TokenTree::Punct(punct))) if matches!(punct.as_char(), ':' | '\'')
        );
        parts.push(match &token {
            TokenTree::Ident(word) if !follows_path_or_quote => {
                match parameters.iter().find(|(name, _)| *name == word) {
                    Some(&(_, argument)) => TypePart::Argument(argument.clone()),
                    None => TypePart::Token(token),
                }
            }
            TokenTree::Group(group) => {
                let inner = parts_of(&group.stream(), parameters);
                TypePart::Group(group.delimiter(), group.span(), inner)
            }
            _ => TypePart::Token(token),
        });
    }
    parts
}

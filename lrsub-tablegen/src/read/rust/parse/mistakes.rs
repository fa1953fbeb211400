//! `mistake "!=" | "<>" for "~=" => "message";`

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Error, Lit, LitStr, Result, Token};

use super::{Reader, symbols};
use crate::read::rust::syntax::{MistakeDeclaration, Name};

impl Reader<'_> {
    /// What follows `mistake`.
    pub(super) fn mistake(&mut self, input: ParseStream, keyword: &Ident) -> Result<()> {
        let mut patterns = vec![pattern(input)?];
        while input.parse::<Option<Token![|]>>()?.is_some() {
            patterns.push(pattern(input)?);
        }
        let meant = input.parse::<Option<Token![for]>>()?.map(|_| symbols::name(input));
        let meant = meant.transpose()?;
        let message = input.parse::<Option<Token![=>]>>()?.map(|_| message(input)).transpose()?;
        if meant.is_none() && message.is_none() {
            self.report.error(keyword.span(), "this mistake has nothing to say").help(
                "name the token that was meant with `for \"…\"`, or give a message with `=> \"…\"`",
            );
        }
        self.source.mistakes.push(MistakeDeclaration { patterns, meant, message });
        Ok(())
    }
}

/// A token that is itself named `for` is written `r#for` here.
fn pattern(input: ParseStream) -> Result<Vec<Name>> {
    let mut pieces = Vec::new();
    while (input.peek(Lit) || input.peek(Ident::peek_any)) && !input.peek(Token![for]) {
        let piece = symbols::name(input)?;
        if piece.text.trim().is_empty() {
            return Err(Error::new(piece.span, "a mistake's text must be more than white space"));
        }
        pieces.push(piece);
    }
    if pieces.is_empty() {
        return Err(input.error("expected what is written by mistake: text in quotes, or a token"));
    }
    Ok(pieces)
}

fn message(input: ParseStream) -> Result<String> {
    let expected = input.error("expected a message in double quotes");
    let text = input.parse::<LitStr>().ok().map(|literal| literal.value());
    text.filter(|text| !text.is_empty()).ok_or(expected)
}

//! `layout { line_end …; indent …; brackets …; continuation …; }`

use proc_macro2::Ident;
use syn::parse::ParseStream;
use syn::{Error, Result, Token, braced};

use super::{Reader, peek_word, symbols, word};
use crate::read::rust::syntax::{LayoutDeclaration, LineEnd, Name};

impl Reader<'_> {
    /// What follows `layout`.
    pub(super) fn layout(&mut self, input: ParseStream, keyword: &Ident) -> Result<()> {
        let body;
        braced!(body in input);
        let mut layout = LayoutDeclaration::new(keyword.span());
        while !body.is_empty() {
            if self.attempt(&body, |_, input| setting(input, &mut layout)).is_none() {
                self.skip_declaration(&body);
                self.source.excused.push("layout".into());
            }
        }
        if self.source.layout.replace(layout).is_some() {
            self.report.error(keyword.span(), "`layout` is declared twice");
        }
        Ok(())
    }
}

fn setting(input: ParseStream, layout: &mut LayoutDeclaration) -> Result<()> {
    let expected = "expected `line_end`, `indent`, `brackets` or `continuation`";
    let keyword = word(input, expected)?;
    let refuse = |message: &str| Err(Error::new(keyword.span(), message));
    match &*keyword.to_string() {
        "line_end" => layout.line_ends.push((symbols::name(input)?, line_end(input)?)),
        "indent" => match <[Name; 2]>::try_from(names(input)?) {
            Ok(_) if layout.indent.is_some() => return refuse("`indent` is declared twice"),
            Ok(pair) => layout.indent = Some(pair),
            Err(_) => return refuse("expected two tokens, as in `indent INDENT DEDENT;`"),
        },
        "brackets" => match names(input)? {
            names if names.len().is_multiple_of(2) => layout.brackets.extend(names),
            _ => {
                return refuse(
                    r#"expected each opener with its closer, as in `brackets "(" ")";`"#,
                );
            }
        },
        "continuation" => match symbols::name(input)? {
            _ if layout.continuation.is_some() => {
                return refuse("`continuation` is declared twice");
            }
            text if text.is_literal && !text.text.contains(['\r', '\n']) => {
                layout.continuation = Some(text);
            }
            _ => {
                return refuse(
                    r#"expected the text before the line break, as in `continuation "\\";`"#,
                );
            }
        },
        _ => return refuse(expected),
    }
    input.parse::<Token![;]>().map(drop)
}

/// What follows the token of a `line_end`.
fn line_end(input: ParseStream) -> Result<LineEnd> {
    let eat = |expected: &str| peek_word(input, expected) && word(input, expected).is_ok();
    let usage = "expected `;`, `after …`, `before …`, `if needed` or `if needed before …`";
    if input.peek(Token![;]) {
        Ok(LineEnd::Always)
    } else if eat("after") {
        names(input).map(LineEnd::After)
    } else if eat("before") {
        names(input).map(LineEnd::Before)
    } else if !(eat("if") && eat("needed")) {
        Err(input.error(usage))
    } else if eat("before") {
        names(input).map(LineEnd::NeededBefore)
    } else {
        Ok(LineEnd::Needed)
    }
}

fn names(input: ParseStream) -> Result<Vec<Name>> {
    let mut names = vec![symbols::name(input)?];
    while !input.is_empty() && !input.peek(Token![;]) {
        names.push(symbols::name(input)?);
    }
    Ok(names)
}

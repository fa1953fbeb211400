//! Finds the grammar in the text of a Rust file.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::report::Report;
use super::{Definition, Failure, Origin};
use crate::diagnostic::{Diagnostic, Place};

/// Reads the first `grammar!`, `#[derive(Grammar)]` or `#[lrsub::ast]` in `text`, however deep in modules
/// and functions it stands. Places can be turned into bytes on the calling thread only.
pub fn read_file(text: &str) -> Result<Definition, Failure> {
    let mut report = Report::default();
    match text.parse::<TokenStream>().map(find) {
        Ok(Some((origin, tokens))) => return super::read(origin, tokens),
        Ok(None) => {
            let message = "this file holds no `grammar!`, `#[derive(Grammar)]` or `#[lrsub::ast]`";
            report.add(Diagnostic::error(Place::GRAMMAR, message));
        }
        Err(error) => {
            let rest = text.get(error.span().byte_range().start..).unwrap_or_default();
            report.error(error.span(), why_no_token(rest));
        }
    }
    Err(report.into_failure(None))
}

/// The lexer says only where it stopped, which is at the start of `rest`.
fn why_no_token(rest: &str) -> String {
    match rest.chars().next() {
        Some(bracket @ ('(' | '[' | '{')) => format!("this `{bracket}` is never closed"),
        Some(bracket @ (')' | ']' | '}')) => format!("this `{bracket}` matches no open bracket"),
        Some('/') => "this comment is never closed, or holds a lone carriage return".into(),
        Some('\'') => "single quotes hold one character; a token goes in double quotes".into(),
        Some('"' | 'b' | 'c' | 'r') => {
            r#"this literal is never closed, or has an escape that Rust lacks; a regex is `r"…"`"#
                .into()
        }
        Some(stray) if !stray.is_ascii_alphanumeric() => {
            format!("Rust allows the character {stray:?} only in a string or a comment")
        }
        _ => "this is no Rust token".into(),
    }
}

fn find(file: TokenStream) -> Option<(Origin, TokenStream)> {
    let mut open = vec![(file.into_iter().collect::<Vec<_>>(), 0)];
    while let Some((tokens, next)) = open.last_mut() {
        let (before, rest) = tokens.split_at(*next);
        *next += 1;
        match rest {
            [] => drop(open.pop()),
            [name, bang, TokenTree::Group(body), ..] if is(name, "grammar") && is(bang, "!") => {
                return Some((Origin::Macro, body.stream()));
            }
            // A grammar in a macro's definition is not whole.
            [name, bang, _, _, ..] if is(name, "macro_rules") && is(bang, "!") => *next += 3,
            [pound, TokenTree::Group(attribute), ..] if is(pound, "#") && derives(attribute) => {
                let is_attribute = |pair: &&[TokenTree]| is(&pair[0], "#");
                let earlier = before.rchunks_exact(2).take_while(is_attribute).count();
                let start = before.len() - 2 * earlier;
                let end = rest.iter().position(ends_item).map_or(rest.len(), |last| last + 1);
                let item = before[start..].iter().chain(&rest[..end]);
                return Some((Origin::Derive, item.cloned().collect()));
            }
            [pound, TokenTree::Group(attribute), after @ ..] if is(pound, "#") => {
                if let Some(module) = ast_module(attribute, after) {
                    return Some((Origin::Module, module));
                }
            }
            [TokenTree::Group(group), ..] => {
                let inner = group.stream().into_iter().collect();
                open.push((inner, 0));
            }
            _ => {}
        }
    }
    None
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn derives(attribute: &Group) -> bool {
    match &attribute.stream().into_iter().collect::<Vec<_>>()[..] {
        [name, TokenTree::Group(traits)] if is(name, "derive") => {
            traits.stream().into_iter().any(|token| is(&token, "Grammar"))
        }
        _ => false,
    }
}

/// The module at the start of `after` as [`Origin::Module`] has it, if `attribute` is `ast`.
fn ast_module(attribute: &Group, after: &[TokenTree]) -> Option<TokenStream> {
    let mut path: Vec<_> = attribute.stream().into_iter().collect();
    let arguments = path.pop_if(|last| matches!(last, TokenTree::Group(_)));
    path.last().filter(|name| is(name, "ast"))?;
    let item = &after[..=after.iter().position(ends_item)?];
    // On anything but a module, an `ast` is likely some other crate's.
    let is_ours = is(&path[0], "lrsub") || item.iter().any(|token| is(token, "mod"));
    let declarations = arguments.map(|arguments| quote!(#[grammar #arguments]));
    is_ours.then(|| quote!(#declarations #(#item)*))
}

fn ends_item(token: &TokenTree) -> bool {
    is(token, ";")
        || matches!(token, TokenTree::Group(body) if body.delimiter() == Delimiter::Brace)
}

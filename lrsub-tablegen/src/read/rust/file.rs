//! Finds the grammar in the text of a Rust file.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use super::includes::{self, File, Files};
use super::report::Report;
use super::token_trees::{ends_declaration, is};
use super::{Definition, Failure, Origin, Part};
use crate::diagnostic::{Diagnostic, Place};

/// Reads the first `grammar!`, `#[derive(Grammar)]` or `#[lrsub::ast]` in `text`, however deep in modules
/// and functions it stands. Places can be turned into bytes on the calling thread only.
pub fn read_file(text: &str) -> Result<Definition, Failure> {
    read_in_crate(&File { module: Vec::new(), text: text.into() }, Vec::new).0
}

/// The same for a grammar whose parts may be in `others`, which is called only if it includes any.
pub fn read_in_crate(
    file: &File,
    others: impl FnOnce() -> Vec<File>,
) -> (Result<Definition, Failure>, Files) {
    let (mut report, text) = (Report::default(), &file.text);
    match text.parse::<TokenStream>() {
        Ok(tokens) => match find(tokens.clone()) {
            Some((origin, body, inner)) => {
                let module = [&file.module[..], &inner].concat();
                return includes::read(origin, body, &module, (tokens, &file.module), others);
            }
            None => report_no_grammar(tokens, &mut report),
        },
        Err(error) => {
            let rest = text.get(error.span().byte_range().start..).unwrap_or_default();
            report.error(error.span(), why_no_token(rest));
        }
    }
    (Err(report.into_failure(None)), Files::default())
}

fn report_no_grammar(file: TokenStream, report: &mut Report) {
    if let Some(name) = includes::first_part(file) {
        let error = report.error(name.span(), format!("`{name}` is only a part of a grammar"));
        error.help("name the file of a grammar that includes it");
    } else {
        let message = "this file holds no `grammar!`, `#[derive(Grammar)]` or `#[lrsub::ast]`";
        report.add(Diagnostic::error(Place::GRAMMAR, message));
    }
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

/// The first grammar of `file`, and the modules of that file in which its paths are looked up.
fn find(file: TokenStream) -> Option<(Origin, TokenStream, Vec<String>)> {
    let mut open = vec![(file.into_iter().collect::<Vec<_>>(), 0)];
    while let Some((tokens, next)) = open.last_mut() {
        let (before, rest) = tokens.split_at(*next);
        *next += 1;
        match rest {
            [] => drop(open.pop()),
            [name, bang, TokenTree::Group(body), ..] if is(name, "grammar") && is(bang, "!") => {
                if Part::of(&body.stream()).is_none() {
                    return Some((Origin::Macro, body.stream(), modules(&open)));
                }
                *next += 2;
            }
            // A grammar in a macro's definition is not whole.
            [name, bang, _, _, ..] if is(name, "macro_rules") && is(bang, "!") => *next += 3,
            [pound, TokenTree::Group(attribute), ..] if is(pound, "#") && derives(attribute) => {
                let is_attribute = |pair: &&[TokenTree]| is(&pair[0], "#");
                let earlier = before.rchunks_exact(2).take_while(is_attribute).count();
                let start = before.len() - 2 * earlier;
                let end =
                    rest.iter().position(ends_declaration).map_or(rest.len(), |last| last + 1);
                let item = before[start..].iter().chain(&rest[..end]);
                return Some((Origin::Derive, item.cloned().collect(), modules(&open)));
            }
            [pound, TokenTree::Group(attribute), after @ ..] if is(pound, "#") => {
                if let Some(module) = ast_module(attribute, after) {
                    let name = after.iter().skip_while(|token| !is(token, "mod")).nth(1);
                    let name = name.map(ToString::to_string);
                    return Some((
                        Origin::Module,
                        module,
                        modules(&open).into_iter().chain(name).collect(),
                    ));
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

/// The names of the modules among the `open` groups, each of which is just before its `next`.
fn modules(open: &[(Vec<TokenTree>, usize)]) -> Vec<String> {
    let name = |(tokens, next): &(Vec<TokenTree>, usize)| match &tokens[..*next] {
        [.., keyword, name, TokenTree::Group(_)] if is(keyword, "mod") => Some(name.to_string()),
        _ => None,
    };
    open.iter().filter_map(name).collect()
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
    let item = &after[..=after.iter().position(ends_declaration)?];
    // On anything but a module, an `ast` is likely some other crate's.
    let is_ours = is(&path[0], "lrsub") || item.iter().any(|token| is(token, "mod"));
    let declarations = arguments.map(|arguments| quote!(#[grammar #arguments]));
    is_ours.then(|| quote!(#declarations #(#item)*))
}

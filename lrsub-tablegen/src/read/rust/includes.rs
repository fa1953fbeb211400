//! Finds the parts that a grammar includes among the files of its crate, with no compiler to ask.
//!
//! A part is known by its name and by the modules around it. Nothing here follows a `use`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::report::Report;
use super::token_trees::is;
use super::{Definition, Extent, Failure, Include, Origin, Part, Unspliced, splice};

/// A file of Rust.
pub struct File {
    /// The path of its module from the root of its crate.
    pub module: Vec<String>,
    /// What it holds.
    pub text: String,
}

/// Where the parts of a grammar came from.
#[derive(Default)]
pub struct Files(Vec<Found>);

impl Files {
    /// The index of the file that `span` is in, if that is one of the others.
    pub fn other_of(&self, span: Span) -> Option<usize> {
        // Only the spans of one file can be joined.
        self.0.iter().find(|found| found.body.join(span).is_some())?.other
    }

    /// Whether `span` is in a part.
    pub fn is_in_part(&self, span: Span) -> bool {
        let holds =
            |body: Span| body.join(span).is_some_and(|it| it.byte_range() == body.byte_range());
        self.0.iter().any(|found| holds(found.body))
    }
}

/// A part, and where it is declared.
struct Found {
    part: Part,
    /// The modules around it, and its name.
    path: Vec<String>,
    body: Span,
    other: Option<usize>,
}

/// Reads the grammar `body`, which is in `module`. `file` is the tokens and the module of its file.
pub(super) fn read(
    origin: Origin,
    body: TokenStream,
    module: &[String],
    file: (TokenStream, &[String]),
    others: impl FnOnce() -> Vec<File>,
) -> (Result<Definition, Failure>, Files) {
    let (mut unsearched, mut all, mut seen) = (Some((file, others)), Vec::new(), Vec::new());
    let mut find = |include: &Include| {
        if let Some(((file, module), others)) = unsearched.take() {
            all = parts(file, module, None);
            for (index, File { module, text }) in others().iter().enumerate() {
                all.extend(parts(text.parse().unwrap_or_default(), module, Some(index)));
            }
        }
        let index = choose(&all, include, module)?;
        let is_new = !seen.contains(&index);
        seen.push(index);
        Ok(is_new.then(|| all[index].part.declarations.clone()))
    };
    let read = match splice(origin, body, &mut find) {
        Ok(tokens) => super::read(origin, tokens),
        Err(Unspliced::Missing(failure) | Unspliced::Refused(failure)) => Err(failure),
    };
    (read, Files(all))
}

/// The name of the first part in `file`.
pub(super) fn first_part(file: TokenStream) -> Option<Ident> {
    parts(file, &[], None).into_iter().next().map(|found| found.part.name)
}

/// The one of `all` that `include` means in a grammar of `module`.
fn choose(all: &[Found], include: &Include, module: &[String]) -> Result<usize, Failure> {
    let (mut absolute, mut names) = (module.to_vec(), Vec::new());
    for token in include.path.clone() {
        let TokenTree::Ident(word) = token else { continue };
        match &*word.to_string() {
            "crate" => absolute.clear(),
            "super" => drop(absolute.pop()),
            "self" => {}
            name => names.push(name.to_owned()),
        }
    }
    absolute.extend_from_slice(&names);
    let mut fitting: Vec<_> = (0..all.len()).filter(|&at| all[at].path.ends_with(&names)).collect();
    if fitting.iter().any(|&at| all[at].path == absolute) {
        fitting.retain(|&at| all[at].path == absolute);
    }
    let name = names.join("::");
    let (message, help) = match fitting[..] {
        [only] => return Ok(only),
        [] => (
            format!("the command cannot find the part `{name}` in the files of this crate"),
            "it follows no other crate, `#[path]` or `use … as`: name the part by its own modules, \
             or let `cargo check` judge this grammar",
        ),
        _ => (
            format!("the command cannot tell which of {} parts `{name}` is", fitting.len()),
            "write its path from `crate`, or rename one of them",
        ),
    };
    let mut report = Report::default();
    report.error(Extent::of(&include.path), message).help(help);
    Err(report.into_failure(None))
}

/// The parts in `file`, however deep they stand.
fn parts(file: TokenStream, module: &[String], other: Option<usize>) -> Vec<Found> {
    let (mut found, mut open) = (Vec::new(), vec![(file, module.to_vec())]);
    while let Some((tokens, module)) = open.pop() {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            let inside = |name: String| module.iter().cloned().chain([name]).collect();
            match &tokens[..at] {
                [.., name, bang] if is(name, "grammar") && is(bang, "!") => {
                    found.extend(Part::of(&group.stream()).map(|part| {
                        let path = inside(part.name.to_string());
                        Found { part, path, body: group.span(), other }
                    }));
                }
                [.., name, bang, _] if is(name, "macro_rules") && is(bang, "!") => {}
                [.., keyword, name] if is(keyword, "mod") => {
                    open.push((group.stream(), inside(name.to_string())));
                }
                _ => open.push((group.stream(), module.clone())),
            }
        }
    }
    found
}

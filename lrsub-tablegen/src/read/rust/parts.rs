//! Shared declarations: `part name;` heads them, and `include path;` puts them into a grammar.
//!
//! An `include` is replaced by its part's tokens before anything is read, so the rest of the reader
//! sees one grammar. Finding a part is up to the caller: the macros ask the compiler, and the command
//! searches files.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::Visibility;
use syn::parse::{ParseStream, Parser};

use super::report::Report;
use super::token_trees::{ends_declaration, is, refill};
use super::{Extent, Failure, Origin, lower, parse};

/// How many `include`s a grammar may come to. Each takes two of the compiler's 128 levels of macros.
const MAX_INCLUDES: usize = 48;

/// The body of a `grammar!` that begins with `part name;`.
pub struct Part {
    /// Its doc comments and other attributes.
    pub attributes: Vec<syn::Attribute>,
    /// Who may include it.
    pub visibility: Visibility,
    /// What an `include` calls it.
    pub name: Ident,
    /// All that follows its name and the `;`.
    pub declarations: TokenStream,
}

impl Part {
    /// The part that `body` declares, if it has the heading of one.
    pub fn of(body: &TokenStream) -> Option<Self> {
        let is_end = |token: &TokenTree| is(token, ";");
        let mut tokens = body.clone().into_iter();
        let heading: TokenStream = tokens.by_ref().take_while(|token| !is_end(token)).collect();
        parse::check_depth(&heading).ok()?;
        let read = |input: ParseStream| {
            let (attributes, visibility) = (syn::Attribute::parse_outer(input)?, input.parse()?);
            let (keyword, name): (Ident, _) = (input.parse()?, input.parse()?);
            Ok((keyword == "part").then_some((attributes, visibility, name)))
        };
        let (attributes, visibility, name) = read.parse2(heading).ok()??;
        Some(Self { attributes, visibility, name, declarations: tokens.collect() })
    }

    /// The mistakes that show without a grammar around it, if any, and its outline.
    pub fn check(&self) -> Failure {
        let mut report = Report::default();
        let is_allowed = |path: &syn::Path| path.is_ident("doc") || path.is_ident("cfg");
        for path in self.attributes.iter().map(|it| it.path()).filter(|path| !is_allowed(path)) {
            report
                .error(Extent::of(&quote!(#path)), "a part takes only doc comments and `#[cfg]`")
                .help("put this on the grammar that includes the part");
        }
        let Self { name, declarations, .. } = self;
        let mut splicer = Splicer { find: &mut |_| Ok(None), count: 0 };
        let own = splicer.declarations(declarations.clone()).unwrap_or_else(|_: Unspliced<()>| {
            // A grammar that includes this part is told that it has too many.
            TokenStream::new()
        });
        match parse::source(Origin::Macro, quote!(grammar #name; #own), &mut report) {
            Some(source) => lower::failure(source, report),
            None => report.into_failure(None),
        }
    }
}

/// `include path;`
pub struct Include {
    /// The keyword.
    pub keyword: Span,
    /// The path of the part.
    pub path: TokenStream,
}

/// Why a grammar could not be put together.
pub enum Unspliced<E> {
    /// The caller did not give a part, for this reason.
    Missing(E),
    /// It includes too many.
    Refused(Failure),
}

/// Gives the declarations of a part, or `None` if the grammar has them already.
pub type FindPart<'a, E> = dyn FnMut(&Include) -> Result<Option<TokenStream>, E> + 'a;

/// The input of a macro with each `include` replaced by what `find` gives, in the order of the text.
/// An `include` that is malformed or out of place stays, for the reader to report.
pub fn splice<E>(
    origin: Origin,
    tokens: TokenStream,
    find: &mut FindPart<'_, E>,
) -> Result<TokenStream, Unspliced<E>> {
    let mut splicer = Splicer { find, count: 0 };
    match origin {
        Origin::Macro => splicer.declarations(tokens),
        Origin::Derive | Origin::Module => splicer.attributes(tokens),
    }
}

struct Splicer<'a, 'b, E> {
    find: &'a mut FindPart<'b, E>,
    /// How many `include`s have been met.
    count: usize,
}

impl<E> Splicer<'_, '_, E> {
    /// Splices inside each `#[grammar(…)]` of an item.
    fn attributes(&mut self, item: TokenStream) -> Result<TokenStream, Unspliced<E>> {
        let before = self.count;
        let splice = |token| {
            let TokenTree::Group(brackets) = &token else { return Ok(token) };
            match &brackets.stream().into_iter().collect::<Vec<_>>()[..] {
                [name, TokenTree::Group(arguments)]
                    if brackets.delimiter() == Delimiter::Bracket && is(name, "grammar") =>
                {
                    let arguments = refill(arguments, self.declarations(arguments.stream())?);
                    Ok(refill(brackets, quote!(#name #arguments)))
                }
                _ => Ok(token),
            }
        };
        let spliced = item.clone().into_iter().map(splice).collect::<Result<_, _>>()?;
        Ok(if self.count == before { item } else { spliced })
    }

    fn declarations(&mut self, tokens: TokenStream) -> Result<TokenStream, Unspliced<E>> {
        let trees: Vec<_> = tokens.clone().into_iter().collect();
        let (mut spliced, before) = (Vec::new(), self.count);
        for declaration in trees.split_inclusive(ends_declaration) {
            let Some(include) = as_include(declaration) else {
                spliced.extend_from_slice(declaration);
                continue;
            };
            self.count += 1;
            if self.count > MAX_INCLUDES {
                let mut report = Report::default();
                let message = format!("the grammar has more than {MAX_INCLUDES} `include`s");
                report.error(Extent::of(&include.path), message).help("merge some of the parts");
                return Err(Unspliced::Refused(report.into_failure(None)));
            }
            if let Some(part) = (self.find)(&include).map_err(Unspliced::Missing)? {
                spliced.extend(self.declarations(part)?);
            }
        }
        Ok(if self.count == before { tokens } else { spliced.into_iter().collect() })
    }
}

fn as_include(declaration: &[TokenTree]) -> Option<Include> {
    let [keyword, path @ .., end] = declaration else { return None };
    if !is(keyword, "include") || !is(end, ";") {
        return None;
    }
    let path: TokenStream = path.iter().cloned().collect();
    parse::check_depth(&path).ok()?;
    syn::Path::parse_mod_style.parse2(path.clone()).ok()?;
    Some(Include { keyword: keyword.span(), path })
}

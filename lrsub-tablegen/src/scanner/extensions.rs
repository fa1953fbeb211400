//! Reads the two constructs that regex-syntax lacks: `(?&NAME)`, and lookaheads.
//!
//! Its parser stops with an error at each of them, and at nothing that only looks like one, as in a class or
//! after a backslash. That place is noted, overwritten with the `(?:` of a plain group, and the regex is parsed
//! again. So the syntax has one definition, and every offset stays that of the user's text.

use std::collections::BTreeMap;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{Ast, ErrorKind};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use super::excerpt::invalid_regex;
use crate::diagnostic::{Diagnostic, Place};

/// How deep one regex may nest. Later passes recurse on that, unoptimised.
const MAX_NESTING: u32 = 100;

/// The most bytes that are parsed again for one regex.
const MAX_REREAD: usize = 2_000_000;

/// What a plain group stands in for.
pub enum Extension {
    /// `(?&NAME)`
    Reference(String),
    /// `(?=…)` or `(?!…)`
    Lookahead { is_negative: bool },
}

/// How the characters of a regex are read.
#[derive(Clone, Copy)]
pub struct Dialect {
    /// Whether it is over characters, rather than bytes.
    pub is_unicode: bool,
    pub ignore_case: bool,
}

impl Dialect {
    pub fn translate(self, regex: &str, ast: &Ast) -> Result<Hir, Box<regex_syntax::hir::Error>> {
        let mut builder = TranslatorBuilder::new();
        builder.case_insensitive(self.ignore_case).unicode(self.is_unicode).utf8(self.is_unicode);
        builder.build().translate(regex, ast).map_err(Box::new)
    }
}

/// One valid regex, with a plain group for each extension.
pub struct Regex {
    pub ast: Ast,
    /// By the offsets of their groups.
    pub extensions: BTreeMap<usize, Extension>,
    /// What it means, if it has no extensions.
    pub hir: Hir,
}

impl Regex {
    pub fn read(text: &str, dialect: Dialect, place: Place) -> Result<Self, Box<Diagnostic>> {
        let (mut plain, mut extensions) = (text.to_owned(), BTreeMap::new());
        let ast = loop {
            let error = match ParserBuilder::new().nest_limit(MAX_NESTING).build().parse(&plain) {
                Ok(ast) => break ast,
                Err(error) => error,
            };
            let refuse = |cause: &str| invalid_regex(place, cause, text, error.span());
            let (start, extension) = match error.kind() {
                ErrorKind::UnsupportedLookAround => lookahead(text, error.span().start.offset),
                ErrorKind::FlagUnrecognized => reference(text, error.span().start.offset),
                _ => Err(None),
            }
            .map_err(|cause| refuse(cause.unwrap_or(&error.kind().to_string())))?;
            if extensions.len() * text.len() > MAX_REREAD {
                return Err(refuse("it has too many lookaheads and named patterns"));
            }
            plain.replace_range(start..start + 3, "(?:");
            extensions.insert(start, extension);
        };
        let hir = dialect.translate(&plain, &ast);
        let hir =
            hir.map_err(|it| invalid_regex(place, &it.kind().to_string(), text, it.span()))?;
        Ok(Self { ast, extensions, hir })
    }

    /// The names that it refers to.
    pub fn references(&self) -> impl Iterator<Item = &str> {
        self.extensions.values().filter_map(|extension| match extension {
            Extension::Reference(name) => Some(name.as_str()),
            Extension::Lookahead { .. } => None,
        })
    }
}

/// An extension after its offset, or else what to say in place of the parser's own message.
type Found = Result<(usize, Extension), Option<&'static str>>;

/// The lookahead whose `(` is at `start`.
fn lookahead(text: &str, start: usize) -> Found {
    match text.as_bytes()[start..] {
        [b'(', b'?', sign @ (b'=' | b'!'), ..] => {
            Ok((start, Extension::Lookahead { is_negative: sign == b'!' }))
        }
        [b'(', b'?', b'<', ..] => Err(Some("look-behind is not supported")),
        _ => Err(Some("a lookahead begins with `(?=` or `(?!`, with no space inside")),
    }
}

/// The reference whose `&` is at `sign`.
fn reference(text: &str, sign: usize) -> Found {
    let before = text[..sign].strip_suffix("(?").ok_or(None)?;
    let rest = text[sign..].strip_prefix('&').ok_or(None)?;
    let is_name = |name: &&str| {
        let is_stray = |c: char| c.is_ascii() && c != '_' && !c.is_ascii_alphanumeric();
        !name.is_empty() && !name.contains(is_stray)
    };
    let name = rest.split_once(')').map(|(name, _)| name).filter(is_name);
    let name = name.ok_or("expected the name of a pattern, as in `(?&DIGITS)`")?;
    Ok((before.len(), Extension::Reference(name.into())))
}

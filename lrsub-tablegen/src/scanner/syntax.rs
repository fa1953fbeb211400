//! Parses each pattern, and refuses what a longest-match scanner cannot honour.

use std::ops::Range;

use regex_syntax::hir::{Hir, HirKind, Look};

use super::{describe, printable};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId, Pattern, PatternKind};

/// The checks here and the NFA compiler recurse this deep, unoptimised.
const MAX_NESTING: u32 = 100;

/// How many characters of a bad regex are shown on each side of where its fault starts.
const CONTEXT_CHARACTERS: usize = 40;

/// A pattern that is fit for the scanner.
pub struct Parsed<'g> {
    pub pattern: &'g Pattern,
    pub hir: Hir,
    /// Whether it begins with `\A`.
    pub is_opening: bool,
}

/// The good patterns, and an error for each of the others.
pub fn parse_all(grammar: &Grammar) -> (Vec<Parsed<'_>>, Vec<Diagnostic>) {
    let (mut parsed, mut errors) = (Vec::new(), Vec::new());
    for pattern in &grammar.patterns {
        match parse(grammar, pattern) {
            Ok(good) => parsed.push(good),
            // A token that is in several modes has a pattern in each.
            Err(error) if errors.contains(&*error) => {}
            Err(error) => errors.push(*error),
        }
    }
    (parsed, errors)
}

fn parse<'g>(grammar: &Grammar, pattern: &'g Pattern) -> Result<Parsed<'g>, Box<Diagnostic>> {
    let hir = to_hir(pattern)?;
    let refuse = |problem: &str, help: &str| {
        let message = format!("{} {problem}", describe(grammar, pattern));
        Err(Box::new(Diagnostic::error(pattern.place, message).help(help)))
    };
    let (is_opening, body) = match hir.kind() {
        HirKind::Concat(parts) if *parts[0].kind() == HirKind::Look(Look::Start) => {
            (true, &parts[1..])
        }
        _ => (false, std::slice::from_ref(&hir)),
    };
    if body.iter().any(|part| !part.properties().look_set().is_empty()) {
        return refuse(
            "uses an assertion such as `^`, `$` or `\\b`, but a token cannot depend on the text around it",
            "leave it out, since the longest match wins anyway, or escape it to match the character; \
             only a leading `\\A` is allowed, for the start of the input",
        );
    }
    if is_opening && !pattern.text.contains(r"\A") {
        return refuse(
            "begins with `^`, but every pattern already begins where the last token ended",
            "leave it out, or write `\\A` to match only at the start of the input",
        );
    }
    if is_opening && pattern.mode != ModeId(0) {
        return refuse(
            "begins with `\\A`, but the input does not begin in its mode",
            "leave it out",
        );
    }
    if has_lazy_repetition(&hir) {
        return refuse(
            "uses a lazy quantifier, but a token is always the longest match",
            "say what may come before the closing text, as in `/\\*([^*]|\\*+[^*/])*\\*+/`, \
             or find the end with a callback",
        );
    }
    if matches_empty(&hir) {
        return refuse(
            "matches the empty string",
            "make it match at least one character, as with `+` for `*`; a rule can make a token optional",
        );
    }
    Ok(Parsed { pattern, hir, is_opening })
}

fn to_hir(pattern: &Pattern) -> Result<Hir, Box<Diagnostic>> {
    let regex = match pattern.kind {
        PatternKind::Literal if !pattern.ignore_case => {
            return Ok(Hir::literal(pattern.text.as_bytes()));
        }
        PatternKind::Literal => &regex_syntax::escape(&pattern.text),
        PatternKind::Regex | PatternKind::ByteRegex => &pattern.text,
    };
    let over_characters = match pattern.kind {
        // Unicode's folding would let the Kelvin sign stand for the `k` of a keyword.
        PatternKind::Literal => !pattern.text.is_ascii(),
        kind => kind == PatternKind::Regex,
    };
    let mut parser = regex_syntax::ParserBuilder::new();
    parser.case_insensitive(pattern.ignore_case).nest_limit(MAX_NESTING);
    parser.unicode(over_characters).utf8(over_characters);
    parser.build().parse(regex).map_err(|error| Box::new(bad_regex(pattern, &error)))
}

fn bad_regex(pattern: &Pattern, error: &regex_syntax::Error) -> Diagnostic {
    let (cause, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
        other => return Diagnostic::error(pattern.place, format!("invalid regex: {other}")),
    };
    Diagnostic::error(pattern.place, format!("invalid regex: {cause}"))
        .note(underlined(&pattern.text, span.start.offset..span.end.offset))
}

/// The line of `regex` on which `fault` starts, cut to what is near it, over a line that marks it.
fn underlined(regex: &str, fault: Range<usize>) -> String {
    let (before, rest) = regex.split_at_checked(fault.start).unwrap_or(("", regex));
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = rest.lines().next().unwrap_or_default();
    let start = before.char_indices().nth_back(CONTEXT_CHARACTERS - 1).map_or(0, |(at, _)| at);
    let end = rest.char_indices().nth(CONTEXT_CHARACTERS).map_or(rest.len(), |(at, _)| at);
    let dots = |is_cut| if is_cut { "…" } else { "" };
    let before = format!("{}{}", dots(start > 0), printable(&before[start..]));
    let fault = printable(rest.get(..fault.len().min(end)).unwrap_or_default());
    let indent = " ".repeat(before.chars().count());
    let marks = "^".repeat(fault.chars().count().max(1));
    format!("{before}{}{}\n{indent}{marks}", printable(&rest[..end]), dots(end < rest.len()))
}

fn has_lazy_repetition(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy && Some(repeat.min) != repeat.max)
        || hir.kind().subs().iter().any(has_lazy_repetition)
}

/// regex-syntax's `minimum_len` gives up on any pattern that holds an empty class.
fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repeat) if repeat.min == 0 => true,
        HirKind::Alternation(parts) => parts.iter().any(matches_empty),
        other => other.subs().iter().all(matches_empty),
    }
}

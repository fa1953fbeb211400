//! Shows where in a regex its fault is.

use std::ops::Range;

use regex_syntax::ast::Span;

use super::printable;
use crate::diagnostic::{Diagnostic, Place};

/// How many characters of a bad regex are shown on each side of where its fault starts.
const CONTEXT_CHARACTERS: usize = 40;

pub fn invalid_regex(place: Place, cause: &str, regex: &str, fault: &Span) -> Box<Diagnostic> {
    let error = Diagnostic::error(place, format!("invalid regex: {cause}"));
    Box::new(error.note(underlined(regex, fault.start.offset..fault.end.offset)))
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

//! Parses each pattern, and refuses what a longest-match scanner cannot honour.

use regex_syntax::hir::{Hir, HirKind, Look};

use super::describe;
use super::extensions::Dialect;
use super::names::{Fault, Names};
use super::variants::{self, Test, Unsplittable, Variant};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeId, Pattern, PatternKind};

/// A pattern that is fit for the scanner, or those of its alternatives that end in the same lookaheads.
pub struct Parsed<'g> {
    pub pattern: &'g Pattern,
    /// Without the lookaheads.
    pub hir: Hir,
    pub tests: Vec<Test>,
    /// Whether it begins with `\A`.
    pub is_opening: bool,
}

/// The good patterns, an error for each of the others, and warnings.
pub fn parse_all(grammar: &Grammar) -> (Vec<Parsed<'_>>, Vec<Diagnostic>, Vec<Diagnostic>) {
    let (mut parsed, mut errors) = (Vec::new(), Vec::new());
    let mut names = Names::read(&grammar.named_patterns, &mut errors);
    for pattern in &grammar.patterns {
        match parse(grammar, pattern, &mut names) {
            Ok(good) => parsed.extend(good),
            // A token that is in several modes has a pattern in each.
            Err(Some(error)) if !errors.contains(&*error) => errors.push(*error),
            Err(_) => {}
        }
    }
    (parsed, errors, names.unused().collect())
}

fn parse<'g>(
    grammar: &Grammar,
    pattern: &'g Pattern,
    names: &mut Names<'_>,
) -> Result<Vec<Parsed<'g>>, Fault> {
    let all = variants::split(to_hir(pattern, names)?).map_err(|reason| {
        let (problem, help) = match reason {
            Unsplittable::Misplaced => (
                "has a lookahead that is not at its end",
                "`(?=…)` and `(?!…)` can only end a pattern or one of its alternatives, \
                 and cannot be repeated or nested",
            ),
            Unsplittable::TooManyVariants => {
                ("ends in too many different lookaheads", "write it as several patterns")
            }
        };
        refusal(grammar, pattern, problem, help)
    })?;
    all.into_iter().map(|variant| check(grammar, pattern, variant)).collect()
}

fn refusal(grammar: &Grammar, pattern: &Pattern, problem: &str, help: &str) -> Fault {
    let message = format!("{} {problem}", describe(grammar, pattern));
    Some(Box::new(Diagnostic::error(pattern.place, message).help(help)))
}

fn check<'g>(
    grammar: &Grammar,
    pattern: &'g Pattern,
    variant: Variant,
) -> Result<Parsed<'g>, Fault> {
    let Variant { body: hir, tests } = variant;
    let refuse = |problem: &str, help: &str| Err(refusal(grammar, pattern, problem, help));
    if tests.iter().any(|(test, _)| !test.properties().look_set().is_empty()) {
        return refuse(
            "has an assertion such as `$` or `\\b` in a lookahead",
            "say what must not follow: `(?![^\\n])` holds at the end of a line or of the input, \
             and `(?!\\w)` at the end of a word",
        );
    }
    if tests.iter().any(|(test, _)| matches_empty(test)) {
        return refuse(
            "has a lookahead that matches the empty string, and so tests nothing",
            "make it match at least one character, as with `+` for `*`",
        );
    }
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
    let mut texts = grammar
        .named_patterns
        .iter()
        .map(|named| &named.text)
        .filter(|_| pattern.text.contains("(?&"));
    if is_opening && !pattern.text.contains(r"\A") && !texts.any(|text| text.contains(r"\A")) {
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
    Ok(Parsed { pattern, hir, tests, is_opening })
}

fn to_hir(pattern: &Pattern, names: &mut Names<'_>) -> Result<Hir, Fault> {
    let regex = match pattern.kind {
        PatternKind::Literal if !pattern.ignore_case => {
            return Ok(Hir::literal(pattern.text.as_bytes()));
        }
        PatternKind::Literal => &regex_syntax::escape(&pattern.text),
        PatternKind::Regex | PatternKind::ByteRegex => &pattern.text,
    };
    let is_unicode = match pattern.kind {
        // Unicode's folding would let the Kelvin sign stand for the `k` of a keyword.
        PatternKind::Literal => !pattern.text.is_ascii(),
        kind => kind == PatternKind::Regex,
    };
    names.resolve(regex, Dialect { is_unicode, ignore_case: pattern.ignore_case }, pattern.place)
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

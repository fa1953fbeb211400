//! Numbers the names of skipped text.

use std::collections::HashMap;

use proc_macro2::Span;

use super::{Output, faults};
use crate::grammar::PatternKind;
use crate::read::rust::Type;
use crate::read::rust::syntax::{Matcher, Name, Source, TokenDeclaration};

const MAX_NAMES: usize = u8::MAX as usize;

/// What all the `skip` declarations with one name have in common.
pub struct NamedSkip {
    /// As in [`Pattern::skip_kind`](crate::grammar::Pattern::skip_kind).
    pub kind: u8,
    /// The type of its text.
    pub ty: Type,
    /// The name in the first of them.
    pub span: Span,
}

/// By their names.
pub type NamedSkips = HashMap<String, NamedSkip>;

pub fn declare(source: &Source, output: &mut Output) -> NamedSkips {
    let mut skips = NamedSkips::new();
    for declaration in &source.tokens {
        let TokenDeclaration { skip_name: Some(name), matcher: Matcher::Text(patterns), .. } =
            declaration
        else {
            continue;
        };
        if skips.len() == MAX_NAMES && !skips.contains_key(&name.text) {
            output.report.error(name.span, format!("skipped text has more than {MAX_NAMES} names"));
            break;
        }
        let skip = skips.entry(name.text.clone()).or_insert_with(|| {
            output.grammar.skip_names.push(name.text.clone());
            NamedSkip {
                kind: output.grammar.skip_names.len() as u8,
                ty: Type::Text,
                span: name.span,
            }
        });
        if patterns.iter().any(|pattern| pattern.kind == PatternKind::ByteRegex) {
            skip.ty = Type::Bytes;
        }
    }
    skips
}

/// Reports the tokens and rules that have the name of a skip.
pub fn check_names(source: &Source, skips: &NamedSkips, output: &mut Output) {
    let tokens = source.tokens.iter().filter_map(|declaration| declaration.name.clone());
    let rules = source.rules.iter().map(|rule| Name::word(&rule.name));
    for name in tokens.chain(rules) {
        if let Some(skip) = skips.get(&name.spelling()) {
            faults::declared_twice(&name, skip.span, &mut output.report);
        }
    }
}

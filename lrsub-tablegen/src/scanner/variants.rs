//! Takes the lookaheads off the end of a regex.

use regex_syntax::hir::{Hir, HirKind};

/// The most different ways in which one regex may end.
const MAX_VARIANTS: usize = 64;

/// The regex of a lookahead, and whether it must not match.
pub type Test = (Hir, bool);

/// Those alternatives of a regex that end in the same lookaheads.
pub struct Variant {
    pub body: Hir,
    pub tests: Vec<Test>,
}

/// Why a regex cannot be split.
pub enum Unsplittable {
    /// A lookahead is not at its end.
    Misplaced,
    TooManyVariants,
}

/// The name of the group that holds a lookahead. No user can write it.
pub fn group_name(is_negative: bool) -> &'static str {
    if is_negative { "!" } else { "=" }
}

/// If `hir` is a lookahead, its regex and whether it is negative.
fn as_test(hir: &Hir) -> Option<(&Hir, bool)> {
    let HirKind::Capture(group) = hir.kind() else { return None };
    let has_name = |&sign: &bool| group.name.as_deref() == Some(group_name(sign));
    Some((&group.sub, [false, true].into_iter().find(has_name)?))
}

fn has_test(hir: &Hir) -> bool {
    hir.properties().explicit_captures_len() > 0
        && (as_test(hir).is_some() || hir.kind().subs().iter().any(has_test))
}

/// The variants of `hir`, none of which has a lookahead left in its body.
pub fn split(hir: Hir) -> Result<Vec<Variant>, Unsplittable> {
    if !has_test(&hir) {
        return Ok(vec![Variant { body: hir, tests: Vec::new() }]);
    }
    if as_test(&hir).is_some() {
        return split_sequence(vec![hir]);
    }
    match hir.into_kind() {
        HirKind::Capture(group) => split(*group.sub),
        HirKind::Concat(parts) => split_sequence(parts),
        HirKind::Alternation(parts) => split_choice(parts),
        _ => Err(Unsplittable::Misplaced),
    }
}

fn split_sequence(mut parts: Vec<Hir>) -> Result<Vec<Variant>, Unsplittable> {
    let count = parts.iter().rev().take_while(|part| as_test(part).is_some()).count();
    let ending = parts.split_off(parts.len() - count);
    let tests: Vec<_> = ending.iter().filter_map(as_test).collect();
    let last = parts.pop().unwrap_or_else(Hir::empty);
    if parts.iter().chain(tests.iter().map(|test| test.0)).any(has_test) {
        return Err(Unsplittable::Misplaced);
    }
    let whole = |mut variant: Variant| {
        variant.tests.extend(tests.iter().map(|&(hir, is_negative)| (hir.clone(), is_negative)));
        Variant { body: Hir::concat([&parts[..], &[variant.body]].concat()), ..variant }
    };
    Ok(split(last)?.into_iter().map(whole).collect())
}

fn split_choice(parts: Vec<Hir>) -> Result<Vec<Variant>, Unsplittable> {
    let mut groups: Vec<(Vec<Hir>, Vec<Test>)> = Vec::new();
    for part in parts {
        for Variant { body, tests } in split(part)? {
            match groups.iter().position(|group| group.1 == tests) {
                Some(index) => groups[index].0.push(body),
                None if groups.len() == MAX_VARIANTS => return Err(Unsplittable::TooManyVariants),
                None => groups.push((vec![body], tests)),
            }
        }
    }
    let join = |(bodies, tests)| Variant { body: Hir::alternation(bodies), tests };
    Ok(groups.into_iter().map(join).collect())
}

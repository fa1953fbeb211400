//! Which module may import which.

mod source;

use std::collections::{BTreeMap, BTreeSet};

use source::{Crate, Module};

/// The runtime's layers, the lowest first. Those in one row must not import each other.
const LAYERS: [&[&str]; 10] = [
    &["base"],
    &["scanner"],
    &["tables"],
    &["lexer"],
    &["protocol"],
    &["error"],
    &["engine"],
    &["recovery", "complete"],
    &["tree"],
    &["api"],
];

/// The imports that leave a layer for anything but a lower one.
fn upward_imports(runtime: &Crate) -> Vec<String> {
    let row = |name: &str| LAYERS.iter().position(|row| row.contains(&name));
    let is_allowed = |from: &Module, to: &Module| match (from.first(), to.first()) {
        (None, _) => true,
        (Some(from), to) => to.is_some_and(|to| {
            from == to || row(from).zip(row(to)).is_some_and(|(from, to)| to < from)
        }),
    };
    let faults = runtime.imports.iter().filter(|(from, to)| !is_allowed(from, to));
    faults.map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::"))).collect()
}

/// The modules that have an `impl` for `Parser`.
fn homes_of_parser(runtime: &Crate) -> Vec<String> {
    let impls = runtime.impls.iter().filter(|(_, name)| name == "Parser");
    impls.map(|(module, _)| module.join("::")).collect()
}

/// The modules that import themselves by way of their siblings. A module's imports include those of
/// the modules inside it.
fn in_circles(source: &Crate) -> Vec<String> {
    let mut arrows = BTreeMap::<&[String], BTreeSet<&[String]>>::new();
    for (from, to) in &source.imports {
        if let Some(fork) = from.iter().zip(to).position(|(one, other)| one != other)
            && source.modules.contains(&to[..=fork])
        {
            arrows.entry(&from[..=fork]).or_default().insert(&to[..=fork]);
        }
    }
    let reaches_itself = |start: &&&[String]| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![**start]);
        while let Some(module) = pending.pop() {
            pending.extend(arrows.get(module).into_iter().flatten().filter(|&&to| seen.insert(to)));
        }
        seen.contains(**start)
    };
    arrows.keys().filter(reaches_itself).map(|module| module.join("::")).collect()
}

#[test]
fn every_module_of_the_runtime_is_in_a_layer_and_imports_only_from_lower_ones() {
    let runtime = Crate::read("lrsub-runtime");
    let folders: BTreeSet<_> =
        runtime.modules.iter().filter_map(|it| Some(&**it.first()?)).collect();
    assert_eq!(folders, LAYERS.concat().into_iter().collect());
    assert_eq!(upward_imports(&runtime), [""; 0]);
}

#[test]
fn every_impl_of_parser_is_in_one_file() {
    assert_eq!(homes_of_parser(&Crate::read("lrsub-runtime")), ["api::parser"]);
}

#[test]
fn sibling_modules_form_no_circle() {
    for name in ["lrsub-cli", "lrsub-macros", "lrsub-tablegen"] {
        assert_eq!(in_circles(&Crate::read(name)), [""; 0], "in {name}");
    }
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let runtime = Crate::of(&[
        ("base/ids.rs", "/// See [`crate::api::Parser`].\npub(crate) use super::text::Text;"),
        ("complete/mod.rs", "use crate::{base::Full, recovery::{self, Edit}};"),
        ("engine/lr/mod.rs", "use super::pick; fn f() { super::super::tree::grow::<u8>() }"),
        ("error/mod.rs", "mod tests { use super::Error; use crate::*; }"),
        ("scanner/mod.rs", "struct S(Vec<crate::tables::Syntax>);"),
        ("tables/mod.rs", "use crate::scanner::Lexicon;"),
    ]);
    let expected = [
        "complete uses recovery",
        "complete uses recovery::Edit",
        "engine::lr uses tree::grow",
        "error::tests uses *",
        "scanner uses tables::Syntax",
    ];
    assert_eq!(upward_imports(&runtime), expected);
}

#[test]
fn an_impl_of_parser_is_told_from_a_mention_of_it() {
    let runtime = Crate::of(&[
        ("a.rs", "impl<G: Fn() -> u8> Parser<G> where G: Copy {}"),
        ("b.rs", "impl Clone for crate::api::Parser<G> {}"),
        ("c.rs", "impl From<Parser<G>> for Feed { fn f(_: impl Input) -> Parser {} }"),
    ]);
    assert_eq!(homes_of_parser(&runtime), ["a", "b"]);
}

#[test]
fn a_circle_is_found_through_a_third_module_and_from_inside_a_folder() {
    let source = Crate::of(&[
        ("a.rs", "use crate::b::B;"),
        ("b/mod.rs", "mod inner; use inner::I;"),
        ("b/inner.rs", "use super::B; use crate::c::C;"),
        ("c.rs", "fn f() { super::a::g() }"),
        ("d.rs", "use crate::a::A;"),
    ]);
    assert_eq!(in_circles(&source), ["a", "b", "c"]);
}

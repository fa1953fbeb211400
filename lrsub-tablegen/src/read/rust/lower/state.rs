//! Gathers the user's functions that read and change the scanner's `state`.

use proc_macro2::TokenStream;

use super::Output;
use super::terminals::Terminals;
use crate::Nonterminal;
use crate::read::rust::Extent;
use crate::read::rust::syntax::{Matcher, Name, Source};

/// Notes each `#[then]`, once all tokens and rules are numbered.
pub fn declare(source: &Source, terminals: &Terminals, output: &mut Output) {
    let Output { grammar, semantics, report } = output;
    let hooks = &mut semantics.hooks;
    for declaration in &source.tokens {
        let kind = declaration.name.as_ref().and_then(|name| terminals.get(name));
        hooks.after_tokens.extend(kind.zip(declaration.attributes.then.clone()));
    }
    for rule in &source.rules {
        let (Some(function), name) = (&rule.then, Name::word(&rule.name).text) else { continue };
        if rule.is_inline {
            let message = "an `#[inline]` rule has no end of its own for `#[then]` to wait for";
            report.error(Extent::of(function), message).help("remove the `#[inline]`");
        }
        for (index, info) in grammar.nonterminals.iter().enumerate() {
            if !info.is_helper && info.name.split('<').next() == Some(&name) {
                hooks.after_rules.push((Nonterminal::new(index), function.clone()));
            }
        }
    }
    let guards = source.tokens.iter().flat_map(|declaration| match &declaration.matcher {
        Matcher::Text(patterns) => &patterns[..],
        Matcher::Outside(_) => &[],
    });
    let on_tokens = source.tokens.iter().filter_map(|it| it.attributes.then.as_ref());
    let functions: Vec<&TokenStream> = (guards.filter_map(|pattern| pattern.guard.as_ref()))
        .chain(on_tokens)
        .chain(source.rules.iter().filter_map(|rule| rule.then.as_ref()))
        .collect();
    match &source.state {
        None if source.excused.iter().any(|word| word == "state") => {}
        None => functions.iter().take(1).for_each(|function| {
            let error =
                report.error(Extent::of(function), "this function needs the scanner's state");
            error.help("declare its type, as in `state Names;`");
        }),
        Some(state) if hooks.guards.is_empty() => {
            let warning = report.warning(Extent::of(state), "no token depends on this state");
            warning
                .help(r#"give a pattern a guard, as in `token TYPE = r"\w+" if Names::is_type;`"#);
        }
        Some(state) => {
            (hooks.state, grammar.state) =
                (Some(state.clone()), Some(report.place(Extent::of(state))))
        }
    }
}

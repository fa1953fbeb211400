//! The steps of either macro: read, build tables, emit.

use lrsub_runtime::base::TerminalSet;
use lrsub_tablegen::diagnostic::{Diagnostic, Place};
use lrsub_tablegen::lints::PrecedenceUse;
use lrsub_tablegen::read::rust::{
    self, Definition, Failure, Interface, Origin, Outline, Part, Value,
};
use lrsub_tablegen::{Compiled, compile};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::{self, Stacks};
use crate::sharing::{self, Call};
use crate::{host, report};

/// What the parser will have to work in.
#[derive(Clone, Copy)]
pub enum Memory {
    /// The crate that holds it has lrsub with `alloc`.
    Heap,
    /// It has not.
    Fixed,
}

/// The body of a `grammar!` is a grammar, a part, or a call that a part has handed back.
pub fn grammar(body: TokenStream, lrsub: TokenStream, memory: Memory) -> TokenStream {
    if let Some(call) = Call::resumed(&body) {
        return expand(&call, memory);
    }
    let call = Call::new(Origin::Macro, body, lrsub);
    let Some(mut part) = Part::of(&call.input) else { return expand(&call, memory) };
    let Failure { diagnostics, places, interface, outline } = part.check();
    // Only brackets that nest too deep leave no interface, and those are not safe to walk.
    if interface.is_none() {
        part.declarations = TokenStream::new();
    }
    let (errors, holder) =
        (report::items(&diagnostics, &places), sharing::declare(&part, &call.lrsub));
    let outline = interface.map(|interface| for_editor(&outline, &interface, &call));
    quote!(#errors #holder #outline)
}

/// With an error comes a parser of the right types, so that its callers get no further errors.
pub fn expand(call: &Call, memory: Memory) -> TokenStream {
    let tokens = match call.spliced() {
        Ok(tokens) => tokens,
        Err(expansion) => return expansion,
    };
    match rust::read(call.origin, tokens) {
        Ok(definition) => {
            let outline = for_editor(&definition.outline, &definition.interface, call);
            let parser = expand_definition(definition, call, memory);
            quote!(#parser #outline)
        }
        Err(Failure { diagnostics, places, interface, outline }) => {
            let errors = report::items(&diagnostics, &places);
            let Some(interface) = interface else { return errors };
            let stub = emit::stub(&interface, call.lrsub.clone(), &errors);
            let outline = for_editor(&outline, &interface, call);
            quote!(#errors #stub #outline)
        }
    }
}

fn for_editor(outline: &Outline, interface: &Interface, call: &Call) -> Option<TokenStream> {
    host::is_editor()
        .then(|| emit::outline(outline, interface, &call.included_names(), &call.lrsub))
}

fn expand_definition(definition: Definition, call: &Call, memory: Memory) -> TokenStream {
    let lrsub = call.lrsub.clone();
    let Definition { interface, places, .. } = &definition;
    let refusals = match memory {
        Memory::Heap => Vec::new(),
        Memory::Fixed => uses_of_heap(&definition),
    };
    if !refusals.is_empty() {
        let errors = report::items(&refusals, places);
        let stub = emit::stub(interface, lrsub, &errors);
        return quote!(#errors #stub);
    }
    let (compiled, mut diagnostics) = compile_entries(&definition);
    diagnostics.retain(|diagnostic| !call.excuses(diagnostic, places));
    let messages = report::items(&diagnostics, places);
    emit::parser(&definition.with_hidden(), compiled.as_deref(), lrsub, &messages)
}

/// The tables of each entry point, unless any has errors, and what there is to say about them.
fn compile_entries(definition: &Definition) -> (Option<Vec<Compiled>>, Vec<Diagnostic>) {
    let mut grammar = definition.grammar.clone();
    let (mut tables, mut errors, mut warnings) = (Vec::new(), Vec::<Diagnostic>::new(), Vec::new());
    for &entry in &definition.entries {
        grammar.set_start(entry);
        match compile(&grammar, &definition.options) {
            Ok(compiled) if tables.is_empty() => {
                warnings.clone_from(&compiled.warnings);
                tables.push(compiled);
            }
            Ok(compiled) => {
                // What one entry point has no use for, another may.
                warnings
                    .retain(|one| compiled.warnings.iter().any(|other| other.place == one.place));
                tables.push(compiled);
            }
            Err(mut found) => {
                let is_like =
                    |a: &Diagnostic, b: &Diagnostic| (a.place, &a.message) == (b.place, &b.message);
                found.retain(|new| new.is_error() && !errors.iter().any(|old| is_like(old, new)));
                errors.append(&mut found);
            }
        }
    }
    if tables.len() < definition.entries.len() {
        return (None, errors);
    }
    let mut precedence = PrecedenceUse::default();
    tables.iter().for_each(|compiled| precedence.merge(&compiled.precedence));
    warnings.extend(precedence.warnings(&grammar));
    warnings.extend_from_slice(&definition.warnings);
    (Some(tables), warnings)
}

/// An error for each thing in the grammar that needs the feature `alloc`.
fn uses_of_heap(definition: &Definition) -> Vec<Diagnostic> {
    let Definition { grammar, options, interface, .. } = definition;
    let refuse = |place, what| {
        Diagnostic::error(place, format!("{what} needs lrsub's feature `alloc`, which is off"))
    };
    let mut errors = Vec::new();
    if options.lookahead > 1 {
        errors.push(refuse(Place::GRAMMAR, "a lookahead of more than one token"));
    }
    if options.generalized {
        errors.push(refuse(Place::GRAMMAR, "`generalized`"));
    }
    errors.extend(interface.height_limit.map(|_| refuse(Place::GRAMMAR, "`height_limit`")));
    errors.extend(interface.kinds.as_ref().map(|_| refuse(Place::GRAMMAR, "`kinds`")));
    errors.extend(interface.views.as_ref().map(|_| refuse(Place::GRAMMAR, "`views`")));
    let contextual = grammar.patterns.iter().find(|pattern| pattern.is_contextual);
    errors.extend(contextual.map(|pattern| refuse(pattern.place, "a contextual token")));
    errors.extend(grammar.layout.as_ref().map(|layout| refuse(layout.place, "`layout`")));
    errors.extend(grammar.state.map(|place| refuse(place, "`state`")));
    let with_hidden = grammar.with_hidden();
    let terminals = &with_hidden.as_ref().unwrap_or(grammar).terminals;
    if let Some(excess) = terminals.get(TerminalSet::MAX_WITHOUT_HEAP) {
        errors.push(refuse(excess.place, "a grammar with this many tokens"));
    }
    let stacks = Stacks::of(definition);
    let lists = stacks.rules_with(|value| matches!(value, Value::Append(..)));
    let mut places: Vec<_> = lists.map(|rule| grammar.rule(rule).place).collect();
    places.dedup();
    errors.extend(places.into_iter().map(|place| {
        refuse(place, "the `Vec` that this list gives").help(
            "leave it unnamed, or gather its items with a rule: `sum:items x:item => sum + x`",
        )
    }));
    let skips = stacks.rules_with(|value| matches!(value, Value::Skipped { .. }));
    let mut places: Vec<_> = skips.map(|rule| grammar.rule(rule).place).collect();
    places.dedup();
    errors.extend(places.into_iter().map(|place| refuse(place, "the `Vec` of skipped text here")));
    errors
}

#[cfg(test)]
mod tests {
    use proc_macro2::{Delimiter, TokenTree};

    use super::*;

    fn read(declarations: &str) -> Definition {
        rust::read(Origin::Macro, format!("grammar G; {declarations}").parse().unwrap()).unwrap()
    }

    fn expansion(declarations: &str) -> String {
        let definition = read(declarations);
        let (compiled, _) = compile_entries(&definition);
        emit::parser(&definition, Some(&compiled.unwrap()), quote!(renamed), &quote!()).to_string()
    }

    #[test]
    fn only_a_list_whose_value_is_read_needs_a_heap() {
        assert_eq!(uses_of_heap(&read(r#"pub rule s { "a"* "b"+ % "," }"#)), []);
        let errors = uses_of_heap(&read(r#"pub rule s -> usize { "b"+ a:"a"* => a.len() }"#));
        assert_eq!(errors.len(), 1);
        assert!(errors[0].message.contains("`alloc`"));
    }

    #[test]
    fn more_lookahead_and_the_generalized_driver_need_a_heap() {
        let mut definition = read(r#"pub rule s { "a" }"#);
        (definition.options.lookahead, definition.options.generalized) = (2, true);
        assert_eq!(uses_of_heap(&definition).len(), 2);
    }

    #[test]
    fn kinds_and_views_need_a_heap() {
        let source = r#"#[lrsub(kinds = k, views = v)] grammar G; pub rule s { #[name(A)] "a" }"#;
        let definition = rust::read(Origin::Macro, source.parse().unwrap()).unwrap();
        assert_eq!(uses_of_heap(&definition).len(), 2);
    }

    #[test]
    fn passing_a_value_on_takes_no_code_and_one_type_takes_one_stack() {
        let code = expansion(
            r#"token N: u8 = r"[0-9]"; token UNREAD = r"[a-z]";
            pub rule a -> u8 { "(" inner:b ")" => inner, b _:UNREAD } rule b -> u8 { N }"#,
        );
        assert!(code.contains("stack_0") && !code.contains("stack_1"));
        assert!(
            !code.replace("fn reduce_directly", "").contains("fn reduce_")
                && !code.contains("fn __action_")
        );
    }

    #[test]
    fn the_crate_is_named_only_by_the_path_that_was_given() {
        let code = expansion(r#"token N: u8 = r"[0-9]"; pub rule s -> Vec<u8> { "x"? N* }"#);
        assert!(
            !code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "lrsub")
        );
    }

    /// The lowercase names in `code` that are looked up in the scope around it.
    fn bare_names(code: TokenStream, in_braces: bool, names: &mut Vec<String>) {
        let trees: Vec<_> = code.into_iter().collect();
        let text = |at: usize| match trees.get(at) {
            None | Some(TokenTree::Group(_)) => String::new(),
            Some(tree) => tree.to_string(),
        };
        for (at, tree) in trees.iter().enumerate() {
            let before = text(at.wrapping_sub(2)) + &text(at.wrapping_sub(1));
            let after = text(at + 1) + &text(at + 2);
            match tree {
                TokenTree::Group(group) if !before.ends_with('#') => {
                    bare_names(group.stream(), group.delimiter() == Delimiter::Brace, names);
                }
                TokenTree::Ident(_) if syn::parse2::<syn::Ident>(tree.clone().into()).is_ok() => {
                    let is_qualified = before != ".."
                        && [".", "::", "'", "fn"].iter().any(|mark| before.ends_with(mark));
                    let is_field = in_braces && after.starts_with(':') && !before.ends_with("let");
                    let is_lowercase = text(at).starts_with(char::is_lowercase);
                    if is_lowercase && !is_qualified && !is_field && after != "::" {
                        names.push(text(at));
                    }
                }
                _ => {}
            }
        }
    }

    #[test]
    fn no_local_can_be_mistaken_for_a_constant_of_the_user() {
        let mut names = Vec::new();
        for declarations in [
            r##"context mine: C; error E; skip r"\s+"; token S = r#""[^"]*""#; token W = r"[a-z]+";
            token N: T = r"[0-9]+"; token F: T = r"@." =>? F; mode m { #[pop] token "'"; }
            pub rule s -> T { #[span(S)] A:W* B:N? "if" "otherwise" "<=>" "'" S F =>? T, => T }"##,
            r#"tokens T; token "," = T::C; token N: T = T::N(V) => V; pub rule s -> T { "," N }"#,
        ] {
            bare_names(expansion(declarations).parse().unwrap(), false, &mut names);
        }
        names.dedup();
        assert_eq!(names, ["mine"]);
    }

    #[test]
    fn code_grows_in_step_with_the_number_of_types() {
        let size = |count: usize| {
            let rule = |at| format!("rule r{at} -> T{at} {{ \"k{at}\" n:N => T{at}(n) }}");
            let rules: String = (0..count).map(rule).collect();
            let uses: String = (0..count).map(|at| format!("x:r{at} => x.0,")).collect();
            expansion(&format!("token N: u8 = r\"[0-9]\"; pub rule s -> u8 {{ {uses} }} {rules}"))
                .len()
        };
        let sizes = [100, 200, 400].map(size);
        // The packed layout is quadratic, but is chosen only while it is small.
        assert!(sizes[1] < 3 * sizes[0] && sizes[2] < 4 * sizes[0], "{sizes:?}");
    }
}

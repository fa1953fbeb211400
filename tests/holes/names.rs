//! Named rules in the messages of errors.

use std::collections::BTreeSet;

use fastrand::Rng;
use lrsub::push::TextFeed;
use lrsub::{Anchor, Grammar};
use lrsub_tablegen::Nonterminal;
use lrsub_tablegen::analysis::Analysis;

use crate::support::subject::Subject;
use crate::tables::{random_pair, spelt_out};

lrsub::grammar! {
    grammar Script;

    skip " ";
    token NAME = r"[a-z]+";

    pub rule all { stmt* }
    #[display("a statement")]
    rule stmt { "let" NAME "=" expr ";", expr ";", "use" (list<NAME> | list<"*">) ";" }
    #[display("an expression")]
    rule expr { atom, expr "+" atom }
    #[display("an operand")]
    rule atom { NAME, "(" expr? ")" }
    #[display("a list")]
    rule list<X> { X+ }
}

fn message(text: &str) -> String {
    Script::parse(text).unwrap_err().message().to_string()
}

#[test]
fn the_outermost_rules_are_named_and_then_the_other_tokens() {
    assert_eq!(message("let x = ;"), "expected an expression, found `;`");
    assert_eq!(message("x + ;"), "expected an operand, found `;`");
    assert_eq!(message("(;)"), "expected an expression or `)`, found `;`");
    assert_eq!(message("x; ="), "expected a statement or end of input, found `=`");
    assert_eq!(message("use ;"), "expected a list, found `;`");
    assert_eq!(message("let x = let"), "expected an expression, found the keyword `let`");
    assert_eq!(message("let x ;"), "expected `=`, found `;`");
}

#[test]
fn every_driver_names_the_rule_and_lists_only_tokens() {
    let text = "let x = ; ";
    let errors = [
        Script::recognize(text).err(),
        Script::check_fragment(&text[4..]).err(),
        Script::errors(text).next(),
        Script::complete(text, 1).err(),
        Script::next_tokens(text, Anchor::Start).err(),
        TextFeed::fragment(Script::parser(), Anchor::Start).push(text).err(),
    ];
    for error in errors.map(Option::unwrap) {
        assert_eq!(error.message().to_string(), "expected an expression, found `;`");
        assert!(error.expected().map(|kind| kind.name()).eq(["NAME", "("]));
    }
}

/// The oracle has an ordinary token for each hidden terminal, and lists those that it expects.
#[test]
fn a_message_covers_exactly_what_can_come() {
    let (mut rng, mut named) = (Rng::with_seed(4), 0);
    for _ in 0..600 {
        let Some([plain, holed]) = random_pair(&mut rng, false) else { continue };
        let Some(oracle) = spelt_out(&plain, &holed) else { continue };
        let analysis = Analysis::new(&oracle.grammar);
        for _ in 0..4 {
            let words = plain.near_sentence(&mut rng, (false, true), 6);
            let Err(error) = holed.parser().recognize(words.input()) else { continue };
            let expected = oracle.parser().recognize(words.input()).unwrap_err();
            let rules = &holed.grammar.nonterminals;
            let is_named = |name: &str| rules.iter().any(|it| it.display.as_deref() == Some(name));
            let wanted = expected
                .expected()
                .filter(|it| !it.name().starts_with('!') || is_named(&it.to_string()));
            let wanted: BTreeSet<_> = wanted.map(|kind| kind.to_string()).collect();

            let message = error.message().to_string().replace(" or ", ", ");
            let list = message.strip_prefix("expected ").unwrap().split_once(", found").unwrap().0;
            let mut covered = BTreeSet::new();
            for item in list.split(", ") {
                let begun = beginnings(&oracle, &analysis, item);
                let is_inner = |other| other != item && begun.contains(other);
                assert!(!list.split(", ").any(is_inner), "{}: {message}", holed.text);
                covered.extend(begun.into_iter().filter(|it| it.starts_with('`') || is_named(it)));
                covered.insert(item.to_owned());
            }
            assert_eq!(covered, wanted, "{}: {}: {message}", holed.text, words.text);
            named += usize::from(list.contains('<'));
        }
    }
    assert!(named > 50, "{named}");
}

/// What messages call the terminals that the rule with this `display` can begin with.
fn beginnings(oracle: &Subject, analysis: &Analysis, display: &str) -> BTreeSet<String> {
    let rules = &oracle.grammar.nonterminals;
    let rule = rules.iter().position(|info| format!("<{}>", info.name) == display);
    let firsts = rule.into_iter().flat_map(|rule| analysis.first(Nonterminal::new(rule)));
    firsts.map(|first| oracle.grammar.terminal(first).shown()).collect()
}

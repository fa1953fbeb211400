//! Grammars, options and inputs for the drivers.

use lrsub::push::TextFeed;
use lrsub::{Actions, Anchor, Language, Parser, Scanned};
use lrsub_runtime::tables::{Symbol, Syntax};
use lrsub_tablegen::grammar::Grammar;
use lrsub_tablegen::options::{Algorithm, Options};

use super::agreement::{Promises, assert_drivers_agree, verdict};
use super::cut;
use super::generated::{decode_grammar, decode_options, tables};
use super::languages::{Json, Lua};
use super::versions::Versions;

/// The most bytes for the generalized driver, which takes cubic time on a highly ambiguous grammar.
const GENERALIZED_LENGTH: usize = 48;

/// Reads a line of flags, a line of rules and the [`Versions`] of an input, as in `2m⏎aAb|;c⏎a a b`.
///
/// The flags are those of [`generated`](super::generated) and of [`tune`]. If the first is `L` or `J`,
/// the grammar is the Lua or the JSON example, and there is no line of rules.
pub fn drivers(bytes: &[u8]) {
    let (flags, rest) = cut(bytes, b'\n');
    match flags.first() {
        Some(b'L') => example::<Lua>(flags, rest),
        Some(b'J') => example::<Json>(flags, rest),
        _ => generated(flags, cut(rest, b'\n')),
    }
}

/// With the flag `G`, recovery is global. With `t`, its budget is tiny.
pub fn tune<G: Language>(parser: Parser<G>, flags: &[u8]) -> Parser<G> {
    let parser = if flags.contains(&b'G') { parser.global() } else { parser };
    // Far less than the default, for more runs in a second.
    parser.step_budget(if flags.contains(&b't') { 50 } else { 3_000 })
}

/// Runs the generated scanner, parser and actions.
fn example<G>(flags: &[u8], input: &[u8])
where
    G: for<'a> Actions<'a, Context = (), Token = Scanned>,
{
    let parser = || tune(G::parser(), flags);
    let promises = Promises { always_repairs: true, repairs_text: true, has_dead_ends: false };
    let repairs = assert_drivers_agree(parser, input, promises);
    let is_sentence = G::recognize(input).is_ok();
    assert_eq!(G::parse(input).is_ok(), is_sentence);
    let mut feed = TextFeed::new(parser());
    assert_eq!(feed.push(input).is_ok() && feed.finish().is_ok(), is_sentence);
    let recovered = parser().recover(input);
    assert!(recovered.value.is_ok());
    assert_eq!(Some(recovered.repairs), repairs);
}

fn generated(flags: &[u8], (rules, input): (&[u8], &[u8])) {
    let grammar = decode_grammar(rules, flags);
    let Some(syntax) = tables(&grammar, &decode_options(flags)) else { return };
    let has_any = |wanted: &[u8]| flags.iter().any(|flag| wanted.contains(flag));
    let has_dead_ends = has_any(b"y<>=");
    // With layout, or with `d` beside a contextual `dd`, a grammar can have sentences that no text spells.
    let always_repairs = !has_dead_ends && !has_any(b"!") && !syntax.has_context();
    let repairs_text =
        can_write_holes(syntax) && (!syntax.has_context() || can_write_a_sentence(syntax));
    let promises = Promises { always_repairs, repairs_text, has_dead_ends };

    let short = &input[..input.len().min(GENERALIZED_LENGTH)];
    let versions = Versions::decode(if syntax.tables.generalized { short } else { input });
    let (parser, mut text) = (|| tune(syntax.parser(), flags), versions.last());
    assert_drivers_agree(parser, &text, promises);
    if repairs_text {
        versions.assert_tree_follows(&mut parser());
    }
    if !has_dead_ends {
        text.truncate(GENERALIZED_LENGTH);
        assert_same_language(syntax, grammar, &text);
    }
}

/// A hole has no text if each phrase of its rule has a token that is never inserted.
fn can_write_holes(syntax: &Syntax) -> bool {
    let rules = syntax.holes().filter_map(|hole| syntax.hole_rule(hole));
    let mut phrases = rules.map(|rule| syntax.cheapest_phrase(Symbol::Nonterminal(rule)));
    phrases.all(|phrase| {
        phrase.is_some_and(|it| it.iter().all(|&kind| syntax.hole_rule(kind).is_none()))
    })
}

/// Recovery's last resort is the cheapest sentence, even if no text spells it, as when it begins with a dedent.
fn can_write_a_sentence(syntax: &'static Syntax) -> bool {
    let text = syntax.parser().repair("").repairs.apply("");
    verdict(syntax.parser().recognize(&text)).is_ok()
}

/// Compares `syntax` with the weakest tables of its `grammar`, less the holes.
fn assert_same_language(syntax: &'static Syntax, mut grammar: Grammar, input: &[u8]) {
    grammar.nonterminals.iter_mut().for_each(|info| info.has_hole = false);
    let weakest = Options { algorithm: Algorithm::Lr0, generalized: true, ..Options::default() };
    let Some(other) = tables(&grammar, &weakest) else { return };
    let verdicts = |syntax: &'static Syntax| {
        let part = |anchor| verdict(syntax.parser().check_anchored(input, anchor));
        let parts = [Anchor::Neither, Anchor::Start, Anchor::End].map(part);
        (verdict(syntax.parser().recognize(input)), parts)
    };
    assert_eq!(verdicts(syntax), verdicts(other), "other tables, another language");
}

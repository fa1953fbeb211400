//! Feeds on the tables of random grammars, which may need lookahead or keep their conflicts.

use fastrand::Rng;
use lrsub::Anchor;
use lrsub::push::TextFeed;
use lrsub_runtime::tables::Syntax;
use lrsub_tablegen::grammar::{Pattern, PatternKind};
use lrsub_tablegen::options::Options;
use lrsub_tablegen::{Terminal, compile};

use crate::facts;
use crate::support::grammars::{grammar, random_text};

/// Tables whose terminals are their own letters.
fn tables(text: &str, options: &Options) -> Option<&'static Syntax> {
    let mut grammar = grammar(text);
    for (index, info) in grammar.terminals.iter().enumerate().skip(1) {
        let (text, terminal) = (info.name.clone(), Some(Terminal::new(index)));
        let pattern = Pattern { text, terminal, kind: PatternKind::Literal, ..Pattern::default() };
        grammar.patterns.push(pattern);
    }
    Some(compile(&grammar, options).ok()?.leak(|_| unreachable!()))
}

/// Pushes random letters. Those that are not refused must read as they do all at once.
fn assert_feeds_agree(syntax: &'static Syntax, rng: &mut Rng, rules: &str) {
    for anchor in [Anchor::Start, Anchor::Neither] {
        let (mut feed, mut taken) = (TextFeed::fragment(syntax.parser(), anchor), String::new());
        for _ in 0..16 {
            let letter = syntax.terminals[rng.usize(1..syntax.terminals.len())].name;
            let whole = syntax.parser().check_anchored(&format!("{taken}{letter}"), anchor);
            let expected = |error: lrsub::Error| Vec::from_iter(error.expected());
            let pushed = feed.push(letter).map_err(expected);
            assert_eq!(pushed, whole.map_err(expected), "{rules}: {taken} {letter}");
            taken.extend(pushed.map(|()| letter));

            let next = syntax.parser().next_tokens(&taken, anchor).map(Vec::from_iter).unwrap();
            assert_eq!(
                feed.is_complete(),
                next.iter().any(|kind| kind.is_end()),
                "{rules}: {taken}"
            );
            assert_eq!(feed.next_tokens().map(Vec::from_iter).map_err(facts), Ok(next));
        }
    }
}

/// Tries `count` grammars that need the options.
fn assert_feeds_agree_with(options: &Options, count: usize, needs: fn(&Syntax) -> bool) {
    let (mut rng, mut tried) = (Rng::with_seed(7), 0);
    while tried < count {
        let rules = random_text(&mut rng);
        let syntax = tables(&rules, options).filter(|syntax| syntax.terminals.len() > 1);
        if let Some(syntax) = syntax.filter(|syntax| needs(syntax)) {
            (0..5).for_each(|_| assert_feeds_agree(syntax, &mut rng, &rules));
            tried += 1;
        }
    }
}

#[test]
fn feeds_agree_with_the_drivers() {
    assert_feeds_agree_with(&Options::default(), 50, |_| true);
}

#[test]
fn feeds_agree_with_the_drivers_when_a_decision_takes_several_tokens() {
    let options = Options { lookahead: 3, ..Options::default() };
    assert_feeds_agree_with(&options, 15, |syntax| syntax.tables.splits.cells.count() > 0);
}

#[test]
fn feeds_agree_with_the_generalized_driver() {
    let options = Options { generalized: true, ..Options::default() };
    assert_feeds_agree_with(&options, 50, |syntax| syntax.tables.generalized);
}

lrsub::grammar! {
    #[lrsub(generalized)]
    grammar Palindrome;

    pub rule half -> u64 {
        => 0,
        "a" inner:half "a" => 10 * inner + 1,
        "b" inner:half "b" => 10 * inner + 2,
    }
}

#[test]
fn a_feed_gives_a_value_for_a_generalized_grammar() {
    for text in ["abaaba", "abaab", "ab?ba"] {
        crate::chunks::assert_cuts_change_nothing::<Palindrome>(text.as_bytes());
    }
    let mut feed = TextFeed::new(lrsub::Parser::<Palindrome>::new());
    assert!(feed.push("abb?bba").is_err());
    assert_eq!(feed.finish(), Ok(221));
}

lrsub::grammar! {
    /// Only the second token after a name tells whether it begins a rule.
    #[lrsub(lookahead = 2)]
    grammar Rules;

    skip " ";
    token NAME = r"[a-z]+";

    pub rule rules -> u64 { => 0, before:rules NAME ":" names:names => 10 * before + names }
    rule names -> u64 { => 0, count:names NAME => count + 1 }
}

#[test]
fn a_feed_gives_a_value_with_two_tokens_of_lookahead() {
    for text in ["a: bb c dd: e f:", "a: b c: : d", "a b"] {
        crate::chunks::assert_cuts_change_nothing::<Rules>(text.as_bytes());
    }
    let mut feed = TextFeed::new(lrsub::Parser::<Rules>::new());
    assert!(feed.push("a: bb c dd:: e f:").is_err());
    assert_eq!(feed.finish(), Ok(210));
}

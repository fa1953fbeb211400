//! Feeds agree with `parse` where a later token decides a choice, and precedence has ruled some out.

use fastrand::Rng;
use lrsub::push::TextFeed;
use lrsub::{Anchor, Grammar};
use lrsub_runtime::base::{StateId, Terminal};
use lrsub_runtime::tables::{Action, Syntax};
use lrsub_tablegen::grammar::{Pattern, PatternKind};
use lrsub_tablegen::options::Options;

use crate::facts;
use crate::support::grammars::{add_random_precedence, grammar, random_text};

/// Tables that need `lookahead` tokens, and whose terminals are their own letters.
fn tables(rules: &str, lookahead: usize, rng: &mut Rng) -> Option<&'static Syntax> {
    let mut grammar = grammar(rules);
    add_random_precedence(&mut grammar, rng);
    // With no other match to fall back on, a contextual letter changes the driver and not the language.
    let is_contextual = rng.usize(..3) == 0;
    for (index, info) in grammar.terminals.iter().enumerate().skip(1) {
        let (text, terminal) = (info.name.clone(), Some(Terminal::new(index)));
        let kind = PatternKind::Literal;
        grammar.patterns.push(Pattern {
            text,
            terminal,
            kind,
            is_contextual,
            ..Pattern::default()
        });
    }
    let compiled = lrsub_tablegen::compile(&grammar, &Options { lookahead, ..Options::default() });
    let compiled = compiled.ok().filter(|it| it.syntax.tables.lookahead > 1)?;
    Some(compiled.leak(|_| unreachable!()))
}

/// The textbook's parser, which sees the whole input at every step.
fn is_sentence(syntax: &Syntax, input: &[Terminal]) -> bool {
    let (tables, input) = (&syntax.tables, [input, &[Terminal::END]].concat());
    let (mut stack, mut rest) = (vec![StateId::START], &input[..]);
    // A stack that grows further is in a loop.
    while stack.len() < 500 {
        match tables.decide(stack[stack.len() - 1], rest[0], rest[1..].iter().copied()) {
            Action::Shift(state) => {
                stack.push(state);
                rest = &rest[1..];
            }
            Action::Reduce(rule) => {
                stack.truncate(stack.len() - tables.length(rule));
                stack.push(tables.goto(stack[stack.len() - 1], tables.left(rule)));
            }
            action => return action == Action::Accept,
        }
    }
    false
}

/// Pushes random letters, and compares each answer with that for the letters which were not refused.
fn assert_feed_agrees(syntax: &'static Syntax, anchor: Anchor, rng: &mut Rng, rules: &str) {
    let (mut feed, parser) = (TextFeed::fragment(syntax.parser(), anchor), &mut syntax.parser());
    let (mut taken, mut kinds) = (String::new(), Vec::new());
    let place = |error: lrsub::Error| (error.token_index(), Vec::from_iter(error.expected()));
    for _ in 0..14 {
        let kind = Terminal::new(rng.usize(1..syntax.terminals.len()));
        let letter = syntax.terminals[kind.index()].name;
        let text = format!("{taken}{letter}");
        let context = format!("{text:?} {anchor:?} in {rules}");
        let pushed = feed.push(letter).map_err(place);
        assert_eq!(pushed, parser.check_anchored(&text, anchor).map_err(place), "{context}");
        if anchor == Anchor::Start {
            let parsed = parser.recognize(&text).map_err(place);
            assert_eq!(parsed.is_ok(), is_sentence(syntax, &[&kinds[..], &[kind]].concat()));
            assert!(pushed.is_ok() || pushed == parsed, "{pushed:?} {parsed:?} {context}");
            assert!(
                pushed.is_err() || parsed.err().is_none_or(|it| it.0 == text.len()),
                "{context}"
            );
        }
        if pushed.is_ok() {
            taken = text;
            kinds.push(kind);
        }
        let next = parser.next_tokens(&taken, anchor).map(Vec::from_iter).map_err(facts);
        assert_eq!(feed.next_tokens().map(Vec::from_iter).map_err(facts), next, "{context}");
        if anchor == Anchor::Start {
            assert_eq!(feed.is_complete(), is_sentence(syntax, &kinds), "{context}");
        }
    }
}

#[test]
fn feeds_agree_with_the_parser_on_random_grammars() {
    let rng = &mut Rng::with_seed(3);
    for (lookahead, mut count) in [(2, 60), (3, 20)] {
        while count > 0 {
            let rules = random_text(rng);
            let Some(syntax) = tables(&rules, lookahead, rng) else { continue };
            for anchor in [Anchor::Start, Anchor::Start, Anchor::Start, Anchor::Neither] {
                assert_feed_agrees(syntax, anchor, rng, &rules);
            }
            count -= 1;
        }
    }
}

macro_rules! forbidding {
    ($name:ident { $($more:tt)* }) => {
        lrsub::grammar! {
            /// At the start, `b a` is a conflict that `nonassoc` makes an error.
            #[allow(deprecated)]
            #[lrsub(lookahead = 2)]
            grammar $name;

            skip " ";
            nonassoc "b";

            $($more)*
            pub rule s { s "b" "a" => (), "a" "b"+ => (), "b" "a"? => (), #[prec("b")] => () }
        }
    };
}

forbidding!(Forbidding {});
forbidding!(WithState { state u8; token OTHER = "z" if never; #[then(nothing)] });

fn nothing(_: &mut u8) {}

fn never(_: &u8, _: &[u8]) -> bool {
    false
}

#[test]
fn a_feed_refuses_what_precedence_forbids() {
    fn assert_refuses<G: for<'a> lrsub::Actions<'a>>() {
        let mut feed = TextFeed::new(G::parser());
        assert_eq!(feed.push("b "), Ok(()));
        assert!(feed.next_tokens().unwrap().all(|kind| kind.name() != "a"));
        assert_eq!(feed.push("a "), G::recognize("b a "));
        assert_eq!(G::recognize("b a b a").unwrap_err().token_index(), 1);
    }
    assert_refuses::<Forbidding>();
    assert_refuses::<WithState>();
    assert_eq!(Forbidding::parse_prefix("b a"), Ok(((), 1)));
}

lrsub::grammar! {
    /// Each name could end the list, and with it all the phrases before.
    #[lrsub(lookahead = 2)]
    grammar Names;

    pub rule rules { ("n" ":" names)+ => () }
    rule names { "n" names => (), => () }
}

#[test]
fn a_choice_is_made_without_a_walk_down_the_stack() {
    let text = format!("n:{}:n", "n".repeat(50_000));
    let parser = || Names::parser().depth_limit(usize::MAX);
    assert_eq!(parser().parse(&text), Ok(()));
    assert_eq!(parser().check_fragment(&text[1..]), Ok(()));
    let mut feed = TextFeed::new(parser());
    assert_eq!(feed.push(&text), Ok(()));
    assert!(feed.is_complete());
    let mut shallow = TextFeed::new(Names::parser());
    assert_eq!(shallow.push(&text).unwrap_err().kind(), lrsub::ErrorKind::TooDeep);
}

//! The longest sentence at the start of a text. The oracle parses every shorter text in turn.

use fastrand::Rng;
use lrsub::{Actions, ErrorKind, Grammar, Scanned};
use lrsub_runtime::api::inspect::drive_prefix;
use lrsub_runtime::protocol::NoActions;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::grammar::Pattern;
use lrsub_tablegen::options::{Layout, Options};

use crate::grammars::{Blocks, Generics, Go, Js, Soft};
use crate::support::grammars::{add_random_precedence, grammar, random_text};
use crate::support::subject::Subject;

#[test]
fn random_grammars_with_precedence_on_every_kind_of_table() {
    let (rng, mut counts) = (&mut Rng::with_seed(16), [0; 3]);
    for index in 0..3000 {
        let text = random_text(rng);
        let mut grammar = grammar(&text);
        for (number, info) in grammar.terminals.iter().enumerate().skip(1) {
            let (text, terminal) = (info.name.clone(), Some(Terminal::new(number)));
            grammar.patterns.push(Pattern { text, terminal, ..Pattern::default() });
        }
        grammar.patterns.push(Pattern { text: " ".into(), ..Pattern::default() });
        if rng.bool() {
            add_random_precedence(&mut grammar, rng);
        }
        let (lookahead, generalized) = [(1, false), (2, false), (3, false), (1, true)][index % 4];
        let layout = Some(Layout::NAMED[index % 3].1);
        let options = Options { lookahead, generalized, layout, ..Options::default() };
        let Some(subject) = Subject::deterministic(&text, grammar, options) else { continue };
        let (mut parser, tables) = (subject.parser(), &subject.syntax.tables);
        counts[if tables.generalized { 2 } else { usize::from(tables.lookahead > 1) }] += 1;
        for _ in 0..4 {
            let [one, other] = [(); 2].map(|()| subject.near_sentence(rng, (false, false), 6).text);
            let text = one + &other + "?";
            let mut ends = (1..text.len()).step_by(2).rev().chain([0]);
            let expected = ends.find(|&end| parser.recognize(&text[..end]).is_ok());
            let found = drive_prefix(&mut parser, &text, &mut NoActions).ok();
            assert_eq!(found, expected, "{text:?} in {}", subject.text);
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

/// Joins `pieces` at random. Spaces part their tokens, and every line begins with a token.
fn agrees_with_the_oracle<G>(pieces: &[&str])
where
    G: for<'a> Actions<'a, Context = (), Token = Scanned, Output = usize>,
{
    let (mut rng, mut count) = (Rng::with_seed(1), 0);
    for _ in 0..300 {
        let text: String = (0..rng.usize(1..8)).map(|_| *rng.choice(pieces).unwrap()).collect();
        let is_gap = |at: usize| text.as_bytes().get(at).is_none_or(u8::is_ascii_whitespace);
        let mut ends =
            (0..=text.len()).rev().filter(|&at| at == 0 || is_gap(at) && !is_gap(at - 1));
        let expected = ends.find_map(|end| Some((G::parse(&text[..end]).ok()?, end)));
        assert_eq!(G::parse_prefix(&text).ok(), expected, "{text:?}");
        count +=
            usize::from(expected.is_some_and(|(_, end)| 0 < end && end < text.trim_end().len()));
    }
    assert!(count > 30, "{count}");
}

#[test]
fn a_layout_ends_the_line_and_the_blocks_where_the_sentence_ends() {
    assert_eq!(Blocks::parse_prefix("if a:\n  b = c }} more").unwrap(), (1, 13));
    let lines = [
        "a = b ",
        "\na = b ",
        "\n  a = b ",
        "\nif a :\n  a = b ",
        "\nelse : ",
        "\na = ( b\n, ",
        ") ",
        "? ",
    ];
    agrees_with_the_oracle::<Blocks>(&lines);
    let words = ["a ", "a\n", "+ b ", "return\n", "if a { ", "{ ", "} ", "( ", ") ", "; ", "? "];
    agrees_with_the_oracle::<Go>(&words);
    agrees_with_the_oracle::<Js>(&words);
}

#[test]
fn contextual_tokens_are_those_of_the_whole_text() {
    assert_eq!(Generics::parse_prefix("a<b<c>> = d >> e;>> f").unwrap(), ((), 17));
    assert_eq!(Soft::parse_prefix("import a from b; import c '").unwrap(), (vec!["a"], 16));
}

#[test]
fn actions_see_only_the_prefix_and_errors_are_those_of_parse() {
    lrsub::grammar! {
        grammar Sum;
        context seen: Vec<u8>;
        skip " ";
        skip NOTE = "#";
        token NUM: u8 = r"[0-9]+";
        pub rule all -> usize { sum notes:NOTE* => notes.len() }
        rule sum { term, sum "+" term }
        rule term { n:NUM => seen.push(n), "(" sum ")" }
    }
    let seen = &mut Vec::new();
    assert_eq!(Sum::parse_prefix_with(seen, "1 + 2 # + (3 + 999 +"), Ok((0, 5)));
    assert_eq!(seen, &[1, 2]);
    for text in ["", "(1 ?", "999 x"] {
        let error = Sum::parse_prefix_with(seen, text).unwrap_err();
        assert_eq!(error, Sum::parse_with(seen, text.trim_end_matches('x')).unwrap_err());
    }
    let error = Sum::parser().depth_limit(4).parse_prefix_with(seen, "1 + ((((2))))").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}

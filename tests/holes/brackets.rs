//! The bracket that `parse` and `recognize` say is never closed.

use fastrand::Rng;
use lrsub::Grammar;

lrsub::grammar! {
    grammar Nest;

    skip r"\s+";
    token TEXT = r"'[^']*'";
    token OPEN = "[";

    pub rule item { "x", TEXT, "(" item* ")", "#(" item ")", OPEN item* "]", "{" item* "}" }
}

lrsub::grammar! {
    grammar Interval;

    pub rule interval { ("(" | "[") "0" (")" | "]") }
}

fn note(text: &str) -> Option<String> {
    let message = Nest::recognize(text).err()?.to_string();
    assert_eq!(message, Nest::parse(text).unwrap_err().to_string());
    message.split_once("; ").map(|(_, note)| note.into())
}

#[test]
fn the_innermost_open_bracket_is_named_if_nothing_closes_it() {
    assert_eq!(
        Nest::parse("#(x").unwrap_err().to_string(),
        "line 1, column 4: expected `)`, found end of input; the `#(` on line 1 is never closed"
    );
    assert_eq!(note("{\n[ (x)\n} ()").unwrap(), "the OPEN on line 2 is never closed");
}

#[test]
fn nothing_is_said_if_it_is_closed_or_may_be() {
    for text in ["#(x x)", "(x) x", "#(x x ')", "(?"] {
        assert!(Nest::parse(text).is_err() && note(text).is_none(), "{text}");
    }
    assert!(!Interval::parse("(0]0").unwrap_err().to_string().contains("never"));
}

#[test]
fn the_note_agrees_with_cancelling_pairs() {
    let (mut rng, mut noted) = (Rng::with_seed(3), 0);
    for _ in 0..3000 {
        let marks: Vec<_> =
            (0..rng.usize(1..9)).flat_map(|_| rng.choice(['(', '(', '{', 'x', '}', ')'])).collect();
        let text: String = marks.iter().map(|mark| format!("{mark}\n")).collect();
        let Err(error) = Nest::recognize(&text) else { continue };
        // Whether the bracket at `at` has its partner before `end`.
        let is_closed = |at: usize, end: usize| {
            let pair = if marks[at] == '(' { "()" } else { "{}" };
            let mut rest: String =
                marks[at + 1..end].iter().filter(|&&it| pair.contains(it)).collect();
            while rest.contains(pair) {
                rest = rest.replace(pair, "");
            }
            rest.starts_with(&pair[1..])
        };
        let end = error.token_index();
        let open = (0..end).rfind(|&at| "({".contains(marks[at]) && !is_closed(at, end));
        let expected = open.filter(|&at| !is_closed(at, marks.len()));
        let say = |at: usize| format!("the `{}` on line {} is never closed", marks[at], at + 1);
        assert_eq!(note(&text), expected.map(say), "{text:?}");
        noted += usize::from(expected.is_some());
    }
    assert!(noted > 500, "{noted}");
}

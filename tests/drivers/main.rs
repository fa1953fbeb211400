//! The LR, substring and recovery drivers.

#[path = "../../examples/json/grammar.rs"]
#[allow(dead_code, reason = "the example uses the rest")]
mod json;
#[path = "../../examples/lua/grammar.rs"]
#[allow(dead_code, reason = "the example uses the rest")]
mod lua;
#[path = "../support/mod.rs"]
mod support;

mod cases;
mod corpus;
mod damage;
mod every_driver;
mod least_cost;
mod linear_time;
mod messages;
mod papers;
mod repairs;
mod scanning;
mod slips;
mod units;
mod verdicts;

use fastrand::Rng;
use lrsub_tablegen::grammar::Grammar;
use lrsub_tablegen::options::{Algorithm, Layout, Options};

use support::grammars::{grammar, random_text};
use support::subject::Subject;

lrsub::grammar! {
    pub grammar Calc;

    skip r"[ \t\r\n]+";
    #[display("a number")]
    token NUM = r"[0-9]+";

    left "+" "-";
    left "*";

    pub rule expr -> i64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        "(" expr ")",
        digits:NUM => digits.parse().unwrap(),
    }
}

/// Random grammars that `adjust` has had its way with and whose tables then have no conflict, on every
/// algorithm and layout. With more than one token of `lookahead`, only those that need it.
fn subjects(
    seed: u64,
    lookahead: usize,
    adjust: impl Fn(&mut Grammar, &mut Rng),
) -> impl Iterator<Item = Subject> {
    let mut rng = Rng::with_seed(seed);
    (0..).filter_map(move |_: u64| {
        let mut text = random_text(&mut rng);
        if lookahead > 1 {
            text = with_late_choice(&text, lookahead, &mut rng);
        }
        let mut grammar = grammar(&text);
        adjust(&mut grammar, &mut rng);
        let algorithm = Algorithm::NAMED[rng.usize(usize::from(lookahead > 1)..5)].1;
        let layout = Layout::NAMED.get(rng.usize(..4)).map(|&(_, layout)| layout);
        let options = Options { algorithm, lookahead, layout, generalized: false };
        Subject::deterministic(&text, grammar, options).filter(|subject| {
            let tables = &subject.syntax.tables;
            tables.rows > 3 && usize::from(tables.lookahead) == lookahead
        })
    })
}

/// Adds to one rule two alternatives that only `lookahead` tokens tell apart, as chance seldom does.
fn with_late_choice(text: &str, lookahead: usize, rng: &mut Rng) -> String {
    let mut pick = |words: &[&'static str]| words[rng.usize(..words.len())];
    let shared = [pick(&["a", "b", "e"]), pick(&["a", "b"])][..lookahead - 1].join(" ");
    let (start, one, other) = (pick(&["", "e", "a"]), pick(&["", "b", "f S"]), pick(&["c", "e"]));
    format!("{text} | P {shared} {one} | Q {shared} {other}; P: {start}; Q: {start}")
}

/// `count` plain grammars, and a few that need two or three tokens of lookahead.
fn of_any_lookahead(
    seed: u64,
    count: usize,
    adjust: impl Fn(&mut Grammar, &mut Rng) + Copy,
) -> impl Iterator<Item = Subject> {
    [(1, count), (2, count / 16), (3, count / 40)]
        .into_iter()
        .flat_map(move |(lookahead, count)| subjects(seed, lookahead, adjust).take(count))
}

fn unchanged(_: &mut Grammar, _: &mut Rng) {}

//! Failed conversions and actions, which `recover` lets fall to the nearest `!`.

use std::ops::Range;

use fastrand::Rng;
use lrsub::{ErrorKind, Fixed, Grammar, Parser, Recovered, Storage, Tokens};

/// Fails for 13.
fn lucky(number: u8) -> Result<String, &'static str> {
    if number == 13 { Err("unlucky") } else { Ok(number.to_string()) }
}

/// The hole of a group fails if it is just as long as `(256)`.
fn group_hole(at: Range<usize>) -> Result<String, &'static str> {
    if at.len() == 5 { Err("hole") } else { Ok(format!("G{at:?}")) }
}

macro_rules! nests {
    ($($name:ident: $($option:meta),* => [$($more:tt)*];)*) => {$(
        lrsub::grammar! {
            #[lrsub($($option),*)]
            grammar $name;

            error &'static str;
            token NUM: u8 = r"[0-9]+";

            pub rule item -> String {
                n:NUM =>? lucky(n),
                group,
                "[" items:item+ % "," "]" => format!("[{}]", items.join(",")),
                // The value of the item stays on its stack while `check` runs.
                "<" inner:item _:check ">" => inner,
                $($more)*
            }
            #[inline]
            rule check -> String { ":" n:NUM =>? lucky(n) }
            rule group -> String {
                "(" inner:item ")" =>? if inner == "7" { Err("seven") } else { Ok(format!("({inner})")) },
                at @ ! =>? group_hole(at),
            }
            // What never comes, but needs the driver that is named.
            rule left { "a" }
            rule right { "a" }
        }
    )*};
}

nests! {
    Plain: => ["-" left right => String::new()];
    Ahead: lookahead = 2 => ["-" (left "a" "b" | right "a" "c") => String::new()];
    General: generalized => ["-" (left | right) => String::new()];
}

/// Writes a random item, and works out what must come of it.
#[derive(Default)]
struct Oracle {
    text: String,
    /// The span and the kind of each failure so far.
    failures: Vec<(Range<usize>, ErrorKind)>,
}

impl Oracle {
    /// Gives the value, or else the number of the first failure that nothing has caught.
    fn item(&mut self, rng: &mut Rng, depth: usize) -> Result<String, usize> {
        let start = self.text.len();
        match rng.usize(..if depth == 0 { 1 } else { 5 }) {
            0 => self.number(rng).and_then(|number| self.action(start, lucky(number))),
            1 => {
                let mut items = Vec::new();
                for index in 0..rng.usize(1..4) {
                    self.text.push(if index == 0 { '[' } else { ',' });
                    items.push(self.item(rng, depth - 1));
                }
                self.text.push(']');
                Ok(format!("[{}]", items.into_iter().collect::<Result<Vec<_>, _>>()?.join(",")))
            }
            2 => {
                self.text.push('<');
                let inner = self.item(rng, depth - 1);
                self.text.push(':');
                let number = self.number(rng);
                self.text.push('>');
                let (inner, number) = (inner?, number?);
                self.action(start, lucky(number)).map(|_| inner)
            }
            _ => {
                self.text.push('(');
                let inner = self.item(rng, depth - 1);
                self.text.push(')');
                let wrap = |it| if it == "7" { Err("seven") } else { Ok(format!("({it})")) };
                let value = inner.and_then(|inner| self.action(start, wrap(inner)));
                value.or_else(|_| self.action(start, group_hole(start..self.text.len())))
            }
        }
    }

    fn number(&mut self, rng: &mut Rng) -> Result<u8, usize> {
        let (start, digits) = (self.text.len(), ["1", "2", "3", "7", "13", "256"][rng.usize(..6)]);
        self.text += digits;
        digits.parse().map_err(|_| self.fail(start, ErrorKind::InvalidValue))
    }

    fn action(&mut self, start: usize, result: Result<String, &str>) -> Result<String, usize> {
        result.map_err(|_| self.fail(start, ErrorKind::Action))
    }

    fn fail(&mut self, start: usize, kind: ErrorKind) -> usize {
        self.failures.push((start..self.text.len(), kind));
        self.failures.len() - 1
    }
}

type Outcome = (Result<String, (Range<usize>, ErrorKind)>, Vec<(Range<usize>, ErrorKind)>);

fn outcome<S: Storage>(recovered: Recovered<String, &str, S>) -> Outcome {
    let facts = |error: &lrsub::Error<_>| {
        assert_eq!(error.position().unwrap().column, error.span().start + 1);
        (error.span(), error.kind())
    };
    assert!(recovered.repairs.is_empty());
    let failures = recovered.failures.iter().map(facts).collect();
    (recovered.value.map_err(|error| facts(&error)), failures)
}

#[test]
fn each_failure_falls_to_the_nearest_hole_and_is_reported() {
    assert!(Ahead::SYNTAX.tables.lookahead == 2 && General::SYNTAX.tables.generalized);
    let (mut rng, mut caught) = (Rng::with_seed(6), 0);
    for _ in 0..1500 {
        let mut oracle = Oracle::default();
        let value = oracle.item(&mut rng, 4);
        let Oracle { text, mut failures } = oracle;
        let first = failures.first().cloned();
        let expected = (value.map_err(|index| failures.remove(index)), failures);
        let recovered = Plain::recover(&text);

        // `parse` stops at the first failure, and says the same of it.
        let errors = recovered.failures.iter().chain(recovered.value.as_ref().err());
        let own = errors.into_iter().find(|it| Some((it.span(), it.kind())) == first);
        let facts =
            |error: &lrsub::Error<_>| (error.clone(), error.token_index(), error.to_string());
        assert_eq!(Plain::parse(&text).err().as_ref().map(facts), own.map(facts), "{text}");

        let fixed = Parser::<Plain, Fixed<32, 8, 8, 8, 1, 64>>::new().recover(&text);
        let others = [outcome(Ahead::recover(&text)), outcome(General::recover(&text))];
        for found in [outcome(recovered), outcome(fixed)].into_iter().chain(others) {
            assert_eq!(found, expected, "{text}");
        }
        caught += usize::from(expected.0.is_ok() && expected.1.len() > 1);
    }
    assert!(caught > 100, "{caught}");
}

#[test]
fn failures_and_repairs_come_together() {
    let recovered = Plain::recover("[(13),(7)");
    assert_eq!((recovered.repairs.len(), recovered.failures.len()), (1, 2));
    assert!(format!("{recovered:?}").contains("unlucky"));
    assert_eq!(recovered.clone(), recovered);
    assert_eq!(recovered.value.unwrap(), "[G1..5,G6..9]");
}

#[derive(Debug, PartialEq)]
enum Token {
    Open,
    Close,
    Number(u32),
}

lrsub::grammar! {
    grammar Outside;

    tokens Token;
    error u32;
    context holes: usize;
    token "(" = Token::Open;
    token ")" = Token::Close;
    token BYTE: u8 = Token::Number(n) =>? u8::try_from(n).map_err(|_| n);

    pub rule all -> Vec<u8> { ("(" byte ")")* }
    rule byte -> u8 { BYTE, ! =>? { *holes += 1; if *holes > 2 { Err(0) } else { Ok(0) } } }
}

#[test]
fn tokens_from_outside_fall_too_and_a_hole_that_fails_runs_once() {
    let recover = |numbers: &[Option<u32>]| {
        let group = |n: &Option<u32>| [Some(Token::Open), n.map(Token::Number), Some(Token::Close)];
        let tokens = numbers.iter().flat_map(group).flatten().enumerate();
        let (tokens, mut holes) = (tokens.map(|(at, it)| (Ok::<_, ()>(it), at..at + 1)), 0);
        let recovered = Outside::recover_with(&mut holes, Tokens::new(tokens));
        let failed: Vec<_> =
            recovered.failures.iter().map(|it| it.action_error().copied()).collect();
        (recovered.value.map_err(lrsub::Error::into_action_error), failed, holes)
    };
    assert_eq!(recover(&[Some(300), Some(5)]), (Ok(vec![0, 5]), vec![Some(300)], 1));
    assert_eq!(
        recover(&[Some(300), Some(400), None]),
        (Err(Some(0)), vec![Some(300), Some(400)], 3)
    );
}

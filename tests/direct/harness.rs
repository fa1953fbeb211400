// The head of the program that `main.rs` writes.

#![allow(warnings)]

use std::convert::Infallible;

use lrsub::__private::{RuleId, Stop, Sink, scanner::Token};
use lrsub::{Grammar, Parser};
use lrsub_runtime::api::{inspect};
use lrsub_runtime::engine::{Language};

#[derive(Debug, Default)]
struct Steps(Vec<Result<Token, RuleId>>);

impl<P> Sink<P> for Steps {
    type Error = Infallible;

    fn shift(&mut self, token: Token, _: P) -> Result<(), Stop<Infallible>> {
        Ok(self.0.push(Ok(token)))
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        Ok(self.0.push(Err(rule)))
    }
}

/// What the three drivers make of `text`, and whether it is a fragment.
fn outcome<G: Language>(parser: fn() -> Parser<G>, text: &str) -> (String, bool) {
    let mut steps = Steps::default();
    let parsed = inspect::drive(&mut parser(), text, &mut steps);
    let shallow = parser().depth_limit(3).recognize(text);
    let fragment = parser().check_fragment(text);
    let errors: Vec<_> = parser().errors(text).collect();
    let repaired = (text.len() < 4).then(|| parser().repair(text).repairs.apply(text).to_string());
    (format!("{:?}", (steps, parsed, shallow, &fragment, errors, repaired)), fragment.is_ok())
}

/// Tries the shortest texts that are fragments, or one token more than a fragment.
fn compare<G: Grammar>() {
    let mut texts = std::collections::VecDeque::from([String::new()]);
    for _ in 0..400 {
        let Some(text) = texts.pop_front() else { break };
        let by_tables = outcome(|| G::SYNTAX.parser(), &text);
        assert_eq!(outcome(G::parser, &text), by_tables, "{text:?} in {}", std::any::type_name::<G>());
        if by_tables.1 {
            texts.extend(["a", "b", "c", "d"].map(|token| format!("{text}{token}")));
        }
    }
}

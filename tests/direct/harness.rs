// The head of the program that `main.rs` writes.

#![allow(warnings)]

use std::convert::Infallible;
use std::rc::Rc;

use lrsub::__private::{RuleId, Stop, Sink, scanner::Token};
use lrsub::{Actions, Anchor, Grammar, Parser, Scanned};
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

thread_local! {
    /// Each value has a clone of this, so that one which is never dropped shows.
    static ALIVE: Rc<()> = Rc::new(());
}

#[derive(Debug)]
pub struct Counted(String, Rc<()>);

#[derive(Debug)]
pub struct Other(Counted);

impl From<Counted> for Other {
    fn from(value: Counted) -> Self {
        Self(value)
    }
}

/// A value that shows its `parts`. For a few it fails.
fn make(parts: &dyn std::fmt::Debug) -> Result<Counted, String> {
    let text = format!("{parts:?}").replace(['\\', '"'], "");
    if text.len() % 23 == 22 { Err(text) } else { Ok(Counted(text, ALIVE.with(Rc::clone))) }
}

trait Valued: for<'i> Actions<'i, Output = Counted, Error = String, Context = (), Token = Scanned> {}
impl<G: for<'i> Actions<'i, Output = Counted, Error = String, Context = (), Token = Scanned>> Valued for G {}

fn values<G: Valued>(text: &str) -> String {
    let shown = format!("{:?}", (G::parse(text), G::parser().depth_limit(3).parse(text)));
    assert_eq!(ALIVE.with(Rc::strong_count), 1, "{text:?} leaks a value");
    shown
}

/// Tries the shortest texts that begin a sentence, or have one token more.
fn compare_values<G: Valued, Plain: Valued>() {
    let mut texts = std::collections::VecDeque::from([String::new()]);
    for _ in 0..600 {
        let Some(text) = texts.pop_front() else { break };
        assert_eq!(values::<G>(&text), values::<Plain>(&text), "{text:?}");
        if text.len() < 30 && Plain::parser().next_tokens(&text, Anchor::Start).is_ok() {
            texts.extend(["a", "b", "c", "d"].map(|token| format!("{text}{token}")));
        }
    }
}

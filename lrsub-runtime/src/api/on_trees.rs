//! Runs a grammar's actions on a tree.

use super::actions::{Builder, Running};
use super::catching::Catching;
use super::{Actions, Grammar};
use crate::base::Heap;
use crate::error::{Error, Failures, Locator};
use crate::protocol::{Failure, Lexeme, Scanned, Sink, Stop};
use crate::recovery::Recovered;
use crate::scanner::Token;
use crate::tree::Tree;

/// See [`Grammar::run_actions_with`].
pub fn run_actions<'input, G: Actions<'input, Token = Scanned>>(
    context: &mut G::Context,
    tree: &'input Tree,
    depth_limit: usize,
) -> Recovered<G::Output, G::Error> {
    let (mut builder, mut failures) = (Builder::<G, Heap>::default(), Failures::default());
    let value = check::<G>(tree).map_err(Error::widen).and_then(|()| {
        let mut running = Running { builder: &mut builder, context, failed_at: None };
        running.begin(|| Lexeme { text: tree.as_text(), range: 0..0, token: None });
        if G::HOLES {
            let mut sink = Catching::new(running, &mut failures.0);
            let outcome = tree.replay(depth_limit, &mut sink);
            sink.finish(outcome, Some(tree.bytes()))?;
        } else {
            tree.replay(depth_limit, &mut running)?;
        }
        builder.finish().ok_or_else(|| refusal::<G>(tree, NO_SENTENCE).widen())
    });
    Recovered { value, repairs: tree.repairs().clone(), failures, is_least: tree.is_valid() }
}

const NO_SENTENCE: &str = "the tree is not that of a sentence";

/// Fails unless `tree` is that of a sentence of `G`.
fn check<G: Grammar>(tree: &Tree) -> Result<(), Error> {
    if !tree.is_of(G::SYNTAX) {
        return Err(refusal::<G>(tree, "the tree is of another grammar"));
    }
    if tree.is_sentence() {
        return Ok(());
    }
    match tree.as_text().is_checked() {
        true => G::recognize(&*tree.text())?,
        false => G::recognize(tree.bytes())?,
    }
    Err(refusal::<G>(tree, NO_SENTENCE))
}

fn refusal<G: Grammar>(tree: &Tree, reason: &str) -> Error {
    let failure = Failure::stopped(Token::default(), 0, Stop::bad_value(&reason), None);
    Error::in_text(G::SYNTAX, failure, Some(tree.bytes()), None, &mut Locator::default())
}

//! The generalized driver: sentences and fragments of any context-free grammar, on tables that keep
//! their conflicts. It is Tomita's algorithm, with the long reductions of Rekers and Koorn,
//! *Substring Parsing for Arbitrary Context-Free Grammars*, section 4.
//!
//! `stacks` is the graph-structured stack, `graph` the parsers that run on it, and `forest` the shared
//! packed parse forest.
//!
//! # Where it departs
//!
//! - A reduction pops one symbol at a time, and is remembered at each vertex that it passes. Tomita
//!   follows whole paths, which is slower on long productions and loops on hidden left recursion.
//! - What came before a fragment is one vertex, which can be popped any number of times. It stands
//!   for all the stacks that the paper starts at a long reduction.
//! - No action runs while stacks compete. The parse is recorded, and replayed once the input has ended.
//!
//! Every stack that it keeps spells the start of some sentence, or in a fragment the end of such a
//! start. So it stops at the first token that cannot come, and knows exactly which could have.

mod ambiguity;
pub(crate) mod forest;
mod graph;
mod stacks;

use alloc::vec::Vec;

pub use forest::Keep;
pub use graph::Graph;

use super::{Ends, Recognizer};
use crate::base::{Terminal, sort_by_key};
use crate::error::{Error, Locator};
use crate::protocol::{Failure, Lexeme, Lexemes, Limit, Sink, Source, Stop};
use crate::scanner::Token;
use crate::tables::{Syntax, Tables};
use ambiguity::Describer;
use forest::{Event, ParseForest, Part};

/// The most ambiguities that are reported for one input.
const MAX_REPORTED: usize = 100;

/// Reads the rest of `source`, whose next token has the number `index`, and gives its end. `note`
/// is shown each token that is shifted.
pub fn read_all<I: Source + ?Sized, E>(
    tables: &Tables,
    stacks: &mut impl Recognizer,
    source: &mut I,
    mut index: usize,
    ends: Ends,
    mut note: impl FnMut(&mut I, Token),
) -> Result<Token, Failure<E>> {
    loop {
        let token = source.next_token();
        if token.kind == Terminal::END && !ends.must_end {
            return Ok(token);
        }
        let verdict = stacks.read(tables, token.kind);
        if !stacks.go_on(tables, verdict, token, index)? {
            return Ok(token);
        }
        note(source, token);
        index += 1;
    }
}

/// Parses a sentence and tells `sink` of one derivation. Ambiguities go to `tolerated`, in the order
/// of the input. Without it the first is an error, and `sink` hears nothing.
pub(crate) fn parse<'input, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
    syntax: &'static Syntax,
    depth_limit: usize,
    source: &mut I,
    sink: &mut K,
    tolerated: Option<&mut Vec<Error>>,
) -> Result<(), Error<K::Error>> {
    let (tables, ends) = (&syntax.tables, Ends::sentence(depth_limit));
    let (mut tokens, mut lexemes, locator) = (Vec::new(), Vec::new(), &mut Locator::default());
    let mut graph = Graph::new(tables, ends.start, Keep::Two);
    let end = read_all(tables, &mut graph, source, 0, ends, |source, token| {
        tokens.push(token);
        lexemes.push(source.lexeme(token));
    });
    tokens.push(end.map_err(|failure| Error::new(syntax, failure, source, locator))?);
    let (forest, root, text) = (&graph.forest, graph.sentence(), source.text());
    let describer = Describer { syntax, forest, tokens: &tokens, text };
    let mut ambiguities = ambiguity::find(forest, root);
    if let Some(errors) = tolerated {
        let mut found: Vec<_> = ambiguities.take(MAX_REPORTED).collect();
        sort_by_key(&mut found, |ambiguity| ambiguity.start);
        let failures = found.iter().map(|ambiguity| describer.failure(ambiguity));
        errors.extend(failures.map(|failure| Error::in_text(syntax, failure, text, None, locator)));
    } else if let Some(first) = ambiguities.next() {
        return Err(Error::in_text(syntax, describer.failure(&first), text, None, locator));
    }
    replay(forest, root, depth_limit, &tokens, lexemes, sink)
        .map_err(|failure| Error::in_text(syntax, failure, text, None, &mut Locator::default()))
}

/// Takes the steps that an LR parser would have taken for the first derivation of `root`.
fn replay<P, K: Sink<P>>(
    forest: &ParseForest,
    root: Part,
    depth_limit: usize,
    tokens: &[Token],
    payloads: Vec<P>,
    sink: &mut K,
) -> Result<(), Failure<K::Error>> {
    let (mut payloads, mut index, mut depth) = (payloads.into_iter(), 0, 0);
    for event in forest.walk_first(root) {
        let (rule, popped) = match event {
            Event::Enter(Part::Token) => (None, 0),
            Event::Enter(Part::End(rule, length)) => (Some(rule), usize::from(length)),
            _ => continue,
        };
        depth = depth + 1 - popped;
        let outcome = match rule {
            _ if depth > depth_limit => Err(Stop::Limit(Limit::Depth)),
            Some(rule) => sink.reduce(rule),
            None => payloads.next().map_or(Ok(()), |payload| sink.shift(tokens[index], payload)),
        };
        outcome.map_err(|stop| Failure::stopped(tokens[index], index, stop, sink.failed_at()))?;
        index += usize::from(rule.is_none());
    }
    Ok(())
}

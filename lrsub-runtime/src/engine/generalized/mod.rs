//! The generalized driver: sentences and fragments of any context-free grammar, on tables that keep
//! their conflicts. It is Tomita's algorithm, with the long reductions of Rekers and Koorn,
//! *Substring Parsing for Arbitrary Context-Free Grammars*, section 4.
//!
//! `stacks` is the graph-structured stack, `graph` the parsers that run on it, and `forest` the shared
//! packed parse forest. `hybrid` keeps to a plain LR stack wherever there is only one, and `log` holds
//! the moves of a parse until its end.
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
mod hybrid;
mod log;
mod stacks;

use alloc::vec::Vec;
use core::convert::Infallible;

pub use forest::Keep;
pub use graph::Graph;
pub use hybrid::Hybrid;

use super::{Ends, Language, Recognizer};
use crate::base::sort_by_key;
use crate::error::{Error, Locator};
use crate::protocol::{Failure, Lexeme, Lexemes, NoActions, Sink};
use crate::scanner::Token;
use crate::tables::Syntax;
use ambiguity::Describer;
use hybrid::Recorder;
use log::Log;

/// The most ambiguities that are reported for one input.
const MAX_REPORTED: usize = 100;

/// Reads the rest of `source`, whose next token has the number `index`, into `stacks`.
pub(crate) fn check<'input, G: Language>(
    language: G::Handle,
    stacks: &mut Hybrid,
    source: &mut impl Lexemes<'input>,
    index: usize,
    ends: Ends,
) -> Result<(), Failure<Infallible>> {
    stacks.read_all::<G, _>(language, source, index, ends, &mut NoActions).map(drop)
}

/// Parses a sentence and tells `sink` of one derivation. Ambiguities go to `tolerated`, in the order
/// of the input. Without it the first is an error, and `sink` hears nothing.
pub(crate) fn parse<'input, G: Language, I: Lexemes<'input>, K: Sink<Lexeme<'input, I::Token>>>(
    language: G::Handle,
    depth_limit: usize,
    source: &mut I,
    sink: &mut K,
    tolerated: Option<&mut Vec<Error>>,
) -> Result<(), Error<K::Error>> {
    let (syntax, ends) = (G::syntax(language), Ends::sentence(depth_limit));
    let mut stacks = Hybrid::new(&syntax.tables, ends.start, Keep::Two);
    let mut log = Log::<I, K>::default();
    let end = stacks
        .read_all::<G, _>(language, source, 0, ends, &mut log)
        .map_err(|failure| Error::new(syntax, failure, source, &mut Locator::default()).widen())?;
    drop(stacks);
    log.tokens.push(end);
    if log.is_ambiguous {
        let graph =
            derive_all(syntax, &log.tokens, source.text(), tolerated).map_err(Error::widen)?;
        log.start_moves_over();
        log.derive(&graph.forest, graph.sentence());
    }
    log.replay(&syntax.tables, depth_limit, source, sink).map_err(|failure| {
        Error::in_text(syntax, failure, source.text(), None, &mut Locator::default())
    })
}

/// Parses the `tokens` of an ambiguous sentence again, on the graph alone: to show an ambiguity takes
/// the derivations of all that is inside it.
#[cold]
fn derive_all(
    syntax: &'static Syntax,
    tokens: &[Token],
    text: Option<&[u8]>,
    tolerated: Option<&mut Vec<Error>>,
) -> Result<Graph, Error> {
    let (tables, locator) = (&syntax.tables, &mut Locator::default());
    let mut error = |failure| Error::in_text(syntax, failure, text, None, locator);
    let mut graph = Graph::new(tables, Some(usize::MAX), Keep::Two);
    for (index, &token) in tokens.iter().enumerate() {
        let verdict = graph.read(tables, token.kind);
        graph.go_on(tables, verdict, token, index).map_err(&mut error)?;
    }
    let describer = Describer { syntax, forest: &graph.forest, tokens, text };
    let limit = if tolerated.is_some() { MAX_REPORTED } else { 1 };
    let mut found: Vec<_> = ambiguity::find(&graph.forest, graph.sentence()).take(limit).collect();
    sort_by_key(&mut found, |ambiguity| ambiguity.start);
    let mut errors = found.iter().map(|ambiguity| error(describer.failure(ambiguity)));
    match tolerated {
        Some(tolerated) => tolerated.extend(errors),
        None => errors.next().map_or(Ok(()), Err)?,
    }
    Ok(graph)
}

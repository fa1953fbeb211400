//! The generalized driver: sentences and fragments of any context-free grammar, on tables that keep
//! their conflicts. It is Tomita's algorithm, with the long reductions of Rekers and Koorn,
//! *Substring Parsing for Arbitrary Context-Free Grammars*, section 4.
//!
//! Every stack that it keeps spells the start of some sentence, or in a fragment the end of such a
//! start. So it stops at the first token that cannot come, and knows exactly which could have.
//!
//! No action runs while stacks compete. The parse is recorded, and replayed once the input has ended.

mod ambiguity;
pub(crate) mod forest;
pub(crate) mod graph;
mod stacks;

use alloc::vec::Vec;

use crate::actions::{Lexeme, Stop};
use crate::error::{Cause, Error, Failure, Locator, TerminalSet};
use crate::ids::Terminal;
use crate::input::{Input, Lexemes, Source};
use crate::language::Language;
use crate::lookahead::Ends;
use crate::lr::Sink;
use crate::parser::{Anchor, Parser};
use crate::scanner::Token;
use crate::storage::Storage;
use crate::substring::Verdict;
use crate::syntax::Syntax;
use ambiguity::Scene;
use forest::{Event, Forest, Keep, Part};
use graph::Graph;

/// The most ambiguities that are reported for one input.
const MAX_REPORTED: usize = 100;

/// A graph, with what ties its input to a sentence.
pub(crate) struct Run {
    pub graph: Graph,
    ends: Ends,
    /// The number of the next token.
    index: usize,
}

impl Run {
    pub fn new(syntax: &'static Syntax, ends: Ends, index: usize, keep: Keep) -> Self {
        Self { graph: Graph::new(&syntax.tables, ends.start.is_some(), keep), ends, index }
    }

    /// Reads `token`, and says whether more are to come.
    pub fn read<E>(&mut self, token: Token) -> Result<bool, Failure<E>> {
        if token.kind == Terminal::END && !self.ends.must_end {
            return Ok(false);
        }
        let cause = match self.graph.read(token.kind) {
            Ok(Verdict::Accepted) => return Ok(false),
            Ok(Verdict::Shifted) => match self.ends.start {
                Some(limit) if self.graph.least_depth() > limit => Cause::TooDeep,
                _ => {
                    self.index += 1;
                    return Ok(true);
                }
            },
            Ok(Verdict::Refused) => {
                self.graph.expected().map_or_else(Cause::from, Cause::Unexpected)
            }
            Err(overwhelmed) => overwhelmed.into(),
        };
        Err(self.failure(token, cause))
    }

    /// Reads the rest of `source`, and gives its end.
    fn read_all<E>(&mut self, source: &mut impl Source) -> Result<Token, Failure<E>> {
        loop {
            let token = source.next_token();
            if !self.read(token)? {
                return Ok(token);
            }
        }
    }

    pub fn failure<E>(&self, token: Token, cause: Cause<E>) -> Failure<E> {
        Failure { token, index: self.index, cause }
    }
}

/// Checks the rest of `source`, whose next token has the number `index`.
pub(crate) fn check<E>(
    syntax: &'static Syntax,
    ends: Ends,
    source: &mut impl Source,
    index: usize,
) -> Result<(), Failure<E>> {
    Run::new(syntax, ends, index, Keep::None).read_all(source).map(drop)
}

impl<G: Language, S: Storage> Parser<G, S> {
    /// See [`inspect::drive_any`](crate::inspect::drive_any).
    pub(crate) fn drive_any<'input, I: Input<'input, G>, K: Sink<Lexeme<'input, I::Token>>>(
        &mut self,
        input: I,
        sink: &mut K,
    ) -> Result<Vec<Error>, Error<K::Error>> {
        let (syntax, mut ambiguities) = (self.syntax(), Vec::new());
        if syntax.tables.generalized {
            let source = &mut input.open(syntax, true);
            parse(syntax, self.depth_limit, source, sink, Some(&mut ambiguities))?;
        } else {
            self.drive(input, sink)?;
        }
        Ok(ambiguities)
    }

    pub(crate) fn next_terminals_in_graph<'input>(
        &self,
        input: impl Input<'input, G>,
        anchor: Anchor,
    ) -> Result<TerminalSet, Error> {
        let (syntax, start) =
            (self.syntax(), (anchor == Anchor::Start).then_some(self.depth_limit));
        let source = &mut input.open(syntax, start.is_some());
        let mut run =
            Run::new(syntax, Ends { start, must_end: anchor == Anchor::End }, 0, Keep::None);
        let expected = run.read_all(source).and_then(|end| {
            run.graph.expected().map_err(|overwhelmed| run.failure(end, overwhelmed.into()))
        });
        expected.map_err(|failure| Error::new(syntax, failure, source, &mut Locator::default()))
    }
}

/// How many steps the driver takes to recognise `sentence`, or `None` if it is not one.
pub fn steps_to_recognize(syntax: &'static Syntax, mut sentence: impl Source) -> Option<u64> {
    let mut run = Run::new(syntax, Ends { start: Some(usize::MAX), must_end: true }, 0, Keep::None);
    run.read_all::<()>(&mut sentence).ok().map(|_| run.graph.steps())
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
    let mut run = Run::new(syntax, Ends { start: Some(depth_limit), must_end: true }, 0, Keep::Two);
    let (mut tokens, mut lexemes, locator) = (Vec::new(), Vec::new(), &mut Locator::default());
    loop {
        let token = source.next_token();
        tokens.push(token);
        if !run.read(token).map_err(|failure| Error::new(syntax, failure, source, locator))? {
            break;
        }
        lexemes.push(source.lexeme(token));
    }
    let (forest, root, text) = (&run.graph.forest, run.graph.sentence(), source.text());
    let scene = Scene { syntax, forest, tokens: &tokens, text };
    let mut ambiguities = ambiguity::find(forest, root);
    if let Some(errors) = tolerated {
        let mut found: Vec<_> = ambiguities.take(MAX_REPORTED).collect();
        found.sort_by_key(|ambiguity| ambiguity.start);
        let failures = found.iter().map(|ambiguity| scene.failure(ambiguity));
        errors.extend(failures.map(|failure| Error::in_text(syntax, failure, text, None, locator)));
    } else if let Some(first) = ambiguities.next() {
        return Err(Error::in_text(syntax, scene.failure(&first), text, None, locator));
    }
    replay(forest, root, depth_limit, &tokens, lexemes, sink)
        .map_err(|failure| Error::in_text(syntax, failure, text, None, &mut Locator::default()))
}

/// Takes the steps that an LR parser would have taken for the first derivation of `root`.
fn replay<P, K: Sink<P>>(
    forest: &Forest,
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
            _ if depth > depth_limit => Err(Stop::TooDeep),
            Some(rule) => sink.reduce(rule),
            None => payloads.next().map_or(Ok(()), |payload| sink.shift(tokens[index], payload)),
        };
        outcome.map_err(|stop| Failure::stopped(tokens[index], index, stop, sink.failed_at()))?;
        index += usize::from(rule.is_none());
    }
    Ok(())
}

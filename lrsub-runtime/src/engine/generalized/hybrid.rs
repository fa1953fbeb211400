//! A plain LR stack for as long as there is one stack, and the graph while there are several.
//!
//! A token that meets a choice is taken back, and read again by a graph that stands on the plain stack.
//! The graph looks at that stack only as far down as its reductions go. When one stack is left, the
//! states that it has in the graph are pushed on the plain one. So neither change takes longer for a
//! deeper stack.
//!
//! The graph can read any token, so it also gets those that are wrong or run into a limit.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

use super::forest::{Keep, ParseForest, Part};
use super::graph::Graph;
use crate::base::{RuleId, StateId, Terminal};
use crate::engine::lr::{Halt, Tip};
use crate::engine::one_stack::{Pause, follow};
use crate::engine::{Ends, Language, Recognizer};
use crate::protocol::{Failure, Lexeme, Lexemes, Limit, NoActions, Sink, Stop, Verdict};
use crate::scanner::Token;
use crate::tables::Tables;

/// The most reductions for one token on the plain stack. Where a rule derives just itself they may go
/// on for ever, which only the graph can tell.
const MAX_REDUCTIONS: u32 = 1024;

/// A sink that hears the moves of the plain stack as they are made, and those of the graph once they
/// are certain.
pub(super) trait Recorder<P>: Sink<P, Error = Infallible> {
    /// Forgets the reductions since the last shift.
    fn take_back(&mut self) {}

    /// The graph has taken a token.
    fn note(&mut self, _token: Token, _payload: P) {}

    /// The moves of the first derivation of `symbol` come next.
    fn derive(&mut self, _forest: &ParseForest, _symbol: Part) {}
}

impl<P> Recorder<P> for NoActions {}

/// The parsers of one input.
#[derive(Clone)]
pub struct Hybrid {
    /// It also holds the plain stack.
    graph: Graph,
    /// The top of the plain stack, unless the graph is in use.
    tip: Option<Tip>,
    /// Work space for the symbols of the only stack, each with the state that it leads to.
    symbols: Vec<(Part, StateId)>,
}

impl Hybrid {
    /// With nothing read, at the start of a sentence if it has a `depth_limit`, and else anywhere in one.
    pub fn new(tables: &'static Tables, depth_limit: Option<usize>, keep: Keep) -> Self {
        // A fragment begins in the graph, and a sentence enters it afresh.
        let mut graph = Graph::new(tables, None, keep);
        graph.depth_limit = depth_limit;
        graph.stacks.base.reset(depth_limit.unwrap_or(usize::MAX));
        Self { graph, tip: depth_limit.map(|_| Tip::default()), symbols: Vec::new() }
    }

    /// With one stack of these `states`, from the start state up.
    pub(crate) fn on_stack(tables: &'static Tables, states: impl Iterator<Item = StateId>) -> Self {
        let mut hybrid = Self::new(tables, Some(usize::MAX), Keep::None);
        hybrid.push_all(Tip::default(), states.skip(1));
        hybrid
    }

    /// The work that the graph has done.
    pub fn steps(&self) -> u64 {
        self.graph.steps()
    }

    /// About how many words a clone takes.
    pub(crate) fn size(&self) -> usize {
        let (vertices, edges) = self.graph.size();
        self.graph.tables.state_count() + self.graph.stacks.base.capacity() + 2 * (vertices + edges)
    }

    /// Reads the rest of `source`, whose next token has the number `index`, and gives its end.
    pub(super) fn read_all<'input, G: Language, I: Lexemes<'input>>(
        &mut self,
        language: G::Handle,
        source: &mut I,
        mut index: usize,
        ends: Ends,
        recorder: &mut impl Recorder<Lexeme<'input, I::Token>>,
    ) -> Result<Token, Failure<Infallible>> {
        loop {
            let token = if let Some(tip) = &mut self.tip {
                let (first, stack) = (index, &mut self.graph.stacks.base);
                let sink = &mut Bounded::new(recorder);
                let pause = follow::<G, _, _, _>(language, stack, (tip, &mut index), source, sink);
                self.graph.allow(index - first);
                match pause {
                    Ok(Pause::Accepted(end)) => return Ok(end),
                    Ok(Pause::Before(token)) | Err(Failure { token, .. }) => {
                        recorder.take_back();
                        token
                    }
                }
            } else {
                source.next_token()
            };
            if token.kind == Terminal::END && !ends.must_end {
                return Ok(token);
            }
            let verdict = self.read_in_graph(token.kind);
            if !self.go_on(self.graph.tables, verdict, token, index)? {
                recorder.derive(&self.graph.forest, self.graph.sentence());
                return Ok(token);
            }
            recorder.note(token, source.lexeme(token));
            self.leave_graph(|forest, symbol| recorder.derive(forest, symbol));
            index += 1;
        }
    }

    /// Shows `visit` the reductions that `next` calls for, those of every stack.
    pub(crate) fn reductions(&mut self, next: Terminal, visit: &mut dyn FnMut(RuleId)) {
        let tables = self.graph.tables;
        match (self.try_plainly(tables, next), self.tip) {
            (Some(_), Some(tip)) => self.graph.stacks.base.reductions(tables, tip, next, visit),
            _ => self.enter_graph().reductions(next, visit),
        }
    }

    /// Keeps the current stacks, as tops of the graph, until [`release`](Self::release) is called.
    pub(crate) fn park(&mut self) -> Range<usize> {
        self.enter_graph().park()
    }

    /// Makes the stacks of all the `parked` tops the current ones.
    pub(crate) fn resume(&mut self, parked: impl Iterator<Item = Range<usize>>) {
        self.graph.resume(parked);
    }

    /// Gives up all stacks but the current ones.
    pub(crate) fn release(&mut self) {
        self.graph.is_pinned = false;
    }

    /// Whether `next` could be read, if the plain stack can tell.
    #[inline(always)]
    fn try_plainly(&mut self, tables: &Tables, next: Terminal) -> Option<bool> {
        let mut step = self.graph.stacks.base.step(self.tip?);
        let halt = step.reduce::<(), _>(tables, next, &[], &mut Bounded::new(&mut NoActions));
        step.undo();
        match halt.ok()? {
            Halt::Shift(_) | Halt::Accept => Some(true),
            Halt::Error => Some(false),
            Halt::Split(_) | Halt::Underflow(_) => None,
        }
    }

    /// The top of the plain stack after `next`, if that has one way to be shifted there.
    #[inline(always)]
    fn shift_plainly(&mut self, tables: &Tables, next: Terminal) -> Option<Tip> {
        let mut step = self.graph.stacks.base.step(self.tip?);
        let halt = step.reduce::<(), _>(tables, next, &[], &mut Bounded::new(&mut NoActions));
        if let Ok(Halt::Shift(state)) = halt {
            return step.try_shift(state);
        }
        step.undo();
        None
    }

    fn enter_graph(&mut self) -> &mut Graph {
        if let Some(tip) = self.tip.take() {
            self.graph.forest.clear();
            self.graph.stacks.stand_on_base(tip);
        }
        &mut self.graph
    }

    fn read_in_graph(&mut self, next: Terminal) -> Result<Verdict, Limit> {
        let graph = self.enter_graph();
        let first_top = graph.stacks.first_top.max(1);
        graph.allow(1);
        let verdict = graph.advance(next)?;
        graph.stacks.settle_singles(first_top);
        graph.tidy().map(|()| verdict)
    }

    /// After a shift, goes back to the plain stack if only one is left. `visit` is shown the symbols
    /// that it has gained, from left to right.
    fn leave_graph(&mut self, mut visit: impl FnMut(&ParseForest, Part)) {
        let Graph { stacks, forest, is_pinned, .. } = &self.graph;
        let mut vertex = stacks.first_top;
        if *is_pinned || vertex + 1 != stacks.vertices.len() || !stacks.vertices[vertex].is_single {
            return;
        }
        let mut symbols = core::mem::take(&mut self.symbols);
        while let Some(edge) = stacks.edges_of(vertex).next() {
            symbols.push((edge.symbol, stacks.vertices[vertex].state));
            vertex = edge.below as usize;
        }
        symbols.iter().rev().for_each(|&(symbol, _)| visit(forest, symbol));
        let mut states = symbols.drain(..).rev().map(|(_, state)| state);
        // The number of a vertex of the plain stack is how many states there are up to it.
        if let Some(state) = states.next() {
            self.push_all(Tip { state, depth: vertex }, &mut states);
        }
        drop(states);
        self.symbols = symbols;
    }

    fn push_all(&mut self, tip: Tip, states: impl Iterator<Item = StateId>) {
        let base = &mut self.graph.stacks.base;
        self.tip =
            Some(states.fold(tip, |tip, state| base.step(tip).try_shift(state).unwrap_or(tip)));
    }
}

impl Recognizer for Hybrid {
    #[inline]
    fn read(&mut self, tables: &Tables, next: Terminal) -> Result<Verdict, Limit> {
        if let Some(tip) = self.shift_plainly(tables, next) {
            self.tip = Some(tip);
            self.graph.allow(1);
            return Ok(Verdict::Shifted);
        }
        let verdict = self.read_in_graph(next)?;
        if verdict == Verdict::Shifted {
            self.leave_graph(|_, _| ());
        }
        Ok(verdict)
    }

    fn admits(&mut self, tables: &Tables, next: Terminal) -> Result<bool, Limit> {
        self.try_plainly(tables, next).map_or_else(|| self.enter_graph().admits(tables, next), Ok)
    }
}

/// A sink that stops a token after [`MAX_REDUCTIONS`].
struct Bounded<'a, K> {
    sink: &'a mut K,
    left: u32,
}

impl<'a, K> Bounded<'a, K> {
    #[inline(always)]
    fn new(sink: &'a mut K) -> Self {
        Self { sink, left: MAX_REDUCTIONS }
    }
}

impl<P, K: Sink<P>> Sink<P> for Bounded<'_, K> {
    type Error = K::Error;

    const HEARS_UNITS: bool = K::HEARS_UNITS;

    #[inline(always)]
    fn shift(&mut self, token: Token, payload: P) -> Result<(), Stop<K::Error>> {
        self.left = MAX_REDUCTIONS;
        self.sink.shift(token, payload)
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<K::Error>> {
        self.left -= 1;
        if self.left == 0 {
            return Err(Stop::Limit(Limit::Budget));
        }
        self.sink.reduce(rule)
    }
}

//! Parses a part of a text under a generalized grammar: from one place at which the parser has a single
//! stack to another. What lies between two such places cannot bear on how the rest is parsed.

use alloc::vec::Vec;

use super::builder::Builder;
use super::slots::Slot;
use crate::base::StateId;
use crate::engine::Recognizer;
use crate::engine::generalized::forest::{Event, Part};
use crate::engine::generalized::{Graph, Keep};
use crate::protocol::Verdict;
use crate::tables::Tables;

/// The deepest stack that is checked for being the only one, which takes a step for each symbol.
const MAX_DEPTH: usize = 256;

/// The generalized driver, on top of a builder's stack.
pub struct Segment {
    tables: &'static Tables,
    graph: Graph,
    /// How many symbols the builder has.
    depth: usize,
    tokens: Vec<Slot>,
    /// The only stack, from the top down, as the state under each symbol. Empty if there are several.
    stack: Vec<(StateId, Part)>,
    is_accepted: bool,
}

impl Segment {
    pub fn new(tables: &'static Tables, builder: &Builder) -> Self {
        let graph = Graph::on_stack(tables, builder.states().chain([builder.state]), Keep::Two);
        let (tokens, stack) = Default::default();
        Self { tables, graph, depth: builder.depth(), tokens, stack, is_accepted: false }
    }

    /// Reads a token, or the end of the input. False if it cannot come.
    pub fn read(&mut self, mut token: Slot) -> bool {
        match self.graph.read(self.tables, token.lead) {
            Ok(Verdict::Shifted) => {
                self.graph.only_stack(MAX_DEPTH, &mut self.stack);
                token.is_settled = !self.stack.is_empty();
                self.tokens.push(token);
            }
            Ok(Verdict::Accepted) => self.is_accepted = true,
            Ok(Verdict::Refused) | Err(_) => return false,
        }
        true
    }

    /// About how many bytes it holds.
    pub fn memory(&self) -> usize {
        let forest = &self.graph.forest;
        size_of_val(&self.tokens[..])
            + size_of_val(&forest.nodes[..])
            + size_of_val(&forest.ways[..])
    }

    /// The states under the symbols of the stack, if there is only one.
    pub fn states(&self) -> Option<impl Iterator<Item = StateId>> {
        (!self.stack.is_empty()).then(|| self.stack.iter().rev().map(|symbol| symbol.0))
    }

    /// Has `builder` take the steps of the first derivation. There must be only one stack, or a sentence.
    pub fn finish(self, builder: &mut Builder) {
        let (mut known, mut tokens) = (0..self.depth, self.tokens.into_iter());
        let parts: Vec<_> = match self.is_accepted {
            true => [self.graph.sentence()].into(),
            false => self.stack.iter().rev().map(|symbol| symbol.1).collect(),
        };
        for event in parts.into_iter().flat_map(|part| self.graph.forest.walk_first(part)) {
            match event {
                // The builder's symbols stand in the forest as its first tokens.
                Event::Enter(Part::Token) if known.next().is_some() => {}
                Event::Enter(Part::Token) => {
                    tokens.next().into_iter().for_each(|it| builder.shift(it))
                }
                Event::Enter(Part::End(rule, _)) => builder.reduce(rule),
                _ => {}
            }
        }
    }
}

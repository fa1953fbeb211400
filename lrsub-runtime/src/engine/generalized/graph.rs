//! Runs every parser that the tables allow, in step, on one graph-structured stack.
//!
//! A reduction pops one symbol at a time, and each (vertex, production, symbols left to pop) is
//! visited once for a token. That makes the time cubic at worst, and ends every cycle. Empty symbols
//! let a top gain an edge after a reduction has gone through it, so its visits are kept and follow
//! the new edge too. Hidden left recursion needs nothing more.

use alloc::vec::Vec;
use core::ops::Range;

use super::forest::{Keep, ParseForest, Part};
use super::stacks::{Link, NONE, StackGraph, UNKNOWN};
use crate::base::{RuleId, StateId, Terminal};
use crate::engine::Recognizer;
use crate::protocol::{Limit, Verdict};
use crate::tables::{Action, Tables};

/// The steps that an input may take beyond [`STEPS_PER_TOKEN`] for each of its tokens.
const SPARE_STEPS: u64 = 1 << 28;
const STEPS_PER_TOKEN: u64 = 4096;
/// What it costs to keep an edge or a way, so that the steps bound the memory too.
const STEPS_TO_KEEP: u64 = 32;

/// A reduction that has come down to a vertex.
#[derive(Clone, Copy)]
struct Visit {
    vertex: Link,
    rule: RuleId,
    /// How many symbols are still to pop. At 0, it stands for all rules with the same left side.
    unpopped: u8,
    /// What has been popped.
    popped: Part,
    /// The vertex's previous visit.
    next: Link,
}

/// The parsers of one input.
#[derive(Clone)]
pub struct Graph {
    pub(super) tables: &'static Tables,
    pub(crate) forest: ParseForest,
    pub(super) stacks: StackGraph,
    /// For the current token, in the order in which they are followed.
    visits: Vec<Visit>,
    /// The newest visit of [`UNKNOWN`] for each left side. It has too many for one chain.
    unknown_visits: Vec<Link>,
    /// The tops that take the current token, each with the state that it leads to.
    shifts: Vec<(Link, StateId)>,
    /// The start symbol over all that was read, if the current token is accepted.
    sentence: Option<Part>,
    steps: u64,
    allowance: u64,
    /// The most [entries](Self::entries) that it may hold.
    pub(crate) max_entries: usize,
    pub(super) depth_limit: Option<usize>,
    /// Whether it holds other stacks than the current ones.
    pub(crate) is_pinned: bool,
}

impl Graph {
    /// A graph that has read nothing, at the start of a sentence if it has a `depth_limit`, and else
    /// anywhere in one.
    pub fn new(tables: &'static Tables, depth_limit: Option<usize>, keep: Keep) -> Self {
        Self {
            tables,
            forest: ParseForest::new(keep),
            stacks: StackGraph::new(tables.state_count(), depth_limit.is_some()),
            visits: Vec::new(),
            unknown_visits: Vec::new(),
            shifts: Vec::new(),
            sentence: None,
            steps: 0,
            allowance: SPARE_STEPS,
            max_entries: usize::MAX,
            depth_limit,
            is_pinned: false,
        }
    }

    /// A graph with one stack of these `states`, from the start state up. Its symbols count as tokens.
    pub(crate) fn on_stack(
        tables: &'static Tables,
        states: impl Iterator<Item = StateId>,
        keep: Keep,
    ) -> Self {
        let mut graph = Self::new(tables, Some(usize::MAX), keep);
        for state in states.skip(1) {
            let below =
                core::mem::replace(&mut graph.stacks.first_top, graph.stacks.vertices.len());
            graph.stacks.push(below as Link, Part::Token, state);
        }
        graph
    }

    /// Fills `symbols` with those of the only stack, from the top down, each with the state under it. There
    /// are none if there are several stacks, or more than `most` symbols.
    pub(crate) fn only_stack(&self, most: usize, symbols: &mut Vec<(StateId, Part)>) {
        symbols.clear();
        let (mut vertex, mut is_alone) = (self.stacks.first_top, self.tops().len() == 1);
        while let (true, mut edges) = (is_alone, self.stacks.edges_of(vertex)) {
            let Some(edge) = edges.next() else { return };
            vertex = edge.below as usize;
            symbols.push((self.state(vertex), edge.symbol));
            is_alone = edges.next().is_none() && symbols.len() <= most;
        }
        symbols.clear();
    }

    /// The tops of the stacks, as numbers of vertices.
    pub(crate) fn tops(&self) -> Range<usize> {
        self.stacks.first_top..self.stacks.vertices.len()
    }

    /// The state of `vertex`.
    pub(crate) fn state(&self, vertex: usize) -> StateId {
        self.stacks.vertices[vertex].state
    }

    /// The vertices under `vertex`.
    pub(crate) fn below(&self, vertex: usize) -> impl Iterator<Item = usize> + use<'_> {
        self.stacks.edges_of(vertex).map(|edge| edge.below as usize)
    }

    /// Goes back to earlier `tops`, of which it makes new copies. All that lies past `size` is dropped.
    /// The budget starts afresh, since the caller has its own.
    pub(crate) fn rewind(&mut self, tops: Range<usize>, size: (usize, usize)) {
        self.shrink_to(size);
        (self.stacks.first_top, self.steps) = (size.0, 0);
        self.stacks.vertices.extend_from_within(tops);
    }

    /// The tops, which keep their numbers for as long as the graph `is_pinned`.
    pub(crate) fn park(&mut self) -> Range<usize> {
        self.is_pinned = true;
        self.tops()
    }

    /// Makes copies of all the `parked` tops the current ones.
    pub(crate) fn resume(&mut self, parked: impl Iterator<Item = Range<usize>>) {
        self.stacks.first_top = self.stacks.vertices.len();
        for tops in parked {
            match tops.start as Link {
                UNKNOWN => self.stacks.first_top = tops.start,
                _ => self.stacks.vertices.extend_from_within(tops),
            }
        }
    }

    /// Shows `visit` the reductions that `next` calls for, those of every stack.
    pub(crate) fn reductions(&mut self, next: Terminal, visit: &mut dyn FnMut(RuleId)) {
        // A budget that runs out here does so again when the token is read.
        let _ = self.try_out(next, visit);
    }

    /// Whether `next` could be read. Asking takes nothing from the budget, and adds nothing to the forest.
    fn try_out(&mut self, next: Terminal, visit: impl FnMut(RuleId)) -> Result<bool, Limit> {
        let (before, steps) = (self.size(), self.steps);
        let keep = core::mem::replace(&mut self.forest.keep, Keep::None);
        let outcome = self.reduce_before(next, visit);
        self.shrink_to(before);
        (self.steps, self.forest.keep) = (steps, keep);
        outcome.map(|()| self.sentence.is_some() || !self.shifts.is_empty())
    }

    /// Reads a token, and keeps every vertex under its number.
    pub(crate) fn advance(&mut self, next: Terminal) -> Result<Verdict, Limit> {
        let before = self.size();
        self.reduce_before(next, drop)?;
        if self.shifts.is_empty() {
            self.shrink_to(before);
            return Ok(self.sentence.map_or(Verdict::Refused, |_| Verdict::Accepted));
        }
        self.stacks.settle_depths();
        self.stacks.first_top = self.stacks.vertices.len();
        for &(below, state) in &self.shifts {
            self.stacks.push(below, Part::Token, state);
        }
        Ok(Verdict::Shifted)
    }

    /// The start symbol over the whole input, once that is accepted.
    pub(crate) fn sentence(&self) -> Part {
        self.sentence.unwrap_or(Part::Nothing)
    }

    /// Adds the steps for `count` more tokens to the budget.
    #[inline]
    pub(super) fn allow(&mut self, count: usize) {
        self.allowance += STEPS_PER_TOKEN * count as u64;
    }

    /// Ends the work for a token: drops dead stacks, and checks the depth of the others.
    pub(super) fn tidy(&mut self) -> Result<(), Limit> {
        if !self.is_pinned {
            self.stacks.collect_garbage();
        }
        let is_too_deep = self.depth_limit.is_some_and(|limit| self.stacks.least_depth() > limit);
        if is_too_deep { Err(Limit::Depth) } else { Ok(()) }
    }

    /// The work so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Ends productions without reading on: those that `items` gives for each state, each after the
    /// number of symbols that comes with it. Gives the start symbol over all that was read.
    pub(crate) fn finish<I: Iterator<Item = (RuleId, usize)>>(
        &mut self,
        items: impl Fn(StateId) -> I,
    ) -> Result<Part, Limit> {
        let mut root = Part::Nothing;
        self.reduce_all(|graph, top, state| {
            for (rule, dot) in items(state) {
                match rule {
                    RuleId::ACCEPT => root = graph.newest_symbol(top),
                    _ => graph.begin(top, rule, dot as u8),
                }
            }
        })?;
        Ok(root)
    }

    fn newest_symbol(&self, vertex: Link) -> Part {
        let edge = self.stacks.edges.get(self.stacks.vertices[vertex as usize].edges as usize);
        edge.map_or(Part::Nothing, |edge| edge.symbol)
    }

    /// How many ways, edges and visits it holds. It has about as many nodes and vertices, at most.
    pub(crate) fn entries(&self) -> usize {
        self.forest.ways.len() + self.stacks.edges.len() + self.visits.len()
    }

    /// How many vertices and edges there are.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.stacks.vertices.len(), self.stacks.edges.len())
    }

    /// Reductions never add an edge to a top that a token led to, so this takes them back.
    fn shrink_to(&mut self, (vertices, edges): (usize, usize)) {
        self.stacks.vertices.truncate(vertices);
        self.stacks.edges.truncate(edges);
    }

    fn reduce_before(
        &mut self,
        next: Terminal,
        mut visit: impl FnMut(RuleId),
    ) -> Result<(), Limit> {
        let tables = self.tables;
        self.shifts.clear();
        self.sentence = None;
        if self.stacks.first_top == UNKNOWN as usize {
            self.shifts.extend(tables.entry_states(next).map(|state| (UNKNOWN, state)));
            self.sentence = (next == Terminal::END).then_some(Part::Nothing);
            return Ok(());
        }
        self.reduce_all(|graph, top, state| match tables.action(state, next) {
            Action::Split(split) => {
                tables.choices(split).for_each(|action| graph.act(top, action, &mut visit));
            }
            action => graph.act(top, action, &mut visit),
        })
    }

    #[inline]
    fn act(&mut self, top: Link, action: Action, visit: &mut impl FnMut(RuleId)) {
        match action {
            Action::Shift(state) => self.shifts.push((top, state)),
            Action::Reduce(rule) => {
                visit(rule);
                self.begin(top, rule, self.tables.length(rule) as u8);
            }
            Action::Accept => self.sentence = Some(self.newest_symbol(top)),
            Action::Error | Action::Split(_) => {}
        }
    }

    /// Lets each top `act`, the new ones too, and follows every reduction that is begun.
    fn reduce_all(&mut self, mut act: impl FnMut(&mut Self, Link, StateId)) -> Result<(), Limit> {
        let (mut top, mut visit) = (self.stacks.first_top, 0);
        let max_entries = self.max_entries.min(Link::MAX as usize / 2);
        let outcome = loop {
            if self.steps > self.allowance || self.entries() > max_entries {
                break Err(Limit::Budget);
            } else if let Some(vertex) = self.stacks.vertices.get(top) {
                act(self, top as Link, vertex.state);
                top += 1;
            } else if visit < self.visits.len() {
                self.follow(visit);
                visit += 1;
            } else {
                break Ok(());
            }
        };
        while let Some(Visit { vertex, rule, .. }) = self.visits.pop() {
            *self.newest_visit(vertex, rule) = NONE;
        }
        outcome
    }

    #[inline]
    fn begin(&mut self, top: Link, rule: RuleId, dot: u8) {
        match dot {
            0 => self.visit(top, rule, 0, [Part::Nothing, Part::End(rule, 0)]),
            _ => self.add_visit(top, rule, dot, Part::End(rule, dot)),
        }
    }

    #[inline]
    fn newest_visit(&mut self, vertex: Link, rule: RuleId) -> &mut Link {
        if vertex != UNKNOWN {
            return &mut self.stacks.vertices[vertex as usize].visits;
        }
        let left = self.tables.left(rule).index();
        self.unknown_visits.resize(self.unknown_visits.len().max(left + 1), NONE);
        &mut self.unknown_visits[left]
    }

    /// Notes that a reduction has come down to `vertex` by popping `parts`.
    fn visit(&mut self, vertex: Link, rule: RuleId, unpopped: u8, parts: [Part; 2]) {
        let left = (unpopped == 0).then(|| self.tables.left(rule));
        let (mut link, ways) = (*self.newest_visit(vertex, rule), self.forest.ways.len());
        while let Some(known) = self.visits.get(link as usize) {
            let is_alike = known.rule == rule || left == Some(self.tables.left(known.rule));
            if known.unpopped == unpopped && is_alike {
                self.forest.add_way(known.popped, parts);
                break;
            }
            link = known.next;
        }
        if link == NONE {
            let popped = self.forest.add_node(left, parts);
            self.add_visit(vertex, rule, unpopped, popped);
        }
        self.steps += 1 + STEPS_TO_KEEP * (self.forest.ways.len() - ways) as u64;
    }

    #[inline]
    fn add_visit(&mut self, vertex: Link, rule: RuleId, unpopped: u8, popped: Part) {
        let link = self.visits.len() as Link;
        let next = core::mem::replace(self.newest_visit(vertex, rule), link);
        self.visits.push(Visit { vertex, rule, unpopped, popped, next });
    }

    fn follow(&mut self, index: usize) {
        let Visit { vertex, rule, unpopped, popped, .. } = self.visits[index];
        let tables = self.tables;
        match (vertex, unpopped) {
            // The left side may stand wherever the grammar allows (Rekers and Koorn, section 4.3).
            (UNKNOWN, 0) => {
                tables.long_gotos(tables.left(rule)).for_each(|state| self.push(index, state));
            }
            (UNKNOWN, _) => self.visit(UNKNOWN, rule, 0, [Part::Before(rule, unpopped), popped]),
            (_, 0) => {
                let state = self.stacks.vertices[vertex as usize].state;
                self.push(index, tables.goto(state, tables.left(rule)));
            }
            _ if vertex <= self.stacks.reserved => {
                self.stacks.fill_in(vertex - 1);
                self.visit(vertex - 1, rule, unpopped - 1, [Part::Nothing, popped]);
            }
            _ => {
                let mut link = self.stacks.vertices[vertex as usize].edges;
                while let Some(&edge) = self.stacks.edges.get(link as usize) {
                    self.visit(edge.below, rule, unpopped - 1, [edge.symbol, popped]);
                    link = edge.next;
                }
            }
        }
    }

    /// Pushes what the visit at `index` has made. Earlier visits of the top have missed this edge.
    fn push(&mut self, index: usize, state: StateId) {
        let Visit { vertex: below, popped: symbol, .. } = self.visits[index];
        let top = self.stacks.push(below, symbol, state);
        self.steps += STEPS_TO_KEEP;
        let mut link = self.stacks.vertices[top as usize].visits;
        while let Some(&Visit { rule, unpopped, popped, next, .. }) = self.visits.get(link as usize)
        {
            if (link as usize) < index && unpopped > 0 {
                self.visit(below, rule, unpopped - 1, [symbol, popped]);
            }
            link = next;
        }
    }
}

impl Recognizer for Graph {
    fn read(&mut self, _: &Tables, next: Terminal) -> Result<Verdict, Limit> {
        self.allow(1);
        let verdict = self.advance(next)?;
        self.tidy().map(|()| verdict)
    }

    fn admits(&mut self, _: &Tables, next: Terminal) -> Result<bool, Limit> {
        self.try_out(next, drop)
    }
}

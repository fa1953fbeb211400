//! The subset construction.
//!
//! It works on ranges of bytes, not on classes of them, so a state costs only as much as its edges.
//! Macros run unoptimised, where that is many times faster than a general regex engine.

use std::collections::HashMap;

use regex_syntax::hir::Hir;

use super::nfa::{Nfa, Node};
use super::syntax::Parsed;
use super::{DEAD, Dfa, Edge, State, describe};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Grammar, Pattern, PatternKind};

/// The most visits to NFA nodes. It bounds the time and memory of few but huge subsets.
const MAX_VISITS: usize = 10_000_000;

/// A DFA whose states know every pattern that they match, and have no outcome yet.
#[derive(Default)]
pub struct Subsets {
    pub states: Vec<State>,
    /// For each state, indices into the parsed patterns.
    pub matches: Vec<Vec<usize>>,
    /// For each mode.
    pub starts: Vec<usize>,
    pub opening: usize,
}

pub fn build(grammar: &Grammar, parsed: &[Parsed<'_>]) -> Result<Subsets, Box<Diagnostic>> {
    determinize(parsed, grammar.modes.len()).map_err(|limit| {
        let mut regexes = parsed.iter().filter(|it| it.pattern.kind != PatternKind::Literal);
        let culprit = regexes.find_map(|one| {
            Some((one.pattern, determinize(std::slice::from_ref(one), grammar.modes.len()).err()?))
        });
        too_large(grammar, culprit, limit)
    })
}

/// A DFA with a start for each of `regexes`, which goes no further than its first match.
pub fn of_lookaheads(
    grammar: &Grammar,
    regexes: &[(&Pattern, &Hir)],
) -> Result<Subsets, Box<Diagnostic>> {
    let determinize = |regexes: &[(&Pattern, &Hir)]| {
        let mut nfa = Nfa::default();
        let firsts = regexes.iter().map(|(_, hir)| Some(vec![nfa.add_pattern(hir, 0)?]));
        let firsts = firsts.collect::<Option<_>>().ok_or(Limit::Work)?;
        explore(&nfa, firsts, Vec::new(), true)
    };
    determinize(regexes).map_err(|limit| {
        let culprit = regexes.iter().find_map(|&one| Some((one.0, determinize(&[one]).err()?)));
        too_large(grammar, culprit, limit)
    })
}

/// What a scanner is too large for.
#[derive(Clone, Copy)]
enum Limit {
    States,
    Work,
}

fn determinize(parsed: &[Parsed<'_>], modes: usize) -> Result<Subsets, Limit> {
    let mut nfa = Nfa::default();
    let (mut firsts, mut opening) = (vec![Vec::new(); modes], Vec::new());
    for (index, Parsed { pattern, hir, is_opening, .. }) in parsed.iter().enumerate() {
        let list =
            if *is_opening { &mut opening } else { &mut firsts[usize::from(pattern.mode.0)] };
        list.push(nfa.add_pattern(hir, index).ok_or(Limit::Work)?);
    }
    opening.extend(firsts.first().into_iter().flatten());
    explore(&nfa, firsts, opening, false)
}

/// `firsts` has the nodes of each start, and `opening` those of one more.
fn explore(
    nfa: &Nfa,
    firsts: Vec<Vec<usize>>,
    opening: Vec<usize>,
    stops_at_match: bool,
) -> Result<Subsets, Limit> {
    let mut builder = Builder::new(&nfa.nodes);
    let starts = firsts.into_iter().map(|firsts| builder.state_of(firsts)).collect();
    let mut subsets = Subsets { starts, opening: builder.state_of(opening), ..Subsets::default() };
    while let Some(members) = builder.members.get_mut(subsets.states.len()).map(std::mem::take) {
        let (mut edges, mut matches) = (Vec::new(), Vec::new());
        for member in members {
            match &nfa.nodes[member] {
                Node::Edges(own) => edges.extend_from_slice(own),
                Node::Match(pattern) => matches.push(*pattern),
                Node::Fork(_) => {}
            }
        }
        if stops_at_match && !matches.is_empty() {
            edges.clear();
        }
        subsets.states.push(builder.join(&edges));
        subsets.matches.push(matches);
        if builder.members.len() > Dfa::MAX_STATES {
            return Err(Limit::States);
        }
        if builder.visits > MAX_VISITS {
            return Err(Limit::Work);
        }
    }
    Ok(subsets)
}

struct Builder<'n> {
    nodes: &'n [Node],
    /// The nodes of each state, until its edges are made.
    members: Vec<Vec<usize>>,
    by_members: HashMap<Vec<usize>, usize>,
    /// The state that each node leads to by itself. Most edges have one target, and this spares a hash.
    by_node: Vec<Option<usize>>,
    /// For each node, the value of `visits` when the last closure that met it began.
    marks: Vec<usize>,
    visits: usize,
}

impl<'n> Builder<'n> {
    fn new(nodes: &'n [Node]) -> Self {
        Self {
            nodes,
            members: vec![Vec::new()],
            by_members: HashMap::from([(Vec::new(), DEAD)]),
            by_node: vec![None; nodes.len()],
            marks: vec![0; nodes.len()],
            visits: 0,
        }
    }

    /// The state with all these NFA `edges`, which may overlap.
    fn join(&mut self, edges: &[Edge]) -> State {
        let mut cuts = Vec::with_capacity(2 * edges.len());
        for edge in edges {
            cuts.extend_from_slice(&[usize::from(edge.first), usize::from(edge.last) + 1]);
        }
        cuts.sort_unstable();
        cuts.dedup();
        let mut pieces = [0u16; 257];
        for (index, &cut) in (0..).zip(&cuts) {
            pieces[cut] = index;
        }
        let mut targets = vec![Vec::new(); cuts.len().saturating_sub(1)];
        for edge in edges {
            for piece in pieces[usize::from(edge.first)]..pieces[usize::from(edge.last) + 1] {
                targets[usize::from(piece)].push(edge.target);
            }
        }
        let mut state = State::default();
        for (piece, targets) in targets.into_iter().enumerate() {
            let target = self.state_of(targets);
            state.push(Edge {
                first: cuts[piece] as u8,
                last: (cuts[piece + 1] - 1) as u8,
                target,
            });
        }
        state
    }

    /// The state of all that `nodes` lead to without a byte.
    fn state_of(&mut self, nodes: Vec<usize>) -> usize {
        match nodes[..] {
            [] => DEAD,
            [only] => self.by_node[only].unwrap_or_else(|| {
                let state = self.close(nodes);
                *self.by_node[only].insert(state)
            }),
            _ => self.close(nodes),
        }
    }

    fn close(&mut self, mut pending: Vec<usize>) -> usize {
        let mark = self.visits + 1;
        let mut members = Vec::new();
        while let Some(node) = pending.pop() {
            self.visits += 1;
            if std::mem::replace(&mut self.marks[node], mark) != mark {
                match &self.nodes[node] {
                    Node::Fork(others) => pending.extend_from_slice(others),
                    Node::Edges(_) | Node::Match(_) => members.push(node),
                }
            }
        }
        members.sort_unstable();
        *self.by_members.entry(members).or_insert_with_key(|members| {
            self.members.push(members.clone());
            self.members.len() - 1
        })
    }
}

/// `culprit` is a pattern that passes a limit by itself.
fn too_large(
    grammar: &Grammar,
    culprit: Option<(&Pattern, Limit)>,
    limit: Limit,
) -> Box<Diagnostic> {
    let culprit =
        culprit.map(|(one, limit)| (one.place, format!("{} needs", describe(grammar, one)), limit));
    let (place, subject, limit) =
        culprit.unwrap_or((Place::GRAMMAR, "the token patterns together need".into(), limit));
    let reason = match limit {
        Limit::States => format!("the limit is {} states", Dfa::MAX_STATES),
        Limit::Work => "it takes too much work to build".into(),
    };
    let message = format!("{subject} too large a scanner ({reason})");
    Box::new(Diagnostic::error(place, message).help(
        "counted repeats multiply states, and more so over Unicode classes such as `\\w`: \
         use `+` and check the length in an action, or use ASCII classes",
    ))
}

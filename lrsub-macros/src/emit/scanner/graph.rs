//! The part of one mode's DFA that becomes code, with several states to a node where that is faster.

use std::ops::RangeInclusive;

use lrsub_tablegen::Terminal;
use lrsub_tablegen::scanner::{DEAD, Dfa};

use super::keywords::{Lookup, Names};

/// With more ranges than this, testing a word at a time is no faster than a byte at a time.
const MAX_RUN_RANGES: usize = 6;

/// The bytes of the characters that are not ASCII.
const SEQUENCES: [&[RangeInclusive<u8>]; 8] = [
    &[0xc2..=0xdf, TAIL],
    &[0xe0..=0xe0, 0xa0..=0xbf, TAIL],
    &[0xe1..=0xec, TAIL, TAIL],
    &[0xed..=0xed, 0x80..=0x9f, TAIL],
    &[0xee..=0xef, TAIL, TAIL],
    &[0xf0..=0xf0, 0x90..=0xbf, TAIL, TAIL],
    &[0xf1..=0xf3, TAIL, TAIL, TAIL],
    &[0xf4..=0xf4, 0x80..=0x8f, TAIL, TAIL],
];
const TAIL: RangeInclusive<u8> = 0x80..=0xbf;

/// Ranges of bytes, each by its first and its last, in order.
pub type Ranges = Vec<(u8, u8)>;

/// ASCII bytes on which a node leads back to itself.
#[derive(Clone)]
pub enum Run {
    While(Ranges),
    Until(Ranges),
}

/// What is read on the way to the next node, beyond the byte that chose the way.
#[derive(Clone, PartialEq, Eq)]
pub enum Rest {
    /// These bytes, if any.
    Bytes(Vec<u8>),
    /// The rest of a character, whichever it is.
    Character,
}

#[derive(Clone)]
pub struct Branch {
    pub bytes: Ranges,
    pub rest: Rest,
    /// `None` leaves the token to the tables.
    pub target: Option<usize>,
}

/// What a node does when no branch fits.
#[derive(Clone)]
pub enum Exit {
    Tables,
    Skip,
    Token(Terminal),
    Word(Lookup),
}

#[derive(Clone)]
pub struct Node {
    pub run: Option<Run>,
    pub branches: Vec<Branch>,
    pub exit: Exit,
}

/// The first node is the start.
pub struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    /// The `room` nodes, or at least the one, that are nearest to `start`.
    pub fn new(dfa: &Dfa, start: usize, room: usize) -> Self {
        let names = Names::find(dfa, start);
        let mut states = vec![start];
        let mut nodes = Vec::new();
        while let Some(&state) = states.get(nodes.len()) {
            let mut node = node(dfa, &names, state, state != start);
            for branch in &mut node.branches {
                branch.target = branch.target.and_then(|target| {
                    let known = states.iter().position(|&state| state == target);
                    known.or_else(|| {
                        (states.len() < room).then(|| states.push(target))?;
                        Some(states.len() - 1)
                    })
                });
            }
            nodes.push(node);
        }
        Self { nodes }
    }
}

/// The targets of its branches are still states. Only a node that was entered through a byte may have
/// a run: at the start, the text may be hidden.
fn node(dfa: &Dfa, names: &Names<'_>, state: usize, may_run: bool) -> Node {
    let mut branches = branches(dfa, names, state);
    let is_loop = |branch: &Branch| {
        branch.target == Some(state)
            && branch.rest == Rest::Bytes(Vec::new())
            && branch.bytes[0].0.is_ascii()
    };
    let run = branches.iter().position(is_loop).filter(|_| may_run).and_then(|index| {
        let bytes = &branches[index].bytes;
        // Long white space is mostly indentation, and spaces alone are much cheaper to test for.
        if let [_, .., (b' ', b' ')] = bytes[..] {
            return Some(Run::While(vec![(b' ', b' ')]));
        }
        let run = run(bytes)?;
        branches.remove(index);
        Some(run)
    });
    let exit = match dfa.outcome(state) {
        Some(outcome) if outcome.is_conditional() => {
            names.lookup(state, Terminal::UNDECIDED).map_or(Exit::Tables, Exit::Word)
        }
        Some(outcome) if outcome.is_plain() => match outcome.terminal {
            Some(name) => names.lookup(state, name).map_or(Exit::Token(name), Exit::Word),
            None => Exit::Skip,
        },
        _ => Exit::Tables,
    };
    Node { run, branches, exit }
}

/// No branch has both ASCII bytes and others.
fn branches(dfa: &Dfa, names: &Names<'_>, state: usize) -> Vec<Branch> {
    let mut branches: Vec<Branch> = Vec::new();
    let mut add = |(first, last): (u8, u8), rest: Rest, target: Option<usize>| {
        let is_alike = |branch: &&mut Branch| {
            (&branch.rest, branch.target, branch.bytes[0].0.is_ascii())
                == (&rest, target, first.is_ascii())
        };
        match branches.iter_mut().find(is_alike) {
            Some(branch) => match branch.bytes.last_mut() {
                Some(before) if before.1 + 1 == first => before.1 = last,
                _ => branch.bytes.push((first, last)),
            },
            None => branches.push(Branch { bytes: vec![(first, last)], rest, target }),
        }
    };
    let edges = &dfa.states[state].edges;
    for edge in edges.iter().filter(|edge| edge.first.is_ascii()) {
        let (bytes, target) = forced_bytes(dfa, edge.target);
        add((edge.first, edge.last.min(0x7f)), Rest::Bytes(bytes), Some(names.fold(target)));
    }
    let others: Vec<_> = edges.iter().filter(|edge| !edge.last.is_ascii()).collect();
    let takes_all_alike = matches!(others[..], [edge] if edge.first <= 0x80 && edge.last == 0xff);
    if !takes_all_alike && let Some(target) = after_any_character(dfa, state) {
        add((0x80, 0xff), Rest::Character, Some(names.fold(target)));
    } else if dfa.splits_characters {
        for edge in others {
            let target = Some(names.fold(edge.target));
            add((edge.first.max(0x80), edge.last), Rest::Bytes(Vec::new()), target);
        }
        // Only the tables know whether a token may end inside a character.
        if dfa.outcome(state).is_some() && may_be_inside_character(dfa, names, state) {
            for byte in TAIL.filter(|&byte| dfa.states[state].next(byte) == DEAD) {
                add((byte, byte), Rest::Character, None);
            }
        }
    } else if !others.is_empty() {
        add((0x80, 0xff), Rest::Character, None);
    }
    branches
}

fn may_be_inside_character(dfa: &Dfa, names: &Names<'_>, state: usize) -> bool {
    let mut edges = dfa.states.iter().flat_map(|state| &state.edges);
    edges.any(|edge| !edge.last.is_ascii() && names.fold(edge.target) == state)
}

/// The bytes that must come after `state`, as `rue` after the `t` of JSON, and the state after them.
fn forced_bytes(dfa: &Dfa, mut state: usize) -> (Vec<u8>, usize) {
    let mut bytes = Vec::new();
    // Every state leads to a match, so this ends.
    while let ([edge], None) = (&dfa.states[state].edges[..], dfa.states[state].outcome)
        && edge.first == edge.last
    {
        bytes.push(edge.first);
        state = edge.target;
    }
    (bytes, state)
}

/// The state that every character but the ASCII ones leads to, if there is one.
fn after_any_character(dfa: &Dfa, state: usize) -> Option<usize> {
    let follow = |state: usize, bytes: &RangeInclusive<u8>| {
        let edges = &dfa.states[state].edges;
        let edge =
            edges.iter().find(|edge| edge.first <= *bytes.start() && *bytes.end() <= edge.last);
        edge.map_or(DEAD, |edge| edge.target)
    };
    let mut targets = SEQUENCES.iter().map(|sequence| sequence.iter().fold(state, follow));
    let target = targets.next().filter(|&target| target != DEAD)?;
    targets.all(|other| other == target).then_some(target)
}

fn run(inside: &Ranges) -> Option<Run> {
    let firsts = [0].into_iter().chain(inside.iter().map(|&(_, last)| last + 1));
    let ends = inside.iter().map(|&(first, _)| first).chain([0x80]);
    let gaps = firsts.zip(ends).filter(|(first, end)| first < end);
    let outside: Ranges = gaps.map(|(first, end)| (first, end - 1)).collect();
    let fewest = inside.len().min(outside.len());
    let run = if inside.len() == fewest { Run::While(inside.clone()) } else { Run::Until(outside) };
    (fewest <= MAX_RUN_RANGES).then_some(run)
}

//! Builds the scanner: one DFA over bytes for all the patterns of a grammar.
//!
//! `syntax` checks each pattern, `nfa` and `subsets` make the states, `winners` picks what each accepts,
//! `merge` drops those that are not needed, and `tables` lays out the rest for the runtime. On the way,
//! `extensions` reads `(?&NAME)` and lookaheads, `names` expands the former, `variants` splits the latter
//! off, and `lookaheads` compiles them.

mod excerpt;
mod extensions;
mod line_ends;
mod lookaheads;
mod mark;
mod merge;
mod names;
mod nfa;
mod samples;
mod subsets;
mod syntax;
mod tables;
mod variants;
mod winners;

pub use lrsub_runtime::scanner::{Callback, Lexicon, Link, Lookahead, Mode, Switch};
pub use tables::Tables;

use crate::Terminal;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ModeSwitch, Pattern};

/// The state in which nothing can match any more.
pub const DEAD: usize = 0;

/// The transitions of a state on a range of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The lowest byte.
    pub first: u8,
    /// The highest byte.
    pub last: u8,
    /// The state that they lead to.
    pub target: usize,
}

/// A state of a [`Dfa`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    /// In the order of their bytes. Any other byte leads to [`DEAD`].
    pub edges: Vec<Edge>,
    /// If it accepts, the index of its best outcome in [`Dfa::outcomes`].
    pub outcome: Option<usize>,
}

impl State {
    /// Where `byte` leads.
    pub fn next(&self, byte: u8) -> usize {
        let edge = self.edges.iter().find(|edge| edge.first <= byte && byte <= edge.last);
        edge.map_or(DEAD, |edge| edge.target)
    }

    /// Adds an edge on higher bytes than any so far.
    fn push(&mut self, edge: Edge) {
        match self.edges.last_mut() {
            _ if edge.target == DEAD => {}
            Some(last) if last.target == edge.target && last.last + 1 == edge.first => {
                last.last = edge.last;
            }
            _ => self.edges.push(edge),
        }
    }
}

/// What a match means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    /// As in [`Pattern::skip_kind`].
    pub skip_kind: u8,
    /// What it does to the stack of modes.
    pub switch: Switch,
    /// As in [`Pattern::callback`].
    pub callback: Option<String>,
    /// As in [`Pattern::is_contextual`].
    pub is_contextual: bool,
    /// As in [`Pattern::guard`].
    pub guard: Option<u16>,
    /// What must hold of the text after the match.
    pub lookaheads: Vec<Lookahead>,
    /// If it is conditional, the index of the next best outcome of the same text.
    pub fallback: Option<usize>,
}

impl Outcome {
    /// Whether it depends on more than the text that it matches.
    pub fn is_conditional(&self) -> bool {
        self.is_contextual || self.guard.is_some() || !self.lookaheads.is_empty()
    }

    /// Whether it is unconditional, and does no more than end a token or skipped text.
    pub fn is_plain(&self) -> bool {
        self.switch == Switch::Stay && self.callback.is_none() && !self.is_conditional()
    }

    fn of(pattern: &Pattern, lookaheads: &[Lookahead]) -> Self {
        let switch = match pattern.switch {
            ModeSwitch::Stay => Switch::Stay,
            ModeSwitch::Push(mode) => Switch::Push(mode.0),
            ModeSwitch::Pop => Switch::Pop,
        };
        Self {
            terminal: pattern.terminal,
            skip_kind: pattern.skip_kind,
            switch,
            callback: pattern.callback.clone(),
            is_contextual: pattern.is_contextual,
            guard: pattern.guard,
            lookaheads: lookaheads.to_vec(),
            fallback: None,
        }
    }
}

/// The scanner of a grammar. Fields that [`Lexicon`] has too mean the same there.
#[derive(Clone, Debug, Default)]
pub struct Dfa {
    /// In the order that [`Lexicon`] describes. Each but [`DEAD`] leads to a match.
    pub states: Vec<State>,
    /// What the matches mean.
    pub outcomes: Vec<Outcome>,
    /// Indexed by [`ModeId`](crate::grammar::ModeId).
    pub modes: Vec<Mode>,
    /// The start state of the first mode, with the patterns that begin with `\A`.
    pub opening: u16,
    /// Whether some pattern matches bytes that are not UTF-8.
    pub splits_characters: bool,
    /// Whether a byte-order mark is scanned like any other text.
    pub sees_mark: bool,
    /// The names of skipped text.
    pub skip_names: Vec<String>,
    /// Text to put between two tokens.
    pub separator: String,
    /// Literals, each with the regex token that it beats.
    pub shadows: Vec<(Terminal, Terminal)>,
    /// The DFA in which each [`Lookahead`] starts, if there is any.
    pub lookaheads: Option<Box<Dfa>>,
    /// About the patterns that never match, or not where they seem to.
    pub warnings: Vec<Diagnostic>,
    samples: Vec<Option<String>>,
}

impl Dfa {
    /// The most states, counted before any are merged.
    pub const MAX_STATES: usize = 30_000;

    /// Builds the scanner, or says all that is wrong with the patterns. With no patterns it matches
    /// nothing.
    pub fn build(grammar: &Grammar) -> Result<Self, Vec<Diagnostic>> {
        let (parsed, mut errors, unused) = syntax::parse_all(grammar);
        let automata = subsets::build(grammar, &parsed)
            .and_then(|subsets| Ok((subsets, lookaheads::build(grammar, &parsed)?)));
        let (subsets, lookaheads) = match automata {
            Ok(automata) => automata,
            Err(too_large) => return Err(errors.into_iter().chain([*too_large]).collect()),
        };
        let (mut dfa, ties) = winners::choose(grammar, &parsed, subsets, lookaheads);
        errors.extend(ties);
        if !errors.is_empty() {
            return Err(errors);
        }
        dfa.warnings.extend(line_ends::swallowed(grammar, &dfa));
        dfa.warnings.extend(unused);
        dfa.merge_states();
        dfa.choose_samples(grammar)?;
        Ok(dfa)
    }

    /// Text that lexes as `terminal`: the grammar's own sample, or else a shortest text.
    ///
    /// `None` if there is no such text, or only a callback could tell.
    pub fn sample(&self, terminal: Terminal) -> Option<String> {
        self.samples.get(terminal.index())?.clone()
    }

    /// The best outcome of `state`, if it accepts.
    pub fn outcome(&self, state: usize) -> Option<&Outcome> {
        self.states[state].outcome.map(|index| &self.outcomes[index])
    }

    /// The outcomes of `state`, the best first. Only the last can be unconditional.
    fn chain(&self, state: usize) -> impl Iterator<Item = &Outcome> {
        std::iter::successors(self.outcome(state), |it| Some(&self.outcomes[it.fallback?]))
    }

    fn starts(&self) -> Vec<usize> {
        self.modes.iter().map(|mode| mode.start).chain([self.opening]).map(usize::from).collect()
    }
}

/// What messages call a pattern: `"if"`, `NAME`, `skip r"\s+"`.
fn describe(grammar: &Grammar, pattern: &Pattern) -> String {
    match pattern.terminal {
        Some(terminal) => {
            format!("`{}`", grammar.spell(crate::grammar::Symbol::Terminal(terminal)))
        }
        None if pattern.skip_kind > 0 => {
            format!("`{}`", grammar.skip_names[usize::from(pattern.skip_kind) - 1])
        }
        None => format!("the skip pattern `{}`", printable(&pattern.text)),
    }
}

/// `text` with its control characters escaped.
fn printable(text: &str) -> String {
    let show = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    text.chars().map(show).collect()
}

//! Numbers states and actions as the runtime's tables want them.

use std::collections::BTreeMap;

use lrsub_runtime::tables::{Action, ActionCodec, Matrix, Split};

use crate::automaton::{Automaton, Decision, Move, State};
use crate::grammar::Grammar;
use crate::{RuleId, StateId, Terminal};

/// The cell that each further terminal leads to.
type Branches = Vec<(Terminal, u16)>;

/// The cells for the states and decisions of one automaton.
pub(super) struct Numbering<'a> {
    /// The states that get a row, in order.
    pub rows: Vec<&'a State>,
    /// The number of each state of the automaton, or `None` for the one after the end of input.
    pub states: Vec<Option<usize>>,
    /// The choices of each split.
    pub splits: Vec<Vec<u16>>,
    /// The trie of lookahead strings.
    pub lookaheads: Vec<(u32, u16)>,
    known_splits: BTreeMap<(Vec<u16>, Branches), Split>,
    codec: ActionCodec,
    keeps_conflicts: bool,
}

impl<'a> Numbering<'a> {
    pub fn new(grammar: &Grammar, automaton: &'a Automaton, keeps_conflicts: bool) -> Self {
        let has_row = |state: &&State| !is_final(state) && only_reduction(state).is_none();
        let rows: Vec<_> = automaton.states.iter().filter(has_row).collect();
        let mut next_row = 0..;
        let number = |state| match only_reduction(state) {
            _ if is_final(state) => None,
            Some(rule) => Some(rows.len() + rule.index()),
            None => next_row.next(),
        };
        let states = automaton.states.iter().map(number).collect();
        let (splits, lookaheads, known_splits) = Default::default();
        let codec = ActionCodec { rows: rows.len(), rules: grammar.rules.len() };
        Self { rows, states, splits, lookaheads, known_splits, codec, keeps_conflicts }
    }

    /// Whether every cell so far fits in its 16 bits.
    pub fn fits(&self) -> bool {
        self.codec.fits(self.splits.len())
    }

    /// The number of `state`, unless it is the one after the end of input.
    pub fn state(&self, state: StateId) -> Option<u16> {
        self.states[state.index()].map(|number| number as u16)
    }

    /// The cell for `decision`. Unless conflicts are kept, they go yacc's way.
    pub fn cell(&mut self, decision: &Decision) -> u16 {
        match decision {
            Decision::Forbidden => self.codec.encode(Action::Error),
            Decision::Move(only) => self.step(*only),
            Decision::Conflict(moves) if !self.keeps_conflicts => self.step(moves[0]),
            Decision::ForbiddenConflict(_) if !self.keeps_conflicts => {
                self.codec.encode(Action::Error)
            }
            Decision::Lookahead(strings) if !self.keeps_conflicts => self.branch(strings, 1),
            _ => {
                let moves = decision.cases().flat_map(Decision::moves);
                self.split(moves.map(|&choice| self.step(choice)).collect(), Vec::new())
            }
        }
    }

    /// The cell for `step`. To shift the end of input is to accept.
    pub fn step(&self, step: Move) -> u16 {
        self.codec.encode(match step {
            Move::Shift(state) => {
                self.state(state).map_or(Action::Accept, |number| Action::Shift(StateId(number)))
            }
            Move::Reduce(rule) => Action::Reduce(rule),
        })
    }

    /// The node of the trie for `strings`, which agree in their first `depth` terminals.
    fn branch(&mut self, strings: &[(Vec<Terminal>, Decision)], depth: usize) -> u16 {
        let mut groups = BTreeMap::<Terminal, Vec<_>>::new();
        for entry in strings {
            match entry.0.get(depth) {
                Some(&terminal) => groups.entry(terminal).or_default().push(entry.clone()),
                None => return self.cell(&entry.1),
            }
        }
        let branch = |(terminal, group): (_, Vec<_>)| (terminal, self.branch(&group, depth + 1));
        let branches: Vec<_> = groups.into_iter().map(branch).collect();
        let choices = strings.iter().map(|(_, decision)| self.cell(decision)).collect();
        self.split(choices, branches)
    }

    fn split(&mut self, mut choices: Vec<u16>, branches: Branches) -> u16 {
        let error = self.codec.encode(Action::Error);
        choices.retain(|&cell| cell != error);
        choices.sort_unstable();
        choices.dedup();
        if choices.len() < 2 && branches.is_empty() {
            return choices.pop().unwrap_or(error);
        }
        let split = self.known_splits.entry((choices, branches)).or_insert_with_key(|key| {
            let split = Split(self.splits.len() as u16);
            self.splits.push(key.0.clone());
            for &(terminal, cell) in &key.1 {
                self.lookaheads.push((Matrix::key(split.0, terminal.0), cell));
            }
            split
        });
        self.codec.encode(Action::Split(*split))
    }
}

pub(super) fn is_final(state: &State) -> bool {
    state.kernel.iter().any(|item| item.rule == RuleId::ACCEPT && item.dot == 2)
}

/// The rule that `state` reduces by, if it was entered by that rule's last symbol and does nothing else.
fn only_reduction(state: &State) -> Option<RuleId> {
    let [item] = state.kernel[..] else { return None };
    let reduces =
        |(_, decision): &(_, Decision)| *decision == Decision::Move(Move::Reduce(item.rule));
    let is_only = state.gotos.is_empty() && state.actions.iter().all(reduces);
    (is_only && !state.actions.is_empty()).then_some(item.rule)
}

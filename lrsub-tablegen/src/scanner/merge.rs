//! Makes the DFA smaller, and puts its states in the runtime's order.
//!
//! Only states with the same outcome and the same successors are merged. That finds shared tails
//! at a small part of the cost of minimising.

use std::collections::HashMap;

use super::{DEAD, Dfa, Edge, State};
use crate::sort_by_key;

/// Each round merges one more byte of shared tails, and stopping early does no harm.
const MAX_ROUNDS: usize = 8;

impl Dfa {
    pub(super) fn merge_states(&mut self) {
        let nearest = self.nearest_outcomes();
        let live = |state: usize| if nearest[state].is_some() { state } else { DEAD };
        self.redirect(&(0..self.states.len()).map(live).collect::<Vec<_>>());
        for _ in 0..MAX_ROUNDS {
            let mut known = HashMap::with_capacity(self.states.len());
            let first_alike = |(index, state)| *known.entry(state).or_insert(index);
            let alike: Vec<usize> = self.states.iter().enumerate().map(first_alike).collect();
            if known.len() == self.states.len() {
                break;
            }
            self.redirect(&alike);
        }
    }

    /// Puts `stand_ins[state]` in the place of each state, drops those replaced, and sorts the rest.
    fn redirect(&mut self, stand_ins: &[usize]) {
        let mut kept: Vec<usize> = (0..stand_ins.len()).filter(|&s| stand_ins[s] == s).collect();
        sort_by_key(&mut kept, |&index| {
            let State { edges, outcome } = &self.states[index];
            outcome.map(|_| edges.iter().all(|edge| stand_ins[edge.target] == DEAD))
        });
        let mut numbers = vec![DEAD; stand_ins.len()];
        for (number, &state) in kept.iter().enumerate() {
            numbers[state] = number;
        }
        let renumber = |state: usize| numbers[stand_ins[state]];
        let rebuild = |&index: &usize| {
            let old = &self.states[index];
            let mut new =
                State { edges: Vec::with_capacity(old.edges.len()), outcome: old.outcome };
            for &edge in &old.edges {
                new.push(Edge { target: renumber(edge.target), ..edge });
            }
            new
        };
        self.states = kept.iter().map(rebuild).collect();
        for start in self.modes.iter_mut().map(|mode| &mut mode.start).chain([&mut self.opening]) {
            *start = renumber(usize::from(*start)) as u16;
        }
    }

    /// For each state, the outcome that the fewest bytes lead to.
    pub(super) fn nearest_outcomes(&self) -> Vec<Option<usize>> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for (source, state) in self.states.iter().enumerate() {
            for edge in &state.edges {
                sources[edge.target].push(source);
            }
        }
        let mut nearest: Vec<_> = self.states.iter().map(|state| state.outcome).collect();
        let mut queue: std::collections::VecDeque<usize> =
            (0..nearest.len()).filter(|&state| nearest[state].is_some()).collect();
        while let Some(state) = queue.pop_front() {
            for &source in &sources[state] {
                if nearest[source].is_none() {
                    nearest[source] = nearest[state];
                    queue.push_back(source);
                }
            }
        }
        nearest
    }
}

//! Lays the DFA out as the runtime's [`Lexicon`].

use std::collections::HashMap;

use lrsub_runtime::scanner as runtime;

use super::{Callback, DEAD, Dfa, Lexicon, Link, Outcome};

/// The parts of a [`Lexicon`] that a [`Dfa`] does not hold as they stand.
#[derive(Clone, Debug)]
pub struct Tables {
    /// See [`Lexicon::columns`].
    pub columns: [u8; 256],
    /// See [`Lexicon::cells`].
    pub cells: Vec<u8>,
    /// See [`Lexicon::outcome_cells`].
    pub outcome_cells: Vec<u8>,
    /// See [`Lexicon::row_length`].
    pub row_length: usize,
    /// See [`Lexicon::has_wide_cells`].
    pub has_wide_cells: bool,
    /// See [`Lexicon::first_accepting`].
    pub first_accepting: u16,
    /// See [`Lexicon::first_final`].
    pub first_final: u16,
}

impl Dfa {
    /// The transitions as a table, with one column for all the bytes that no state tells apart.
    pub fn tables(&self) -> Tables {
        let (columns, row_length) = self.columns();
        let first_accepting = self.states.partition_point(|state| state.outcome.is_none()) as u16;
        let first_final =
            self.states.partition_point(|state| state.outcome.is_none() || !state.edges.is_empty());
        let mut targets = vec![DEAD; first_final * row_length];
        for (state, row) in self.states.iter().zip(targets.chunks_mut(row_length)) {
            for edge in &state.edges {
                for byte in edge.first..=edge.last {
                    row[usize::from(columns[usize::from(byte)])] = edge.target;
                }
            }
        }
        let outcomes: Vec<_> =
            self.nearest_outcomes().into_iter().map(|one| one.unwrap_or(0)).collect();
        let has_wide_cells = self.states.len().max(self.outcomes.len()) > 256;
        let [cells, outcome_cells] = [targets, outcomes].map(|numbers| {
            let mut bytes = Vec::new();
            for number in numbers {
                bytes.push(number as u8);
                if has_wide_cells {
                    bytes.push((number >> 8) as u8);
                }
            }
            bytes
        });
        let first_final = first_final as u16;
        Tables {
            columns,
            cells,
            outcome_cells,
            row_length,
            has_wide_cells,
            first_accepting,
            first_final,
        }
    }

    /// Whether a function finds the rest of some match.
    pub fn has_callbacks(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.callback.is_some())
    }

    /// Whether some outcome is contextual or guarded.
    pub fn has_conditions(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.is_contextual || outcome.guard.is_some())
    }

    /// Whether some pattern ends in a lookahead.
    pub fn has_lookaheads(&self) -> bool {
        self.outcomes.iter().any(|outcome| !outcome.lookaheads.is_empty())
    }

    /// For each outcome, [`Link::meaning`]. `None` if no outcome is conditional.
    pub fn meanings(&self) -> Option<Vec<u16>> {
        let mut known = HashMap::new();
        let meaning = |(index, outcome): (usize, &Outcome)| {
            let bare = Outcome { lookaheads: Vec::new(), fallback: None, ..outcome.clone() };
            *known.entry(bare).or_insert(index as u16)
        };
        let is_needed = self.outcomes.iter().any(Outcome::is_conditional);
        is_needed.then(|| self.outcomes.iter().enumerate().map(meaning).collect())
    }

    /// Whether it has modes, callbacks, conditional patterns or ones that begin with `\A`.
    pub fn has_extras(&self) -> bool {
        !matches!(self.modes[..], [mode] if mode.start == self.opening)
            || !self.outcomes.iter().all(Outcome::is_plain)
    }

    /// Whether a walk can go so far with no match that the scanner would remember it.
    pub fn has_overruns(&self) -> bool {
        let is_unmatched = |&state: &usize| self.states[state].outcome.is_none();
        let mut reached: Vec<_> = (0..self.states.len()).filter(is_unmatched).collect();
        for _ in 0..runtime::SHORT_OVERRUN {
            let edges = reached.iter().flat_map(|&state| &self.states[state].edges);
            reached = edges.map(|edge| edge.target).filter(is_unmatched).collect();
            reached.sort_unstable();
            reached.dedup();
        }
        !reached.is_empty()
    }

    /// A lexicon that lives as long as the process. `callbacks` finds a callback by its name.
    pub fn leak(&self, mut callbacks: impl FnMut(&str) -> Callback) -> &'static Lexicon {
        Box::leak(Box::new(self.lexicon(&mut callbacks)))
    }

    fn lexicon(&self, mut callbacks: &mut dyn FnMut(&str) -> Callback) -> Lexicon {
        let conditions = self.meanings().map(|meanings| {
            let links = self.outcomes.iter().zip(meanings).map(|(outcome, meaning)| Link {
                meaning,
                fallback: outcome.fallback.map(|index| index as u16),
                lookaheads: outcome.lookaheads.clone().leak(),
            });
            let lookaheads =
                self.lookaheads.as_ref().map_or(Lexicon::NONE, |it| it.lexicon(callbacks));
            &*Box::leak(Box::new(runtime::Conditions::new(
                Vec::from_iter(links).leak(),
                lookaheads,
            )))
        });
        let tables = self.tables();
        let outcomes = self.outcomes.iter().map(|outcome| runtime::Outcome {
            terminal: outcome.terminal,
            skip_kind: outcome.skip_kind,
            switch: outcome.switch,
            callback: outcome.callback.as_deref().map(&mut callbacks),
            is_contextual: outcome.is_contextual,
            guard: outcome.guard,
        });
        Lexicon {
            columns: Box::leak(Box::new(tables.columns)),
            cells: tables.cells.leak(),
            outcome_cells: tables.outcome_cells.leak(),
            row_length: tables.row_length,
            has_wide_cells: tables.has_wide_cells,
            first_accepting: tables.first_accepting,
            first_final: tables.first_final,
            outcomes: outcomes.collect::<Vec<_>>().leak(),
            has_callbacks: self.has_callbacks(),
            has_conditions: self.has_conditions(),
            has_lookaheads: self.has_lookaheads(),
            conditions,
            modes: self.modes.clone().leak(),
            opening: self.opening,
            splits_characters: self.splits_characters,
            sees_mark: self.sees_mark,
            skip_names: Vec::from_iter(self.skip_names.iter().map(|name| &*name.clone().leak()))
                .leak(),
            separator: self.separator.clone().leak(),
            shadows: self.shadows.clone().leak(),
        }
    }

    /// The column of each byte, and how many there are.
    fn columns(&self) -> ([u8; 256], usize) {
        let mut targets = vec![vec![DEAD as u16; self.states.len()]; 256];
        for (index, state) in self.states.iter().enumerate() {
            for edge in &state.edges {
                for byte in edge.first..=edge.last {
                    targets[usize::from(byte)][index] = edge.target as u16;
                }
            }
        }
        let mut bytes: Vec<usize> = Vec::new();
        let columns = std::array::from_fn(|byte| {
            let known = bytes.iter().position(|&other| targets[other] == targets[byte]);
            known.unwrap_or_else(|| {
                bytes.push(byte);
                bytes.len() - 1
            }) as u8
        });
        (columns, bytes.len())
    }
}

//! The figures that Bison reports about an automaton, counted in its way.

use super::{Automaton, Move};
use crate::RuleId;
use crate::analysis::Analysis;

/// The size of an automaton, and of its conflicts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The useful productions, without `$accept: start $end`.
    pub rules: usize,
    /// The reachable states, with the one after the end of input.
    pub states: usize,
    /// One for each state and token that keep a shift and a reduction.
    pub shift_reduce: usize,
    /// n - 1 for each state and token that keep n reductions.
    pub reduce_reduce: usize,
}

impl Automaton {
    /// Counts as Bison does. Where later tokens decide, a token counts as its worst strings do.
    pub fn counts(&self, analysis: &Analysis) -> Counts {
        let rules = analysis.useful_rules().skip(1).count();
        let mut counts = Counts { rules, states: self.states.len(), ..Counts::default() };
        for (_, decision) in self.states.iter().flat_map(|state| &state.actions) {
            let (mut shift_reduce, mut reduce_reduce) = (0, 0);
            for case in decision.cases() {
                if let [first, rest @ ..] = case.moves()
                    && !rest.is_empty()
                {
                    let shifts = usize::from(matches!(first, Move::Shift(_)));
                    shift_reduce = shift_reduce.max(shifts);
                    reduce_reduce = reduce_reduce.max(rest.len() - shifts);
                }
            }
            counts.shift_reduce += shift_reduce;
            counts.reduce_reduce += reduce_reduce;
        }
        counts
    }

    /// The shift/reduce and the reduce/reduce conflicts of one production, as Bison counts them for its
    /// `%expect`: wherever it can be reduced, one for each other move.
    pub fn conflicts_of(&self, rule: RuleId) -> [usize; 2] {
        let decisions = self.states.iter().flat_map(|state| &state.actions);
        decisions.fold([0, 0], |[shift_reduce, reduce_reduce], (_, decision)| {
            let cases = decision.cases().map(|case| case.moves());
            let own = cases.filter(|moves| moves.contains(&Move::Reduce(rule)));
            let Some(worst) = own.max_by_key(|moves| moves.len()) else {
                return [shift_reduce, reduce_reduce];
            };
            let shifts = usize::from(matches!(worst[0], Move::Shift(_)));
            [shift_reduce + shifts, reduce_reduce + worst.len() - 1 - shifts]
        })
    }
}

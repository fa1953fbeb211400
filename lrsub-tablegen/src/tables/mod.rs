//! Turns an automaton into the arrays and maps that the runtime reads.

mod arrays;
mod brackets;
mod hidden;
mod inner_end;
mod matrix;
mod numbering;
mod prices;
mod sequels;
mod shapes;
mod syntax;
mod units;

use std::collections::BTreeMap;

use lrsub_runtime::tables::{self as runtime, ActionCodec};

pub use arrays::{Lists, PerfectMap, cell_bytes, offset_bytes};
pub use hidden::Hidden;
pub(crate) use inner_end::without_inner_end;
pub use matrix::Matrix;
pub(crate) use prices::check_costs;
pub use sequels::Sequels;
pub use syntax::{Syntax, TerminalInfo};
pub use units::UnitChains;

use crate::automaton::{Automaton, Decision, Move, State};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::Grammar;
use crate::options::{Layout, Options};
use crate::{RuleId, StateId};
use matrix::{Row, fitting_layout};
use numbering::Numbering;

/// Past this many cells, the packed layout is refused.
const PACKED_CELL_LIMIT: usize = 32 << 20;

/// See [`runtime::Tables`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct Tables {
    pub rows: u16,
    pub terminal_count: u16,
    pub token_count: u16,
    pub lookahead: u8,
    pub generalized: bool,
    pub actions: Matrix,
    pub gotos: Matrix,
    pub lefts: Vec<u16>,
    pub lengths: Vec<u8>,
    pub splits: Lists,
    pub lookaheads: PerfectMap,
    pub long_gotos: Option<PerfectMap>,
    pub entry_states: Option<PerfectMap>,
    pub entered: Lists,
    pub sequels: Option<Sequels>,
    pub unit_chains: Option<UnitChains>,
    /// For each state, the rule and the dot of each item of its kernel.
    pub kernels: Lists,
    /// What the runtime calls each state of the automaton. The one after the end of input has no name.
    pub states: Vec<Option<StateId>>,
}

impl Tables {
    /// Lays `automaton` out. Unless `options` keep conflicts, they go yacc's way.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let mut numbering = Numbering::new(grammar, automaton, options.generalized);
        let states = numbering.rows.clone();
        let actions: Vec<_> =
            states.iter().map(|state| action_row(state, &mut numbering)).collect();
        let cell_count = states.len() * (grammar.terminals.len() + grammar.nonterminals.len());
        let layout = options.layout.unwrap_or(fitting_layout(cell_count));
        if !numbering.fits() {
            return Err(Diagnostic::error(Place::GRAMMAR, "the tables are too large")
                .note("states, twice the rules, and lookahead choices may be 65,535 in all")
                .help("use the `ielr` or `lalr` algorithm, or less lookahead"));
        } else if layout == Layout::Packed && cell_count > PACKED_CELL_LIMIT {
            let message = format!("packed tables would take {} MiB", cell_count >> 19);
            return Err(Diagnostic::error(Place::GRAMMAR, message).help("use the `compact` layout"));
        }

        let gotos = goto_rows(grammar, &numbering);
        let by_nonterminal =
            gotos.iter().map(|row| row.entries.iter().map(|entry| entry.1).collect());
        let (mut entered, is_hashed) = (Vec::new(), options.layout != Some(Layout::Compact));
        let [entry_states, long_gotos] =
            [shift_targets(grammar, &numbering, options), by_nonterminal.collect()]
                .map(|by_symbol| index_states(by_symbol, is_hashed, &mut entered));
        let kernel = |state: &&State| -> Vec<_> {
            state.kernel.iter().flat_map(|item| [item.rule.0, item.dot]).collect()
        };
        let is_deterministic = numbering.splits.is_empty();
        let unit_chains = match options.layout {
            None => UnitChains::new(grammar, automaton, &states),
            Some(_) => None,
        };
        Ok(Self {
            rows: states.len() as u16,
            terminal_count: grammar.terminals.len() as u16,
            token_count: grammar.token_count() as u16,
            lookahead: if numbering.lookaheads.is_empty() { 1 } else { options.lookahead as u8 },
            generalized: options.generalized && !is_deterministic,
            actions: Matrix::new(&actions, grammar.terminals.len(), layout),
            gotos: Matrix::new(&gotos, states.len(), layout),
            lefts: grammar.rules.iter().map(|rule| rule.left.0).collect(),
            lengths: grammar.rules.iter().map(|rule| rule.right.len() as u8).collect(),
            lookaheads: PerfectMap::new(&numbering.lookaheads),
            long_gotos,
            entry_states,
            entered: entered.into_iter().collect(),
            sequels: None,
            unit_chains,
            kernels: states.iter().map(kernel).collect(),
            states: numbering.states.iter().map(|number| number.map(StateId::new)).collect(),
            splits: numbering.splits.into_iter().collect(),
        })
    }

    /// What the cells of [`Self::actions`] mean.
    pub fn codec(&self) -> ActionCodec {
        ActionCodec { rows: self.rows.into(), rules: self.lengths.len() }
    }

    fn leak(&self) -> runtime::Tables {
        runtime::Tables {
            rows: self.rows,
            terminal_count: self.terminal_count,
            token_count: self.token_count,
            lookahead: self.lookahead,
            generalized: self.generalized,
            actions: self.actions.leak(),
            gotos: self.gotos.leak(),
            lefts: arrays::leak_cells(&self.lefts),
            lengths: self.lengths.clone().leak(),
            splits: self.splits.leak(),
            lookaheads: self.lookaheads.leak(),
            long_gotos: self.long_gotos.as_ref().map(PerfectMap::leak),
            entry_states: self.entry_states.as_ref().map(PerfectMap::leak),
            entered: self.entered.leak(),
            sequels: self.sequels.as_ref().map(Sequels::leak),
            unit_chains: self.unit_chains.as_ref().map(UnitChains::leak),
        }
    }
}

/// The default is the commonest reduction. Making it on a wrong token only delays the error.
fn action_row(state: &State, numbering: &mut Numbering<'_>) -> Row {
    let reductions = state.actions.iter().filter_map(|(_, decision)| match decision {
        Decision::Move(Move::Reduce(rule)) => Some(rule.0),
        _ => None,
    });
    let default =
        commonest(reductions).map_or(0, |rule| numbering.step(Move::Reduce(RuleId(rule))));
    let entry =
        |(terminal, decision): &(crate::Terminal, _)| (terminal.0, numbering.cell(decision));
    Row { entries: state.actions.iter().map(entry).collect(), default }
}

/// GOTO is never asked for an entry that it lacks, so any default will do.
fn goto_rows(grammar: &Grammar, numbering: &Numbering<'_>) -> Vec<Row> {
    let mut rows = vec![Row::default(); grammar.nonterminals.len()];
    for (state, number) in numbering.rows.iter().zip(0..) {
        for &(left, target) in &state.gotos {
            rows[left.index()]
                .entries
                .extend(numbering.state(target).map(|target| (number, target)));
        }
    }
    for row in &mut rows {
        row.default = commonest(row.entries.iter().map(|entry| entry.1)).unwrap_or(0);
    }
    rows
}

fn commonest(values: impl Iterator<Item = u16>) -> Option<u16> {
    let mut counts = BTreeMap::<u16, usize>::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}

/// For each terminal, the states that shifting it leads to.
fn shift_targets(grammar: &Grammar, numbering: &Numbering<'_>, options: &Options) -> Vec<Vec<u16>> {
    let mut targets = vec![Vec::new(); grammar.terminals.len()];
    let kept = if options.generalized { usize::MAX } else { 1 };
    for (terminal, decision) in numbering.rows.iter().flat_map(|state| &state.actions) {
        for step in decision.cases().flat_map(|case| case.moves().iter().take(kept)) {
            if let Move::Shift(state) = *step {
                targets[terminal.index()].extend(numbering.state(state));
            }
        }
    }
    targets
}

/// Adds each symbol's states to `lists`. If `is_hashed`, it leaves out those that have none, and gives
/// the map from a symbol to its list.
fn index_states(
    by_symbol: Vec<Vec<u16>>,
    is_hashed: bool,
    lists: &mut Vec<Vec<u16>>,
) -> Option<PerfectMap> {
    let mut entries = Vec::new();
    for (mut states, symbol) in by_symbol.into_iter().zip(0..) {
        if !(is_hashed && states.is_empty()) {
            states.sort_unstable();
            states.dedup();
            entries.push((symbol, lists.len() as u16));
            lists.push(states);
        }
    }
    is_hashed.then(|| PerfectMap::new(&entries))
}

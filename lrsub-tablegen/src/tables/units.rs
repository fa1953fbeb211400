//! Eliminates reductions by unit rules, after Sippu and Soisalon-Soininen, *Parsing Theory*, volume II.
//!
//! Their parser merges the states that a chain of such reductions passes through, and the next token
//! picks among the merged actions. Here the next token picks the last state of the chain, in GOTO. That
//! saves the same reductions and adds no state, so all drivers share one automaton, and one that has
//! to show every reduction ignores the chains.

use std::collections::HashMap;

use lrsub_runtime::tables as runtime;

use super::Matrix;
use super::matrix::{Row, fitting_layout};
use crate::analysis::relation::Relation;
use crate::automaton::{Automaton, Decision, Move, State};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::{Nonterminal, StateId, Terminal};

/// See [`runtime::UnitChains`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct UnitChains {
    pub starts: Matrix,
    pub ends: Matrix,
}

/// The first steps of the chains from one state: each left side, with the tokens that lead to it.
type Steps = Vec<(Nonterminal, Vec<Terminal>)>;

impl UnitChains {
    /// The chains of `automaton`, whose states with a row are `rows`. `None` if it has none, or more
    /// than a cell can number.
    pub(super) fn new(grammar: &Grammar, automaton: &Automaton, rows: &[&State]) -> Option<Self> {
        let ranks = ranks(grammar);
        let steps: Vec<Steps> = automaton.states.iter().map(|it| steps(grammar, it)).collect();
        let mut ends = Ends { rows: vec![Row::default()], ..Ends::default() };
        let mut starts = Vec::new();
        for under in rows {
            let has_steps = |(_, to): &&(_, StateId)| !steps[to.index()].is_empty();
            let mut gotos: Vec<_> = under.gotos.iter().filter(has_steps).collect();
            crate::sort_by_key(&mut gotos, |(phrase, _)| ranks[phrase.index()]);
            let mut entries: Vec<(u16, u16)> = Vec::new();
            for &(phrase, state) in gotos {
                let row_of = |(left, _): &(Nonterminal, _)| {
                    entries.iter().rfind(|entry| entry.0 == left.0).map_or(0, |entry| entry.1)
                };
                let steps = &steps[state.index()];
                let row = ends.row(state, steps, steps.iter().map(row_of).collect())?;
                entries.push((phrase.0, row));
            }
            crate::sort_by_key(&mut entries, |entry| entry.0);
            starts.push(Row { entries, default: 0 });
        }
        let matrix = |rows: &[Row], columns| {
            Matrix::new(rows, columns, fitting_layout(rows.len() * columns))
        };
        (ends.rows.len() > 1).then(|| Self {
            starts: matrix(&starts, grammar.nonterminals.len()),
            ends: matrix(&ends.rows, grammar.terminals.len()),
        })
    }

    pub(super) fn leak(&self) -> &'static runtime::UnitChains {
        Box::leak(Box::new(runtime::UnitChains {
            starts: self.starts.leak(),
            ends: self.ends.leak(),
        }))
    }
}

/// The rows of [`UnitChains::ends`], each once.
#[derive(Default)]
struct Ends {
    rows: Vec<Row>,
    by_entries: HashMap<Vec<(u16, u16)>, u16>,
    by_origin: HashMap<(StateId, Vec<u16>), u16>,
}

impl Ends {
    /// The row for the chains that take the `steps` of `state`, and go on from each by a row of `later`.
    fn row(&mut self, state: StateId, steps: &Steps, later: Vec<u16>) -> Option<u16> {
        let origin = (state, later);
        if let Some(&row) = self.by_origin.get(&origin) {
            return Some(row);
        }
        let mut entries = Vec::new();
        for ((left, terminals), &row) in steps.iter().zip(&origin.1) {
            let rest = &self.rows[usize::from(row)].entries;
            for &Terminal(next) in terminals {
                let found = rest.binary_search_by_key(&next, |entry| entry.0);
                entries.push((next, found.map_or(left.0, |index| rest[index].1)));
            }
        }
        crate::sort_by_key(&mut entries, |entry| entry.0);
        let fresh = u16::try_from(self.rows.len()).ok()?;
        let row = *self.by_entries.entry(entries).or_insert_with_key(|entries| {
            self.rows.push(Row { entries: entries.clone(), default: 0 });
            fresh
        });
        self.by_origin.insert(origin, row);
        Some(row)
    }
}

/// The one symbol of `rule`, if that is a nonterminal and the rule has no action.
fn renamed(rule: &Rule) -> Option<Nonterminal> {
    match rule.right[..] {
        [Symbol::Nonterminal(phrase)] if !rule.has_action => Some(phrase),
        _ => None,
    }
}

/// Orders the nonterminals so that each comes after those that it can be renamed to. Round a cycle,
/// which only a generalized grammar has, some chains are cut short.
fn ranks(grammar: &Grammar) -> Vec<u32> {
    let edge = |rule: &Rule| Some((renamed(rule)?.0.into(), rule.left.0.into()));
    let edges: Vec<_> = grammar.rules.iter().filter_map(edge).collect();
    Relation::new(grammar.nonterminals.len(), &edges).components()
}

fn steps(grammar: &Grammar, state: &State) -> Steps {
    let of_rule = |id| {
        renamed(grammar.rule(id))?;
        let reduces =
            |(_, decision): &&(_, Decision)| *decision == Decision::Move(Move::Reduce(id));
        let terminals: Vec<_> = state.actions.iter().filter(reduces).map(|entry| entry.0).collect();
        (!terminals.is_empty()).then_some((grammar.rule(id).left, terminals))
    };
    state.kernel.iter().filter_map(|item| of_rule(item.rule)).collect()
}

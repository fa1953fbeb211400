//! Makes the substring driver's long reductions ahead of time.
//!
//! When only one symbol of a stack is known, the stack's top is any state that the symbol leads to, and
//! every reduction by a production that is not empty is long. That leaves the same situation with
//! another symbol. So what one terminal does to it depends on the tables alone.

use std::collections::HashMap;

use lrsub_runtime::tables::{self as runtime, Action};

use super::matrix::Matrix;
use super::{Lists, Tables};
use crate::{RuleId, Terminal};

/// With more pairs of a symbol and a terminal, the table would not stay in the cache.
const MAX_CELLS: usize = 32 * 1024;

/// The most states and symbols visited in all, which keeps the build quick and the lists short.
const MAX_STEPS: usize = 400_000;

/// The root of the states that have yet to act.
const WAITING: u16 = 0;

/// See [`runtime::Sequels`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the runtime's type explains the fields")]
pub struct Sequels {
    pub index: Matrix,
    pub lists: Lists,
}

/// What the states of one symbol do at once, when some terminal is next.
#[derive(Clone, Default)]
struct Moves {
    /// Each new root, with the state under it if that can matter.
    stacks: Vec<(u16, Option<u16>)>,
    /// The symbols that they reduce to.
    lefts: Vec<usize>,
}

impl Sequels {
    /// `None` unless the tables are packed, small, and decided by one token. The grammar must have no
    /// cycle.
    pub(crate) fn new(tables: &Tables) -> Option<Self> {
        let Matrix::Packed { cells: actions, .. } = &tables.actions else { return None };
        let (entered, terminals) = (entered_by_symbol(tables)?, usize::from(tables.terminal_count));
        if entered.len() * terminals > MAX_CELLS || tables.generalized || tables.lookahead > 1 {
            return None;
        }
        let (mut cells, mut lists) = (Vec::new(), vec![Vec::new()]);
        let (mut known, mut steps) = (HashMap::from([(Vec::new(), 0)]), 0);
        let uncovers = uncovers_child(tables);
        for (column, entry_states) in actions.chunks(tables.rows.into()).zip(&entered) {
            let mut moves: Vec<_> =
                entered.iter().map(|states| moves(tables, column, states, &uncovers)).collect();
            moves[Terminal::END.index()].stacks =
                entry_states.iter().map(|&root| (root, None)).collect();
            let mut seen_from = vec![usize::MAX; moves.len()];
            for symbol in 0..moves.len() {
                let stacks = gather(symbol, &moves, &mut seen_from, &mut steps);
                if steps > MAX_STEPS {
                    return None;
                }
                cells.push(match stacks.is_empty() {
                    true => 0,
                    false => *known.entry(stacks).or_insert_with_key(|stacks| {
                        lists.push(encode(stacks));
                        lists.len() as u16 - 1
                    }),
                });
            }
        }
        let index = Matrix::Packed { rows: entered.len(), cells };
        Some(Self { index, lists: lists.into_iter().collect() })
    }

    pub(super) fn leak(&self) -> runtime::Sequels {
        runtime::Sequels { index: self.index.leak(), lists: self.lists.leak() }
    }
}

/// The states that each terminal leads to, and then those of each nonterminal.
fn entered_by_symbol(tables: &Tables) -> Option<Vec<&[u16]>> {
    let terminals = usize::from(tables.terminal_count);
    let mut entered = vec![&[][..]; terminals + usize::from(*tables.lefts.iter().max()?) + 1];
    for (map, first) in [(&tables.entry_states, 0), (&tables.long_gotos, terminals)] {
        for &(symbol, list) in &map.as_ref()?.entries {
            entered[first + symbol as usize] = tables.entered.get(list.into());
        }
    }
    Some(entered)
}

/// For each state, whether a production can begin with the symbol that led to it. If none can, every
/// reduction passes over the state below.
fn uncovers_child(tables: &Tables) -> Vec<bool> {
    let has_first_dot = |row| tables.kernels.get(row).chunks(2).any(|item| item[1] == 1);
    let by_row = (0..tables.rows.into()).map(has_first_dot);
    by_row.chain(tables.lengths.iter().map(|&length| length == 1)).collect()
}

/// What `states` do on the terminal whose `column` of ACTION is given.
fn moves(tables: &Tables, column: &[u16], states: &[u16], uncovers: &[bool]) -> Moves {
    let (codec, mut moves) = (tables.codec(), Moves::default());
    for &state in states {
        let action = match state.checked_sub(tables.rows) {
            Some(rule) => Action::Reduce(RuleId(rule)),
            None => codec.decode(column[usize::from(state)]),
        };
        match action {
            Action::Error => {}
            Action::Shift(target) => {
                let root = past_unit_rules(tables, state, target.0);
                moves.stacks.push((root, uncovers[usize::from(root)].then_some(state)));
            }
            Action::Reduce(rule) if tables.lengths[rule.index()] > 0 => {
                moves.lefts.push(usize::from(tables.terminal_count + tables.lefts[rule.index()]));
            }
            Action::Reduce(_) | Action::Accept => moves.stacks.push((WAITING, Some(state))),
            Action::Split(_) => unreachable!("one token decides"),
        }
    }
    moves.lefts.dedup();
    moves
}

/// What `root`, with `child` under it, becomes whatever follows, by productions of one symbol.
fn past_unit_rules(tables: &Tables, child: u16, mut root: u16) -> u16 {
    while let Some(rule) = root.checked_sub(tables.rows).map(usize::from)
        && tables.lengths[rule] == 1
        && let Matrix::Packed { rows, cells } = &tables.gotos
    {
        root = cells[usize::from(child) * rows + usize::from(tables.lefts[rule])];
    }
    root
}

/// The stacks of `symbol` and of all that it reduces to, sorted.
fn gather(
    symbol: usize,
    moves: &[Moves],
    seen_from: &mut [usize],
    steps: &mut usize,
) -> Vec<(u16, Option<u16>)> {
    let mut stacks = moves[symbol].stacks.clone();
    let mut open = moves[symbol].lefts.clone();
    while let Some(left) = open.pop() {
        if std::mem::replace(&mut seen_from[left], symbol) != symbol {
            stacks.extend_from_slice(&moves[left].stacks);
            open.extend_from_slice(&moves[left].lefts);
        }
        *steps += 1;
    }
    *steps += stacks.len();
    stacks.sort_unstable();
    stacks.dedup();
    stacks
}

fn encode(stacks: &[(u16, Option<u16>)]) -> Vec<u16> {
    let mut cells = Vec::new();
    for tree in stacks.chunk_by(|one, other| one.0 == other.0).rev() {
        let children: Vec<_> = tree.iter().filter_map(|&(_, child)| child).collect();
        cells.extend([tree[0].0, children.len() as u16]);
        cells.extend(children);
    }
    cells
}

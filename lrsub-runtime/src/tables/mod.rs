//! The tables that every driver runs on.
//!
//! Only states that have a choice to make get a row. A state that can only reduce is numbered
//! `rows + rule`, so that entering it says what to do next without another lookup.
//!
//! A lookup that correct tables and drivers never make panics in a debug build. In a release build it
//! reads 0, or an empty list, so that no hot loop has a path that panics. [`Terminal::INVALID`] may be
//! looked up in either: it has no column, and so is an error everywhere.
//!
//! With no heap, flash is dearer than time, so the compiler may then leave the lookups out of line.

mod action;
mod arrays;
mod brackets;
mod hidden;
#[cfg(feature = "alloc")]
mod hooks;
mod kind;
mod layout;
mod mistakes;
mod names;
mod sequels;
mod syntax;
mod units;

pub use action::{Action, ActionCodec, Split};
pub use arrays::{Cells, Lists, Map, Matrix, Offsets};
pub use brackets::Bracket;
pub use hidden::Hidden;
#[cfg(feature = "alloc")]
pub use hooks::{AfterToken, Extent, Guard, Hooks, ScannerState, UserState};
pub use kind::TokenKind;
pub use layout::{Layout, LayoutRole};
pub use mistakes::{Mistake, Piece};
pub use names::Names;
pub use sequels::{Sequel, SequelList, Sequels};
pub use syntax::{NonterminalInfo, Prices, Shape, Symbol, Syntax, TerminalInfo, Vocabulary};
pub use units::UnitChains;

use crate::base::{Nonterminal, RuleId, StateId, Terminal};

/// A grammar with a `state` needs a heap.
#[cfg(not(feature = "alloc"))]
#[derive(Debug)]
pub enum Hooks {}

/// The most tokens that a decision may depend on.
pub const MAX_LOOKAHEAD: usize = 8;

/// ACTION, GOTO, and what the substring driver needs beside them.
#[derive(Debug)]
pub struct Tables {
    /// How many states have a row.
    pub rows: u16,
    /// How many terminals there are, the [`Hidden`] ones too.
    pub terminal_count: u16,
    /// How many of them are kinds of token. The hidden ones are numbered after these.
    pub token_count: u16,
    /// How many tokens a decision may depend on.
    pub lookahead: u8,
    /// Whether splits are conflicts, in which every choice is to be tried.
    pub generalized: bool,
    /// By state and terminal.
    pub actions: Matrix,
    /// By nonterminal and state.
    pub gotos: Matrix,
    /// The left side of each rule.
    pub lefts: Cells,
    /// The length of each rule.
    pub lengths: &'static [u8],
    /// For each split, the cells of its choices.
    pub splits: Lists,
    /// The lookahead strings as a trie: from a split and one more terminal to a cell.
    pub lookaheads: &'static Map,
    /// The long-reduction goto table: from a nonterminal to its list in `entered`.
    pub long_gotos: Option<&'static Map>,
    /// From a terminal to its list in `entered`.
    pub entry_states: Option<&'static Map>,
    /// For each symbol, the states that it leads to from anywhere, sorted. The compact layout has no
    /// maps, which saves it the hash function: every terminal has a list, and then every nonterminal.
    pub entered: Lists,
    /// A shortcut past the two tables above, for small grammars that name no layout.
    pub sequels: Option<Sequels>,
    /// A shortcut past unit rules, for grammars that have some and name no layout. With no heap it
    /// is not taken, to save flash.
    pub unit_chains: Option<&'static UnitChains>,
}

impl Tables {
    /// How many states there are, with or without a row.
    #[inline(always)]
    pub fn state_count(&self) -> usize {
        usize::from(self.rows) + self.lengths.len()
    }

    /// Every terminal that is not hidden, [`Terminal::END`] first.
    #[inline]
    pub fn terminals(&self) -> impl DoubleEndedIterator<Item = Terminal> + Clone + use<> {
        (0..self.token_count).map(Terminal)
    }

    /// The rule that `state` reduces by whatever follows, if it has no row.
    #[inline(always)]
    pub fn only_rule(&self, state: StateId) -> Option<RuleId> {
        debug_assert!(state.index() < self.state_count(), "table fault: no {state:?}");
        state.0.checked_sub(self.rows).map(RuleId)
    }

    /// What `state` does when `terminal` is next.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn action(&self, state: StateId, terminal: Terminal) -> Action {
        match self.only_rule(state) {
            Some(rule) => Action::Reduce(rule),
            None => self.decode(self.actions.get(state.0, terminal.0)),
        }
    }

    /// What `state` does when the input goes on with `first` and then `later`. It is a split only
    /// if they are too few to tell, or if the tables are generalized.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decide(
        &self,
        state: StateId,
        first: Terminal,
        later: impl IntoIterator<Item = Terminal>,
    ) -> Action {
        match self.action(state, first) {
            Action::Split(split) if self.lookahead > 1 && !self.generalized => {
                self.refine(split, later.into_iter())
            }
            action => action,
        }
    }

    #[cold]
    fn refine(&self, mut split: Split, later: impl Iterator<Item = Terminal>) -> Action {
        for terminal in later {
            let cell = self.lookaheads.get(Matrix::key(split.0, terminal.0));
            match self.decode(cell.unwrap_or(0)) {
                Action::Split(deeper) => split = deeper,
                action => return action,
            }
        }
        Action::Split(split)
    }

    /// The actions that `split` stands for, none of them a split or an error.
    pub fn choices(&self, split: Split) -> impl Iterator<Item = Action> + Clone {
        self.splits.get(split.0.into()).iter().map(|cell| self.decode(cell))
    }

    #[inline(always)]
    fn decode(&self, cell: u16) -> Action {
        let codec = ActionCodec { rows: self.rows.into(), rules: self.lengths.len() };
        debug_assert!(
            self.generalized
                || self.lookahead > 1
                || !matches!(codec.decode(cell), Action::Split(_)),
            "table fault: the cell {cell} is a split, and these tables have none"
        );
        codec.decode(cell)
    }

    /// The state that `nonterminal` leads to from `state`, which must have such a transition.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn goto(&self, state: StateId, nonterminal: Nonterminal) -> StateId {
        let target = StateId(self.gotos.get(nonterminal.0, state.0));
        debug_assert!(target != StateId::START, "table fault: no GOTO({state:?}, {nonterminal:?})");
        target
    }

    /// What `rule` makes.
    #[inline(always)]
    pub fn left(&self, rule: RuleId) -> Nonterminal {
        Nonterminal(self.lefts.get(rule.index()))
    }

    /// How many symbols `rule` takes off the stack.
    #[cfg_attr(feature = "alloc", inline(always))]
    #[cfg_attr(not(feature = "alloc"), inline)]
    pub fn length(&self, rule: RuleId) -> usize {
        debug_assert!(rule.index() < self.lengths.len(), "table fault: no {rule:?}");
        self.lengths.get(rule.index()).map_or(0, |&length| length.into())
    }

    /// The number of `nonterminal` among all symbols, of which the terminals come first.
    #[inline(always)]
    pub fn symbol(&self, nonterminal: Nonterminal) -> u16 {
        self.terminal_count + nonterminal.0
    }

    /// The states that `nonterminal` leads to from any state, sorted.
    pub fn long_gotos(&self, nonterminal: Nonterminal) -> impl States + use<> {
        self.entered_by(self.long_gotos, nonterminal.0, self.terminal_count)
    }

    /// The states that `terminal` leads to from any state, sorted.
    pub fn entry_states(&self, terminal: Terminal) -> impl States + use<> {
        self.entered_by(self.entry_states, terminal.0, 0)
    }

    #[inline(always)]
    fn entered_by(&self, map: Option<&Map>, symbol: u16, first: u16) -> impl States + use<> {
        let list = match map {
            Some(map) => map.get(symbol.into()).map(usize::from),
            None if symbol == Terminal::INVALID.0 => None,
            None => Some(usize::from(first) + usize::from(symbol)),
        };
        list.map_or(Cells(&[]), |list| self.entered.get(list)).iter().map(StateId)
    }
}

/// A list of states from the tables.
pub trait States: DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone {}

impl<T: DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone> States for T {}

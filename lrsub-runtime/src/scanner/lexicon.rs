//! The tables of a scanner, and what can be asked of them without a text.

use arrayvec::ArrayVec;

use super::{Conditions, Switch};
use crate::base::Terminal;

pub(super) type State = u16;

/// The state in which nothing can match any more.
pub(super) const DEAD: State = 0;

/// Finds the rest of a token whose start was `matched`: how many bytes of `rest` belong to it, or
/// `None` if it never ends. The answer may depend on those bytes and one more.
pub type Callback = fn(matched: &[u8], rest: &[u8]) -> Option<usize>;

/// What a match means.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    /// For skipped text with a name, its place in [`Lexicon::skip_names`], from 1. Otherwise 0.
    pub skip_kind: u8,
    /// What it does to the stack of modes.
    pub switch: Switch,
    /// What finds the rest of the token.
    pub callback: Option<Callback>,
    /// Whether it is a match only where the parser can take its token.
    pub is_contextual: bool,
    /// The number of the user's predicate that must allow it.
    pub guard: Option<u16>,
}

impl Outcome {
    /// Whether the scanner's caller may refuse it.
    pub(super) fn needs_consent(&self) -> bool {
        self.is_contextual || self.guard.is_some()
    }
}

/// A set of patterns that are tried together.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// The state in which a match begins.
    pub start: u16,
    /// Whether it only skips text until it is left, as inside a comment.
    pub is_silent: bool,
}

/// A DFA over bytes for all the patterns of a grammar.
///
/// State 0 is dead. The states that do not accept come next, then those that accept and lead on,
/// then those that accept and lead nowhere.
#[derive(Debug)]
pub struct Lexicon {
    /// The column of each byte.
    pub columns: &'static [u8; 256],
    /// The successors of each state before `first_final`, row after row.
    pub cells: &'static [u8],
    /// For each state, a cell with an index into `outcomes`. For a state that does not accept, that is
    /// the outcome of the nearest one that does.
    pub outcome_cells: &'static [u8],
    /// The cells in a row.
    pub row_length: usize,
    /// Whether a cell is two bytes, the low one first, rather than one.
    pub has_wide_cells: bool,
    /// The first state that accepts.
    pub first_accepting: u16,
    /// The first state that accepts and leads nowhere.
    pub first_final: u16,
    /// What the matches mean.
    pub outcomes: &'static [Outcome],
    /// Whether some outcome has a callback. If not, the code that calls one takes no flash.
    pub has_callbacks: bool,
    /// Whether some outcome is contextual or guarded.
    pub has_conditions: bool,
    /// Whether some pattern ends in a lookahead.
    pub has_lookaheads: bool,
    /// The tables for those two, if it has either.
    pub conditions: Option<&'static Conditions>,
    /// The modes. Scanning begins in the first.
    pub modes: &'static [Mode],
    /// The start state of the first mode, with the patterns that begin with `\A`.
    pub opening: u16,
    /// Whether some pattern matches bytes that are not UTF-8.
    pub splits_characters: bool,
    /// Whether a byte-order mark is scanned like any other text, since a regex over bytes could match it.
    pub sees_mark: bool,
    /// The names of skipped text.
    pub skip_names: &'static [&'static str],
    /// See [`Lexicon::separator`].
    pub separator: &'static str,
    /// Literals, each with the regex token that it beats.
    pub shadows: &'static [(Terminal, Terminal)],
}

impl Lexicon {
    /// Matches nothing: for a grammar whose tokens come from elsewhere.
    pub const NONE: Self = Self {
        columns: &[0; 256],
        cells: &[],
        outcome_cells: &[],
        row_length: 1,
        has_wide_cells: false,
        first_accepting: 1,
        first_final: 1,
        outcomes: &[],
        has_callbacks: false,
        has_conditions: false,
        has_lookaheads: false,
        conditions: None,
        modes: &[],
        opening: DEAD,
        splits_characters: false,
        sees_mark: false,
        skip_names: &[],
        separator: "",
        shadows: &[],
    };

    /// Text to put between two tokens: a space if that is skipped, or else a shortest text that is,
    /// or else nothing.
    pub fn separator(&self) -> &'static str {
        self.separator
    }

    /// The regex token that also matches the literal `terminal`, as a name matches a keyword.
    pub fn shadowed(&self, terminal: Terminal) -> Option<Terminal> {
        self.shadows.iter().find(|(literal, _)| *literal == terminal).map(|&(_, regex)| regex)
    }

    /// Whether the token `left` would lex differently with `right` straight after it, or could with
    /// more text after that. It is judged in the first mode that has `left` as a token.
    pub fn would_fuse(&self, left: &[u8], right: &[u8]) -> bool {
        // A plain loop, through which the compiler sees that the lexicon is a constant.
        for index in 0..self.modes.len() + 1 {
            let start = self.modes.get(index).map_or(self.opening, |mode| mode.start);
            if let Some(fuses) = self.fuses_from(start, left, right) {
                return fuses && !right.is_empty();
            }
        }
        false
    }

    /// `None` if `left` is no token from `start`.
    fn fuses_from(&self, start: State, left: &[u8], right: &[u8]) -> Option<bool> {
        let (mut state, mut longest) = (start, None);
        for (index, &byte) in left.iter().enumerate() {
            state = self.next(state, byte);
            if self.accepts(state) {
                longest = Some((state, index + 1));
            }
        }
        let (accepted, length) = longest?;
        let (matched, rest) = left.split_at(length);
        match self.outcome(accepted).callback {
            None if !rest.is_empty() => return None,
            Some(callback) if self.has_callbacks && rest.len() < 64 => {
                // A callback needs its text in one piece, and there may be no heap.
                let joined: ArrayVec<u8, 64> = rest.iter().chain(right).copied().take(64).collect();
                if callback(matched, &joined) != Some(rest.len()) {
                    return Some(true);
                }
            }
            _ => {}
        }
        if self.has_lookaheads && self.is_swayed(accepted, rest, right) {
            return Some(true);
        }
        let mut after = right;
        while let [byte, later @ ..] = after {
            (state, after) = (self.next(state, *byte), later);
            if self.could_end(state, after) {
                break;
            }
        }
        Some(state != DEAD)
    }

    /// Whether a token of this kind can enter or leave a mode.
    pub fn switches(&self, terminal: Terminal) -> bool {
        let switches = |it: &Outcome| it.terminal == Some(terminal) && it.switch != Switch::Stay;
        self.has_modes() && self.outcomes.iter().any(switches)
    }

    /// Whether the same text can have other tokens in another mode.
    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1
    }

    pub(super) fn mode(&self, index: u8) -> Mode {
        let none = Mode { start: DEAD, is_silent: false };
        self.modes.get(usize::from(index)).copied().unwrap_or(none)
    }

    #[inline(always)]
    pub(super) fn next(&self, state: State, byte: u8) -> State {
        // The row of a final state lies past the end, and must not wrap round where `usize` has 16 bits.
        let row = if usize::BITS == 16 { state.min(self.first_final) } else { state } as usize;
        self.cell(self.cells, row * self.row_length + self.columns[byte as usize] as usize)
    }

    pub(super) fn run(&self, state: State, text: &[u8]) -> State {
        text.iter().fold(state, |state, &byte| self.next(state, byte))
    }

    #[inline(always)]
    pub(super) fn accepts(&self, state: State) -> bool {
        state >= self.first_accepting
    }

    /// `state` must not be dead.
    pub(super) fn outcome(&self, state: State) -> Outcome {
        self.outcomes[usize::from(self.outcome_index(state))]
    }

    #[inline(always)]
    pub(super) fn outcome_index(&self, state: State) -> u16 {
        self.cell(self.outcome_cells, state.into())
    }

    /// Past the end it is [`DEAD`].
    #[inline(always)]
    fn cell(&self, cells: &[u8], index: usize) -> u16 {
        if self.has_wide_cells {
            if 2 * index + 1 < cells.len() {
                u16::from_le_bytes([cells[2 * index], cells[2 * index + 1]])
            } else {
                DEAD
            }
        } else if index < cells.len() {
            cells[index] as u16
        } else {
            DEAD
        }
    }
}

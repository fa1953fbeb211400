//! Remembers what long walks found, so that rankings and lookaheads take linear time.
//!
//! Dead ends (see `longest`) hold for one offset, and only of walks that fail. A caller who refuses a long
//! match or moves about in the text needs more, and so does a lookahead. So a walk that goes far beyond what
//! is sure to be consumed leaves a *mark* at every [`STRIDE`]th offset: its state there, and what it found. A
//! DFA is deterministic, so a later walk that comes to a mark would find the same, and stops. A walk thus
//! either sets new marks, of which an offset has no more than there are states, or is short.
//!
//! A mark need not say how far its walk read, since the scanner's reach has covered that and never falls.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Step;
use super::lexicon::{Lexicon, State};
use super::lookahead::Truth;
use super::ranking::Ranking;
use crate::base::RareBox;

/// The bytes between marks. A walk reads up to this many in vain, and memory is in inverse proportion.
const STRIDE: usize = 16;

/// A clone is empty, so that a scanner is cheap to copy.
#[derive(Debug, Default)]
pub(super) struct Memo {
    marks: RareBox<Marks>,
    /// No mark of a ranking lies beyond this offset.
    horizon: usize,
    /// Reads one match, once the memo has taken over. Only a program that lets it do so links that code.
    lexeme: Option<Step>,
}

#[derive(Debug, Default)]
struct Marks {
    /// Indices into `rankings`. Of the claims there, those that end after the mark count.
    of_rankings: BTreeMap<(usize, State), usize>,
    rankings: Vec<Ranking>,
    of_lookaheads: BTreeMap<(usize, State), Truth>,
}

impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Memo {
    pub fn clear(&mut self) {
        (self.marks, self.horizon) = (RareBox::default(), 0);
    }

    /// From now on it serves in place of dead ends, even in a lexicon with no conditions.
    pub fn take_over(&mut self) {
        self.lexeme = Some(|scanner| scanner.ranked_lexeme());
    }

    /// The way to read one match, if it has taken over.
    #[inline]
    pub fn lexeme(&self) -> Option<Step> {
        self.lexeme
    }

    /// Whether a walk from `offset` could come to a mark, which generated code would not see.
    #[inline]
    pub fn covers(&self, offset: usize) -> bool {
        offset < self.horizon
    }

    /// What an earlier walk found that was in `state` at `offset`.
    #[inline]
    pub fn ranking(&self, state: State, offset: usize) -> Option<&Ranking> {
        let marks = self.marks_at(offset).filter(|_| offset <= self.horizon)?;
        Some(&marks.rankings[*marks.of_rankings.get(&(offset, state))?])
    }

    /// Whether an earlier lookahead matched that was in `state` at `offset`.
    #[inline]
    pub fn truth(&self, state: State, offset: usize) -> Option<Truth> {
        self.marks_at(offset)?.of_lookaheads.get(&(offset, state)).copied()
    }

    /// Marks a walk `from` a state and an offset to the end of `text`.
    pub fn note_ranking(
        &mut self,
        dfa: &Lexicon,
        from: (State, usize),
        text: &[u8],
        found: &Ranking,
    ) {
        let marks = self.marks.get_or_insert_default();
        marks.of_rankings.extend(places(dfa, from, text).map(|at| (at, marks.rankings.len())));
        marks.rankings.push(found.clone());
        self.horizon = self.horizon.max(text.len());
    }

    /// Marks a lookahead `from` a state and an offset to the end of `text`.
    pub fn note_truth(&mut self, dfa: &Lexicon, from: (State, usize), text: &[u8], found: Truth) {
        let marks = self.marks.get_or_insert_default();
        marks.of_lookaheads.extend(places(dfa, from, text).map(|at| (at, found)));
    }

    #[inline]
    fn marks_at(&self, offset: usize) -> Option<&Marks> {
        self.marks.get().filter(|_| offset.is_multiple_of(STRIDE))
    }
}

/// Where a walk leaves marks. Its last byte gets none, since it may have ended the walk.
fn places(
    dfa: &Lexicon,
    (mut state, start): (State, usize),
    text: &[u8],
) -> impl Iterator<Item = (usize, State)> {
    (start + 1..text.len()).filter_map(move |offset| {
        state = dfa.next(state, text[offset - 1]);
        offset.is_multiple_of(STRIDE).then_some((offset, state))
    })
}

//! Stands in for `memo` where there is no heap. To remember nothing costs time, never a wrong token.

use super::Step;
use super::lexicon::{Lexicon, State};
use super::lookahead::Truth;
use super::ranking::Ranking;

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {}

impl Memo {
    pub fn clear(&mut self) {}

    pub fn take_over(&mut self) {}

    pub fn lexeme(&self) -> Option<Step> {
        None
    }

    pub fn covers(&self, _: usize) -> bool {
        false
    }

    pub fn ranking(&self, _: State, _: usize) -> Option<&Ranking> {
        None
    }

    pub fn truth(&self, _: State, _: usize) -> Option<Truth> {
        None
    }

    pub fn note_ranking(&mut self, _: &Lexicon, _: (State, usize), _: &[u8], _: &Ranking) {}

    pub fn note_truth(&mut self, _: &Lexicon, _: (State, usize), _: &[u8], _: Truth) {}
}

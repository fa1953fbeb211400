//! The tables for patterns that match only under a condition.
//!
//! A pattern is *conditional* if it is contextual, has a guard or ends in a lookahead. An accepting state
//! then has a *chain* of outcomes, the best first, which goes no further than an unconditional one.

use core::iter::successors;

use super::Step;
use super::lexicon::{Lexicon, State};

/// What a [`Lexicon`] with conditional patterns has besides.
#[derive(Debug)]
pub struct Conditions {
    /// One for each of [`Lexicon::outcomes`].
    pub(super) links: &'static [Link],
    /// The DFA of the lookaheads. Each of its accepting states is final.
    pub(super) lookaheads: Lexicon,
    /// Reads one match. Through this pointer, only the lexicons that need that code link it.
    pub(super) lexeme: Step,
}

impl Conditions {
    /// `links` has an entry for each outcome. `lookaheads` is the DFA in which each [`Lookahead`] starts.
    pub const fn new(links: &'static [Link], lookaheads: Lexicon) -> Self {
        Self { links, lookaheads, lexeme: |scanner| scanner.ranked_lexeme() }
    }
}

/// The place of an outcome in a chain.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The first index of an equal outcome. An outcome is listed once for each way in which its chains go on.
    pub meaning: u16,
    /// The index of the next best outcome of the same text.
    pub fallback: Option<u16>,
    /// What must hold of the text after the match.
    pub lookaheads: &'static [Lookahead],
}

/// `(?=…)` or `(?!…)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lookahead {
    /// The state in which it begins, in the DFA of the lookaheads.
    pub start: u16,
    /// Whether it holds where its regex does not match.
    pub is_negative: bool,
}

impl Lexicon {
    /// The link of the outcome at `index`.
    pub(super) fn link(&self, index: u16) -> Link {
        let alone = Link { meaning: index, fallback: None, lookaheads: &[] };
        self.conditions.map_or(alone, |conditions| conditions.links[usize::from(index)])
    }

    /// The indices of the outcomes of an accepting state, the best first.
    pub(super) fn chain(&self, state: State) -> impl Iterator<Item = u16> {
        successors(Some(self.outcome_index(state)), |&index| self.link(index).fallback)
    }

    /// Whether the outcome at `index` depends on more than the text that it matches.
    pub(super) fn is_conditional(&self, index: u16) -> bool {
        self.outcomes[usize::from(index)].needs_consent() || !self.link(index).lookaheads.is_empty()
    }

    /// Whether the best outcome of an accepting state is conditional.
    pub(super) fn is_undecided(&self, state: State) -> bool {
        self.conditions.is_some() && self.is_conditional(self.outcome_index(state))
    }
}

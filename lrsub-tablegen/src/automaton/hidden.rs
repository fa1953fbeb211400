//! Keeps hidden terminals from changing what a parser does with tokens.
//!
//! Three things see to that. No state is split for a lookahead that holds a hidden terminal, so the
//! states are those of the grammar without them, and one more for each. Such a lookahead gets only a move
//! that some lookahead of tokens has too, since a driver that cannot see so far tries them all. And a
//! contest on a hidden terminal itself is settled here, without a word.

use std::collections::BTreeMap;

use super::precedence::resolve;
use super::strings::{StringId, Strings};
use super::{Automaton, Decision, Move};
use crate::analysis::{Analysis, bits};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::options::Options;
use crate::{Nonterminal, sort};

impl Automaton {
    /// This automaton, built again for its `grammar` with hidden terminals. They keep a conflict, or look
    /// further ahead, only if some token does, so the tables need the same driver as they would without.
    pub(crate) fn with_hidden(
        &self,
        grammar: &Grammar,
        analysis: &Analysis,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        let generalized = options.generalized && self.has_conflicts();
        let mut built = Self::build(grammar, analysis, &Options { generalized, ..*options })?;
        let moves = |it: &Decision| {
            let mut moves = Vec::from_iter(it.cases().flat_map(Decision::moves).copied());
            sort(&mut moves);
            moves.dedup();
            moves
        };
        // Generalized tables never look ahead, so for them it takes two moves to make a choice.
        let is_choice = |it: &Decision| {
            matches!(it, Decision::Lookahead(_)) && (!options.generalized || moves(it).len() > 1)
        };
        let mut own = self.states.iter().flat_map(|state| &state.actions);
        if generalized || own.any(|(_, decision)| is_choice(decision)) {
            return Ok(built);
        }
        for (next, decision) in built.states.iter_mut().flat_map(|state| &mut state.actions) {
            if let Some(rule) = grammar.terminal(*next).stands_for.filter(|_| is_choice(decision)) {
                *decision = settle(grammar, analysis, rule, &moves(decision), false);
            }
        }
        Ok(built)
    }
}

/// Whether `string` has only tokens.
pub(super) fn is_real(grammar: &Grammar, strings: &Strings, string: StringId) -> bool {
    !strings.tokens(string).iter().any(|&terminal| grammar.is_hidden(terminal))
}

/// The set of the strings that have only tokens.
pub(super) fn real_strings(grammar: &Grammar, strings: &Strings) -> Vec<u64> {
    let mut set = vec![0; strings.words()];
    for string in (0..strings.count()).filter(|&string| is_real(grammar, strings, string)) {
        bits::insert(&mut set, string);
    }
    set
}

/// What is left of `candidates` when the hidden terminal of `rule` is next: the move that most of the
/// rule's first tokens would get, or if `keeps_conflicts`, every move that any of them would.
pub(super) fn settle(
    grammar: &Grammar,
    analysis: &Analysis,
    rule: Nonterminal,
    candidates: &[Move],
    keeps_conflicts: bool,
) -> Decision {
    let mut tokens = analysis.first(rule).filter(|&first| !grammar.is_hidden(first)).peekable();
    if candidates.len() < 2 || tokens.peek().is_none() {
        return candidates.first().map_or(Decision::Forbidden, |&first| Decision::Move(first));
    }
    let mut wins = BTreeMap::<Move, usize>::new();
    for outcome in tokens.map(|token| resolve(grammar, token, candidates)) {
        for &step in outcome.moves() {
            *wins.entry(step).or_default() += usize::from(outcome.moves().len() == 1);
        }
    }
    if keeps_conflicts && wins.len() > 1 {
        return Decision::Conflict(wins.into_keys().collect());
    }
    // Of equals the last is taken, which in reverse is yacc's choice.
    let best = wins.into_iter().rev().max_by_key(|&(_, count)| count);
    best.map_or(Decision::Forbidden, |(step, _)| Decision::Move(step))
}

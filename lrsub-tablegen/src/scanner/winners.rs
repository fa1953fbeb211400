//! Picks the patterns that each state accepts, and reports the ties.
//!
//! A state accepts its best unconditional pattern, and before that the conditional ones that rank as high.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::lookaheads::Lookaheads;
use super::samples::Paths;
use super::subsets::Subsets;
use super::syntax::Parsed;
use super::{Dfa, Mode, Outcome, describe, mark};
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Grammar, ModeSwitch, Pattern, PatternKind};
use crate::sort_by_key;

/// The DFA with its outcomes, and an error for each pair of patterns that tie.
pub fn choose(
    grammar: &Grammar,
    parsed: &[Parsed<'_>],
    subsets: Subsets,
    lookaheads: Lookaheads,
) -> (Dfa, Vec<Diagnostic>) {
    let sees_mark = mark::is_seen(parsed, &subsets);
    let Subsets { states, mut matches, starts, opening } = subsets;
    // A state's number is at most `Dfa::MAX_STATES`.
    let mode = |(index, &start): (usize, &usize)| Mode {
        start: start as u16,
        is_silent: is_silent(grammar, index),
    };
    let mut dfa = Dfa {
        states,
        modes: starts.iter().enumerate().map(mode).collect(),
        opening: opening as u16,
        splits_characters: parsed.iter().any(|parsed| !parsed.hir.properties().is_utf8()),
        sees_mark,
        skip_names: grammar.skip_names.clone(),
        lookaheads: lookaheads.dfa,
        ..Dfa::default()
    };
    let outcomes: Vec<_> = parsed
        .iter()
        .zip(&lookaheads.of_patterns)
        .map(|(it, own)| Outcome::of(it.pattern, own))
        .collect();
    let is_conditional: Vec<_> = outcomes.iter().map(Outcome::is_conditional).collect();
    let mut numbering = Numbering::default();
    let mut number = |it: &Outcome| (!it.is_conditional()).then(|| numbering.number(it.clone()));
    let numbers: Vec<_> = outcomes.iter().map(&mut number).collect();
    let rank = |index: usize| {
        let Parsed { pattern, is_opening, .. } = parsed[index];
        (pattern.priority, is_opening, pattern.kind == PatternKind::Literal)
    };

    let paths = Paths::from(&dfa, &dfa.starts());
    let mut errors = Vec::new();
    let mut tied = HashSet::new();
    let mut shadows = BTreeMap::new();
    let mut beaten_by = vec![None; parsed.len()];
    let mut wins = vec![false; parsed.len()];
    for &state in &paths.order {
        sort_by_key(&mut matches[state], |&index| {
            (Reverse(rank(index)), !is_conditional[index], index)
        });
        let ranked = &matches[state];
        let conditional = ranked.iter().take_while(|&&index| is_conditional[index]).count();
        let (chain, others) = ranked.split_at(ranked.len().min(conditional + 1));
        let Some(&winner) = chain.last() else { continue };
        dfa.states[state].outcome =
            numbers[chain[0]].or_else(|| numbering.link(chain.iter().map(|&it| &outcomes[it])));
        if numbering.outcomes.len() > usize::from(u16::MAX) {
            return (dfa, vec![too_many_chains()]);
        }
        chain.iter().for_each(|&index| wins[index] = true);
        for &other in others {
            let (first, second) = (parsed[winner].pattern, parsed[other].pattern);
            if numbers[other] == numbers[winner] {
                wins[other] = true;
            } else if rank(other) != rank(winner) {
                beaten_by[other].get_or_insert(first);
                if let (Some(literal), Some(regex)) = (first.terminal, second.terminal)
                    && first.kind == PatternKind::Literal
                    && second.kind != PatternKind::Literal
                {
                    shadows.entry(literal).or_insert(regex);
                }
            } else if tied.insert([first, second].map(|one| (one.place, one.terminal, &one.text))) {
                errors.push(tie(grammar, first, second, &paths.text(state)));
            }
        }
    }
    dfa.outcomes = numbering.outcomes;
    dfa.shadows = shadows.into_iter().collect();
    let indices = Vec::from_iter(0..parsed.len());
    dfa.warnings = indices
        .chunk_by(|&a, &b| std::ptr::eq(parsed[a].pattern, parsed[b].pattern))
        .filter(|variants| !variants.iter().any(|&index| wins[index]))
        .filter(|variants| parsed[variants[0]].pattern.priority != Pattern::IMPLIED)
        .map(|variants| never_matches(grammar, parsed[variants[0]].pattern, beaten_by[variants[0]]))
        .collect();
    dfa.warnings.dedup();
    (dfa, errors)
}

/// The distinct outcomes so far. Chains that end alike share their ends.
#[derive(Default)]
struct Numbering {
    outcomes: Vec<Outcome>,
    known: HashMap<Outcome, usize>,
}

impl Numbering {
    fn number(&mut self, outcome: Outcome) -> usize {
        *self.known.entry(outcome).or_insert_with_key(|outcome| {
            self.outcomes.push(outcome.clone());
            self.outcomes.len() - 1
        })
    }

    /// Links `chain`, which has the best first, and gives the index of its head.
    fn link<'o>(&mut self, chain: impl DoubleEndedIterator<Item = &'o Outcome>) -> Option<usize> {
        chain.rfold(None, |fallback, it| Some(self.number(Outcome { fallback, ..it.clone() })))
    }
}

fn is_silent(grammar: &Grammar, mode: usize) -> bool {
    let mut patterns =
        grammar.patterns.iter().filter(|pattern| usize::from(pattern.mode.0) == mode);
    mode != 0
        && patterns.clone().all(|pattern| pattern.terminal.is_none())
        && patterns.any(|pattern| pattern.switch == ModeSwitch::Pop)
}

fn tie(grammar: &Grammar, first: &Pattern, second: &Pattern, text: &[u8]) -> Diagnostic {
    let text = match str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", text.escape_ascii()),
    };
    let (first_name, second_name) = (describe(grammar, first), describe(grammar, second));
    let message = if first_name == second_name {
        format!("two patterns of {first_name} both match {text}, and differ in what they do")
    } else {
        format!("{first_name} and {second_name} both match {text}")
    };
    Diagnostic::error(second.place, message)
        .label(first.place, format!("{first_name} has the same priority"))
        .help("give the one that should win a higher `#[priority(…)]`, or put them in different modes")
}

fn too_many_chains() -> Diagnostic {
    Diagnostic::error(Place::GRAMMAR, "the conditional tokens overlap in too many ways")
        .help("make fewer of them match the same text")
}

fn never_matches(grammar: &Grammar, pattern: &Pattern, winner: Option<&Pattern>) -> Diagnostic {
    let message = format!("{} can never match", describe(grammar, pattern));
    let warning = Diagnostic::warning(pattern.place, message);
    match winner {
        Some(winner) => warning
            .label(
                winner.place,
                format!("{} matches the same text, and wins", describe(grammar, winner)),
            )
            .help("give it a higher `#[priority(…)]`"),
        None => warning,
    }
}

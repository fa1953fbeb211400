//! Finds the productions that take part in some sentence, and reports the others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::relation::Relation;
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Grammar, Symbol};
use crate::{Nonterminal, RuleId};

/// The most reductions in which a rule may match nothing. No input bounds them, and a few dozen
/// rules could ask for more than a parser would ever finish.
const MAX_EMPTY_STEPS: usize = 100_000;

/// How a nonterminal derives as few tokens as it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortest {
    /// How many tokens. This can be exponential in the size of the grammar, and saturates.
    pub length: usize,
    /// How many productions. This saturates too.
    pub steps: usize,
    /// The production to start with. Following these always ends.
    pub rule: RuleId,
}

/// Knuth's generalisation of Dijkstra's algorithm: a production is weighed once all of its
/// nonterminals are, and the lightest settles its left side. `None` means that nothing is derived.
pub(super) fn shortest_derivations(grammar: &Grammar) -> Vec<Option<Shortest>> {
    let mut uses = Vec::new();
    let mut unsettled = vec![0; grammar.rules.len()];
    // Tokens, then derivation steps, so that of two ways to the same text the plainer one wins.
    let mut weights = vec![(0_usize, 1_usize); grammar.rules.len()];
    let mut ready = BinaryHeap::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        for symbol in &rule.right {
            match symbol {
                Symbol::Terminal(_) => weights[index].0 += 1,
                Symbol::Nonterminal(used) => {
                    uses.push((u32::from(used.0), index as u32));
                    unsettled[index] += 1;
                }
            }
        }
        // A hole is no text, so it cannot give a rule its only sentence.
        if unsettled[index] == 0 && grammar.hidden_in(rule).is_none() {
            ready.push(Reverse((weights[index], index)));
        }
    }
    let uses = Relation::new(grammar.nonterminals.len(), &uses);
    let mut shortest = vec![None; grammar.nonterminals.len()];
    while let Some(Reverse(((length, steps), index))) = ready.pop() {
        let left = grammar.rules[index].left.index();
        if shortest[left].is_some() {
            continue;
        }
        shortest[left] = Some(Shortest { length, steps, rule: RuleId::new(index) });
        for user in uses.targets(left).iter().map(|&user| user as usize) {
            let weight = &mut weights[user];
            *weight = (weight.0.saturating_add(length), weight.1.saturating_add(steps));
            unsettled[user] -= 1;
            if unsettled[user] == 0 {
                ready.push(Reverse((*weight, user)));
            }
        }
    }
    shortest
}

/// The useful productions of each nonterminal.
pub(super) fn useful_rules(grammar: &Grammar, shortest: &[Option<Shortest>]) -> Vec<Vec<RuleId>> {
    let mut productive = vec![Vec::new(); grammar.nonterminals.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        if nonterminals(&rule.right).all(|used| shortest[used.index()].is_some()) {
            productive[rule.left.index()].push(RuleId::new(index));
        }
    }
    let mut useful = vec![Vec::new(); grammar.nonterminals.len()];
    let mut reached = Vec::from_iter(grammar.start().map(|_| Nonterminal::ACCEPT));
    while let Some(left) = reached.pop() {
        for rule in std::mem::take(&mut productive[left.index()]) {
            useful[left.index()].push(rule);
            reached.extend(nonterminals(&grammar.rule(rule).right));
        }
    }
    useful
}

fn nonterminals(symbols: &[Symbol]) -> impl Iterator<Item = Nonterminal> {
    symbols.iter().filter_map(|symbol| match *symbol {
        Symbol::Nonterminal(nonterminal) => Some(nonterminal),
        Symbol::Terminal(_) => None,
    })
}

/// An error if no parser can be made, or else a warning for each rule that is of no use.
pub(super) fn report(
    grammar: &Grammar,
    shortest: &[Option<Shortest>],
    useful: &[Vec<RuleId>],
) -> Vec<Diagnostic> {
    let Some(start) = grammar.start().filter(|_| grammar.rules.len() > 1) else {
        return vec![Diagnostic::error(Place::GRAMMAR, "the grammar has no rules")];
    };
    if shortest[start.index()].is_none() {
        let info = grammar.nonterminal(start);
        let message = format!("the start rule `{}` matches no input", info.name);
        return vec![explain_unproductive(
            grammar,
            shortest,
            start,
            Diagnostic::error(info.place, message),
        )];
    }
    let is_endless = |it: Shortest| it.length == 0 && it.steps > MAX_EMPTY_STEPS;
    let mut used = (0..useful.len()).filter(|&index| !useful[index].is_empty());
    if let Some(index) = used.find(|&index| shortest[index].is_some_and(is_endless)) {
        let (name, place) = (&grammar.nonterminals[index].name, grammar.nonterminals[index].place);
        let message =
            format!("`{name}` takes more than {MAX_EMPTY_STEPS} reductions to match nothing");
        return vec![Diagnostic::error(place, message).help("nest fewer rules that can be empty")];
    }
    let mut warnings = Vec::new();
    for (index, info) in grammar.nonterminals.iter().enumerate().skip(1) {
        // A helper is useless only because a rule that the user wrote is.
        if info.is_helper || !useful[index].is_empty() {
            continue;
        }
        let name = &info.name;
        warnings.push(if shortest[index].is_none() {
            let warning = Diagnostic::warning(info.place, format!("`{name}` matches no input"))
                .note("it is left out, with every alternative that needs it");
            explain_unproductive(grammar, shortest, Nonterminal::new(index), warning)
        } else {
            let start = &grammar.nonterminal(start).name;
            Diagnostic::warning(info.place, format!("`{name}` is never used"))
                .note(format!("no input for `{start}` leads to it, so it is left out"))
        });
    }
    warnings
}

fn explain_unproductive(
    grammar: &Grammar,
    shortest: &[Option<Shortest>],
    unproductive: Nonterminal,
    mut diagnostic: Diagnostic,
) -> Diagnostic {
    for rule in grammar.rules.iter().filter(|rule| rule.left == unproductive) {
        let needed = nonterminals(&rule.right).find(|used| shortest[used.index()].is_none());
        let text = if needed == Some(unproductive) { "needs another" } else { "needs" };
        let name = &grammar.nonterminal(needed.unwrap_or(unproductive)).name;
        diagnostic = diagnostic.label(rule.place, format!("this alternative {text} `{name}`"));
    }
    let name = &grammar.nonterminal(unproductive).name;
    diagnostic.help(format!("give `{name}` an alternative that ends the recursion"))
}

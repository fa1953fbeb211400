//! What recovery pays for edits, and the cheapest way to make up each nonterminal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lrsub_runtime::tables::Prices;

use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Costs, Grammar, Symbol};
use crate::{RuleId, Terminal};

pub(super) fn prices(costs: Costs, has_sample: bool) -> Prices {
    let insert = costs.insert.filter(|_| has_sample);
    Prices {
        insert: insert.unwrap_or(0),
        delete: costs.delete,
        take_out: costs.replace.unwrap_or(costs.delete),
        put_in: insert.map_or(0, |insert| costs.replace.unwrap_or(insert)),
    }
}

/// Refuses the costs under which a search that edits each token once would not find the least repair.
pub fn check_costs(grammar: &Grammar) -> Vec<Diagnostic> {
    let all = || (1..grammar.terminals.len()).map(Terminal::new);
    let priced = |terminal| prices(grammar.terminal(terminal).costs, true);
    let spell = |terminal| grammar.spell(Symbol::Terminal(terminal));
    let problem = |terminal: Terminal| {
        let (costs, own, name) =
            (grammar.terminal(terminal).costs, priced(terminal), spell(terminal));
        if [costs.insert, Some(costs.delete), costs.replace].contains(&Some(0)) {
            let note = "with a free edit there would be endlessly many least repairs";
            return Some((format!("an edit of {name} must cost at least 1"), note.to_owned()));
        }
        costs.replace?;
        let sum = |first: u8, second: u8| u16::from(first) + u16::from(second);
        all().map(|other| (spell(other), priced(other))).find_map(|(other, theirs)| {
            let by_insertion = sum(theirs.insert, theirs.take_out.max(own.put_in));
            let by_deletion = sum(own.take_out.max(theirs.put_in), theirs.delete);
            let (edit, detour, cost) = match theirs.insert {
                0 => return None,
                _ if by_insertion < own.insert.into() => {
                    ("inserting", format!("inserting {other} and replacing it"), by_insertion)
                }
                _ if by_deletion < own.delete.into() => {
                    ("deleting", format!("replacing it by {other} and deleting that"), by_deletion)
                }
                _ => return None,
            };
            let note = format!(
                "{detour} costs only {cost}, but a repair edits each token once, so it would not be least"
            );
            Some((format!("{edit} {name} costs more than two edits that do the same"), note))
        })
    };
    let diagnose = |terminal| {
        let (message, note) = problem(terminal)?;
        Some(Diagnostic::error(grammar.terminal(terminal).place, message).note(note))
    };
    all().filter_map(diagnose).collect()
}

/// The prices of a hidden terminal, until [`price_phrases`] has priced its insertion.
pub(super) const HIDDEN: Prices = Prices { insert: 0, delete: 255, take_out: 255, put_in: 0 };

/// Prices the holes among `prices`, which has an entry for each terminal. Then gives, for each
/// nonterminal, the first rule and the price of its cheapest insertion. One that cannot be made up has
/// rule 0.
///
/// A hole costs no more than the tokens that it saves from being made up, nor than any one token. Only a
/// rule that cannot be made up of tokens is made up of holes.
pub(super) fn price_phrases(
    grammar: &Grammar,
    analysis: &Analysis,
    prices: &mut [Prices],
) -> Vec<(u16, u16)> {
    let real = cheapest_insertions(grammar, analysis.useful_rules(), prices);
    let dearest = prices.iter().map(|it| it.insert).max().unwrap_or(0);
    if grammar.token_count() == prices.len() {
        return real;
    }
    for (info, prices) in grammar.terminals.iter().zip(&mut *prices) {
        if let Some(rule) = info.stands_for.filter(|&rule| grammar.nonterminal(rule).has_hole) {
            let price = real[rule.index()].1.min(dearest.into()).max(1) as u8;
            (prices.insert, prices.put_in) = (price, price);
        }
    }
    let is_open = |rule: &RuleId| [0, rule.0].contains(&real[grammar.rule(*rule).left.index()].0);
    cheapest_insertions(grammar, analysis.useful_rules().filter(is_open), prices)
}

/// The cheapest insertions that use only `rules`, by Knuth's generalisation of Dijkstra's algorithm.
fn cheapest_insertions(
    grammar: &Grammar,
    rules: impl Iterator<Item = RuleId>,
    prices: &[Prices],
) -> Vec<(u16, u16)> {
    let price_of = |terminal: Terminal| prices[terminal.index()].insert;
    let mut cheapest = vec![(0, u16::MAX); grammar.nonterminals.len()];
    let mut users = vec![Vec::new(); grammar.nonterminals.len()];
    let mut open = vec![(0_usize, 0_u16); grammar.rules.len()];
    let mut ready = BinaryHeap::new();
    for rule in rules.filter(|&rule| rule != RuleId::ACCEPT) {
        let (unknown, price) = &mut open[rule.index()];
        for &symbol in &grammar.rule(rule).right {
            match symbol {
                Symbol::Terminal(terminal) if price_of(terminal) > 0 => {
                    *price = price.saturating_add(price_of(terminal).into());
                }
                Symbol::Terminal(_) => *unknown += 1,
                Symbol::Nonterminal(used) => {
                    *unknown += 1;
                    users[used.index()].push(rule);
                }
            }
        }
        ready.extend((*unknown == 0).then_some(Reverse((*price, rule))));
    }
    while let Some(Reverse((price, rule))) = ready.pop() {
        let left = grammar.rule(rule).left.index();
        // A price that no longer fits belongs to an insertion too long to be of use.
        if cheapest[left].0 != 0 || price == u16::MAX {
            continue;
        }
        cheapest[left] = (rule.0, price);
        for &user in &users[left] {
            let (unknown, total) = &mut open[user.index()];
            (*unknown, *total) = (*unknown - 1, total.saturating_add(price));
            ready.extend((*unknown == 0).then_some(Reverse((*total, user))));
        }
    }
    cheapest
}

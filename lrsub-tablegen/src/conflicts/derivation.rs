//! Derivation trees, kept flat so that nothing recurses on their depth.

use std::collections::{HashMap, VecDeque};

use crate::analysis::Analysis;
use crate::automaton::Item;
use crate::grammar::{Grammar, Symbol};
use crate::{RuleId, Terminal};

/// One piece of a [`Derivation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Starts a node whose children are the right side of this production.
    Open(RuleId),
    /// A symbol that is not derived further.
    Leaf(Symbol),
    /// Where the parser stands when it has to choose.
    Choice,
    /// Ends the innermost open node.
    Close,
}

/// A tree in preorder, with one [`Mark::Choice`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    /// From left to right.
    pub marks: Vec<Mark>,
}

impl Derivation {
    /// The production of `item`, with the choice at its dot.
    pub(super) fn of_item(grammar: &Grammar, item: Item) -> Self {
        let right = &grammar.rule(item.rule).right;
        let mut marks = node(item.rule, right);
        let dot = usize::from(item.dot);
        marks.insert(if dot == right.len() { marks.len() } else { dot + 1 }, Mark::Choice);
        Self { marks }
    }

    /// Puts this tree under the production of `parent`, as the symbol after its dot.
    pub(super) fn lift(&mut self, grammar: &Grammar, parent: Item) {
        let mut marks = node(parent.rule, &grammar.rule(parent.rule).right);
        let position = usize::from(parent.dot) + 1;
        marks.splice(position..=position, self.marks.drain(..));
        // A node that ends with the reduced one is not reduced yet, but holds no more input.
        if let [.., Mark::Choice, Mark::Close] = marks[..] {
            let length = marks.len();
            marks.swap(length - 2, length - 1);
        }
        self.marks = marks;
    }

    /// Derives the leaf that has `skipped` leaves between the choice and itself by `rule`.
    pub(super) fn expand(&mut self, grammar: &Grammar, skipped: usize, rule: RuleId) {
        let after_choice =
            self.marks.iter().enumerate().skip_while(|(_, mark)| **mark != Mark::Choice);
        let leaf = after_choice.filter(|(_, mark)| matches!(mark, Mark::Leaf(_))).nth(skipped);
        if let Some((position, _)) = leaf {
            self.marks.splice(position..=position, node(rule, &grammar.rule(rule).right));
        }
    }

    /// Derives the leaves after the choice until `token` comes first among those that cannot be
    /// empty, if they allow it.
    pub(super) fn expose(&mut self, grammar: &Grammar, analysis: &Analysis, token: Terminal) {
        let [_, after] = self.leaves();
        let corners = |symbols: &'_ [Symbol]| {
            let corners = analysis.left_corners(symbols).iter().copied().enumerate();
            Vec::from_iter(corners.filter(|&(_, corner)| analysis.can_start_with(&[corner], token)))
        };
        let Some(&(mut skipped, top)) = corners(&after).first() else { return };
        let (mut came_from, mut queue) = (HashMap::new(), VecDeque::from([top]));
        while let Some(parent) = queue.pop_front() {
            let Symbol::Nonterminal(left) = parent else { break };
            for &rule in analysis.rules_of(left) {
                for (position, corner) in corners(&grammar.rule(rule).right) {
                    if corner != top && !came_from.contains_key(&corner) {
                        came_from.insert(corner, (parent, rule, position));
                        queue.push_back(corner);
                    }
                }
            }
        }
        let last = came_from.get(&Symbol::Terminal(token));
        let steps: Vec<_> =
            std::iter::successors(last, |(parent, ..)| came_from.get(parent)).collect();
        for &(_, rule, position) in steps.into_iter().rev() {
            self.expand(grammar, skipped, rule);
            skipped += position;
        }
    }

    /// The leaves before the choice, and those after it.
    pub fn leaves(&self) -> [Vec<Symbol>; 2] {
        let (mut halves, mut half) = ([Vec::new(), Vec::new()], 0);
        for mark in &self.marks {
            match *mark {
                Mark::Leaf(symbol) => halves[half].push(symbol),
                Mark::Choice => half = 1,
                Mark::Open(_) | Mark::Close => {}
            }
        }
        halves
    }

    /// The productions that it uses.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.marks.iter().filter_map(|mark| match *mark {
            Mark::Open(rule) => Some(rule),
            _ => None,
        })
    }

    /// The production at the root.
    pub fn root(&self) -> RuleId {
        self.rules().next().unwrap_or(RuleId::ACCEPT)
    }
}

fn node(rule: RuleId, right: &[Symbol]) -> Vec<Mark> {
    let leaves = right.iter().map(|&symbol| Mark::Leaf(symbol));
    [Mark::Open(rule)].into_iter().chain(leaves).chain([Mark::Close]).collect()
}

//! The phrases of a fragment, for a tree: those of its simplest completion.
//!
//! A phrase that lacks some symbols may be a guess: the `end` of `x = 1 end` could close several things.
//! It counts as known if some known part of it belongs to the same production in every derivation.

use alloc::vec;
use alloc::vec::Vec;

use super::costs::Costs;
use super::{Placeholders, derive};
use crate::base::{Nonterminal, RuleId};
use crate::engine::generalized::forest::{Event, NodeId, ParseForest, Part};
use crate::scanner::Token;
use crate::tables::{Names, Syntax};

/// A step of an LR parser that reads a fragment and all that it lacks.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// The next token of the fragment.
    Shift,
    /// This many symbols that lie outside it.
    Lack(usize),
    /// A production is complete.
    Reduce(RuleId, Certainty),
}

/// How much is known of a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// It is one of several kinds that could hold its parts.
    Guess,
    /// Its left side is known.
    Left,
    /// Its production is known, or the name of that, or it lacks nothing.
    Production,
}

/// The productions that have a token or a phrase as a part, in any derivation.
#[derive(Clone, Copy, Default)]
struct Owners(Option<(RuleId, Certainty)>);

impl Owners {
    fn add(&mut self, syntax: &Syntax, names: &Names, rule: RuleId) {
        let (first, certainty) = self.0.get_or_insert((rule, Certainty::Production));
        let name = |rule| names.kinds_of(rule).filter(|[left, own]| left != own);
        if syntax.tables.left(*first) != syntax.tables.left(rule) {
            *certainty = Certainty::Guess;
        } else if *first != rule && name(rule).is_none_or(|it| Some(it) != name(*first)) {
            *certainty = Certainty::Left.min(*certainty);
        }
    }

    fn certainty(self) -> Certainty {
        self.0.map_or(Certainty::Guess, |it| it.1)
    }
}

/// A phrase that a walk is inside.
struct Open {
    node: NodeId,
    rule: RuleId,
    /// What its known parts tell of it.
    certainty: Certainty,
    /// Whether it lacks a symbol, or has a part that is a guess.
    is_cut: bool,
}

/// The steps that make the start symbol of `tokens`. `None` if there are no tokens, if they are no
/// fragment, or if they are too ambiguous for the `budget` of bytes.
pub fn outline(
    syntax: &'static Syntax,
    names: &Names,
    tokens: &[Token],
    budget: usize,
) -> Option<Vec<Step>> {
    if tokens.is_empty() {
        return None;
    }
    let (mut graph, _) = derive(syntax, tokens.iter().copied(), budget).ok()?;
    let Ok(Part::Node(root)) = graph.finish(|state| syntax.kernel(state)) else { return None };
    let (forest, placeholders) = (&graph.forest, &Placeholders::new(syntax));
    let (costs, (of_tokens, of_nodes)) =
        (Costs::new(forest, placeholders), owners(syntax, names, forest, root));
    let (mut steps, mut open, mut position) = (Vec::new(), Vec::<Open>::new(), 0);
    for event in forest.walk(Part::Node(root), |node| costs.best_way(node)) {
        let (told, is_cut) = match event {
            Event::Enter(Part::Node(node)) if forest.node(node).symbol.is_some() => {
                let (rule, certainty) = (RuleId::ACCEPT, Certainty::Guess);
                open.push(Open { node, rule, certainty, is_cut: false });
                continue;
            }
            Event::Enter(Part::Node(_) | Part::Nothing) => continue,
            Event::Enter(Part::Token) => {
                steps.push(Step::Shift);
                position += 1;
                (of_tokens[position - 1].certainty(), false)
            }
            Event::Enter(part @ Part::Before(_, count)) => {
                steps.push(Step::Lack(count.into()));
                (Certainty::Guess, placeholders.of(part).next().is_some())
            }
            Event::Enter(part @ Part::End(rule, dot)) => {
                let count = syntax.tables.length(rule) - usize::from(dot);
                steps.extend((count > 0).then_some(Step::Lack(count)));
                open.last_mut()?.rule = rule;
                (Certainty::Guess, placeholders.of(part).next().is_some())
            }
            Event::Leave => {
                let Open { node, rule, certainty, is_cut } = open.pop()?;
                steps.push(Step::Reduce(
                    rule,
                    if is_cut { certainty } else { Certainty::Production },
                ));
                match certainty {
                    Certainty::Guess => (Certainty::Guess, is_cut),
                    _ => (of_nodes[node as usize].certainty(), false),
                }
            }
        };
        if let Some(parent) = open.last_mut() {
            (parent.certainty, parent.is_cut) =
                (parent.certainty.max(told), parent.is_cut | is_cut);
        }
    }
    Some(steps)
}

/// The owners of each token and each node, in the derivations of `root`.
fn owners(
    syntax: &Syntax,
    names: &Names,
    forest: &ParseForest,
    root: NodeId,
) -> (Vec<Owners>, Vec<Owners>) {
    // The production of the first way of each node. The parts of that way are older.
    let mut rules = Vec::<RuleId>::with_capacity(forest.nodes.len());
    let rule_of = |rules: &[RuleId], rest| match rest {
        Part::End(rule, _) => rule,
        Part::Node(node) => rules[node as usize],
        _ => RuleId::ACCEPT,
    };
    for node in &forest.nodes {
        rules.push(rule_of(&rules, forest.parts(node.first)[1]));
    }
    let is_list = |it: Nonterminal| syntax.nonterminals[it.index()].is_helper;
    let mut of_tokens = vec![Owners::default(); forest.node(root).width as usize];
    let mut of_nodes = vec![Owners::default(); rules.len()];
    let (mut is_seen, mut pending) = (vec![false; rules.len()], vec![(root, 0)]);
    while let Some((node, start)) = pending.pop() {
        if core::mem::replace(&mut is_seen[node as usize], true) {
            continue;
        }
        for [symbol, rest] in forest.ways_of(node).map(|way| forest.parts(way)) {
            let rule = rule_of(&rules, rest);
            match symbol {
                Part::Token => of_tokens[start as usize].add(syntax, names, rule),
                Part::Node(child) => {
                    // A list that goes on is still the same list.
                    let left = syntax.tables.left(rule);
                    if forest.node(child).symbol != Some(left) || !is_list(left) {
                        of_nodes[child as usize].add(syntax, names, rule);
                    }
                    pending.push((child, start));
                }
                _ => {}
            }
            if let Part::Node(later) = rest {
                pending.push((later, start + forest.width(symbol)));
            }
        }
    }
    (of_tokens, of_nodes)
}

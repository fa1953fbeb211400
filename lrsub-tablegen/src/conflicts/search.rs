//! Grows two derivations outwards from a conflict, keeping their leaves equal (Isradisaikul and Myers,
//! "Finding Counterexamples from Parsing Conflicts").
//!
//! As in the paper, the search is best first over [`Configuration`]s of two parsers, and it may never end
//! without its budget. [`Goal::Unify`] asks for their *unifying* counterexample. `climb` and `lift` stand
//! for their reverse transitions and reverse production steps, `expand` for a production step, and
//! `match_heads` for a transition of both parsers.
//!
//! It departs from them in these ways.
//!
//! - To the left, the derivations share a stack, which is uncovered one symbol at a time. All the states
//!   that may lie under it are kept as one set, where the paper branches on them.
//! - To the right, each derivation has symbols that the other has yet to match. All that matters about
//!   it is the item at its root and those symbols, so derivations that agree in these are tried once.
//! - A *nonunifying* counterexample comes from the same search, with [`Goal::Agree`], and not from a
//!   shortest lookahead-sensitive path. So it can show more than one token of lookahead.
//! - The budget counts steps, not seconds, so a grammar always gets the same message.
//!
//! Every step applies a production or matches one symbol on both sides, so what is found is a true
//! example. Pruning and the estimate of size decide only whether one is found, and which.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::derivation::Derivation;
use super::lists::{EMPTY, ListId, Lists};
use super::paths::{Paths, SetId};
use crate::analysis::bits;
use crate::automaton::Item;
use crate::grammar::Symbol;
use crate::{Nonterminal, RuleId, Terminal};

/// What a leaf adds to the size of an example, where a node adds 1.
const LEAF_COST: u32 = 10;
/// Deriving a symbol that already matches is seldom needed, and is put off by this much.
const DETOUR_COST: u32 = 25;

/// When two derivations are an example.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// They have the same root and the same leaves.
    Unify,
    /// They agree on this many tokens after the conflict.
    Agree(u32),
}

/// Items in conflict on `token` in all of `states`. With one item, only its derivation is grown.
pub(super) struct Seed {
    pub items: (Item, Option<Item>),
    pub token: Terminal,
    pub states: SetId,
}

/// One of the derivations that were found.
pub(super) struct PartialDerivation {
    /// The item that it was grown from.
    pub seed: Item,
    /// The token of the conflict. The first leaves after the choice can start with it.
    pub token: Terminal,
    pub derivation: Derivation,
    /// Its root, with the dot where the uncovered part of the stack begins.
    pub root: Item,
}

/// One derivation of a [`Configuration`].
#[derive(Clone, Copy)]
struct Side {
    /// The root, with the dot where the uncovered part of the stack begins.
    item: Option<Item>,
    pending: ListId,
}

/// A state of the search: two derivations, and the stack that they share.
#[derive(Clone, Copy)]
struct Configuration {
    sides: [Side; 2],
    /// The states that can be under the uncovered part of the stack.
    states: SetId,
    /// The token of the conflict, until it is matched.
    token: Option<Terminal>,
    goal: Goal,
    size: u32,
}

#[derive(Clone, Copy)]
enum Step {
    Seed,
    Uncover,
    Match,
    Lift(usize, Item),
    Expand(usize, RuleId),
}

struct Search<'a, 'b> {
    paths: &'b mut Paths<'a>,
    lists: Lists<'a>,
    /// Each configuration, with the one that it was made from and how.
    configs: Vec<(Configuration, usize, Step)>,
    seen: HashSet<[u32; 7]>,
    /// An estimate of the final size, whether this is the detour, and the configuration.
    queue: BinaryHeap<Reverse<(u32, bool, usize)>>,
    work: usize,
}

/// Finds derivations for the items of some seed, and the states that can be under them. Takes the
/// steps that this needed from `budget`.
pub(super) fn search(
    paths: &mut Paths,
    seeds: &[Seed],
    goal: Goal,
    budget: &mut usize,
) -> Option<(Vec<PartialDerivation>, SetId)> {
    let lists = Lists::new(paths.analysis, paths.grammar.terminals.len());
    let (configs, seen, queue) = Default::default();
    let mut search = Search { paths, lists, configs, seen, queue, work: 0 };
    seeds.iter().for_each(|seed| search.add_seed(seed, goal));
    let found = search.run(*budget);
    *budget = budget.saturating_sub(search.steps());
    found.map(|index| (search.replay(index), search.configs[index].0.states))
}

impl Search<'_, '_> {
    fn add_seed(&mut self, seed: &Seed, goal: Goal) {
        let sides = [Some(seed.items.0), seed.items.1].map(|item| {
            let tail = match item {
                Some(item) => &self.paths.grammar.rule(item.rule).right[usize::from(item.dot)..],
                None => &[Symbol::Terminal(seed.token)],
            };
            Side { item, pending: self.lists.prepend(tail, EMPTY) }
        });
        let config =
            Configuration { sides, states: seed.states, token: Some(seed.token), goal, size: 0 };
        self.enqueue(config, 0, Step::Seed);
    }

    fn run(&mut self, budget: usize) -> Option<usize> {
        while self.steps() < budget {
            let Reverse((estimate, is_detour, index)) = self.queue.pop()?;
            let config = self.configs[index].0;
            if self.is_example(&config) {
                return Some(index);
            }
            let heads = config.sides.map(|side| self.lists.get(side.pending).head);
            match heads {
                [Some(one), Some(other)]
                    if one == other
                        && !is_detour
                        && config.token.is_none_or(|token| {
                            self.paths.analysis.can_start_with(&[one], token)
                        }) =>
                {
                    self.match_heads(index, one);
                    if matches!(one, Symbol::Nonterminal(_)) {
                        self.queue.push(Reverse((estimate + DETOUR_COST, true, index)));
                    }
                }
                _ => {
                    for (side, head) in heads.into_iter().enumerate() {
                        match head {
                            Some(Symbol::Nonterminal(head)) => self.expand(index, side, head),
                            Some(Symbol::Terminal(_)) => {}
                            None => self.climb(index, side),
                        }
                    }
                }
            }
        }
        None
    }

    fn steps(&self) -> usize {
        self.work + self.lists.work / 3
    }

    fn is_example(&self, config: &Configuration) -> bool {
        let is_whole = |side: &Side| side.pending == EMPTY && dot(side) == Some(0);
        match config.goal {
            Goal::Agree(tokens) => tokens == 0,
            Goal::Unify => {
                config.sides.iter().all(is_whole)
                    && self.left(&config.sides[0]) == self.left(&config.sides[1])
            }
        }
    }

    fn match_heads(&mut self, index: usize, head: Symbol) {
        let mut config = self.configs[index].0;
        config.sides.iter_mut().for_each(|side| side.pending = self.lists.get(side.pending).tail);
        let took_token = config.token.take().is_some();
        config.size += LEAF_COST;
        if let Goal::Agree(tokens) = &mut config.goal {
            let matched = match head {
                Symbol::Terminal(Terminal::END) => usize::MAX,
                _ => self.paths.analysis.shortest_length(head).max(usize::from(took_token)),
            };
            *tokens = (*tokens as usize).saturating_sub(matched) as u32;
        }
        self.enqueue(config, index, Step::Match);
    }

    fn expand(&mut self, index: usize, side: usize, head: Nonterminal) {
        let Paths { grammar, analysis, .. } = *self.paths;
        let from = self.configs[index].0;
        let other = from.sides[1 - side];
        for &rule in analysis.rules_of(head) {
            let right = &grammar.rule(rule).right;
            let is_hopeless = match right.first() {
                // With nothing to match yet, only a derivation of nothing makes progress.
                _ if other.pending == EMPTY => !analysis.derives_empty(right),
                Some(&Symbol::Terminal(token)) => !self.can_read(&other, token),
                _ => false,
            };
            if !is_hopeless {
                let mut config = Configuration { size: from.size + 1, ..from };
                let tail = self.lists.get(config.sides[side].pending).tail;
                config.sides[side].pending = self.lists.prepend(right, tail);
                self.enqueue(config, index, Step::Expand(side, rule));
            }
        }
        self.work += analysis.rules_of(head).len() / 16;
    }

    /// Takes a step towards the parent of a side that has run out of symbols.
    fn climb(&mut self, index: usize, side: usize) {
        let mut config = self.configs[index].0;
        if let Some(side) =
            [side, 1 - side].into_iter().find(|&side| dot(&config.sides[side]) == Some(0))
        {
            return self.lift(index, side);
        }
        config
            .sides
            .iter_mut()
            .filter_map(|side| side.item.as_mut())
            .for_each(|item| item.dot -= 1);
        config.states = self.paths.below(config.states, &mut self.work);
        config.size += LEAF_COST;
        self.enqueue(config, index, Step::Uncover);
    }

    fn lift(&mut self, index: usize, side: usize) {
        let from = self.configs[index].0;
        let child = self.left(&from.sides[side]);
        for &(parent, states) in self.paths.parents(from.states, child, &mut self.work).iter() {
            let mut config = Configuration { states, size: from.size + 1, ..from };
            let rest = &self.paths.grammar.rule(parent.rule).right[usize::from(parent.dot) + 1..];
            let pending = self.lists.append(from.sides[side].pending, rest);
            config.sides[side] = Side { item: Some(parent), pending };
            self.enqueue(config, index, Step::Lift(side, parent));
        }
    }

    fn enqueue(&mut self, mut config: Configuration, from: usize, step: Step) {
        self.work += 1;
        let mut wanted = 0;
        if let Goal::Agree(tokens) = config.goal {
            config
                .sides
                .iter_mut()
                .for_each(|side| side.pending = self.lists.truncate(side.pending, tokens));
            wanted = tokens;
        }
        if !self.can_agree(&config) {
            return;
        }
        let root = |side: &Side| match side.item {
            Some(item) if item.dot > 0 => u32::from(item.dot) << 16 | u32::from(item.rule.0),
            _ => u32::from(self.left(side).0),
        };
        let [one, other] = &config.sides;
        let token = u32::from(config.token.unwrap_or(Terminal::INVALID).0);
        let key =
            [root(one), root(other), one.pending, other.pending, config.states, token, wanted];
        if self.seen.insert(key) {
            self.queue.push(Reverse((
                config.size + self.estimate_remaining(&config),
                false,
                self.configs.len(),
            )));
            self.configs.push((config, from, step));
        }
    }

    /// A guess at how much the example will grow yet. Sides of unequal length are far from equal.
    fn estimate_remaining(&self, config: &Configuration) -> u32 {
        let [one, other] = config.sides.map(|side| {
            let pending = self.lists.get(side.pending);
            LEAF_COST * pending.non_nullable + 2 * (pending.length - pending.non_nullable)
        });
        let covered = u32::from(dot(&config.sides[0]).max(dot(&config.sides[1])).unwrap_or(0));
        match config.goal {
            Goal::Unify => LEAF_COST * covered + one.max(other) + one.abs_diff(other) / 2,
            Goal::Agree(tokens) => {
                4 * LEAF_COST * tokens
                    + config
                        .sides
                        .iter()
                        .map(|side| self.lists.get(side.pending).length)
                        .sum::<u32>()
            }
        }
    }

    /// Whether one token can be next on both sides.
    fn can_agree(&self, config: &Configuration) -> bool {
        if let Some(token) = config.token {
            return config.sides.iter().all(|side| self.can_read(side, token));
        }
        let [one, other] = config.sides.map(|side| self.lists.get(side.pending));
        let follow = |side: usize| self.paths.analysis.follow_set(self.left(&config.sides[side]));
        bits::overlap(&one.first, &other.first)
            || one.non_nullable == 0
                && (other.non_nullable == 0 || bits::overlap(follow(0), &other.first))
            || other.non_nullable == 0 && bits::overlap(follow(1), &one.first)
    }

    fn can_read(&self, side: &Side, token: Terminal) -> bool {
        let pending = self.lists.get(side.pending);
        let follow = || self.paths.analysis.follow_set(self.left(side));
        bits::contains(&pending.first, token.index())
            || pending.non_nullable == 0 && bits::contains(follow(), token.index())
    }

    fn left(&self, side: &Side) -> Nonterminal {
        side.item.map_or(Nonterminal::ACCEPT, |item| self.paths.grammar.rule(item.rule).left)
    }

    /// Builds the derivations by taking the steps that led to the configuration `last` again.
    fn replay(&self, last: usize) -> Vec<PartialDerivation> {
        let earlier = |&index: &usize| match self.configs[index] {
            (_, _, Step::Seed) => None,
            (_, from, _) => Some(from),
        };
        let trail: Vec<_> = std::iter::successors(Some(last), earlier).collect();
        let grammar = self.paths.grammar;
        let grow = |side: usize| {
            let initial = self.configs[*trail.last()?].0;
            let (seed, token) = initial.sides[side].item.zip(initial.token)?;
            let (mut derivation, mut matched) = (Derivation::of_item(grammar, seed), 0);
            for &index in trail.iter().rev() {
                match self.configs[index].2 {
                    Step::Match => matched += 1,
                    Step::Lift(on, parent) if on == side => derivation.lift(grammar, parent),
                    Step::Expand(on, rule) if on == side => {
                        derivation.expand(grammar, matched, rule)
                    }
                    _ => {}
                }
            }
            Some(PartialDerivation {
                seed,
                token,
                derivation,
                root: self.configs[last].0.sides[side].item?,
            })
        };
        (0..2).filter_map(grow).collect()
    }
}

fn dot(side: &Side) -> Option<u16> {
    side.item.map(|item| item.dot)
}

//! Sorts the conflicts of an automaton by what a user would have to change.

use std::collections::{BTreeMap, HashMap};

use crate::automaton::{Automaton, Item, Move};
use crate::diagnostic::Place;
use crate::grammar::{Grammar, Symbol};
use crate::{Nonterminal, RuleId, StateId, Terminal, sort, sort_by_key};

/// What the conflicts of one cause have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Productions of one nonterminal have the same right side.
    Duplicate,
    /// Shift/reduce between the operators of one nonterminal, as in `e: e "+" e`.
    Operators,
    /// Any other shift/reduce conflict of one alternative.
    ShiftReduce,
    /// A choice between the same productions.
    ReduceReduce,
}

/// A state and a token on which several moves remain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site {
    /// The state.
    pub state: StateId,
    /// The next token.
    pub token: Terminal,
    /// All the moves that remain there.
    pub moves: Vec<Move>,
    /// Two of them that this cause sets against each other. The first is a reduction.
    pub rivals: (RuleId, Move),
}

/// Conflicts that one change to the grammar should remove together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    /// What they have in common.
    pub kind: Kind,
    /// The productions that could be reduced, sorted.
    pub rules: Vec<RuleId>,
    /// The tokens on which, sorted.
    pub tokens: Vec<Terminal>,
    /// Where in the automaton, nearest to the start first.
    pub sites: Vec<Site>,
}

/// Productions that a reader made from one alternative count as one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Alternative(Nonterminal, Place),
    Rule(RuleId),
    Nonterminal(Nonterminal),
}

impl Source {
    fn of(grammar: &Grammar, id: RuleId) -> Self {
        match grammar.rule(id) {
            rule if rule.place == Place::GRAMMAR => Self::Rule(id),
            rule => Self::Alternative(rule.left, rule.place),
        }
    }
}

/// The causes of all conflicts, in the order of their productions.
pub fn causes(grammar: &Grammar, automaton: &Automaton) -> Vec<Cause> {
    let mut found = BTreeMap::<_, Cause>::new();
    for (index, state) in automaton.states.iter().enumerate() {
        for (token, decision) in &state.actions {
            for moves in decision.cases().map(|case| case.moves()).filter(|moves| moves.len() > 1) {
                for (kind, rules, rival) in conflicts_among(grammar, automaton, moves) {
                    let source = |&rule: &RuleId| match kind {
                        Kind::Operators => Source::Nonterminal(grammar.rule(rule).left),
                        _ => Source::of(grammar, rule),
                    };
                    let key = (kind, rules.iter().map(source).collect::<Vec<_>>());
                    let empty = Cause { kind, rules: vec![], tokens: vec![], sites: vec![] };
                    let cause = found.entry(key).or_insert(empty);
                    let (state, rivals) = (StateId::new(index), (rules[0], rival));
                    let site = Site { state, token: *token, moves: moves.to_vec(), rivals };
                    if cause.sites.last() != Some(&site) {
                        cause.rules.extend(rules);
                        cause.tokens.push(*token);
                        cause.sites.push(site);
                    }
                }
            }
        }
    }
    let mut causes: Vec<_> = found.into_values().collect();
    for cause in &mut causes {
        sort(&mut cause.rules);
        cause.rules.dedup();
        sort(&mut cause.tokens);
        cause.tokens.dedup();
    }
    sort_by_key(&mut causes, |cause| cause.rules[0]);
    causes
}

/// Takes one conflict apart. Each part has its productions, and a rival for the first of them.
fn conflicts_among(
    grammar: &Grammar,
    automaton: &Automaton,
    moves: &[Move],
) -> Vec<(Kind, Vec<RuleId>, Move)> {
    let mut copies = HashMap::<_, Vec<_>>::new();
    for &candidate in moves {
        if let Move::Reduce(id) = candidate {
            copies.entry((grammar.rule(id).left, &grammar.rule(id).right)).or_default().push(id);
        }
    }
    let mut distinct: Vec<_> = copies.values().map(|copies| copies[0]).collect();
    sort(&mut distinct);
    let mut found = Vec::new();
    if let Move::Shift(target) = moves[0] {
        let shifted = &automaton.state(target).kernel;
        let is_operator = shifted.iter().any(|&item| are_operators(grammar, distinct[0], item));
        let kind = if is_operator { Kind::Operators } else { Kind::ShiftReduce };
        found.push((kind, vec![distinct[0]], moves[0]));
    }
    let groups = copies.into_values().map(|copies| (Kind::Duplicate, copies));
    for (kind, rules) in groups.chain([(Kind::ReduceReduce, distinct)]) {
        if let Some(&second) = rules.get(1) {
            found.push((kind, rules, Move::Reduce(second)));
        }
    }
    found
}

/// Whether `reduced` ends with an operand that the operator in `shifted` would take as its left.
fn are_operators(grammar: &Grammar, reduced: RuleId, shifted: Item) -> bool {
    let (reduced, operator) = (grammar.rule(reduced), grammar.rule(shifted.rule));
    let operand = Symbol::Nonterminal(reduced.left);
    let is_infix_or_postfix = operator.left == reduced.left && operator.right[0] == operand;
    reduced.right.len() > 1
        && reduced.right.last() == Some(&operand)
        && is_infix_or_postfix
        && shifted.dot == 2
}

impl Cause {
    /// Whether the choice is between reducing and shifting.
    pub fn is_shift_reduce(&self) -> bool {
        matches!(self.kind, Kind::Operators | Kind::ShiftReduce)
    }

    /// Whether `moves` on `token`, in any automaton for the grammar, have a conflict of this cause.
    pub fn is_behind(&self, token: Terminal, moves: &[Move]) -> bool {
        let is_involved = |candidate: &&Move| match candidate {
            Move::Reduce(rule) => self.rules.binary_search(rule).is_ok(),
            Move::Shift(_) => self.is_shift_reduce(),
        };
        let has_rival = !self.is_shift_reduce() || matches!(moves, [Move::Shift(_), ..]);
        has_rival
            && self.tokens.binary_search(&token).is_ok()
            && moves.iter().filter(is_involved).count() > 1
    }
}

//! From lookahead sets to what each state does on each token.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::limits::{Budget, Overflow};
use super::lookaheads::Lookaheads;
use super::lr0::{Core, Node};
use super::precedence::resolve;
use super::strings::StringId;
use super::tails::Tails;
use super::{Decision, Move, hidden};
use crate::analysis::{Analysis, bits};
use crate::grammar::{Grammar, Symbol};
use crate::{RuleId, StateId, Terminal, sort_by};

/// States with their lookaheads, before precedence has taken any move away.
pub(crate) struct Choices<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub cores: &'a [Core],
    pub nodes: &'a [Node],
    pub tails: &'a Tails<'a>,
    pub lookaheads: Lookaheads,
    pub budget: &'a Budget,
    /// Whether the tables will be run by a driver that tries every move.
    pub keeps_conflicts: bool,
    /// The [`Automaton::contests`](super::Automaton::contests) of the rows that have been asked for.
    pub contests: RefCell<BTreeSet<(RuleId, Terminal)>>,
}

/// The moves that a state can make on one token, each with the strings that it can go on to read.
type Rivals = Vec<(Move, Vec<u64>)>;

impl Choices<'_> {
    /// Calls `visit` with each token on which `state` can move, in order, and those moves, sorted.
    fn for_each_token(
        &self,
        state: usize,
        mut visit: impl FnMut(Terminal, &[Move]) -> Result<(), Overflow>,
    ) -> Result<(), Overflow> {
        let node = &self.nodes[state];
        let core = &self.cores[node.core as usize];
        let terminals = self.grammar.terminals.len();
        let reductions: Vec<_> = (core.reductions.iter())
            .filter(|reduction| reduction.rule != RuleId::ACCEPT)
            .map(|reduction| (reduction.rule, self.lookaheads.get(state, reduction.slot)))
            .collect();
        let mut tokens = vec![0; terminals.div_ceil(64)];
        let words = tokens.len();
        reductions.iter().for_each(|(_, set)| _ = bits::union(&mut tokens, &set[..words]));
        for transition in &core.transitions {
            let Symbol::Terminal(token) = transition.symbol else { break };
            bits::insert(&mut tokens, token.index());
        }
        let (mut moves, mut shifts) = (Vec::new(), 0);
        for token in bits::members(&tokens).take_while(|&string| string < terminals) {
            moves.clear();
            if let Some(transition) = core.transitions.get(shifts)
                && matches!(transition.symbol, Symbol::Terminal(next) if next.index() == token)
            {
                moves.push(Move::Shift(StateId::new(node.targets[shifts] as usize)));
                shifts += 1;
            }
            for &(rule, set) in &reductions {
                if bits::contains(set, token) {
                    moves.push(Move::Reduce(rule));
                }
            }
            visit(Terminal::new(token), &moves)?;
        }
        Ok(())
    }

    fn rivals(&self, state: usize, token: Terminal, moves: &[Move]) -> Result<Rivals, Overflow> {
        let core = &self.cores[self.nodes[state].core as usize];
        let mut rivals = Vec::new();
        for &rival in moves {
            let (mut strings, mut work) = (vec![0; self.tails.strings.words()], 0);
            for (tail, slot) in core.readers(self.cores, token, rival) {
                work += self.tails.add_all(tail, self.lookaheads.get(state, slot), &mut strings);
            }
            self.budget.spend(work)?;
            rivals.push((rival, strings));
        }
        Ok(rivals)
    }

    /// Calls `visit` with each tracked string on which `state` has several moves.
    pub fn for_each_contest(
        &self,
        state: usize,
        mut visit: impl FnMut(StringId, &[Move]) -> Result<(), Overflow>,
    ) -> Result<(), Overflow> {
        let strings = self.tails.strings;
        self.for_each_token(state, |token, moves| {
            if moves.len() < 2 {
                return Ok(());
            }
            let rivals = self.rivals(state, token, moves)?;
            let mut pending = vec![token.index()];
            while let Some(string) = pending.pop() {
                self.budget.spend(1)?;
                let moves = moves_on(&rivals, string);
                if moves.len() > 1 {
                    visit(string, &moves)?;
                    pending.extend(strings.extensions(string));
                }
            }
            Ok(())
        })
    }

    /// The row of the ACTION table for `state`.
    pub fn actions(&self, state: usize) -> Result<Vec<(Terminal, Decision)>, Overflow> {
        let mut actions = Vec::with_capacity(self.grammar.terminals.len());
        self.for_each_token(state, |token, moves| {
            let decision = match *moves {
                [only] => Decision::Move(only),
                _ => {
                    let mut cases = Vec::new();
                    self.decide(token.index(), &self.rivals(state, token, moves)?, &mut cases)?;
                    match &cases[..] {
                        [(string, only)] if string.len() == 1 => only.clone(),
                        _ => {
                            sort_by(&mut cases, |one, other| one.0.cmp(&other.0));
                            Decision::Lookahead(cases.into())
                        }
                    }
                }
            };
            actions.push((token, decision));
            Ok(())
        })?;
        self.budget.spend(3 * actions.len())?;
        actions.shrink_to_fit();
        Ok(actions)
    }

    /// Adds the decisions for inputs that start with `string`, on strings as short as can be.
    fn decide(
        &self,
        string: StringId,
        rivals: &Rivals,
        cases: &mut Vec<(Vec<Terminal>, Decision)>,
    ) -> Result<(), Overflow> {
        let (moves, start) = (moves_on(rivals, string), cases.len());
        if moves.is_empty() {
            return Ok(());
        }
        self.budget.spend(8)?;
        let (strings, mut with_hidden) = (self.tails.strings, Vec::new());
        let is_real = |string| hidden::is_real(self.grammar, strings, string);
        for longer in strings.extensions(string).filter(|_| moves.len() > 1) {
            if is_real(string) && !is_real(longer) {
                with_hidden.push(longer);
            } else {
                self.decide(longer, rivals, cases)?;
            }
        }
        let tokens = strings.tokens(string);
        let decision = match &cases[start..] {
            [] => self.settle(tokens[0], &moves),
            [(_, first), rest @ ..] if rest.iter().all(|(_, other)| other == first) => {
                first.clone()
            }
            _ if with_hidden.is_empty() => return Ok(()),
            real => {
                let is_made = |step| real.iter().any(|(_, case)| case.moves().contains(step));
                let made = rivals.iter().filter(|(step, _)| is_made(step)).cloned().collect();
                return with_hidden.into_iter().try_for_each(|it| self.decide(it, &made, cases));
            }
        };
        cases.truncate(start);
        cases.push((tokens.to_vec(), decision));
        Ok(())
    }

    /// What is left of `moves`, between which no lookahead tells, when `next` is next.
    fn settle(&self, next: Terminal, moves: &[Move]) -> Decision {
        if let [Move::Shift(_), rivals @ ..] = moves {
            for rival in rivals {
                if let Move::Reduce(rule) = *rival
                    && !self.grammar.rule(rule).yields_to.contains(&next)
                {
                    self.contests.borrow_mut().insert((rule, next));
                }
            }
        }
        match self.grammar.terminal(next).stands_for {
            None => resolve(self.grammar, next, moves),
            Some(rule) => {
                hidden::settle(self.grammar, self.analysis, rule, moves, self.keeps_conflicts)
            }
        }
    }
}

fn moves_on(rivals: &Rivals, string: StringId) -> Vec<Move> {
    rivals.iter().filter(|(_, set)| bits::contains(set, string)).map(|(rival, _)| *rival).collect()
}

//! The steps that all constructions share: LR(0) cores, the strings to track, states split from
//! the cores, their lookaheads, and last the decisions.

use super::choices::Choices;
use super::items::Items;
use super::limits::{Budget, Overflow};
use super::lookaheads::Lookaheads;
use super::lr0::{self, Core, Node};
use super::strings::Strings;
use super::tails::Tails;
use super::{Automaton, Decision, Move, State, canonical, hidden, ielr};
use crate::analysis::Analysis;
use crate::analysis::bits::{self, BitMatrix};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Symbol};
use crate::options::{Algorithm, Options};
use crate::{StateId, Terminal};

impl Automaton {
    /// Builds the automaton that `options` ask for. Conflicts stay in it and are no error here.
    ///
    /// # Errors
    /// If the grammar has no sentence, or the automaton is too large.
    pub fn build(
        grammar: &Grammar,
        analysis: &Analysis,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        Self::build_within(grammar, analysis, options, Budget::FULL)
    }

    /// Like [`Self::build`], but keeps the states that precedence has cut off. It is only for counting:
    /// a fragment could begin in one of them.
    ///
    /// # Errors
    /// As for [`Self::build`].
    pub fn with_unreachable_states(
        grammar: &Grammar,
        analysis: &Analysis,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        Self::construct(grammar, analysis, options, Budget::FULL, true)
    }

    /// Like [`Self::build`], but gives up after `work` steps of about a memory word each.
    pub(crate) fn build_within(
        grammar: &Grammar,
        analysis: &Analysis,
        options: &Options,
        work: usize,
    ) -> Result<Self, Diagnostic> {
        Self::construct(grammar, analysis, options, work, false)
    }

    fn construct(
        grammar: &Grammar,
        analysis: &Analysis,
        options: &Options,
        work: usize,
        keeps_unreachable: bool,
    ) -> Result<Self, Diagnostic> {
        if let Some(error) = analysis.diagnostics().iter().find(|found| found.is_error()) {
            return Err(error.clone());
        }
        let (items, budget) = (&Items::new(grammar), &Budget::new(work));
        let cores =
            &lr0::cores(grammar, analysis, items, budget).map_err(Overflow::in_every_method)?;
        let construction =
            Construction { grammar, analysis, items, cores, budget, options, keeps_unreachable };
        construction.run().map_err(|overflow| overflow.in_method(options, cores.len()))
    }
}

struct Construction<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    items: &'a Items,
    cores: &'a [Core],
    budget: &'a Budget,
    options: &'a Options,
    keeps_unreachable: bool,
}

impl Construction<'_> {
    fn run(&self) -> Result<Automaton, Overflow> {
        let unsplit = lr0::unsplit(self.cores);
        let strings = self.strings(&unsplit)?;
        let tails = self.tails(&strings)?;
        let nodes = match self.options.algorithm {
            Algorithm::Lr0 | Algorithm::Slr | Algorithm::Lalr => unsplit,
            Algorithm::Ielr => {
                let lalr = self.choices(&unsplit, &tails)?;
                let nodes = ielr::split(&lalr)?;
                if nodes.len() == unsplit.len() {
                    return self.assemble(&lalr);
                }
                nodes
            }
            Algorithm::Canonical => {
                let real = hidden::real_strings(self.grammar, &strings);
                canonical::split(self.cores, &tails, &real, self.budget)?
            }
        };
        self.assemble(&self.choices(&nodes, &tails)?)
    }

    /// The lookahead strings that matter: all for canonical states, which differ in them, and else
    /// those that go on from a shorter string on which some state has several moves.
    fn strings(&self, unsplit: &[Node]) -> Result<Strings, Overflow> {
        let terminals = self.grammar.terminals.len();
        let mut strings = Strings::single_tokens(terminals);
        if self.options.algorithm == Algorithm::Lr0 || self.options.lookahead <= 1 {
            return Ok(strings);
        }
        let successors = self.successors(unsplit, &self.tails(&strings)?)?;
        for length in 1..self.options.lookahead.min(Options::MAX_LOOKAHEAD) {
            let mut is_open = vec![self.options.algorithm == Algorithm::Canonical; strings.count()];
            if self.options.algorithm != Algorithm::Canonical {
                let tails = self.tails(&strings)?;
                let choices = self.choices(unsplit, &tails)?;
                for state in 0..unsplit.len() {
                    choices.for_each_contest(state, |string, _| {
                        is_open[string] = true;
                        Ok(())
                    })?;
                }
            }
            for string in (0..is_open.len()).filter(|&string| is_open[string]) {
                let head = strings.tokens(string).to_vec();
                if head.len() == length {
                    for &next in &successors[head[length - 1].index()] {
                        self.budget.spend(100 * length)?;
                        strings.insert(&[&head[..], &[next]].concat());
                    }
                }
            }
            if strings.longest() == length {
                break;
            }
        }
        Ok(strings)
    }

    /// For each token, those that can come right after it. A lookahead stops at the end of
    /// input, even where a yacc rule goes on past it.
    fn successors(&self, unsplit: &[Node], tails: &Tails) -> Result<Vec<Vec<Terminal>>, Overflow> {
        let terminals = self.grammar.terminals.len();
        let lookaheads = Lookaheads::per_nonterminal(self.cores, unsplit, tails, self.budget)?;
        let mut sets = BitMatrix::new(terminals, terminals);
        for (state, core) in self.cores.iter().enumerate().skip(1) {
            if let Some(Symbol::Terminal(token)) = self.items.next(core.kernel[0] - 1)
                && token != Terminal::END
            {
                for (slot, &item) in (0..).zip(&core.kernel) {
                    tails.add_all(item, lookaheads.get(state, slot), sets.row_mut(token.index()));
                }
            }
        }
        let list = |token| bits::members(sets.row(token)).map(Terminal::new).collect();
        Ok((0..terminals).map(list).collect())
    }

    fn tails<'a>(&self, strings: &'a Strings) -> Result<Tails<'a>, Overflow> {
        Tails::new(self.grammar, self.analysis, self.items, strings, self.budget)
    }

    fn choices<'a>(&'a self, nodes: &'a [Node], tails: &'a Tails) -> Result<Choices<'a>, Overflow> {
        let Self { grammar, analysis, cores, budget, .. } = *self;
        let lookaheads = match self.options.algorithm {
            Algorithm::Lr0 => Lookaheads::anything(cores, nodes, grammar.terminals.len()),
            Algorithm::Slr => Lookaheads::per_nonterminal(cores, nodes, tails, budget)?,
            _ => Lookaheads::per_state(cores, nodes, tails, budget)?,
        };
        let keeps_conflicts = self.options.generalized;
        let contests = Default::default();
        Ok(Choices {
            grammar,
            analysis,
            cores,
            nodes,
            tails,
            lookaheads,
            budget,
            keeps_conflicts,
            contests,
        })
    }

    /// Makes the states that remain reachable under precedence, numbered breadth first.
    fn assemble(&self, choices: &Choices) -> Result<Automaton, Overflow> {
        let mut numbers = vec![None; choices.nodes.len()];
        let roots = if self.keeps_unreachable { choices.nodes.len() } else { 1 };
        let (mut order, mut states) = (Vec::from_iter(0..roots), Vec::new());
        order.iter().for_each(|&node| numbers[node] = Some(StateId::new(node)));
        while let Some(&index) = order.get(states.len()) {
            let mut number = |node: usize| {
                *numbers[node].get_or_insert_with(|| {
                    order.push(node);
                    StateId::new(order.len() - 1)
                })
            };
            let mut actions = choices.actions(index)?;
            actions.iter_mut().for_each(|(_, decision)| renumber(decision, &mut number));
            let node = &choices.nodes[index];
            let core = &self.cores[node.core as usize];
            let mut gotos = Vec::new();
            for (transition, &target) in core.transitions.iter().zip(&node.targets) {
                if let Symbol::Nonterminal(left) = transition.symbol {
                    gotos.push((left, number(target as usize)));
                }
            }
            let kernel = core.kernel.iter().map(|&item| self.items.get(item)).collect();
            states.push(State { kernel, actions, gotos });
        }
        Ok(Automaton { states, contests: choices.contests.take() })
    }
}

fn renumber(decision: &mut Decision, number: &mut impl FnMut(usize) -> StateId) {
    let first = match decision {
        Decision::Move(only) => only,
        Decision::Conflict(moves) => &mut moves[0],
        Decision::Forbidden | Decision::ForbiddenConflict(_) => return,
        Decision::Lookahead(cases) => {
            return cases.iter_mut().for_each(|(_, case)| renumber(case, number));
        }
    };
    if let Move::Shift(target) = first {
        *target = number(target.index());
    }
}

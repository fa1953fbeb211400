//! Finds out what would remove a conflict, by trying it.

use super::causes::{Cause, Kind, causes};
use crate::analysis::Analysis;
use crate::automaton::Automaton;
use crate::automaton::precedence::resolve;
use crate::grammar::{Associativity, Grammar, Precedence, Symbol};
use crate::options::{Algorithm, Options};
use crate::{RuleId, Terminal, sort};

/// A change that was tried, and that removes every conflict of a cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Build the tables in another way.
    Method {
        /// The algorithm, which may be the one in use.
        algorithm: Algorithm,
        /// The lookahead, which may be the one in use.
        lookahead: usize,
        /// Whether this leaves the grammar with no conflict at all.
        settles_all: bool,
    },
    /// Declare a precedence with an associativity.
    Precedence {
        /// The tokens that need one, for their own sake or as the last token of a production.
        tokens: Vec<Terminal>,
        /// The productions that need one and have no token to take it from.
        rules: Vec<RuleId>,
    },
    /// Have these productions yield to the tokens of the cause.
    Yield(Vec<RuleId>),
}

/// The work that tables with more lookahead may take when they are built only to be tried.
const WORK_PER_TRIAL: usize = 12_000_000;

pub(super) struct Remedies<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    options: &'a Options,
    /// The conflicts under each method that was tried, unless its tables were too large.
    trials: Vec<(Options, Option<Vec<Cause>>)>,
    /// A copy of the grammar to try declarations on.
    draft: Grammar,
}

impl<'a> Remedies<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, options: &'a Options) -> Self {
        Self { grammar, analysis, options, trials: Vec::new(), draft: grammar.clone() }
    }

    /// IELR, if the conflict is the fault of a weaker algorithm.
    pub fn stronger_algorithm(&mut self, cause: &Cause) -> Option<Remedy> {
        let is_weak =
            matches!(self.options.algorithm, Algorithm::Lr0 | Algorithm::Slr | Algorithm::Lalr);
        is_weak.then(|| self.try_method(cause, Algorithm::Ielr, self.options.lookahead))?
    }

    /// This `lookahead` if it settles the conflict, with the algorithm in use if that will do.
    pub fn more_lookahead(&mut self, cause: &Cause, lookahead: usize) -> Option<Remedy> {
        let strongest = self.try_method(cause, Algorithm::Ielr, lookahead)?;
        self.try_method(cause, self.options.algorithm, lookahead).or(Some(strongest))
    }

    fn try_method(
        &mut self,
        cause: &Cause,
        algorithm: Algorithm,
        lookahead: usize,
    ) -> Option<Remedy> {
        let options = Options { algorithm, lookahead, ..*self.options };
        let known = self.trials.iter().position(|(tried, _)| *tried == options);
        let index = known.unwrap_or_else(|| {
            self.trials.push((options, self.remaining_causes(&options)));
            self.trials.len() - 1
        });
        let remaining = self.trials[index].1.as_ref()?;
        let mut sites = remaining.iter().flat_map(|other| &other.sites);
        let is_settled = !sites.any(|site| cause.is_behind(site.token, &site.moves));
        is_settled.then_some(Remedy::Method {
            algorithm,
            lookahead,
            settles_all: remaining.is_empty(),
        })
    }

    fn remaining_causes(&self, options: &Options) -> Option<Vec<Cause>> {
        let is_smaller = |tried: &Options| {
            tried.algorithm == options.algorithm && tried.lookahead < options.lookahead
        };
        if self.trials.iter().any(|(tried, causes)| causes.is_none() && is_smaller(tried)) {
            return None;
        }
        let automaton = match options.lookahead == self.options.lookahead {
            true => Automaton::build(self.grammar, self.analysis, options),
            false => Automaton::build_within(self.grammar, self.analysis, options, WORK_PER_TRIAL),
        };
        Some(causes(self.grammar, &automaton.ok()?))
    }

    /// The declarations that make the choice, and so give up one of the readings.
    pub fn declaration(&mut self, cause: &Cause) -> Option<Remedy> {
        let remedy = match cause.kind {
            Kind::Duplicate => return None,
            Kind::Operators => self.draft_precedence(cause),
            Kind::ShiftReduce => self.draft_yield(&cause.rules, &cause.tokens),
            Kind::ReduceReduce => {
                let is_first =
                    |rule: &RuleId| cause.sites.iter().any(|site| site.rivals.0 == *rule);
                let later: Vec<_> =
                    cause.rules.iter().copied().filter(|rule| !is_first(rule)).collect();
                self.draft_yield(&later, &cause.tokens)
            }
        };
        let remains =
            |token, moves| cause.is_behind(token, resolve(&self.draft, token, moves).moves());
        let works = !cause.sites.iter().any(|site| remains(site.token, &site.moves));
        for &rule in &cause.rules {
            self.draft.rules[rule.index()].clone_from(self.grammar.rule(rule));
        }
        for &token in &cause.tokens {
            self.draft.terminals[token.index()].clone_from(self.grammar.terminal(token));
        }
        works.then_some(remedy)
    }

    fn draft_yield(&mut self, rules: &[RuleId], tokens: &[Terminal]) -> Remedy {
        rules.iter().for_each(|rule| self.draft.rules[rule.index()].yields_to.extend(tokens));
        Remedy::Yield(rules.to_vec())
    }

    fn draft_precedence(&mut self, cause: &Cause) -> Remedy {
        let fresh = Precedence { level: u32::MAX, associativity: Associativity::Left };
        let (mut tokens, mut rules) = (Vec::new(), Vec::new());
        for &token in &cause.tokens {
            let precedence = &mut self.draft.terminals[token.index()].precedence;
            if precedence.is_none_or(|given| given.associativity == Associativity::Unspecified) {
                *precedence = Some(fresh);
                tokens.push(token);
            }
        }
        for &id in &cause.rules {
            let rule = &mut self.draft.rules[id.index()];
            if rule.precedence.is_none() {
                rule.precedence = Some(fresh);
                match rule.right.iter().rfind(|symbol| matches!(symbol, Symbol::Terminal(_))) {
                    Some(&Symbol::Terminal(last))
                        if self.grammar.terminal(last).precedence.is_none() =>
                    {
                        tokens.push(last)
                    }
                    _ => rules.push(id),
                }
            }
        }
        sort(&mut tokens);
        tokens.dedup();
        Remedy::Precedence { tokens, rules }
    }
}

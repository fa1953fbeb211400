//! The hidden terminals. Each stands for a whole phrase of a rule that has a `!` or a `#[display]`.
//!
//! Such a rule has one more production, whose right side is just its hidden terminal. No scanner gives
//! that terminal. Recovery shifts it to make a hole, and an error asks whether it could be shifted, to
//! learn whether the rule could begin.

use super::{Cells, Lists, Syntax, Vocabulary};
use crate::base::{Nonterminal, RuleId, Terminal, TerminalSet};

/// What is known of each hidden terminal, in their order.
#[derive(Debug)]
pub struct Hidden {
    /// The production that has it.
    productions: Cells,
    /// The terminals that a message leaves out when it names the rule: the tokens that the rule can
    /// begin with, and the hidden terminals of the named rules that it can begin with. The list is empty
    /// for a rule that messages do not name.
    covered: Lists,
    /// [`Vocabulary::outermost`]. Only a program that has hidden terminals links what is called so.
    outermost: fn(Vocabulary, &TerminalSet, &mut dyn FnMut(Terminal)),
}

impl Hidden {
    /// Puts the parts together.
    pub const fn new(productions: Cells, covered: Lists) -> Self {
        Self { productions, covered, outermost: Vocabulary::outermost }
    }
}

impl Vocabulary {
    /// Whether `terminal` is a kind of token.
    pub fn is_token(self, terminal: Terminal) -> bool {
        terminal.index() < self.token_count()
    }

    fn token_count(self) -> usize {
        self.terminals.len() - self.hidden.map_or(0, |hidden| hidden.productions.count())
    }

    /// Calls `visit` with each terminal that a message lists when just `admitted` can come.
    pub fn for_each_listed(self, admitted: &TerminalSet, visit: &mut dyn FnMut(Terminal)) {
        match self.hidden {
            Some(hidden) => (hidden.outermost)(self, admitted, visit),
            None => admitted.iter().for_each(visit),
        }
    }

    /// Visits the named rules that no other can begin with, and then the tokens that none can.
    fn outermost(self, admitted: &TerminalSet, visit: &mut dyn FnMut(Terminal)) {
        let covered_by = |rule: Terminal| {
            let list = self.hidden.zip(rule.index().checked_sub(self.token_count()));
            list.map_or(Cells(&[]), |(hidden, index)| hidden.covered.get(index))
        };
        let named = admitted.iter().filter(|&rule| covered_by(rule).count() > 0);
        let covered = named.clone().flat_map(|rule| covered_by(rule).iter());
        let covered: TerminalSet = covered.map(Terminal).collect();
        let rules = named.filter(|&rule| !covered.contains(rule));
        for (index, rule) in rules.clone().enumerate() {
            // The uses of a rule with parameters all have one name.
            let is_alike = |other| self.terminal(other).display == self.terminal(rule).display;
            if !rules.clone().take(index).any(is_alike) {
                visit(rule);
            }
        }
        admitted.iter().filter(|&it| self.is_token(it) && !covered.contains(it)).for_each(visit);
    }
}

impl Syntax {
    /// The hidden terminals of the rules that have a `!`.
    #[inline]
    pub fn holes(&self) -> impl Iterator<Item = Terminal> + Clone + use<> {
        let vocabulary = self.vocabulary();
        let hidden = (self.tables.token_count..self.tables.terminal_count).map(Terminal);
        hidden.filter(move |&terminal| vocabulary.terminal(terminal).prices.insert > 0)
    }

    /// The rule that `terminal` stands for, if it is hidden.
    #[inline]
    pub fn hole_rule(&self, terminal: Terminal) -> Option<Nonterminal> {
        self.hidden_production(terminal).map(|production| self.tables.left(production))
    }

    /// The production of the `!` of `rule`, if it has one.
    pub(crate) fn hole_production(&self, rule: Nonterminal) -> Option<RuleId> {
        let mut productions = self.holes().filter_map(|hole| self.hidden_production(hole));
        productions.find(|&production| self.tables.left(production) == rule)
    }

    /// The production that has `terminal`, if it is hidden.
    #[inline]
    fn hidden_production(&self, terminal: Terminal) -> Option<RuleId> {
        let index = terminal.0.checked_sub(self.tables.token_count)?;
        let hidden = self.hidden.filter(|_| terminal.0 < self.tables.terminal_count)?;
        Some(RuleId(hidden.productions.get(index.into())))
    }
}

//! The hidden terminals. Each stands for a whole phrase of a rule that has a `!` or a `#[display]`.
//!
//! Such a rule has one more production, whose right side is just its hidden terminal. No scanner gives
//! that terminal. Recovery shifts it to make a hole, and an error asks whether it could be shifted, to
//! learn whether the rule could begin.

use super::{Cells, Lists, Syntax};
use crate::base::{Nonterminal, RuleId, Terminal};

/// What is known of each hidden terminal, in their order.
#[derive(Debug)]
pub struct Hidden {
    /// The production that has it.
    pub productions: Cells,
    /// The terminals that a message leaves out when it names the rule: the tokens that the rule can
    /// begin with, and the hidden terminals of the named rules that it can begin with. The list is empty
    /// for a rule that messages do not name.
    pub covered: Lists,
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

    /// The production that has `terminal`, if it is hidden.
    #[inline]
    fn hidden_production(&self, terminal: Terminal) -> Option<RuleId> {
        let index = terminal.0.checked_sub(self.tables.token_count)?;
        let hidden = self.hidden.filter(|_| terminal.0 < self.tables.terminal_count)?;
        Some(RuleId(hidden.productions.get(index.into())))
    }
}

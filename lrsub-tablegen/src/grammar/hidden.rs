//! The hidden terminals of holes and named rules.
//!
//! A reader's grammar has none, so nothing that is said about it can show one: no conflict, class,
//! sentence or report. They are added only to lay the tables out.

use super::{Grammar, NonterminalInfo, Rule, Symbol, TerminalInfo};
use crate::{Nonterminal, Terminal};

impl NonterminalInfo {
    /// Whether [`Grammar::with_hidden`] gives it a terminal.
    pub fn needs_hidden(&self) -> bool {
        self.has_hole || self.display.is_some()
    }
}

impl Grammar {
    /// This grammar with a hidden terminal, and a production of just that, for each rule that has a hole
    /// or a name. Both come last, in the order of the rules. `None` if there is no such rule.
    pub fn with_hidden(&self) -> Option<Self> {
        let all = self.nonterminals.iter().enumerate();
        let mut grammar = None;
        for (index, info) in all.filter(|(_, info)| info.needs_hidden()) {
            let grammar = grammar.get_or_insert_with(|| self.clone());
            let (left, place) = (Nonterminal::new(index), info.place);
            let hidden = grammar.add_terminal(TerminalInfo {
                name: format!("!{}", info.name),
                display: Some(info.display.as_ref().unwrap_or(&info.name).clone()),
                stands_for: Some(left),
                place,
                ..TerminalInfo::default()
            });
            let right = vec![Symbol::Terminal(hidden)];
            grammar.add_rule(Rule { left, right, place, ..Rule::default() });
        }
        grammar
    }

    /// How many terminals are not hidden.
    pub fn token_count(&self) -> usize {
        self.terminals.partition_point(|info| info.stands_for.is_none())
    }

    /// Whether `terminal` stands for a rule.
    pub fn is_hidden(&self, terminal: Terminal) -> bool {
        self.terminal(terminal).stands_for.is_some()
    }

    /// The hidden terminal of `rule`, if it is the production of one.
    pub fn hidden_in(&self, rule: &Rule) -> Option<Terminal> {
        match rule.right[..] {
            [Symbol::Terminal(only)] if self.is_hidden(only) => Some(only),
            _ => None,
        }
    }
}

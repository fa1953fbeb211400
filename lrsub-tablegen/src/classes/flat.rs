//! A reduced grammar as plain numbers, with room for the symbols that rewriting adds.

use std::collections::HashMap;

use super::Choice;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, Symbol};
use crate::{Nonterminal, RuleId, Terminal};

/// Terminals come first, then the grammar's nonterminals, then those added by rewriting.
pub type SymbolId = usize;

/// One production.
pub struct Production {
    pub left: SymbolId,
    pub right: Vec<SymbolId>,
    /// What reducing it stands for in the user's grammar.
    pub meaning: Choice,
}

/// A grammar in which every production takes part in some sentence.
pub struct FlatGrammar {
    pub terminal_count: usize,
    /// How many symbols are the user's.
    named_count: usize,
    /// The productions of each symbol.
    pub alternatives: Vec<Vec<Production>>,
    /// The length and left side of the production that each ending stands for.
    endings: HashMap<SymbolId, (usize, SymbolId)>,
}

impl FlatGrammar {
    /// The useful productions of `grammar`.
    pub fn reduced(grammar: &Grammar) -> Self {
        let analysis = Analysis::new(grammar);
        let terminal_count = grammar.terminals.len();
        let number = |symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => terminal_count + nonterminal.index(),
        };
        let named_count = terminal_count + grammar.nonterminals.len();
        let alternatives = (0..named_count).map(|_| Vec::new()).collect();
        let mut flat = Self { terminal_count, named_count, alternatives, endings: HashMap::new() };
        for (index, rule) in grammar.rules.iter().enumerate() {
            let id = RuleId::new(index);
            if analysis.is_useful(id) {
                let right = rule.right.iter().map(number).collect();
                flat.add(terminal_count + rule.left.index(), right, Choice::Reduce(id));
            }
        }
        flat
    }

    /// The same symbols, with no productions.
    pub fn blank(&self) -> Self {
        let alternatives = self.alternatives.iter().map(|_| Vec::new()).collect();
        Self { alternatives, endings: self.endings.clone(), ..*self }
    }

    pub fn add_symbol(&mut self) -> SymbolId {
        self.alternatives.push(Vec::new());
        self.alternatives.len() - 1
    }

    pub fn add(&mut self, left: SymbolId, right: Vec<SymbolId>, meaning: Choice) {
        self.alternatives[left].push(Production { left, right, meaning });
    }

    pub fn productions(&self) -> impl Iterator<Item = &Production> {
        self.alternatives.iter().flatten()
    }

    /// The symbol that stands for a sentence and its end marker.
    pub fn accept(&self) -> SymbolId {
        self.terminal_count + Nonterminal::ACCEPT.index()
    }

    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        symbol < self.terminal_count
    }

    /// The first symbol of `production`, if that is a nonterminal.
    pub fn corner(&self, production: &Production) -> Option<SymbolId> {
        production.right.first().copied().filter(|&first| !self.is_terminal(first))
    }

    /// Adds an empty nonterminal that says where `production` ends, once a rewrite has taken it apart.
    pub fn add_ending(&mut self, production: &Production) -> SymbolId {
        let ending = self.add_symbol();
        self.add(ending, Vec::new(), production.meaning);
        self.endings.insert(ending, (production.right.len(), production.left));
        ending
    }

    /// The viable prefix of the user's grammar that a prefix of this one stands for.
    pub fn restore(&self, prefix: impl Iterator<Item = SymbolId>) -> Vec<Symbol> {
        let mut stack = Vec::new();
        for symbol in prefix {
            let (length, left) = self.endings.get(&symbol).copied().unwrap_or((0, symbol));
            stack.truncate(stack.len() - length);
            stack.extend((left < self.named_count).then_some(left));
        }
        let name = |symbol: SymbolId| match symbol.checked_sub(self.terminal_count) {
            Some(index) => Symbol::Nonterminal(Nonterminal::new(index)),
            None => Symbol::Terminal(Terminal::new(symbol)),
        };
        stack.into_iter().map(name).collect()
    }
}

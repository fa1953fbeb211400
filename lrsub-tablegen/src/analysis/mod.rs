//! What can be known about a grammar before any automaton is built.
//!
//! Ids are never renumbered: the reduced grammar is the part that [`Analysis::rules_of`] shows, and
//! FIRST, FOLLOW and the recursion tests speak of that part alone.

pub mod bits;
mod reduction;
pub mod relation;

pub use reduction::Shortest;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Symbol};
use crate::{Nonterminal, RuleId, Terminal};
use bits::BitMatrix;
use relation::Relation;

/// The facts about one grammar with one start symbol.
#[derive(Clone, Debug)]
pub struct Analysis {
    rules_of: Vec<Vec<RuleId>>,
    is_useful: Vec<bool>,
    shortest: Vec<Option<Shortest>>,
    first: BitMatrix,
    follow: BitMatrix,
    derives_itself: Vec<bool>,
    has_hidden_left_recursion: bool,
    diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    /// Analyses any grammar, even one that has no rules or no start.
    pub fn new(grammar: &Grammar) -> Self {
        let shortest = reduction::shortest_derivations(grammar);
        let rules_of = reduction::useful_rules(grammar, &shortest);
        let mut is_useful = vec![false; grammar.rules.len()];
        rules_of.iter().flatten().for_each(|rule| is_useful[rule.index()] = true);
        let mut analysis = Self {
            diagnostics: reduction::report(grammar, &shortest, &rules_of),
            rules_of,
            is_useful,
            shortest,
            first: BitMatrix::default(),
            follow: BitMatrix::default(),
            derives_itself: vec![false; grammar.nonterminals.len()],
            has_hidden_left_recursion: false,
        };
        analysis.compute_left_corners(grammar);
        analysis.follow = analysis.follow_sets(grammar);
        analysis
    }

    /// One error if the grammar has no sentence, or else warnings about useless rules.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether some sentence is derived with this production.
    pub fn is_useful(&self, rule: RuleId) -> bool {
        self.is_useful[rule.index()]
    }

    /// The useful productions in order, [`RuleId::ACCEPT`] included.
    pub fn useful_rules(&self) -> impl Iterator<Item = RuleId> {
        (0..self.is_useful.len()).map(RuleId::new).filter(|&rule| self.is_useful(rule))
    }

    /// The useful productions of `left`, in order. A useless nonterminal has none.
    pub fn rules_of(&self, left: Nonterminal) -> &[RuleId] {
        &self.rules_of[left.index()]
    }

    /// Whether `nonterminal` derives the empty string.
    pub fn is_nullable(&self, nonterminal: Nonterminal) -> bool {
        matches!(self.shortest[nonterminal.index()], Some(Shortest { length: 0, .. }))
    }

    /// Whether `symbols` derive the empty string.
    pub fn derives_empty(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.shortest_length(symbol) == 0)
    }

    /// The terminals that `nonterminal` can start with, in order.
    pub fn first(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Terminal> + Clone {
        bits::members(self.first_set(nonterminal)).map(Terminal::new)
    }

    /// [`Self::first`] as a set of [`bits`].
    pub fn first_set(&self, nonterminal: Nonterminal) -> &[u64] {
        self.first.row(nonterminal.index())
    }

    /// Whether `symbols` derive a string that starts with `terminal`.
    pub fn can_start_with(&self, symbols: &[Symbol], terminal: Terminal) -> bool {
        self.left_corners(symbols).iter().any(|symbol| match *symbol {
            Symbol::Terminal(corner) => corner == terminal,
            Symbol::Nonterminal(corner) => self.first.contains(corner.index(), terminal.index()),
        })
    }

    /// The terminals that can come after `nonterminal`, in order, [`Terminal::END`] included.
    pub fn follow(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Terminal> + Clone {
        bits::members(self.follow_set(nonterminal)).map(Terminal::new)
    }

    /// [`Self::follow`] as a set of [`bits`].
    pub fn follow_set(&self, nonterminal: Nonterminal) -> &[u64] {
        self.follow.row(nonterminal.index())
    }

    /// How `nonterminal` derives as few tokens as it can, or `None` if it derives nothing.
    pub fn shortest(&self, nonterminal: Nonterminal) -> Option<Shortest> {
        self.shortest[nonterminal.index()]
    }

    /// The fewest tokens that `symbol` derives: `usize::MAX` if it derives nothing, or too many.
    pub fn shortest_length(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(left) => self.shortest(left).map_or(usize::MAX, |way| way.length),
        }
    }

    /// A shortest string that `symbols` derive, unless it has more than `limit` tokens.
    pub fn shortest_string(
        &self,
        grammar: &Grammar,
        symbols: &[Symbol],
        limit: usize,
    ) -> Option<Vec<Terminal>> {
        let mut string = Vec::new();
        let mut pending: Vec<_> = symbols.iter().rev().collect();
        while let Some(&symbol) = pending.pop() {
            match symbol {
                _ if self.shortest_length(symbol) > limit - string.len() => return None,
                Symbol::Terminal(terminal) => string.push(terminal),
                Symbol::Nonterminal(left) if self.is_nullable(left) => {}
                Symbol::Nonterminal(left) => {
                    pending.extend(grammar.rule(self.shortest(left)?.rule).right.iter().rev());
                }
            }
        }
        Some(string)
    }

    /// Whether some nonterminal derives just itself, so that a parser could reduce for ever.
    pub fn is_cyclic(&self) -> bool {
        self.derives_itself.contains(&true)
    }

    /// Whether `nonterminal` derives just itself, in one step or more.
    pub fn derives_itself(&self, nonterminal: Nonterminal) -> bool {
        self.derives_itself[nonterminal.index()]
    }

    /// Whether some nonterminal is left-recursive behind symbols that derive the empty string, so
    /// that a parser could push for ever without taking a token.
    pub fn has_hidden_left_recursion(&self) -> bool {
        self.has_hidden_left_recursion
    }

    /// The symbols up to and including the first that cannot be empty.
    pub fn left_corners<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let first_non_nullable =
            symbols.iter().position(|&symbol| self.shortest_length(symbol) > 0);
        first_non_nullable.map_or(symbols, |position| &symbols[..=position])
    }

    /// Computes FIRST and both recursion tests, which all follow the left corners of productions.
    fn compute_left_corners(&mut self, grammar: &Grammar) {
        let count = grammar.nonterminals.len();
        let mut first = BitMatrix::new(count, grammar.terminals.len());
        let (mut corners, mut hidden, mut whole) = (Vec::new(), Vec::new(), Vec::new());
        for rule in self.useful_rules().map(|rule| grammar.rule(rule)) {
            for (position, symbol) in self.left_corners(&rule.right).iter().enumerate() {
                match *symbol {
                    Symbol::Terminal(corner) => first.insert(rule.left.index(), corner.index()),
                    Symbol::Nonterminal(corner) => {
                        let edge = (u32::from(rule.left.0), u32::from(corner.0));
                        corners.push(edge);
                        if position > 0 {
                            hidden.push(edge);
                        }
                        if self.derives_empty(&rule.right[position + 1..]) {
                            whole.push(edge);
                        }
                    }
                }
            }
        }
        let corners = Relation::new(count, &corners);
        corners.close(&mut first);
        self.first = first;
        self.has_hidden_left_recursion = corners.on_cycles(&hidden).next().is_some();
        for (left, _) in Relation::new(count, &whole).on_cycles(&whole) {
            self.derives_itself[left as usize] = true;
        }
    }

    fn follow_sets(&self, grammar: &Grammar) -> BitMatrix {
        let mut follow = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
        let mut ends = Vec::new();
        for rule in self.useful_rules().map(|rule| grammar.rule(rule)) {
            for (position, symbol) in rule.right.iter().enumerate() {
                let Symbol::Nonterminal(used) = *symbol else { continue };
                let rest = &rule.right[position + 1..];
                for next in self.left_corners(rest) {
                    match *next {
                        Symbol::Terminal(next) => follow.insert(used.index(), next.index()),
                        Symbol::Nonterminal(next) => {
                            bits::union(follow.row_mut(used.index()), self.first.row(next.index()));
                        }
                    }
                }
                if self.derives_empty(rest) {
                    ends.push((u32::from(used.0), u32::from(rule.left.0)));
                }
            }
        }
        Relation::new(grammar.nonterminals.len(), &ends).close(&mut follow);
        follow
    }
}

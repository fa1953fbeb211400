//! How deeply the values of a parse may nest, for a grammar that has a `height_limit`.

use alloc::vec::Vec;

use crate::base::RuleId;
use crate::tables::Syntax;

/// For each symbol on the parse stack, the most rules on a way from it down to a token.
#[derive(Default)]
pub struct Heights(Vec<u32>);

impl Heights {
    pub fn shift(&mut self) {
        self.0.push(0);
    }

    /// That of the symbol that `rule` is about to make. A list is flat, so helpers add nothing.
    pub fn after(&self, syntax: &Syntax, rule: RuleId) -> u32 {
        let symbols = self.0.iter().rev().take(syntax.tables.length(rule));
        let is_helper = syntax.nonterminals[syntax.tables.left(rule).index()].is_helper;
        symbols.max().unwrap_or(&0) + u32::from(!is_helper)
    }

    /// Makes one symbol, of this `height`, of the top `length`.
    pub fn reduce(&mut self, length: usize, height: u32) {
        self.0.truncate(self.0.len().saturating_sub(length));
        self.0.push(height);
    }
}

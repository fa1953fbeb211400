//! What the fields of each kind of node can hold, for typed views.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::Definition;
use crate::grammar::Symbol;

/// What a field holds, in the nodes of one kind.
#[derive(Clone, Copy, Debug)]
pub struct FieldContent {
    /// What its children are.
    pub child: Child,
    /// Whether one node can have several.
    pub is_repeated: bool,
}

/// What the children in a field are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Child {
    /// Tokens, of any kinds.
    Token,
    /// Nodes of the rule with this kind.
    Rule(u16),
    /// Neither only tokens, nor only nodes of one rule.
    Mixed,
}

/// By the numbers of the fields.
pub type Contents = BTreeMap<u16, FieldContent>;

impl Definition {
    /// The fields of each of [`Names::kinds`](super::Names::kinds). Those of a rule are the ones of its
    /// alternatives that have no name.
    pub fn field_contents(&self) -> Vec<Contents> {
        let mut rule_kinds = vec![0; self.grammar.nonterminals.len()];
        for (production, [rule, _]) in self.grammar.rules.iter().zip(&self.names.productions) {
            rule_kinds[production.left.index()] = *rule;
        }
        let mut all = vec![Contents::new(); self.names.kinds.len()];
        for (number, production) in self.grammar.rules.iter().enumerate().skip(1) {
            if !self.grammar.nonterminal(production.left).is_helper {
                let own = self.contents_of(number, &rule_kinds);
                let known = &mut all[usize::from(self.names.productions[number][1])];
                own.into_iter().for_each(|(field, content)| add(known, field, content, false));
            }
        }
        all
    }

    /// The fields of one production of a rule.
    fn contents_of(&self, production: usize, rule_kinds: &[u16]) -> Contents {
        let (mut contents, mut seen) = (Contents::new(), HashSet::new());
        // Each is a production, its row, the scope of that, and whether it can be met more than once.
        let mut pending = vec![(production, production, None, false)];
        let mut sources = HashMap::new();
        while let Some((production, row, scope, is_repeated)) = pending.pop() {
            let symbols = self.grammar.rules[production].right.iter().zip(&self.names.rows[row]);
            for (&symbol, label) in symbols {
                let Some(number) = label.checked_sub(1) else { continue };
                let child = match symbol {
                    Symbol::Terminal(_) => Child::Token,
                    Symbol::Nonterminal(it) if self.grammar.nonterminal(it).is_helper => {
                        // A scope that is met again is a list, or is used twice.
                        let is_repeated = is_repeated || seen.contains(&(number, false));
                        let inner = &self.names.scopes[usize::from(number)];
                        let rows = inner.productions.clone().zip(inner.first_row..);
                        if seen.insert((number, is_repeated)) {
                            pending
                                .extend(rows.map(|(it, row)| (it, row, Some(number), is_repeated)));
                        }
                        continue;
                    }
                    Symbol::Nonterminal(it) => Child::Rule(rule_kinds[it.index()]),
                };
                // The productions of one scope exclude each other.
                let last = sources.insert(number, (scope, row));
                let is_beside = last.is_some_and(|last| last.0 != scope || last.1 == row);
                add(&mut contents, number, FieldContent { child, is_repeated }, is_beside);
            }
        }
        contents
    }
}

/// Notes one more place for `field`. `is_beside` tells whether a node can have both that and an earlier one.
fn add(contents: &mut Contents, field: u16, content: FieldContent, is_beside: bool) {
    let known = contents.entry(field).or_insert(content);
    known.is_repeated |= content.is_repeated || is_beside;
    if known.child != content.child {
        known.child = Child::Mixed;
    }
}

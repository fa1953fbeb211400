//! Whether the items of a list are parsed alike in two states.
//!
//! When a block is opened in front of some statements, they belong to another phrase, and so the parser
//! comes to each of them in another state. Unless that is known to make no difference, it must look at each.

use alloc::vec;
use alloc::vec::Vec;

use crate::base::{Nonterminal, RuleId, StateId};
use crate::tables::{Action, Symbol, Syntax};

/// The answers so far. There are few, since they depend only on the grammar.
#[derive(Clone, Debug, Default)]
pub struct Likeness(Vec<([StateId; 2], bool)>);

impl Likeness {
    /// Whether items of `list` that were parsed in the `old` state would come out the same in the `new`.
    pub fn holds(
        &mut self,
        syntax: &Syntax,
        list: Nonterminal,
        old: StateId,
        new: StateId,
    ) -> bool {
        if syntax.symbol_before(new) != Some(Symbol::Nonterminal(list)) {
            return false;
        }
        let index =
            self.0.binary_search_by_key(&[old, new], |known| known.0).unwrap_or_else(|index| {
                self.0.insert(index, ([old, new], begin_alike(syntax, list, old, new)));
                index
            });
        self.0[index].1
    }
}

/// Whether both states do the same with each symbol that an item can begin with. From there on the stacks
/// differ only under the item.
fn begin_alike(syntax: &Syntax, list: Nonterminal, old: StateId, new: StateId) -> bool {
    let tables = &syntax.tables;
    let rules = || (1..tables.lengths.len()).map(RuleId::new).filter(|&it| tables.length(it) > 0);
    let adds_item = |&rule: &RuleId| {
        tables.left(rule) == list && syntax.symbol(rule, 0) == Symbol::Nonterminal(list)
    };
    let items = rules().filter(adds_item).filter(|&rule| tables.length(rule) > 1);
    let mut pending: Vec<_> = items.map(|rule| syntax.symbol(rule, 1)).collect();
    let mut can_begin = vec![false; syntax.nonterminals.len()];
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(it) if tables.action(old, it) != tables.action(new, it) => {
                return false;
            }
            Symbol::Nonterminal(it) if !core::mem::replace(&mut can_begin[it.index()], true) => {
                if tables.gotos.get(it.0, old.0) != tables.gotos.get(it.0, new.0) {
                    return false;
                }
                let own = rules().filter(|&rule| tables.left(rule) == it);
                pending.extend(own.map(|rule| syntax.symbol(rule, 0)));
            }
            _ => {}
        }
    }
    // An item may also begin with an empty phrase.
    tables.terminals().all(|next| match tables.action(old, next) {
        Action::Reduce(rule)
            if tables.length(rule) > 0 || !can_begin[tables.left(rule).index()] =>
        {
            true
        }
        Action::Shift(_) | Action::Accept | Action::Error => true,
        action => action == tables.action(new, next),
    })
}

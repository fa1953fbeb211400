//! Shared lists of symbols, so that a search copies, compares and hashes each as one number.

use std::collections::HashMap;

use crate::analysis::{Analysis, bits};
use crate::grammar::Symbol;

/// The number of a list. Equal lists have equal numbers.
pub(super) type ListId = u32;

/// The list with no symbols.
pub(super) const EMPTY: ListId = 0;

/// A list, with what a search asks about it.
pub(super) struct List {
    pub head: Option<Symbol>,
    pub tail: ListId,
    /// How many symbols it has.
    pub length: u32,
    /// How many of them cannot derive the empty string.
    pub non_nullable: u32,
    /// The tokens that it can start with.
    pub first: Vec<u64>,
}

pub(super) struct Lists<'a> {
    analysis: &'a Analysis,
    lists: Vec<List>,
    ids: HashMap<u64, ListId>,
    /// How many symbols have been put in front of a list.
    pub work: usize,
}

impl<'a> Lists<'a> {
    pub fn new(analysis: &'a Analysis, terminals: usize) -> Self {
        let first = vec![0; terminals.div_ceil(64)];
        let empty = List { head: None, tail: EMPTY, length: 0, non_nullable: 0, first };
        Self { analysis, lists: vec![empty], ids: HashMap::new(), work: 0 }
    }

    pub fn get(&self, list: ListId) -> &List {
        &self.lists[list as usize]
    }

    pub fn prepend(&mut self, symbols: &[Symbol], list: ListId) -> ListId {
        self.work += symbols.len();
        symbols.iter().rev().fold(list, |tail, &head| self.cons(head, tail))
    }

    pub fn append(&mut self, list: ListId, symbols: &[Symbol]) -> ListId {
        if symbols.is_empty() {
            return list;
        }
        let end = self.prepend(symbols, EMPTY);
        self.prepend(&self.symbols(list), end)
    }

    /// Cuts `list` after as many symbols as are sure to derive `tokens` tokens.
    pub fn truncate(&mut self, list: ListId, tokens: u32) -> ListId {
        if self.get(list).non_nullable < tokens {
            return list;
        }
        let (mut kept, mut non_nullable) = (self.symbols(list), 0);
        kept.retain(|&symbol| {
            let is_needed = non_nullable < tokens;
            non_nullable += u32::from(self.analysis.shortest_length(symbol) > 0);
            is_needed
        });
        self.prepend(&kept, EMPTY)
    }

    fn symbols(&self, list: ListId) -> Vec<Symbol> {
        let cells = std::iter::successors(Some(self.get(list)), |cell| Some(self.get(cell.tail)));
        cells.map_while(|cell| cell.head).collect()
    }

    fn cons(&mut self, head: Symbol, tail: ListId) -> ListId {
        let code = match head {
            Symbol::Terminal(token) => u64::from(token.0),
            Symbol::Nonterminal(left) => 1 << 16 | u64::from(left.0),
        };
        *self.ids.entry(code << 32 | u64::from(tail)).or_insert_with(|| {
            let is_non_nullable = self.analysis.shortest_length(head) > 0;
            let rest = &self.lists[tail as usize];
            let mut first =
                self.lists[if is_non_nullable { EMPTY } else { tail } as usize].first.clone();
            match head {
                Symbol::Terminal(token) => bits::insert(&mut first, token.index()),
                Symbol::Nonterminal(left) => bits::union(&mut first, self.analysis.first_set(left)),
            };
            let (length, non_nullable) =
                (rest.length + 1, rest.non_nullable + u32::from(is_non_nullable));
            self.lists.push(List { head: Some(head), tail, length, non_nullable, first });
            self.lists.len() as ListId - 1
        })
    }
}

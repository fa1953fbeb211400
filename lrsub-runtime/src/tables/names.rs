//! What a tree calls its nodes and their children.
//!
//! This is no part of a [`Syntax`](super::Syntax), so only a program that builds trees links it.

use super::{Cells, Lists, Offsets};
use crate::base::RuleId;

/// The kinds of node and the fields of a grammar.
///
/// A *row* has a *label* for each symbol of a production: 0 for none, or else one more than the number of
/// its field. A helper is shared by all its uses, each of which may name its symbols otherwise. So its label
/// is one more than the number of a *scope*, which has a row for each production of the helper.
#[derive(Debug)]
pub struct Names {
    /// The names of the rules that have nodes, and of their named alternatives.
    pub kinds: &'static [&'static str],
    /// The names of the fields.
    pub fields: &'static [&'static str],
    /// For each production, the kind of its rule and then its own.
    pub productions: Cells,
    /// One for each production, and after those the rows of the scopes.
    pub rows: Lists,
    /// For each scope: its first production, the low and the high half of the number of its first row, and
    /// the fields that occur in it at any depth.
    pub scopes: Lists,
}

impl Names {
    /// For tables that come with no names. Their nodes have the kinds of their rules, and no fields.
    pub const NONE: Self = {
        let none = Lists { starts: Offsets(&[]), cells: Cells(&[]) };
        Self { kinds: &[], fields: &[], productions: Cells(&[]), rows: none, scopes: none }
    };

    /// The kind of the rule of `production`, and its own.
    pub fn kinds_of(&self, production: RuleId) -> Option<[u16; 2]> {
        let first = 2 * production.index();
        (first < self.productions.count())
            .then(|| [self.productions.get(first), self.productions.get(first + 1)])
    }

    /// The number of the field or scope of the symbol at `position` of `production`. That of a helper needs
    /// the `scope` of its use.
    pub fn label(&self, scope: Option<u16>, production: RuleId, position: usize) -> Option<u16> {
        self.kinds_of(production)?;
        let row = scope.map_or(production.index(), |scope| {
            let head = self.scopes.get(scope.into());
            let first_row = u32::from(head.get(1)) | u32::from(head.get(2)) << 16;
            first_row as usize + production.index() - usize::from(head.get(0))
        });
        self.rows.get(row).get_or_zero(position).checked_sub(1)
    }

    /// Whether `field` may occur in `scope`, at any depth.
    pub fn is_in_scope(&self, field: u16, scope: u16) -> bool {
        self.scopes.get(scope.into()).iter().skip(3).any(|known| known == field)
    }
}

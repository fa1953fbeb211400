//! Edits as the search sees them: on token kinds, by the position of a token in the draft.

use super::table::Number;
use crate::base::Terminal;
use crate::tables::{Syntax, TerminalInfo};

/// A sum of prices.
pub type Cost = Number;

/// One edit. A script is a list of them in the order of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Change {
    /// The token that is taken out, or before which one is put.
    pub at: Number,
    /// What is put in, or [`Terminal::END`] for nothing.
    put: Terminal,
    /// Whether the token at `at` is taken out.
    pub removes: bool,
}

impl Change {
    pub fn insert(at: usize, put: Terminal) -> Self {
        Self { at: at as Number, put, removes: false }
    }

    pub fn replace(at: usize, put: Terminal) -> Self {
        Self { at: at as Number, put, removes: true }
    }

    pub fn delete(at: usize) -> Self {
        Self::replace(at, Terminal::END)
    }

    /// Every edit at the token `at`, whose kind is `found`, that the grammar allows, with its price.
    pub fn all(
        syntax: &Syntax,
        at: usize,
        found: Terminal,
    ) -> impl Iterator<Item = (Self, Cost)> + use<'_> {
        let count = 2 * usize::from(syntax.tables.terminal_count);
        (1..count).filter_map(move |index| {
            let change = Self {
                at: at as Number,
                put: Terminal((index / 2) as u16),
                removes: index % 2 == 1,
            };
            let is_idle = change.removes && (found == Terminal::END || found == change.put);
            Some((change, change.price(syntax, found))).filter(|&(_, price)| price > 0 && !is_idle)
        })
    }

    /// The same edit at another token.
    pub fn moved_to(self, at: Number) -> Self {
        Self { at, ..self }
    }

    pub fn put(self) -> Option<Terminal> {
        (self.put != Terminal::END).then_some(self.put)
    }

    pub fn start(self) -> usize {
        self.at as usize
    }

    /// The first token after the edit.
    pub fn end(self) -> usize {
        self.start() + usize::from(self.removes)
    }

    /// What it costs where the token is of the kind `found`, or 0 if it is not allowed.
    #[cfg_attr(feature = "alloc", inline)]
    pub fn price(self, syntax: &Syntax, found: Terminal) -> Cost {
        let (old, new) = (syntax.terminal(found).prices, syntax.terminal(self.put).prices);
        Cost::from(match self.put() {
            None => old.delete,
            Some(_) if !self.removes => new.insert,
            Some(_) if new.put_in == 0 => 0,
            Some(_) => old.take_out.max(new.put_in),
        })
    }
}

/// Takes the first run off `script`: edits with no token left between them.
pub fn next_run<'a>(script: &mut &'a [Change]) -> Option<&'a [Change]> {
    let (mut length, mut end) = (1, script.first()?.end());
    while let Some(next) = script.get(length).filter(|next| next.start() == end) {
        (length, end) = (length + 1, next.end());
    }
    script.split_off(..length)
}

/// The price of the cheapest edit of a token that the grammar has.
pub fn least_price(syntax: &Syntax) -> Cost {
    let mut least = u8::MAX;
    for TerminalInfo { prices, .. } in syntax.terminals.get(1..).unwrap_or_default() {
        least = least.min(prices.delete).min(prices.take_out);
        least = if prices.insert > 0 { least.min(prices.insert) } else { least };
    }
    least.into()
}

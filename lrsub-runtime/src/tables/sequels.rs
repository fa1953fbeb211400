//! What long reductions come to, worked out when the grammar is built.

use super::{Cells, Lists, Matrix};
use crate::base::{StateId, Terminal};

/// For each symbol and terminal: what becomes of the stacks of which only that symbol is known, when
/// that terminal is next. All the long reductions that follow from one another are already made.
#[derive(Clone, Copy, Debug)]
pub struct Sequels {
    /// By symbol and terminal, an index in `lists`. Nonterminals are numbered after the terminals.
    pub index: Matrix,
    /// Each list is a run of [`Sequel`]s, the highest root first: the root or 0, a count, and that
    /// many states. The first list is empty.
    pub lists: Lists,
}

/// Some of the stacks that a symbol and a terminal leave.
#[derive(Clone, Copy, Debug)]
pub enum Sequel {
    /// The terminal is shifted from each of `children`, which are sorted, and leads to `root`. They are
    /// left out if no reduction can uncover them.
    Shifted {
        /// The new top.
        root: StateId,
        /// The states under it.
        children: Cells,
    },
    /// These states accept or reduce by an empty production, which is left to the driver.
    Waiting(Cells),
}

impl Sequels {
    /// The stacks that `first` leaves when nothing is known. They have the row of the end of input,
    /// which is never on a stack.
    #[inline(always)]
    pub fn at_start(&self, first: Terminal) -> SequelList {
        self.after(Terminal::END.0, first)
    }

    /// The stacks that `symbol` and then `next` leave.
    #[inline(always)]
    pub fn after(&self, symbol: u16, next: Terminal) -> SequelList {
        SequelList(self.lists.get(self.index.get(symbol, next.0).into()))
    }
}

/// The [`Sequel`]s of one symbol and terminal.
#[derive(Clone, Copy, Debug)]
pub struct SequelList(Cells);

impl SequelList {
    /// The root and its child, if there is just one stack.
    #[inline(always)]
    pub fn only_path(self) -> Option<(StateId, Option<StateId>)> {
        let [root, count, child] = [0, 1, 2].map(|index| self.0.get_or_zero(index));
        let is_one = root != 0 && count < 2 && self.0.count() == 2 + usize::from(count);
        is_one.then_some((StateId(root), (count == 1).then_some(StateId(child))))
    }
}

impl Iterator for SequelList {
    type Item = Sequel;

    #[inline(always)]
    fn next(&mut self) -> Option<Sequel> {
        let (root, count) = (self.0.get_or_zero(0), usize::from(self.0.get_or_zero(1)));
        let (states, rest) = self.0.0.get(4..)?.split_at_checked(2 * count)?;
        self.0 = Cells(rest);
        Some(match root {
            0 => Sequel::Waiting(Cells(states)),
            _ => Sequel::Shifted { root: StateId(root), children: Cells(states) },
        })
    }
}

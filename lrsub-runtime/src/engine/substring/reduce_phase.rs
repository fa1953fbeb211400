//! The reduce phase for one token: every stack reduces until it can shift the token or is dropped.

use super::nodes::{Link, Nodes};
use crate::base::{Buffer, Full, Nonterminal, RuleId, StateId, Storage, Terminal};
use crate::tables::{Action, Sequel, SequelList, Tables};

/// The work for one token. It only adds nodes, so the old forest stays as it was.
///
/// The tables are an argument, not a field: in a program with one grammar the compiler then knows them,
/// and drops the code for other layouts.
pub struct ReducePhase<'a, S: Storage> {
    pub nodes: &'a mut Nodes<S>,
    /// The nonterminals whose long reduction is done: a second would add the same trees again.
    pub long_reduced: &'a mut S::Forest<Nonterminal>,
    pub next: Terminal,
    pub later: &'a [Terminal],
    /// New roots that have yet to act.
    pub waiting: Link,
    /// The roots that took the token.
    pub shifted: Link,
    pub has_accepted: bool,
    #[cfg(feature = "alloc")]
    pub follows: Follows,
}

/// Which stacks a reduce phase follows.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Follows {
    All,
    /// All, unless one has a choice that `later` leaves open. That ends the phase, as a lack of room does.
    Decided,
    /// Those that make no long reduction. The others are noted in `long_reduced`, and dropped.
    Known,
}

impl<S: Storage> ReducePhase<'_, S> {
    /// Lets every waiting root act.
    pub fn finish(&mut self, tables: &Tables) -> Result<(), Full> {
        while self.waiting != Link::NONE {
            let root = self.waiting;
            self.waiting = core::mem::replace(&mut self.nodes[root].next, Link::NONE);
            match self.action(tables, self.nodes[root].state) {
                #[cfg(feature = "alloc")]
                Action::Split(_) if self.follows == Follows::Decided => return Err(Full),
                // Too few tokens are left to choose by, so some continuation takes each way.
                Action::Split(split) => {
                    tables.choices(split).try_for_each(|action| self.act(tables, root, action))?;
                }
                action => self.act(tables, root, action)?,
            }
        }
        Ok(())
    }

    /// Adds a root that has yet to act.
    #[inline]
    pub fn add_root(
        &mut self,
        tables: &Tables,
        state: StateId,
        below: Link,
        rise: u16,
    ) -> Result<(), Full> {
        // A stack that rises further than there are states is in a loop, as in the LR driver.
        if self.action(tables, state) != Action::Error && rise <= tables.rows {
            self.waiting = self.nodes.add(state, below, self.waiting)?;
            self.nodes[self.waiting].rise = rise;
        }
        Ok(())
    }

    /// Like [`ReducePhase::add_root`], but first makes the steps on which the stack does not branch. Only with
    /// sequels does a long reduction call for no other, which would make this recurse.
    #[inline(always)]
    pub fn run_root(
        &mut self,
        tables: &Tables,
        mut state: StateId,
        mut below: Link,
        mut rise: u16,
    ) -> Result<(), Full> {
        while tables.sequels.is_some() {
            let rule = match self.action(tables, state) {
                Action::Error => return Ok(()),
                Action::Shift(target) if rise <= tables.rows => {
                    let root = self.nodes.add(state, below, Link::NONE)?;
                    return self.nodes.plant(&mut self.shifted, target, root);
                }
                Action::Reduce(rule) if tables.length(rule) > 0 && rise <= tables.rows => rule,
                _ => break,
            };
            let (left, length) = (tables.left(rule), tables.length(rule));
            match self.nodes.down_path(below, length - 1) {
                Some(Link::NONE) => return self.reduce_long(tables, left),
                Some(uncovered) => below = uncovered,
                None => break,
            }
            state = tables.goto(self.nodes[below].state, left);
            rise = (rise + 1).saturating_sub(length as u16);
        }
        self.add_root(tables, state, below, rise)
    }

    /// Reduces by `rule`, of which all but `remaining` symbols have been popped to uncover `list`.
    pub fn reduce(
        &mut self,
        tables: &Tables,
        rule: RuleId,
        list: Link,
        remaining: usize,
    ) -> Result<(), Full> {
        self.uncover(tables, tables.left(rule), list, remaining, 0)
    }

    #[inline]
    fn action(&self, tables: &Tables, state: StateId) -> Action {
        tables.decide(state, self.next, self.later.iter().copied())
    }

    fn act(&mut self, tables: &Tables, root: Link, action: Action) -> Result<(), Full> {
        match action {
            Action::Shift(state) => self.nodes.plant(&mut self.shifted, state, root)?,
            Action::Reduce(rule) => {
                let length = tables.length(rule);
                let rise = (self.nodes[root].rise + 1).saturating_sub(length as u16);
                self.uncover(tables, tables.left(rule), root, length, rise)?;
            }
            Action::Accept => self.has_accepted = true,
            Action::Error | Action::Split(_) => {}
        }
        Ok(())
    }

    /// Puts `left` on each node that lies `levels` under `list`. The recursion is no deeper than a
    /// production is long.
    fn uncover(
        &mut self,
        tables: &Tables,
        left: Nonterminal,
        mut list: Link,
        levels: usize,
        rise: u16,
    ) -> Result<(), Full> {
        if list == Link::NONE {
            return self.reduce_long(tables, left);
        }
        while list != Link::NONE {
            let node = self.nodes[list];
            self.nodes.steps += 1;
            list = if levels > 0 {
                self.uncover(tables, left, node.below, levels - 1, rise)?;
                node.next
            } else {
                // Neighbours that lead to one state would only be merged again.
                let state = tables.goto(node.state, left);
                let (alike, rest) =
                    self.nodes.split_run(list, |other| tables.goto(other, left) == state)?;
                self.run_root(tables, state, alike, rise)?;
                rest
            };
        }
        Ok(())
    }

    /// The production began before the fragment, so its left side may stand wherever it can.
    fn reduce_long(&mut self, tables: &Tables, left: Nonterminal) -> Result<(), Full> {
        if self.long_reduced.contains(&left) {
            return Ok(());
        }
        self.long_reduced.try_push(left)?;
        #[cfg(feature = "alloc")]
        if self.follows == Follows::Known {
            return Ok(());
        }
        match &tables.sequels {
            Some(sequels) => {
                self.add_sequels(tables, sequels.after(tables.symbol(left), self.next))
            }
            None => tables
                .long_gotos(left)
                .try_for_each(|state| self.add_root(tables, state, Link::NONE, 0)),
        }
    }

    /// Adds the stacks that the tables have worked out.
    #[inline]
    pub fn add_sequels(&mut self, tables: &Tables, sequels: SequelList) -> Result<(), Full> {
        for sequel in sequels {
            match sequel {
                Sequel::Shifted { root, children } => {
                    let mut below = Link::NONE;
                    for child in children.iter().rev() {
                        below = self.nodes.add(StateId(child), Link::NONE, below)?;
                    }
                    self.nodes.plant(&mut self.shifted, root, below)?;
                }
                Sequel::Waiting(states) => {
                    for state in states.iter() {
                        self.add_root(tables, StateId(state), Link::NONE, 0)?;
                    }
                }
            }
        }
        Ok(())
    }
}

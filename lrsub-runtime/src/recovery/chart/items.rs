//! The entries of the chart, and the bucket queue in which they wait.

use super::lookahead::Lookahead;
use crate::base::{Buffer, Full, Nonterminal, StateId, Storage};
use crate::recovery::change::{Change, Cost};
use crate::recovery::table::{Id, Keyed, Number, Table};

/// What lies under an item: a node of the chart, or the stack that the search started from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Under(Number);

impl Under {
    pub const NOTHING: Self = Self(Number::MAX);

    pub fn node(node: Id) -> Self {
        Self(node.0)
    }

    /// The starting stacks from `frame` down.
    pub fn seed(frame: Id) -> Self {
        Self(Id::LIMIT | frame.0)
    }

    /// The node, or else the frame of the starting stacks.
    #[inline]
    pub fn get(self) -> Result<Id, Id> {
        self.0.checked_sub(Id::LIMIT).map_or(Ok(Id(self.0)), |frame| Err(Id(frame)))
    }
}

/// How far a parser has read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    /// The next token of the input.
    pub position: Number,
    pub lookahead: Lookahead,
    /// Whether it is within a wrong stretch, and has made an edit there.
    pub has_paid: bool,
    /// Whether it has put in a token that the next cannot follow, so that it must edit again.
    pub must_edit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A state on top of the stacks of `under`.
    Top(StateId),
    /// A reduction to this nonterminal that has this many symbols of `under` still to pop.
    Pop(Nonterminal, u8),
    /// All the stacks with this top. What is pushed on them is worked out once, for all of them.
    Node(StateId),
    /// One more derivation of some item, at the same cost.
    Rival,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub role: Role,
    pub under: Under,
    pub progress: Progress,
}

/// Where the edits of an item are to be found, beyond those of its `under`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// There are none.
    Fresh,
    /// In this item.
    From(Id),
    /// In this item, followed by this edit.
    Edited(Id, Change),
    /// In this top, followed by those of this pop, which went through it.
    Popped { top: Id, pop: Id },
    /// A node has no edits of its own, but the lists of its tops and of the pops deferred on it.
    Lists { tops: Id, pops: Id },
}

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub key: Key,
    /// Of the cheapest way from the start of the search.
    pub cost: Cost,
    pub origin: Origin,
    /// The next derivation of the same cost.
    pub rival: Id,
    /// The next item in the queue, and afterwards in a list of a node or of goals.
    pub next: Id,
}

impl Keyed for Item {
    type Key = Key;

    #[inline]
    fn key(&self) -> Key {
        self.key
    }

    #[inline]
    fn words(Key { role, under, progress }: Key) -> [u32; 4] {
        let role = match role {
            Role::Top(state) => u32::from(state.0),
            Role::Node(state) => 1 << 16 | u32::from(state.0),
            Role::Pop(left, remaining) => u32::from(remaining) << 17 | u32::from(left.0),
            Role::Rival => u32::MAX,
        };
        let [under, position, lookahead] = [under.0, progress.position, progress.lookahead.0];
        [role, under as _, position as _, lookahead as _]
    }
}

/// The items, with a last-in first-out bucket for each level. That order makes the search depth-first:
/// it follows one parse to its end before it turns to another of the same level.
#[repr(C)]
pub struct Items<S: Storage> {
    /// The level whose bucket is being emptied.
    pub level: Cost,
    buckets: S::Search<Id>,
    pub table: Table<Item, S>,
}

impl<S: Storage> Default for Items<S> {
    fn default() -> Self {
        Self { table: Table::default(), buckets: Default::default(), level: 0 }
    }
}

/// The cost of an item that a cheaper one has replaced.
const REPLACED: Cost = Cost::MAX;

impl<S: Storage> Items<S> {
    /// Adds an item that is in no list.
    #[inline]
    pub fn add(&mut self, key: Key, cost: Cost, origin: Origin) -> Result<Id, Full> {
        self.table.add(Item { key, cost, origin, rival: Id::NONE, next: Id::NONE })
    }

    /// Queues an item, unless it is known at no higher a cost.
    #[inline]
    pub fn offer(&mut self, key: Key, cost: Cost, level: Cost, origin: Origin) -> Result<(), Full> {
        match self.table.find(key) {
            Some(known) if self.table[known].cost < cost => Ok(()),
            Some(known) if self.table[known].cost == cost => self.add_rival(known, key, origin),
            known => {
                known.into_iter().for_each(|known| self.table[known].cost = REPLACED);
                let id = self.add(key, cost, origin)?;
                self.queue(id, level)
            }
        }
    }

    fn add_rival(&mut self, known: Id, key: Key, origin: Origin) -> Result<(), Full> {
        if self.own_cost(known) > 0 {
            // Under its own number, so that rivals do not all share a bucket of the table.
            let under = Under(self.table.count() as Number);
            let key = Key { role: Role::Rival, under, ..key };
            let rival = self.add(key, self.table[known].cost, origin)?;
            self.table[rival].rival = core::mem::replace(&mut self.table[known].rival, rival);
        }
        Ok(())
    }

    /// Puts an item that is in no list into the bucket for `level`.
    #[inline]
    pub fn queue(&mut self, id: Id, level: Cost) -> Result<(), Full> {
        debug_assert!(level >= self.level, "no item is cheaper than those it is made of");
        // So the sum of two costs in the queue, or of one and a price, cannot overflow.
        Id::new(self.table[id].cost.max(level) as usize)?;
        while self.buckets.len() <= level as usize {
            self.buckets.try_push(Id::NONE)?;
        }
        self.table[id].next = core::mem::replace(&mut self.buckets[level as usize], id);
        Ok(())
    }

    /// The latest item of the lowest level, unless that is above `bound`.
    #[inline]
    pub fn take(&mut self, bound: Cost) -> Option<Id> {
        while self.level <= bound {
            let bucket = self.buckets.get_mut(self.level as usize)?;
            let Some(id) = bucket.get() else {
                self.level += 1;
                continue;
            };
            *bucket = core::mem::replace(&mut self.table[id].next, Id::NONE);
            if self.table[id].cost != REPLACED {
                return Some(id);
            }
        }
        None
    }

    /// Adds `id` to the list that starts at `head`, and gives its head. The first item stays first: it
    /// is the one that cannot depend on itself.
    pub fn link(&mut self, head: Id, id: Id) -> Id {
        if head == Id::NONE {
            return id;
        }
        self.table[id].next = core::mem::replace(&mut self.table[head].next, id);
        head
    }

    #[inline]
    pub fn cost_of(&self, under: Under) -> Cost {
        under.get().map_or(0, |node| self.table[node].cost)
    }

    /// What an item costs beyond its `under`.
    pub fn own_cost(&self, id: Id) -> Cost {
        self.table[id].cost - self.cost_of(self.table[id].key.under)
    }
}

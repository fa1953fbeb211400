//! Where a lookahead within a state comes from: the state itself, or certain kernel items.

use std::collections::HashMap;

use super::certain;
use crate::analysis::bits::{self, BitMatrix};
use crate::analysis::relation::Relation;
use crate::automaton::choices::Choices;
use crate::automaton::items::ItemId;
use crate::automaton::limits::Overflow;
use crate::automaton::strings::StringId;

/// The statement that a slot has a string among its lookaheads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Fact {
    pub slot: u32,
    pub string: u32,
}

/// When something holds in a state with a given core.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Condition {
    Always,
    /// If one of these sorted facts about kernel items does. With none, never.
    AnyOf(Vec<Fact>),
}

impl Condition {
    pub const NEVER: Self = Self::AnyOf(Vec::new());

    pub fn facts(&self) -> &[Fact] {
        match self {
            Self::Always => &[],
            Self::AnyOf(facts) => facts,
        }
    }

    pub fn holds(&self, is_true: impl FnMut(&Fact) -> bool) -> bool {
        matches!(self, Self::Always) || self.facts().iter().any(is_true)
    }
}

/// Puts `fact` among the sorted `facts`, and says whether it is new there.
fn add(facts: &mut Vec<Fact>, fact: Fact) -> bool {
    facts.binary_search(&fact).map_err(|position| facts.insert(position, fact)).is_err()
}

/// Traces facts to kernel items on demand, and remembers the answers.
///
/// Of strings that no item tells apart, facts mention only one. Most strings that start with an
/// operator and go on into its operand are alike in this way.
pub(super) struct Origins<'a> {
    lalr: &'a Choices<'a>,
    representatives: Vec<StringId>,
    /// For each core, the facts that hold in all its states.
    certain: Vec<BitMatrix>,
    /// For each core that was asked about, the predictions of each slot.
    predictors: Vec<Option<Relation>>,
    /// For each core, the kernel facts behind each fact that was asked about.
    traced: Vec<HashMap<Fact, Vec<Fact>>>,
}

impl<'a> Origins<'a> {
    pub fn new(lalr: &'a Choices) -> Result<Self, Overflow> {
        Ok(Self {
            lalr,
            representatives: lalr.tails.representatives(lalr.budget)?,
            certain: certain::lookaheads(lalr)?,
            predictors: vec![None; lalr.cores.len()],
            traced: vec![HashMap::new(); lalr.cores.len()],
        })
    }

    /// The string that facts use for `string`.
    pub fn representative(&self, string: StringId) -> StringId {
        self.representatives[string]
    }

    /// Makes `condition` hold also when `fact` does, in a state with the core `index`.
    pub fn add_fact(
        &mut self,
        index: usize,
        fact: Fact,
        condition: &mut Condition,
    ) -> Result<(), Overflow> {
        self.lalr.budget.spend(4)?;
        let Condition::AnyOf(facts) = condition else { return Ok(()) };
        if !is_possible(self.lalr, index, fact) {
            return Ok(());
        }
        if self.certain[index].contains(fact.slot as usize, fact.string as usize) {
            *condition = Condition::Always;
        } else if (fact.slot as usize) < self.lalr.cores[index].kernel.len() {
            add(facts, fact);
        } else {
            if !self.traced[index].contains_key(&fact) {
                let origins = self.trace(index, fact)?;
                self.traced[index].insert(fact, origins);
            }
            self.traced[index][&fact].iter().for_each(|&origin| _ = add(facts, origin));
        }
        Ok(())
    }

    /// Makes `condition` hold also when the tail of `item`, followed by a lookahead of `slot`, can
    /// start with `string`.
    pub fn add_tail(
        &mut self,
        core: usize,
        (item, slot): (ItemId, u32),
        string: StringId,
        condition: &mut Condition,
    ) -> Result<(), Overflow> {
        if bits::contains(self.lalr.tails.starts(item), string) {
            *condition = Condition::Always;
        }
        for rest in self.lalr.tails.remainders(item, string) {
            let fact = Fact { slot, string: self.representatives[rest] as u32 };
            self.add_fact(core, fact, condition)?;
        }
        Ok(())
    }

    /// The kernel facts from which `fact` follows, through the predictions of the core `index`.
    /// None of them is certain, or `fact` would be.
    fn trace(&mut self, index: usize, fact: Fact) -> Result<Vec<Fact>, Overflow> {
        let (lalr, core) = (self.lalr, &self.lalr.cores[index]);
        let predictors = self.predictors[index].get_or_insert_with(|| {
            let edges = core.predictions.iter().zip(0..).map(|(link, index)| (link.child, index));
            Relation::new(core.slots.len(), &edges.collect::<Vec<_>>())
        });
        let (mut seen, mut pending) = (vec![fact], vec![fact]);
        while let Some(Fact { slot, string }) = pending.pop() {
            let links = predictors.targets(slot as usize);
            lalr.budget.spend(8 + links.len() * lalr.tails.strings.longest())?;
            for link in links.iter().map(|&link| core.predictions[link as usize]) {
                for rest in lalr.tails.remainders(link.rest, string as usize) {
                    let earlier =
                        Fact { slot: link.parent, string: self.representatives[rest] as u32 };
                    if is_possible(lalr, index, earlier) && add(&mut seen, earlier) {
                        pending.push(earlier);
                    }
                }
            }
        }
        seen.retain(|fact| (fact.slot as usize) < core.kernel.len());
        Ok(seen)
    }
}

/// Whether `fact` holds in any canonical state with this core.
fn is_possible(lalr: &Choices, core: usize, fact: Fact) -> bool {
    bits::contains(lalr.lookaheads.get(core, fact.slot), fact.string as usize)
}

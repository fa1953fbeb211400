//! Looks for the longest lookahead string `u` on which two final states of M(G, u) conflict.
//!
//! The paper tries every `u` and pairs all states for each. Two things spare most of that work:
//!
//! - A conflict on `u` is one on every prefix of `u`. So strings grow a token at a time, only while
//!   they have a conflict, and only the items that conflicted on the prefix are looked at again.
//! - States with empty lookaheads pair up alike for every `u`. So those pairs are found once, and
//!   the search for each `u` runs backwards from the final states until it meets one of them.

use std::collections::HashSet;

use super::flat::{FlatGrammar, SymbolId};
use super::machine::{Lr0Machine, MAX_LOOKAHEAD, Machine, Node, members};
use super::pairs::Pairs;
use super::{Budget, Choice, Class, Exhausted, Least, Witness};
use crate::Terminal;

/// Which lookaheads a parser gives an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contexts {
    /// Those that it has after the prefix at hand, as in LR.
    Exact,
    /// Those that it has after any prefix, as in SLR.
    Merged,
}

/// A conflict of the LR(0) automaton: a complete item, and the items that share a state with it and
/// would do something else.
struct Inadequacy {
    reduction: Node,
    others: Vec<Node>,
}

/// Two states of M(G, u), each a node and an offset.
type StatePair = [(Node, usize); 2];

/// A pair of M(G, ε), and the symbols that lead on from it.
type Path = ([Node; 2], Vec<SymbolId>);

/// Two items that conflict on a lookahead, with a prefix on which they do.
struct Conflict {
    items: [Node; 2],
    lookahead: Vec<Terminal>,
    path: Path,
}

/// Finds the least k up to `limit` with which `flat` has no conflict.
pub fn least_lookahead(
    flat: &FlatGrammar,
    class: Class,
    contexts: Contexts,
    limit: usize,
    budget: &mut Budget,
) -> (Least, Option<Witness>) {
    let lr0 = &Lr0Machine::new(flat);
    let Ok(pairs) = &Pairs::new(flat, lr0, budget) else {
        return (Least::Unknown { at_least: 0 }, None);
    };
    let terminal_count = flat.terminal_count;
    let mut search = Search { lr0, pairs, contexts, terminal_count, limit, budget, longest: None };
    let outcome = search.inadequacies().and_then(|inadequacies| search.explore(&[], &inadequacies));
    let witness = search.longest.map(|Conflict { items, lookahead, path: (pair, rest) }| {
        let prefix = flat.restore(pairs.prefix(lr0, pair).into_iter().chain(rest));
        let choices = items.map(|item| lr0.nodes[item].choice.expect("items in conflict can act"));
        Witness { class, prefix, lookahead, choices }
    });
    let at_least = witness.as_ref().map_or(0, |witness| witness.lookahead.len() + 1);
    let least = match outcome {
        Ok(true) => Least::Beyond,
        Ok(false) => Least::Is(at_least),
        Err(Exhausted) => Least::Unknown { at_least },
    };
    (least, witness)
}

struct Search<'a> {
    lr0: &'a Lr0Machine,
    pairs: &'a Pairs,
    contexts: Contexts,
    terminal_count: usize,
    limit: usize,
    budget: &'a mut Budget,
    longest: Option<Conflict>,
}

impl Search<'_> {
    /// The conflicts of the LR(0) automaton.
    fn inadequacies(&mut self) -> Result<Vec<Inadequacy>, Exhausted> {
        let lr0 = self.lr0;
        let choice = |item: Node| lr0.nodes[item].choice;
        let reduces = |item| !matches!(choice(item), None | Some(Choice::Shift(_)));
        let reductions: Vec<Vec<_>> = (0..lr0.nodes.len())
            .map(|state| lr0.items_of(&state).iter().copied().filter(|&at| reduces(at)).collect())
            .collect();
        let mut others = vec![Vec::new(); lr0.nodes.len()];
        for [one, other] in self.pairs.iter() {
            for (one, other) in
                [(one, other), (other, one)].iter().take(1 + usize::from(one != other))
            {
                for &reduction in &reductions[*one] {
                    let items = lr0.items_of(other);
                    self.budget.spend(size_of_val(items))?;
                    others[reduction].extend(items.iter().filter(|&&item| {
                        if reduces(item) { item > reduction } else { choice(item).is_some() }
                    }));
                }
            }
        }
        let inadequate = others.into_iter().enumerate().filter(|(_, others)| !others.is_empty());
        Ok(inadequate.map(|(reduction, others)| Inadequacy { reduction, others }).collect())
    }

    /// Whether some extension of `lookahead` has a conflict that the limit is too short for.
    fn explore(
        &mut self,
        lookahead: &[Terminal],
        suspects: &[Inadequacy],
    ) -> Result<bool, Exhausted> {
        let machine = Machine::new(self.lr0, lookahead, self.budget)?;
        let is_final = |item: &Node| machine.lookaheads(*item, 0) != 0;
        let mut remaining = Vec::new();
        self.budget.spend(1 + suspects.len())?;
        for Inadequacy { reduction, others } in suspects.iter().filter(|it| is_final(&it.reduction))
        {
            self.budget.spend(others.len())?;
            let others: Vec<_> = others.iter().copied().filter(is_final).collect();
            remaining.extend(
                (!others.is_empty()).then_some(Inadequacy { reduction: *reduction, others }),
            );
        }
        let Some(conflict) = self.first_conflict(&machine, lookahead, &remaining)? else {
            return Ok(false);
        };
        let is_hopeless = lookahead.len() == self.limit || lookahead.last() == Some(&Terminal::END);
        if is_hopeless
            || self.longest.as_ref().is_none_or(|it| it.lookahead.len() < lookahead.len())
        {
            self.longest = Some(conflict);
        }
        if is_hopeless {
            return Ok(true);
        }
        if lookahead.len() == MAX_LOOKAHEAD {
            return Err(Exhausted);
        }
        for next in (0..self.terminal_count).filter(|&next| !self.lr0.uses[next].is_empty()) {
            if self.explore(&[lookahead, &[Terminal::new(next)]].concat(), &remaining)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn first_conflict(
        &mut self,
        machine: &Machine,
        lookahead: &[Terminal],
        suspects: &[Inadequacy],
    ) -> Result<Option<Conflict>, Exhausted> {
        // A search that fails has shown all that it saw to be unreachable, so the next one skips it.
        let mut seen = HashSet::new();
        for &Inadequacy { reduction, ref others } in suspects {
            for &other_item in others {
                let items = [reduction, other_item];
                let [one, other] = items.map(|item| self.lr0.state_of(item));
                for offset in members(machine.lookaheads(other_item, 0)) {
                    let path = match self.contexts {
                        Contexts::Merged => Some(([one, other], Vec::new())),
                        Contexts::Exact => {
                            self.trace(machine, [(one, 0), (other, offset)], &mut seen)?
                        }
                    };
                    if let Some(path) = path {
                        return Ok(Some(Conflict { items, lookahead: lookahead.to_vec(), path }));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Follows transitions backwards from `target` until both lookaheads are empty.
    fn trace(
        &mut self,
        machine: &Machine,
        target: StatePair,
        seen: &mut HashSet<StatePair>,
    ) -> Result<Option<Path>, Exhausted> {
        let lr0 = self.lr0;
        // Each entry knows the one that it leads to, and the symbol read on the way.
        let mut queue: Vec<(StatePair, usize, Option<SymbolId>)> = vec![(target, 0, None)];
        let mut index = 0;
        while let Some(&(pair, ..)) = queue.get(index) {
            if pair.iter().all(|&(_, offset)| offset == machine.end) {
                let mut symbols = Vec::new();
                while index != 0 {
                    symbols.extend(queue[index].2);
                    index = queue[index].1;
                }
                return Ok(Some((pair.map(|(state, _)| state), symbols)));
            }
            let mut visit = |mut pair: StatePair, symbol| {
                pair.sort_unstable();
                if self.pairs.contains(pair[0].0, pair[1].0) && seen.insert(pair) {
                    queue.push((pair, index, symbol));
                    return self.budget.spend(size_of::<StatePair>() * 3);
                }
                self.budget.spend(2)
            };
            // Empty moves of the two sides commute, so undoing those of one side first loses nothing.
            let is_predicted = |state| lr0.is_symbol(state) && state != lr0.start;
            if let Some(side) = pair.iter().position(|&(state, _)| is_predicted(state)) {
                let (symbol, from) = pair[side];
                for &item in &lr0.uses[symbol] {
                    for offset in members(machine.lookaheads(item + 1, from)) {
                        visit([(lr0.state_of(item), offset), pair[1 - side]], None)?;
                    }
                }
            } else if let symbol @ Some(_) = lr0.nodes[pair[0].0].previous {
                visit(pair.map(|(item, offset)| (lr0.state_of(item - 1), offset)), symbol)?;
            }
            index += 1;
        }
        Ok(None)
    }
}

//! Rewrites that turn the LL and LC tests into LR tests.
//!
//! An LR parser chooses a production at its end. Put a fresh, empty nonterminal into each
//! production, and it has to choose at that point instead.

use std::collections::HashMap;

use super::flat::{FlatGrammar, Production, SymbolId};
use super::{Budget, Choice, Exhausted};
use crate::Nonterminal;

/// The result is LR(k) just when `flat` is LL(k), and SLR(k) just when it is strong LL(k).
pub fn announce_first(flat: &FlatGrammar) -> FlatGrammar {
    announce(flat, |_| 0)
}

/// The result is LR(k) just when `flat` is LC(k).
pub fn announce_after_corner(flat: &FlatGrammar) -> FlatGrammar {
    announce(flat, |production| usize::from(flat.corner(production).is_some()))
}

fn announce(flat: &FlatGrammar, position: impl Fn(&Production) -> usize) -> FlatGrammar {
    let mut marked = flat.blank();
    for production in flat.productions() {
        let mut right = production.right.clone();
        if production.left != flat.accept() {
            let marker = marked.add_symbol();
            let meaning = match production.meaning {
                Choice::Reduce(rule) => Choice::Predict(rule),
                other => other,
            };
            marked.add(marker, Vec::new(), meaning);
            right.insert(position(production), marker);
        }
        marked.add(production.left, right, production.meaning);
    }
    marked
}

/// The result is strong LL(k) just when `flat` is strong LC(k): Rosenkrantz and Lewis,
/// *Deterministic Left Corner Parsing*.
///
/// It has a symbol for "the rest of goal A once its left corner C is read". Markers alone will not
/// do here: SLR would pool what follows C under all goals, which a strong LC parser keeps apart.
pub fn left_corner(flat: &FlatGrammar, budget: &mut Budget) -> Result<FlatGrammar, Exhausted> {
    let mut rewritten = flat.blank();
    let mut is_goal = vec![false; flat.alternatives.len()];
    for production in flat.productions() {
        let is_accept = production.left == flat.accept();
        production.right.iter().skip(usize::from(!is_accept)).for_each(|&at| is_goal[at] = true);
        if is_accept {
            rewritten.add(production.left, production.right.clone(), production.meaning);
        }
    }
    for goal in (flat.terminal_count..is_goal.len()).filter(|&symbol| is_goal[symbol]) {
        add_goal(flat, goal, &mut rewritten, budget)?;
    }
    Ok(rewritten)
}

fn add_goal(
    flat: &FlatGrammar,
    goal: SymbolId,
    rewritten: &mut FlatGrammar,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    /// What each symbol of a production comes to in memory, here and in the later passes.
    const SYMBOL_STEPS: usize = 200;

    let finished = rewritten.add_symbol();
    let finish = Choice::Finish(Nonterminal::new(goal - flat.terminal_count));
    rewritten.add(finished, Vec::new(), finish);
    let mut rest_after = HashMap::from([(goal, finished)]);
    let mut pending = vec![goal];
    while let Some(made) = pending.pop() {
        for production in &flat.alternatives[made] {
            budget.spend(SYMBOL_STEPS * (production.right.len() + 5))?;
            let (left, unread) = match flat.corner(production) {
                None => (goal, &production.right[..]),
                Some(corner) => {
                    let rest = rest_after.entry(corner).or_insert_with(|| {
                        pending.push(corner);
                        rewritten.add_symbol()
                    });
                    (*rest, &production.right[1..])
                }
            };
            let right = [unread, &[rewritten.add_ending(production), rest_after[&made]]].concat();
            rewritten.add(left, right, production.meaning);
        }
    }
    Ok(())
}

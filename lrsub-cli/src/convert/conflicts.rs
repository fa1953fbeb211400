//! Writes down the choices that yacc makes in silence.
//!
//! There are several ways, from the plainest to one that is always right. The caller takes the first
//! whose text makes the same moves as the yacc file.

use std::collections::BTreeSet;

use lrsub_tablegen::RuleId;
use lrsub_tablegen::automaton::{Automaton, Move};
use lrsub_tablegen::grammar::{Associativity, Grammar};

/// A way to say who wins each conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// Each loser gets a `yield_to`. That holds in every state, while yacc chooses in each anew.
    Yields,
    /// Only what loses to a shift does. Reductions that compete get priorities.
    YieldsAndPriorities,
    /// Each production in a conflict gets a priority below 0, lower for later ones.
    Priorities,
    /// So does each that precedence decides on, and all precedence is kept to the letter. The moves are
    /// then chosen by yacc's own procedure.
    Literal,
}

impl Way {
    pub const ALL: [Self; 4] =
        [Self::Yields, Self::YieldsAndPriorities, Self::Priorities, Self::Literal];

    /// `original` as `grammar!` is to see it.
    pub fn settle(self, original: &Grammar, automaton: &Automaton) -> Grammar {
        let (mut yields, mut ranked) = (BTreeSet::new(), BTreeSet::new());
        for (token, decision) in automaton.states.iter().flat_map(|state| &state.actions) {
            let moves @ [winner, losers @ ..] = decision.moves() else { continue };
            match (self, winner) {
                _ if losers.is_empty() => {}
                (Self::Yields, _) | (Self::YieldsAndPriorities, Move::Shift(_)) => {
                    yields.extend(losers.iter().filter_map(reduction).map(|it| (it, *token)));
                }
                _ => ranked.extend(moves.iter().filter_map(reduction)),
            }
        }
        let mut grammar = original.clone();
        if self == Self::Literal {
            ranked.extend(automaton.contests.iter().map(|&(rule, _)| rule));
        } else {
            simplify_precedence(&mut grammar, original);
        }
        for (rule, token) in yields {
            grammar.rules[rule.index()].yields_to.push(token);
        }
        let top = if self == Self::YieldsAndPriorities { ranked.len() as i32 } else { 0 };
        for (rule, rank) in ranked.into_iter().zip(1..) {
            grammar.rules[rule.index()].priority = top - rank;
        }
        grammar
    }
}

/// Does without `precedence` and `#[prec(_)]`, which seldom make a difference: yacc shifts on a tie.
fn simplify_precedence(grammar: &mut Grammar, original: &Grammar) {
    for rule in &mut grammar.rules {
        rule.precedence = rule.precedence.or(original.implied_precedence(&rule.right));
    }
    let of_tokens = grammar.terminals.iter_mut().flat_map(|info| &mut info.precedence);
    for precedence in of_tokens.chain(grammar.rules.iter_mut().flat_map(|it| &mut it.precedence)) {
        if precedence.associativity == Associativity::Unspecified {
            precedence.associativity = Associativity::Right;
        }
    }
}

fn reduction(step: &Move) -> Option<RuleId> {
    match *step {
        Move::Reduce(rule) => Some(rule),
        Move::Shift(_) => None,
    }
}

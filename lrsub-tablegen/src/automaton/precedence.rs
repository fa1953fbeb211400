//! Settles a choice between moves by what the grammar declares, in the way that Bison does.

use std::cmp::{Ordering, Reverse};

use super::{Decision, Move};
use crate::grammar::{Associativity, Grammar, Precedence};
use crate::{Terminal, sort_by_key};

/// What is left of `candidates`, which are sorted and not empty, when `token` is next.
pub(crate) fn resolve(grammar: &Grammar, token: Terminal, candidates: &[Move]) -> Decision {
    let yields = |candidate: &Move| match *candidate {
        Move::Reduce(rule) => grammar.rule(rule).yields_to.contains(&token),
        Move::Shift(_) => false,
    };
    let mut moves = candidates.to_vec();
    if !moves.iter().all(yields) {
        moves.retain(|candidate| !yields(candidate));
    }
    let priority = |candidate: &Move| match *candidate {
        Move::Reduce(rule) => Some(grammar.rule(rule).priority),
        Move::Shift(_) => None,
    };
    // The shift stays first. Priority takes the place that the order of rules has in yacc.
    sort_by_key(&mut moves, |candidate| priority(candidate).map(Reverse));
    let mut is_forbidden = false;
    // Each reduction in turn meets the shift, for as long as the shift is there.
    let mut index = 1;
    while let (Some(Move::Shift(_)), Some(&Move::Reduce(rule))) = (moves.first(), moves.get(index))
    {
        let both = grammar.rule(rule).precedence.zip(grammar.terminal(token).precedence);
        match both.map(|(rule, token)| verdict(rule, token)) {
            Some(Associativity::Left) => _ = moves.remove(0),
            Some(Associativity::Right) => _ = moves.remove(index),
            Some(Associativity::Nonassoc) => {
                moves.remove(index);
                moves.remove(0);
                is_forbidden = true;
            }
            Some(Associativity::Unspecified) | None => index += 1,
        }
    }
    let highest = moves.iter().find_map(priority).unwrap_or_default();
    let needed =
        if matches!(moves.first(), Some(Move::Shift(_))) { highest.max(0) } else { highest };
    moves.retain(|candidate| priority(candidate).is_none_or(|own| own == needed));
    match moves[..] {
        [_, _, ..] if is_forbidden => Decision::ForbiddenConflict(moves.into()),
        [_, _, ..] => Decision::Conflict(moves.into()),
        [only] if !is_forbidden => Decision::Move(only),
        _ => Decision::Forbidden,
    }
}

/// Which way a production and the token after it group: to the left by a reduction, or to the right.
pub(crate) fn verdict(rule: Precedence, token: Precedence) -> Associativity {
    match rule.level.cmp(&token.level) {
        Ordering::Greater => Associativity::Left,
        Ordering::Less => Associativity::Right,
        Ordering::Equal => token.associativity,
    }
}

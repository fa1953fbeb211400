//! LALR(k), by building the automaton for each k that the LR and SLR tests leave open.

use super::{Choice, Class, Finding, Least, Limits, Witness};
use crate::analysis::Analysis;
use crate::automaton::{Automaton, Decision, Move, State};
use crate::grammar::{Grammar, Symbol};
use crate::options::{Algorithm, Options};
use crate::{StateId, Terminal};

/// The least k lies between those of `lr` and `slr`.
pub fn test(grammar: &Grammar, lr: &Finding, slr: &Finding, limits: Limits) -> Finding {
    let mut finding = Finding { class: Class::Lalr, steps: 0, ..lr.clone() };
    let (Least::Is(first) | Least::Unknown { at_least: first }) = lr.least else {
        return finding;
    };
    let grammar = &without_precedence(grammar);
    let analysis = &Analysis::new(grammar);
    let words = usize::try_from(limits.steps / 4).unwrap_or(usize::MAX);
    for k in first..=limits.lookahead {
        if slr.least == Least::Is(k) {
            return Finding { least: Least::Is(k), ..finding };
        }
        let algorithm = if k == 0 { Algorithm::Lr0 } else { Algorithm::Lalr };
        let options = Options { algorithm, lookahead: k.max(1), ..Options::default() };
        let build = || Automaton::build_within(grammar, analysis, &options, words).ok();
        let Some(automaton) = (k <= Options::MAX_LOOKAHEAD).then(build).flatten() else {
            return Finding { least: Least::Unknown { at_least: k }, ..finding };
        };
        let Some(mut witness) = witness(grammar, &automaton) else {
            return Finding { least: Least::Is(k), ..finding };
        };
        witness.lookahead.truncate(k);
        if finding.witness.insert(witness).is_final() {
            break;
        }
    }
    Finding { least: Least::Beyond, ..finding }
}

fn without_precedence(grammar: &Grammar) -> Grammar {
    let mut plain = grammar.clone();
    plain.terminals.iter_mut().for_each(|terminal| terminal.precedence = None);
    for rule in &mut plain.rules {
        (rule.precedence, rule.yields_to, rule.priority) = (None, Vec::new(), 0);
    }
    plain
}

/// The conflict that is nearest to the start, or one that no lookahead settles.
fn witness(grammar: &Grammar, automaton: &Automaton) -> Option<Witness> {
    let states = automaton.states.iter().enumerate();
    let all = states.flat_map(|(state, info)| conflicts(info).map(move |found| (state, found)));
    let (state, (lookahead, moves)) =
        all.min_by_key(|(_, (lookahead, _))| lookahead.last() != Some(&Terminal::END))?;
    let choices = [moves[0], moves[1]].map(|chosen| match chosen {
        Move::Shift(_) => Choice::Shift(lookahead[0]),
        Move::Reduce(rule) => Choice::Reduce(rule),
    });
    let prefix = prefix(grammar, automaton, StateId::new(state));
    Some(Witness { class: Class::Lalr, prefix, lookahead: lookahead.to_vec(), choices })
}

fn conflicts(state: &State) -> impl Iterator<Item = (&[Terminal], &[Move])> {
    let cases = state.actions.iter().flat_map(|(token, decision)| match decision {
        Decision::Lookahead(cases) => cases.iter().map(|it| (&it.0[..], it.1.moves())).collect(),
        _ => vec![(std::slice::from_ref(token), decision.moves())],
    });
    cases.filter(|(_, moves)| moves.len() > 1)
}

/// States are numbered breadth first, so the first way into each is on a shortest path.
fn prefix(grammar: &Grammar, automaton: &Automaton, mut state: StateId) -> Vec<Symbol> {
    let mut sources = vec![None; automaton.states.len()];
    for (source, info) in automaton.states.iter().enumerate() {
        let moves = info.actions.iter().flat_map(|it| it.1.cases()).flat_map(Decision::moves);
        let shifts = moves.filter_map(|&chosen| match chosen {
            Move::Shift(target) => Some(target),
            Move::Reduce(_) => None,
        });
        for target in shifts.chain(info.gotos.iter().map(|goto| goto.1)) {
            sources[target.index()].get_or_insert(StateId::new(source));
        }
    }
    let mut prefix = Vec::new();
    while let Some(source) = sources[state.index()] {
        let item = automaton.state(state).kernel[0];
        prefix.push(grammar.rule(item.rule).right[usize::from(item.dot) - 1]);
        state = source;
    }
    prefix.reverse();
    prefix
}

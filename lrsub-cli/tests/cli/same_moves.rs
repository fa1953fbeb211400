//! A converted grammar makes the moves of its yacc file, in every state and on every token.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::{Automaton, Decision, Move};
use lrsub_tablegen::grammar::Associativity::{Left, Nonassoc, Right, Unspecified};
use lrsub_tablegen::grammar::{Grammar, Symbol};
use lrsub_tablegen::options::{Algorithm, Options};
use lrsub_tablegen::read::{rust, yacc};
use lrsub_tablegen::{StateId, Terminal};

use crate::support::folder;

struct Machine(Grammar, Automaton);

impl Machine {
    fn new(grammar: Grammar, algorithm: Algorithm) -> Self {
        let options = Options { algorithm, ..Options::default() };
        let automaton = Automaton::build(&grammar, &Analysis::new(&grammar), &options).unwrap();
        Self(grammar, automaton)
    }

    /// Builds with no precedence, and then settles each choice by Bison's rules.
    fn of_yacc(grammar: Grammar, algorithm: Algorithm) -> Self {
        let mut plain = grammar.clone();
        plain.terminals.iter_mut().for_each(|info| info.precedence = None);
        let Self(_, mut automaton) = Self::new(plain, algorithm);
        for (token, decision) in automaton.states.iter_mut().flat_map(|state| &mut state.actions) {
            let chosen = bisons_choice(&grammar, *token, decision.moves());
            *decision = chosen.map_or(Decision::Forbidden, Decision::Move);
        }
        Self(grammar, automaton)
    }

    /// A name that conversion does not change.
    fn name(&self, symbol: Symbol) -> String {
        let name = self.0.spell(symbol).replace("$@", "action_");
        if name.starts_with('"') { name } else { name.replace(['.', '-'], "_") }
    }

    /// For each symbol, the state that it leads to or the production that it reduces.
    fn row(&self, state: StateId) -> BTreeMap<String, Result<StateId, (String, usize)>> {
        let state = self.1.state(state);
        let actions = state.actions.iter().filter_map(|(token, decision)| {
            let step = match *decision.moves().first()? {
                Move::Shift(target) => Ok(target),
                Move::Reduce(rule) => {
                    let rule = self.0.rule(rule);
                    Err((self.name(Symbol::Nonterminal(rule.left)), rule.right.len()))
                }
            };
            Some((self.name(Symbol::Terminal(*token)), step))
        });
        let gotos =
            state.gotos.iter().map(|&(it, to)| (self.name(Symbol::Nonterminal(it)), Ok(to)));
        actions.chain(gotos).collect()
    }
}

/// The shift wins, unless precedence removes it. Then the first reduction does that has not lost to it.
fn bisons_choice(grammar: &Grammar, token: Terminal, moves: &[Move]) -> Option<Move> {
    let ([Move::Shift(_), reductions @ ..], Some(next)) =
        (moves, grammar.terminal(token).precedence)
    else {
        return moves.first().copied();
    };
    let mut undecided = None;
    for &step in reductions {
        let Move::Reduce(rule) = step else { unreachable!() };
        let order = grammar.rule(rule).precedence.map(|own| own.level.cmp(&next.level));
        match (order, next.associativity) {
            (Some(Greater), _) | (Some(Equal), Left) => return undecided.or(Some(step)),
            (Some(Equal), Nonassoc) => return None,
            (Some(Less), _) | (Some(Equal), Right) => {}
            (None, _) | (Some(Equal), Unspecified) => undecided = undecided.or(Some(step)),
        }
    }
    Some(moves[0])
}

/// Converts with these `flags`, and compares the automata of `algorithm`. Gives the converted text.
pub fn assert_same_moves(source: &str, flags: &str, algorithm: Algorithm) -> String {
    let run = folder().with("g.y", source).run(&format!("convert g.y {flags}"));
    assert!(run.status == 0 && !run.out.contains("generalized"), "{source}\n{run:?}");
    let mut original = yacc::read(source).grammar.unwrap();
    let error = original.terminals.iter().position(|info| info.name == "error");
    let is_error = |it: &Symbol| matches!(it, Symbol::Terminal(it) if Some(it.index()) == error);
    original.rules.retain(|rule| !rule.right.iter().any(is_error));
    let original = Machine::of_yacc(original, algorithm);
    let converted = Machine::new(rust::read_file(&run.out).unwrap().grammar, algorithm);
    assert!(!converted.1.has_conflicts(), "{source}\n{}", run.out);

    let (mut pending, mut seen) = (vec![(StateId::START, StateId::START)], HashSet::new());
    while let Some((one, other)) = pending.pop() {
        let (one, other) = (original.row(one), converted.row(other));
        assert!(one.keys().eq(other.keys()), "{source}\n{}\n{one:?}\n{other:?}", run.out);
        for steps in one.into_values().zip(other.into_values()) {
            match steps {
                (Ok(one), Ok(other)) => {
                    pending.extend(seen.insert((one, other)).then_some((one, other)))
                }
                (one, other) => assert_eq!(one, other, "{source}\n{}", run.out),
            }
        }
    }
    run.out
}

fn random_grammar(rng: &mut Rng) -> String {
    let (mut tokens, rules) = (["'a'", "'b'", "'c'", "P"], ["s", "t", "u"]);
    let mut text = String::from("%token P\n%start s\n");
    rng.shuffle(&mut tokens);
    for (index, token) in tokens[..rng.usize(1..=4)].iter().enumerate() {
        let keywords = ["\n%left", "\n%right", "\n%nonassoc", "\n%precedence", ""];
        text += &format!("{} {token}", keywords[rng.usize(..4 + index.min(1))]);
    }
    text += "\n%%\n";
    // The productions of a rule are scattered, since yacc goes by their order in the file.
    for index in 0..rng.usize(5..10) {
        let left = rules.get(index).unwrap_or(&rules[rng.usize(..3)]);
        text += &format!("{left}:");
        for _ in 0..[0, 1, 1, 1, 2, 2, 3, 3][rng.usize(..8)] {
            let is_rule = index >= 3 && rng.bool();
            text += &format!(
                " {}",
                if is_rule { rules[rng.usize(..3)] } else { tokens[rng.usize(..3)] }
            );
        }
        if rng.usize(..3) == 0 {
            text += &format!(" %prec {}", tokens[rng.usize(..4)]);
        }
        text += ";\n";
    }
    text
}

#[test]
fn random_grammars_keep_their_moves() {
    let mut rng = Rng::with_seed(16);
    let is_wanted = |source: &String| {
        let grammar = yacc::read(source).grammar.unwrap();
        !Analysis::new(&grammar).is_cyclic()
            && Machine::new(grammar, Algorithm::Lalr).1.has_conflicts()
    };
    let mut all = String::new();
    let sources = std::iter::repeat_with(|| random_grammar(&mut rng)).filter(is_wanted);
    for (index, source) in sources.take(300).enumerate() {
        all += &match index % 3 {
            0 => assert_same_moves(&source, "--algorithm lalr", Algorithm::Lalr),
            _ => assert_same_moves(&source, "", Algorithm::Canonical),
        };
    }
    for piece in ["#[yield_to(", "#[priority(1)]", "#[priority(-1)]", "#[prec(_)]", " precedence "]
    {
        assert!(all.contains(piece), "no grammar needed {piece}");
    }
}

#[test]
fn an_alternative_can_win_in_one_state_and_lose_in_another() {
    let between = "%token NAME\n%left AND\n%left BETWEEN\n%%
        e: e BETWEEN e AND e %prec BETWEEN | e AND e | NAME;";
    for source in [
        between,
        "%% s: 'p' a | 'p' b | 'q' b | 'q' c; a: 'x'; b: 'x'; c: 'x';",
        "%left 'y' 'x' %% s: 'p' a 'y' | 'p' b 'y' | 'q' b 'y' | 'q' 'x' 'y' 'y'; a: 'x'; b: 'x';",
    ] {
        let converted = assert_same_moves(source, "", Algorithm::Canonical);
        assert!(converted.contains("#[priority(1)]"), "{converted}");
    }
}

#[test]
fn nonassoc_makes_an_error_even_if_two_reductions_are_left() {
    let source = "%nonassoc 'x' %% s: a 'x' | b 'x' | c 'x' | 'x' 'x' 'y' | 'z';
        a: 'x'; b: 'x' %prec 'y'; c: 'x' %prec 'y';";
    let converted = assert_same_moves(source, "", Algorithm::Canonical);
    assert_eq!(folder().with("g.rs", converted).feed("parse g.rs", "x x").status, 1);
}

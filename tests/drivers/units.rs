//! Tables that skip reductions by unit rules, against plain tables for the same grammar.

use std::convert::Infallible;

use fastrand::Rng;
use lrsub::Anchor;
use lrsub_runtime::api::inspect;
use lrsub_runtime::protocol::{Sink, Stop};
use lrsub_runtime::scanner::Token;
use lrsub_tablegen::RuleId;
use lrsub_tablegen::grammar::{Rule, Symbol};
use lrsub_tablegen::options::{Algorithm, Layout, Options};

use crate::support::grammars::{add_random_precedence, grammar, random_text};
use crate::support::subject::{Subject, Words};
use crate::with_late_choice;

/// The reductions that it hears, and `None` for each shift.
#[derive(Default)]
struct Moves<const HEARS_UNITS: bool>(Vec<Option<RuleId>>);

impl<P, const HEARS_UNITS: bool> Sink<P> for Moves<HEARS_UNITS> {
    type Error = Infallible;

    const HEARS_UNITS: bool = HEARS_UNITS;

    fn shift(&mut self, _: Token, _: P) -> Result<(), Stop<Infallible>> {
        self.0.push(None);
        Ok(())
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        self.0.push(Some(rule));
        Ok(())
    }
}

fn moves<const HEARS_UNITS: bool>(subject: &Subject, words: &Words) -> (bool, Vec<Option<RuleId>>) {
    let mut moves = Moves::<HEARS_UNITS>::default();
    (inspect::drive(&mut subject.parser(), words.input(), &mut moves).is_ok(), moves.0)
}

fn is_idle(rule: &Rule) -> bool {
    matches!(rule.right[..], [Symbol::Nonterminal(_)]) && !rule.has_action
}

/// A random grammar in which a ladder of operators, with some odd rungs, stands for one terminal.
fn text_with_ladder(rng: &mut Rng, lookahead: usize) -> String {
    let mut text = random_text(rng).replace(" a", " L0");
    if lookahead > 1 {
        text = with_late_choice(&text, lookahead, rng);
    }
    let height = rng.usize(2..6);
    for level in 0..height {
        let (own, next) = (format!("L{level}"), format!("L{}", level + 1));
        let operation = match rng.usize(..5) {
            0 => format!("{next} o{level} {own}"),
            1 => format!("o{level} {own}"),
            2 => format!("{own} o{} {own}", rng.usize(..height)),
            _ => format!("{own} o{level} {next}"),
        };
        text += &format!("; {own}: {next} | {operation}");
    }
    text + &format!("; L{height}: a | ( L{} )", rng.usize(..height))
}

/// Each with the same grammar on plain tables. They take turns to be LR(1), LR(2) and generalized.
fn subjects() -> impl Iterator<Item = [Subject; 2]> {
    let (mut rng, mut turn) = (Rng::with_seed(8), 0);
    (0..).filter_map(move |_: u64| {
        let (lookahead, generalized) = [(1, false), (1, false), (2, false), (1, true)][turn % 4];
        let text = text_with_ladder(&mut rng, lookahead);
        let mut grammar = grammar(&text);
        grammar.rules.iter_mut().for_each(|rule| rule.has_action = rng.usize(..6) == 0);
        if rng.bool() {
            add_random_precedence(&mut grammar, &mut rng);
        }
        let algorithm = Algorithm::NAMED[rng.usize(1..5)].1;
        let build = |layout| {
            let options = Options { algorithm, lookahead, layout, generalized };
            Subject::deterministic(&text, grammar.clone(), options)
        };
        let quick = build(None).filter(|it| it.syntax.tables.unit_chains.is_some())?;
        turn += 1;
        Some([quick, build(Some(Layout::Packed))?])
    })
}

#[test]
fn only_unit_rules_with_no_action_are_skipped_and_every_driver_says_the_same() {
    let (mut rng, mut skipped) = (Rng::with_seed(9), [0; 4]);
    for (turn, [quick, plain]) in subjects().take(160).enumerate() {
        let is_needed =
            |step: &&Option<RuleId>| !step.is_some_and(|it| is_idle(quick.grammar.rule(it)));
        for _ in 0..8 {
            let words = quick.near_sentence(&mut rng, (false, false), 20);
            let case = format!("{}: {:?}", quick.text, words.text);
            let (is_sentence, all) = moves::<true>(&plain, &words);
            assert_eq!(moves::<true>(&quick, &words), (is_sentence, all.clone()), "{case}");
            let (verdict, few) = moves::<false>(&quick, &words);
            assert_eq!(verdict, is_sentence, "{case}");
            assert!(few.iter().filter(is_needed).eq(all.iter().filter(is_needed)), "{case}");
            if is_sentence && turn % 4 < 2 {
                assert!(few.iter().all(|step| is_needed(&step)), "a unit rule is left: {case}");
            }
            skipped[turn % 4] += all.len() - few.len();

            let fragment = quick.near_sentence(&mut rng, (true, true), 12);
            let [one, other] = [&quick, &plain].map(|subject| {
                let mut parser = subject.parser();
                let next =
                    parser.next_tokens(fragment.input(), Anchor::Neither).map(Vec::from_iter);
                let repair = (words.kinds.len() < 5).then(|| parser.repair(words.input()));
                let errors = Vec::from_iter(parser.errors(words.input()));
                format!("{next:?} {repair:?} {errors:?} {:?}", parser.recognize(words.input()))
            });
            assert_eq!(one, other, "{case}, {:?}", fragment.text);
        }
    }
    assert!(skipped.iter().all(|&count| count > 200), "{skipped:?}");
}

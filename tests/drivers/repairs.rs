//! Repairs on random grammars.

use fastrand::Rng;
use lrsub::{Edit, EditKind, Grammar as _, Repairs};
use lrsub_runtime::api::inspect;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::grammar::{Costs, Grammar};
use lrsub_tablegen::options::Options;

use crate::Calc;
use crate::damage::phrase;
use crate::least_cost::least_cost;
use crate::of_any_lookahead;
use crate::support::grammars::{add_random_precedence, grammar, random_text, terminals};
use crate::support::oracle::holds;
use crate::support::subject::{Subject, Words};

/// Inputs with fewer tokens are searched whole.
const SHORT: usize = 24;

/// Leaves a third of the grammars with the usual costs.
fn add_random_costs(grammar: &mut Grammar, rng: &mut Rng) {
    if rng.usize(..3) > 0 {
        for info in &mut grammar.terminals[1..] {
            let (insert, replace) = (rng.usize(..8) > 0, rng.usize(..4) == 0);
            let mut price = || rng.u8(1..=4);
            info.costs = Costs {
                insert: insert.then(&mut price),
                delete: price(),
                replace: replace.then(price),
            };
        }
    }
}

fn edited<'a>(words: &Words, edits: impl DoubleEndedIterator<Item = &'a Edit>) -> Vec<Terminal> {
    let mut kinds = words.kinds.clone();
    for edit in edits.rev() {
        let end = edit.token_index() + usize::from(edit.kind() != EditKind::Insert);
        kinds.splice(edit.token_index()..end, edit.token().map(inspect::terminal));
    }
    kinds
}

fn repaired(words: &Words, repairs: &Repairs) -> Vec<Terminal> {
    edited(words, repairs.iter().flat_map(|repair| repair.edits()))
}

fn garbled(subject: &Subject, rng: &mut Rng, parts: usize, length: usize) -> Words {
    let part = |_| subject.near_sentence(rng, (false, false), length).kinds;
    subject.spell(&(0..parts).flat_map(part).collect::<Vec<_>>())
}

/// An input that is too long to be searched whole at once.
fn garbled_at_length(subject: &Subject, rng: &mut Rng, length: usize) -> Words {
    let mut kinds = Vec::new();
    for _ in 0..100 {
        if kinds.len() < SHORT {
            kinds.extend(garbled(subject, rng, 1, length).kinds);
        }
    }
    subject.spell(&kinds)
}

#[test]
fn the_global_cost_is_the_least_there_is() {
    let (mut rng, mut costly) = (Rng::with_seed(1), 0);
    for (index, subject) in of_any_lookahead(6, 2000, add_random_costs).enumerate() {
        let words = match index % 40 {
            0 => garbled_at_length(&subject, &mut rng, 12),
            _ => garbled(&subject, &mut rng, 2, 4),
        };
        let context = format!("{}: {:?} {:?}", subject.text, words.text, subject.grammar.terminals);
        let (global, truth) = (
            subject.parser().global().repair(words.input()),
            least_cost(&subject.grammar, &words.kinds),
        );
        assert_eq!(global.value.is_ok().then(|| global.repairs.cost() as u32), truth, "{context}");
        if truth.is_some() {
            assert!(
                global.is_least
                    && holds(&subject.grammar, &repaired(&words, &global.repairs), (false, false))
            );
            costly += usize::from(global.repairs.cost() > 2);
            let usual = subject.parser().repair(words.input());
            let is_dearer = usual.repairs.cost() > global.repairs.cost();
            assert!(!is_dearer || !usual.is_least || words.kinds.len() >= SHORT, "{context}");
        }
    }
    assert!(costly > 500, "{costly}");
}

#[test]
fn on_long_inputs_regional_repair_nearly_always_costs_the_least_there_is() {
    let (mut rng, mut counts) = (Rng::with_seed(4), [[0; 2]; 3]);
    for _ in 0..200 {
        let text = format!("L: L S z | ; {}", random_text(&mut rng));
        let subject = Subject::of(&text, grammar(&text), Options::default());
        let (analysis, mut kinds) = (Analysis::new(&subject.grammar), Vec::new());
        if !analysis.diagnostics().is_empty() {
            continue;
        }
        while kinds.len() <= SHORT + 2 {
            kinds.extend(phrase(&subject, &analysis, "S", &mut rng));
            kinds.extend(terminals(&subject.grammar, "z"));
        }
        if kinds.len() > SHORT + 10 {
            continue;
        }
        let alphabet = Vec::from_iter(subject.alphabet());
        for _ in 0..rng.usize(1..=2) {
            let at = rng.usize(..kinds.len());
            kinds.splice(at..at + rng.usize(..2), rng.choice(&alphabet).copied());
        }
        let (words, truth) = (subject.spell(&kinds), least_cost(&subject.grammar, &kinds).unwrap());
        let repairs = subject.parser().repair(words.input()).repairs;
        assert!(holds(&subject.grammar, &repaired(&words, &repairs), (false, false)));
        assert!(repairs.cost() as u32 >= truth, "{}: {}", subject.text, words.text);
        let is_dearer = repairs.cost() as u32 > truth;
        counts[truth.min(2) as usize][usize::from(is_dearer)] += 1;
    }
    let [[_, 0], [one, missed_one], [more, missed_more]] = counts else { panic!("{counts:?}") };
    assert!(one > 20 && missed_one == 0 && more > 9 * missed_more, "{counts:?}");
}

#[test]
fn a_regional_repair_is_a_sentence_whatever_the_budget() {
    let (mut rng, mut fallbacks) = (Rng::with_seed(2), 0);
    for subject in of_any_lookahead(7, 500, add_random_costs) {
        let words = match rng.bool() {
            true => garbled_at_length(&subject, &mut rng, 10),
            false => garbled(&subject, &mut rng, 2, 6),
        };
        let can_be_made_up = least_cost(&subject.grammar, &[]).is_some();
        let parser = || subject.parser();
        for mut parser in [
            parser(),
            parser().step_budget(rng.usize(..200)),
            parser().memory_budget(rng.usize(..2000)),
        ] {
            let result = parser.repair(words.input());
            let context = format!("{}: {:?} {result:?}", subject.text, words.text);
            assert!(result.value.is_ok() || !can_be_made_up, "{context}");
            let sentence = subject.spell(&repaired(&words, &result.repairs));
            assert_eq!(
                parser.recognize(sentence.input()).is_ok(),
                result.value.is_ok(),
                "{}",
                subject.text
            );
            fallbacks += usize::from(!result.is_least);
        }
    }
    assert!(fallbacks > 300, "{fallbacks}");
}

#[test]
fn a_repair_is_called_least_only_if_no_larger_budget_would_change_it() {
    // In each the region grows: the error shows long after its cause, or a second one comes soon.
    let sum = "1 + ".repeat(8);
    let texts = [format!("{sum}1 1 + 1 + 1 + 1 + 1 + 1 + 1 ) * 2"), format!("( ( {sum}{sum}1")];
    for text in texts {
        let unlimited = Calc::repair(&text);
        let steps = |repairs| lrsub_runtime::api::inspect::repair_steps(repairs);
        assert!(unlimited.is_least);
        let mut spent = 0;
        for budget in (0..steps(&unlimited.repairs) as usize).step_by(23) {
            let limited = Calc::parser().step_budget(budget).repair(&text);
            if limited.is_least {
                assert_eq!(limited.repairs, unlimited.repairs, "{text} in {budget} steps");
            }
            spent += usize::from(!limited.is_least);
        }
        assert!(spent > 5, "{text}");
    }
}

#[test]
fn under_precedence_a_repair_and_its_alternatives_are_sentences_of_the_tables() {
    let (mut rng, mut alternatives) = (Rng::with_seed(3), 0);
    for subject in of_any_lookahead(8, 600, add_random_precedence) {
        let words = match rng.usize(..4) {
            0 => garbled_at_length(&subject, &mut rng, 10),
            _ => garbled(&subject, &mut rng, 2, 8),
        };
        let mut parser = subject.parser();
        let result = parser.repair(words.input());
        let context = format!("{}: {:?}", subject.text, words.text);
        if result.value.is_err() {
            // Precedence can leave a grammar with no sentence at all.
            let short = subject.strings(200, |_| true);
            assert!(
                short.iter().all(|words| parser.recognize(words.input()).is_err()),
                "{context}"
            );
        }
        for (index, repair) in result.repairs.iter().enumerate() {
            for choice in repair.alternatives().iter().chain([repair]) {
                let all = result.repairs[..index]
                    .iter()
                    .chain([choice])
                    .chain(&result.repairs[index + 1..]);
                let sentence =
                    subject.spell(&edited(&words, all.flat_map(|repair| repair.edits())));
                assert_eq!(parser.recognize(sentence.input()), Ok(()), "{context}");
                assert_eq!(choice.cost(), repair.cost(), "{context}");
            }
            alternatives += repair.alternatives().len();
        }
    }
    assert!(alternatives > 300, "{alternatives}");
}

#[test]
fn costs_that_would_hide_the_least_repair_are_refused() {
    let refusal = |costs: Costs, other: Costs| {
        let mut grammar = grammar("S: a b");
        (grammar.terminals[1].costs, grammar.terminals[2].costs) = (costs, other);
        let errors =
            lrsub_tablegen::compile(&grammar, &Options::default()).err().unwrap_or_default();
        errors.into_iter().map(|error| error.message).collect::<Vec<_>>().join("\n")
    };
    let usual = Costs::default();
    assert_eq!(
        refusal(Costs { delete: 0, ..usual }, usual),
        "an edit of \"a\" must cost at least 1"
    );
    assert_eq!(
        refusal(Costs { insert: Some(5), replace: Some(1), ..usual }, usual),
        "inserting \"a\" costs more than two edits that do the same"
    );
    assert_eq!(
        refusal(Costs { delete: 5, replace: Some(1), ..usual }, usual),
        "deleting \"a\" costs more than two edits that do the same"
    );
    assert_eq!(refusal(Costs { insert: Some(5), delete: 9, replace: None }, usual), "");
}

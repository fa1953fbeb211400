//! Sentences and fragments on random grammars, against an oracle that knows nothing of LR parsing.

use fastrand::Rng;
use lrsub::{Anchor, Error};
use lrsub_runtime::api::inspect;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::options::{Layout, Options};

use crate::support::grammars::add_random_precedence;
use crate::support::oracle::holds;
use crate::support::subject::Subject;
use crate::{of_any_lookahead, subjects, unchanged};

/// The token at fault and what could have come instead, in the order of the terminals.
type Fault = (usize, Vec<Terminal>);

fn fault(error: Error) -> Fault {
    let mut expected: Vec<_> = error.expected().map(inspect::terminal).collect();
    expected.sort();
    (error.token_index(), expected)
}

fn expected_after(subject: &Subject, prefix: &[Terminal], is_open: bool) -> Vec<Terminal> {
    let goes_on =
        |&next: &Terminal| holds(&subject.grammar, &[prefix, &[next]].concat(), (is_open, true));
    let end = holds(&subject.grammar, prefix, (is_open, false)).then_some(Terminal::END);
    end.into_iter().chain(subject.alphabet().filter(goes_on)).collect()
}

fn true_fault(subject: &Subject, input: &[Terminal], open: (bool, bool)) -> Option<Fault> {
    if holds(&subject.grammar, input, open) {
        return None;
    }
    let is_wrong = |index: &usize| !holds(&subject.grammar, &input[..=*index], (open.0, true));
    let index = (0..input.len()).find(is_wrong).unwrap_or(input.len());
    Some((index, expected_after(subject, &input[..index], open.0)))
}

#[test]
fn the_verdict_the_token_at_fault_and_the_expected_set_are_exact() {
    let (mut rng, mut tally) = (Rng::with_seed(1), [0; 2]);
    for subject in of_any_lookahead(1, 2000, unchanged) {
        let mut parser = subject.parser();
        for open in [(false, false), (true, true), (false, true), (true, false)] {
            let words = subject.near_sentence(&mut rng, open, 7);
            let verdict = match open {
                (false, false) => parser.recognize(words.input()),
                (true, true) => parser.check_fragment(words.input()),
                (false, true) => parser.check_anchored(words.input(), Anchor::Start),
                (true, false) => parser.check_anchored(words.input(), Anchor::End),
            };
            tally[usize::from(verdict.is_ok())] += 1;
            let truth = true_fault(&subject, &words.kinds, open);
            assert_eq!(
                verdict.err().map(fault),
                truth,
                "{}: {:?} {open:?}",
                subject.text,
                words.text
            );
        }
    }
    assert!(tally.iter().all(|&count| count > 2000), "{tally:?}");
}

#[test]
fn the_next_tokens_and_the_wrong_stretch_are_exact() {
    let mut rng = Rng::with_seed(2);
    for subject in of_any_lookahead(2, 400, unchanged) {
        let (words, mut parser) =
            (subject.near_sentence(&mut rng, (true, true), 6), subject.parser());
        let context = format!("{}: {:?}", subject.text, words.text);
        match parser.next_tokens(words.input(), Anchor::Neither) {
            Ok(next) => {
                let mut next: Vec<_> = next.map(inspect::terminal).collect();
                next.sort();
                assert_eq!(next, expected_after(&subject, &words.kinds, true), "{context}");
            }
            Err(error) => {
                let last = error.token_index();
                let is_wrong = |start: &usize| {
                    !holds(&subject.grammar, &words.kinds[*start..=last], (true, true))
                };
                let start = (0..=last).rfind(is_wrong).unwrap();
                let truth = words.tokens[start].start..words.tokens[last].end;
                assert_eq!(parser.wrong_stretch(words.input(), &error), Some(truth), "{context}");
            }
        }
    }
}

#[test]
fn errors_go_on_after_each_fault_with_the_end_of_some_sentence() {
    let mut rng = Rng::with_seed(3);
    for subject in of_any_lookahead(3, 500, unchanged) {
        let parts = [(); 2].map(|()| subject.near_sentence(&mut rng, (false, false), 5).kinds);
        let words = subject.spell(&parts.concat());
        let (mut truth, mut start) = (Vec::new(), 0);
        while let Some(rest) = words.kinds.get(start..)
            && let Some((index, expected)) = true_fault(&subject, rest, (start > 0, false))
        {
            truth.push((start + index, expected));
            start += index + 1;
        }
        let found: Vec<_> = subject.parser().errors(words.input()).map(fault).collect();
        assert_eq!(found, truth, "{}: {:?}", subject.text, words.text);
    }
}

#[test]
fn under_precedence_the_layouts_agree_and_no_true_fragment_is_refused() {
    let (mut rng, mut sentences) = (Rng::with_seed(4), 0);
    for subject in of_any_lookahead(4, 500, add_random_precedence) {
        let options = Options { layout: Some(Layout::Packed), ..subject.options };
        let packed = Subject::deterministic("", subject.grammar.clone(), options).unwrap();
        for _ in 0..6 {
            let words = subject.near_sentence(&mut rng, (false, false), 9);
            let verdict = subject.parser().recognize(words.input());
            assert_eq!(verdict, packed.parser().recognize(words.input()), "{}", subject.text);
            if verdict.is_ok() {
                sentences += 1;
                let start = rng.usize(..=words.kinds.len());
                let part = subject.spell(&words.kinds[start..rng.usize(start..=words.kinds.len())]);
                assert_eq!(
                    subject.parser().check_fragment(part.input()),
                    Ok(()),
                    "{}",
                    subject.text
                );
            }
        }
    }
    assert!(sentences > 500, "{sentences}");
}

#[test]
fn sequels_change_no_verdict_and_no_repair_even_under_precedence() {
    let (mut rng, mut tally) = (Rng::with_seed(6), [0; 2]);
    let has_sequels = |subject: &Subject| subject.syntax.tables.sequels.is_some();
    for subject in subjects(6, 1, add_random_precedence).filter(has_sequels).take(400) {
        let options = Options { layout: Some(Layout::Packed), ..subject.options };
        let plain = Subject::deterministic("", subject.grammar.clone(), options).unwrap();
        assert!(!has_sequels(&plain));
        for _ in 0..8 {
            let words = subject.near_sentence(&mut rng, (true, true), 20);
            let [quick, slow] = [&subject, &plain].map(|subject| {
                let mut parser = subject.parser();
                let next = parser.next_tokens(words.input(), Anchor::Neither).map(Vec::from_iter);
                let repair = (words.kinds.len() < 5).then(|| parser.repair(words.input()));
                let errors = Vec::from_iter(parser.errors(words.input()));
                (next.is_ok(), format!("{next:?} {errors:?} {repair:?}"))
            });
            tally[usize::from(quick.0)] += 1;
            assert_eq!(quick, slow, "{}: {:?}", subject.text, words.text);
        }
    }
    assert!(tally.iter().all(|&count| count > 500), "{tally:?}");
}

#[test]
fn every_string_up_to_seven_tokens_ends_in_every_driver_and_they_agree() {
    let nullable = |subject: &Subject| {
        subject.grammar.terminals.len() == 3
            && subject.grammar.rules.iter().any(|rule| rule.right.is_empty())
    };
    for subject in subjects(5, 1, add_random_precedence).filter(nullable).take(15) {
        let mut parser = subject.parser();
        for words in subject.strings(255, |string| string.len() < 7) {
            let is_sentence = parser.recognize(words.input()).is_ok();
            assert!(!is_sentence || parser.check_fragment(words.input()).is_ok());
            assert_eq!(subject.parser().errors(words.input()).count() == 0, is_sentence);
            let repaired = parser.repair(words.input());
            assert_eq!(repaired.repairs.is_empty() && repaired.value.is_ok(), is_sentence);
        }
    }
}

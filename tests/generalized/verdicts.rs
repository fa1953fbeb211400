//! Where the driver stops, and what it expects there.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use lrsub::{Anchor, Error, ErrorKind, TokenKind};
use lrsub_runtime::api::inspect;
use lrsub_runtime::engine::Recognizer;
use lrsub_runtime::engine::generalized::{Graph, Keep};
use lrsub_runtime::protocol::Verdict;
use lrsub_tablegen::Terminal;

use crate::support::oracle::{Open, holds};
use crate::support::subject::Subject;

/// The token at which a check fails, and what could have come there.
type Stop = (usize, BTreeSet<Terminal>);

struct Judge<'a> {
    subject: &'a Subject,
    known: RefCell<HashMap<(Vec<Terminal>, Open), bool>>,
}

impl<'a> Judge<'a> {
    fn new(subject: &'a Subject) -> Self {
        Self { subject, known: RefCell::default() }
    }

    fn holds(&self, input: &[Terminal], open: Open) -> bool {
        let mut known = self.known.borrow_mut();
        *known
            .entry((input.to_vec(), open))
            .or_insert_with(|| holds(&self.subject.grammar, input, open))
    }

    fn next(&self, read: &[Terminal], open_before: bool) -> BTreeSet<Terminal> {
        let goes_on = |&next: &_| self.holds(&[read, &[next]].concat(), (open_before, true));
        let end = self.holds(read, (open_before, false)).then_some(Terminal::END);
        self.subject.alphabet().filter(goes_on).chain(end).collect()
    }

    fn stop(&self, input: &[Terminal], open: Open) -> Option<Stop> {
        let wrong = (0..input.len()).find(|&last| !self.holds(&input[..=last], (open.0, true)));
        let index = wrong.or((!self.holds(input, open)).then_some(input.len()))?;
        Some((index, self.next(&input[..index], open.0)))
    }
}

fn set(kinds: impl Iterator<Item = TokenKind>) -> BTreeSet<Terminal> {
    kinds.map(inspect::terminal).collect()
}

fn stop(error: Error) -> Stop {
    (error.token_index(), set(error.expected()))
}

#[test]
fn verdicts_and_expected_sets_are_those_of_the_oracle() {
    let mut refusals = 0;
    for subject in Subject::conflicted(120) {
        let judge = Judge::new(&subject);
        let fragments = subject.strings(25, |it| judge.holds(it, (true, true)));
        let prefixes = subject.strings(25, |it| judge.holds(it, (false, true)));
        for words in fragments.iter().chain(&prefixes) {
            let (input, kinds, parser) = (words.input(), &words.kinds, &mut subject.parser());
            let context = format!("`{}` in {}", words.text, subject.text);
            let found = parser.recognize(input).err().map(stop);
            assert_eq!(found, judge.stop(kinds, (false, false)), "{context}");
            for anchor in [Anchor::Neither, Anchor::Start, Anchor::End] {
                let open = (anchor != Anchor::Start, anchor != Anchor::End);
                let found = parser.check_anchored(input, anchor).err().map(stop);
                assert_eq!(found, judge.stop(kinds, open), "{anchor:?} {context}");
                refusals += usize::from(found.is_some());
                let next = parser.next_tokens(input, anchor).map(set).map_err(stop);
                assert_eq!(
                    next,
                    found.map_or_else(|| Ok(judge.next(kinds, open.0)), Err),
                    "{context}"
                );
            }
        }
    }
    assert!(refusals > 1000, "{refusals}");
}

#[test]
fn errors_go_on_after_the_token_at_fault_with_no_guess() {
    let (mut rng, mut later_errors) = (Rng::with_seed(1), 0);
    for subject in Subject::conflicted(100) {
        let (judge, alphabet) = (Judge::new(&subject), subject.alphabet().collect::<Vec<_>>());
        for _ in 0..4 {
            let kinds: Vec<_> = (0..7).filter_map(|_| rng.choice(&alphabet).copied()).collect();
            let (mut expected, mut start) = (Vec::new(), 0);
            while let Some((index, next)) =
                kinds.get(start..).and_then(|it| judge.stop(it, (start > 0, false)))
            {
                expected.push((start + index, next));
                start += index + 1;
            }
            let words = subject.spell(&kinds);
            let found: Vec<_> = subject.parser().errors(words.input()).map(stop).collect();
            assert_eq!(found, expected, "`{}` in {}", words.text, subject.text);
            later_errors += found.len().saturating_sub(1);
        }
    }
    assert!(later_errors > 100, "{later_errors}");
}

fn steps(subject: &Subject, text: &str) -> u64 {
    let tables = &subject.syntax.tables;
    let mut graph = Graph::new(tables, Some(usize::MAX), Keep::None);
    for kind in subject.words(text).kinds {
        assert_eq!(graph.read(tables, kind), Ok(Verdict::Shifted));
    }
    assert_eq!(graph.read(tables, Terminal::END), Ok(Verdict::Accepted));
    graph.steps()
}

#[test]
fn long_productions_keep_the_time_cubic() {
    let subject = Subject::new("S: S S S S S S | S S | a | ");
    let [short, long] = [40, 80].map(|length| steps(&subject, &"a ".repeat(length)));
    assert!(long < 8 * short, "{short} and {long} steps");
}

#[test]
fn local_ambiguity_keeps_the_time_linear() {
    let subject = Subject::new("L: L E . | ; E: E + E | ( L ) | n");
    let [short, long] =
        [500, 1000].map(|count| steps(&subject, &"n + ( n + n + n . ) + n . ".repeat(count)));
    assert!(long <= 2 * short, "{short} and {long} steps");
}

#[test]
fn stacks_survive_the_collection_of_garbage() {
    let subject = Subject::new("S: A S b | x; A: | a | A E . ; E: E + E | n");
    let opening = "a n + n + n . ".repeat(300);
    let parser = &mut subject.parser();
    assert!(
        parser
            .recognize(subject.words(&format!("{opening} x {}", "b ".repeat(300))).input())
            .is_ok()
    );
    let short = subject.words(&format!("{opening} x {}", "b ".repeat(299)));
    assert_eq!(parser.recognize(short.input()).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert!(
        parser
            .check_anchored(
                subject.words(&format!(". {opening} x {}", "b ".repeat(301))).input(),
                Anchor::End
            )
            .is_ok()
    );
}

#[test]
fn the_depth_limit_holds_for_the_shortest_stack() {
    let subject = Subject::new("E: E M + E | ( E ) | n; M: ");
    let recognize =
        |text: String| subject.parser().depth_limit(10).recognize(subject.words(&text).input());
    assert!(recognize("n + ".repeat(40) + "n").is_ok());
    let error = recognize("( ".repeat(1000)).unwrap_err();
    assert_eq!((error.kind(), error.token_index()), (ErrorKind::TooDeep, 10));
}

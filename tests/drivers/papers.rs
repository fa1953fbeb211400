//! The papers' own examples.

use lrsub_runtime::api::inspect;
use lrsub_runtime::base::{Heap, StateId};
use lrsub_runtime::engine::substring::StackForest;
use lrsub_runtime::protocol::Verdict;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::{Automaton, Move};
use lrsub_tablegen::grammar::{Associativity, Precedence};
use lrsub_tablegen::options::{Algorithm, Layout, Options};
use lrsub_tablegen::{Compiled, Nonterminal};

use crate::support::grammars::{grammar, terminals};
use crate::support::subject::Subject;

const EXPRESSIONS: &str = "E: E + T | T; T: T * F | F; F: ( E ) | id";

/// The symbols that lead to each state in the table of Bates and Lavie.
const STATES: [&str; 12] =
    ["", "E", "T", "F", "(", "id", "E +", "T *", "( E", "E + T", "T * F", "( E )"];

/// The grammar on SLR tables, and the paper's number for each of our states.
fn expressions() -> (Subject, impl Fn(StateId) -> usize) {
    // With a layout named there are no sequels, so the forests are the paper's.
    let (algorithm, layout) = (Algorithm::Slr, Some(Layout::Packed));
    let (grammar, options) =
        (grammar(EXPRESSIONS), Options { algorithm, layout, ..Options::default() });
    let analysis = Analysis::new(&grammar);
    let automaton = Automaton::build(&grammar, &analysis, &options).unwrap();
    let compiled = Compiled::from_automaton(&grammar, &analysis, &automaton, &options).unwrap();
    let follow = |state: StateId, name: &str| match grammar
        .nonterminals
        .iter()
        .position(|it| it.name == name)
    {
        Some(index) => automaton.state(state).goto(Nonterminal::new(index)).unwrap(),
        None => {
            match automaton.state(state).action(terminals(&grammar, name)[0]).unwrap().moves() {
                [Move::Shift(next)] => *next,
                other => panic!("{other:?}"),
            }
        }
    };
    let ours = STATES.map(|path| {
        compiled.syntax.tables.states[path.split_whitespace().fold(StateId::START, follow).index()]
    });
    let number = move |state| ours.iter().position(|&ours| ours == Some(state)).unwrap();
    (Subject::deterministic(EXPRESSIONS, grammar, options).unwrap(), number)
}

#[test]
fn the_long_reduction_table_is_that_of_bates_and_lavie() {
    let (subject, number) = expressions();
    let row = |left| {
        let mut states: Vec<_> =
            subject.syntax.tables.long_gotos(Nonterminal(left)).map(&number).collect();
        states.sort();
        states
    };
    assert_eq!([row(1), row(2), row(3)], [[1, 8], [2, 9], [3, 10]]);
}

#[test]
fn the_forests_for_times_id_close_are_those_of_bates_and_lavie() {
    let (subject, number) = expressions();
    let mut forest = StackForest::<Heap>::default();
    forest.restart(None);
    let read = |terminal| {
        assert_eq!(
            forest.read_before(&subject.syntax.tables, terminal, &[]).unwrap(),
            Verdict::Shifted
        );
        let numbered = |path: Vec<_>| path.into_iter().map(&number).collect::<Vec<_>>();
        forest.paths().into_iter().map(numbered).collect::<Vec<_>>()
    };
    let forests: Vec<_> = terminals(&subject.grammar, "* id )").into_iter().map(read).collect();
    assert_eq!(forests, [[vec![7]], [vec![7, 5]], [vec![8, 11]]]);
}

#[test]
fn traviolias_correct_input_takes_no_repair_work_and_the_other_costs_one() {
    let subject = Subject::new("E: E + T | T; T: T * F | F; F: ( E ) | a");
    for mut parser in [subject.parser(), subject.parser().global()] {
        let correct = parser.repair(subject.words("a * ( a + a * a )").input());
        assert_eq!(
            (correct.repairs.len(), inspect::repair_steps(&correct.repairs), correct.value),
            (0, 0, Ok(()))
        );
        let wrong = parser.repair(subject.words("a * a +").input());
        assert_eq!((wrong.repairs.cost(), wrong.is_least, wrong.value), (1, true, Ok(())));
    }

    // The global search reads all the sums, to see if one edit at the end could do in place of two.
    let chart_steps = |sums: usize| {
        let words = subject.words(&format!("{} a * * * *", "a + ".repeat(sums)));
        let [usual, global] = [subject.parser(), subject.parser().global()]
            .map(|mut parser| inspect::repair_steps(&parser.repair(words.input()).repairs));
        global - usual
    };
    // A plain parser takes five moves for each sum. The chart takes as many, after one more parse and
    // a check for fragments. To try its edits too would take several times that.
    let per_sum = (chart_steps(3000) - chart_steps(2000)) / 1000;
    assert!((2 * 5..3 * 5).contains(&per_sum), "{per_sum}");
}

#[test]
fn precedence_can_let_a_false_fragment_through() {
    let text = "S: a A b | x; A: | b A";
    let mut grammar = grammar(text);
    let right = Some(Precedence { level: 1, associativity: Associativity::Right });
    grammar.terminals.iter_mut().for_each(|info| info.precedence = right);
    grammar.rules.iter_mut().for_each(|rule| rule.precedence = right);
    let subject = Subject::deterministic(text, grammar, Options::default()).unwrap();
    assert!(subject.parser().check_fragment(subject.words("a b b").input()).is_ok());
    assert!(subject.parser().recognize(subject.words("a b b").input()).is_err());
}

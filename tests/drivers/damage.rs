//! One slip, with good text after it: that text is left alone, at any budget.

use fastrand::Rng;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::grammar::Symbol;
use lrsub_tablegen::options::{Algorithm, Options};
use lrsub_tablegen::read::yacc;

use crate::support::grammars::{grammar, random_text, terminals};
use crate::support::subject::Subject;

/// How many tokens after the wrong statement, or after the error if that shows later, an equally cheap edit may still be at.
const LEEWAY: usize = 12;

/// The number of the last token that is edited, with the usual budget and with none.
fn last_edited(subject: &Subject, kinds: &[Terminal]) -> [usize; 2] {
    let words = subject.spell(kinds);
    [subject.parser(), subject.parser().step_budget(0)].map(|mut parser| {
        let result = parser.repair(words.input());
        assert!(result.value.is_ok(), "{}: {}", subject.text, words.text);
        result.repairs.edits().map(|edit| edit.token_index()).max().unwrap_or(0)
    })
}

/// A random phrase of the rule with this `name`.
pub fn phrase(subject: &Subject, analysis: &Analysis, name: &str, rng: &mut Rng) -> Vec<Terminal> {
    let rule = subject.grammar.nonterminals.iter().position(|info| info.name == name).unwrap();
    let mut symbols = vec![Symbol::Nonterminal(lrsub_tablegen::Nonterminal::new(rule))];
    for _ in 0..rng.usize(1..30) {
        let index = rng.usize(..symbols.len().max(1));
        if let Some(&Symbol::Nonterminal(left)) = symbols.get(index) {
            let rule = rng.choice(analysis.rules_of(left)).unwrap();
            symbols.splice(index..=index, subject.grammar.rule(*rule).right.iter().copied());
        }
    }
    analysis.shortest_string(&subject.grammar, &symbols, 1000).unwrap()
}

/// Makes `rounds` slips in lists of phrases of the rule `name` that each end with `end`. Gives how
/// many were errors.
fn try_slips(subject: &Subject, name: &str, end: &str, rounds: usize, rng: &mut Rng) -> usize {
    let (analysis, end) = (Analysis::new(&subject.grammar), terminals(&subject.grammar, end));
    let is_sentence =
        |kinds: &[_]| subject.parser().recognize(subject.spell(kinds).input()).is_ok();
    let good = (0..200).map(|_| [phrase(subject, &analysis, name, rng), end.clone()].concat());
    let good: Vec<_> = good.filter(|kinds| is_sentence(kinds)).take(40).collect();
    let (alphabet, mut errors) = (Vec::from_iter(subject.alphabet()), 0);
    for round in 0..rounds.min(good.len()) {
        let mut kinds = [&good[0][..], &good[round]].concat();
        let start = rng.usize(good[0].len()..kinds.len());
        let new = rng.choice(&alphabet).copied().filter(|_| round % 3 > 0);
        kinds.splice(start..start + usize::from(round % 3 < 2), new);
        let (end, kinds) = (kinds.len(), [kinds, good.concat()].concat());
        let Err(error) = subject.parser().recognize(subject.spell(&kinds).input()) else {
            continue;
        };
        let limit = end.max(error.token_index()) + LEEWAY;
        errors += 1;
        let last = last_edited(subject, &kinds);
        let context = || {
            format!("{}: {}", subject.text, subject.spell(&kinds[..limit.min(kinds.len())]).text)
        };
        assert!(last.iter().all(|&last| last < limit), "{last:?} in {}", context());
    }
    errors
}

#[test]
fn good_statements_after_a_slip_are_left_alone_on_every_kind_of_table() {
    // For generalized tables, and for one and two tokens of lookahead.
    let (mut rng, mut errors) = (Rng::with_seed(4), [0; 3]);
    for round in 0.. {
        let mut text = format!("L: L S z | ; {}", random_text(&mut rng));
        if round % 2 == 1 {
            text = crate::with_late_choice(&text, 2, &mut rng);
        }
        let kind = errors.iter().position(|&count| count < 100);
        let Some(kind) = kind else { break };
        let options =
            Options { generalized: kind == 0, lookahead: kind.max(1), ..Options::default() };
        if let Some(subject) = Subject::deterministic(&text, grammar(&text), options)
            && Analysis::new(&subject.grammar).diagnostics().is_empty()
            && subject.syntax.tables.generalized == (kind == 0)
            && usize::from(subject.syntax.tables.lookahead) == kind.max(1)
        {
            errors[kind] += try_slips(&subject, "S", "z", 6, &mut rng);
        }
    }
}

#[test]
#[ignore = "needs LRSUB_SHARED"]
fn good_statements_of_postgresql_after_a_slip_are_left_alone() {
    let shared = std::env::var("LRSUB_SHARED").expect("LRSUB_SHARED names a directory");
    let text = std::fs::read_to_string(format!("{shared}/grammars/postgres.y")).unwrap();
    let options = Options { algorithm: Algorithm::Lalr, ..Options::default() };
    let subject = Subject::of("postgres", yacc::read(&text).grammar.unwrap(), options);

    let wrong = "INSERT INTO IDENT VALUES ( ICONST , SCONST IN_P ;";
    let text = format!("{wrong} {}", "SELECT IDENT FROM IDENT WHERE IDENT = ICONST ; ".repeat(100));
    let last = last_edited(&subject, &terminals(&subject.grammar, &text));
    assert!(last.iter().all(|&last| last < wrong.split(' ').count()), "{last:?}");

    let mut rng = Rng::with_seed(5);
    let errors: usize = (0..5).map(|_| try_slips(&subject, "stmt", ";", 40, &mut rng)).sum();
    assert!(errors > 120, "{errors}");
}

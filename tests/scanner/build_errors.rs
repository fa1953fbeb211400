//! What is said about bad patterns.

use lrsub_tablegen::diagnostic::{Diagnostic, Place};
use lrsub_tablegen::scanner::Dfa;

use crate::lexicons::{Lexer, grammar};

pub fn only_error(text: &str) -> Diagnostic {
    let [error] = Dfa::build(&grammar(text)).unwrap_err().try_into().unwrap();
    error
}

#[test]
fn a_tie_names_both_patterns_and_a_string_they_share() {
    let error = only_error("HEX = [0-9a-f]+\n NAME = [a-z]+");
    assert_eq!(error.message, "`HEX` and `NAME` both match \"a\"");
    assert_eq!((error.place, error.labels[0].0), (Place(2), Place(1)));
}

#[test]
fn a_priority_or_a_mode_clears_a_tie() {
    assert_eq!(Lexer::new("HEX priority:1 = [0-9a-f]+\n NAME = [a-z]+").show("a"), "HEX(a)");
    assert_eq!(Lexer::new("HEX in:1 = [0-9a-f]+\n NAME = [a-z]+").show("a"), "NAME(a)");
}

#[test]
fn patterns_that_mean_the_same_do_not_tie() {
    assert_eq!(Lexer::new("skip = \\n\n skip = \\s\n A = a+\n A = [ab]").show("a\nb"), "A(a) A(b)");
}

#[test]
fn each_bad_pattern_is_refused_at_its_place() {
    let cases = [
        ("A = a*", "`A` matches the empty string"),
        (r"A = (a[^\s\S])?", "`A` matches the empty string"),
        ("skip = a|", "the skip pattern `a|` matches the empty string"),
        (r"A = \Aa*", "`A` matches the empty string"),
        ("A = a(", "invalid regex: unclosed group"),
        ("A = (?<=a)b", "invalid regex: look-behind"),
        ("A = a(?=b)c", "`A` has a lookahead that is not at its end"),
        ("A = (a(?=b))+", "`A` has a lookahead that is not at its end"),
        ("A = a(?=b(?!c))", "`A` has a lookahead that is not at its end"),
        ("A = (?=a)", "`A` matches the empty string"),
        ("A = a(?!b*)", "`A` has a lookahead that matches the empty string"),
        ("A = a(?=b|$)", "`A` has an assertion such as `$`"),
        ("A = a(?=b", "invalid regex: unclosed group"),
        ("A = (?x)a( ?=b)", "invalid regex: a lookahead begins with"),
        ("A = a(?=[ab]*a[ab]{20}c)", "`A` needs too large a scanner"),
        ("A = (?&B)", "there is no pattern `B`"),
        ("A = (?&B", "invalid regex: expected the name of a pattern"),
        ("A = (?i&B)", "invalid regex: unrecognized flag"),
        (&format!("A = a{}", "(?=b)".repeat(5000)), "invalid regex: it has too many lookaheads"),
        (r"A = (?-u:\xff)", "invalid regex: pattern can match invalid UTF-8"),
        (r"A = /\*.*?\*/", "`A` uses a lazy quantifier"),
        (r"A = a\b", "`A` uses an assertion"),
        (r"A = a|\Ab", "`A` uses an assertion"),
        ("A = ^a", "`A` begins with `^`"),
        (r"A in:1 = \Aa", "`A` begins with `\\A`"),
        ("A = [ab]*a[ab]{20}", "`A` needs too large a scanner (the limit is 30000 states)"),
        ("A = ((a{1000}){1000}){1000}", "`A` needs too large a scanner (it takes too much work"),
        (&format!("A = {}a{}", "(".repeat(5000), ")".repeat(5000)), "invalid regex: exceed"),
    ];
    for (line, message) in cases {
        let error = only_error(&format!("literals ;\n{line}"));
        assert!(error.message.starts_with(message), "{line}: {}", error.message);
        assert_eq!(error.place, Place(2));
    }
}

#[test]
fn a_bad_regex_is_shown_with_its_fault_marked() {
    assert_eq!(only_error("A = é[z-a]").notes, ["é[z-a]\n  ^^^"]);
}

#[test]
fn of_a_long_bad_regex_only_what_is_near_its_fault_is_shown() {
    let error = only_error(&format!("A = {0}[z-a]{0}", "é".repeat(1000)));
    let (before, after) = ("é".repeat(39), "é".repeat(36));
    assert_eq!(error.notes, [format!("…{before}[z-a]{after}…\n{}^^^", " ".repeat(41))]);
}

#[test]
fn all_mistakes_are_reported_at_once() {
    let errors = Dfa::build(&grammar("A = (\n B = b*\n C = c+\n D = c|d")).unwrap_err();
    assert_eq!(errors.iter().map(|error| error.place.0).collect::<Vec<_>>(), [1, 2, 4]);
}

#[test]
fn a_sample_must_lex_as_its_token() {
    for sample in ["if", "a b", "", "1"] {
        let mut grammar = grammar("literals if\n NAME = [a-z]+");
        grammar.terminals[2].sample = Some(sample.into());
        let message = format!("the sample {sample:?} does not lex as one `NAME`");
        assert_eq!(Dfa::build(&grammar).unwrap_err()[0].message, message);
    }
}

#[test]
fn a_pattern_that_always_loses_gets_a_warning() {
    let [warning] =
        Lexer::new("literals if\n NAME priority:1 = [a-z]+").dfa.warnings.try_into().unwrap();
    assert_eq!((&*warning.message, warning.labels[0].0), ("`\"if\"` can never match", Place(2)));
}

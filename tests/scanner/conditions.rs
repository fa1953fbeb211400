//! Contextual and guarded patterns, and the caller's choice among matches.

use lrsub_runtime::scanner::{Modes, Scanner, Token};
use lrsub_tablegen::Terminal;
use lrsub_tablegen::scanner::Dfa;

use crate::lexicons::{Lexer, SOFT, grammar, take_last};

/// The matches at the start of `text`, as `NAME(text)`, with a `?` after those that are doubtful.
pub fn matches(patterns: &str, text: &str) -> String {
    let lexer = Lexer::new(patterns);
    let mut scanner = Scanner::new(lexer.lexicon, text.as_bytes()).deferring(true);
    let first = scanner.next_match(None);
    let shown = std::iter::successors(first, |&last| scanner.next_match(Some(last))).map(|it| {
        let name = it.outcome.terminal.map_or("skip", |kind| &lexer.grammar.terminal(kind).name);
        format!("{name}({}){}", &text[..it.end], if it.is_doubtful { "?" } else { "" })
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_scanner_that_does_not_defer_takes_the_best_match() {
    assert_eq!(Lexer::new(SOFT).show("async >> /a/ asy"), "async >> REGEX(/a/) NAME(asy)");
}

#[test]
fn matches_come_best_first_up_to_an_unconditional_one() {
    assert_eq!(matches(SOFT, "async"), "async(async) NAME(async)");
    assert_eq!(matches(SOFT, "asyncs"), "NAME(asyncs)");
    assert_eq!(matches(SOFT, ">>>"), ">>(>>) >(>)");
    assert_eq!(matches(SOFT, "/a/"), "REGEX(/a/) /(/)");
    assert_eq!(matches(SOFT, "?"), "");
}

#[test]
fn an_outcome_is_offered_once_at_its_longest() {
    assert_eq!(
        matches("A contextual = a+\n B guard:0 = aa?\n literals a", "aaaa"),
        "A(aaaa) B(aa) a(a)"
    );
}

#[test]
fn at_equal_rank_conditional_patterns_come_first_in_the_order_of_declaration() {
    assert_eq!(matches("A = a+\n B guard:0 = a+\n C contextual = a+", "aa"), "B(aa) C(aa) A(aa)");
}

#[test]
fn a_deferring_scanner_waits_for_its_caller() {
    let lexer = Lexer::new(SOFT);
    let mut scanner = Scanner::new(lexer.lexicon, b" >>").deferring(false);
    let undecided = Token { kind: Terminal::UNDECIDED, start: 1, end: 1 };
    assert_eq!([scanner.next_token(), scanner.next_token()], [undecided; 2]);
    assert_eq!(
        take_last(&mut scanner),
        Some(Token { kind: lexer.terminal(">"), start: 1, end: 2 })
    );
    assert_eq!(lexer.show_scan(scanner), ">");
}

#[test]
fn the_reach_covers_an_end_that_the_caller_raised() {
    let mut scanner = Scanner::new(Lexer::new(SOFT).lexicon, b">> abc d").deferring(false);
    let mut chosen = scanner.next_match(None).unwrap();
    chosen.end = 6;
    assert_eq!((scanner.take(chosen).unwrap().end, scanner.reach()), (6, 7));
}

#[test]
fn a_seek_to_the_start_does_not_open_the_text_again() {
    let lexer = Lexer::new(SOFT);
    let mut scanner = Scanner::new(lexer.lexicon, b"#!\na");
    assert_eq!(scanner.next_token().start, 3);
    scanner.seek(0, Modes::default());
    assert_eq!(lexer.show_scan(scanner), "# ?(!) NAME(a)");
}

#[test]
fn a_contextual_keyword_neither_shadows_a_name_nor_is_its_sample() {
    let lexer = Lexer::new(SOFT);
    let shadowed = ["if", "async"].map(|word| lexer.lexicon.shadowed(lexer.terminal(word)));
    assert_eq!(shadowed, [Some(lexer.terminal("NAME")), None]);
    assert_eq!(["NAME", "x"].map(|it| lexer.dfa.sample(lexer.terminal(it)).unwrap()), ["a", "x"]);
    assert_eq!(lexer.dfa.warnings, []);

    let mut grammar = grammar(SOFT);
    grammar.terminals.last_mut().unwrap().sample = Some("async".into());
    assert!(Dfa::build(&grammar).is_err());
}

#[test]
fn a_token_that_is_always_second_to_a_conditional_one_has_a_sample_and_no_warning() {
    let lexer = Lexer::new("contextual literals x\n TYPE guard:0 = [a-z]+\n NAME = [a-z]+");
    assert_eq!(lexer.dfa.sample(lexer.terminal("NAME")).unwrap(), "a");
    assert_eq!(lexer.dfa.warnings, []);
}

#[test]
fn a_contextual_pattern_that_always_loses_gets_a_warning() {
    let warnings = Lexer::new("contextual literals if\n NAME priority:1 = [a-z]+").dfa.warnings;
    assert_eq!(warnings[0].message, "`\"if\"` can never match");
}

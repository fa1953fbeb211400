//! `(?=…)` and `(?!…)` at the end of a pattern.

use lrsub_runtime::scanner::Scanner;

use crate::conditions::matches;
use crate::lexicons::{Lexer, RANGES};

#[test]
fn a_dot_ends_a_float_unless_it_begins_a_range_or_a_method() {
    let lexer = Lexer::new(RANGES);
    assert_eq!(lexer.show("1. 1.5 1."), "FLOAT(1.) FLOAT(1.5) FLOAT(1.)");
    assert_eq!(lexer.show("1..5 1.max"), "INT(1) .. INT(5) INT(1) . NAME(max)");
}

#[test]
fn a_token_can_depend_on_a_space_after_it() {
    assert_eq!(Lexer::new(RANGES).show("jmp $1 jmp$1"), "JUMP(jmp) $ INT(1) NAME(jmp) $ INT(1)");
}

#[test]
fn a_lookahead_does_not_count_for_the_length() {
    assert_eq!(Lexer::new("A = a(?=bc)\n literals ab b c").show("abc"), "ab c");
}

#[test]
fn a_match_gives_up_characters_until_its_lookahead_holds() {
    assert_eq!(Lexer::new("A = a+(?=ab)\n literals a b").show("aaab"), "A(aa) a b");
}

#[test]
fn each_alternative_and_each_skip_can_have_lookaheads_of_its_own() {
    let lexer = Lexer::new("A = (?i)a(?=b)(?!bb)|c(?=d)\n X = [A-Za-z\\n.]\n skip = \\n(?=\\.)");
    assert_eq!(lexer.show("aBCDabb"), "A(a) X(B) A(C) X(D) X(a) X(b) X(b)");
    assert_eq!(lexer.show("\n\n."), "X(\n) X(.)");
}

#[test]
fn text_whose_only_lookahead_fails_is_invalid() {
    assert_eq!(Lexer::new("A = a(?=b)\n literals b c").show("acab"), "?(a) c A(a) b");
}

#[test]
fn a_lookahead_that_runs_off_an_open_end_is_doubtful() {
    assert_eq!(matches(RANGES, "1."), "FLOAT(1.)? INT(1)");
    assert_eq!(matches(RANGES, "1. "), "FLOAT(1.)");
    assert_eq!(matches(RANGES, "1.."), "INT(1)");
}

#[test]
fn a_doubtful_match_does_not_hide_a_certain_one_of_the_same_token() {
    assert_eq!(matches("A = a|ab(?=c)", "ab"), "A(ab)? A(a)");
}

#[test]
fn the_reach_covers_what_a_lookahead_read() {
    let lexicon = Lexer::new("A = a(?=b*c)\n X = [a-z]").lexicon;
    let reach = |text: &str| {
        let mut scanner = Scanner::new(lexicon, text.as_bytes());
        scanner.next_token();
        scanner.reach()
    };
    assert_eq!(["abbcx", "abbxx", "abb"].map(reach), [4, 4, 4]);
}

#[test]
fn a_sample_needs_no_lookahead_if_it_can_do_without() {
    let lexer = Lexer::new(RANGES);
    let sample = |name| lexer.dfa.sample(lexer.terminal(name)).unwrap();
    assert_eq!(["FLOAT", "JUMP"].map(sample), ["1.1", "jmp"]);
    assert_eq!(lexer.dfa.warnings, []);
}

#[test]
fn tokens_fuse_if_a_lookahead_could_change_the_first() {
    let lexicon = Lexer::new(RANGES).lexicon;
    let fuses = |(left, right): (&str, &str)| lexicon.would_fuse(left.as_bytes(), right.as_bytes());
    assert_eq!([("1.", "."), ("1.", "x"), ("1", "."), ("jmp", " ")].map(fuses), [true; 4]);
    assert_eq!([("1.", "$"), ("1", ".."), ("jmp", "$")].map(fuses), [false; 3]);
}

//! `(?&NAME)`.

use lrsub_tablegen::diagnostic::Place;

use crate::build_errors::only_error;
use crate::lexicons::Lexer;

#[test]
fn a_named_pattern_is_one_group_and_may_come_after_its_use() {
    assert_eq!(Lexer::new("A = x(?&B)+\n &B = a|(?&C)\n &C = bc").show("xabca"), "A(xabca)");
}

#[test]
fn nothing_is_expanded_in_a_class_a_comment_or_after_a_backslash() {
    assert_eq!(Lexer::new("A = [](?&B)(?=]+").show("(?&B)="), "A((?&B)=)");
    assert_eq!(Lexer::new(r"A = \(?&B\)\(?=").show("(&B)="), "A((&B)=)");
    assert_eq!(Lexer::new("A = (?x) a # (?&B)").show("a"), "A(a)");
}

#[test]
fn a_named_pattern_keeps_its_own_flags_but_ignores_case_with_its_user() {
    let lexer = Lexer::new("&B = (?x) b c # d\n &E = (?i)e\n A nocase = (?&B) d\n F = (?&E)f");
    assert_eq!(lexer.show("Bc DEfEF"), "A(Bc D) F(Ef) ?(E) ?(F)");
    assert_eq!(Lexer::new("&L = \\p{Greek}\n A bytes = (?&L)").show("λ"), "A(λ)");
}

#[test]
fn a_named_pattern_can_hold_a_lookahead_or_an_opening() {
    let lexer =
        Lexer::new("&END = (?![a-z])\n IF = if(?&END)\n X = .\n &TOP = \\A#\n skip = (?&TOP)");
    assert_eq!(lexer.show("#ifif#"), "X(i) X(f) IF(if) X(#)");
}

#[test]
fn a_fault_is_reported_once_at_the_pattern_that_has_it() {
    let cases = [
        ("&B = b(", "invalid regex: unclosed group"),
        ("&B = [z-a]", "invalid regex: invalid character class range"),
        ("&B = (?&C)", "there is no pattern `C`"),
        ("&B = b(?&B)?", "the pattern `B` uses itself"),
    ];
    for (line, message) in cases {
        let error = only_error(&format!("A = a(?&B)\n{line}\n X = x(?&B)"));
        assert!(error.message.starts_with(message), "{line}: {}", error.message);
        assert_eq!(error.place, Place(2));
    }
    let cycle = only_error("&A = (?&B)\n &B = (?&C)\n &C = (?&A)");
    assert_eq!(cycle.message, "the pattern `C` uses itself, by way of `A`");
    assert!(only_error("&B bytes = \\xff\n A = (?&B)").message.contains("invalid UTF-8"));
}

#[test]
fn a_pattern_that_no_token_uses_gets_a_warning() {
    let warnings = Lexer::new("&B = b\n &C = (?&B)\n &D = d\n A = (?&D)").dfa.warnings;
    let messages: Vec<_> = warnings.iter().map(|warning| &*warning.message).collect();
    assert_eq!(messages, ["the pattern `B` is never used", "the pattern `C` is never used"]);
}

/// `count` patterns, each of which is `shape` with the next in the place of each `@`.
fn chain(count: usize, shape: &str) -> String {
    let line = |index: usize| {
        format!("&P{index} = {}\n", shape.replace('@', &format!("(?&P{})", index + 1)))
    };
    format!("A = (?&P0)\n{}&P{count} = a", (0..count).map(line).collect::<String>())
}

#[test]
fn expansion_is_bounded_in_size_and_depth() {
    assert!(only_error(&chain(60, "@@")).message.ends_with("makes the scanner too large"));
    assert!(only_error(&chain(5000, "@")).message.ends_with("nests too deeply"));
    assert_eq!(Lexer::new(&chain(80, "b@?")).show("bbb"), "A(bbb)");
}

//! `part` and `include`.

use lrsub::Grammar;

lrsub::grammar! {
    /// Doc comments and a visibility are allowed.
    pub(crate) part digits;

    token DIGIT: u8 = r"[0-9]";
}

lrsub::grammar! {
    grammar Digit;

    include self::digits;

    pub rule digit -> u8 { DIGIT }
}

#[derive(Debug, PartialEq, Grammar)]
#[grammar(include digits;)]
#[rule(DIGIT DIGIT)]
struct Pair(u8, u8);

#[test]
fn both_macros_include_a_part() {
    assert_eq!(Digit::parse("7").unwrap(), 7);
    assert_eq!(Pair::parse("12").unwrap(), Pair(1, 2));
}

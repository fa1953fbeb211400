//! The value that `!` gives a phrase that is missing.

use std::ops::Range;

use lrsub::Grammar;

macro_rules! sums {
    ($($name:ident: $($option:meta),*;)*) => {$(
        lrsub::grammar! {
            #[lrsub($($option),*)]
            grammar $name;

            skip " ";
            token NUM: u8 = r"[0-9]+";
            left "+";

            pub rule all -> String { "(" text:expr ")" => text }
            pub rule expr -> String {
                a:expr "+" b:expr => format!("({a}+{b})"),
                n:NUM => n.to_string(),
                at @ ! => format!("?{at:?}"),
            }
        }
    )*};
}

sums! {
    Direct:;
    Compact: layout = "compact", algorithm = "slr";
    Hashed: layout = "phf", algorithm = "canonical", lookahead = 2;
}

#[test]
fn a_missing_phrase_gets_the_value_of_its_hole() {
    let values = [Direct::recover("(1+)"), Compact::recover("(1+)"), Hashed::recover("(1+)")];
    for recovered in values {
        assert_eq!(recovered.value.unwrap(), "(1+?3..3)");
    }
    assert_eq!(DirectExpr::recover("").value.unwrap(), "?0..0");
    assert!(Direct::parse("(1+)").is_err());
}

lrsub::grammar! {
    grammar Lists;

    #[never_insert] token NUM: u8 = r"[0-9]";
    #[never_insert] token NAME = r"[a-z]";
    #[never_insert] token "!";

    pub rule all -> (Option<u8>, Option<&'input str>) { maybe<NUM> "," maybe<NAME> "," mark }
    rule maybe<X> -> Option<X> { x:X => Some(x), ! => None }
    rule mark { "!", ! }
}

#[test]
fn each_use_of_a_rule_with_parameters_has_its_own_hole() {
    assert_eq!(Lists::recover(",a,!").value.unwrap(), (None, Some("a")));
    assert_eq!(Lists::recover("1,,").value.unwrap(), (Some(1), None));
}

#[derive(Debug, PartialEq, Grammar)]
#[grammar(token NAME = r"[a-z]";)]
#[display("a type")]
enum Type {
    #[rule(NAME)]
    Named(String),
    #[rule("[" Type "]")]
    List(Box<Self>),
    #[rule(!)]
    Unknown(#[span] Range<usize>),
}

#[derive(Debug, PartialEq, Grammar)]
#[grammar(#[never_insert] token "x";)]
#[display("{at:?}")]
enum Formatted {
    #[rule("x")]
    Known,
    #[rule(at @ !)]
    Unknown { at: Range<usize> },
}

#[test]
fn a_derived_variant_can_be_the_hole() {
    assert_eq!(Type::recover("[]").value.unwrap(), Type::List(Type::Unknown(1..1).into()));
    assert_eq!(Formatted::recover("").value.unwrap(), Formatted::Unknown { at: 0..0 });
}

#[test]
fn a_display_that_is_a_format_is_left_to_the_derive_that_it_is_for() {
    let displays = [Type::SYNTAX, Formatted::SYNTAX].map(|it| it.terminals.last().unwrap().display);
    assert_eq!(displays, ["a type", "Formatted"]);
}

//! Groups, repetitions, parameters and inlining.

use lrsub::Grammar;

lrsub::grammar! {
    grammar Lists;

    skip " ";
    token N: u32 = r"[0-9]+";
    token WORD = r"[a-z]+";

    pub rule any -> Vec<u32> { N* }
    pub rule some -> Vec<u32> { N+ }
    pub rule separated -> Vec<u32> { N* % "," }
    pub rule trailing -> Vec<u32> { "[" N* %% ("," | ";") "]" }
    pub rule pairs -> Vec<(&'input str, Option<u32>)> { (WORD ("=" N)?)+ %% "," }
    pub rule picked -> (Vec<u32>, Vec<&'input str>) { (WORD n:N)* "/" (WORD _:N)* }
    pub rule sign -> (&'input str, u32) { sign:("+" | "-") n:N }
    pub rule rows -> Vec<Vec<u32>> { (N+ % ",")+ % ";" }
    pub rule nested -> ((u32, u32), (u32, u32)) { pair<pair<N>> }
    pub rule words -> (&'input str, &'input str) { pair<WORD> }
    pub rule bracketed -> Vec<u32> { between<"(", N+, ")"> }
    pub rule sums -> Vec<u32> { sum+ }

    #[inline]
    rule sum -> u32 { terms:N+ ";" => terms.iter().sum() }
    rule pair<X> -> (X, X) { "(" X X ")" }
    rule between<Open, X, Close> -> X { Open X Close }
}

#[test]
fn a_list_keeps_its_items_in_order() {
    assert!(Lists::parse("").unwrap().is_empty());
    assert_eq!(Lists::parse("1 2 3").unwrap(), [1, 2, 3]);
    assert!(ListsSome::parse("").is_err());
    assert_eq!(ListsRows::parse("1,2;3").unwrap(), [vec![1, 2], vec![3]]);
}

#[test]
fn a_list_grows_under_another_of_its_type() {
    assert_eq!(ListsSums::parse(&"1 2;".repeat(40)).unwrap(), [3; 40]);
}

#[test]
fn only_a_double_percent_allows_a_trailing_separator() {
    assert_eq!(ListsSeparated::parse("1, 2").unwrap(), [1, 2]);
    assert_eq!(ListsSeparated::parse("1, 2,").unwrap_err().span(), 5..5);
    assert_eq!(ListsTrailing::parse("[1; 2,]").unwrap(), [1, 2]);
    assert!(ListsTrailing::parse("[]").unwrap().is_empty());
    assert_eq!(ListsTrailing::parse("[,]").unwrap_err().span(), 1..2);
}

#[test]
fn a_group_gives_what_is_not_punctuation_or_else_what_is_named() {
    assert_eq!(ListsPairs::parse("a = 1, b,").unwrap(), [("a", Some(1)), ("b", None)]);
    assert_eq!(ListsPicked::parse("a 1 / b 2").unwrap(), (vec![1], vec!["b"]));
    assert_eq!(ListsSign::parse("-4").unwrap(), ("-", 4));
}

#[test]
fn a_parameter_stands_for_a_symbol_and_for_its_type() {
    assert_eq!(ListsNested::parse("((1 2) (3 4))").unwrap(), ((1, 2), (3, 4)));
    assert_eq!(ListsWords::parse("(a b)").unwrap(), ("a", "b"));
    assert_eq!(ListsBracketed::parse("(1 2)").unwrap(), [1, 2]);
}

#[test]
fn optional_symbols_cause_no_conflict_of_their_own() {
    lrsub::grammar! {
        grammar Items;
        skip " ";
        pub rule item -> (bool, bool) {
            public:"pub"? is_unsafe:"unsafe"? "fn" => (public.is_some(), is_unsafe.is_some()),
            "pub"? "static"* "unsafe" "trait" => (false, false),
        }
    }
    assert_eq!(Items::parse("pub fn").unwrap(), (true, false));
    assert_eq!(Items::parse("unsafe fn").unwrap(), (false, true));
    assert!(Items::parse("pub unsafe trait").is_ok());
}

#[test]
fn twenty_optional_symbols_do_not_make_a_million_productions() {
    lrsub::grammar! {
        grammar Flags;
        pub rule flags -> [bool; 2] {
            a:"a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"?
            "k"? "l"? "m"? "n"? "o"? "p"? "q"? "r"? "s"? t:"t"? => [a.is_some(), t.is_some()],
        }
    }
    assert_eq!(Flags::parse("akt").unwrap(), [true, true]);
    assert_eq!(Flags::parse("bs").unwrap(), [false, false]);
    assert!(Flags::parse("sb").is_err());
}

#[test]
fn rules_may_be_named_like_keywords() {
    lrsub::grammar! {
        grammar Keywords;
        pub rule type -> usize { "&" inner:type => inner + 1, r#if rule => 0 }
        rule if { "?" }
        rule rule { (), "!" }
    }
    assert_eq!(Keywords::parse("&&?!").unwrap(), 2);
}

#[test]
fn a_group_gives_the_spans_that_it_names() {
    type Span = std::ops::Range<usize>;
    lrsub::grammar! {
        grammar Marks;
        skip " ";
        token N: u8 = r"[0-9]";
        pub rule all -> (Option<Span>, Vec<(Span, u8)>, Vec<u8>, Span) {
            (at @ "-")? ("," at @ n:N)* ";" ("," n:N)* (at @ ("." N) | "!" at @ N)
        }
    }
    let expected = (Some(1..2), vec![(5..6, 1), (7..8, 2)], vec![3], 11..14);
    assert_eq!(Marks::parse(" - , 1,2;,3. 4").unwrap(), expected);
    assert_eq!(Marks::parse(";!4").unwrap(), (None, vec![], vec![], 2..3));
}

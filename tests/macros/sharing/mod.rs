//! Parts, and the grammars that include them.

// An unused rule of a part must cause no warning.
#![deny(deprecated)]

mod expressions;
mod lexical;

use std::collections::HashMap;

use lrsub::Grammar;

lrsub::grammar! {
    grammar Split;

    context names: HashMap<&'input str, i64>;
    include lexical::lexical;
    include expressions::expressions;

    pub rule program -> i64 { binding* value:expr => value }
    rule binding { "let" name:NAME "=" value:expr ";" => { names.insert(name, value); } }
}

lrsub::grammar! {
    grammar Whole;

    context names: HashMap<&'input str, i64>;
    skip r"\s+";
    token NUM: i64 = r"[0-9]+";
    token NAME = r"[a-z]+";
    left "+";
    left "*";

    rule expr -> i64 {
        a:expr "+" b:expr => a + b,
        a:expr "*" b:expr => a * b,
        "(" expr ")",
        NUM,
        name:NAME => names[name],
    }

    pub rule program -> i64 { binding* value:expr => value }
    rule binding { "let" name:NAME "=" value:expr ";" => { names.insert(name, value); } }
}

#[test]
fn a_grammar_in_three_files_has_the_tables_that_it_has_in_one() {
    assert_eq!(format!("{:?}", Split::SYNTAX), format!("{:?}", Whole::SYNTAX));
}

#[test]
fn the_actions_of_a_part_see_the_context_of_the_grammar() {
    let mut names = HashMap::new();
    assert_eq!(Split::parse_with(&mut names, "let x = 1 + 2; x * (x + 1)").unwrap(), 12);
}

lrsub::grammar! {
    part lists;

    include crate::sharing::words;
    pattern UNUSED = r"x";
    right UNUSED;
    mode unused { skip "x"; }
    rule list<X> -> Vec<X> { "[" X* % "," "]" }
    rule pair<X> -> (X, X) { X ":" X }
    rule unused { "?" }
}

lrsub::grammar! {
    part words;

    include crate::sharing::lists;
    include crate::sharing::lexical::lexical;
    rule word -> &'input str { #[yield_to($end)] NAME => "early", last:last => last }
    rule last -> &'input str { #[yield_to("," "]")] NAME => "last" }
}

#[derive(Debug, PartialEq, Grammar)]
#[grammar(include lists;)]
#[rule(list<word> word)]
struct Words<'input>(Vec<&'input str>, &'input str);

#[test]
fn a_derive_includes_parts_that_include_each_other() {
    assert_eq!(Words::parse("[a, b] c").unwrap(), Words(vec!["early", "early"], "last"));
}

#[test]
fn include_and_part_are_still_names() {
    lrsub::grammar! {
        grammar Names;

        token include = "#include";
        left include part;

        pub rule s -> u8 { #[prec(part)] a:s include b:s => a + b, "x" => 1 }
    }
    assert_eq!(Names::parse("x#includex").unwrap(), 2);
}

lrsub::grammar! {
    #[cfg(false)]
    grammar Absent;

    include nowhere::at_all;
}

#[test]
fn a_part_of_another_crate_keeps_its_paths_from_crate() {
    use shared_parts::{Seconds, common as times};

    lrsub::grammar! {
        grammar Timer;

        include times;
        include shared_parts::tokens::common;

        pub rule timer -> (u32, Seconds) { NUM "x" time }
    }
    assert_eq!(Timer::parse("3 x 2 min").unwrap(), (3, Seconds(120)));
}

#[lrsub::ast(include super::lexical::lexical; include super::lists;)]
mod syntax {
    #[derive(Debug, PartialEq)]
    #[rule(NAME list<Number>)]
    pub struct Call(pub String, pub Vec<Number>);

    #[derive(Debug, PartialEq)]
    #[rule(NUM)]
    pub struct Number(pub i64);
}

#[test]
fn a_module_of_types_includes_parts() {
    use syntax::{Call, Number};
    assert_eq!(Call::parse("f [1]").unwrap(), Call("f".into(), vec![Number(1)]));
}

//! Many keywords, deep modes, and inputs that could take more than linear time.

use std::cell::Cell;

use lrsub::{ErrorKind, Grammar};
use lrsub_runtime::api::inspect::repair_steps;
use lrsub_tablegen::read::rust::{Origin, read};

use crate::grammars::{Blocks, Generics};

#[test]
fn hundreds_of_keywords_may_be_names_and_no_error_lists_them() {
    let words: Vec<_> = (0..400).map(|number| format!("\"k{number}\"")).collect();
    let statements: String = words.iter().map(|word| format!("{word} NAME \";\" => (),")).collect();
    let source = format!(
        r#"grammar G; skip " "; #[display("a name")] token NAME = r"\w+"; #[contextual] token {};
        pub rule file {{ statement* => () }} rule statement {{ {statements} }}"#,
        words.join(" ")
    );
    let definition = read(Origin::Macro, source.parse().unwrap()).unwrap();
    let compiled = lrsub_tablegen::compile(&definition.grammar, &definition.options).unwrap();
    let mut parser = compiled.leak(|_| unreachable!()).parser();
    parser.recognize("k1 k2; k399 k399; k0 other;").unwrap();
    assert_eq!(
        parser.recognize("k7 ;").unwrap_err().message().to_string(),
        "expected a name, found `;`"
    );
}

lrsub::grammar! {
    grammar Nested;
    mode main, inner { #[push(inner)] token "{"; #[pop] token "}"; }
    mode inner { skip " "; }
    pub rule block { "{" block? "}" => () }
}

#[test]
fn only_the_depth_limit_bounds_modes() {
    let nested = |depth| "{ ".repeat(depth) + &" }".repeat(depth);
    for depth in [64, 65, 129, 5_000] {
        Nested::parse(&nested(depth)).unwrap();
        assert_eq!(
            Nested::parse(&(nested(depth) + " ")).unwrap_err().kind(),
            ErrorKind::InvalidText
        );
    }
    assert_eq!(Nested::parse(&nested(20_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    let mut tree = Nested::tree(&nested(200_000)).unwrap();
    tree.edit(400_000..400_000, "{}").unwrap();
    assert!(tree.is_valid());
}

thread_local! {
    static ASKED: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone, Default, PartialEq)]
struct Meter;

impl Meter {
    fn count(&self, _: &[u8]) -> bool {
        ASKED.set(ASKED.get() + 1);
        false
    }

    fn rest(&self, _: &[u8], _: &[u8]) -> Option<usize> {
        None
    }
}

lrsub::grammar! {
    grammar Either;
    state Meter;
    skip " ";
    // A fragment only runs the guards of a state that some `with` needs.
    token A = "x" if Meter::count | "y" if Meter::count with Meter::rest;
    token B = "x";
    pub rule list { item* => () }
    rule item { A => (), B => (), "(" list ")" => () }
}

#[test]
fn readings_that_meet_again_go_on_as_one() {
    Either::check_fragment(&"x (x x ".repeat(2_000)).unwrap();
    // Each token is asked about once for each of its two readings.
    assert_eq!(ASKED.get(), 2 * 6_000);
}

#[test]
fn recovery_takes_linear_time_with_an_error_on_every_line() {
    let steps = |count: usize| {
        let blocks = Blocks::repair(&"if a:\n    b = (c\n  d = e e\n".repeat(count));
        let generics = Generics::repair(&"A<B<C D>> = a >> > b;\n".repeat(count));
        assert!(blocks.value.is_ok() && generics.value.is_ok());
        [repair_steps(&blocks.repairs), repair_steps(&generics.repairs)]
    };
    let (short, long) = (steps(100), steps(400));
    assert!(short.iter().zip(long).all(|(short, long)| long < 5 * short), "{short:?} {long:?}");
}

lrsub::grammar! {
    grammar Distant;
    state Meter;
    skip " ";
    token A = "x" if Meter::count | "y" if Meter::count with Meter::rest;
    token B = "x";
    pub rule list { "<" A item* "a" => (), "<" B item* "b" => () }
    rule item { A => (), B => () }
}

#[test]
fn the_choice_among_readings_for_a_completion_has_a_budget() {
    let complete = |count, end| Distant::complete(&format!("< {}{end}", "x ".repeat(count)), 1);
    // Only the last token tells what the first `x` is.
    assert!(complete(500, "a").is_ok() && complete(500, "b").is_ok());
    let errors = ["a", "b"].map(|end| complete(2_000, end).err().map(|error| error.kind()));
    assert!(matches!(
        errors,
        [None, Some(ErrorKind::Capacity)] | [Some(ErrorKind::Capacity), None]
    ));
}

//! Generated code among the user's own names.

use lrsub::Grammar;

#[allow(dead_code, non_camel_case_types, unused_macros)]
mod crowded {
    pub struct Result;
    pub struct Option;
    pub struct Vec(pub usize);
    pub struct Box;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Default;
    pub struct Token;
    pub struct Grammar;
    pub struct str;
    pub struct bool;
    pub trait From {}
    pub trait Sized {}
    mod core {}
    mod std {}
    macro_rules! unreachable {
        () => {};
    }

    lrsub::grammar! {
        pub grammar First;
        skip r"\s+";
        token WORD = r"[a-z]+";
        pub rule count -> Vec { words:WORD* mark:"stop"? => Vec(words.len() + mark.iter().len()) }
    }

    lrsub::grammar! {
        pub grammar Second;
        token N: u8 = r"[0-9]";
        pub rule count -> ::core::option::Option<u8> { N? }
    }

    #[derive(lrsub::Grammar)]
    #[grammar(token N: u8 = r"[0-9]";)]
    pub enum Third {
        #[rule(N N?)]
        Digits(u32, ::core::option::Option<u32>),
    }
}

#[test]
fn grammars_share_a_module_that_redefines_the_prelude() {
    assert_eq!(crowded::First::parse("a b stop").unwrap().0, 3);
    assert_eq!(crowded::Second::parse("4").unwrap(), Some(4));
    assert!(matches!(crowded::Third::parse("45"), Ok(crowded::Third::Digits(4, Some(5)))));
}

#[test]
#[allow(dead_code, non_upper_case_globals, non_camel_case_types)]
fn lowercase_constants_do_not_disturb_generated_locals() {
    const text: u8 = 1;
    const width: u8 = 2;
    const scanner: u8 = 3;
    static at: u8 = 4;
    static start: u8 = 5;
    struct kind;
    struct end(u8);
    lrsub::grammar! {
        grammar Words;
        skip r"\s+";
        token WORD = r"[a-z]+|'.'";
        pub rule count -> u8 { "if" "otherwise" WORD "<=>" => text + at }
    }
    // Not `assert_eq!`, which has a local named `kind`.
    assert!(matches!(Words::parse("if otherwise 'é' <=>"), Ok(5)));
}

#[test]
fn a_macro_can_write_a_grammar_from_fragments() {
    macro_rules! fold {
        ($vis:vis $name:ident, $ty:ty, $digits:literal, $mark:literal, $seed:expr, $step:path) => {
            lrsub::grammar! {
                $vis grammar $name;
                token N: $ty = $digits;
                pub rule all -> $ty { a:all $mark b:N => $step(a, b), n:N => $seed * n }
            }
        };
    }
    fold!(Largest, u8, r"[0-9]", ",", 1 + 1, u8::max);
    fold!(pub Power, u32, r"[0-9]+", "^", 1, u32::pow);
    assert_eq!(Largest::parse("4,7,1").unwrap(), 8);
    assert_eq!(Power::parse("2^10").unwrap(), 1024);
}

#[test]
fn the_crate_can_go_by_another_name() {
    use lrsub as renamed;
    #[derive(Debug, PartialEq, renamed::Grammar)]
    #[lrsub(crate = renamed)]
    enum Unit {
        #[rule("()")]
        Unit,
    }
    assert_eq!(Unit::parse("()").unwrap(), Unit::Unit);
}

#[test]
fn a_public_grammar_can_build_a_private_type() {
    #[derive(Debug, PartialEq)]
    struct Private<'a>(&'a str);
    lrsub::grammar! {
        pub grammar Public;
        pub rule private -> Private<'input> { x:"x" => Private(x) }
    }
    assert_eq!(Public::parse("x").unwrap(), Private("x"));
}

#[test]
fn many_productions_with_large_values_parse_on_a_small_stack() {
    macro_rules! product {
        ([] $seconds:tt $($alternatives:tt)*) => {
            lrsub::grammar! {
                grammar Wide;
                pub rule all -> [u8; 256] { $($alternatives)* "." => [0; 256] }
            }
        };
        ([$first:literal $($rest:literal)*] [$($second:literal)*] $($done:tt)*) => {
            product!([$($rest)*] [$($second)*] $($done)* $(
                $first $second mut bytes:all => { bytes[0] += 1; bytes }
            )*);
        };
    }
    product!(
        ["a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t"]
        ["a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t"
         "u" "v" "w" "x" "y"]
    );
    let small = std::thread::Builder::new().stack_size(128 * 1024);
    let parse = || [Wide::parse("aatykm."), Wide::recover("aatykm").value].map(|it| it.unwrap()[0]);
    assert_eq!(small.spawn(parse).unwrap().join().unwrap(), [3, 3]);
}

//! Finding and reading a grammar in the text of a file.

use fastrand::Rng;
use lrsub_tablegen::read::rust::read_file;

fn name_in(text: &str) -> String {
    read_file(text).unwrap().interface.name.to_string()
}

#[test]
fn a_grammar_is_found_among_other_code() {
    let text = r#"
        // grammar! { in a comment }
        const TEXT: &str = "grammar! { in a string }";
        macro_rules! make { ($name:ident) => { grammar! { grammar $name; } } }
        mod a { fn b() { lrsub::grammar! { grammar Inner; pub rule s { "x" } } } }
    "#;
    assert_eq!(name_in(text), "Inner");
}

#[test]
fn a_derive_is_read_with_the_attributes_on_both_sides_of_it() {
    let text = r#"
        #[derive(Debug)] enum Other { A }
        /// A digit.
        #[grammar(token N = r"[0-9]";)]
        #[derive(Debug, lrsub::Grammar)]
        #[lrsub(lookahead = 2)]
        pub(crate) enum Digit { #[rule(N)] Digit(String) }
    "#;
    assert_eq!(name_in(text), "Digit");
    assert_eq!(read_file(text).unwrap().options.lookahead, 2);
}

#[test]
fn a_module_is_read_with_its_options_and_entries() {
    let text = r#"
        #[other::ast] struct Foreign;
        #[ast(token N = r"[0-9]";)]
        #[lrsub(lookahead = 2)]
        pub mod syntax {
            struct Helper<const N: usize = { 1 }>;
            #[rule(Digit+)] struct Number(Vec<Digit>);
            #[entry] #[rule(N)] struct Digit(String);
        }
    "#;
    let definition = read_file(text).unwrap();
    assert_eq!(definition.interface.name, "Number");
    assert_eq!((definition.options.lookahead, definition.entries.len()), (2, 2));
}

#[test]
fn a_place_is_a_range_of_bytes() {
    let text = "// é\r\ngrammar! { grammar G; pub rule s { \"§\" typo } }";
    let failure = read_file(text).unwrap_err();
    assert_eq!(&text[failure.places.byte_range(failure.diagnostics[0].place)], "typo");
}

#[test]
fn costs_and_samples_reach_the_grammar() {
    let text = r#"grammar! { grammar G;
        #[cost(insert = 2, delete = 3, replace = 4)] #[sample("7")] token N = r"[0-9]";
        #[never_insert] token "a" "b";
        pub rule s { N "a" "b" "c" } }"#;
    let terminals = read_file(text).unwrap().grammar.terminals;
    let inserts: Vec<_> = terminals[1..].iter().map(|info| info.costs.insert).collect();
    assert_eq!(inserts, [Some(2), None, None, Some(1)]);
    let number = &terminals[1];
    assert_eq!((number.costs.delete, number.costs.replace), (3, Some(4)));
    assert_eq!(number.sample.as_deref(), Some("7"));
}

#[test]
fn a_damaged_grammar_is_read_or_refused_with_a_place_in_the_file() {
    let sources = [
        include_str!("../../examples/json/grammar.rs"),
        include_str!("ast.rs"),
        include_str!("derive.rs"),
        include_str!("outside.rs"),
        include_str!("symbols.rs"),
    ];
    let is_bracketed = |word: &str| word.contains(['(', ')', '[', ']', '{', '}']);
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for _ in 0..400 {
        let mut words: Vec<_> = sources[rng.usize(..sources.len())].split(' ').collect();
        let loose: Vec<_> = (0..400).filter(|&at| !is_bracketed(words[at])).collect();
        for _ in 0..4 {
            words[loose[rng.usize(..loose.len())]] = words[loose[rng.usize(..loose.len())]];
        }
        let text = words.join(" ");
        if let Err(failure) = read_file(&text) {
            refused += 1;
            let place = failure.diagnostics[0].place;
            assert!(text.get(failure.places.byte_range(place)).is_some(), "{text}");
        }
    }
    assert!((100..400).contains(&refused), "{refused}");
}

#[test]
fn what_rust_cannot_lex_is_named() {
    for (rule, cause) in [
        ("{ (a }", "`}` matches no open bracket"),
        ("{ { a }", "`{` is never closed"),
        ("{ /* a }", "comment is never closed"),
        ("{ 'if' }", "double quotes"),
        (r#"{ "a }"#, "literal is never closed"),
        (r#"{ "\d+" }"#, "an escape that Rust lacks"),
        ("{ “a” }", "the character '“'"),
        ("{ /* é */ \x1b }", r"the character '\u{1b}'"),
        ("{ 0x }", "no Rust token"),
    ] {
        let failure =
            read_file(&format!("grammar! {{ grammar G; pub rule s {rule} }}")).unwrap_err();
        let message = &failure.diagnostics[0].message;
        assert!(message.contains(cause), "{rule}: {message}");
    }
}

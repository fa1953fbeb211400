//! Inputs that have tripped other tools, through every way there is to read one.

use lrsub::push::TextFeed;
use lrsub::{Anchor, Error, ErrorKind, Grammar};
use lrsub_tablegen::options::{Algorithm, Layout, Options};

use crate::Calc;
use crate::support::grammars::grammar;
use crate::support::subject::{Subject, Words};

lrsub::grammar! {
    grammar Marks;

    skip r"\s+" | r"#.*" | r"/\*([^*]|\*+[^*/])*\*+/";
    token TEXT = r#""[^"]*""#;
    #[display("a name")]
    token NAME = r"[a-z]+";
    token NUM: i64 = r"[0-9]+";

    pub rule all -> Vec<&'input str> { ("-" | "--" | "--->" | "/" | "*" | NAME | TEXT)* }
    pub rule import { "import" NAME NUM }
}

#[test]
fn generated_code_takes_back_a_longer_token_that_fails() {
    assert_eq!(Marks::parse("---x --->").unwrap(), ["--", "-", "x", "--->"]);
}

#[test]
fn generated_code_reads_a_million_comments_and_a_huge_string_on_a_small_stack() {
    let text = format!("{}\"{}\"", "#\n".repeat(1_000_000), "x".repeat(5_000_000));
    let read = move || {
        assert_eq!(Marks::parse(&text).unwrap().len(), 1);
        assert_eq!((Marks::check_fragment(&text), Marks::errors(&text).count()), (Ok(()), 0));
        assert_eq!(Marks::recover(&text).value.unwrap().len(), 1);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(read).unwrap().join().unwrap();
}

/// In quadratic time this would take hours.
#[test]
#[ignore = "slow without optimisation"]
fn every_driver_gets_through_a_megabyte_of_comments_that_never_close() {
    let text = "/* ".repeat(350_000);
    assert_eq!(Marks::parse(&text).unwrap().len(), 700_000);
    assert_eq!((Marks::check_fragment(&text), Marks::errors(&text).count()), (Ok(()), 0));
    assert_eq!(Marks::repair(&format!("{text}§")).repairs.cost(), 1);
    assert!(Marks::tree(&text).unwrap().is_valid());
    let mut feed = TextFeed::new(Marks::parser());
    text.as_bytes().chunks(1000).for_each(|chunk| feed.push(chunk).unwrap());
    assert!(feed.is_complete());
}

#[test]
fn a_repair_calls_a_reserved_word_a_keyword() {
    let message = MarksImport::repair("import import 1").repairs[0].message().to_string();
    assert_eq!(message, "expected a name, found the keyword `import`");
}

#[test]
fn a_number_that_is_too_large_is_an_error_at_its_token_in_recovery_and_in_a_feed() {
    let place = |error: Error| (error.kind(), error.span());
    let expected = Err((ErrorKind::InvalidValue, 9..29));
    assert_eq!(
        MarksImport::recover("import x 99999999999999999999 y").value.map_err(place),
        expected
    );
    let mut feed = TextFeed::new(MarksImport::parser());
    feed.push("import x 99999999999999999999").unwrap();
    assert_eq!(feed.finish().map_err(place), expected);
}

#[test]
fn every_driver_skips_a_byte_order_mark_and_counts_characters() {
    let text = "\u{feff}1 +\r\n\t2 é";
    let mut feed = TextFeed::new(Calc::parser());
    let positions = [
        Calc::parse(text).unwrap_err().position(),
        Calc::check_fragment(text).unwrap_err().position(),
        Calc::errors(text).next().unwrap().position(),
        Calc::repair(text).repairs[0].position(),
        Calc::complete(text, 1).unwrap_err().position(),
        Calc::tree(text).unwrap().repairs()[0].position(),
        feed.push(format!("{text}\n")).unwrap_err().position(),
    ];
    assert_eq!(positions.map(|at| at.map(|at| (at.line, at.column))), [Some((2, 4)); 7]);
}

#[test]
fn after_a_bare_atom_a_feed_and_the_next_tokens_offer_only_its_terminator() {
    lrsub::grammar! {
        #[lrsub(algorithm = "lalr")]
        grammar Bare;
        #[display("a semicolon")]
        token ";";
        pub rule s { "[" atom "]", atom ";" }
        rule atom { "a" }
    }
    let next = Bare::next_tokens("a", Anchor::Start).unwrap();
    assert_eq!(next.map(|kind| kind.to_string()).collect::<Vec<_>>(), ["a semicolon"]);
    let errors = [
        Bare::parse("a]").unwrap_err(),
        Bare::errors("a]").next().unwrap(),
        Bare::check_anchored("a]", Anchor::Start).unwrap_err(),
        TextFeed::new(Bare::parser()).push("a]").unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.message().to_string(), "expected a semicolon, found `]`");
    }
    assert_eq!(
        Bare::repair("a]").repairs[0].message().to_string(),
        "expected a semicolon, found `]`"
    );
}

#[test]
fn a_feed_refuses_a_million_brackets_as_too_deep() {
    let error = TextFeed::new(Calc::parser()).push("(".repeat(1_000_000)).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 10_000..10_001));
}

#[test]
fn short_strings_end_in_every_driver_under_every_algorithm_with_nullable_rules() {
    // The first is SLR(1). The second has hidden left recursion, and so conflicts everywhere.
    let grammars = [("S: A B; A: a A | ; B: B b | ", false), ("S: A S b | ; A: a | ", true)];
    for (text, is_ambiguous) in grammars {
        let mut verdicts = Vec::new();
        for (index, (_, algorithm)) in Algorithm::NAMED.into_iter().enumerate() {
            let generalized = is_ambiguous || algorithm == Algorithm::Lr0;
            let layout = Some(Layout::NAMED[index % 3].1);
            let options = Options { algorithm, layout, generalized, lookahead: 1 };
            let subject = Subject::deterministic(text, grammar(text), options).unwrap();
            let strings = subject.strings(255, |string| string.len() < 7);
            assert_eq!((strings.len(), strings[254].kinds.len()), (255, 7));
            let judge = |words: &Words| {
                let mut parser = subject.parser();
                let is_sentence = parser.recognize(words.input()).is_ok();
                let is_fragment = parser.check_fragment(words.input()).is_ok();
                assert_eq!(parser.errors(words.input()).count() == 0, is_sentence);
                assert_eq!(parser.complete(words.input(), 2).is_ok(), is_fragment);
                assert_eq!(parser.repair(words.input()).repairs.is_empty(), is_sentence);
                (is_sentence, is_fragment, parser.global().repair(words.input()).repairs.cost())
            };
            verdicts.push(strings.iter().map(judge).collect::<Vec<_>>());
        }
        assert!(verdicts.iter().all(|other| *other == verdicts[0]), "{text}");
    }
}

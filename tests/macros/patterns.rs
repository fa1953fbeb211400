//! Named patterns and lookaheads.

use lrsub::Grammar;
use lrsub::push::TextFeed;

#[derive(Debug, PartialEq, Grammar)]
#[grammar(
    skip " ";
    token JUMP = r"jmp(?= +\$)";
    token NAME = r"(?&LETTER)+";
    token NUM: u8 = r"[0-9]";
    pattern LETTER = r"[a-z]";
)]
enum Instruction<'input> {
    #[rule(_:JUMP "$" NUM)]
    Jump(u8),
    #[rule(NAME "$" NUM)]
    Local(&'input str, u8),
}

#[test]
fn a_derive_takes_named_patterns_and_lookaheads() {
    assert_eq!(Instruction::parse("jmp $1").unwrap(), Instruction::Jump(1));
    assert_eq!(Instruction::parse("jmp$1").unwrap(), Instruction::Local("jmp", 1));
}

#[test]
fn pattern_is_still_a_name_for_tokens_rules_and_levels() {
    lrsub::grammar! {
        grammar Words;
        pattern pattern = r"p+";
        token pattern = r"(?&pattern)";
        left "-" pattern;
        pub rule all -> usize { a:all "-" b:all => a + b, text:pattern => text.len() }
    }
    assert_eq!(Words::parse("pp-p").unwrap(), 3);
}

lrsub::grammar! {
    grammar Labels;
    skip r"[ \n]";
    token LABEL = r"[a-z]+(?=[ \n]*:)";
    token ESCAPE = r"\\(?=[a-z ]*;)";
    token NAME = r"[a-z]+";
    pub rule all { (LABEL ":" NAME | NAME ";" | ESCAPE NAME* ";")* }
}

#[test]
fn a_feed_waits_for_what_a_lookahead_needs() {
    let far = format!("a{}: b \\x y z w; c;", " ".repeat(600));
    for text in [&far, "a : b c ;", "\\a b c d :"] {
        for size in [1, 2, 7, 1000] {
            let mut feed = TextFeed::new(Labels::parser());
            let pushed = text.as_bytes().chunks(size).try_for_each(|chunk| feed.push(chunk));
            let verdict = pushed.and_then(|()| feed.finish());
            assert_eq!(verdict.is_ok(), Labels::parse(text).is_ok(), "{text:?} by {size}");
        }
    }
}

#[test]
fn an_edit_scans_again_the_tokens_whose_lookaheads_read_it() {
    let gap = " ".repeat(600);
    let mut tree = Labels::tree(&format!("x; a{gap}; b;")).unwrap();
    tree.edit(604..605, ":").unwrap();
    tree.edit(607..608, "").unwrap();
    assert_eq!(tree, Labels::tree(&format!("x; a{gap}: b")).unwrap());
    assert!(tree.is_valid());
}

//! Inputs on which a plain longest-match scanner takes quadratic time, or deep recursion.

use lrsub_runtime::scanner::{Modes, Scanner};
use lrsub_tablegen::Terminal;

use crate::lexicons::{Lexer, SCRIPT, take_last, until_end};

fn assert_linear(patterns: &str, piece: &str) {
    let lexicon = Lexer::new(patterns).lexicon;
    let [small, large] = [400, 4000].map(|count| {
        let text = piece.repeat(count);
        let mut scanner = Scanner::new(lexicon, text.as_bytes());
        assert!(until_end(|| scanner.next_token()).count() >= count);
        scanner.steps()
    });
    assert!(large < 12 * small, "{piece:?} takes {small} and {large} steps");
}

#[test]
fn comments_that_never_close_take_linear_time() {
    assert_linear(SCRIPT, "/* ");
    assert_linear(SCRIPT, "/* \"é\n");
}

#[test]
fn unfinished_tokens_on_every_line_take_linear_time() {
    assert_linear(r"A = \([^)]*\)|\[[^\]]*\]|<[^>]*>", "(\n[\n<\n");
}

#[test]
fn failed_walks_that_never_meet_take_linear_time() {
    assert_linear("literals a\n B = (a{7})*b", "a");
    assert_linear("literals a\n B = (a{40})*b", "a");
    assert_linear("literals a b\n C = (ab)*c|(bab)*d|b(ab)*e", "ab");
}

#[test]
fn long_lookaheads_take_linear_time() {
    assert_linear("literals a\n A priority:1 = a(?=a*b)", "a");
    assert_linear("literals a\n A = a+(?=a*b)", "a");
    assert_linear("A = a(?![a;]*b)\n literals ;", "a;");
    assert_linear("literals a\n A = a+(?=(a{7})*b)", "a");
    assert_linear("A = (a\\n)+(?=b)\n skip = \\n", "a\n");
}

/// `read` is given a deferring scanner on `piece` many times over, and then `tail`.
fn assert_linear_when(patterns: &str, piece: &str, tail: &str, read: impl Fn(&mut Scanner<'_>)) {
    let lexicon = Lexer::new(patterns).lexicon;
    let [few, many] = [400, 4000].map(|count| {
        let text = piece.repeat(count) + tail;
        let mut scanner = Scanner::new(lexicon, text.as_bytes()).deferring(true);
        read(&mut scanner);
        scanner.steps()
    });
    assert!(many < 12 * few, "{patterns:?} takes {few} and {many} steps");
}

const TAGS: &str = "TAG contextual = <[^>]*>\n literals a < >";

#[test]
fn long_matches_that_the_caller_refuses_take_linear_time() {
    let refuse = |scanner: &mut Scanner<'_>| {
        while scanner.offset() < scanner.text().len() {
            if scanner.next_token().kind == Terminal::UNDECIDED {
                take_last(scanner);
            }
        }
    };
    assert_linear_when(TAGS, "a<", ">", refuse);
    assert_linear_when(TAGS, "a<", "", refuse);
    assert_linear_when("A contextual = a+\n literals a", "a", "", refuse);
    assert_linear_when("A = a+(?=a*b)\n literals a", "a", "", refuse);
}

#[test]
fn scanning_stays_linear_under_seeks_in_either_direction() {
    let zigzag = |scanner: &mut Scanner<'_>| {
        let length = scanner.text().len();
        for offset in (0..length).rev().flat_map(|offset| [offset, length - offset]) {
            scanner.seek(offset, Modes::default());
            scanner.next_token();
        }
    };
    assert_linear_when(TAGS, "a<", ">", zigzag);
    assert_linear_when(SCRIPT, "/* ", "", zigzag);
    assert_linear_when("A = a(?=a*b)", "a", "b", zigzag);
}

#[test]
fn a_million_comments_and_a_huge_string_are_one_token_on_a_small_stack() {
    let lexicon = Lexer::new(SCRIPT).lexicon;
    let text = format!("{}\"{}\"", "--\n".repeat(1_000_000), "x".repeat(5_000_000));
    let scan = move || {
        let mut scanner = Scanner::new(lexicon, text.as_bytes());
        until_end(|| scanner.next_token()).map(|token| (token.start, token.end)).collect::<Vec<_>>()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(scan).unwrap();
    assert_eq!(thread.join().unwrap(), [(3_000_000, 8_000_002)]);
}

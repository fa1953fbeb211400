//! Inputs on which a plain longest-match scanner takes quadratic time, or deep recursion.

use lrsub_runtime::scanner::Scanner;

use crate::lexicons::{Lexer, SCRIPT, until_end};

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

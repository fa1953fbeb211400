//! Deep and long inputs give a tree or an error, on a thread's usual stack.

use lrsub::Grammar;

use crate::dump::dump;
use crate::grammar::Python;

/// A text is the first string, the second repeated, the third, the fourth repeated, and the fifth.
type Shape = [&'static str; 5];

fn build([start, open, middle, close, end]: Shape, count: usize) -> String {
    [start, &open.repeat(count), middle, &close.repeat(count), end].concat()
}

#[test]
fn a_tree_that_would_be_too_high_to_drop_is_an_error() {
    for shape in [
        ["", "1+", "1", "", ""],
        ["", "", "a", ".b", ""],
        ["", "", "a", "()", " = 1"],
        ["", "-", "a", "", ""],
        ["", "[", "a", "]", " = 1"],
        ["", "f(a=", "a", ")", ""],
        ["", "lambda a=", "a", ": 0", ""],
        ["", "a if a else ", "a", "", ""],
        ["f'{", "[", "a", "]", "}'"],
        ["f'", "{a:", "", "}", "'"],
        ["match a:\n case ", "[", "a", "]", ": pass"],
        ["match a:\n case ", "", "a", ".b", ": pass"],
    ] {
        for count in [500, 2400, 2990, 9000] {
            if let Ok(module) = Python::parse(&build(shape, count)) {
                assert!(count < 9000 && !dump(&module).is_empty(), "{shape:?}");
            }
        }
    }
    assert!(Python::recover(&"+1".repeat(20_000)).value.is_ok());
}

#[test]
fn blocks_may_nest_until_the_parser_refuses() {
    let nest = |depth| (0..depth).map(|level| " ".repeat(level) + "if a:\n").collect::<String>();
    for depth in [50, 1900] {
        let source = nest(depth) + &" ".repeat(depth) + &"-".repeat(100) + "a";
        assert!(Python::parse(&source).map(|module| dump(&module)).is_ok() || depth > 100);
    }
}

#[test]
fn lists_may_have_any_length() {
    for shape in [
        ["", "a or ", "a", "", ""],
        ["", "a < ", "a", "", ""],
        ["", "a, ", "a", "", " = b"],
        ["", "a; ", "a", "", ""],
        ["", "'a' ", "f'{a}'", "", ""],
        ["f(", "a=1, *b, ", ")", "", ""],
        ["if a: b\n", "elif a: b\n", "", "", ""],
    ] {
        assert!(!dump(&Python::parse(&build(shape, 20_000)).unwrap()).is_empty());
    }
}

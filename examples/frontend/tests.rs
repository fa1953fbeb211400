//! The later pass finds the author's mistakes, and none that are a repair's.

use std::ops::Range;

use lrsub::Grammar;
use lrsub::tree::Role;

use crate::analyze;
use crate::syntax::File;

const VALID: &str = "\
// The larger of two numbers.
fn max(a: int, b: int) -> int {
    let is_less = a < b;
    if is_less {
        // Not `a`.
        let larger = b;
        return larger;
        // Done.
    }
    return a;
}

fn fits(side: int, strict: bool) -> bool {
    let area = (side + 1) * max(side, 2);
    if strict {
        return area < 100;
    }
    return max(area, 100) == 100;
}

// The end.
";

fn later_errors(errors: &[String]) -> Vec<&str> {
    errors
        .iter()
        .filter(|it| !it.contains("syntax:"))
        .map(|it| it.split_once(": ").unwrap().1)
        .collect()
}

#[test]
fn a_valid_file_is_printed_with_its_comments() {
    let (file, errors) = analyze(VALID);
    assert_eq!((file.unwrap().to_string(), errors), (VALID.to_owned(), vec![]));
}

#[test]
fn each_check_finds_its_mistake() {
    for (right, wrong, error) in [
        ("return a;", "return larger;", "line 10: there is no variable `larger`"),
        ("max(side, 2)", "min(side, 2)", "line 14: there is no function `min`"),
        ("max(side, 2)", "max(side)", "line 14: `max` takes 2 argument(s), not 1"),
        ("max(side, 2)", "max(side, strict)", "line 14: expected `int`, found `bool`"),
        ("// The end.", "fn fits() -> int {}", "line 21: `fits` is defined twice"),
    ] {
        assert_eq!(analyze(&VALID.replace(right, wrong)).1, [error]);
    }
}

#[test]
fn a_broken_file_gets_the_errors_that_the_tutorial_shows() {
    let errors = analyze(include_str!("broken.txt")).1;
    assert_eq!(later_errors(&errors).len(), 3, "{errors:#?}");
    let shown = format!("```text\n{}\n```", errors.join("\n"));
    assert!(include_str!("../../docs/tutorial.md").contains(&shown), "{shown}");
}

#[test]
fn no_slip_of_one_token_adds_a_later_error_or_hides_one_in_another_function() {
    let text = format!("{VALID}fn wrong() -> bool {{\n    return 1;\n}}\n");
    let mut broken = 0;
    for token in tokens(VALID) {
        let (before, own, after) = (&text[..token.start], &text[token.clone()], &text[token.end..]);
        let strays = ["(", ")", "{", "}", ";", ",", "=", "+", "let", "fn", "x", "@"];
        let slips = strays.iter().flat_map(|stray| [format!("{stray} {own}"), stray.to_string()]);
        for slip in slips.chain([String::new(), format!("{own} {own}")]) {
            let slipped = format!("{before} {slip} {after}");
            let errors = analyze(&slipped).1;
            if errors.iter().any(|error| error.contains("syntax:")) {
                broken += 1;
                let expected = ["expected `bool`, found `int`"];
                assert_eq!(later_errors(&errors), expected, "{slipped}\n{errors:#?}");
            }
        }
    }
    assert!(broken > 2000, "{broken}");
}

fn tokens(text: &str) -> Vec<Range<usize>> {
    let tree = File::tree(text).unwrap();
    tree.root().leaves().filter(|leaf| leaf.role() == Role::Token).map(|leaf| leaf.span()).collect()
}

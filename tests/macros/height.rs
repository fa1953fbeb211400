//! `height_limit` keeps values shallow enough to drop.

use lrsub::{ErrorKind, Grammar};

#[derive(Debug, PartialEq, Grammar)]
#[lrsub(height_limit = 100)]
#[grammar(token N: u8 = r"[0-9]+"; left "+";)]
enum Chain {
    #[rule(Chain "+" Chain)]
    Add(Box<Chain>, Box<Chain>),
    #[rule("[" Chain* % "," "]")]
    List(Vec<Chain>),
    #[rule(N)]
    Number(u8),
    #[rule(!)]
    Error,
}

#[test]
fn a_long_chain_is_an_error_and_no_overflow() {
    let text = "1+".repeat(1_000_000);
    assert_eq!(Chain::parse(&text).unwrap_err().kind(), ErrorKind::TooDeep);
    let text = &text[..2000];
    assert_eq!(Chain::parse_prefix(text).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Chain::recover(text).value.unwrap_err().kind(), ErrorKind::TooDeep);
    let tree = Chain::tree(text).unwrap();
    assert_eq!(Chain::run_actions(&tree).value.unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn the_limit_is_exact_and_a_list_is_one_level() {
    let sum = |terms| vec!["1"; terms].join("+");
    assert!(Chain::parse(&sum(100)).is_ok() && Chain::parse(&sum(101)).is_err());
    let list = |terms| format!("[{}{}]", "1,".repeat(1000), sum(terms));
    assert!(Chain::parse(&list(99)).is_ok() && Chain::parse(&list(100)).is_err());
}

#[test]
fn a_failure_that_falls_to_a_hole_keeps_the_count() {
    let text = |terms: usize| format!("300{}", "+300".repeat(terms - 1));
    assert_eq!(Chain::recover(&text(100)).failures.len(), 100);
    assert!(Chain::recover(&text(100)).value.is_ok() && Chain::recover(&text(101)).value.is_err());
}

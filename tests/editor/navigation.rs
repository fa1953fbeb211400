//! Navigation, against what one walk through the whole tree shows.

use std::collections::{HashMap, HashSet};

use lrsub::Grammar;
use lrsub::tree::{Element, Event, Leaf, Node, Role, Tree};

use crate::Calc;
use crate::texts::{self, Blocks};

/// Every element in the order of a walk, with the nodes around it from the root inwards.
fn walk(tree: &Tree) -> Vec<(Element<'_>, Vec<Node<'_>>)> {
    let (mut all, mut open) = (Vec::new(), Vec::new());
    for event in tree.root().events() {
        match event {
            Event::Enter(node) => {
                all.push((Element::Node(node), open.clone()));
                open.push(node);
            }
            Event::Leaf(leaf) => all.push((Element::Leaf(leaf), open.clone())),
            Event::Leave(_) => drop(open.pop()),
        }
    }
    all
}

/// Equality ignores spans, so they are compared too.
fn spanned(element: Option<Element<'_>>) -> Option<(Element<'_>, std::ops::Range<usize>)> {
    element.map(|element| (element, element.span()))
}

fn check_neighbours(tree: &Tree) {
    let all = walk(tree);
    let numbers: HashMap<_, _> = all.iter().enumerate().map(|(at, it)| (it.0, at)).collect();
    assert_eq!(numbers.len(), all.len(), "{tree:#}");
    let is_token = |leaf: &Leaf| !matches!(leaf.role(), Role::Skipped | Role::Deleted);
    for (at, (element, around)) in all.iter().enumerate() {
        let is_sibling = |other: &&(_, Vec<_>)| other.1.last() == around.last();
        let is_outside =
            |other: &&(_, Vec<_>)| element.node().is_none_or(|it| !other.1.contains(&it));
        let (before, after) = (all[..at].iter().rev(), all[at + 1..].iter().filter(is_outside));
        let found = [
            element.parent().map(Element::Node),
            element.previous_sibling(),
            element.next_sibling(),
            element.previous_token().map(Element::Leaf),
            element.next_token().map(Element::Leaf),
        ];
        let expected = [
            around.last().copied().map(Element::Node),
            before.clone().find(is_sibling).map(|it| it.0),
            after.clone().find(is_sibling).map(|it| it.0),
            before.filter_map(|it| it.0.leaf()).find(is_token).map(Element::Leaf),
            after.filter_map(|it| it.0.leaf()).find(is_token).map(Element::Leaf),
        ];
        assert_eq!(found.map(spanned), expected.map(spanned), "{element:?} in\n{tree:#}");
        assert!(element.ancestors().eq(around.iter().rev().copied()), "{element:?} in\n{tree:#}");
    }
}

fn check_ranges(tree: &Tree) {
    let nodes: Vec<_> = walk(tree).iter().filter_map(|it| it.0.node()).collect();
    let leaves: Vec<_> = tree.root().leaves().collect();
    for start in 0..tree.bytes().len() + 2 {
        for end in [start.saturating_sub(1), start, start + 1, start + 3, start + 11] {
            let holds = |node: &&Node| node.span().start <= start && end <= node.span().end;
            let around = nodes.iter().rev().filter(holds).min_by_key(|node| node.span().len());
            let around = around.copied().filter(|_| start <= end);
            assert_eq!(tree.node_around(start..end), around, "{start}..{end} in\n{tree:#}");

            let is_in = |leaf: &&Leaf| {
                (start..end).any(|at| leaf.span().contains(&at) || leaf.span() == (at..at))
            };
            let found: Vec<_> = tree.leaves_in(start..end).collect();
            assert!(found.iter().eq(leaves.iter().filter(is_in)), "{start}..{end} in\n{tree:#}");
        }
    }
}

fn check(tree: &Tree) {
    check_neighbours(tree);
    check_ranges(tree);
}

#[test]
fn neighbours_and_ranges_agree_with_a_walk() {
    texts::calc(150).for_each(|text| check(&Calc::tree(&text).unwrap()));
}

#[test]
fn implied_tokens_and_holes_have_their_places() {
    texts::blocks(150).for_each(|text| check(&Blocks::tree(&text).unwrap()));
}

#[test]
fn a_long_list_can_be_navigated_after_edits() {
    let mut tree = Calc::tree(&format!("[{}1]", "1, ".repeat(150))).unwrap();
    for (at, text) in [(4, "[],"), (200, "/**/"), (1, "2,2,2,"), (1, "+")] {
        tree.edit(at..at, text).unwrap();
        check(&tree);
    }
}

#[test]
fn a_cursor_finds_the_empty_node_that_stands_there() {
    let tree = Calc::tree("[ 1]").unwrap();
    let sign = tree.node_around(1..1).unwrap();
    assert_eq!((sign.name(), sign.span(), sign.parent()), ("sign", 1..1, Some(tree.root())));
}

#[test]
fn the_nodes_of_two_trees_differ() {
    let tree = Calc::tree("1+2").unwrap();
    let copy = tree.clone();
    let nodes: HashSet<_> = tree.root().nodes().chain(copy.root().nodes()).collect();
    assert_eq!(nodes.len(), 4);
}

/// If any step were linear in the list, this would take minutes.
#[test]
fn steps_in_a_long_list_are_short() {
    let tree = Calc::tree(&format!("[{}1]", "1,".repeat(50_000))).unwrap();
    for at in (90_001..100_000).step_by(2) {
        let item = tree.node_around(at..at + 1).unwrap();
        assert_eq!(item.parent(), Some(tree.root()));
        assert_eq!(
            item.next_sibling().and_then(Element::leaf),
            tree.leaves_in(at + 1..usize::MAX).next()
        );
        assert_eq!(item.previous_token().unwrap().span(), at - 1..at);
    }
}

#[test]
fn a_deep_tree_is_navigated_with_no_recursion() {
    let tree = Calc::tree(&format!("1{}", "+1".repeat(100_000))).unwrap();
    let first = tree.leaves_in(0..1).next().unwrap();
    assert_eq!(first.ancestors().count(), 100_001);
    assert_eq!(first.next_token().unwrap().name(), "+");
}

#[test]
fn empty_tokens_from_outside_have_their_places() {
    lrsub::grammar! {
        grammar Nest;
        tokens char;
        token "(" = '(';
        token ")" = ')';
        pub rule all { pair* }
        rule pair { "(" all ")" }
    }
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (mut tokens, mut end) = (Vec::new(), 0);
        for _ in 0..random.usize(..9) {
            let start = end + random.usize(..2);
            end = start + random.usize(..2);
            tokens.push((Ok::<_, ()>(if random.bool() { '(' } else { ')' }), start..end));
        }
        let text = "x".repeat(end + random.usize(..2));
        check(&Nest::tree_of_tokens(lrsub::Tokens::new(tokens).with_text(&text)).unwrap());
    }
}

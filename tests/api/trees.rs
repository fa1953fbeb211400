//! The module `tree`.

use std::borrow::Cow;
use std::fmt::Display;
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::Range;

use lrsub::tree::{
    Children, Element, Event, Events, Kind, Leaf, Node, Outcome, Reparse, Role, Tree, TreeError,
};
use lrsub::{Grammar, Parser, Recovered, Repairs, TokenKind};

use crate::{Ordinary, Sum, implements};

#[test]
fn a_tree_can_be_built_and_edited() {
    let _: fn(&str) -> Result<Tree, TreeError> = Sum::tree;
    let _: fn(&mut Parser<Sum>, &[u8]) -> Result<Tree, TreeError> = Parser::tree;
    let _: fn(&Tree) -> Node<'_> = Tree::root;
    let _: fn(&Tree) -> Cow<'_, str> = Tree::text;
    let _: fn(&Tree) -> &[u8] = Tree::bytes;
    let _: fn(&Tree) -> bool = Tree::is_valid;
    let _: fn(&Tree) -> &Repairs = Tree::repairs;
    let _: fn(&Tree, u16) -> Option<&'static str> = Tree::name_of;
    let _: fn(&mut Tree, Range<usize>, &str) -> Result<Reparse, TreeError> = Tree::edit;
    implements!(Tree, Reparse, TreeError => Ordinary + Clone + Eq + 'static);
    implements!(Tree, Node, Leaf => Display);
    implements!(TreeError => std::error::Error);

    let mut tree = Sum::tree("1 + 2").unwrap();
    let Reparse { outcome, span, .. } = tree.edit(4..5, "34").unwrap();
    assert!(outcome == Outcome::Smallest && span.end == 6_usize);
    let _ = [Outcome::Larger, Outcome::WrongAnywhere, Outcome::WrongHere, Outcome::Fresh];
    implements!(Outcome, Role => Ordinary + Copy + Eq + Hash);

    match tree.edit(7..8, "").unwrap_err() {
        TreeError::BadSpan { span, length, .. } => {
            assert_eq!((span, length), (7..8_usize, 6_usize))
        }
        TreeError::TooLong { length, .. } => panic!("{}", usize::to_string(&length)),
        other => panic!("{other}"),
    }
}

#[test]
fn a_tree_can_be_walked() {
    type N = Node<'static>;
    let _: fn(N) -> &'static str = N::name;
    let _: fn(N) -> u16 = N::id;
    let _: fn(N) -> Range<usize> = N::span;
    let _: fn(N) -> Cow<'static, str> = N::text;
    let _: fn(N) -> Children<'static> = N::children;
    let _: fn(N) -> Events<'static> = N::events;

    type L = Leaf<'static>;
    let _: fn(L) -> &'static str = L::name;
    let _: fn(L) -> u16 = L::id;
    let _: fn(L) -> Range<usize> = L::span;
    let _: fn(L) -> Cow<'static, str> = L::text;
    let _: fn(L) -> Option<TokenKind> = L::token;
    let _: fn(L) -> Role = L::role;
    let _ = [Role::Token, Role::Skipped, Role::Inserted, Role::Deleted, Role::Replaced];

    type E = Element<'static>;
    let _: fn(E) -> Option<N> = E::node;
    let _: fn(E) -> Option<L> = E::leaf;
    let _: fn(E) -> &'static str = E::name;
    let _: fn(E) -> Range<usize> = E::span;

    implements!(N, L, E, Event => Ordinary + Copy);
    implements!(Children => Ordinary + Clone + FusedIterator<Item = E>);
    implements!(Events => Ordinary + Clone + FusedIterator<Item = Event<'static>>);

    let tree = Sum::tree("1").unwrap();
    assert!(tree.root().nodes().map(Node::name).eq(["term"]));
    assert!(tree.root().leaves().map(Leaf::name).eq(["NUM"]));
    // Both enums are closed, so these need no other arm.
    let around = tree.elements_at(0).map(|element| match element {
        Element::Node(node) => node.name(),
        Element::Leaf(leaf) => leaf.name(),
    });
    assert!(around.eq(["sum", "term", "NUM"]));
    let walk = tree.root().events().map(|event| match event {
        Event::Enter(node) | Event::Leave(node) => node.name(),
        Event::Leaf(leaf) => leaf.name(),
    });
    assert!(walk.eq(["sum", "term", "NUM", "term", "sum"]));
}

#[test]
fn a_tree_can_be_built_of_tokens() {
    type T = lrsub::Tokens<'static, std::vec::IntoIter<crate::Item>, &'static str>;
    let _: fn(T) -> Result<Tree, TreeError> = crate::Tally::tree_of_tokens;
    let _: fn(&mut Parser<crate::Tally>, T) -> Result<Tree, TreeError> = Parser::tree_of_tokens;
    let _ = [TreeError::NoText, TreeError::NoScanner];
    let _ = |error| match error {
        TreeError::BadToken { index, span, covered, length, .. } => {
            [index, span.end, covered, length]
        }
        _ => [0_usize; 4],
    };
}

#[test]
fn a_tree_can_be_navigated() {
    type N = Node<'static>;
    type L = Leaf<'static>;
    type E = Element<'static>;
    macro_rules! leads_away {
        ($($ty:ident),*) => {$(
            let _: fn($ty) -> Option<N> = $ty::parent;
            let _: [fn($ty) -> Option<E>; 2] = [$ty::previous_sibling, $ty::next_sibling];
            let _: [fn($ty) -> Option<L>; 2] = [$ty::previous_token, $ty::next_token];
            let _: fn($ty) -> Option<N> = |from| from.ancestors().next();
            let _: fn($ty) -> Option<&'static str> = $ty::field_name;
            let _: fn($ty) -> Kind = $ty::kind;
        )*};
    }
    leads_away!(N, L, E);
    let _: fn(N) -> Kind = N::rule;
    let _: fn(N, &str) -> Option<E> = N::field;
    let _: fn(N, &str) -> Vec<E> = |node, name| node.fields(name).collect();
    let _: fn(&Tree, Range<usize>) -> Option<Node<'_>> = Tree::node_around;
    let _: fn(&Tree, Range<usize>) -> Vec<Leaf<'_>> = |tree, span| tree.leaves_in(span).collect();
    let _: fn(Kind) -> &'static str = Kind::name;
    implements!(N, L, E, Kind => Ordinary + Copy + Eq + Hash);
}

lrsub::grammar! {
    #[lrsub(kinds = kind, views = view)]
    grammar Named;

    context count: u8;
    skip BLANK = " ";
    token NUM = r"[0-9]";

    pub rule item { #[name(Pair)] _head:NUM ":" _rest:item+ ";" => *count += 1, NUM }
}

#[test]
fn kinds_and_views_are_generated_on_request() {
    const _: [Kind; 5] = [kind::item, kind::item::Pair, kind::NUM, kind::BLANK, kind::COLON];
    type P = view::Pair<'static>;
    type I = view::Item<'static>;
    let _: fn(Node<'static>) -> Option<P> = P::cast;
    let _: fn(Node<'static>) -> Option<I> = I::cast;
    let _: fn(I) -> Node<'static> = I::node;
    let _: fn(P) -> Option<Leaf<'static>> = P::head;
    let _: fn(P) -> Vec<I> = |pair| pair.rest().collect();
    let _: fn(I) -> Node<'static> = |item| match item {
        I::Pair(pair) => pair.node(),
        I::Other(node) => node,
    };
    implements!(P, I => Ordinary + Copy + Eq + Hash);
}

#[test]
fn actions_can_be_run_on_a_tree() {
    let _: fn(&'static Tree) -> Recovered<u8> = Sum::run_actions;
    let _: fn(&mut Parser<Sum>, &'static Tree) -> Recovered<u8> = Parser::run_actions;
    let _: fn(&mut u8, &'static Tree) -> Recovered<()> = Named::run_actions_with;
    let _: fn(&mut Parser<Named>, &mut u8, &'static Tree) -> Recovered<()> =
        Parser::run_actions_with;
}

#[test]
fn a_hunk_has_errors_and_a_tree_and_any_text_has_tokens() {
    use lrsub::{Error, Lexed, tree::Hunk};

    let _: fn(&str) -> Result<Hunk, TreeError> = Sum::hunk;
    let _: fn(&mut Parser<Sum>, &[u8]) -> Result<Hunk, TreeError> = Parser::hunk;
    let _: fn(&Hunk) -> &[Error] = Hunk::errors;
    let _: fn(&Hunk) -> &Tree = Hunk::tree;
    let _: fn(&Hunk) -> Option<Range<usize>> = Hunk::cut_start;
    let _: fn(&Hunk) -> Option<Range<usize>> = Hunk::cut_end;
    let _: [Option<Lexed>; 2] = [Sum::lex("").next(), Sum::parser().lex(b"").next()];
    let _: fn(&Lexed) -> Option<TokenKind> = Lexed::token;
    let _: fn(&Lexed) -> &'static str = Lexed::name;
    let _: fn(&Lexed) -> Range<usize> = Lexed::span;
    let _: fn(&Lexed) -> bool = Lexed::is_unfinished;
    implements!(Hunk, Lexed => Ordinary + Clone + 'static);
}

#[test]
fn a_tree_follows_batches_of_edits() {
    use lrsub::tree::{Changes, Encoding, Lines};

    let _: fn(&Changes) -> &[Range<usize>] = Changes::ranges;
    let _: fn(&Tree) -> Lines<'_> = Tree::lines;
    let _: fn(Lines<'static>) -> usize = Lines::count;
    let _: fn(Lines<'static>, usize, Encoding) -> (usize, usize) = Lines::position;
    let _: fn(Lines<'static>, usize, usize, Encoding) -> usize = Lines::offset;
    implements!(Changes, Lines, Encoding => Ordinary + Clone);

    let mut tree = Sum::tree("1 + 2").unwrap();
    let changes: Result<Changes, TreeError> = tree.update([(4..5, "34"), (0..1, "5")]);
    assert_eq!((changes.unwrap().ranges().len(), &*tree.text()), (2, "5 + 34"));
    assert_ne!(Encoding::Utf8, Encoding::Utf16);
}

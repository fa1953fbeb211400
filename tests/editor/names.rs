//! Kinds and fields.

use lrsub::Grammar;
use lrsub::tree::{Element, Event, Node, Tree};

use crate::texts::{self, Blocks};

lrsub::grammar! {
    #[lrsub(kinds = kind, views = view)]
    pub grammar Shapes;

    skip " ";
    skip NOTE = r"#\w*";
    token N = r"[0-9]";
    token PLUS = "plus";

    pub rule shape {
        #[name(List)] "list" items:N* %% "," _last:"end",
        #[name(Option)] "option" first:(":" word)? mut second:("=" N ";"?)? sign:("+" | "-")?,
        // These groups are one helper.
        #[name(Pairs)] "pairs" (key:N "=" value:N)* ";" (from:N "=" to:N)*,
        #[name(Pairs)] "marked" all:(_:N "=" x:N)+,
        #[name(Inline)] "inline" left:operand ("else" branch)* ";" right:branch,
        #[name(Nested)] "nested" cells:("[" N+ % "," "]")+ % (separator:"|"),
        #[name(Generic)] "generic" r#type:commas<(word "!")> boxed:boxed<N>,
        // So many options leave some as helpers.
        #[name(Wide)] "wide" a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:("h" N)?,
        "plain" (x, y):(N N) PLUS,
    }
    rule word { "w" }
    rule boxed<T> { #[name(Full)] "<" inside:T ">" }
    #[inline] rule operand { "(" inner:N ")", word }
    #[inline] rule branch { test:N "then" body:word }
    #[inline] rule commas<T> { T+ % "," }
}

/// The children that are in a field, after checking that both ways to ask agree.
fn fields(node: Node<'_>) -> String {
    let named: Vec<_> = node.children().filter_map(|it| Some((it.field_name()?, it))).collect();
    for &(name, _) in &named {
        let expected = named.iter().filter(|it| it.0 == name).map(|it| (it.1, it.1.span()));
        assert!(node.fields(name).map(|it| (it, it.span())).eq(expected), "{name} of {node:#}");
    }
    let show = |(name, child): &(_, Element)| match *child {
        Element::Node(node) => format!("{name}:{}", node.text()),
        Element::Leaf(leaf) => format!("{name}:{}", leaf.text()),
    };
    named.iter().map(show).collect::<Vec<_>>().join(" ")
}

fn fields_of(text: &str) -> String {
    let tree = Shapes::tree(text).unwrap();
    assert!(tree.is_valid(), "{text}");
    fields(tree.root())
}

#[test]
fn a_binding_names_the_items_of_a_list_and_not_its_separators() {
    assert_eq!(fields_of("list end"), "last:end");
    assert_eq!(fields_of("list 1, 2 ,3, end"), "items:1 items:2 items:3 last:end");
    assert_eq!(fields_of("nested [1,2] | [3]"), "cells:1 cells:2 separator:| cells:3");
    let long = format!("list {} end", "1,".repeat(700));
    assert_eq!(fields_of(&long), format!("{}last:end", "items:1 ".repeat(700)));
}

#[test]
fn a_binding_on_a_group_names_what_is_not_punctuation() {
    assert_eq!(fields_of("option"), "");
    assert_eq!(fields_of("option :w =1; -"), "first:w second:1 sign:-");
    assert_eq!(fields_of("marked 1=2 3=4"), "all:2 all:4");
    assert_eq!(fields_of("wide a c g h 1"), "a:a c:c g:g h:1");
}

#[test]
fn each_use_of_a_group_has_its_own_names() {
    assert_eq!(fields_of("pairs 1=2 3=4; 5=6"), "key:1 value:2 key:3 value:4 from:5 to:6");
}

#[test]
fn an_inline_rule_with_several_bindings_keeps_them() {
    assert_eq!(fields_of("inline (1); 2 then w"), "left:1 test:2 body:w");
    assert_eq!(fields_of("inline w else 1 then w; 2 then w"), "left:w test:1 body:w test:2 body:w");
    assert_eq!(fields_of("generic w!,w! <1>"), "type:w type:w boxed:<1>");
}

#[test]
fn patterns_and_unknown_names_are_no_fields() {
    assert_eq!(fields_of("plain 1 2 plus"), "");
    let tree = Shapes::tree("list end").unwrap();
    assert_eq!([tree.root().field("items"), tree.root().field("nothing")], [None, None]);
    assert_eq!(Element::Node(tree.root()).field_name(), None);
}

#[test]
fn both_ways_to_ask_for_fields_agree_on_broken_texts() {
    for text in texts::blocks(100) {
        for event in Blocks::tree(&text).unwrap().root().events() {
            if let Event::Enter(node) = event {
                fields(node);
            }
        }
    }
}

fn kinds(tree: &Tree) -> Vec<lrsub::tree::Kind> {
    tree.root().children().map(Element::kind).filter(|it| it.name() != "$skipped").collect()
}

#[test]
fn constants_match_rules_alternatives_tokens_and_skips() {
    let tree = Shapes::tree("generic w! #x <1>").unwrap();
    assert!(matches!(tree.root().kind(), kind::shape::Generic));
    assert_eq!((tree.root().rule(), tree.root().name()), (kind::shape, "shape"));
    assert_eq!(
        kinds(&tree),
        [kind::GENERIC, kind::word, kind::BANG, kind::NOTE, kind::boxed::Full]
    );

    let tree = Shapes::tree("plain 1 2 plus").unwrap();
    assert_eq!(tree.root().kind(), kind::shape);
    assert_eq!(kinds(&tree), [kind::PLAIN, kind::N, kind::N, kind::PLUS]);
    assert_eq!(kind::PLUS_.name(), "+");
}

#[test]
fn alternatives_may_share_a_name_and_a_hole_may_have_one() {
    let kind_of = |text| Shapes::tree(text).unwrap().root().kind();
    assert_eq!([kind_of("pairs;"), kind_of("marked 1=2")], [kind::shape::Pairs; 2]);
    let tree = Blocks::tree("x = 1\nthis is just some prose\ny = 2\n").unwrap();
    use texts::kind::statement::{Assign, Broken};
    assert!(tree.root().nodes().map(Node::kind).eq([Assign, Broken, Assign]));
}

#[test]
fn a_text_with_no_repair_has_the_kind_of_the_start_rule() {
    lrsub::grammar! {
        #[lrsub(kinds = kind)]
        grammar Strict;
        #[never_insert] token N = r"[0-9]";
        pub rule one { #[name(Only)] n:N }
    }
    let tree = Strict::tree("").unwrap();
    assert_eq!((tree.root().kind(), tree.root().field("n")), (kind::one, None));
}

#[test]
fn variants_and_their_fields_are_named_and_print_as_before() {
    #[derive(Grammar)]
    #[lrsub(kinds = kind)]
    #[grammar(token NUM: u8 = r"[0-9]"; left "+";)]
    #[rule("(" Expr ")")]
    #[allow(dead_code, reason = "trees run no actions")]
    enum Expr {
        #[rule(Expr "+" Expr)]
        Add { left: Box<Expr>, right: Box<Expr> },
        #[rule(NUM)]
        Num(u8),
    }
    let tree = Expr::tree("1+(2)").unwrap();
    assert_eq!(tree.to_string(), r#"(Expr (Expr NUM:"1") "+" (Expr "(" (Expr NUM:"2") ")"))"#);
    assert_eq!((tree.root().kind(), &*fields(tree.root())), (kind::Expr::Add, "left:1 right:(2)"));
    assert_eq!(kinds(&tree), [kind::Expr::Num, kind::PLUS, kind::Expr]);
}

#[test]
fn kinds_and_fields_follow_edits() {
    let described = |tree: &Tree| -> Vec<_> {
        let entered = tree.root().events().filter_map(|event| match event {
            Event::Enter(node) => Some((node.kind(), fields(node))),
            _ => None,
        });
        entered.collect()
    };
    let mut tree = crate::lua::Lua::tree("if a then f(1, b) else local x = {y = 2} end").unwrap();
    for (old, new) in
        [("2", "-z"), ("b)", "b, c:d())"), ("y = ", ""), ("if a", "if a.b"), ("1", "nil")]
    {
        let at = tree.text().find(old).unwrap();
        tree.edit(at..at + old.len(), new).unwrap();
        assert_eq!(described(&tree), described(&crate::lua::Lua::tree(&*tree.text()).unwrap()));
    }
}

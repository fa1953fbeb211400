//! Feeds a syntax tree to rowan, and prints rowan's tree.
//!
//! `cargo run --example rowan -- '1 + (2 * 3'`

use lrsub::Grammar;
use lrsub::tree::{Event, Role, Tree};
use rowan::{GreenNodeBuilder, Language, NodeOrToken, SyntaxKind, SyntaxNode, WalkEvent};

lrsub::grammar! {
    grammar Calc;

    skip r"\s+" | r"#[^\n]*";
    token NUM = r"[0-9]+";

    left "+" "-";
    left "*" "/";

    pub rule expr {
        expr ("+" | "-" | "*" | "/") expr => (),
        "(" expr ")" => (),
        NUM => (),
    }
}

/// The kind of the node that is put around each token that a repair touched. No id is this high.
const ERROR: SyntaxKind = SyntaxKind(u16::MAX);

/// The ids of a tree serve as rowan's kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Ids {}

impl Language for Ids {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: SyntaxKind) -> SyntaxKind {
        raw
    }

    fn kind_to_raw(kind: SyntaxKind) -> SyntaxKind {
        kind
    }
}

fn to_rowan(tree: &Tree) -> SyntaxNode<Ids> {
    let mut builder = GreenNodeBuilder::new();
    for event in tree.root().events() {
        match event {
            Event::Enter(node) => builder.start_node(SyntaxKind(node.id())),
            Event::Leave(_) => builder.finish_node(),
            Event::Leaf(leaf) if matches!(leaf.role(), Role::Token | Role::Skipped) => {
                builder.token(SyntaxKind(leaf.id()), &leaf.text());
            }
            Event::Leaf(leaf) => {
                builder.start_node(ERROR);
                builder.token(SyntaxKind(leaf.id()), &leaf.text());
                builder.finish_node();
            }
        }
    }
    SyntaxNode::new_root(builder.finish())
}

fn outline(tree: &Tree) -> String {
    let (mut lines, mut depth) = (String::new(), 0);
    for event in to_rowan(tree).preorder_with_tokens() {
        let WalkEvent::Enter(element) = event else {
            depth -= 1;
            continue;
        };
        let name = tree.name_of(element.kind().0).unwrap_or("ERROR");
        lines += &format!("{}{name}@{:?}", "  ".repeat(depth), element.text_range());
        if let NodeOrToken::Token(token) = element {
            lines += &format!(" {:?}", token.text());
        }
        lines.push('\n');
        depth += 1;
    }
    lines
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or_else(|| "1 + (2 * 3 # no end".into());
    print!("{}", outline(&Calc::tree(&text).unwrap()));
}

#[test]
fn rowan_gets_every_byte_and_every_repair() {
    let text = "(1 # one\n";
    let tree = Calc::tree(text).unwrap();
    assert_eq!(to_rowan(&tree).text(), text);
    let errors = to_rowan(&tree).descendants().filter(|node| node.kind() == ERROR).count();
    assert_eq!(errors, 1);
    assert!(outline(&tree).contains(r##"$skipped@3..8 "# one""##));
}

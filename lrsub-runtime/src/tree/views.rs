//! What generated views call. They show only what was written, and nothing that a repair made up.

use super::slots::SlotKind;
use super::{Element, Kind, Node, Role};

/// The children of `node` in the field `name`, without those that are made up.
pub fn written<'t>(node: Node<'t>, name: &str) -> impl Iterator<Item = Element<'t>> + use<'t> {
    node.fields(name).filter(|child| match *child {
        Element::Node(node) => !is_made_up(node),
        Element::Leaf(leaf) => leaf.role == Role::Token,
    })
}

/// The kind of `node`, if it is of this `rule` and is not made up.
pub fn kind_in(node: Node<'_>, rule: Kind) -> Option<Kind> {
    (node.rule() == rule && !is_made_up(node)).then(|| node.kind())
}

/// Whether its only text is one replaced token, or it has none and a token was inserted. A hole is either.
fn is_made_up(node: Node<'_>) -> bool {
    let mut slot = node.body();
    if slot.length == 0 {
        return node.leaves().any(|leaf| matches!(leaf.role, Role::Inserted | Role::Replaced));
    }
    loop {
        let mut filled = node.tree.slots.children(slot).filter(|child| child.length > 0);
        match (filled.next(), filled.next()) {
            (Some(only), None) => slot = only,
            _ => return slot.kind == SlotKind::Token(Role::Replaced),
        }
    }
}

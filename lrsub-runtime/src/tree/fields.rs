//! The children that a binding names.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use super::slots::{Slot, SlotKind};
use super::{Element, Node, Tree};
use crate::base::Nonterminal;

impl<'t> Node<'t> {
    /// The first child that the binding `name` names, or `None` if it has none, as when an option is absent.
    ///
    /// ```
    /// # use lrsub::Grammar;
    /// lrsub::grammar! {
    ///     grammar Call;
    ///     token NAME = r"\w+";
    ///     pub rule call { callee:NAME "(" arguments:NAME* % "," ")" }
    /// }
    ///
    /// let tree = Call::tree("f(a,b)")?;
    /// let callee = tree.root().field("callee").unwrap();
    /// assert_eq!((callee.span(), callee.field_name()), (0..1, Some("callee")));
    /// assert!(tree.root().fields("arguments").map(|child| child.span()).eq([2..3, 4..5]));
    /// # Ok::<(), lrsub::tree::TreeError>(())
    /// ```
    pub fn field(self, name: &str) -> Option<Element<'t>> {
        self.fields(name).next()
    }

    /// All the children that the binding `name` names, such as the items of a list without its separators.
    pub fn fields(self, name: &str) -> impl Iterator<Item = Element<'t>> + use<'t> {
        let (tree, names) = (self.tree, self.tree.names);
        let field = names.fields.iter().position(|&known| known == name).map(|it| it as u16);
        let (mut level, mut outer) = (Labelled::of_node(self), Vec::new());
        iter::from_fn(move || {
            loop {
                let (field, Some((index, from, label))) = (field?, level.as_mut()?.next()) else {
                    level = outer.pop();
                    continue;
                };
                let slot = tree.slots.get(index);
                if !tree.is_hidden(slot, index) {
                    if label == Some(field) {
                        return Some(self.child(slot, index, from));
                    }
                } else if label.is_some_and(|scope| names.is_in_scope(field, scope)) {
                    outer.extend(level.replace(Labelled::new(tree, slot, from, label)));
                }
            }
        })
    }
}

impl Element<'_> {
    /// The name of the field of its parent that it is in. See [`Node::field`].
    pub fn field_name(self) -> Option<&'static str> {
        let lineage = self.lineage().filter(|_| self.index_in_padding().is_none())?;
        let owner = lineage.last().owner;
        let body = lineage.steps.iter().rposition(|step| step.index == owner.body_index())?;
        let (mut level, mut label) = (Labelled::of_node(owner)?, None);
        for step in &lineage.steps[body + 1..] {
            label = Some(level.nth(step.before)?.2?);
            level = Labelled::new(owner.tree, step.slot, step.from, label);
        }
        owner.tree.names.fields.get(usize::from(label?)).copied()
    }
}

/// The indices of the children of a slot, each with where its padding begins and with its
/// [label](crate::tables::Names::label).
struct Labelled<'t> {
    tree: &'t Tree,
    parent: Slot,
    scope: Option<u16>,
    children: Range<usize>,
    from: usize,
    /// How many symbols of the production have been passed.
    passed: usize,
}

impl<'t> Labelled<'t> {
    fn of_node(node: Node<'t>) -> Option<Self> {
        node.production().map(|_| Self::new(node.tree, node.body(), node.from, None))
    }

    fn new(tree: &'t Tree, parent: Slot, from: usize, scope: Option<u16>) -> Self {
        // A run has all of its production but the list that it adds to.
        let passed = usize::from(parent.height().is_some());
        Self { tree, parent, scope, children: parent.children(), from, passed }
    }
}

impl Iterator for Labelled<'_> {
    type Item = (usize, usize, Option<u16>);

    fn next(&mut self) -> Option<Self::Item> {
        let (index, from) = (self.children.next()?, self.from);
        let slot = self.tree.slots.get(index);
        self.from = slot.end(from);
        // A run belongs to the symbol before it.
        self.passed += usize::from(slot.height().is_none());
        let label = match self.parent.kind {
            // A hunk lacks this symbol, or does not show what it is.
            _ if slot.kind == SlotKind::Node && slot.symbol == Nonterminal::ACCEPT.0 => None,
            SlotKind::Run { height: 1.. } => self.scope,
            _ => self.tree.names.label(self.scope, self.parent.rule, self.passed.checked_sub(1)?),
        };
        Some((index, from, label))
    }
}

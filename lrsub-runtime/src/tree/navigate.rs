//! Goes from an element to those around it, and from a range of text to its elements.

use alloc::vec::Vec;
use core::ops::Range;

use super::lineage::{Direction, Lineage, Step};
use super::{Children, Element, Event, Events, Leaf, Node, Tree};

impl<'t> Element<'t> {
    /// The node that has it as a child. The root has none.
    pub fn parent(self) -> Option<Node<'t>> {
        Some(self.lineage()?.last().owner)
    }

    /// The nodes around it, from its parent out to the root. All of them cost as much as one
    /// [`parent`](Self::parent).
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t>> {
        let steps = self.lineage().map(|lineage| lineage.steps).unwrap_or_default();
        let mut inner = None;
        let owners = steps.into_iter().rev().map(|step| step.owner);
        owners.filter(move |&owner| inner.replace(owner) != Some(owner))
    }

    /// The child of its parent that comes after it, which may be skipped text.
    pub fn next_sibling(self) -> Option<Self> {
        let mut lineage = self.lineage()?;
        let (step, index) = match self.index_in_padding() {
            Some(index) => (lineage.last(), index + 1),
            None => (lineage.move_to_sibling(Direction::Forward)?, 0),
        };
        padding(step).get(index).copied().map(Self::Leaf).or_else(|| step.element())
    }

    /// The child of its parent that comes before it, which may be skipped text.
    pub fn previous_sibling(self) -> Option<Self> {
        let mut lineage = self.lineage()?;
        let mut padding = padding(lineage.last());
        padding.truncate(self.index_in_padding().unwrap_or(usize::MAX));
        let before = || lineage.move_to_sibling(Direction::Backward)?.element();
        padding.pop().map(Self::Leaf).or_else(before)
    }

    /// The first token after it, in whichever node. Only the parser's tokens count: inserted and implied
    /// ones do, and skipped and deleted text does not.
    pub fn next_token(self) -> Option<Leaf<'t>> {
        let mut lineage = self.lineage()?;
        let step = match self.index_in_padding() {
            Some(_) => lineage.move_to_first_token(),
            None => lineage.move_to_token(Direction::Forward),
        };
        step?.element()?.leaf()
    }

    /// The last token before it, as [`next_token`](Self::next_token) counts them.
    pub fn previous_token(self) -> Option<Leaf<'t>> {
        self.lineage()?.move_to_token(Direction::Backward)?.element()?.leaf()
    }

    /// That of its slot, or of the slot that has it as padding.
    pub(super) fn lineage(self) -> Option<Lineage<'t>> {
        match self {
            Self::Node(Node { tree, index, from, .. })
            | Self::Leaf(Leaf { tree, index, from, .. }) => Lineage::of(tree, index, from),
        }
    }

    pub(super) fn index_in_padding(self) -> Option<usize> {
        self.leaf()?.index_in_padding.map(|index| index as usize)
    }
}

/// The skipped and deleted text that is just before the slot, in the same node.
fn padding(step: Step<'_>) -> Vec<Leaf<'_>> {
    Children::padding_of(step.owner, step.index, step.from)
}

/// Gives nodes and leaves the methods of [`Element`] that lead away from it.
macro_rules! as_element {
    ($($name:ident -> $output:ty;)*) => {
        as_element!(Node: $($name -> $output;)*);
        as_element!(Leaf: $($name -> $output;)*);
    };
    ($owner:ident: $($name:ident -> $output:ty;)*) => {
        impl<'t> $owner<'t> {$(
            #[doc = concat!("See [`Element::", stringify!($name), "`].")]
            pub fn $name(self) -> $output {
                Element::$owner(self).$name()
            }
        )*}
    };
}

as_element! {
    parent -> Option<Node<'t>>;
    ancestors -> impl Iterator<Item = Node<'t>>;
    next_sibling -> Option<Element<'t>>;
    previous_sibling -> Option<Element<'t>>;
    next_token -> Option<Leaf<'t>>;
    previous_token -> Option<Leaf<'t>>;
    field_name -> Option<&'static str>;
}

impl Tree {
    /// The leaves that have a byte in `span`, and the empty ones that stand before such a byte, in order.
    /// To get those at the end of the text too, let `span` reach past it.
    ///
    /// ```
    /// # use lrsub::Grammar;
    /// # lrsub::grammar! { grammar Words; skip " "; token WORD = r"\w+"; pub rule words { WORD* } }
    /// let tree = Words::tree("one two three")?;
    /// assert!(tree.leaves_in(5..8).map(|leaf| leaf.text()).eq(["two", " "]));
    /// # Ok::<(), lrsub::tree::TreeError>(())
    /// ```
    pub fn leaves_in(&self, span: Range<usize>) -> impl Iterator<Item = Leaf<'_>> {
        let Range { start, end } = span;
        let leaves = Events::reaching(self.root(), start).filter_map(Event::leaf);
        leaves
            .take_while(move |leaf| start < end && leaf.start < end)
            .filter(move |leaf| leaf.start >= start || leaf.end > start)
    }

    /// The shortest node whose span holds all of `span`, or `None` if that is no part of the text. Of several
    /// that are as short, it is the one that a walk enters last. So an empty `span`, such as a cursor, finds
    /// an empty node that stands there.
    ///
    /// ```
    /// # use lrsub::Grammar;
    /// lrsub::grammar! {
    ///     grammar Nest;
    ///     pub rule pair { "(" inside ")" }
    ///     rule inside { pair* }
    /// }
    ///
    /// let tree = Nest::tree("(())")?;
    /// let around = |span| tree.node_around(span).map(|node| (node.name(), node.span()));
    /// assert_eq!(around(1..2), Some(("pair", 1..3)));
    /// assert_eq!(around(2..2), Some(("inside", 2..2)));
    /// # Ok::<(), lrsub::tree::TreeError>(())
    /// ```
    pub fn node_around(&self, span: Range<usize>) -> Option<Node<'_>> {
        let mut best =
            Some(self.root()).filter(|root| span.start <= span.end && span.end <= root.end)?;
        for event in Events::reaching(best, span.end) {
            match event {
                Event::Enter(Node { start, .. }) | Event::Leaf(Leaf { start, .. })
                    if start > span.start =>
                {
                    break;
                }
                Event::Enter(node) if node.span().len() <= best.span().len() => best = node,
                _ => {}
            }
        }
        Some(best)
    }
}

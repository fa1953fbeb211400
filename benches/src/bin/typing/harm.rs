//! What a half-typed statement does to the rest of the tree.

use std::ops::Range;

use lrsub::tree::{Encoding, Event, Tree};

/// Counts of keys.
#[derive(Default)]
pub struct Harm {
    /// Those that leave the text broken.
    pub broken: usize,
    /// Those of them after which a function that begins outside the typed text lacks its node.
    pub lost_functions: usize,
    /// Those of them after which no error is within a line of the typed text.
    pub far_errors: usize,
}

impl Harm {
    /// Judges `tree`, in which `typed` are the bytes so far, against the `functions` of the finished text.
    pub fn judge(&mut self, tree: &Tree, typed: Range<usize>, functions: &[Function]) {
        if tree.is_valid() {
            return;
        }
        let line = |offset: usize| tree.lines().position(offset, Encoding::Utf8).0;
        let is_near = |span: Range<usize>| {
            line(span.start) <= line(typed.end) + 1 && line(span.end) + 1 >= line(typed.start)
        };
        let found = Function::all_outside(tree, typed.clone());
        self.broken += 1;
        self.lost_functions +=
            usize::from(!functions.iter().all(|it| found.binary_search(it).is_ok()));
        self.far_errors += usize::from(!tree.repairs().iter().any(|repair| is_near(repair.span())));
    }
}

/// Where a function's node starts and ends, as if the typed text were not there.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Function(usize, usize);

impl Function {
    /// Those that begin outside `typed`, in order.
    pub fn all_outside(tree: &Tree, typed: Range<usize>) -> Vec<Self> {
        const KINDS: [&str; 3] = ["FunctionDefinition", "LocalFunction", "AnonymousFunction"];
        let without = |offset: usize| offset - (offset.clamp(typed.start, typed.end) - typed.start);
        // A function that ends with the typed text is taken to end with the last token before that.
        let end = |offset: usize| match (typed.start..=typed.end).contains(&offset) {
            true => tree.bytes()[..typed.start].trim_ascii_end().len(),
            false => tree.bytes()[..offset].trim_ascii_end().len(),
        };
        let spans = tree.root().events().filter_map(|event| match event {
            Event::Enter(node) if KINDS.contains(&node.kind().name()) => Some(node.span()),
            _ => None,
        });
        let outside = spans.filter(|span| !typed.contains(&span.start));
        outside.map(|span| Self(without(span.start), without(end(span.end)))).collect()
    }
}

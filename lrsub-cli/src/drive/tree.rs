//! Shows the runtime's tree of a sentence, without its skipped text. Each line is printed as it is made.

use std::fmt::{self, Display};

use lrsub_runtime::api::inspect;
use lrsub_runtime::tables::Symbol;
use lrsub_runtime::tree::{Element, Event, Tree};
use serde_json::Value;

use super::input::Input;
use crate::console::Console;
use crate::stop::Stop;
use crate::text::printable;

/// Deeper levels are numbered, or a long left-recursive list would take quadratic space.
const MAX_INDENT: usize = 40;

/// Prints an outline, with a line for each node and token.
pub fn print(tree: &Tree, input: &Input, console: &mut Console) -> Result<(), Stop> {
    let margin = "  ".repeat(MAX_INDENT);
    elements(tree).try_for_each(|(depth, element)| {
        let label = match element.leaf().and_then(|leaf| leaf.token()) {
            Some(kind) => input.label(inspect::terminal(kind), element.span()),
            None => printable(element.name()),
        };
        match margin.get(..2 * depth) {
            Some(indent) => console.line(format_args!("{indent}{label}")),
            None => console.line(format_args!("{margin}[{depth}] {label}")),
        }
    })
}

/// An array, with an object for each node and token.
pub fn json(tree: &Tree, input: &Input) -> impl Display {
    fmt::from_fn(move |formatter| {
        formatter.write_str("[")?;
        for (index, (depth, element)) in elements(tree).enumerate() {
            let symbol = Value::from(match element.leaf().and_then(|leaf| leaf.token()) {
                Some(kind) => input.machine.spell(Symbol::Terminal(inspect::terminal(kind))),
                None => printable(element.name()),
            });
            let (comma, span) = (if index == 0 { "" } else { "," }, element.span());
            let (start, end) = (span.start, span.end);
            write!(
                formatter,
                r#"{comma}{{"depth":{depth},"end":{end},"start":{start},"symbol":{symbol}}}"#
            )?;
        }
        formatter.write_str("]")
    })
}

/// The nodes and the tokens from the top down, each with its depth.
fn elements(tree: &Tree) -> impl Iterator<Item = (usize, Element<'_>)> {
    let mut depth = 0;
    tree.root().events().filter_map(move |event| match event {
        Event::Enter(node) => {
            depth += 1;
            Some((depth - 1, Element::Node(node)))
        }
        Event::Leaf(leaf) => leaf.token().map(|_| (depth, Element::Leaf(leaf))),
        Event::Leave(_) => {
            depth -= 1;
            None
        }
    })
}

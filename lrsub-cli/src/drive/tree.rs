//! Shows the runtime's tree of a sentence, without its skipped text.

use std::ops::Range;

use lrsub_runtime::api::inspect;
use lrsub_runtime::base::AsText;
use lrsub_runtime::protocol::KindSource;
use lrsub_runtime::tables::Symbol;
use lrsub_runtime::tree::Event;
use serde_json::json;

use super::fields::List;
use super::findings::Findings;
use super::input::Input;
use crate::args::Format;
use crate::text::printable;

/// Deeper levels are numbered, or a long left-recursive list would take quadratic space.
const MAX_INDENT: usize = 40;

pub fn add_to(findings: &mut Findings, input: &Input, format: Format) {
    let (text, end) = (Some(input.text.as_text()), input.text.len());
    let tokens = KindSource { tokens: &input.tokens(), text, end };
    let tree = match input.machine.syntax.parser().tree_of_tokens(tokens) {
        Ok(tree) => tree,
        Err(error) => return findings.refuse(error.to_string()),
    };
    let (mut depth, mut entries) = (0, List::default());
    let mut add = |depth: usize, symbol: &str, label: &str, Range { start, end }| {
        if format == Format::Json {
            return entries
                .push(json!({ "depth": depth, "symbol": symbol, "start": start, "end": end }));
        }
        let indent = "  ".repeat(depth.min(MAX_INDENT));
        let level = if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() };
        findings.lines.push([indent.as_str(), &level, label].concat());
    };
    for event in tree.root().events() {
        match event {
            Event::Enter(node) => {
                let name = printable(node.name());
                add(depth, &name, &name, node.span());
                depth += 1;
            }
            Event::Leaf(leaf) => {
                let Some(kind) = leaf.token().map(inspect::terminal) else { continue };
                let symbol = input.machine.spell(Symbol::Terminal(kind));
                add(depth, &symbol, &input.label(kind, leaf.span()), leaf.span());
            }
            Event::Leave(_) => depth -= 1,
        }
    }
    findings.fields.set_list("tree", entries);
}

//! The automaton in Graphviz's language.

use lrsub_tablegen::grammar::Symbol;

use super::item_text;
use super::states::{has_conflict, transitions};
use crate::tables::Tables;
use crate::text::printable;

/// Graphviz refuses a quoted string of more than 16 KiB, but joins shorter ones with `+`.
const LONGEST_STRING: usize = 1000;

/// A box for each state with its kernel, a solid edge for each shift and a dashed one for each goto.
pub fn graph(tables: &Tables) -> String {
    let grammar = &tables.definition.grammar;
    let mut text =
        "digraph automaton {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];\n  \
        edge [fontname=monospace];\n"
            .to_owned();
    for (index, state) in tables.automaton.states.iter().enumerate() {
        let items = state.kernel.iter().map(|&it| item_text(grammar, it, |it| grammar.spell(it)));
        let lines = std::iter::once(format!("State {index}")).chain(items);
        let label: Vec<_> = lines.map(|line| quoted(&line, r"\l")).collect();
        let style = if has_conflict(state) { ", style=filled, fillcolor=mistyrose" } else { "" };
        text += &format!("  {index} [label={}{style}];\n", label.join(" + "));
        for (symbol, target) in transitions(state) {
            let style =
                if matches!(symbol, Symbol::Nonterminal(_)) { ", style=dashed" } else { "" };
            let label = quoted(&grammar.spell(symbol), "");
            text += &format!("  {index} -> {} [label={label}{style}];\n", target.0);
        }
    }
    text + "}\n"
}

fn quoted(text: &str, ending: &str) -> String {
    let characters: Vec<_> = printable(text).chars().collect();
    let escape = |piece: &[char]| {
        String::from_iter(piece).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    let pieces: Vec<_> = characters.chunks(LONGEST_STRING).map(escape).collect();
    format!("\"{}{ending}\"", pieces.join("\" + \""))
}

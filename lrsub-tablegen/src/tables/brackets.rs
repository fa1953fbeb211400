//! Finds the tokens that are brackets, so that an error can name one that is never closed.

use lrsub_runtime::tables::Bracket;

use crate::Terminal;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, PatternKind, Symbol};

/// The cells of [`lrsub_runtime::tables::Syntax::brackets`].
///
/// A token such as `(` or `${` is a bracket only if every production pairs those of its shape. Counting
/// is then exact. In a grammar of intervals like `[0, 1)` it would mislead.
pub(super) fn brackets(grammar: &Grammar, analysis: &Analysis) -> Vec<u16> {
    let texts = fixed_texts(grammar);
    let mut cells = Vec::new();
    for (shape, [open, close]) in Bracket::SHAPES.into_iter().enumerate() {
        let excess = |text: &&str| text.matches(open).count().cmp(&text.matches(close).count());
        let steps: Vec<_> = texts.iter().map(|text| excess(text) as isize).collect();
        let is_paired = |right: &[Symbol]| {
            let deepen = |depth: usize, symbol: &Symbol| match symbol {
                Symbol::Terminal(token) => depth.checked_add_signed(steps[token.index()]),
                Symbol::Nonterminal(_) => Some(depth),
            };
            right.iter().try_fold(0, deepen) == Some(0)
        };
        if analysis.useful_rules().all(|rule| is_paired(&grammar.rule(rule).right)) {
            for (&step, token) in steps.iter().zip(0..).filter(|&(&step, _)| step != 0) {
                cells.extend([token, Bracket { shape, opens: step > 0 }.cell()]);
            }
        }
    }
    cells
}

/// For each terminal its text, if that is always the same and has brackets of one shape at most.
fn fixed_texts(grammar: &Grammar) -> Vec<&str> {
    let mut written = vec![Vec::new(); grammar.terminals.len()];
    for pattern in &grammar.patterns {
        let is_fixed = pattern.kind == PatternKind::Literal && pattern.callback.is_none();
        if let Some(Terminal(number)) = pattern.terminal {
            written[usize::from(number)].push(if is_fixed { &*pattern.text } else { "" });
        }
    }
    let texts = grammar.terminals.iter().zip(written).map(|(info, written)| match written[..] {
        _ if info.is_literal => &*info.name,
        [first, ..] if written.iter().all(|&other| other == first) => first,
        _ => "",
    });
    let shapes = |text: &str| Bracket::SHAPES.iter().filter(|&&pair| text.contains(pair)).count();
    texts.map(|text| if shapes(text) == 1 { text } else { "" }).collect()
}

//! What sort of token each terminal is to a reader, from its spelling and its place in the grammar.

use lrsub_runtime::tables::Shape;

use super::TerminalInfo;
use crate::Terminal;
use crate::grammar::{Grammar, PatternKind, Symbol};
use crate::scanner::Dfa;

/// The shape of `terminal`, whose text is `sample` if it is made up.
pub(super) fn shape(grammar: &Grammar, terminal: Terminal, sample: &str) -> Shape {
    let info = grammar.terminal(terminal);
    let text = if info.is_literal { &info.name } else { sample };
    let is_word = text.contains(is_letter);
    match text {
        _ if grammar.is_hidden(terminal) => Shape::Hole,
        _ if grammar.layout.as_ref().is_some_and(|it| it.line_end == Some(terminal)) => {
            Shape::Separator
        }
        _ if grammar.is_unwritten(terminal) => Shape::Sign,
        _ if !text.is_empty() && text.trim().is_empty() => Shape::Separator,
        _ if has_many_texts(grammar, terminal) => Shape::Value,
        _ if text.ends_with(['(', '[', '{']) => Shape::Opening,
        _ if is_word && stands_for_a_value(grammar, terminal) => Shape::Constant,
        _ if is_word => Shape::Word,
        _ if text.starts_with([')', ']', '}']) => Shape::Closing,
        "," | ";" => Shape::Separator,
        _ => Shape::Sign,
    }
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A token from outside is taken to have many, unless it is written as a literal.
fn has_many_texts(grammar: &Grammar, terminal: Terminal) -> bool {
    let mut patterns =
        grammar.patterns.iter().filter(|it| it.terminal == Some(terminal)).peekable();
    !grammar.terminal(terminal).is_literal
        && (patterns.peek().is_none()
            || patterns.any(|it| it.kind != PatternKind::Literal || it.callback.is_some()))
}

/// Whether some rule is just `word` in one alternative, and just a token of many texts in another.
fn stands_for_a_value(grammar: &Grammar, word: Terminal) -> bool {
    let units = || {
        grammar.rules.iter().filter_map(|rule| match rule.right[..] {
            [Symbol::Terminal(only)] if !grammar.is_hidden(only) => Some((rule.left, only)),
            _ => None,
        })
    };
    let has_value =
        |rule| units().any(|(left, only)| left == rule && has_many_texts(grammar, only));
    units().any(|(left, only)| only == word && has_value(left))
}

/// The text of a hole: that of the cheapest phrase of its rule, or none if that needs another hole.
pub(super) fn hole_sample(
    grammar: &Grammar,
    hole: Terminal,
    terminals: &[TerminalInfo],
    cheapest_rules: &[u16],
    dfa: &Dfa,
) -> Option<String> {
    let mut pending = vec![Symbol::Nonterminal(grammar.terminal(hole).stands_for?)];
    let mut text = String::new();
    for _ in 0..MAX_EXPANSION {
        match pending.pop() {
            None => return Some(text),
            Some(Symbol::Terminal(token)) if grammar.is_hidden(token) => break,
            Some(Symbol::Terminal(token)) if grammar.is_unwritten(token) => {}
            Some(Symbol::Terminal(token)) => {
                // In another mode a separator may be text, so there it only parts two words.
                let sample = &terminals[token.index()].sample;
                let joins_words = text.ends_with(is_letter) && sample.starts_with(is_letter);
                if joins_words || !text.is_empty() && dfa.modes.len() <= 1 {
                    text += if grammar.patterns.is_empty() { " " } else { &dfa.separator };
                }
                text += sample;
            }
            Some(Symbol::Nonterminal(left)) => {
                let rule = Some(cheapest_rules[left.index()]).filter(|&rule| rule != 0)?;
                pending.extend(grammar.rules[usize::from(rule)].right.iter().rev());
            }
        }
    }
    None
}

/// The most symbols that are expanded for the text of a hole.
const MAX_EXPANSION: usize = 256;

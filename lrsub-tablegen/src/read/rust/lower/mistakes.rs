//! Gives the grammar its known mistakes, once all its tokens are numbered.

use std::collections::HashMap;

use super::Output;
use super::terminals::Terminals;
use crate::grammar::{Mistake, Piece};
use crate::read::rust::Extent;
use crate::read::rust::syntax::{Name, Source};

pub fn declare(source: &Source, terminals: &Terminals, output: &mut Output) {
    let Output { grammar, report, .. } = output;
    let mut known = HashMap::new();
    for declaration in &source.mistakes {
        let advice = "after `for` comes the token that should have been written";
        let meant = declaration.meant.as_ref();
        let meant = meant.and_then(|name| terminals.find(name, advice, source, report));
        let usual =
            |meant| format!("{} writes {}", source.interface.name, grammar.terminal(meant).shown());
        let message = declaration.message.clone().or(meant.map(usual)).unwrap_or_default();
        for names in &declaration.patterns {
            let piece = |name: &Name| match name.is_literal {
                true => Some(Piece::Text(name.text.clone())),
                false => {
                    let advice = format!("write `{:?}` for that very text", name.text);
                    terminals.find(name, &advice, source, report).map(Piece::Token)
                }
            };
            let Some(pattern) = names.iter().map(piece).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let extent = Extent { first: names[0].span, last: names[names.len() - 1].span };
            if let Some(first) = known.insert(pattern.clone(), extent) {
                let error = report.error(extent, "this mistake is declared twice");
                error.label(first, "it is also declared here");
            }
            grammar.mistakes.push(Mistake { pattern, meant, message: message.clone() });
        }
    }
}

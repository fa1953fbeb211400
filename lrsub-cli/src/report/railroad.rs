//! Draws a nonterminal as a railroad diagram.

use lrsub_tablegen::Nonterminal;
use lrsub_tablegen::grammar::{Grammar, Symbol};
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use crate::tables::Tables;
use crate::text::printable;

/// How many characters of names fit on a track before it wraps.
const TRACK_WIDTH: usize = 90;
/// What a box adds to a name, in characters.
const BOX_WIDTH: usize = 5;

type Piece = Box<dyn Node>;

pub fn diagram(tables: &Tables, left: Nonterminal) -> String {
    let grammar = &tables.definition.grammar;
    let rules = tables.analysis.rules_of(left).iter();
    let rights: Vec<_> = rules.map(|&rule| &grammar.rule(rule).right[..]).collect();
    let body = list(grammar, Symbol::Nonterminal(left), &rights)
        .unwrap_or_else(|| choice(grammar, &rights));
    let track: Vec<Piece> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(track));
    let width = diagram.width().to_string();
    diagram.attr("width".into()).or_insert(width);
    diagram.to_string()
}

/// A loop, if `own` is only recursive at one end of its productions, and always the same end.
fn list(grammar: &Grammar, own: Symbol, rights: &[&[Symbol]]) -> Option<Piece> {
    let (recursive, bases): (Vec<_>, Vec<_>) =
        rights.iter().copied().partition(|it| it.contains(&own));
    let is_left = recursive.first()?.starts_with(&[own]);
    let steps = recursive.into_iter().map(|right| {
        let step = if is_left { right.strip_prefix(&[own]) } else { right.strip_suffix(&[own]) };
        step.filter(|step| !step.contains(&own))
    });
    let steps = steps.collect::<Option<Vec<_>>>()?;
    if let ([base @ [_, ..]], [step]) = (&bases[..], &steps[..]) {
        let between = if is_left { step.strip_suffix(*base) } else { step.strip_prefix(*base) };
        // The way back is read from right to left, so it can hold only one symbol.
        if let Some(separator @ ([] | [_])) = between {
            return Some(Box::new(Repeat::new(
                sequence(grammar, base),
                sequence(grammar, separator),
            )));
        }
    }
    let repeated: Piece = Box::new(Optional::new(Repeat::new(choice(grammar, &steps), Empty)));
    let base = choice(grammar, &bases);
    Some(Box::new(Sequence::new(if is_left { vec![base, repeated] } else { vec![repeated, base] })))
}

fn choice(grammar: &Grammar, rights: &[&[Symbol]]) -> Piece {
    match rights {
        [only] => sequence(grammar, only),
        _ => Box::new(Choice::new(rights.iter().map(|right| sequence(grammar, right)).collect())),
    }
}

fn sequence(grammar: &Grammar, symbols: &[Symbol]) -> Piece {
    let (mut tracks, mut track, mut width) = (Vec::new(), Vec::<Piece>::new(), 0);
    for &symbol in symbols {
        let name = printable(&grammar.spell(symbol));
        if width > 0 && width + name.len() > TRACK_WIDTH {
            tracks.push(Sequence::new(std::mem::take(&mut track)));
            width = 0;
        }
        width += name.len() + BOX_WIDTH;
        track.push(match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(name)),
            Symbol::Nonterminal(it) => {
                Box::new(Link::new(NonTerminal::new(name), format!("#n{}", it.0)))
            }
        });
    }
    match (tracks.is_empty(), track.is_empty()) {
        (true, true) => Box::new(Empty),
        (true, false) => Box::new(Sequence::new(track)),
        (false, _) => {
            tracks.push(Sequence::new(track));
            Box::new(Stack::new(tracks))
        }
    }
}

//! Finds where a derivation could have been another, and shows both.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

use super::forest::{Event, NodeId, ParseForest, Part};
use crate::base::{Escaped, Nonterminal, ShortText};
use crate::protocol::{Cause, Failure};
use crate::scanner::Token;
use crate::tables::Syntax;

/// A derivation is shown down to this many levels. The two differ right below the top.
const MAX_LEVELS: usize = 4;
/// It is cut after about this many bytes.
const MAX_LENGTH: usize = 200;
/// A longer token is shown by its name.
const MAX_TOKEN_LENGTH: usize = 24;

/// A nonterminal that derives its tokens by two productions, or divides them in two ways.
pub struct Ambiguity {
    symbol: NodeId,
    /// The node with two ways: the nonterminal, or the rest of its production.
    fork: NodeId,
    /// The number of its first token.
    pub start: usize,
}

/// The ambiguities in the first derivation of `root`, each before those around it.
pub fn find(forest: &ParseForest, root: Part) -> impl Iterator<Item = Ambiguity> {
    let (mut open, mut position) = (Vec::new(), 0);
    forest.walk_first(root).filter_map(move |event| {
        match event {
            Event::Enter(Part::Token) => position += 1,
            Event::Enter(Part::Node(node)) => {
                open.extend(forest.node(node).symbol.map(|_| (node, None, position)));
                if forest.ways_of(node).nth(1).is_some() {
                    open.last_mut()?.1.get_or_insert(node);
                }
            }
            Event::Enter(_) => {}
            Event::Leave => {
                let (symbol, fork, start) = open.pop()?;
                return Some(Ambiguity { symbol, fork: fork?, start });
            }
        }
        None
    })
}

/// A nonterminal of a derivation, which lists them from the top down and from left to right.
struct Phrase {
    symbol: Nonterminal,
    tokens: Range<usize>,
    level: usize,
}

/// What an ambiguity is described with.
pub struct Describer<'a> {
    pub syntax: &'a Syntax,
    pub forest: &'a ParseForest,
    /// The input's tokens, with its end.
    pub tokens: &'a [Token],
    pub text: Option<&'a [u8]>,
}

impl Describer<'_> {
    #[cold]
    pub fn failure<E>(&self, ambiguity: &Ambiguity) -> Failure<E> {
        let derivations = [false, true].map(|is_second| self.phrases(ambiguity, is_second));
        // What both have in common is shown as plain text, so that the difference stands out.
        let mut surplus = BTreeMap::<_, isize>::new();
        let key = |phrase: &Phrase| (phrase.symbol, phrase.tokens.start, phrase.tokens.end);
        for (phrases, sign) in derivations.iter().zip([1, -1]) {
            phrases.iter().for_each(|phrase| *surplus.entry(key(phrase)).or_default() += sign);
        }
        let differs = |phrase: &Phrase| phrase.level == 0 || surplus[&key(phrase)] != 0;
        let mut shown = derivations.each_ref().map(|phrases| self.show(phrases, differs));
        if shown[0] == shown[1] {
            shown = derivations.each_ref().map(|phrases| self.show(phrases, |_| true));
        }
        let [one, other] = shown;
        let Phrase { symbol, tokens, .. } = &derivations[0][0];
        let name = self.name(*symbol);
        let message = if one == other {
            format!("ambiguous `{name}`: two derivations both read as `{one}`")
        } else {
            format!("ambiguous `{name}`: either `{one}` or `{other}`")
        };
        let first = self.tokens[tokens.start];
        let end = self.tokens[tokens.clone()].last().map_or(first.start, |last| last.end);
        let cause = Cause::Ambiguous(ShortText::of(&message));
        Failure { token: Token { end, ..first }, index: tokens.start, cause }
    }

    fn phrases(&self, ambiguity: &Ambiguity, mut is_second: bool) -> Vec<Phrase> {
        // In a cycle the fork comes round again, and then it must take its first way.
        let choose = |node| {
            let turns = node == ambiguity.fork && core::mem::take(&mut is_second);
            self.forest.ways_of(node).take(1 + usize::from(turns)).last().unwrap_or_default()
        };
        let (mut phrases, mut position, mut level) = (Vec::new(), ambiguity.start, 0);
        for event in self.forest.walk(Part::Node(ambiguity.symbol), choose) {
            match event {
                Event::Enter(Part::Token) => position += 1,
                Event::Enter(Part::Node(node)) => {
                    let node = self.forest.node(node);
                    let Some(symbol) = node.symbol else { continue };
                    let tokens = position..position + node.width as usize;
                    phrases.push(Phrase { symbol, tokens, level });
                    level += 1;
                }
                Event::Enter(_) => {}
                Event::Leave => level -= 1,
            }
        }
        phrases
    }

    /// Writes the tokens with brackets around those of `phrases` that are marked.
    fn show(&self, phrases: &[Phrase], is_marked: impl Fn(&Phrase) -> bool) -> String {
        let (mut shown, mut open) = (String::new(), Vec::<&Phrase>::new());
        let mut position = phrases[0].tokens.start;
        for next in phrases.iter().filter(|it| it.level < MAX_LEVELS).map(Some).chain([None]) {
            let is_over = |phrase: &mut &Phrase| next.is_none_or(|next| next.level <= phrase.level);
            while let Some(over) = open.pop_if(is_over) {
                self.write_tokens(&mut shown, position..over.tokens.end);
                shown.truncate(shown.trim_end_matches(' ').len());
                shown.push_str("] ");
                position = over.tokens.end;
            }
            let Some(next) = next.filter(|next| is_marked(next)) else { continue };
            if shown.len() > MAX_LENGTH {
                shown.push('…');
                break;
            }
            self.write_tokens(&mut shown, position..next.tokens.start);
            _ = write!(shown, "{}[", self.name(next.symbol));
            position = next.tokens.start;
            open.push(next);
        }
        shown.trim_end().into()
    }

    /// Writes a space after each token, and leaves out the middle of a long run.
    fn write_tokens(&self, shown: &mut String, range: Range<usize>) {
        for (index, token) in self.tokens[range.clone()].iter().enumerate() {
            if range.len() > 7 && (3..range.len() - 3).contains(&index) {
                shown.push_str(if index == 3 { "… " } else { "" });
                continue;
            }
            let text = self.text.and_then(|text| text.get(token.start..token.end));
            let name = self.syntax.terminal(token.kind).name.as_bytes();
            let text = text.filter(|text| (1..=MAX_TOKEN_LENGTH).contains(&text.len()));
            _ = write!(shown, "{} ", Escaped(text.unwrap_or(name)));
        }
    }

    fn name(&self, symbol: Nonterminal) -> Escaped<'static> {
        Escaped(self.syntax.nonterminals[symbol.index()].name.as_bytes())
    }
}

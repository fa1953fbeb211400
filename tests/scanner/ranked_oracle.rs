//! Random conditional patterns, and a slow way to list their matches that knows nothing of automata.

use std::cmp::Reverse;

use fastrand::Rng;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::diagnostic::Place;
use lrsub_tablegen::grammar::{Grammar, NamedPattern, Pattern, PatternKind};

use crate::lexicons::add;
use crate::oracle::{Regex, word};

/// A token or skipped text, where it ends, and whether it is doubtful.
pub type Reading = (Option<Terminal>, usize, bool);

/// One top-level alternative of a pattern.
struct Alternative {
    pattern: usize,
    body: Regex,
    /// Each with whether it is negative.
    lookaheads: Vec<(Regex, bool)>,
}

#[derive(Default)]
pub struct RankedOracle {
    pub grammar: Grammar,
    alternatives: Vec<Alternative>,
}

impl RankedOracle {
    /// Only the last pattern may be a skip, so each has an outcome of its own.
    pub fn random(rng: &mut Rng) -> Self {
        let mut oracle = Self::default();
        let count = rng.usize(1..=6);
        for index in 0..count {
            let is_skip = index + 1 == count && rng.u8(..3) == 0;
            let mut pattern = Pattern {
                is_contextual: !is_skip && rng.u8(..3) == 0,
                guard: (rng.u8(..8) == 0).then_some(0),
                priority: rng.i32(0..2),
                place: Place(index as u32),
                ..Pattern::default()
            };
            if rng.u8(..4) == 0 {
                let word = word(rng);
                let body =
                    Regex::Sequence(word.iter().map(|&c| Regex::Class(vec![c], true)).collect());
                oracle.alternatives.push(Alternative {
                    pattern: index,
                    body,
                    lookaheads: Vec::new(),
                });
                pattern.text = String::from_iter(word);
            } else {
                let texts = (0..rng.u8(1..=2)).map(|_| oracle.add_alternative(index, rng));
                (pattern.text, pattern.kind) =
                    (Vec::from_iter(texts).join("|"), PatternKind::Regex);
            }
            let name = if is_skip { "skip".into() } else { format!("T{index}") };
            add(&mut oracle.grammar, &name, pattern);
        }
        rng.shuffle(&mut oracle.grammar.named_patterns);
        oracle
    }

    /// Gives its text, in which some parts are named patterns.
    fn add_alternative(&mut self, pattern: usize, rng: &mut Rng) -> String {
        let regex = |rng: &mut Rng| {
            let depth = rng.u32(0..=2);
            Regex::random(rng, depth)
        };
        let (body, count) = (regex(rng), [0, 0, 1, 1, 1, 2][rng.usize(..6)]);
        let lookaheads: Vec<_> = (0..count).map(|_| (regex(rng), rng.bool())).collect();
        let named = &mut self.grammar.named_patterns;
        let rename = &mut |text: String| {
            if rng.u8(..5) > 0 {
                return text;
            }
            let (name, kind) = (format!("P{}", named.len()), PatternKind::Regex);
            named.push(NamedPattern { name: name.clone(), text, kind, place: Place(0) });
            format!("(?&{name})")
        };
        let mut text = body.spell(rename);
        for (regex, is_negative) in &lookaheads {
            let sign = if *is_negative { '!' } else { '=' };
            let lookahead = format!("(?{sign}{})", regex.spell(rename));
            text += &rename(lookahead);
        }
        self.alternatives.push(Alternative { pattern, body, lookaheads });
        rename(text)
    }

    /// Every match at `start`, the best first, up to the first that cannot be refused.
    pub fn readings(&self, text: &[u8], start: usize, is_open_ended: bool) -> Vec<Reading> {
        let mut all = Vec::new();
        for (index, alternative) in self.alternatives.iter().enumerate() {
            let pattern = &self.grammar.patterns[alternative.pattern];
            let may_be_refused = pattern.is_contextual || pattern.guard.is_some();
            let is_conditional = may_be_refused || !alternative.lookaheads.is_empty();
            for end in alternative.body.ends(text, [start].into(), &mut 0) {
                if let Some(is_doubtful) = alternative.doubt(text, end, is_open_ended) {
                    let is_literal = pattern.kind == PatternKind::Literal;
                    let rank =
                        (Reverse((end, pattern.priority, is_literal, is_conditional)), index);
                    all.push((rank, (pattern.terminal, end, is_doubtful), may_be_refused));
                }
            }
        }
        all.sort();
        let count = all
            .iter()
            .take_while(|(_, reading, may_be_refused)| reading.2 || *may_be_refused)
            .count();
        all.into_iter().take(count + 1).map(|(_, reading, _)| reading).collect()
    }
}

impl Alternative {
    /// Whether its lookaheads are in doubt at `end`, or `None` if one fails.
    fn doubt(&self, text: &[u8], end: usize, is_open_ended: bool) -> Option<bool> {
        let mut is_doubtful = false;
        for (regex, is_negative) in &self.lookaheads {
            let mut furthest = end;
            let matches = !regex.ends(text, [end].into(), &mut furthest).is_empty();
            if is_open_ended && !matches && furthest == text.len() {
                is_doubtful = true;
            } else if matches == *is_negative {
                return None;
            }
        }
        Some(is_doubtful)
    }
}

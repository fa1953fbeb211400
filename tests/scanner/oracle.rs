//! Random patterns, and a slow scanner for them that knows nothing of automata.

use std::collections::BTreeSet;

use fastrand::Rng;
use lrsub_runtime::scanner::{Modes, Token};
use lrsub_tablegen::Terminal;
use lrsub_tablegen::diagnostic::Place;
use lrsub_tablegen::grammar::{Grammar, ModeId, ModeSwitch, Pattern, PatternKind};

use crate::lexicons::{add, mirror};

const ALPHABET: [char; 9] = ['a', 'a', 'a', 'b', 'b', 'c', '\n', 'é', '→'];

#[derive(Debug)]
pub enum Regex {
    /// One of these characters, or with `false` any other.
    Class(Vec<char>, bool),
    Sequence(Vec<Regex>),
    Either(Box<[Regex; 2]>),
    Star(Box<Regex>),
    /// At least and at most so many times.
    Counted(Box<Regex>, usize, Option<usize>),
}

impl Regex {
    /// Never matches the empty string.
    pub fn random(rng: &mut Rng, depth: u32) -> Self {
        let part = |rng: &mut Rng| Self::random(rng, depth - 1);
        match if depth == 0 { 0 } else { rng.u8(..9) } {
            0 | 1 => Self::Class(word(rng), rng.u8(..4) > 0),
            2 | 3 => Self::Sequence(vec![part(rng), part(rng)]),
            4 => Self::Either(Box::new([part(rng), part(rng)])),
            5 => Self::Counted(Box::new(part(rng)), rng.usize(1..=2), rng.bool().then_some(3)),
            _ => {
                let mut parts: Vec<_> = (0..rng.usize(1..=2)).map(|_| part(rng)).collect();
                parts.insert(rng.usize(..=parts.len()), Self::Star(Box::new(part(rng))));
                Self::Sequence(parts)
            }
        }
    }

    /// `rename` may put something that means the same in the place of each part.
    pub fn spell(&self, rename: &mut dyn FnMut(String) -> String) -> String {
        let text = match self {
            Self::Class(members, true) => format!("[{}]", String::from_iter(members)),
            Self::Class(members, false) => format!("[^{}]", String::from_iter(members)),
            Self::Sequence(parts) => parts.iter().map(|part| part.spell(rename)).collect(),
            Self::Either(parts) => {
                format!("({}|{})", parts[0].spell(rename), parts[1].spell(rename))
            }
            Self::Star(part) => format!("({})*", part.spell(rename)),
            Self::Counted(part, min, None) => format!("({}){{{min},}}", part.spell(rename)),
            Self::Counted(part, min, Some(max)) => {
                format!("({}){{{min},{max}}}", part.spell(rename))
            }
        };
        rename(text)
    }

    /// Where the matches that begin at `starts` end. `furthest` rises to the end of any partial match.
    pub fn ends(
        &self,
        text: &[u8],
        starts: BTreeSet<usize>,
        furthest: &mut usize,
    ) -> BTreeSet<usize> {
        let ends: BTreeSet<usize> = match self {
            Self::Class(members, inside) => {
                let step = |&start: &usize| {
                    let next = character(text, start).filter(|c| members.contains(c) == *inside);
                    next.map(|next| start + next.len_utf8())
                };
                starts.iter().filter_map(step).collect()
            }
            Self::Sequence(parts) => {
                parts.iter().fold(starts, |at, part| part.ends(text, at, furthest))
            }
            Self::Either(parts) => {
                parts.iter().flat_map(|part| part.ends(text, starts.clone(), furthest)).collect()
            }
            Self::Star(part) => part.repeat(None, text, starts, furthest),
            Self::Counted(part, min, max) => {
                let starts = (0..*min).fold(starts, |at, _| part.ends(text, at, furthest));
                part.repeat(max.map(|max| max - min), text, starts, furthest)
            }
        };
        *furthest = ends.last().map_or(*furthest, |&end| end.max(*furthest));
        ends
    }

    fn repeat(
        &self,
        most: Option<usize>,
        text: &[u8],
        starts: BTreeSet<usize>,
        furthest: &mut usize,
    ) -> BTreeSet<usize> {
        let (mut all, mut new, mut count) = (starts.clone(), starts, 0);
        while !new.is_empty() && Some(count) != most {
            new = self.ends(text, new, furthest);
            new.retain(|&end| all.insert(end));
            count += 1;
        }
        all
    }
}

pub fn word(rng: &mut Rng) -> Vec<char> {
    (0..rng.usize(1..=3)).map(|_| ALPHABET[rng.usize(..ALPHABET.len())]).collect()
}

fn character(text: &[u8], offset: usize) -> Option<char> {
    text[offset..text.len().min(offset + 4)].utf8_chunks().next()?.valid().chars().next()
}

/// Mostly of the patterns' characters, with long repeats, strangers and broken UTF-8.
pub fn random_text(rng: &mut Rng) -> Vec<u8> {
    let strangers: [&[u8]; 5] = ["§".as_bytes(), "è".as_bytes(), b"\xff", b"\xe2\x86", b"z"];
    let mut text = Vec::new();
    for _ in 0..rng.usize(..10) {
        let word = String::from_iter(word(rng));
        match rng.u8(..10) {
            0 => text.extend(strangers[rng.usize(..strangers.len())]),
            1 => text.extend(word.repeat(rng.usize(8..20)).bytes()),
            _ => text.extend(word.bytes()),
        }
    }
    text
}

pub struct Oracle {
    pub grammar: Grammar,
    regexes: Vec<Regex>,
}

impl Oracle {
    /// With `may_tie`, patterns may share a priority.
    pub fn random(rng: &mut Rng, may_tie: bool) -> Self {
        let mut oracle = Self { grammar: Grammar::default(), regexes: Vec::new() };
        let modes = if rng.u8(..4) == 0 { 2 } else { 1 };
        for index in 0..rng.u8(modes..=6) {
            let (regex, text, kind) = if rng.u8(..3) == 0 {
                let word = word(rng);
                let parts = word.iter().map(|&c| Regex::Class(vec![c], true)).collect();
                (Regex::Sequence(parts), String::from_iter(word), PatternKind::Literal)
            } else {
                let depth = rng.u32(1..=3);
                let regex = Regex::random(rng, depth);
                let text = regex.spell(&mut |text| text);
                (regex, text, PatternKind::Regex)
            };
            let switches = [ModeSwitch::Push(ModeId(1)), ModeSwitch::Pop, ModeSwitch::Stay];
            let pattern = Pattern {
                text,
                kind,
                priority: if may_tie {
                    rng.i32(0..2)
                } else {
                    rng.i32(0..4) * 8 + i32::from(index)
                },
                mode: ModeId(index % modes),
                switch: if modes > 1 { switches[rng.usize(..3)] } else { ModeSwitch::Stay },
                callback: (rng.u8(..20) == 0).then(|| "mirror".into()),
                place: Place(index.into()),
                ..Pattern::default()
            };
            // Every mode has a token, so none is silent.
            let skips = index >= modes && rng.u8(..5) == 0;
            let name = if skips { "skip".into() } else { format!("T{index}") };
            add(&mut oracle.grammar, &name, pattern);
            oracle.regexes.push(regex);
        }
        oracle
    }

    /// The patterns of `mode` with the best claim at `start`, where they end, and how far any got.
    pub fn best(&self, text: &[u8], start: usize, mode: ModeId) -> (Vec<&Pattern>, usize, usize) {
        let mut furthest = start;
        let mut claims = Vec::new();
        for (pattern, regex) in self.grammar.patterns.iter().zip(&self.regexes) {
            if pattern.mode == mode
                && let Some(&end) = regex.ends(text, [start].into(), &mut furthest).last()
            {
                claims
                    .push(((end, pattern.priority, pattern.kind == PatternKind::Literal), pattern));
            }
        }
        let best = claims.iter().map(|claim| claim.0).max().unwrap_or_default();
        let winners = claims.iter().filter(|claim| claim.0 == best).map(|claim| claim.1);
        (winners.collect(), best.0, furthest)
    }

    pub fn tokens(&self, text: &[u8]) -> Vec<Token> {
        let (mut tokens, mut start, mut stack) = (Vec::new(), 0, Vec::new());
        while start < text.len() {
            let mode = stack.last().copied().unwrap_or_default();
            let (winners, end, furthest) = self.best(text, start, mode);
            let (kind, end) = match winners[..] {
                [] => (Some(Terminal::INVALID), self.end_of_invalid(text, start, furthest, mode)),
                [winner, ..] => {
                    let ties = |other: &&Pattern| meaning(other) != meaning(winner);
                    assert!(!winners.iter().any(ties), "an unreported tie: {winners:?}");
                    apply(winner, text, start..end, &mut stack)
                }
            };
            tokens.extend(kind.map(|kind| Token { kind, start, end }));
            start = end;
        }
        tokens
    }

    fn end_of_invalid(&self, text: &[u8], start: usize, furthest: usize, mode: ModeId) -> usize {
        if furthest > start {
            return (start + 1..furthest).find(|&at| text[at] == b'\n').unwrap_or(furthest);
        }
        let is_utf8 = character(text, start).is_some();
        let mut end = start;
        while end < text.len()
            && character(text, end).is_some() == is_utf8
            && self.best(text, end, mode).2 == end
        {
            end += character(text, end).map_or(1, char::len_utf8);
        }
        end
    }
}

fn meaning(pattern: &Pattern) -> (Option<Terminal>, ModeSwitch, bool) {
    (pattern.terminal, pattern.switch, pattern.callback.is_some())
}

fn apply(
    pattern: &Pattern,
    text: &[u8],
    span: std::ops::Range<usize>,
    stack: &mut Vec<ModeId>,
) -> (Option<Terminal>, usize) {
    let mut end = span.end;
    if pattern.callback.is_some() {
        let Some(length) = mirror(&text[span], &text[end..]) else {
            return (Some(Terminal::INVALID), text.len());
        };
        end += length - 1;
        end += character(text, end).map_or(1, char::len_utf8);
    }
    match pattern.switch {
        ModeSwitch::Push(_) if stack.len() == Modes::MAX_DEPTH => {
            return (Some(Terminal::INVALID), end);
        }
        ModeSwitch::Push(mode) => stack.push(mode),
        ModeSwitch::Pop => _ = stack.pop(),
        ModeSwitch::Stay => {}
    }
    (pattern.terminal, end)
}

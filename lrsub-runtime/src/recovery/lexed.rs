//! The input as recovery holds it: every token, with how it is laid out.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::change::{Change, Cost, least_price};
use super::lookup::Lookups;
use super::table::count_below;
use crate::base::Terminal;
use crate::engine::Driver;
use crate::protocol::Invalid;
use crate::scanner::{Token, past_mark};
use crate::tables::Syntax;

const TAB_WIDTH: u16 = 4;

/// Indentations that differ by no more than this are taken to be the same.
const SLACK: u16 = 1;

/// A token and its place on the page.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub start: usize,
    pub end: usize,
    /// From 1, or 0 if the text is not known.
    pub line: u32,
    pub kind: Terminal,
    /// If it is invalid text that begins like a token, that token. Otherwise [`Terminal::END`].
    pub begun: Terminal,
    /// That of the line which it starts on.
    pub indentation: u16,
    /// If it is the first on its line: by how many levels that line is indented more than the last.
    pub step: Option<i8>,
}

impl Entry {
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn new(Token { kind, start, end }: Token, begun: Terminal) -> Self {
        Self { start, end, line: 0, kind, begun, indentation: 0, step: None }
    }

    pub fn token(&self) -> Token {
        Token { kind: self.kind, start: self.start, end: self.end }
    }

    pub fn is_deeper_than(&self, other: &Self) -> bool {
        self.indentation.saturating_sub(other.indentation) > SLACK
    }
}

/// What every part of recovery reads.
pub struct Lexed<'a> {
    pub syntax: &'static Syntax,
    pub lookup: Lookups<'a>,
    /// The last is the end of input.
    pub entries: &'a [Entry],
    pub text: Option<&'a [u8]>,
    /// What is wrong with the invalid tokens, by their numbers.
    pub flaws: &'a [(usize, Invalid)],
    /// The price of the cheapest edit.
    pub least_price: Cost,
}

impl<'a> Lexed<'a> {
    pub fn new(
        syntax: &'static Syntax,
        lookup: Lookups<'a>,
        entries: &'a mut [Entry],
        text: Option<&'a [u8]>,
        flaws: &'a [(usize, Invalid)],
    ) -> Self {
        if let Some(text) = text {
            lay_out(entries, text);
        }
        let least_price = least_price(syntax, !flaws.is_empty());
        Self { syntax, lookup, entries, text, flaws, least_price }
    }

    /// Whether one token always decides on one action, as it must with no heap.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        Driver::of(&self.syntax.tables) == Driver::Lr
    }

    /// The position after the end of input, where a parser has accepted.
    pub fn finish(&self) -> usize {
        self.entries.len()
    }

    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn kind(&self, index: usize) -> Terminal {
        self.entries.get(index).map_or(Terminal::END, |entry| entry.kind)
    }

    /// The bytes that the token `index` covers.
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.entries.get(index).map_or(0..0, |entry| entry.start..entry.end)
    }

    /// The offset past any byte-order mark.
    pub fn start_of_text(&self) -> usize {
        self.text.map_or(0, past_mark)
    }

    /// As much of `bytes` as is in the text. Empty if that is not known.
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn slice(&self, bytes: Range<usize>) -> &'a [u8] {
        let text = self.text.unwrap_or_default();
        text.get(bytes.start..bytes.end.min(text.len())).unwrap_or_default()
    }

    pub fn flaw(&self, index: usize) -> Option<&'a Invalid> {
        let from = count_below(self.flaws, |&(at, _)| at < index);
        self.flaws.get(from).filter(|&&(at, _)| at == index).map(|(_, invalid)| invalid)
    }

    pub fn cost(&self, script: &[Change]) -> Cost {
        let prices =
            script.iter().map(|change| change.price(self.syntax, self.kind(change.start())));
        prices.fold(0, Cost::saturating_add)
    }
}

fn lay_out(entries: &mut [Entry], text: &[u8]) {
    let breaks = |part: &[u8]| part.iter().filter(|&&byte| byte == b'\n').count() as u32;
    let mut levels = ArrayVec::<u16, 32>::new();
    let (mut line, mut indentation, mut counted, mut previous_end) = (1_u32, 0, 0, 0);
    for (index, entry) in entries.iter_mut().enumerate() {
        let new_lines = breaks(text.get(counted..entry.start).unwrap_or_default());
        line = line.saturating_add(new_lines);
        if new_lines > 0 || index == 0 {
            let gap = text.get(previous_end..entry.start).unwrap_or_default();
            let line_start = gap.iter().rposition(|&byte| byte == b'\n').map(|at| at + 1);
            if let Some(line_start) = line_start.or((index == 0).then_some(0)) {
                indentation = width(&gap[line_start..]);
                entry.step = Some(step(&mut levels, indentation));
            }
        }
        (entry.line, entry.indentation) = (line, indentation);
        (counted, previous_end) = (counted.max(entry.start), entry.end);
    }
}

fn width(line: &[u8]) -> u16 {
    let widths = line.iter().map_while(|byte| match byte {
        b' ' => Some(1),
        b'\t' => Some(TAB_WIDTH),
        _ => None,
    });
    widths.fold(0, u16::saturating_add)
}

/// Moves the stack of open `levels` to `indentation`, and says by how many, from -2 to 1.
fn step(levels: &mut ArrayVec<u16, 32>, indentation: u16) -> i8 {
    let mut step = 0;
    while levels.last().is_some_and(|&level| level > indentation.saturating_add(SLACK)) {
        levels.pop();
        step -= 1;
    }
    if indentation > levels.last().map_or(0, |&level| level).saturating_add(SLACK) {
        step += i8::from(levels.try_push(indentation).is_ok() && step == 0);
    }
    step.max(-2)
}

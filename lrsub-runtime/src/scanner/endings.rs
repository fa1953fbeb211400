//! How a token or a mode that is left open could be ended.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::Switch;
use super::lexicon::{DEAD, Lexicon, Outcome, State};

/// The longest ending that is looked for, in bytes.
const MAX_LENGTH: usize = 4;

/// How far one token could go from the start of a text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The bytes that could begin a token.
    pub live: usize,
    /// The most of those that are no token yet, as a string is before its last quote.
    pub open: usize,
}

impl Lexicon {
    pub(crate) fn extent(&self, mode: u8, text: &[u8]) -> Extent {
        let (mut state, mut extent) = (self.mode(mode).start, Extent { live: 0, open: 0 });
        for &byte in text {
            state = self.next(state, byte);
            if state == DEAD {
                break;
            }
            extent.live += 1;
            if !self.could_end(state, &text[extent.live..]) {
                extent.open = extent.live;
            }
        }
        extent
    }

    /// A shortest text that makes a token of `start`, if possible whatever follows.
    pub(crate) fn ending(&self, mode: u8, start: &[u8]) -> Option<Vec<u8>> {
        self.ending_with(self.run(self.mode(mode).start, start), |_| true)
    }

    /// For each mode, a shortest text that leaves it, and whether the mode is silent.
    pub(crate) fn exits(&self) -> impl Iterator<Item = (Vec<u8>, bool)> {
        self.modes.iter().filter_map(|mode| {
            let exit = self.ending_with(mode.start, |outcome| outcome.switch == Switch::Pop);
            Some((exit?, mode.is_silent))
        })
    }

    /// If a callback finds the end of the token at the start of `text`: the part that the DFA matches.
    pub(crate) fn opening<'t>(&self, mode: u8, text: &'t [u8]) -> Option<&'t [u8]> {
        let opening = &text[..self.extent(mode, text).live];
        let state = self.run(self.mode(mode).start, opening);
        let calls_back = |index: u16| self.outcomes[usize::from(index)].callback.is_some();
        (self.accepts(state) && self.chain(state).any(calls_back)).then_some(opening)
    }

    /// A shortest text from `start` to an outcome that `is_wanted`. One with a lookahead is a last resort.
    fn ending_with(&self, start: State, is_wanted: impl Fn(&Outcome) -> bool) -> Option<Vec<u8>> {
        let search = |may_look_ahead: bool| {
            let fits = |index: u16| {
                is_wanted(&self.outcomes[usize::from(index)])
                    && (may_look_ahead || self.link(index).lookaheads.is_empty())
            };
            self.shortest(start, |state| self.chain(state).any(fits))
        };
        search(false).or_else(|| self.has_lookaheads.then(|| search(true))?)
    }

    /// Searches breadth first for printable text that leads to a match for which `is_wanted` holds.
    fn shortest(&self, start: State, is_wanted: impl Fn(State) -> bool) -> Option<Vec<u8>> {
        let (mut seen, mut queue, mut done) = (BTreeSet::new(), vec![(start, vec![])], 0);
        while let Some((state, text)) =
            queue.get(done).filter(|it| it.1.len() < MAX_LENGTH).cloned()
        {
            for byte in (b'!'..=b'~').chain(*b" \n") {
                let next = self.next(state, byte);
                if next != DEAD && next != state && seen.insert(next) {
                    let text = [&text[..], &[byte]].concat();
                    if self.accepts(next) && is_wanted(next) {
                        return Some(text);
                    }
                    queue.push((next, text));
                }
            }
            done += 1;
        }
        None
    }
}

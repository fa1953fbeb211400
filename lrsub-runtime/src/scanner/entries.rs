//! The tokens and modes that some lines could begin inside, if they were cut from a longer text.
//!
//! Nearly any text is the inside of some comment, so only what the lines show the end of counts.

use alloc::vec;
use alloc::vec::Vec;

use super::lexicon::{DEAD, Lexicon, State};
use super::{Modes, Outcome, Piece, Scanner, Switch, utf8};
use crate::base::{sort, sort_by_key};

/// The most stacks of modes that are tried, the shallowest first.
const MAX_STACKS: usize = 24;

/// The most openers that callbacks are shown in a mode, the shortest first: `[[`, `[=[` and so on.
const MAX_OPENERS: usize = 24;

/// The most texts that are tried in the search for those.
const MAX_PREFIXES: usize = 1024;

/// A way to begin a text, other than between two tokens of the first mode.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    /// The rest of the token or the comment that the text begins inside.
    pub head: Option<Piece>,
    /// The modes after that.
    pub modes: Modes,
    /// Whether the head is of a kind that holds a line break only if that is escaped, which is seldom.
    pub is_escaped: bool,
}

/// A token or a skip that can hold a line break, and that ends in the text.
#[derive(Clone, Copy)]
struct Head {
    outcome: Outcome,
    end: usize,
    is_escaped: bool,
}

/// What a text can begin with in one mode.
struct Survey {
    /// The modes that it enters, each with the first outcome that does so.
    pushes: Vec<(u8, Outcome)>,
    heads: Vec<Head>,
}

impl Scanner<'_> {
    /// All the entries to its text. Of those that end at one place, tokens come before skipped text.
    pub(crate) fn entries(&self) -> Vec<Entry> {
        let lexicon = self.lexicon;
        let surveys: Vec<_> = lexicon.modes.iter().map(|mode| self.survey(mode.start)).collect();
        // Each stack comes with the skip that began the silent modes at its top.
        let (mut stacks, mut entries) = (vec![(Modes::default(), None)], Vec::new());
        for index in 0..MAX_STACKS {
            let Some((modes, comment)) = stacks.get(index).cloned() else { break };
            let Some(survey) = surveys.get(usize::from(modes.current())) else { break };
            // The first mode on top of itself reads like the first mode alone.
            for &(mode, outcome) in survey.pushes.iter().filter(|it| it.0 > 0 || index > 0) {
                let mut inner = modes.clone();
                inner.switch(Switch::Push(mode));
                let is_silent = lexicon.mode(mode).is_silent;
                stacks.push((inner, is_silent.then(|| comment.unwrap_or(outcome))));
            }
            let heads = survey.heads.iter().map(Some).chain((index > 0).then_some(None));
            for entry in heads.filter_map(|head| self.entry(modes.clone(), head, comment)) {
                if !entries.contains(&entry) {
                    entries.push(entry);
                }
            }
        }
        sort_by_key(&mut entries, |it| {
            it.head.as_ref().map(|it| (it.span.end, it.terminal.is_none()))
        });
        entries
    }

    /// Begins in `modes`, and inside `head` if there is one. `None` if the `comment` never ends.
    fn entry(
        &self,
        mut modes: Modes,
        head: Option<&Head>,
        comment: Option<Outcome>,
    ) -> Option<Entry> {
        let (end, is_escaped) = head.map_or((0, false), |it| (it.end, it.is_escaped));
        modes.switch(head.map_or(Switch::Stay, |it| it.outcome.switch));
        let Some(comment) = comment else {
            return Some(Entry {
                head: head.map(|it| Piece::cut(it.outcome, 0..end)),
                modes,
                is_escaped,
            });
        };
        let mut scanner = self.clone();
        scanner.seek(end, modes);
        while scanner.mode().is_silent && scanner.modes.depth() > 0 {
            if scanner.step().is_some() {
                return None;
            }
        }
        let head = Piece { terminal: None, ..Piece::cut(comment, 0..scanner.offset) };
        Some(Entry { head: Some(head), modes: scanner.modes, is_escaped })
    }

    fn survey(&self, start: State) -> Survey {
        let (lexicon, mut survey) = (self.lexicon, Survey { pushes: vec![], heads: vec![] });
        let states = lexicon.reachable(start);
        for &state in states.iter().filter(|&&state| lexicon.accepts(state)) {
            for outcome in lexicon.outcomes_of(state) {
                if let Switch::Push(mode) = outcome.switch
                    && survey.pushes.iter().all(|known| known.0 != mode)
                {
                    survey.pushes.push((mode, outcome));
                }
            }
        }
        let mut after_breaks: Vec<_> = states.iter().map(|&it| lexicon.next(it, b'\n')).collect();
        sort(&mut after_breaks);
        after_breaks.dedup();
        let open = after_breaks.into_iter().filter(|&it| it != DEAD && !lexicon.accepts(it));
        survey.heads.extend(open.filter_map(|state| self.walk_on(state)));
        if lexicon.has_callbacks {
            // The line breaks show a callback that would stop at one, or that gives up at the end.
            let lines = [b"\n", self.text, b"\n"].concat();
            for (opener, outcome) in lexicon.openers(start, &states) {
                let length = outcome.callback.and_then(|callback| callback(&opener, &lines));
                let length = length.filter(|length| (2..lines.len()).contains(length));
                let end = length.map(|length| self.whole(length - 1));
                survey.heads.extend(end.map(|end| Head { outcome, end, is_escaped: false }));
            }
        }
        survey
    }

    /// The longest match of a walk that is in `state` at the start of the text.
    fn walk_on(&self, mut state: State) -> Option<Head> {
        let (mut longest, is_escaped) = (None, self.lexicon.next(state, b'\n') == DEAD);
        for (index, &byte) in self.text.iter().enumerate() {
            state = self.lexicon.next(state, byte);
            if state == DEAD {
                break;
            } else if self.lexicon.accepts(state) {
                longest = Some((state, index + 1));
            }
        }
        let (state, end) = longest?;
        Some(Head { outcome: self.lexicon.outcome(state), end: self.whole(end), is_escaped })
    }

    /// The first place from `end` on at which a token may end.
    fn whole(&self, end: usize) -> usize {
        if self.whole_characters { utf8::character_around(self.text, end).end } else { end }
    }
}

impl Lexicon {
    fn outcomes_of(&self, state: State) -> impl Iterator<Item = Outcome> {
        self.chain(state).map(|index| self.outcomes[usize::from(index)])
    }

    /// One byte of each column, printable if it can be.
    fn alphabet(&self) -> Vec<u8> {
        let mut is_seen = [false; 256];
        let is_new = |&byte: &u8| {
            !core::mem::replace(&mut is_seen[usize::from(self.columns[usize::from(byte)])], true)
        };
        (b' '..=u8::MAX).chain(0..b' ').filter(is_new).collect()
    }

    /// The states that `start` leads to, the nearest first.
    fn reachable(&self, start: State) -> Vec<State> {
        let (alphabet, mut states, mut done) = (self.alphabet(), vec![start], 0);
        let mut is_seen = vec![false; self.outcome_cells.len()];
        (is_seen[usize::from(DEAD)], is_seen[usize::from(start)]) = (true, true);
        while let Some(&state) = states.get(done) {
            let next = alphabet.iter().map(|&byte| self.next(state, byte));
            states.extend(next.filter(|&it| !core::mem::replace(&mut is_seen[it as usize], true)));
            done += 1;
        }
        states
    }

    /// The shortest texts that lead from `start` to a callback. It can reach all of `states`.
    fn openers(&self, start: State, states: &[State]) -> Vec<(Vec<u8>, Outcome)> {
        let calling = |state| {
            let mut outcomes = self.accepts(state).then(|| self.outcomes_of(state))?;
            outcomes.find(|it| it.callback.is_some())
        };
        let (alphabet, mut is_on_way) = (self.alphabet(), vec![false; self.outcome_cells.len()]);
        let mut has_grown = true;
        while core::mem::take(&mut has_grown) {
            for &state in states.iter().rev() {
                let leads_on = |&byte: &u8| is_on_way[usize::from(self.next(state, byte))];
                if !is_on_way[usize::from(state)]
                    && (calling(state).is_some() || alphabet.iter().any(leads_on))
                {
                    (is_on_way[usize::from(state)], has_grown) = (true, true);
                }
            }
        }
        let (mut prefixes, mut openers) = (vec![(start, Vec::new())], Vec::new());
        for index in 0..MAX_PREFIXES {
            let Some((state, text)) = prefixes.get(index).cloned() else { break };
            for &byte in &alphabet {
                let next = self.next(state, byte);
                if is_on_way[usize::from(next)] && prefixes.len() < MAX_PREFIXES {
                    prefixes.push((next, [&text[..], &[byte]].concat()));
                }
            }
            openers.extend(calling(state).map(|outcome| (text, outcome)));
            if openers.len() == MAX_OPENERS {
                break;
            }
        }
        openers
    }
}

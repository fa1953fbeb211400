//! Scans keywords as names, and tells them apart afterwards.
//!
//! Most states of a language's DFA spell its keywords. As code they are large, and each is a branch
//! that the processor cannot predict. A state that takes just the bytes that a name does, into states
//! of which the same is true, finds the same end as the name's own state, so that one stands in for it.

use lrsub_runtime::scanner::words::{self, KEY_LENGTH};
use lrsub_tablegen::Terminal;
use lrsub_tablegen::scanner::{DEAD, Dfa, State};

const MAX_SLOTS: usize = 512;
const MULTIPLIERS_TO_TRY: usize = 300;
/// Keywords that ignore case have too many spellings to list.
const MAX_PREFIXES: usize = 2000;

/// How to find the kind of a word.
#[derive(Clone)]
pub struct Lookup {
    /// Its kind if it is no keyword.
    pub name: Terminal,
    /// A state past which no keyword lies.
    pub name_state: u16,
    /// Whether the kind may be `UNDECIDED`, which leaves the word to the tables.
    pub has_conditions: bool,
    /// Without one, the DFA's tables are asked.
    pub hashed: Option<Hashed>,
}

/// The runtime's `Keywords`.
#[derive(Clone)]
pub struct Hashed {
    pub multiplier: u64,
    pub slots: Vec<(u64, u16)>,
    /// Whether some keyword is too long to be among them.
    pub has_long: bool,
}

/// The states of one mode that a name's state stands in for.
pub struct Names<'d> {
    dfa: &'d Dfa,
    start: usize,
    stand_ins: Vec<Option<usize>>,
}

impl<'d> Names<'d> {
    pub fn find(dfa: &'d Dfa, start: usize) -> Self {
        let mut stand_ins = vec![None; dfa.states.len()];
        // States are numbered breadth first, so going backwards mostly meets successors first.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for state in (0..dfa.states.len()).rev() {
                if stand_ins[state].is_none() && plain_terminal(dfa, state).is_some() {
                    stand_ins[state] = stand_in(dfa, &stand_ins, state);
                    has_grown |= stand_ins[state].is_some();
                }
            }
        }
        Self { dfa, start, stand_ins }
    }

    pub fn fold(&self, state: usize) -> usize {
        self.stand_ins[state].unwrap_or(state)
    }

    /// `None` if `name_state` stands in for no keyword.
    pub fn lookup(&self, name_state: usize, name: Terminal) -> Option<Lookup> {
        let kind = |state: usize| {
            let kind = plain_terminal(self.dfa, state).filter(|&kind| kind != name);
            kind.filter(|_| self.stand_ins[state] == Some(name_state))
        };
        self.stand_ins[name_state]?;
        let kinds: Vec<_> = (0..self.stand_ins.len()).map(kind).collect();
        kinds.iter().flatten().next()?;
        let leads_there = self.leading_to(&kinds);
        let spellings = self.spellings(&kinds, &leads_there);
        let hashed = spellings.filter(|_| self.has_no_zeros(name_state)).and_then(hash);
        let name_state = if leads_there[name_state] { DEAD } else { name_state };
        let has_conditions =
            name == Terminal::UNDECIDED || kinds.contains(&Some(Terminal::UNDECIDED));
        Some(Lookup { name, name_state: name_state as u16, has_conditions, hashed })
    }

    /// Keys are padded with zeros, so a word must not end in one.
    fn has_no_zeros(&self, name_state: usize) -> bool {
        let folds = |state: &State| self.fold(state.next(0)) == name_state;
        !self.dfa.states.iter().any(folds)
    }

    /// For each state, whether it leads to a state with a kind.
    fn leading_to(&self, kinds: &[Option<Terminal>]) -> Vec<bool> {
        let states = &self.dfa.states;
        let mut leads_there: Vec<bool> = kinds.iter().map(Option::is_some).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, state) in states.iter().enumerate().rev() {
                if !leads_there[index] && state.edges.iter().any(|edge| leads_there[edge.target]) {
                    (leads_there[index], has_grown) = (true, true);
                }
            }
        }
        leads_there
    }

    /// Every text that leads to a state with a kind, unless there are too many.
    fn spellings(
        &self,
        kinds: &[Option<Terminal>],
        leads_there: &[bool],
    ) -> Option<Vec<(Vec<u8>, Terminal)>> {
        let states = &self.dfa.states;
        let mut prefixes = vec![(Vec::new(), self.start)];
        let mut done = 0;
        while let Some((text, state)) = prefixes.get(done).cloned() {
            done += 1;
            for edge in states[state].edges.iter().filter(|edge| leads_there[edge.target]) {
                let longer = |byte| ([&text[..], &[byte]].concat(), edge.target);
                prefixes.extend((edge.first..=edge.last).map(longer));
            }
            if prefixes.len() > MAX_PREFIXES {
                return None;
            }
        }
        Some(prefixes.into_iter().filter_map(|(text, state)| Some((text, kinds[state]?))).collect())
    }
}

/// The kind of a state that accepts a token and does no more, or `UNDECIDED` if that is conditional.
fn plain_terminal(dfa: &Dfa, state: usize) -> Option<Terminal> {
    match dfa.outcome(state)? {
        outcome if outcome.is_conditional() => Some(Terminal::UNDECIDED),
        outcome => outcome.terminal.filter(|_| outcome.is_plain()),
    }
}

/// A name's state leads only to itself on ASCII, and stands in for itself.
fn stand_in(dfa: &Dfa, known: &[Option<usize>], index: usize) -> Option<usize> {
    let state = &dfa.states[index];
    let mut targets =
        state.edges.iter().filter(|edge| edge.first.is_ascii()).map(|edge| edge.target);
    let first = targets.next()?;
    if first == index {
        return targets.all(|target| target == index).then_some(index);
    }
    let name = known[first]?;
    let is_alike = targets.all(|target| known[target] == Some(name))
        && outline(state) == outline(&dfa.states[name]);
    is_alike.then_some(name)
}

/// The ASCII bytes that `state` takes, and its edges on the others.
fn outline(state: &State) -> (u128, Vec<(u8, u8, usize)>) {
    let (mut ascii, mut others) = (0, Vec::new());
    for edge in &state.edges {
        if edge.first.is_ascii() {
            ascii |= u128::MAX << edge.first & u128::MAX >> (0x7f - edge.last.min(0x7f));
        }
        if !edge.last.is_ascii() {
            others.push((edge.first.max(0x80), edge.last, edge.target));
        }
    }
    (ascii, others)
}

fn hash(keywords: Vec<(Vec<u8>, Terminal)>) -> Option<Hashed> {
    let short = keywords.iter().filter(|(text, _)| text.len() <= KEY_LENGTH);
    let entries: Vec<_> = short.map(|(text, kind)| (words::key(text), kind.0)).collect();
    let has_long = entries.len() < keywords.len();
    let sizes = (1..=MAX_SLOTS.ilog2()).map(|bits| 1 << bits).filter(|&size| size >= entries.len());
    let next = |&last: &u64| Some(last.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(2));
    let multipliers = std::iter::successors(Some(0x9e37_79b9_7f4a_7c15), next);
    let mut trials = sizes
        .flat_map(|size| multipliers.clone().take(MULTIPLIERS_TO_TRY).map(move |one| (size, one)));
    trials.find_map(|(size, multiplier)| {
        let mut slots = vec![(0, 0); size];
        let fits = entries.iter().all(|&entry| {
            std::mem::replace(&mut slots[words::slot(entry.0, multiplier, size)], entry).0 == 0
        });
        fits.then_some(Hashed { multiplier, slots, has_long })
    })
}

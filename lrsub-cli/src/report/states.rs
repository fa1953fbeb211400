//! The automaton's part of the page.
//!
//! In a large grammar, hundreds of states shift the same hundreds of keywords and reduce on the same
//! tokens. Such lists are written once and linked, or the page would be too large for a browser.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use lrsub_tablegen::automaton::{Automaton, Decision, Move, State};
use lrsub_tablegen::grammar::{Grammar, Symbol};
use lrsub_tablegen::{RuleId, StateId, Terminal};

use super::html::{self, row, spaced};
use super::item_text;

/// A list is worth sharing from this length on.
const MIN_SHARED_LENGTH: usize = 16;

/// For each state, the symbol that enters it and the states that it is entered from.
pub struct Predecessors(Vec<(Option<Symbol>, Vec<StateId>)>);

impl Predecessors {
    pub fn new(automaton: &Automaton) -> Self {
        let mut predecessors = vec![(None, Vec::new()); automaton.states.len()];
        for (index, state) in automaton.states.iter().enumerate() {
            for (symbol, target) in transitions(state) {
                predecessors[target.index()].0 = Some(symbol);
                predecessors[target.index()].1.push(StateId::new(index));
            }
        }
        Self(predecessors)
    }

    /// For each symbol, the states that it enters.
    pub fn by_symbol(&self) -> BTreeMap<Symbol, Vec<StateId>> {
        let mut states = BTreeMap::<_, Vec<_>>::new();
        for (index, (symbol, _)) in self.0.iter().enumerate() {
            if let Some(symbol) = *symbol {
                states.entry(symbol).or_default().push(StateId::new(index));
            }
        }
        states
    }
}

/// The shifts and gotos of `state`.
pub fn transitions(state: &State) -> impl Iterator<Item = (Symbol, StateId)> {
    let shifts = state.actions.iter().filter_map(|(token, decision)| {
        decision.cases().find_map(|case| match case.moves() {
            [Move::Shift(target), ..] => Some((Symbol::Terminal(*token), *target)),
            _ => None,
        })
    });
    shifts.chain(gotos(state))
}

fn gotos(state: &State) -> impl Iterator<Item = (Symbol, StateId)> {
    state.gotos.iter().map(|&(left, target)| (Symbol::Nonterminal(left), target))
}

pub fn has_conflict(state: &State) -> bool {
    state.actions.iter().flat_map(|(_, it)| it.cases()).any(|case| case.moves().len() > 1)
}

/// The cards of all states, and then those of the lists that they share.
pub fn cards(
    grammar: &Grammar,
    automaton: &Automaton,
    predecessors: &Predecessors,
) -> (String, String) {
    let mut writer = Writer::new(grammar, predecessors);
    let cards = automaton.states.iter().enumerate().map(|(index, state)| writer.card(index, state));
    (cards.collect(), writer.shared_cards)
}

struct Writer<'a> {
    grammar: &'a Grammar,
    predecessors: &'a Predecessors,
    /// For each state, the first that is entered from just the same states.
    families: Vec<usize>,
    shared: HashMap<Vec<Entry>, usize>,
    shared_cards: String,
}

/// What a list can hold.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    Token(Terminal),
    Transition(Symbol, StateId),
    Source(StateId),
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, predecessors: &'a Predecessors) -> Self {
        let mut firsts = HashMap::new();
        let family = |(index, sources)| *firsts.entry(sources).or_insert(index);
        let families =
            predecessors.0.iter().map(|(_, sources)| sources).enumerate().map(family).collect();
        Self {
            grammar,
            predecessors,
            families,
            shared: HashMap::new(),
            shared_cards: String::new(),
        }
    }

    fn card(&mut self, index: usize, state: &State) -> String {
        let grammar = self.grammar;
        let item = |&item| item_text(grammar, item, |it| html::symbol(grammar, it));
        let items: Vec<_> = state.kernel.iter().map(item).collect();
        let (mut shifts, mut forbidden, mut conflicting) = (Vec::new(), Vec::new(), String::new());
        let mut reductions = BTreeMap::<RuleId, Vec<_>>::new();
        for (token, decision) in &state.actions {
            match decision {
                Decision::Move(Move::Shift(target)) => {
                    shifts.push((Symbol::Terminal(*token), *target))
                }
                Decision::Move(Move::Reduce(rule)) => {
                    reductions.entry(*rule).or_default().push(Entry::Token(*token))
                }
                Decision::Forbidden => forbidden.push(Entry::Token(*token)),
                Decision::Conflict(_) | Decision::ForbiddenConflict(_) => {
                    conflicting += &self.case(&[*token], decision)
                }
                Decision::Lookahead(cases) => {
                    conflicting.extend(cases.iter().map(|(string, case)| self.case(string, case)));
                }
            }
        }
        let mut rows = vec![("shift", self.transitions(shifts))];
        for (rule, tokens) in reductions {
            let production = html::production(grammar, rule);
            rows.push(("reduce", format!("{production} <i>on</i> {}", self.list(tokens))));
        }
        rows.push(("error", self.list(forbidden)));
        rows.push(("goto", self.transitions(gotos(state).collect())));
        let sources = self.predecessors.0[index].1.iter().copied().map(Entry::Source);
        rows.push(("from", self.list(sources.collect())));
        let rows =
            rows.iter().filter(|(_, body)| !body.is_empty()).map(|(head, body)| row(head, body));
        let (items, rows) = (items.join("<br>"), rows.collect::<String>());
        let body = format!("<p>{items}<table>{conflicting}{rows}</table>");
        html::card(&format!("s{index}"), &format!("State {index}"), &body)
    }

    /// The row for one conflict, or for one string of lookahead.
    fn case(&self, string: &[Terminal], decision: &Decision) -> String {
        let describe = |step: &Move| match *step {
            Move::Shift(target) => format!("<i>shift</i> {}", html::state(target)),
            Move::Reduce(rule) => format!("<i>reduce</i> {}", html::production(self.grammar, rule)),
        };
        let moves: Vec<_> = decision.moves().iter().map(describe).collect();
        let tokens = spaced(string.iter().map(|&token| self.entry(Entry::Token(token))));
        match &moves[..] {
            [] => row("error", &tokens),
            [only] => row("on", &format!("{tokens} {only}")),
            _ => row("<mark>conflict</mark>", &format!("{tokens} {}", moves.join(" <i>or</i> "))),
        }
    }

    /// Targets of one family always come together, so their list is the same in every state.
    fn transitions(&mut self, transitions: Vec<(Symbol, StateId)>) -> String {
        let mut families = BTreeMap::<_, Vec<_>>::new();
        for (symbol, target) in transitions {
            let family = families.entry(self.families[target.index()]).or_default();
            family.push(Entry::Transition(symbol, target));
        }
        spaced(families.into_values().map(|entries| self.list(entries)).collect::<BTreeSet<_>>())
    }

    fn list(&mut self, entries: Vec<Entry>) -> String {
        let count = entries.len();
        let number = match self.shared.get(&entries) {
            Some(&number) => number,
            None => {
                let text = spaced(entries.iter().map(|&entry| self.entry(entry)));
                if count < MIN_SHARED_LENGTH {
                    return text;
                }
                let number = self.shared.len() + 1;
                let (id, title) = (format!("l{number}"), format!("List {number}"));
                self.shared_cards += &html::card(&id, &title, &format!("<p>{text}"));
                self.shared.insert(entries, number);
                number
            }
        };
        format!("<a class=list href=#l{number}>{count} in list {number}</a>")
    }

    fn entry(&self, entry: Entry) -> String {
        match entry {
            Entry::Token(token) => html::symbol(self.grammar, Symbol::Terminal(token)),
            Entry::Source(source) => html::state(source),
            Entry::Transition(symbol, StateId(target)) => {
                let name = html::escape(&self.grammar.spell(symbol));
                format!("<a href=#s{target}>{name}<sub>{target}</sub></a>")
            }
        }
    }
}

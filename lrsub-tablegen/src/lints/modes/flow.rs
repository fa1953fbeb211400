//! Finds the modes that the scanner can be in at each token of each rule.
//!
//! A rule is followed once for each mode that it can begin in, and is summed up by the [`Effect`]s that
//! it can have. Where an effect is too deep to follow, the mode is taken to be any. So too many modes
//! may be found, but never too few.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::stack::{Effect, Lexicon, in_mode};
use crate::diagnostic::Place;
use crate::grammar::{Grammar, ModeId, Symbol};
use crate::{Nonterminal, RuleId, Terminal};

/// The steps that the search may take for each symbol of the grammar, and for any grammar besides.
/// A rule that can begin in one mode takes about one for each symbol.
const STEPS: (usize, usize) = (32, 20_000);

/// A token as it is written in a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Use {
    pub place: Place,
    pub terminal: Terminal,
    /// If it is in a repetition or a group, the alternative that has that. Equal ones share their places.
    pub within: Option<Place>,
}

/// For each use that can be reached, the modes there. `None` is any mode.
pub type Modes = BTreeMap<Use, BTreeSet<Option<ModeId>>>;

/// A nonterminal that begins in some mode.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    left: Nonterminal,
    mode: Option<ModeId>,
    within: Option<Place>,
}

/// A production of a call, of which `dot` symbols have had this `effect`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    call: Call,
    rule: RuleId,
    dot: usize,
    effect: Effect,
}

#[derive(Default)]
struct Summary {
    effects: Vec<Effect>,
    /// The points just before the call.
    callers: Vec<Point>,
}

struct Flow<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    rules_of: Vec<Vec<RuleId>>,
    summaries: HashMap<Call, Summary>,
    seen: HashSet<Point>,
    pending: Vec<Point>,
    steps: usize,
    modes: Modes,
}

/// `None` if that takes too many steps.
pub fn modes_at_uses(
    grammar: &Grammar,
    lexicon: &Lexicon,
    entries: &[Nonterminal],
) -> Option<Modes> {
    let (mut rules_of, mut limit) = (vec![Vec::new(); grammar.nonterminals.len()], STEPS.1);
    for (index, rule) in grammar.rules.iter().enumerate() {
        rules_of[rule.left.index()].push(RuleId::new(index));
        limit += STEPS.0 * rule.right.len();
    }
    let (summaries, seen, pending, modes) = Default::default();
    let mut flow = Flow { grammar, lexicon, rules_of, summaries, seen, pending, steps: 0, modes };
    for &left in entries {
        flow.begin(Call { left, mode: Some(ModeId::default()), within: None });
    }
    while let Some(point) = flow.pending.pop() {
        match grammar.rule(point.rule).right.get(point.dot) {
            _ if flow.steps > limit => return None,
            Some(&Symbol::Terminal(terminal)) => flow.scan(point, terminal),
            Some(&Symbol::Nonterminal(left)) => flow.descend(point, left),
            None => flow.complete(point),
        }
    }
    Some(flow.modes)
}

impl Flow<'_> {
    fn reach(&mut self, point: Point) {
        self.steps += 1;
        if self.seen.insert(point) {
            self.pending.push(point);
        }
    }

    /// Goes past the next symbol, which has had this `effect`.
    fn advance(&mut self, point: Point, effect: Effect) {
        self.reach(Point { dot: point.dot + 1, effect: point.effect.then(effect), ..point });
    }

    fn begin(&mut self, call: Call) -> &mut Summary {
        if !self.summaries.contains_key(&call) {
            for rule in self.rules_of[call.left.index()].clone() {
                self.reach(Point { call, rule, dot: 0, effect: Effect::NONE });
            }
        }
        self.summaries.entry(call).or_default()
    }

    fn scan(&mut self, point: Point, terminal: Terminal) {
        let (lexicon, mode) = (self.lexicon, point.effect.mode(point.call.mode));
        for switch in in_mode(&lexicon.skips, mode) {
            self.reach(Point { effect: point.effect.after(switch), ..point });
        }
        let switches = lexicon.token(terminal);
        if switches.is_empty() {
            return self.advance(point, Effect::NONE);
        }
        let place = self.grammar.rule(point.rule).place_of(point.dot);
        self.modes
            .entry(Use { place, terminal, within: point.call.within })
            .or_default()
            .insert(mode);
        in_mode(switches, mode).for_each(|switch| self.advance(point, Effect::NONE.after(switch)));
    }

    fn descend(&mut self, point: Point, left: Nonterminal) {
        let within = point.call.within.or(Some(self.grammar.rule(point.rule).place));
        let within = within.filter(|_| self.grammar.nonterminal(left).is_helper);
        let summary = self.begin(Call { left, mode: point.effect.mode(point.call.mode), within });
        summary.callers.push(point);
        summary.effects.clone().into_iter().for_each(|effect| self.advance(point, effect));
    }

    fn complete(&mut self, Point { call, effect, .. }: Point) {
        let summary = self.begin(call);
        if !summary.effects.contains(&effect) {
            summary.effects.push(effect);
            summary.callers.clone().into_iter().for_each(|caller| self.advance(caller, effect));
        }
    }
}

//! Notes on each core about the contests whose outcome its lookaheads can change.

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use super::origins::{Condition, Fact, Origins};
use crate::automaton::Move;
use crate::automaton::choices::Choices;
use crate::automaton::hidden::is_real;
use crate::automaton::limits::Overflow;
use crate::automaton::precedence::resolve;
use crate::grammar::Grammar;
use crate::{StateId, Terminal};

/// A contest in this state or a later one, with when each move takes part.
///
/// It does not say which state that is. The outcome depends only on the token and the moves, so
/// one annotation serves for all contests that are alike.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    token: Terminal,
    /// Sorted by move. None is left that never takes part.
    rivals: Vec<(Move, Condition)>,
}

impl Annotation {
    /// With more moves than this in doubt, the annotation is kept without trying their subsets.
    const MAX_OPTIONAL_RIVALS: usize = 5;

    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.rivals.iter().flat_map(|(_, condition)| condition.facts()).copied()
    }

    /// Whether two states, each with its sorted facts, parse the same once they are merged.
    pub fn allows_merging(&self, grammar: &Grammar, states: [&[Fact]; 2]) -> bool {
        let takes_part =
            |when: &Condition, facts: &[Fact]| when.holds(|fact| facts.binary_search(fact).is_ok());
        let agree = |when| takes_part(when, states[0]) == takes_part(when, states[1]);
        if self.rivals.iter().all(|(_, when)| agree(when)) {
            return true;
        }
        let moves = |states: &[&[Fact]]| -> Vec<Move> {
            let is_in = |when| states.iter().any(|facts| takes_part(when, facts));
            self.rivals.iter().filter(|(_, when)| is_in(when)).map(|&(rival, _)| rival).collect()
        };
        let whole = moves(&states);
        states.iter().all(|&facts| self.survives(grammar, &moves(&[facts]), &whole))
    }

    /// Whether a state with the moves `part` still parses the same when it has those of `whole`.
    ///
    /// Its own moves must fare the same, for a driver that tries them all, and yacc's choice must
    /// stay. With no moves the lookahead is an error, which is then found before the next shift.
    fn survives(&self, grammar: &Grammar, part: &[Move], whole: &[Move]) -> bool {
        if part.is_empty() || part.len() == whole.len() {
            return true;
        }
        let (before, after) =
            (resolve(grammar, self.token, part), resolve(grammar, self.token, whole));
        before.yacc_move() == after.yacc_move()
            && after.moves().iter().filter(|kept| part.contains(kept)).eq(before.moves())
    }

    /// Whether the outcome is the same however the core is split: Denny and Malloy's
    /// "split-stable". A lone move in doubt is not, since a later state may merge it with a rival.
    fn is_settled(&self, grammar: &Grammar) -> bool {
        let optional = self.rivals.iter().filter(|(_, when)| *when != Condition::Always).count();
        if optional == 0 || optional == self.rivals.len() || optional > Self::MAX_OPTIONAL_RIVALS {
            return optional == 0;
        }
        let whole: Vec<_> = self.rivals.iter().map(|&(rival, _)| rival).collect();
        (0..(1_u32 << optional) - 1).all(|mut subset| {
            let mut is_in = |when: &Condition| {
                *when == Condition::Always || {
                    let is_chosen = subset & 1 != 0;
                    subset >>= 1;
                    is_chosen
                }
            };
            let part = self.rivals.iter().filter(|(_, when)| is_in(when)).map(|&(rival, _)| rival);
            self.survives(grammar, &part.collect::<Vec<_>>(), &whole)
        })
    }
}

/// Which contests are traced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// All, on the longest strings.
    Everything,
    /// Conflicts on the longest strings, and what the grammar decides on the first token alone.
    ConflictsAndTokens,
}

/// The annotations of each core.
pub(super) fn annotate(
    lalr: &Choices,
    origins: &mut Origins,
    scope: Scope,
) -> Result<Vec<Vec<Rc<Annotation>>>, Overflow> {
    let of_core = vec![Vec::new(); lalr.cores.len()];
    let (seen, fresh, stand_ins) = Default::default();
    let mut notes = Notes { lalr, of_core, seen, fresh, stand_ins };
    for core in 0..lalr.cores.len() {
        notes.add_contests(core, origins, scope)?;
    }
    if !notes.fresh.is_empty() {
        notes.pass_backwards(origins)?;
    }
    Ok(notes.of_core)
}

struct Notes<'a> {
    lalr: &'a Choices<'a>,
    of_core: Vec<Vec<Rc<Annotation>>>,
    seen: HashSet<(usize, Rc<Annotation>)>,
    /// Those that the core's predecessors have not been given yet.
    fresh: VecDeque<(usize, Rc<Annotation>)>,
    /// For a token and which of a shift and a reduction remain on it, one such reduction.
    stand_ins: HashMap<(Terminal, [bool; 2]), Move>,
}

impl Notes<'_> {
    fn add_contests(
        &mut self,
        core: usize,
        origins: &mut Origins,
        scope: Scope,
    ) -> Result<(), Overflow> {
        let lalr = self.lalr;
        let mut done = HashSet::new();
        lalr.for_each_contest(core, |string, moves| {
            let tokens = lalr.tails.strings.tokens(string);
            let (token, is_longest) =
                (tokens[0], lalr.tails.strings.extensions(string).next().is_none());
            let is_traced = match scope {
                Scope::Everything => is_longest,
                _ if !is_longest && tokens.len() > 1 => false,
                _ if resolve(lalr.grammar, token, moves).moves().len() > 1 => is_longest,
                _ => tokens.len() == 1,
            };
            let is_traced = is_traced && is_real(lalr.grammar, lalr.tails.strings, string);
            if !is_traced || !done.insert((origins.representative(string), tokens.len())) {
                return Ok(());
            }
            let mut rivals = Vec::new();
            for &rival in moves {
                let mut condition = Condition::NEVER;
                for reader in lalr.cores[core].readers(lalr.cores, token, rival) {
                    origins.add_tail(core, reader, string, &mut condition)?;
                }
                rivals.push((rival, condition));
            }
            self.disguise(token, moves, &mut rivals);
            self.add(core, token, &mut rivals)
        })
    }

    /// Renames moves so that more annotations are equal. A shift's target makes no difference, nor
    /// does the production that meets it, as long as the same one of the two wins.
    fn disguise(&mut self, token: Terminal, moves: &[Move], rivals: &mut [(Move, Condition)]) {
        if let [(shift @ Move::Shift(_), _), reductions @ ..] = rivals {
            *shift = Move::Shift(StateId::START);
            if let [(reduction, _)] = reductions {
                let outcome = resolve(self.lalr.grammar, token, moves);
                let winners = [0, 1].map(|index| outcome.moves().contains(&moves[index]));
                *reduction = *self.stand_ins.entry((token, winners)).or_insert(*reduction);
            }
        }
    }

    fn pass_backwards(&mut self, origins: &mut Origins) -> Result<(), Overflow> {
        let cores = self.lalr.cores;
        let mut entering = vec![Vec::new(); cores.len()];
        for (index, core) in cores.iter().enumerate() {
            for (position, transition) in core.transitions.iter().enumerate() {
                entering[transition.target as usize].push((index as u32, position as u32));
            }
        }
        let mut rivals = Vec::new();
        while let Some((later, annotation)) = self.fresh.pop_front() {
            for &(index, position) in &entering[later] {
                let core = &cores[index as usize];
                let sources = core.sources(&core.transitions[position as usize]);
                rivals.clear();
                for (rival, when) in &annotation.rivals {
                    let Condition::AnyOf(facts) = when else {
                        rivals.push((*rival, Condition::Always));
                        continue;
                    };
                    let mut condition = Condition::NEVER;
                    for &Fact { slot, string } in facts {
                        let fact = Fact { slot: sources[slot as usize], string };
                        origins.add_fact(index as usize, fact, &mut condition)?;
                    }
                    if condition.holds(|_| true) {
                        rivals.push((*rival, condition));
                    }
                }
                self.add(index as usize, annotation.token, &mut rivals)?;
            }
        }
        Ok(())
    }

    /// Takes `rivals` only if they may be kept: most are dropped at a glance.
    fn add(
        &mut self,
        core: usize,
        token: Terminal,
        rivals: &mut Vec<(Move, Condition)>,
    ) -> Result<(), Overflow> {
        if rivals.iter().all(|(_, when)| matches!(when, Condition::Always)) {
            return Ok(());
        }
        let annotation = Rc::new(Annotation { token, rivals: std::mem::take(rivals) });
        self.lalr.budget.spend(16 + annotation.facts().count())?;
        let key = (core, Rc::clone(&annotation));
        if self.seen.insert(key) && !annotation.is_settled(self.lalr.grammar) {
            self.of_core[core].push(Rc::clone(&annotation));
            self.fresh.push_back((core, annotation));
        }
        Ok(())
    }
}

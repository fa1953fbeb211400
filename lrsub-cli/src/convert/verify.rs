//! Reads back what `convert` is about to print, and compares its moves with the yacc file's.

use std::collections::{HashMap, HashSet};

use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::{Automaton, Decision, Move};
use lrsub_tablegen::diagnostic::{Diagnostic, Place};
use lrsub_tablegen::grammar::{Grammar, Symbol};
use lrsub_tablegen::read::rust;
use lrsub_tablegen::{Nonterminal, RuleId, StateId, Terminal};

use super::spelling::Spelling;

/// A converted grammar, as `grammar!` sees it.
pub struct Reread {
    grammar: Grammar,
    pub automaton: Automaton,
}

impl Reread {
    pub fn new(text: &str) -> Result<Self, Diagnostic> {
        let refuse = |reasons: &[Diagnostic]| {
            let error =
                Diagnostic::error(Place::GRAMMAR, "the converted grammar would not compile");
            let reasons = reasons.iter().filter(|reason| reason.is_error());
            reasons.fold(error, |error, reason| error.note(&reason.message))
        };
        let rust::Definition { grammar, options, .. } =
            rust::read_file(text).map_err(|failure| refuse(&failure.diagnostics))?;
        let built = Automaton::build(&grammar, &Analysis::new(&grammar), &options);
        Ok(Self { automaton: built.map_err(|error| refuse(&[error]))?, grammar })
    }

    /// Walks its automaton in step with `model`, that of `original`, whose conflicts go yacc's way.
    pub fn moves_like(&self, original: &Grammar, model: &Automaton, spelling: &Spelling) -> bool {
        let counterparts = self.counterparts(original, spelling);
        let is_same_rule = |one: RuleId, other: RuleId| {
            let (one, other) = (original.rule(one), self.grammar.rule(other));
            // In one state, the left side and the length tell a production.
            counterparts.get(&Symbol::Nonterminal(one.left))
                == Some(&Symbol::Nonterminal(other.left))
                && one.right.len() == other.right.len()
        };
        let mut pending = vec![(StateId::START, StateId::START)];
        let mut seen: HashSet<_> = pending.iter().copied().collect();
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (model.state(one), self.automaton.state(other));
            let mut next = Vec::new();
            for &(left, target) in &one.gotos {
                if let Some(&Symbol::Nonterminal(left)) =
                    counterparts.get(&Symbol::Nonterminal(left))
                {
                    next.extend(other.goto(left).map(|other| (target, other)));
                }
            }
            for (token, decision) in &one.actions {
                let Some(&Symbol::Terminal(token)) = counterparts.get(&Symbol::Terminal(*token))
                else {
                    continue;
                };
                // A merged state may reduce where a split one already sees the error.
                let Some(counterpart) = other.action(token) else { continue };
                match [decision, counterpart].map(Decision::yacc_move) {
                    [Some(Move::Shift(one)), Some(Move::Shift(other))] => next.push((one, other)),
                    [Some(Move::Reduce(one)), Some(Move::Reduce(other))]
                        if is_same_rule(one, other) => {}
                    [None, None] => {}
                    _ => return false,
                }
            }
            pending.extend(next.into_iter().filter(|&pair| seen.insert(pair)));
        }
        true
    }

    /// What each symbol of `original` has become.
    fn counterparts(&self, original: &Grammar, spelling: &Spelling) -> HashMap<Symbol, Symbol> {
        let own: HashMap<_, _> =
            symbols(&self.grammar).map(|it| (self.grammar.spell(it), it)).collect();
        let end = Symbol::Terminal(Terminal::END);
        let named = symbols(original).filter_map(|it| Some((it, *own.get(spelling.of(it))?)));
        // If a production names the end of the input, it has become a token, which takes this place.
        [(end, end)].into_iter().chain(named).collect()
    }
}

fn symbols(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    let terminals = (0..grammar.terminals.len()).map(Terminal::new).map(Symbol::Terminal);
    terminals.chain((0..grammar.nonterminals.len()).map(Nonterminal::new).map(Symbol::Nonterminal))
}

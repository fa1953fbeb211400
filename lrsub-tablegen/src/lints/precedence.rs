//! Warns of a `#[prec]` that cannot do what it was written for.
//!
//! The precedence of a production counts only at its end, against the next token. So it does nothing
//! if no token competes there, and it has no say when the production's own operator is that token.

use std::collections::{BTreeMap, BTreeSet};

use super::unreduced::Reductions;
use crate::analysis::Analysis;
use crate::automaton::Automaton;
use crate::automaton::precedence::verdict;
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Grammar, Rule, Symbol};
use crate::{RuleId, Terminal};

/// What the automata of a grammar's entry points have asked of precedence.
#[derive(Clone, Debug, Default)]
pub struct PrecedenceUse {
    /// The useful productions that have a `#[prec]`, by the place of that.
    asked: BTreeMap<Place, BTreeSet<RuleId>>,
    /// See [`Automaton::contests`].
    contests: BTreeSet<(RuleId, Terminal)>,
    reductions: Reductions,
}

impl PrecedenceUse {
    /// That of one entry point.
    pub fn new(grammar: &Grammar, analysis: &Analysis, automaton: &Automaton) -> Self {
        let mut asked = BTreeMap::<_, BTreeSet<_>>::new();
        for rule in analysis.useful_rules() {
            if let Some(place) = grammar.rule(rule).precedence_place {
                asked.entry(place).or_default().insert(rule);
            }
        }
        let reductions = Reductions::new(analysis, automaton);
        Self { asked, contests: automaton.contests.clone(), reductions }
    }

    /// Adds that of another entry point.
    pub fn merge(&mut self, other: &Self) {
        for (&place, rules) in &other.asked {
            self.asked.entry(place).or_default().extend(rules);
        }
        self.contests.extend(&other.contests);
        self.reductions.merge(&other.reductions);
    }

    /// Whether the precedence of `rule` is ever compared with that of a token.
    pub fn consults(&self, grammar: &Grammar, rule: RuleId) -> bool {
        let mut rivals = self.rivals(rule).filter(|it| !grammar.rule(rule).yields_to.contains(it));
        rivals.any(|token| grammar.terminal(token).precedence.is_some())
    }

    /// At most one warning for each `#[prec]`, and one for each alternative that is never reduced.
    pub fn warnings(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let warning = |(&place, rules): (&Place, &BTreeSet<RuleId>)| {
            let split =
                rules.iter().find_map(|&rule| self.split(grammar, grammar.rule(rule), place));
            let is_idle = !rules.iter().any(|&rule| self.consults(grammar, rule));
            split.or_else(|| is_idle.then(|| self.idle(grammar, rules, place)))
        };
        self.asked.iter().filter_map(warning).chain(self.reductions.warnings(grammar)).collect()
    }

    /// The tokens that could be shifted where `rule` could be reduced.
    fn rivals(&self, rule: RuleId) -> impl Iterator<Item = Terminal> {
        self.contests.range((rule, Terminal::END)..=(rule, Terminal(u16::MAX))).map(|it| it.1)
    }

    /// The warning for a precedence that is never consulted.
    fn idle(&self, grammar: &Grammar, rules: &BTreeSet<RuleId>, place: Place) -> Diagnostic {
        let warning = Diagnostic::warning(place, "this `#[prec]` can never take effect");
        let spell = |token| grammar.spell(Symbol::Terminal(token));
        if let Some(rival) = rules.iter().find_map(|&rule| self.rivals(rule).next()).map(spell) {
            return warning
                .note(format!("this alternative competes with `{rival}`, which has no precedence"))
                .help(format!(
                    "give `{rival}` one, as in `left {rival};`, or remove the attribute"
                ));
        }
        let warning = warning
            .note("it would choose between ending this alternative and reading another token")
            .note("the parser never has that choice here");
        match rules.iter().find_map(|&rule| operator(grammar.rule(rule)).next()).map(spell) {
            Some(token) => warning.help(format!(
                "remove it: how tightly this binds its left operand depends on the precedence of `{token}`"
            )),
            None => warning.help("remove it"),
        }
    }

    /// The warning for an infix operator of several tokens, if its first token groups some input
    /// otherwise than its own precedence would.
    fn split(&self, grammar: &Grammar, rule: &Rule, place: Place) -> Option<Diagnostic> {
        let tokens: Vec<_> = operator(rule).collect();
        if tokens.len() < 2 || tokens.len() + 2 != rule.right.len() {
            return None;
        }
        let (asked, actual) = (rule.precedence?, grammar.terminal(tokens[0]).precedence?);
        let mut earlier =
            self.contests.iter().filter(|it| it.1 == tokens[0]).map(|it| grammar.rule(it.0));
        let earlier = earlier.find(|earlier| {
            earlier.right.last() == rule.right.first()
                && earlier.precedence.is_some_and(|it| verdict(it, asked) != verdict(it, actual))
        })?;
        let spelt = Vec::from_iter(tokens.iter().map(|&it| grammar.spell(Symbol::Terminal(it))));
        let (whole, first) = (spelt.join(" "), &spelt[0]);
        let message = format!("this `#[prec]` can never take effect on the left of `{whole}`");
        let mut warning = Diagnostic::warning(place, message).note(format!(
            "there the parser goes by the next token, so the precedence of `{first}` counts"
        ));
        if earlier.place != rule.place {
            warning = warning.label(earlier.place, "after this, it would group the other way");
        }
        let infos = tokens.iter().map(|&token| grammar.terminal(token));
        let joined: String = infos.clone().map(|info| &*info.name).collect();
        let is_sign = infos.clone().all(|info| info.is_literal)
            && joined.bytes().all(|byte| byte.is_ascii_punctuation());
        Some(warning.help(if is_sign && !grammar.patterns.is_empty() {
            format!(
                "make it one token with that precedence: `#[contextual] token {joined:?};` is matched only where it can come"
            )
        } else {
            format!("make it one token with that precedence, or give that to `{first}`")
        }))
    }
}

/// The tokens straight after the left operand of `rule`, if it has one.
fn operator(rule: &Rule) -> impl Iterator<Item = Terminal> {
    let has_operand = matches!(rule.right.first(), Some(Symbol::Nonterminal(_)));
    rule.right.iter().skip(1).map_while(move |symbol| match *symbol {
        Symbol::Terminal(token) if has_operand => Some(token),
        _ => None,
    })
}

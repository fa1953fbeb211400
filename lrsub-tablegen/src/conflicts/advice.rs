//! Says how to remove a conflict, in the notation that the grammar is written in.

use super::examples::Likeness;
use super::remedies::Remedy;
use super::{Conflict, Notation, phrases};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalInfo, Rule, Symbol};
use crate::options::{Algorithm, Options};
use crate::{RuleId, Terminal};

pub(super) fn advice(
    conflict: &Conflict,
    notation: Notation,
    grammar: &Grammar,
    analysis: &Analysis,
    options: &Options,
) -> Vec<String> {
    if let Some(cycle) = conflict.example.cycle(grammar, analysis) {
        let NonterminalInfo { name, is_helper, .. } = grammar.nonterminal(cycle);
        let grows = |rule: &Rule| {
            rule.left == cycle && rule.right.first() == Some(&Symbol::Nonterminal(cycle))
        };
        if *is_helper && grammar.rules.iter().any(grows) {
            return vec![format!(
                "an item of `{name}` can match nothing: make each take at least one token"
            )];
        }
        return vec![format!(
            "`{name}` can consist of just another `{name}`: make its recursion take at least one token"
        )];
    }
    let generalized = match notation {
        Notation::Rust => "set `#[lrsub(generalized)]`",
        Notation::Yacc => "parse with `--generalized`",
    };
    let declaration = match &conflict.remedy {
        &Some(Remedy::Method { algorithm, lookahead, settles_all }) => {
            let better = Options { algorithm, lookahead, ..*options };
            let finding = method_finding(grammar, options, &better, settles_all);
            return vec![format!("{finding}: {}", method_setting(notation, options, &better))];
        }
        Some(Remedy::Precedence { tokens, rules }) => precedence(notation, grammar, tokens, rules),
        Some(Remedy::Yield(rules)) => Vec::from_iter(yielding(conflict, notation, grammar, rules)),
        None => Vec::new(),
    };
    let or = if declaration.is_empty() { "" } else { "or " };
    match conflict.example.likeness {
        Likeness::SameInput if matches!(conflict.remedy, Some(Remedy::Precedence { .. })) => {
            declaration
        }
        Likeness::SameInput => {
            let rewrite = format!(
                "{or}rewrite the rules so that only one reading is left; to keep both, {generalized}"
            );
            let inlining = hidden_operators(conflict, notation, grammar);
            inlining.into_iter().chain(declaration).chain([rewrite]).collect()
        }
        _ => {
            let rewrite = format!(
                "no input with two readings was found: rewrite the rules so that they stay alike until the inputs differ, or {generalized}"
            );
            let warn = |text| format!("{text}; inputs that need the other move are then refused");
            [rewrite].into_iter().chain(declaration.into_iter().map(warn)).collect()
        }
    }
}

/// Advice for `e: e op e`, where `op` is a rule that only lists tokens.
fn hidden_operators(conflict: &Conflict, notation: Notation, grammar: &Grammar) -> Option<String> {
    let cause = Some(&conflict.cause).filter(|cause| cause.is_shift_reduce())?;
    let rule = grammar.rule(cause.rules[0]);
    let [.., Symbol::Nonterminal(operator), Symbol::Nonterminal(operand)] = rule.right[..] else {
        return None;
    };
    let NonterminalInfo { name, is_helper, .. } = grammar.nonterminal(operator);
    let mut choices = grammar.rules.iter().filter(|choice| choice.left == operator);
    let lists_tokens = choices.all(|choice| matches!(choice.right[..], [Symbol::Terminal(_)]));
    let how = match notation {
        Notation::Rust => "mark it `#[inline]`",
        Notation::Yacc => "write an alternative for each of its tokens",
    };
    (operand == rule.left && lists_tokens && !is_helper).then(|| {
        format!(
            "precedence does not pass through `{name}`: for each operator to have its own, {how}"
        )
    })
}

fn method_finding(
    grammar: &Grammar,
    used: &Options,
    better: &Options,
    settles_all: bool,
) -> String {
    let lookahead = better.lookahead;
    let declares_choices = || grammar.rules.iter().any(|rule| rule.declares_choices());
    match used.algorithm {
        Algorithm::Lalr if lookahead == used.lookahead => {
            "only LALR's merging of states causes this".to_owned()
        }
        _ if lookahead == used.lookahead => {
            format!("the grammar is fine here, but {} is too weak for it", used.method())
        }
        _ if !settles_all => format!("{lookahead} tokens of lookahead settle this conflict"),
        _ if declares_choices() => format!("{lookahead} tokens of lookahead settle every conflict"),
        _ => format!("this grammar is LR({lookahead})"),
    }
}

fn method_setting(notation: Notation, used: &Options, better: &Options) -> String {
    let named = Algorithm::NAMED
        .into_iter()
        .find(|&(_, named)| named == better.algorithm && named != used.algorithm);
    let algorithm = named.map(|(name, _)| match notation {
        Notation::Rust => format!("algorithm = {name:?}"),
        Notation::Yacc => format!("--algorithm {name}"),
    });
    let lookahead = (better.lookahead != used.lookahead).then(|| match notation {
        Notation::Rust => format!("lookahead = {}", better.lookahead),
        Notation::Yacc => format!("--lookahead {}", better.lookahead),
    });
    let settings: Vec<_> = algorithm.into_iter().chain(lookahead).collect();
    match notation {
        Notation::Rust => format!("set `#[lrsub({})]`", settings.join(", ")),
        Notation::Yacc => format!("use `{}`", settings.join(" ")),
    }
}

fn precedence(
    notation: Notation,
    grammar: &Grammar,
    tokens: &[Terminal],
    rules: &[RuleId],
) -> Vec<String> {
    let mut advice = Vec::new();
    if let Some(&first) = tokens.first() {
        let how = match notation {
            Notation::Rust => format!(
                "as in `left {};` (or `right`, or `nonassoc`)",
                grammar.spell(Symbol::Terminal(first))
            ),
            Notation::Yacc => "with `%left`, `%right` or `%nonassoc`".to_owned(),
        };
        let tokens = phrases::tokens(grammar, tokens);
        advice.push(format!("declare a precedence for {tokens}, {how}; later lines bind tighter"));
    }
    if !rules.is_empty() {
        let how = match notation {
            Notation::Rust => "`#[prec(NAME)]` and a line such as `left NAME;`",
            Notation::Yacc => "`%prec NAME` and a line such as `%left NAME`",
        };
        let rules = phrases::list(rules.iter().map(|&rule| phrases::rule(grammar, rule)).collect());
        advice.push(format!("give {rules} a precedence, with {how}"));
    }
    advice
}

fn yielding(
    conflict: &Conflict,
    notation: Notation,
    grammar: &Grammar,
    rules: &[RuleId],
) -> Option<String> {
    let cause = &conflict.cause;
    // The rules that a reader makes cannot be given attributes.
    let is_helper = |&rule: &RuleId| grammar.nonterminal(grammar.rule(rule).left).is_helper;
    if rules.iter().any(is_helper) {
        return None;
    }
    let losers = phrases::list(rules.iter().map(|&rule| phrases::rule(grammar, rule)).collect());
    let winner = match cause.is_shift_reduce() {
        true => "shift".to_owned(),
        false => {
            format!("reduce {}", phrases::rule(grammar, conflict.example.readings[0].item.rule))
        }
    };
    match notation {
        Notation::Rust => {
            let tokens: Vec<_> = cause.tokens.iter().map(|&token| grammar.spell(Symbol::Terminal(token))).collect();
            let advice = format!("to always {winner}, put `#[yield_to({})]` on {losers}", tokens.join(", "));
            // Yielding would also undo what precedence settles for the loser elsewhere.
            let has_precedence = rules.iter().any(|&rule| grammar.rule(rule).precedence.is_some());
            let first = conflict.example.readings[0].item.rule;
            let higher = grammar.rule(first).priority.saturating_add(1);
            Some(match has_precedence && !cause.is_shift_reduce() && !is_helper(&first) {
                true => format!("to {winner} here, put `#[priority({higher})]` on it"),
                false => advice,
            })
        }
        Notation::Yacc => cause.is_shift_reduce().then(|| {
            let tokens = phrases::tokens(grammar, &cause.tokens);
            format!("to say that shifting is meant, give {losers} a lower precedence than {tokens}, with `%prec` and `%precedence`")
        }),
    }
}

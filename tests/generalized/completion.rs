//! Completions of fragments, for both kinds of grammar.

use std::collections::BTreeSet;

use lrsub::{Completion, CompletionNode};
use lrsub_runtime::api::inspect;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::grammar::{Grammar, Symbol};
use lrsub_tablegen::{Nonterminal, Terminal};

use crate::support::oracle::{Chart, Context, holds};
use crate::support::subject::Subject;

/// Figure 1 of Rekers and Koorn.
const PAPER: &str = "START: Stat | Exp;
    Stat: if Exp then Stat | if Exp then Stat else Stat | Id := Exp;
    Exp: Id | 5 | Exp + Exp | Exp * Exp | ( Exp )";

fn complete(subject: &Subject, text: &str, limit: usize) -> (Vec<String>, bool) {
    let found = subject.parser().complete(subject.words(text).input(), limit).unwrap();
    (found.list.iter().map(Completion::to_string).collect(), found.is_exhaustive)
}

#[test]
fn the_fragment_of_the_paper_has_its_completion_and_none_that_the_rules_forbid() {
    let subject = Subject::new(PAPER);
    let found = subject.parser().complete(subject.words(") + 5 then if").input(), 10).unwrap();
    let [only] = &found.list[..] else { panic!("{found:?}") };
    assert_eq!(only.to_string(), "if ( Exp ) + 5 then if Exp then Stat");
    assert_eq!(
        only.tree().to_string(),
        "START[Stat[<if> Exp[Exp[<(> <Exp> )] + Exp[5]] then Stat[if <Exp> <then> <Stat>]]]"
    );
    assert_eq!(only.tree().span(), Some(0..13));
    assert!(found.is_exhaustive);
}

#[test]
fn the_simplest_come_first_up_to_the_limit() {
    let subject = Subject::new(PAPER);
    let all = ["5", "Id := 5", "if 5 then Stat"];
    for limit in 0..5 {
        let (texts, is_exhaustive) = complete(&subject, "5", limit);
        assert_eq!(texts, all[..limit.min(3)]);
        assert_eq!(is_exhaustive, limit >= 3);
    }
    assert_eq!(complete(&subject, "", 5), (vec!["START".into()], true));
}

fn symbol(grammar: &Grammar, node: CompletionNode) -> Symbol {
    let named = grammar.nonterminals.iter().position(|info| info.name == node.name());
    match node.token() {
        Some(kind) => Symbol::Terminal(inspect::terminal(kind)),
        None => Symbol::Nonterminal(Nonterminal::new(named.unwrap())),
    }
}

/// Checks that each node below `node` is a production, and gives the leaves. Tokens of the fragment
/// come with `true`.
fn leaves(grammar: &Grammar, node: CompletionNode) -> Vec<(Symbol, bool)> {
    let left = match symbol(grammar, node) {
        Symbol::Nonterminal(left) if !node.is_placeholder() => left,
        leaf => return vec![(leaf, !node.is_placeholder())],
    };
    let right: Vec<_> = node.children().map(|child| symbol(grammar, child)).collect();
    assert!(grammar.rules.iter().any(|rule| rule.left == left && rule.right == right), "{node}");
    node.children().flat_map(|child| leaves(grammar, child)).collect()
}

/// Checks that `completion` derives `fragment` from the start symbol, and gives its placeholders.
pub fn context(grammar: &Grammar, completion: &Completion, fragment: &[Terminal]) -> Context {
    assert_eq!(symbol(grammar, completion.tree()), Symbol::Nonterminal(grammar.start().unwrap()));
    let before: Vec<_> = completion.before().map(|node| symbol(grammar, node)).collect();
    let after: Vec<_> = completion.after().map(|node| symbol(grammar, node)).collect();
    let inside = fragment.iter().map(|&kind| (Symbol::Terminal(kind), true));
    let outside = |&symbol: &Symbol| (symbol, false);
    let frontier = before.iter().map(outside).chain(inside).chain(after.iter().map(outside));
    assert_eq!(leaves(grammar, completion.tree()), frontier.collect::<Vec<_>>());
    (before, after)
}

#[test]
fn completions_are_derivations_and_just_those_that_the_three_rules_leave() {
    const LIMIT: usize = 30;
    let mut by_kind = [0; 2];
    for subject in Subject::many(250) {
        let grammar = &subject.grammar;
        let analysis = Analysis::new(grammar);
        let useful: Vec<_> = analysis.useful_rules().map(|rule| grammar.rule(rule)).collect();
        let is_short_fragment = |it: &[_]| it.len() < 4 && holds(grammar, it, (true, true));
        for words in &subject.strings(20, is_short_fragment)[1..] {
            let about = format!("`{}` in {}", words.text, subject.text);
            let outcome = subject.parser().complete(words.input(), LIMIT);
            assert_eq!(outcome.clone().err(), subject.parser().check_fragment(words.input()).err());
            let Ok(found) = outcome else { continue };
            let contexts: Vec<_> =
                found.list.iter().map(|it| context(grammar, it, &words.kinds)).collect();
            let size = |context: &Context| context.0.len() + context.1.len();
            assert!(!contexts.is_empty() && contexts.is_sorted_by_key(size), "{about}");
            let distinct: BTreeSet<_> = contexts.iter().cloned().collect();
            assert_eq!(distinct.len(), contexts.len(), "{about}");
            if found.is_exhaustive {
                let chart = Chart::new(grammar, &words.kinds, (false, false));
                assert_eq!(distinct, chart.completions(&useful), "{about}");
                by_kind[usize::from(subject.syntax.tables.generalized)] += 1;
            } else {
                assert_eq!(contexts.len(), LIMIT, "{about}");
            }
        }
    }
    assert!(by_kind.iter().all(|&count| count > 300), "{by_kind:?}");
}

#[test]
fn an_ambiguous_fragment_gives_each_text_once() {
    let sum = "5 + ".repeat(30) + "5";
    let (texts, is_exhaustive) = complete(&Subject::new(PAPER), &format!("then Id := {sum}"), 10);
    assert_eq!((texts, is_exhaustive), (vec![format!("if Exp then Id := {sum}")], true));
}

#[test]
fn contexts_that_all_repeat_a_rule_are_not_tried_one_by_one() {
    let ladder: String = (0..40).map(|at| format!("; E{at}: a E{0} | b E{0}", at + 1)).collect();
    let subject = Subject::new(&format!("S: stop | E0 {ladder}; E40: do S"));
    assert_eq!(complete(&subject, "stop", 10), (vec!["stop".into()], true));
    let (texts, is_exhaustive) = complete(&subject, "do", 10);
    assert_eq!((texts.len(), is_exhaustive), (10, false));
}

#[test]
fn a_deep_completion_is_built_shown_and_dropped_without_recursion() {
    let subject = Subject::new("E: ( E ) | n");
    let words = subject.words(&"( ".repeat(20_000));
    let check = move || {
        let found = subject.parser().complete(words.input(), 2).unwrap();
        assert_eq!(found.list[0].after().count(), 20_001);
        assert!(found.list[0].tree().to_string().ends_with("<)>] <)>]"));
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_fragment_with_more_derivations_than_fit_the_memory_budget_is_an_error() {
    let lists: Vec<_> = (0..100).map(|it| format!("k{it} L{it}")).collect();
    let rules: String = (0..100).map(|it| format!("; L{it}: a | L{it} , a")).collect();
    let subject = Subject::new(&format!("S: {}{rules}", lists.join(" | ")));
    let words = subject.words(&"a , ".repeat(100));
    let within = |bytes| subject.parser().memory_budget(bytes).complete(words.input(), 3);
    assert_eq!(within(1 << 20).unwrap_err().kind(), lrsub::ErrorKind::Capacity);
    assert_eq!(within(1 << 24).unwrap().list.len(), 3);
}

#[test]
fn the_memory_budget_cuts_a_list_short_but_does_not_limit_the_length_of_a_fragment() {
    let rules: String = (0..12).map(|it| format!("N{it}: a N{0} | b N{0}; ", it + 1)).collect();
    let subject = Subject::new(&format!("{rules}N12: x | N12 x"));
    let within = |bytes, text: &str, limit| {
        subject.parser().memory_budget(bytes).complete(subject.words(text).input(), limit).unwrap()
    };
    let (all, some) = (within(1 << 26, "x", usize::MAX), within(1 << 20, "x", usize::MAX));
    assert!(all.is_exhaustive && all.list.len() == 1 << 13);
    assert!(!some.is_exhaustive && !some.list.is_empty() && all.list.starts_with(&some.list));
    for bytes in (0..1 << 16).step_by(1 << 10) {
        let found = subject.parser().memory_budget(bytes).complete(subject.words("x").input(), 1);
        assert!(found.ok().is_none_or(|found| found.list.len() == 1), "{bytes}");
    }
    assert_eq!(within(0, &"x ".repeat(5_000), 1).list.len(), 1);
}

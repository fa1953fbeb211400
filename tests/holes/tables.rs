//! Hidden terminals: what recovery is told of them, and that nothing else can tell that they are there.

use fastrand::Rng;
use lrsub::{Anchor, Error, Grammar};
use lrsub_runtime::tables::Syntax;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::options::{Algorithm, Layout, Options};
use lrsub_tablegen::{RuleId, Terminal};

use crate::support::grammars::{add_random_precedence, grammar, random_text};
use crate::support::subject::{Subject, Words};

/// A random grammar on some kind of table, without and with holes and names.
pub fn random_pair(rng: &mut Rng, has_precedence: bool) -> Option<[Subject; 2]> {
    let text = random_text(rng);
    let mut plain = grammar(&text);
    if has_precedence {
        add_random_precedence(&mut plain, rng);
    }
    let algorithm = Algorithm::NAMED[rng.usize(..5)].1;
    let lookahead = if algorithm == Algorithm::Lr0 { 1 } else { [1, 1, 2, 3][rng.usize(..4)] };
    let layout = Layout::NAMED.get(rng.usize(..4)).map(|named| named.1);
    let options = Options { algorithm, lookahead, layout, generalized: rng.usize(..3) == 0 };
    let mut holed = plain.clone();
    for info in &mut holed.nonterminals[1..] {
        info.has_hole = rng.bool();
        info.display = rng.bool().then(|| format!("<{}>", info.name));
    }
    let plain = Subject::deterministic(&text, plain, options)?;
    Some([plain, Subject::deterministic(&text, holed, options).expect(&text)])
}

/// All that the drivers say of `words`, but for the wording.
fn verdicts(subject: &Subject, words: &Words) -> String {
    let facts = |error: Error| format!("{error:?} at {}", error.token_index());
    let mut parser = subject.parser();
    let mut all = format!("{:?}", parser.recognize(words.input()).map_err(facts));
    for anchor in [Anchor::Neither, Anchor::Start, Anchor::End] {
        let verdict = parser.check_anchored(words.input(), anchor).map_err(facts);
        let next = parser.next_tokens(words.input(), anchor).map(Vec::from_iter).map_err(facts);
        all += &format!("\n{verdict:?} {next:?}");
    }
    let completions = parser.complete(words.input(), 4).ok();
    let completions = completions.iter().flat_map(|all| all.list.iter().map(ToString::to_string));
    let errors: Vec<_> = parser.errors(words.input()).map(facts).collect();
    all + &format!("\n{errors:?} {:?}", Vec::from_iter(completions))
}

#[test]
fn holes_and_names_change_no_verdict_expected_set_or_completion() {
    let (mut rng, mut compared) = (Rng::with_seed(1), 0);
    for round in 0..1500 {
        let Some([plain, holed]) = random_pair(&mut rng, round % 2 == 0) else { continue };
        let [one, other] = [&plain, &holed].map(|subject| &subject.syntax.tables);
        let [kind, other_kind] = [one, other].map(|it| (it.rows, it.generalized, it.lookahead));
        assert_eq!(kind, other_kind, "{}", plain.text);
        assert!(one.terminals().eq(other.terminals()));
        compared += usize::from(other.terminal_count > one.terminal_count);
        for _ in 0..6 {
            let open = (rng.bool(), rng.bool());
            let words = plain.near_sentence(&mut rng, open, 6);
            let context = format!("{}: {}", plain.text, words.text);
            assert_eq!(verdicts(&plain, &words), verdicts(&holed, &words), "{context}");
        }
    }
    assert!(compared > 400, "{compared}");
}

/// The grammar with an ordinary token for each hidden terminal, on tables that keep their conflicts.
pub fn spelt_out(plain: &Subject, holed: &Subject) -> Option<Subject> {
    let (analysis, mut spelt) = (Analysis::new(&plain.grammar), holed.grammar.with_hidden()?);
    // A rule that matches only nothing has no first token to show the way.
    let mut rules = spelt.terminals.iter().filter_map(|info| info.stands_for);
    if rules.any(|rule| analysis.first(rule).next().is_none()) {
        return None;
    }
    spelt.terminals.iter_mut().for_each(|info| info.stands_for = None);
    spelt.nonterminals = plain.grammar.nonterminals.clone();
    Some(Subject::of(&plain.text, spelt, Options::default()))
}

#[test]
fn a_hidden_terminal_fits_wherever_its_rule_does() {
    let (mut rng, mut with_hidden) = (Rng::with_seed(2), 0);
    for _ in 0..1200 {
        let Some([plain, holed]) = random_pair(&mut rng, false) else { continue };
        let Some(oracle) = spelt_out(&plain, &holed) else { continue };
        for _ in 0..6 {
            let words = oracle.near_sentence(&mut rng, (false, false), 8);
            let [expected, found] =
                [&oracle, &holed].map(|it| it.parser().recognize(words.input()));
            assert_eq!(expected.is_ok(), found.is_ok(), "{}: {}", holed.text, words.text);
            let has_hidden = words.kinds.iter().any(|&it| holed.syntax.hole_rule(it).is_some());
            with_hidden += usize::from(found.is_ok() && has_hidden);
        }
    }
    assert!(with_hidden > 300, "{with_hidden}");
}

lrsub::grammar! {
    // What follows a hole would settle a contest that no two tokens can.
    #[lrsub(lookahead = 2)]
    #[allow(deprecated, reason = "`x` always yields")]
    grammar Yielding;

    pub rule all { x pair "p", y pair "q" }
    rule x { #[yield_to("a")] "w" }
    rule y { "w" }
    rule pair { "a" "a", ! }
}

#[test]
fn a_hole_does_not_call_for_a_slower_driver() {
    assert_eq!(Yielding::SYNTAX.tables.lookahead, 1);
}

lrsub::grammar! {
    grammar Priced;

    #[never_insert] token NAME = r"[a-z]+";
    #[cost(insert = 3)] token ";";

    pub rule all { (long | short | named | needy | user | empty ".") }
    #[display("a long one")]
    rule long { "(" ")" ";", ! }
    rule short { "[" "]", ! }
    #[display("a named one")]
    rule named { "+" }
    rule needy { NAME, ! }
    rule user { "-" needy }
    rule empty { (), "*", ! }
}

fn hidden(syntax: &Syntax, name: &str) -> Terminal {
    Terminal::new(syntax.terminals.iter().position(|info| info.name == name).expect(name))
}

#[test]
fn a_hole_costs_no_more_than_its_cheapest_phrase_or_the_dearest_token() {
    let syntax = Priced::SYNTAX;
    let real = syntax.tables.terminals().count();
    let described: Vec<_> = (syntax.terminals[real..].iter())
        .inspect(|it| assert!(!it.is_literal))
        .inspect(|it| assert_eq!((it.prices.delete, it.prices.take_out), (255, 255)))
        .map(|it| (it.name, it.display, it.prices.insert, it.prices.put_in))
        .collect();
    let expected = [
        ("!long", "a long one", 3, 3),
        ("!short", "short", 2, 2),
        ("!named", "a named one", 0, 0),
        ("!needy", "needy", 3, 3),
        ("!empty", "empty", 1, 1),
    ];
    assert_eq!(described, expected);
    let rules =
        syntax.holes().map(|it| syntax.nonterminals[syntax.hole_rule(it).unwrap().index()].name);
    assert_eq!(Vec::from_iter(rules), ["long", "short", "needy", "empty"]);
    assert_eq!([Terminal(1), Terminal::INVALID].map(|it| syntax.hole_rule(it)), [None; 2]);
    assert!(syntax.can_follow(hidden(syntax, "-"), hidden(syntax, "!needy")));
    assert!(syntax.can_follow(hidden(syntax, "!empty"), hidden(syntax, ".")));
    assert!(!syntax.can_follow(hidden(syntax, "-"), hidden(syntax, "!long")));
}

#[test]
fn only_a_rule_that_tokens_cannot_make_up_is_made_up_of_a_hole() {
    let syntax = Priced::SYNTAX;
    let cheapest = |name| {
        let index = syntax.nonterminals.iter().position(|info| info.name == name).unwrap();
        let length = syntax.tables.length(RuleId(syntax.cheapest_rules.get(index)));
        (length, syntax.cheapest_prices.get(index))
    };
    assert_eq!(["long", "needy", "user", "empty"].map(cheapest), [(3, 5), (1, 3), (2, 4), (0, 0)]);
}

lrsub::grammar! {
    grammar Applied;

    token NAME = r"[a-z]";
    left NAME;

    pub rule expr { #[prec(NAME)] expr expr, NAME, ! }
}

#[test]
fn a_conflict_on_a_hole_goes_the_way_of_the_first_tokens() {
    let syntax = Applied::SYNTAX;
    let (tables, hole) = (&syntax.tables, hidden(syntax, "!expr"));
    let reduces = |state, next| {
        matches!(tables.action(state, next), lrsub_runtime::tables::Action::Reduce(_))
    };
    let states = (0..tables.rows).map(lrsub_tablegen::StateId);
    let [on_name, on_hole] = [hidden(syntax, "NAME"), hole]
        .map(|next| Vec::from_iter(states.clone().map(|state| reduces(state, next))));
    assert!(on_name.contains(&true));
    assert_eq!(on_name, on_hole);
}

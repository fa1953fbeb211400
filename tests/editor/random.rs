//! Random edits on random grammars, with a scanner that has modes and looks far ahead.

use std::collections::HashMap;
use std::convert::Infallible;
use std::ops::Range;

use fastrand::Rng;
use lrsub::tree::{Element, Leaf, Outcome, Role, Tree};
use lrsub_runtime::api::inspect;
use lrsub_runtime::base::{Nonterminal, RuleId};
use lrsub_runtime::protocol::{Lexeme, Sink, Stop};
use lrsub_runtime::scanner::Token;
use lrsub_runtime::tables::{Symbol, Syntax};
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::automaton::Automaton;
use lrsub_tablegen::grammar::{Grammar, ModeId, ModeSwitch, Pattern, PatternKind};
use lrsub_tablegen::options::{Algorithm, Options};
use lrsub_tablegen::{Compiled, Terminal};

use crate::checks::{assert_lossless, edit_and_compare, edited, update_and_check};
use crate::support::grammars::{add_random_precedence, grammar, random_text};

/// What edits are made of.
pub const PIECES: [&str; 18] = [
    "a", "b", "c", "d", "a", "b", " ", "\n", "#", "(", ")", "<", ">", "x", "yy", "z", "é",
    "\u{feff}",
];

/// Each terminal is its letter, but between `<` and `>` it is the next terminal's. `#` and `(…)` are
/// comments. `x` and `y` are skipped, unless `xy…z` makes them the first terminal. If the scanner
/// `looks_far`, so does a `z` after any tokens that begin with `b`.
fn add_scanner(grammar: &mut Grammar, looks_far: bool) {
    let (main, shifted, comment) = (ModeId(0), ModeId(1), ModeId(2));
    grammar.modes = ["main", "shifted", "comment"].map(String::from).into();
    let names: Vec<_> = grammar.terminals[1..].iter().map(|info| info.name.clone()).collect();
    let mut add = |text: &str, mode, terminal: Option<usize>, switch| {
        let (text, kind, terminal) = (text.into(), PatternKind::Regex, terminal.map(Terminal::new));
        grammar.patterns.push(Pattern { text, kind, mode, terminal, switch, ..Pattern::default() });
    };
    for (shift, mode) in [main, shifted].into_iter().enumerate() {
        for (index, name) in names.iter().enumerate() {
            add(name, mode, Some(1 + (index + shift) % names.len()), ModeSwitch::Stay);
        }
        add(
            if looks_far { "xy*z|b[a-d ]*z" } else { "xy*z" },
            mode,
            (!names.is_empty()).then_some(1),
            ModeSwitch::Stay,
        );
        add(r"[ \n]+|#[^\n]*|x|y", mode, None, ModeSwitch::Stay);
        add("<", mode, None, ModeSwitch::Push(shifted));
        add(">", mode, None, ModeSwitch::Pop);
        add(r"\(", mode, None, ModeSwitch::Push(comment));
    }
    add(r"\(", comment, None, ModeSwitch::Push(comment));
    add(r"\)", comment, None, ModeSwitch::Pop);
    add("[^()]+", comment, None, ModeSwitch::Stay);
}

/// Tables for `text`, with some rules as helpers. Conflicts are settled, unless `options` keep them.
pub fn compile(text: &str, options: Options, rng: &mut Rng) -> Option<&'static Syntax> {
    let mut grammar = grammar(text);
    grammar.nonterminals[2..].iter_mut().for_each(|info| info.is_helper = rng.bool());
    if rng.usize(..4) == 0 {
        add_random_precedence(&mut grammar, rng);
    }
    add_scanner(&mut grammar, rng.bool());
    let analysis = Analysis::new(&grammar);
    if !analysis.diagnostics().is_empty() {
        return None;
    }
    let automaton = Automaton::build(&grammar, &analysis, &options).ok()?;
    let compiled = Compiled::from_automaton(&grammar, &analysis, &automaton, &options).ok()?;
    Some(compiled.leak(|_| unreachable!("there is no callback")))
}

/// A text that derives from the start symbol, if one comes of `size` random steps.
pub fn derive(syntax: &Syntax, size: usize, rng: &mut Rng) -> Option<String> {
    let (mut text, mut open) = (String::new(), vec![Symbol::Nonterminal(Nonterminal(1))]);
    for _ in 0..size {
        match open.pop() {
            None => return Some(text),
            Some(Symbol::Terminal(terminal)) => {
                text += syntax.terminal(terminal).name;
                text += ["", "", " ", " ", "xyy", "#a)\n", "(b)", "<>"][rng.usize(..8)];
            }
            Some(Symbol::Nonterminal(left)) => {
                let rules = (1..syntax.tables.lengths.len()).map(RuleId::new);
                let rules: Vec<_> =
                    rules.filter(|&rule| syntax.tables.left(rule) == left).collect();
                open.extend(syntax.right(rng.choice(rules)?).rev());
            }
        }
    }
    None
}

fn random_edit(text: &str, rng: &mut Rng) -> (Range<usize>, String) {
    let span = |longest: usize, rng: &mut Rng| {
        let boundary = |offset| (0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let start = rng.usize(..=text.len());
        boundary(start)..boundary(start + rng.usize(..=longest))
    };
    let replacement = match rng.usize(..4) {
        0 => text[span(40, rng)].to_owned(),
        _ => (0..rng.usize(..3)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect(),
    };
    (span([0, 1, 3, 12][rng.usize(..4)], rng), replacement)
}

/// Prints a tree in the plainest way, to judge the real one by.
struct Printer(&'static Syntax, Vec<String>);

impl<T> Sink<Lexeme<'_, T>> for Printer {
    type Error = Infallible;

    fn shift(&mut self, _: Token, lexeme: Lexeme<'_, T>) -> Result<(), Stop<Infallible>> {
        self.1.push(format!(" {:?}", lexeme.str()?));
        Ok(())
    }

    fn reduce(&mut self, rule: RuleId) -> Result<(), Stop<Infallible>> {
        let Self(syntax, stack) = self;
        let inside = stack.split_off(stack.len() - syntax.tables.length(rule)).concat();
        let left = &syntax.nonterminals[syntax.tables.left(rule).index()];
        stack.push(if left.is_helper { inside } else { format!(" ({}{inside})", left.name) });
        Ok(())
    }
}

fn assert_shape(syntax: &'static Syntax, tree: &Tree, rng: &mut Rng) {
    let text = tree.text();
    assert_eq!(tree.is_valid(), syntax.parser().recognize(&text).is_ok(), "{text:?}");
    let mut printer = Printer(syntax, Vec::new());
    if inspect::drive_any(&mut syntax.parser(), &text, &mut printer).is_ok() {
        assert_eq!(format!(" {tree}"), printer.1.concat());
    }
    let is_taken = |leaf: &Leaf| !matches!(leaf.role(), Role::Skipped | Role::Deleted);
    let taken = tree.root().leaves().filter(is_taken).map(Leaf::name).collect::<Vec<_>>().join(" ");
    let has_repair = tree.is_valid() || !tree.repairs().is_empty();
    assert!(!has_repair || syntax.parser().recognize(&taken).is_ok(), "{tree:?}");
    let offset = rng.usize(..=text.len());
    let found = tree.elements_at(offset).last().and_then(Element::leaf);
    let expected = tree.root().leaves().find(|leaf| leaf.span().contains(&offset));
    assert_eq!(format!("{found:?}"), format!("{expected:?}"));
}

/// Edits a sentence again and again. Most edits are picked to keep it one, and most others are undone.
fn edit_at_random(syntax: &'static Syntax, rng: &mut Rng, counts: &mut HashMap<Outcome, usize>) {
    let is_sentence = |text: &str| syntax.parser().recognize(text).is_ok();
    let size = if syntax.tables.generalized { 40 } else { 200 };
    let sentences = (0..30).filter_map(|_| derive(syntax, size, rng));
    let Some(text) = sentences.filter(|text| is_sentence(text)).max_by_key(String::len) else {
        return;
    };
    // So small a budget is quick, and shows whether a tree keeps its parser's settings.
    let fresh = |text: &str| syntax.parser().step_budget(500).tree(text).unwrap();
    let mut tree = fresh(&text);
    assert_lossless(&tree, text.as_bytes());
    let mut followed = tree.clone();
    let mut undo: Vec<(Range<usize>, String)> = Vec::new();
    for _ in 0..30 {
        let text = tree.text().into_owned();
        let (span, new) = undo.pop_if(|_| rng.usize(..4) > 0).unwrap_or_else(|| {
            let mut edits: Vec<_> =
                (0..rng.usize(1..20)).map(|_| random_edit(&text, rng)).collect();
            let good =
                edits.iter().position(|(at, new)| is_sentence(&edited(&text, at.clone(), new)));
            let (span, new) = edits.swap_remove(good.unwrap_or(0));
            undo.push((span.start..span.start + new.len(), text[span.clone()].to_owned()));
            (span, new)
        });
        update_and_check(&mut followed, &[(span.clone(), &new)], fresh);
        assert_shape(syntax, &followed, rng);
        let reparse = edit_and_compare(&mut tree, span, &new, fresh);
        *counts.entry(reparse.outcome).or_default() += 1;
        assert_shape(syntax, &tree, rng);
        if tree.is_valid() {
            undo.clear();
        }
    }
}

/// Runs `rounds` grammars, or as many times more as `LRSUB_ROUNDS` says, and counts the outcomes.
fn run(
    rounds: u64,
    options: impl Fn(&mut Rng) -> Options,
    text: impl Fn(&mut Rng) -> String,
) -> HashMap<Outcome, usize> {
    let factor = std::env::var("LRSUB_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    let mut counts = HashMap::new();
    for seed in 0..rounds * factor {
        let rng = &mut Rng::with_seed(seed);
        let (options, text) = (options(rng), text(rng));
        if let Some(syntax) = compile(&text, options, rng) {
            println!("seed {seed}: {text}");
            edit_at_random(syntax, rng, &mut counts);
        }
    }
    counts
}

fn assert_every_outcome(counts: &HashMap<Outcome, usize>) {
    for outcome in [Outcome::Smallest, Outcome::Larger, Outcome::WrongAnywhere, Outcome::WrongHere]
    {
        assert!(counts.get(&outcome) > Some(&5), "{counts:?}");
    }
}

fn any_algorithm(rng: &mut Rng) -> Options {
    Options { algorithm: Algorithm::NAMED[rng.usize(..5)].1, ..Options::default() }
}

#[test]
fn edits_leave_a_fresh_tree() {
    assert_every_outcome(&run(250, any_algorithm, random_text));
}

#[test]
fn edits_leave_a_fresh_tree_in_long_lists() {
    let lists = |rng: &mut Rng| {
        let item = ["I", "I d", "O I", "I I"][rng.usize(..4)];
        let (head, more) = (["", "I"][rng.usize(..2)], format!("L {item} | ").repeat(30));
        format!("S: L; L: {more}{head}; I: a | a | a | a O | a b | a b | c M d; O: | b b; M: | M a")
    };
    assert_every_outcome(&run(25, any_algorithm, lists));
}

#[test]
fn edits_leave_a_fresh_tree_with_more_lookahead() {
    let options = |rng: &mut Rng| Options { lookahead: rng.usize(2..=3), ..Options::default() };
    // Whether an `a` is a P or a Q shows two or three tokens later.
    let far = |rng: &mut Rng| match rng.usize(..3) {
        0 => "S: S T | S T | S T | T; T: P b c | Q b d | P c c a | Q c c b | d S d; P: a; Q: a"
            .into(),
        _ => random_text(rng),
    };
    assert_every_outcome(&run(90, options, far));
}

#[test]
fn edits_leave_a_fresh_tree_under_generalized_grammars() {
    let options = |_: &mut Rng| Options { generalized: true, ..Options::default() };
    let counts = run(100, options, random_text);
    assert!(counts[&Outcome::Smallest] > 100 && counts[&Outcome::Fresh] > 20, "{counts:?}");
}

/// Makes each edit of one piece that keeps `text` a sentence, one at a time.
fn edit_everywhere(grammar: &str, options: Options, text: &str) {
    for seed in 0..4 {
        let syntax = compile(grammar, options, &mut Rng::with_seed(seed)).unwrap();
        let fresh = |text: &str| syntax.parser().tree(text).unwrap();
        let tree = fresh(text);
        assert!(tree.is_valid());
        for span in (0..text.len()).flat_map(|at| [at..at, at..at + 1]) {
            for new in ["", "a", "b", "c", "d", "z", "<", ">", "(", "#"] {
                if syntax.parser().recognize(&edited(text, span.clone(), new)).is_ok() {
                    update_and_check(&mut tree.clone(), &[(span.clone(), new)], fresh);
                    edit_and_compare(&mut tree.clone(), span.clone(), new, fresh);
                }
            }
        }
    }
}

#[test]
fn an_edit_can_change_tokens_far_before_and_after_it() {
    let text = "bacc a<c  xz a>c";
    edit_everywhere("S: S T | T; T: a | b | c", Options::default(), text);
    let generalized = Options { generalized: true, ..Options::default() };
    edit_everywhere("S: S T | T; T: a | a c | b | c", generalized, text);
}

#[test]
fn an_edit_can_change_a_decision_several_tokens_before_it() {
    let options = Options { lookahead: 3, ..Options::default() };
    let grammar = "S: S T | T; T: P c c c | Q c c d; P: a; Q: a";
    edit_everywhere(grammar, options, "accc a c c      d accc");
}

//! Random grammars with contextual tokens, against an oracle that tries every way to cut a text.

use fastrand::Rng;
use lrsub::Anchor;
use lrsub_runtime::api::inspect::drive_prefix;
use lrsub_runtime::protocol::NoActions;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::grammar::{Grammar, Pattern, PatternKind};
use lrsub_tablegen::options::{Algorithm, Options};

use crate::drivers::agree;
use crate::support::grammars::{grammar, random_text};
use crate::support::oracle::holds;
use crate::support::subject::Subject;

/// Regexes, each with the function that says whether it matches all of a text.
type Shape = (&'static str, fn(&str) -> bool);

const SHAPES: [Shape; 8] = [
    ("x", |text| text == "x"),
    ("y", |text| text == "y"),
    ("xx", |text| text == "xx"),
    ("xy", |text| text == "xy"),
    ("x+", |text| !text.contains(['y', ' '])),
    ("[xy]+", |text| !text.contains(' ')),
    ("yx*y", |text| {
        text.len() > 1 && text.starts_with('y') && text[1..].trim_start_matches('x') == "y"
    }),
    ("x y", |text| text == "x y"),
];

/// A grammar, and the shape of each of its patterns but the last, which skips a space.
struct Case {
    subject: Subject,
    shapes: Vec<Shape>,
}

fn cases(count: usize) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(14);
    let draw = move |index: usize| {
        let text = random_text(&mut rng);
        let (mut grammar, mut shapes) = (grammar(&text), Vec::new());
        for number in 1..grammar.terminals.len() {
            shapes.push(SHAPES[rng.usize(..SHAPES.len())]);
            grammar.terminals[number].is_literal = false;
            grammar.patterns.push(Pattern {
                text: shapes[number - 1].0.into(),
                kind: PatternKind::Regex,
                terminal: Some(Terminal::new(number)),
                priority: number as i32,
                is_contextual: rng.usize(..3) > 0,
                ..Pattern::default()
            });
        }
        grammar.patterns.push(Pattern { text: " ".into(), ..Pattern::default() });
        let algorithm = [Algorithm::Lalr, Algorithm::Ielr][index % 2];
        let kinds = [(1, false), (2, false), (1, true)];
        let subject = kinds.into_iter().find_map(|(lookahead, generalized)| {
            let options = Options { algorithm, lookahead, generalized, ..Options::default() };
            let name = format!("{text} with {:?}", Vec::from_iter(describe(&grammar)));
            Subject::deterministic(&name, grammar.clone(), options)
        });
        subject.filter(|it| it.syntax.has_context()).map(|subject| Case { subject, shapes })
    };
    (0..).filter_map(draw).take(count)
}

fn describe(grammar: &Grammar) -> impl Iterator<Item = String> {
    grammar.patterns.iter().filter_map(|pattern| {
        let name = &grammar.terminal(pattern.terminal?).name;
        Some(format!("{name} = {}{}", pattern.text, if pattern.is_contextual { " ?" } else { "" }))
    })
}

impl Case {
    /// The matches at the start of `text`, the best first, up to one that is not contextual.
    fn matches(&self, text: &str) -> Vec<(Terminal, usize, bool)> {
        let mut found = Vec::new();
        for (pattern, (_, is_match)) in self.subject.grammar.patterns.iter().zip(&self.shapes) {
            let length = (1..=text.len()).rev().find(|&length| is_match(&text[..length]));
            found.extend(length.map(|it| (pattern.terminal.unwrap(), it, pattern.is_contextual)));
        }
        found.sort_by_key(|&(kind, length, _)| std::cmp::Reverse((length, kind)));
        found.truncate(found.iter().position(|it| !it.2).map_or(found.len(), |last| last + 1));
        found
    }

    /// Whether some reading of `text` after the tokens `read` holds, with these ends `open`.
    fn accepts(&self, read: &mut Vec<Terminal>, text: &str, open: (bool, bool)) -> bool {
        let (grammar, text) = (&self.subject.grammar, text.trim_start());
        if text.is_empty() {
            return holds(grammar, read, open);
        }
        for (kind, length, _) in self.matches(text) {
            read.push(kind);
            let can_come = holds(grammar, read, (open.0, true));
            let is_accepted = can_come && self.accepts(read, &text[length..], open);
            read.pop();
            // From the start of a sentence, a token that can come is the only reading.
            if is_accepted || can_come && !open.0 {
                return is_accepted;
            }
        }
        false
    }

    /// Some tokens of a sentence, spelt at random and often run together.
    fn text(&self, rng: &mut Rng, open: (bool, bool)) -> String {
        let kinds = self.subject.near_sentence(rng, open, 6).kinds;
        let spell = |kind: &Terminal| {
            let words = ["x", "y", "xx", "xy", "yy", "yxy", "x y", "xxx"].into_iter();
            let fitting: Vec<_> =
                words.filter(|word| self.shapes[kind.index() - 1].1(word)).collect();
            [rng.choice(fitting).unwrap(), ["", " "][rng.usize(..2)]].concat()
        };
        kinds.iter().map(spell).collect()
    }
}

#[test]
fn sentences_and_fragments_get_the_verdict_of_the_oracle() {
    let (rng, mut counts, mut kinds) = (&mut Rng::with_seed(1), [[0; 2]; 4], [0; 3]);
    for case in cases(400) {
        let (mut parser, tables) = (case.subject.parser(), &case.subject.syntax.tables);
        kinds[if tables.generalized { 2 } else { usize::from(tables.lookahead > 1) }] += 1;
        for round in 0..24 {
            let open = [(false, false), (true, true), (false, true), (true, false)][round % 4];
            let text = case.text(rng, open);
            let verdict = match open {
                (false, false) => parser.recognize(&text),
                (true, true) => parser.check_fragment(&text),
                (false, true) => parser.check_anchored(&text, Anchor::Start),
                (true, false) => parser.check_anchored(&text, Anchor::End),
            };
            let expected = case.accepts(&mut Vec::new(), &text, open);
            assert_eq!(verdict.is_ok(), expected, "{text:?} {open:?} in {}", case.subject.text);
            counts[round % 4][usize::from(expected)] += 1;
        }
    }
    assert!(counts.as_flattened().iter().all(|&count| count > 300), "{counts:?}");
    assert!(kinds.iter().all(|&count| count >= 5), "{kinds:?}");
}

#[test]
fn a_prefix_ends_where_the_oracle_last_has_a_sentence() {
    let (rng, mut counts) = (&mut Rng::with_seed(3), [0; 2]);
    for case in cases(200) {
        let (mut parser, grammar) = (case.subject.parser(), &case.subject.grammar);
        for round in 0..12 {
            let text = case.text(rng, (false, false)) + ["", "?", "xy x", " y"][round % 4];
            let (mut read, mut end, mut expected) = (Vec::new(), 0, None);
            loop {
                expected = holds(grammar, &read, (false, false)).then_some(end).or(expected);
                let start = text.len() - text[end..].trim_start().len();
                let matches = case.matches(text[start..].split('?').next().unwrap());
                let can_come = |kind| holds(grammar, &[&read[..], &[kind]].concat(), (false, true));
                let Some(&(kind, length, _)) = matches.iter().find(|it| can_come(it.0)) else {
                    break;
                };
                read.push(kind);
                end = start + length;
            }
            let found = drive_prefix(&mut parser, &text, &mut NoActions).ok();
            assert_eq!(found, expected, "{text:?} in {}", case.subject.text);
            counts[usize::from(expected.is_some())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn all_drivers_agree_and_repairs_parse() {
    let (rng, mut count) = (&mut Rng::with_seed(2), 0);
    for case in cases(300) {
        let mut parser = case.subject.parser();
        // Some of these grammars have sentences that no text scans as. A repair cannot count on those.
        let is_spellable = |kind: Terminal| {
            let sample = case.subject.syntax.terminal(kind).sample;
            case.matches(sample).first().is_some_and(|it| (it.0, it.1) == (kind, sample.len()))
        };
        if case.subject.alphabet().all(is_spellable) && case.shapes.iter().all(|it| it.0 != "x y") {
            println!("{}", case.subject.text);
            (0..8).for_each(|_| agree(&mut parser, &case.text(rng, (false, false))));
            count += 1;
        }
    }
    assert!(count > 40, "{count}");
}

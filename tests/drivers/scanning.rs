//! On random grammars with modes, comments and line-end tokens, the repaired text is a sentence, and
//! scans to the tokens that recovery parsed.

use fastrand::Rng;
use lrsub::tree::Role;
use lrsub_runtime::api::inspect;
use lrsub_runtime::scanner::Scanner;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::grammar::{Grammar, ModeId, ModeSwitch, Pattern, PatternKind};
use lrsub_tablegen::options::Options;

use crate::support::grammars::{grammar, random_text, terminals};
use crate::support::subject::Subject;

/// The tokens that the letters of a random grammar can stand for.
const SORTS: [&str; 8] =
    ["if", "[g-z]+", "[0-9]+", "=", "==", "/", r#""([^"\\\n]|\\[n"\\])*""#, r"\("];

const PIECES: [&str; 21] = [
    "if", "x", "7", "=", "/", "\"", "\"s\"", "\\", "(", "'", "{", "}", "'t'", "\n", "\n", " ", " ",
    "#", "/*", "*/", "§",
];

/// Lines of a random phrase. With `has_modes` there are strings too, with phrases inside.
fn random_grammar(has_modes: bool, rng: &mut Rng) -> (String, Grammar) {
    let strings =
        if has_modes { "| L quote T quote nl; T: T text | T open S close | " } else { "" };
    let text = format!("L: | L S nl {strings}; {}", random_text(rng));
    let (mut grammar, mut sorts) = (grammar(&text), SORTS);
    rng.shuffle(&mut sorts);
    grammar.modes =
        ["main", "string"][..1 + usize::from(has_modes)].iter().map(|&it| it.into()).collect();
    grammar.terminals.iter_mut().for_each(|info| info.is_literal = false);
    let (main, string) = (ModeId(0), ModeId(1));
    let mut patterns = vec![
        ("", r" +|#[^\n]*|/\*([^*]|\*+[^*/])*\*+/", main, ModeSwitch::Stay),
        ("nl", r"\n", main, ModeSwitch::Stay),
    ];
    if has_modes {
        patterns.extend([
            ("quote", "'", main, ModeSwitch::Push(string)),
            ("close", r"\}", main, ModeSwitch::Pop),
            ("text", r"[^'{\n]+", string, ModeSwitch::Stay),
            ("open", r"\{", string, ModeSwitch::Push(main)),
            ("quote", "'", string, ModeSwitch::Pop),
        ]);
    }
    let is_used = |name: &&str| grammar.terminals.iter().any(|info| info.name == *name);
    let letters = ["a", "b", "c", "d"].into_iter().filter(is_used).zip(sorts);
    patterns.extend(letters.map(|(name, sort)| (name, sort, main, ModeSwitch::Stay)));
    for (name, text, mode, switch) in patterns {
        let kind = if text == "if" { PatternKind::Literal } else { PatternKind::Regex };
        let (terminal, text) = (terminals(&grammar, name).pop(), text.into());
        grammar.patterns.push(Pattern { text, kind, mode, terminal, switch, ..Pattern::default() });
    }
    (format!("{text} with {sorts:?}"), grammar)
}

/// Some lines that are nearly right, with a few bytes changed.
fn garbled(subject: &Subject, rng: &mut Rng) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(1..5) {
        for kind in subject.near_sentence(rng, (false, false), 12).kinds {
            text += subject.syntax.terminal(kind).sample;
            text += [" ", " ", " ", "", "/* c */"][rng.usize(..5)];
        }
    }
    for _ in 0..rng.usize(1..4) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        let end = text.floor_char_boundary(start + rng.usize(..3));
        text.replace_range(start..end, PIECES[rng.usize(..PIECES.len())]);
    }
    text
}

#[test]
fn the_repaired_text_is_a_sentence_of_the_tokens_that_were_parsed() {
    let (mut rng, mut edits, mut mended) = (Rng::with_seed(6), 0, 0);
    for round in 0..300 {
        let (text, grammar) = random_grammar(round % 2 == 0, &mut rng);
        let subject = Subject::of(
            &text,
            grammar,
            Options { lookahead: 1 + round % 3 / 2, ..Options::default() },
        );
        for budget in [300_000, 300_000, 300_000, 0] {
            let (text, mut parser) =
                (garbled(&subject, &mut rng), subject.parser().step_budget(budget));
            let tree = parser.tree(&*text).unwrap();
            let repaired = tree.repairs().apply(&text);
            let context =
                format!("{}: {text:?} became {repaired:?} by {:?}", subject.text, tree.repairs());
            assert_eq!(parser.recognize(&*repaired), Ok(()), "{context}");

            let mut scanner = Scanner::new(subject.syntax.lexicon, repaired.as_bytes());
            let scanned = std::iter::repeat_with(|| scanner.next_token().kind);
            let kept = tree.root().leaves().filter(|leaf| leaf.role() != Role::Deleted);
            let parsed = kept.filter_map(|leaf| leaf.token()).map(inspect::terminal);
            assert!(scanned.take_while(|&kind| kind != Terminal::END).eq(parsed), "{context}");

            for edit in tree.repairs().edits() {
                let sample = edit
                    .token()
                    .map_or("", |it| subject.syntax.terminal(inspect::terminal(it)).sample);
                mended += usize::from(edit.text().to_string().trim() != sample.trim());
                edits += 1;
            }
        }
    }
    assert!(edits > 2000 && mended > 30, "{edits} {mended}");
}

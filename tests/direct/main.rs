//! Direct-coded states against the tables: one program holds many grammars, and is compiled and run.

#[path = "../support/grammars.rs"]
#[allow(dead_code)]
mod grammars;

use std::fmt::Write;

use fastrand::Rng;
use lrsub_tablegen::read::rust::read_file;

/// An empty rule that pushes over popped states, reductions that jump backwards, and
/// hidden left recursion.
const WRITTEN: [&str; 3] =
    ["S: A B c | A B d; A: a b | a A; B: ", "S: a S | b S | c", "S: A S a | b; A: | c"];

/// A `grammar!` for the text of [`grammars::grammar`], with some precedence, if it has no conflicts. With
/// an `option`, its tables must offer a choice.
fn source(text: &str, option: &str, rng: &mut Rng) -> Option<String> {
    let mut source = format!("lrsub::grammar! {{ {option} pub grammar Subject; skip \" \";");
    let levels: Vec<_> =
        ["a", "b", "c", "d"].into_iter().filter(|name| text.contains(name)).collect();
    for name in &levels {
        let side = ["left", "right", "nonassoc"][rng.usize(..3)];
        write!(source, "{side} {name:?};").ok()?;
    }
    for (index, definition) in text.split(';').enumerate() {
        let (name, alternatives) = definition.split_once(':')?;
        write!(source, "{} rule {name} {{", if index == 0 { "pub" } else { "" }).ok()?;
        for alternative in alternatives.split('|') {
            if option.is_empty() || rng.bool() {
                write!(source, "#[prec({:?})]", rng.choice(&levels)?).ok()?;
            }
            for word in alternative.split_whitespace() {
                let quote = if levels.contains(&word) { "\"" } else { "" };
                write!(source, " {quote}{word}{quote}").ok()?;
            }
            source += " => (),";
        }
        source += "}";
    }
    source += "}";
    let definition = read_file(&source).ok()?;
    let compiled = lrsub_tablegen::compile(&definition.grammar, &definition.options).ok()?;
    let tables = &compiled.syntax.tables;
    let has_choice = tables.generalized || tables.lookahead > 1;
    (tables.rows > 3 && has_choice != option.is_empty()).then_some(source)
}

#[test]
fn direct_code_makes_the_steps_the_values_and_the_errors_of_the_tables() {
    let rng = &mut Rng::with_seed(1);
    let mut sources = Vec::new();
    for text in WRITTEN {
        sources.push((0..100).find_map(|_| source(text, "", rng)).expect(text));
    }
    for (option, total) in
        [("", 40), ("#[lrsub(lookahead = 2)]", 44), ("#[lrsub(generalized)]", 48)]
    {
        while sources.len() < total {
            sources.extend(source(&grammars::random_text(rng), option, rng));
        }
    }
    let mut blocks: String =
        sources.iter().map(|source| format!("{{ {source} compare::<Subject>(); }}\n")).collect();
    let with_values = || source_with_values(&grammars::random_text(rng), rng);
    for source in std::iter::repeat_with(with_values).flatten().take(16) {
        writeln!(blocks, "{{ {source} compare_values::<Subject, Plain>(); }}").unwrap();
    }
    let program = format!("{}\nfn main() {{\n{blocks}}}", include_str!("harness.rs"));
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("direct_parsers.rs");
    std::fs::write(&path, program).unwrap();
    trybuild::TestCases::new().pass(path);
}

/// The same grammar twice, as `Subject` and as `Plain` on packed tables, with values of two types that
/// are made, passed on and gathered in lists at random.
fn source_with_values(text: &str, rng: &mut Rng) -> Option<String> {
    let mut rules = String::new();
    let type_of = |name: &str| if name == "B" { "Other" } else { "Counted" };
    for (index, definition) in text.split(';').enumerate() {
        let (name, alternatives) = definition.split_once(':')?;
        let (visibility, ty) = (if index == 0 { "pub" } else { "" }, type_of(name.trim()));
        write!(rules, "{visibility} rule {name} -> {ty} {{").ok()?;
        for (number, alternative) in alternatives.split('|').enumerate() {
            let words: Vec<_> = alternative.split_whitespace().collect();
            let is_rule = |word: &str| word.starts_with(char::is_uppercase);
            let phrases: Vec<_> = words.iter().filter(|word| is_rule(word)).collect();
            let passes = matches!(phrases[..], [only] if type_of(only) == ty) && rng.bool();
            let mut parts = format!("{index}, {number},");
            for (at, &word) in words.iter().enumerate() {
                let repeat = rng.choice(["", "", "", "", "?", "+", "+ % \"d\""])?;
                match is_rule(word) {
                    false => write!(rules, " {word:?}"),
                    true if passes || rng.usize(..8) == 0 => write!(rules, " {word}"),
                    true => write!(rules, " x{at}:{word}{repeat}").and(write!(parts, "x{at},")),
                }
                .ok()?;
            }
            let action = format!(" =>? make(&({parts})).map({ty}::from),");
            rules += if passes { "," } else { &action };
        }
        rules += "}";
    }
    let limit = if rng.usize(..3) == 0 { "#[lrsub(height_limit = 2)]" } else { "" };
    let grammar = |head| format!("lrsub::grammar! {{ {limit} {head}; error String; {rules} }}");
    let source = grammar("pub grammar Subject");
    let definition = read_file(&source).ok()?;
    let compiled = lrsub_tablegen::compile(&definition.grammar, &definition.options).ok()?;
    let plain = grammar("#[lrsub(layout = \"packed\")] pub grammar Plain");
    (compiled.syntax.tables.rows > 6).then(|| source + &plain)
}

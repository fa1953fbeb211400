//! Random groups, repetitions and parameters mean the same once they are plain productions.

use std::collections::BTreeSet;

use fastrand::Rng;
use lrsub_tablegen::grammar::{Grammar, Symbol};
use lrsub_tablegen::read::rust::read_file;

/// The strings of a language, up to `MAX_LENGTH`.
type Language = BTreeSet<String>;

const MAX_LENGTH: usize = 4;

const RULES: &str = r#"
    rule around<X, Y> { X Y X }
    #[inline] rule either<X, Y> { X, "a" Y? }
"#;

fn only(text: &str) -> Language {
    [text.to_owned()].into()
}

fn then(first: &Language, second: &Language) -> Language {
    let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
    pairs.filter(|(a, b)| a.len() + b.len() <= MAX_LENGTH).map(|(a, b)| format!("{a}{b}")).collect()
}

fn list(item: &Language, separator: &Language) -> Language {
    let more = &then(separator, item) | &only("");
    (0..MAX_LENGTH).fold(item.clone(), |so_far, _| then(&so_far, &more))
}

/// A symbol as it is written, and what it means.
fn random_symbol(rng: &mut Rng, depth: usize) -> (String, Language) {
    if depth == 0 {
        let letter = ["a", "b", "c"][rng.usize(..3)];
        return (format!("{letter:?}"), only(letter));
    }
    let [(x, xs), (y, ys)] = [depth - 1, rng.usize(..depth)].map(|d| random_symbol(rng, d));
    let nothing = only("");
    let trailing = then(&list(&xs, &ys), &(&ys | &nothing));
    match rng.usize(..11) {
        0 => (format!("({x} ({y}))"), then(&xs, &ys)),
        1 => (format!("({x} | {y})"), &xs | &ys),
        2 => (format!("{x}?"), &xs | &nothing),
        3 => (format!("{x}+"), list(&xs, &nothing)),
        4 => (format!("{x}*"), &list(&xs, &nothing) | &nothing),
        5 => (format!("{x}+ % ({y})"), list(&xs, &ys)),
        6 => (format!("{x}* % ({y})"), &list(&xs, &ys) | &nothing),
        7 => (format!("{x}+ %% ({y})"), trailing),
        8 => (format!("{x}* %% ({y})"), &trailing | &nothing),
        9 => (format!("around<{x}, {y}>"), then(&then(&xs, &ys), &xs)),
        _ => (format!("either<{x}, {y}>"), &xs | &then(&only("a"), &(&ys | &nothing))),
    }
}

fn language_of(grammar: &Grammar) -> Language {
    let mut known = vec![Language::new(); grammar.nonterminals.len()];
    loop {
        let before = known.clone();
        for rule in &grammar.rules[1..] {
            let strings = rule.right.iter().fold(only(""), |so_far, symbol| match *symbol {
                Symbol::Terminal(token) => then(&so_far, &only(&grammar.terminal(token).name)),
                Symbol::Nonterminal(inner) => then(&so_far, &known[inner.index()]),
            });
            known[rule.left.index()].extend(strings);
        }
        if known == before {
            return known.swap_remove(grammar.start().unwrap().index());
        }
    }
}

#[test]
fn expansion_and_inlining_keep_the_language() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (symbol, meaning) = random_symbol(&mut rng, 3);
        let text = format!("grammar! {{ grammar G; pub rule s {{ {symbol} }} {RULES} }}");
        assert_eq!(language_of(&read_file(&text).unwrap().grammar), meaning, "{symbol}");
    }
}

//! Real Lua, whole and with errors put in.
//!
//! `LRSUB_LUA_CORPUS` holds the files. `LRSUB_LUA_MUTANTS` holds the folders `one` and `three`, with
//! that many errors in each file and a `manifest.jsonl`.

use std::path::PathBuf;

use fastrand::Rng;
use lrsub::Grammar;
use lrsub_runtime::scanner::{Scanner, Token};
use lrsub_tablegen::Terminal;

use crate::lua::Lua;

struct Mutant {
    name: String,
    text: Vec<u8>,
    original: Vec<u8>,
    error_count: usize,
}

fn mutants(set: &str) -> Vec<Mutant> {
    let folder = |variable| PathBuf::from(std::env::var_os(variable).expect(variable));
    let (corpus, folder) = (folder("LRSUB_LUA_CORPUS"), folder("LRSUB_LUA_MUTANTS").join(set));
    let mutant = |line| {
        let entry: serde_json::Value = serde_json::from_str(line).unwrap();
        let [file, source] = ["file", "source"].map(|field| entry[field].as_str().unwrap());
        Mutant {
            name: format!("{set}/{file}"),
            text: std::fs::read(folder.join(file)).unwrap(),
            original: std::fs::read(corpus.join(source)).unwrap(),
            error_count: entry["edits"].as_array().unwrap().len(),
        }
    };
    let mutants: Vec<_> = std::fs::read_to_string(folder.join("manifest.jsonl"))
        .unwrap()
        .lines()
        .map(mutant)
        .collect();
    assert!(mutants.len() >= 200);
    mutants
}

fn tokens(text: &[u8]) -> Vec<Token> {
    let mut scanner = Scanner::new(Lua::SYNTAX.lexicon, text);
    std::iter::repeat_with(|| scanner.next_token())
        .take_while(|token| token.kind != Terminal::END)
        .collect()
}

#[test]
#[ignore = "needs the Lua corpus"]
fn windows_of_real_lua_are_fragments() {
    let (mut rng, mut parser) = (Rng::with_seed(1), Lua::parser());
    for Mutant { original, name, .. } in mutants("one") {
        let tokens = tokens(&original);
        for length in [1, 2, 3, 5, 10, 10, 10, 30, 100, 1000] {
            let window = &tokens[rng.usize(..tokens.len())..];
            let text = &original[window[0].start..window[length.min(window.len()) - 1].end];
            assert_eq!(parser.check_fragment(text), Ok(()), "{name}: {}", text.escape_ascii());
        }
    }
}

#[test]
#[ignore = "needs the Lua corpus"]
fn errors_never_reports_more_errors_than_were_made() {
    for mutant in ["one", "three"].into_iter().flat_map(mutants) {
        let count = Lua::errors(&mutant.text).count();
        assert!((1..=mutant.error_count).contains(&count), "{}: {count}", mutant.name);
    }
}

#[test]
#[ignore = "needs the Lua corpus"]
fn most_repairs_are_minimal_and_many_give_the_tokens_back() {
    let kinds = |text: &[u8]| tokens(text).iter().map(|token| token.kind).collect::<Vec<_>>();
    for (set, least_minimal, least_restored) in [("one", 97, 80), ("three", 90, 35)] {
        let (mutants, mut minimal, mut restored) = (mutants(set), 0, 0);
        for mutant in &mutants {
            let result = Lua::recover(&mutant.text);
            let repaired: Vec<u8> =
                result.repairs.pieces(&mutant.text).flatten().copied().collect();
            assert!(result.value.is_ok() && Lua::recognize(&repaired).is_ok(), "{}", mutant.name);
            minimal += usize::from(result.repairs.cost() <= mutant.error_count);
            restored += usize::from(kinds(&repaired) == kinds(&mutant.original));
        }
        let [minimal, restored] = [minimal, restored].map(|count| 100 * count / mutants.len());
        assert!(
            minimal >= least_minimal && restored >= least_restored,
            "{set}: {minimal}% {restored}%"
        );
    }
}

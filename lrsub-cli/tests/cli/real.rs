//! Seven real grammars, from the `grammars` folder of `LRSUB_SHARED`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use fastrand::Rng;
use lrsub_tablegen::options::Algorithm;

use crate::convert::converted;
use crate::same_moves::assert_same_moves;
use crate::support::{Folder, first_errors, folder};

const NAMES: [&str; 7] = ["awk", "cmake_java", "jq", "lua53", "mruby", "postgres", "thrift"];

fn source(name: &str) -> String {
    let shared = PathBuf::from(env::var_os("LRSUB_SHARED").expect("LRSUB_SHARED is not set"));
    fs::read_to_string(shared.join(format!("grammars/{name}.y"))).unwrap()
}

fn succeed(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

/// Where the parser that Bison makes of `grammar` fails on each line.
fn bisons_errors(grammar: &str, lines: &str) -> Vec<Option<u64>> {
    let head = "%token-table %define api.token.prefix {T_}\n\
        %code { static int yylex(void); static void yyerror(const char *); }";
    let rules = grammar.trim_end().trim_end_matches("%%");
    let folder =
        folder().with("b.y", format!("{head}\n{rules}\n%%\n{}", include_str!("bison_driver.c")));
    succeed(Command::new("bison").args(["-o", "b.c", "b.y"]).current_dir(folder.path("")));
    succeed(Command::new("cc").args(["-o", "b", "b.c"]).current_dir(folder.path("")));
    let run = folder.pipe(&mut Command::new(folder.path("b")), lines);
    run.out.lines().map(|line| line.parse().ok()).collect()
}

fn windows(sentences: &[&str], rng: &mut Rng) -> String {
    let window = |sentence: &&str| {
        let words: Vec<_> = sentence.split(' ').collect();
        let start = rng.usize(..words.len());
        words[start..=rng.usize(start..words.len())].join(" ") + "\n"
    };
    sentences.iter().cycle().take(3 * sentences.len()).map(window).collect()
}

#[test]
#[ignore = "needs LRSUB_SHARED, Bison and a C compiler"]
fn sentences_parse_wherever_they_do_in_bison_and_their_substrings_are_fragments() {
    for name in NAMES {
        let folder = folder().with("g.y", source(name));
        let sentences = folder.run("generate g.y --algorithm lalr --unfiltered --count 300").out;
        let errors = first_errors(&folder.answers("parse g.y --algorithm lalr", &sentences));
        assert_eq!(errors, bisons_errors(&source(name), &sentences), "{name}");

        let parsed = sentences.lines().zip(&errors).filter(|(_, error)| error.is_none());
        let parsed: Vec<_> = parsed.map(|(sentence, _)| sentence).collect();
        // Thrift's grammar has neither conflicts nor precedence.
        assert!(
            parsed.len() >= if name == "thrift" { 300 } else { 150 },
            "{name}: {}",
            parsed.len()
        );
        let windows = windows(&parsed, &mut Rng::with_seed(1));
        for (answer, window) in
            folder.answers("fragment g.y --algorithm lalr", &windows).iter().zip(windows.lines())
        {
            assert_eq!(answer["ok"], true, "{name}: {window}");
        }
    }
}

fn converted_grammar(name: &str) -> Folder {
    converted(folder().with("g.y", source(name)))
}

#[test]
#[ignore = "needs LRSUB_SHARED"]
fn converted_grammars_lose_only_their_error_rules() {
    for name in NAMES.into_iter().filter(|&name| name != "postgres") {
        converted_grammar(name);
    }
}

#[test]
#[ignore = "needs LRSUB_SHARED"]
fn converted_grammars_make_the_same_moves() {
    for name in NAMES {
        assert_same_moves(&source(name), "--algorithm lalr", Algorithm::Lalr);
    }
}

#[test]
#[ignore = "needs LRSUB_SHARED, and builds a crate"]
fn postgresqls_converted_grammar_compiles_and_parses() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[package]\nname = 'sql'\nedition = '2024'\n[[bin]]\nname = 'sql'\npath = 'main.rs'\n\
        [dependencies]\nlrsub = {{ path = {root:?} }}\n[workspace]\n"
    );
    let main = r#"#![deny(warnings)]
        use lrsub::Grammar;
        include!("g.rs");
        fn main() {
            G::parse("SELECT IDENT , ICONST FROM IDENT WHERE IDENT < SCONST ;").unwrap();
            assert_eq!(G::parse("SELECT FROM WHERE").unwrap_err().token_index(), 2);
        }"#;
    let folder = converted_grammar("postgres").with("Cargo.toml", manifest).with("main.rs", main);
    let folder = folder.with("Cargo.lock", fs::read(root.join("Cargo.lock")).unwrap());
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("converted");
    let mut cargo = Command::new(env!("CARGO"));
    succeed(
        cargo
            .args(["run", "--offline"])
            .env("CARGO_TARGET_DIR", target)
            .current_dir(folder.path("")),
    );
}

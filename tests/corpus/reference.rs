//! The Lua example against real files and the reference implementation.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use fastrand::Rng;
use lrsub::Grammar;

use crate::lua_grammar::Lua;
use crate::lua_grammar::ast::{Expr, Number};

pub fn corpus() -> Vec<(std::path::PathBuf, Vec<u8>)> {
    let (mut pending, mut files) = (vec![crate::directory("LRSUB_LUA_CORPUS")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_symlink() {
        } else if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|end| end == "lua" || end == "nse") {
            files.push((path.clone(), std::fs::read(path).unwrap()));
        }
    }
    files.sort();
    files
}

fn run(program: &str, arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{program}: {error}"));
    // It stops reading at the first error.
    let _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap()
}

/// Whether luac accepts `chunk`, unless it stops at a rule that is not in the grammar.
fn verdict(chunk: &[u8]) -> Option<bool> {
    const BEYOND_SYNTAX: [&str; 9] = [
        "no visible label",
        "jumps into the scope",
        "already defined",
        "break outside",
        "outside a vararg function",
        "unknown attribute",
        "assign to const",
        "multiple to-be-closed",
        "too many",
    ];
    let output = run("luac5.4", &["-p", "-"], chunk);
    let complaint = String::from_utf8_lossy(&output.stderr);
    BEYOND_SYNTAX.iter().all(|words| !complaint.contains(words)).then_some(output.status.success())
}

/// Compares verdicts, and checks that at least a tenth of them were of each kind.
fn assert_agreement(chunks: impl Iterator<Item = Vec<u8>>) {
    let mut counts = [0, 0];
    for chunk in chunks {
        if let Some(is_valid) = verdict(&chunk) {
            let ours = Lua::parse(&chunk).map(drop);
            assert_eq!(ours.is_ok(), is_valid, "{ours:?} in {}", chunk.escape_ascii());
            counts[usize::from(is_valid)] += 1;
        }
    }
    assert!(counts[0] * 9 > counts[1] && counts[1] * 9 > counts[0], "{counts:?}");
}

#[test]
#[ignore = "needs the files in LRSUB_LUA_CORPUS"]
fn every_real_file_parses() {
    let files = corpus();
    assert!(files.len() > 800, "only {} files", files.len());
    for (path, text) in files {
        Lua::parse(&text).unwrap_or_else(|error| panic!("{}:{error}", path.display()));
    }
}

#[test]
#[ignore = "needs luac5.4 and the files in LRSUB_LUA_CORPUS"]
fn damaged_files_get_the_verdict_of_luac() {
    let (mut files, mut rng) = (corpus(), Rng::with_seed(1));
    files.retain(|(_, text)| (200..20_000).contains(&text.len()));
    assert_agreement((0..1_000).map(|_| {
        let text = &files[rng.usize(..files.len())].1;
        // Cut between words and marks, or else anywhere.
        let cuts_words = rng.usize(..4) == 0;
        let is_one_word = |a: &u8, b: &u8| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric();
        let mut pieces: Vec<_> = text.chunk_by(|a, b| !cuts_words && is_one_word(a, b)).collect();
        for _ in 0..rng.usize(1..=2) {
            let (at, other) = (rng.usize(..pieces.len()), pieces[rng.usize(..pieces.len())]);
            match rng.usize(..3) {
                0 => pieces.insert(at, other),
                1 => pieces[at] = other,
                _ => pieces[at] = b"",
            }
        }
        pieces.concat()
    }));
}

/// A numeral, a string or a long bracket, which is as likely to be malformed as not.
fn random_literal(rng: &mut Rng) -> String {
    let numeral = "0 1 9 99999999999999999 . e E p + - f x _ 0x";
    let quoted = "\\ \\ 0 2 5 6 \\25 \\x \\u{ \\u{7FFF FFFF} } a f z \\z \\\n \\\r \r \n \t ' é";
    let long = "[ ] = ]] \r \n a \\ -- ]=]";
    let (open, pieces, close) = [
        ("1", numeral, ""),
        ("0x", numeral, ""),
        (".", numeral, ""),
        ("\"", quoted, "\""),
        ("'", quoted, "'"),
        ("[[", long, "]]"),
        ("[=[", long, "]=]"),
        ("0 --", long, "\n"),
    ][rng.usize(..8)];
    let pieces: Vec<_> = pieces.split(' ').collect();
    let body: String = (0..rng.usize(..6)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    format!("{open}{body}{close}")
}

#[test]
#[ignore = "needs luac5.4"]
fn odd_literals_get_the_verdict_of_luac() {
    let mut rng = Rng::with_seed(2);
    assert_agreement((0..3_000).map(|_| format!("return {}", random_literal(&mut rng)).into()));
}

#[test]
#[ignore = "needs lua5.4"]
fn literals_have_the_values_that_lua_gives_them() {
    let mut rng = Rng::with_seed(3);
    let mut script = String::from(
        "local function show(x)
            if math.type(x) then x = string.pack(math.type(x) == 'float' and '<d' or '<i8', x) end
            print((x:gsub('.', function(c) return ('%02x'):format(c:byte()) end)))
        end\n",
    );
    let mut ours = Vec::new();
    for literal in (0..20_000).map(|_| random_literal(&mut rng)) {
        let chunk = format!("return {literal}");
        let bytes = match Lua::parse(&chunk).ok().and_then(|block| block.results).as_deref() {
            Some([Expr::String(bytes)]) => bytes.to_vec(),
            Some([Expr::Number(Number::Integer(integer))]) => integer.to_le_bytes().to_vec(),
            Some([Expr::Number(Number::Float(float))]) => float.to_le_bytes().to_vec(),
            _ => continue,
        };
        script += &format!("show({literal}\n)\n");
        ours.push((literal, bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>()));
    }
    let theirs = String::from_utf8(run("lua5.4", &["-"], script.as_bytes()).stdout).unwrap();
    assert!(ours.len() > 5_000 && ours.len() == theirs.lines().count());
    for ((literal, ours), theirs) in ours.iter().zip(theirs.lines()) {
        assert_eq!(ours, theirs, "{literal:?}");
    }
}

//! The example against `ast.parse`, on Python's standard library with its tests.
//!
//! `LRSUB_PYTHON` names a Python 3.11, and `LRSUB_PYTHON_LIBRARY` the directory of its library.
//! `LRSUB_PYTHON_SEED` may choose other mutants and runs.

use std::env;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use lrsub::Grammar;

use crate::dump::dump;
use crate::grammar::Python;

struct Case {
    label: String,
    source: String,
    answer: String,
}

/// Checks each case of a kind that `oracle/cases.py` makes. `check` tells what is wrong with it.
fn check_all(kind: &str, at_least: usize, mut check: impl FnMut(&Case) -> Option<String>) {
    crate::unicode_tables::install();
    let variable = |name| env::var_os(name).unwrap_or_else(|| panic!("{name} is not set"));
    let mut oracle = Command::new(variable("LRSUB_PYTHON"))
        .args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/oracle/cases.py"), kind])
        .arg(variable("LRSUB_PYTHON_LIBRARY"))
        .arg(env::var_os("LRSUB_PYTHON_SEED").unwrap_or("1".into()))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut output = BufReader::new(oracle.stdout.take().unwrap());
    let (mut count, mut refused, mut wrong) = (0, 0, Vec::new());
    while let Some(case) = read_case(&mut output) {
        count += 1;
        refused += usize::from(case.answer == "refused");
        wrong.extend(check(&case).map(|problem| format!("{}: {problem}", case.label)));
    }
    assert!(oracle.wait().unwrap().success());
    println!("{count} {kind}, of which CPython refuses {refused}; {} differ", wrong.len());
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(count >= at_least, "the library lacks its tests");
}

fn read_case(output: &mut impl BufRead) -> Option<Case> {
    let lengths = output.lines().next()?.unwrap();
    let mut fields = lengths.split(' ').map(|length| {
        let mut field = String::new();
        output.take(length.parse().unwrap()).read_to_string(&mut field).unwrap();
        field
    });
    Some(Case { label: fields.next()?, source: fields.next()?, answer: fields.next()? })
}

/// Compares the verdicts, and the trees too if the case has one.
fn difference(case: &Case) -> Option<String> {
    match (Python::parse(&case.source), &case.answer[..]) {
        (Err(_), "refused") | (Ok(_), "accepted") => None,
        (Ok(_), "refused") => Some("only CPython refuses it".into()),
        (Err(error), _) => Some(format!("only we refuse it: {error}")),
        (Ok(module), theirs) => first_difference(&dump(&module), theirs),
    }
}

/// `layout` takes no lone CR for a line break, and lets a continuation end the input.
fn is_known(source: &str) -> bool {
    source.replace("\r\n", "").contains('\r') || source.ends_with("\\\n")
}

fn first_difference(ours: &str, theirs: &str) -> Option<String> {
    let agree = |ours: &str, theirs: &str| {
        let span = ours.split(' ').nth(1).unwrap_or_default();
        ours == theirs.replacen('?', span, 1)
    };
    let mut lines = ours.lines().chain([""]).zip(theirs.lines().chain([""]));
    let (ours, theirs) = lines.find(|(ours, theirs)| ours != theirs && !agree(ours, theirs))?;
    Some(format!("we have `{ours:.200}` where CPython has `{theirs:.200}`"))
}

#[test]
#[ignore = "needs LRSUB_PYTHON and LRSUB_PYTHON_LIBRARY"]
fn every_file_gets_the_tree_that_cpython_builds() {
    check_all("files", 1200, difference);
}

#[test]
#[ignore = "needs LRSUB_PYTHON and LRSUB_PYTHON_LIBRARY"]
fn the_snippets_in_cpythons_tests_get_its_verdicts_and_trees() {
    check_all("snippets", 3000, |case| difference(case).filter(|_| !is_known(&case.source)));
}

#[test]
#[ignore = "needs LRSUB_PYTHON and LRSUB_PYTHON_LIBRARY"]
fn damaged_files_get_cpythons_verdicts() {
    check_all("mutants", 5000, difference);
}

#[test]
#[ignore = "needs LRSUB_PYTHON and LRSUB_PYTHON_LIBRARY"]
fn runs_of_whole_lines_are_fragments() {
    let mut left_out = 0;
    check_all("runs", 5000, |case| {
        if case.answer == "cut" {
            left_out += 1;
            return None;
        }
        Python::check_fragment(&case.source).err().map(|error| error.to_string())
    });
    println!("{left_out} of them begin or end inside a string, and were left out");
}

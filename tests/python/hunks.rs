//! Hunks of Python, whose layout and docstrings they cut through.

use lrsub::Grammar;

use crate::grammar::Python;

#[path = "../support/hunks.rs"]
mod real;

fn spans(source: &str, name: &str) -> Vec<String> {
    let hunk = Python::hunk(source).unwrap();
    assert!(hunk.errors().is_empty(), "{source:?}: {:?}", hunk.errors());
    let nodes = hunk.tree().root().events().filter_map(|event| match event {
        lrsub::tree::Event::Enter(node) if node.name() == name => Some(node.text().into_owned()),
        _ => None,
    });
    nodes.collect()
}

#[test]
fn a_hunk_may_leave_blocks_and_brackets_that_it_never_entered() {
    assert_eq!(
        spans("        a,\n        b)\n    else:\n        c()\n", "block").last().unwrap(),
        ":\n        c()"
    );
    assert_eq!(
        spans("        a\n    def f():\n        b\nc\n", "block").last().unwrap(),
        ":\n        b"
    );
}

#[test]
fn three_quotes_are_read_as_what_leaves_the_most_code() {
    let cuts = |source| Python::hunk(source).map(|it| (it.cut_start(), it.cut_end())).unwrap();
    assert_eq!(cuts("    \"\"\"\n    x = 1\n"), (Some(0..7), None));
    assert_eq!(cuts("def f():\n    r\"\"\"\n"), (None, Some(13..18)));
    assert_eq!(cuts("it's over.\n'''\ndef f():\n    '''It's\n"), (Some(0..14), Some(28..36)));
}

#[test]
fn a_line_that_ends_too_soon_is_marked() {
    let hunk = Python::hunk("    (a).b = 1\n    while x\n        y = 1\n").unwrap();
    assert_eq!(hunk.errors().len(), 1);
    let marked = hunk.tree().root().leaves().filter(|it| it.role() == lrsub::tree::Role::Deleted);
    assert!(marked.map(|leaf| leaf.name()).eq(["NEWLINE"]), "{}", hunk.tree());
}

#[test]
fn soft_keywords_are_listed_as_the_parser_would_take_them() {
    let items = Python::lex("match case:\n    case 1: ) # note\n'''open\n");
    let names: Vec<_> = items.map(|it| it.name()).filter(|&name| name != "$skipped").collect();
    assert_eq!(names, ["MATCH", "NAME", ":", "case", "NUMBER", ":", ")", "COMMENT", "STRING"]);
}

#[test]
#[ignore = "needs LRSUB_PYTHON_LIBRARY"]
fn correct_hunks_pass_unmarked_and_most_broken_ones_fail() {
    let library = std::env::var_os("LRSUB_PYTHON_LIBRARY").expect("LRSUB_PYTHON_LIBRARY is set");
    let entries = std::fs::read_dir(library).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = entries.filter(|it| it.extension() == Some("py".as_ref())).collect();
    paths.sort();
    real::measure::<Python>(paths.iter().map(|path| std::fs::read(path).unwrap())).assert_good();
}

//! One-token edits in large Lua files: reparsing against a fresh tree, and against tree-sitter.

use std::ops::Range;

use benches::inputs;
use benches::lua::Lua;
use benches::race::{Race, print_head, seconds};
use fastrand::Rng;
use lrsub::Grammar;
use lrsub::tree::{Role, Tree};
use tree_sitter::{InputEdit, Point};

const LINES: usize = 10_000;
/// How many places of each file are edited, evenly spread from its first token to its last.
const PLACES: usize = 40;
const ROUNDS: usize = 3;
const TOKENS: [&str; 12] =
    ["", "renamed", "42", "'text'", "+", "*", "..", "and", "-", ";", ",", "local"];

struct Edit {
    span: Range<usize>,
    new: String,
}

impl Edit {
    fn applied_to(&self, text: &str) -> String {
        [&text[..self.span.start], &self.new, &text[self.span.end..]].concat()
    }
}

fn main() {
    let files = files();
    // On the third file, tree-sitter's error recovery would hold the run up for minutes.
    let tables = [("Still valid", true, &files[..]), ("Now broken", false, &files[..2])];
    for (title, is_valid, files) in tables {
        let columns = ["fresh", "edit, median", "edit, worst", "fresh ÷ edit, median", "worst"];
        let peer = ["tree-sitter, median", "worst"];
        print_head(&[&[&*format!("{title}, µs")], &columns[..], &peer].concat());
        for (name, text) in files {
            report(name, text, &edits(text, is_valid));
        }
    }
}

fn files() -> [(&'static str, String); 4] {
    let corpus = inputs::lua();
    let mut modules = String::new();
    for text in &corpus {
        if modules.lines().count() + text.lines().count() + 3 <= LINES {
            modules += &format!("do\n{text}\nend\n");
        }
    }
    let mut large = corpus.into_iter().filter(|text| text.lines().count() >= LINES);
    let mut next_large = || large.next().expect("the corpus has two files of that size");
    let statements = (0..LINES).map(|line| format!("x{line} = f(y, {line}) + 1\n"));
    [
        ("modules, each in `do … end`", modules),
        ("http-fingerprints.lua", next_large()),
        ("idnaMappings.lua", next_large()),
        ("top-level statements", statements.collect()),
    ]
}

/// At each place, the first random insertion, deletion or replacement of a token that leaves the text
/// valid, or broken. Where none does, the place moves on by a token.
fn edits(text: &str, is_valid: bool) -> Vec<Edit> {
    let (tree, mut rng) = (Lua::tree(text).unwrap(), Rng::with_seed(1));
    let tokens: Vec<_> = tree.root().leaves().filter(|leaf| leaf.role() == Role::Token).collect();
    let edit = |place: usize| {
        let first = place * (tokens.len() - 1) / (PLACES - 1);
        let candidates = (0..).map(|attempt| {
            let token = tokens[(first + attempt / 20) % tokens.len()].span();
            let span = if rng.bool() { token.start..token.start } else { token };
            Edit { span, new: format!(" {} ", TOKENS[rng.usize(..TOKENS.len())]) }
        });
        let mut changes = candidates.filter(|edit| edit.new.trim() != &text[edit.span.clone()]);
        changes.find(|edit| Lua::recognize(&edit.applied_to(text)).is_ok() == is_valid).unwrap()
    };
    (0..PLACES).map(edit).collect()
}

fn report(name: &str, text: &str, edits: &[Edit]) {
    let mut parser = peers::lua::tree_sitter();
    let (mut tree, peer_tree) = (Lua::tree(text).unwrap(), parser.parse(text, None).unwrap());
    let (mut fresh, mut own, mut peer, mut gains) = (vec![], vec![], vec![], vec![]);
    for edit in edits {
        let new_text = edit.applied_to(text);
        // The fresh tree runs between the edits, so that they find the caches cold.
        let [fresh_times, own_times, peer_times] = Race::default()
            .with(|| Lua::tree(&new_text).unwrap())
            .with_own_clock(|| time_edit(&mut tree, text, edit))
            .with_own_clock(|| time_peer(&mut parser, peer_tree.clone(), [text, &new_text], edit))
            .run(ROUNDS);
        fresh.push(1e6 * fresh_times.median());
        own.push(1e6 * own_times.median());
        peer.push(1e6 * peer_times.median());
        gains.push(own_times.speed_over(&fresh_times));
    }
    assert!(tree == Lua::tree(text).unwrap());
    let [[_, fresh, _], [_, own, own_worst], [_, peer, peer_worst], [least, gain, _]] =
        [fresh, own, peer, gains].map(least_median_most);
    print!("| {name}, {} lines | {fresh:.0} | {own:.0} | {own_worst:.0} ", text.lines().count());
    println!("| {gain:.1} | {least:.1} | {peer:.0} | {peer_worst:.0} |");
}

/// The time includes changing the tree's own text. The edit is then taken back.
fn time_edit(tree: &mut Tree, text: &str, Edit { span, new }: &Edit) -> f64 {
    let time = seconds(|| tree.edit(span.clone(), new).unwrap());
    tree.edit(span.start..span.start + new.len(), &text[span.clone()]).unwrap();
    time
}

/// The new text and the edit's lines and columns are ready before the clock starts.
fn time_peer(
    parser: &mut tree_sitter::Parser,
    mut tree: tree_sitter::Tree,
    [old_text, new_text]: [&str; 2],
    Edit { span, new }: &Edit,
) -> f64 {
    let point = |before: &str| {
        Point::new(before.matches('\n').count(), before.rsplit('\n').next().map_or(0, str::len))
    };
    let new_end_byte = span.start + new.len();
    let edit = InputEdit {
        start_byte: span.start,
        old_end_byte: span.end,
        new_end_byte,
        start_position: point(&old_text[..span.start]),
        old_end_position: point(&old_text[..span.end]),
        new_end_position: point(&new_text[..new_end_byte]),
    };
    seconds(|| {
        tree.edit(&edit);
        parser.parse(new_text, Some(&tree))
    })
}

fn least_median_most(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [0, values.len() / 2, values.len() - 1].map(|index| values[index])
}

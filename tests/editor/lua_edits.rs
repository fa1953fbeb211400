//! Random edits on Lua.

use std::ops::Range;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use lrsub::Grammar;
use lrsub::tree::{Element, Outcome, Tree};

use crate::checks::{assert_lossless, edit_and_compare, update_and_check};
use crate::lua::Lua;

const PIECES: [&str; 24] = [
    "", "", " ", "\n", "x", "1", "+", "*", "^", "..", "-", "--", "--[[", "]]", "[==[", "\"", "(",
    ")", ",", ";", "=", " end ", "local ", "é",
];

/// Puts a piece in or over a leaf, or a copy of one element in the place of another of its kind.
fn random_edit(tree: &Tree, rng: &mut Rng) -> (Range<usize>, String) {
    let text = tree.text();
    let mut around = || tree.elements_at(rng.usize(..=text.len())).collect::<Vec<_>>();
    let (here, there) = (around(), around());
    let is_small = |element: &&Element| element.span().len() < 400;
    let twin = here.iter().rev().skip(rng.usize(..4)).filter(is_small).find_map(|old| {
        let new = there.iter().filter(is_small).find(|new| new.name() == old.name())?;
        Some((old.span(), text[new.span()].to_owned()))
    });
    twin.filter(|_| rng.usize(..3) > 0).unwrap_or_else(|| {
        let Range { start, end } = here[here.len() - 1].leaf().map_or(0..0, |leaf| leaf.span());
        let span = rng.choice([start..start, start..end, end..end]).unwrap();
        (span, PIECES[rng.usize(..PIECES.len())].to_owned())
    })
}

/// Gives how many of the edits were reparsed in place. Errors pile up to three, and are then undone.
fn edit_at_random(text: &str, count: usize, rng: &mut Rng) -> usize {
    let fresh = |text: &str| Lua::parser().step_budget(10_000).tree(text).unwrap();
    let (mut tree, mut undo, mut in_place) = (fresh(text), Vec::new(), 0);
    let mut followed = tree.clone();
    for _ in 0..count {
        let must_undo = undo.len() == 3 || rng.usize(..3) > 0;
        let (span, new) = undo.pop_if(|_| must_undo).unwrap_or_else(|| {
            let (span, new) = random_edit(&tree, rng);
            undo.push((span.start..span.start + new.len(), tree.text()[span.clone()].to_owned()));
            (span, new)
        });
        update_and_check(&mut followed, &[(span.clone(), &new)], fresh);
        let reparse = edit_and_compare(&mut tree, span, &new, fresh);
        in_place += usize::from(matches!(reparse.outcome, Outcome::Smallest | Outcome::Larger));
        if tree.is_valid() {
            undo.clear();
        }
    }
    in_place
}

#[test]
fn edits_of_lua_leave_a_fresh_tree() {
    let text = r#"#!/usr/bin/lua
local counts = { 1, 2; total = 3, ["é"] = [[long]] } -- a table
--[==[ a long ]] comment ]==]
local function add(a, ...) return a + -b * 2 ^ 3 .. "x" end
for key, value in pairs(counts) do
  if key == 1 then print(key) elseif not value then break else goto done end
end
::done:: repeat counts.total = add(counts[1]):floor() until true
"#;
    let in_place = (0..8).map(|seed| edit_at_random(text, 60, &mut Rng::with_seed(seed)));
    assert!(in_place.sum::<usize>() > 200);
}

fn lua_files(directory: &Path) -> Vec<PathBuf> {
    let paths = directory.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_lua = |path: &PathBuf| path.extension().is_some_and(|end| end == "lua" || end == "nse");
    let mut files: Vec<_> = paths
        .flat_map(|path| if path.is_dir() { lua_files(&path) } else { vec![path] })
        .filter(|path| is_lua(path) && path.is_file())
        .collect();
    files.sort();
    files
}

#[test]
#[ignore = "needs LRSUB_LUA_CORPUS"]
fn edits_of_real_lua_leave_a_fresh_tree() {
    let files = lua_files(Path::new(&std::env::var("LRSUB_LUA_CORPUS").unwrap()));
    // Every file in an optimised build, and a sample otherwise.
    let stride = if cfg!(debug_assertions) { 20 } else { 1 };
    let (mut edits, mut in_place) = (0, 0);
    for (seed, path) in files.iter().enumerate().step_by(stride) {
        println!("{}", path.display());
        let bytes = std::fs::read(path).unwrap();
        let tree = Lua::tree(&bytes).unwrap();
        assert!(tree.is_valid());
        assert_lossless(&tree, &bytes);
        edits += 20;
        in_place += edit_at_random(&tree.text(), 20, &mut Rng::with_seed(seed as u64));
    }
    println!("{in_place} of {edits} edits were reparsed in place");
    assert!(3 * in_place > edits);
}

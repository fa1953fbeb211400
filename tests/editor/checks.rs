//! What must hold of every tree and every edit.

use std::ops::Range;
use std::rc::Rc;

use lrsub::tree::{Changes, Event, Outcome, Reparse, Role, Tree};

/// The leaves cover the text exactly, and each node covers exactly its children.
pub fn assert_lossless(tree: &Tree, text: &[u8]) {
    assert_eq!(tree.bytes(), text);
    let mut offset = 0;
    for event in tree.root().events() {
        match event {
            Event::Enter(node) => assert_eq!(node.span().start, offset, "{tree:?}"),
            Event::Leaf(leaf) => {
                assert_eq!(leaf.span().start, offset, "{tree:?}");
                offset = leaf.span().end;
            }
            Event::Leave(node) => assert_eq!(node.span().end, offset, "{tree:?}"),
        }
    }
    assert_eq!(offset, text.len());
}

/// Edits `tree`, and compares it with what `fresh` makes of the new text.
pub fn edit_and_compare(
    tree: &mut Tree,
    span: Range<usize>,
    replacement: &str,
    fresh: impl FnOnce(&str) -> Tree,
) -> Reparse {
    let before = tree.text().into_owned();
    let after = edited(&before, span.clone(), replacement);
    let reparse = tree.edit(span.clone(), replacement).unwrap();
    assert_lossless(tree, after.as_bytes());
    let fresh = fresh(&after);
    assert!(*tree == fresh, "{before:?} with {replacement:?} at {span:?}:\n{tree:?}\n{fresh:?}");
    // A false alarm would hide behind the fresh parse that follows it.
    let is_alarm = matches!(reparse.outcome, Outcome::WrongAnywhere | Outcome::WrongHere);
    assert!(!(is_alarm && tree.is_valid()), "{before:?} with {replacement:?} at {span:?}");
    reparse
}

/// For each byte: its leaf's kind and role, and the nodes around that.
fn settings(tree: &Tree) -> Vec<(u16, Role, Rc<[u16]>)> {
    let (mut around, mut settings) = (Vec::new(), Vec::new());
    for event in tree.root().events() {
        match event {
            Event::Enter(node) => around.push(node.id()),
            Event::Leave(_) => _ = around.pop(),
            Event::Leaf(leaf) => {
                let setting = (leaf.id(), leaf.role(), around[..].into());
                settings.extend(std::iter::repeat_n(setting, leaf.span().len()));
            }
        }
    }
    settings
}

/// Updates `tree`, and checks it against what `fresh` makes of the new text and of its repair.
pub fn update_and_check(
    tree: &mut Tree,
    edits: &[(Range<usize>, &str)],
    mut fresh: impl FnMut(&str) -> Tree,
) -> Changes {
    let (snapshot, before) = (tree.clone(), tree.text().into_owned());
    let (mut text, mut old) =
        (before.clone(), Vec::from_iter(settings(tree).into_iter().map(Some)));
    for (span, replacement) in edits {
        text.replace_range(span.clone(), replacement);
        old.splice(span.clone(), replacement.bytes().map(|_| None));
    }
    let changes = tree.update(edits.iter().cloned()).unwrap();
    let story = || {
        format!("{before:?} {:?} with {edits:?}:\n{tree}\n{:?}", snapshot.repairs(), tree.repairs())
    };
    assert_lossless(tree, text.as_bytes());
    assert_lossless(&snapshot, before.as_bytes());
    let afresh = fresh(&text);
    assert!(*tree == afresh || !tree.is_valid() && !afresh.is_valid(), "{}", story());

    // A text can be beyond repair, as when a comment hides the closer that its open mode needs.
    let mut is_mended = |tree: &Tree| fresh(&tree.repairs().apply(&text)).is_valid();
    assert!(is_mended(tree) || !is_mended(&afresh), "{}", story());
    for repair in tree.repairs() {
        let before = &text[..repair.span().start];
        let mut lines = before.strip_prefix('\u{feff}').unwrap_or(before).split('\n');
        let position = repair.position().unwrap();
        let expected = (lines.clone().count(), lines.next_back().unwrap().chars().count() + 1);
        assert_eq!((position.line, position.column), expected, "{}", story());
    }

    let ranges = changes.ranges();
    assert!(ranges.is_sorted_by(|a, b| a.end < b.start), "{ranges:?}");
    assert!(
        ranges.iter().all(|it| it.start <= it.end && it.end <= text.len()),
        "{ranges:?} {}",
        story()
    );
    for (offset, (old, new)) in old.into_iter().zip(settings(tree)).enumerate() {
        let is_reported = || ranges.iter().any(|range| range.contains(&offset));
        assert!(
            old == Some(new) || is_reported(),
            "byte {offset}, {ranges:?}, {}\n{snapshot}",
            story()
        );
    }
    changes
}

pub fn edited(text: &str, span: Range<usize>, replacement: &str) -> String {
    [&text[..span.start], replacement, &text[span.end..]].concat()
}

//! What must hold of every driver, on a valid text and on damaged copies of it.

use fastrand::Rng;
use lrsub::push::TextFeed;
use lrsub::tree::{Role, Tree};
use lrsub::{Anchor, Language, Parser};

use crate::checks::{assert_lossless, edit_and_compare, edited, update_and_check};

/// How many damaged copies of a text are tried. A longer hunt can ask for more.
fn copies() -> usize {
    std::env::var("LRSUB_COPIES").map_or(30, |count| count.parse().unwrap())
}

pub fn exercise<G: Language>(mut parser: Parser<G>, text: &str) {
    let cuts = cuts(&parser.tree(text).unwrap());
    for (index, &start) in cuts.iter().enumerate() {
        for &end in &cuts[index..] {
            assert_fragment(&mut parser, &text[start..end], Anchor::Neither);
        }
        assert_fragment(&mut parser, &text[start..], Anchor::End);
        let completions = parser.complete(&text[start..cuts[cuts.len().min(index + 6) - 1]], 1);
        assert_eq!(completions.unwrap().list.len(), 1, "{:?}", &text[start..]);
    }
    exercise_whole(parser, text);
}

/// All but the fragments that do not begin where the text does.
pub fn exercise_whole<G: Language>(mut parser: Parser<G>, text: &str) {
    parser.recognize(text).unwrap();
    let mut tree = parser.tree(text).unwrap();
    assert!(tree.is_valid());
    assert_lossless(&tree, text.as_bytes());
    let cuts = cuts(&tree);
    cuts.iter().for_each(|&end| assert_fragment(&mut parser, &text[..end], Anchor::Start));
    let mut followed = tree.clone();
    let rng = &mut Rng::with_seed(text.len() as u64);
    for _ in 0..copies() {
        for _ in 0..rng.usize(1..=3) {
            let before = tree.text().into_owned();
            let start = rng.usize(..=before.len());
            let end = before.len().min(start + [0, 0, 1, 1, 4, 12][rng.usize(..6)]);
            let from = rng.usize(..cuts.len());
            let new = &text
                [cuts[from]..cuts[(cuts.len() - 1).min(from + [0, 1, 1, 2, 9][rng.usize(..5)])]];
            agree(&mut parser, &edited(&before, start..end, new));
            update_and_check(&mut followed, &[(start..end, new)], |text| {
                parser.tree(text).unwrap()
            });
            edit_and_compare(&mut tree, start..end, new, |text| parser.tree(text).unwrap());
        }
        // Back to the valid text, by the smallest edit.
        let now = tree.text().into_owned();
        let same = |(a, b): &(u8, u8)| a == b;
        let start = now.bytes().zip(text.bytes()).take_while(same).count();
        let kept =
            now[start..].bytes().rev().zip(text[start..].bytes().rev()).take_while(same).count();
        let old = &text[start..text.len() - kept];
        update_and_check(&mut followed, &[(start..now.len() - kept, old)], |text| {
            parser.tree(text).unwrap()
        });
        edit_and_compare(&mut tree, start..now.len() - kept, old, |text| {
            parser.tree(text).unwrap()
        });
    }
}

/// The offsets between leaves.
fn cuts(tree: &Tree) -> Vec<usize> {
    let mut cuts = vec![0];
    cuts.extend(tree.root().leaves().map(|leaf| leaf.span().end));
    cuts.dedup();
    cuts
}

fn assert_fragment<G: Language>(parser: &mut Parser<G>, text: &str, anchor: Anchor) {
    parser
        .check_anchored(text, anchor)
        .unwrap_or_else(|error| panic!("{text:?} {anchor:?}: {error}"));
    if text.len().is_multiple_of(5) {
        let mut feed = TextFeed::fragment(parser.clone(), anchor);
        text.as_bytes().chunks(3).for_each(|chunk| feed.push(chunk).unwrap());
        feed.check().unwrap_or_else(|error| panic!("{text:?} {anchor:?} in a feed: {error}"));
    }
}

/// Every driver has the same verdict on `text`, and its repair parses to the tokens of its tree.
pub fn agree<G: Language>(parser: &mut Parser<G>, text: &str) {
    let verdict = parser.recognize(text);
    let errors: Vec<_> = parser.errors(text).collect();
    assert_eq!(errors.first(), verdict.as_ref().err(), "{text:?}");

    let mut feed = TextFeed::new(parser.clone());
    let pushed = text.bytes().try_for_each(|byte| feed.push([byte]));
    assert_eq!(pushed.is_ok() && feed.is_complete(), verdict.is_ok(), "{text:?}");
    if let Err(error) = &pushed {
        assert_eq!(error.span().start, verdict.as_ref().unwrap_err().span().start, "{text:?}");
    }
    if let Some(stretch) = verdict.as_ref().err().and_then(|it| parser.wrong_stretch(text, it)) {
        assert!(parser.check_anchored(&text[stretch], Anchor::End).is_err(), "{text:?}");
    }

    let recovered = parser.repair(text);
    recovered
        .value
        .as_ref()
        .unwrap_or_else(|error| panic!("{text:?}: {error} {:?}", recovered.repairs));
    assert_eq!(recovered.repairs.is_empty(), verdict.is_ok(), "{text:?}");
    let repaired = recovered.repairs.apply(text);
    parser.recognize(&repaired).unwrap_or_else(|error| panic!("{text:?} as {repaired:?}: {error}"));
    let mut kinds = |text: &str| -> Vec<_> {
        let tree = parser.tree(text).unwrap();
        let tokens =
            tree.root().leaves().filter(|it| !matches!(it.role(), Role::Skipped | Role::Deleted));
        tokens.map(|leaf| leaf.name()).collect()
    };
    let (own, real) = (kinds(text), kinds(&repaired));
    assert!(own == real || own.iter().any(|it| it.starts_with('!')), "{text:?} as {repaired:?}");
}

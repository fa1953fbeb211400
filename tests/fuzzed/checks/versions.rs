//! A tree that follows a text through four versions, against the fresh tree of each.
//!
//! One input holds all four, so that a mutation leaves the edits in their places. A byte from `0x10` to
//! `0x1F` is a mark: its low bits say which versions have the text up to the next mark. So
//! `a\x11b\x1ec\x1fd` is `abd` at first, and then `acd`.

use std::ops::Range;

use lrsub::{Language, Parser};

use super::trees::{edit_and_compare, update_and_check};

const COUNT: usize = 4;

/// A text in all of its versions.
pub struct Versions<'a> {
    /// Each piece, with a bit for each version that has it.
    pieces: Vec<(u8, &'a [u8])>,
}

impl<'a> Versions<'a> {
    pub fn decode(input: &'a [u8]) -> Self {
        let is_mark = |byte: &u8| byte >> 4 == 1;
        let marks = [0x1F].into_iter().chain(input.iter().copied().filter(is_mark));
        Self { pieces: marks.zip(input.split(is_mark)).collect() }
    }

    /// Puts `text` before and after every version.
    pub fn surround(&mut self, text: &'a [u8]) {
        self.pieces.insert(0, (0x1F, text));
        self.pieces.push((0x1F, text));
    }

    pub fn last(&self) -> Vec<u8> {
        self.pieces_of(COUNT - 1).collect::<Vec<_>>().concat()
    }

    fn pieces_of(&self, version: usize) -> impl Iterator<Item = &'a [u8]> {
        self.pieces.iter().filter(move |it| it.0 >> version & 1 == 1).map(|it| it.1)
    }

    /// The edits that make `version` of the one before it, from left to right.
    fn edits(&self, version: usize) -> Vec<(Range<usize>, String)> {
        let (mut edits, mut offset) = (Vec::<(Range<usize>, String)>::new(), 0);
        for &(mark, piece) in self.pieces.iter().filter(|it| !it.1.is_empty()) {
            let piece = String::from_utf8_lossy(piece);
            let [was_in, is_in] = [version - 1, version].map(|bit| mark >> bit & 1 == 1);
            let (old, new) =
                (if was_in { piece.len() } else { 0 }, if is_in { &piece } else { "" });
            match edits.last_mut() {
                _ if was_in == is_in => {}
                Some((span, text)) if span.start + text.len() == offset => {
                    span.end += old;
                    text.push_str(new);
                }
                _ => edits.push((offset..offset + old, new.to_owned())),
            }
            offset += new.len();
        }
        edits
    }

    /// `update` takes each version as one batch. If the last is a single edit, `edit` makes it too.
    pub fn assert_tree_follows<G: Language>(&self, parser: &mut Parser<G>) {
        let batches = (1..COUNT).map(|version| self.edits(version));
        let batches: Vec<_> = batches.filter(|edits| !edits.is_empty()).collect();
        if batches.is_empty() {
            return;
        }
        let mut fresh = |text: &str| parser.tree(text).unwrap();
        let mut tree = fresh(&String::from_iter(self.pieces_of(0).map(String::from_utf8_lossy)));
        for (index, edits) in batches.iter().enumerate() {
            let edits = Vec::from_iter(edits.iter().map(|(span, text)| (span.clone(), &**text)));
            if let ([(span, text)], true) = (&edits[..], index + 1 == batches.len()) {
                edit_and_compare(&mut tree.clone(), span.clone(), text, &mut fresh);
            }
            update_and_check(&mut tree, &edits, &mut fresh);
        }
    }
}

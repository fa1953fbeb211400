//! Keeps repairs in their places while the text around them is edited.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Repair, Repairs};
use crate::error::Position;
use crate::recovery::table::Number;
use crate::tables::Shape;

/// How an edit has moved what comes after it.
pub struct Moved<'a> {
    /// The old offset at which that begins.
    pub after: usize,
    pub bytes: isize,
    pub tokens: isize,
    /// The old number of the line on which it begins.
    pub last_line: usize,
    pub lines: isize,
    /// Finds a position in the new text.
    pub locate: &'a dyn Fn(usize) -> Position,
}

impl Repairs {
    /// Drops those for which `is_kept` does not hold, moves the others, and adds the `new` ones.
    pub(crate) fn follow(
        &mut self,
        is_kept: impl Fn(&Repair) -> bool,
        moved: &Moved<'_>,
        new: Vec<Repair>,
    ) {
        self.list.retain(is_kept);
        let later = self.list.partition_point(|repair| repair.bytes().start < moved.after);
        self.list[later..].iter_mut().for_each(|repair| repair.follow(moved));
        let start = new.first().map_or(0, |repair| repair.bytes().start);
        let index = self.list.partition_point(|repair| repair.bytes().start < start);
        self.list.splice(index..index, new);
    }
}

impl Repair {
    /// All the bytes that its edits are made from.
    pub(crate) fn bytes(&self) -> Range<usize> {
        self.edits[0].bytes.start..self.edits[self.edits.len() - 1].bytes.end
    }

    /// Whether it puts in or takes out a token that may have a partner.
    pub(crate) fn may_pair(&self) -> bool {
        self.edits.iter().any(|edit| {
            let mut kinds =
                edit.change.put().into_iter().chain(edit.change.removes.then_some(edit.found));
            kinds.any(|it| {
                matches!(
                    edit.syntax.terminal(it).shape,
                    Shape::Opening | Shape::Closing | Shape::Word
                )
            })
        })
    }

    /// Gives it and its alternatives their positions.
    pub(in crate::recovery) fn locate(&mut self, locate: &dyn Fn(usize) -> Position) {
        self.position = Some(locate(self.span().start));
        self.alternatives.iter_mut().for_each(|other| other.locate(locate));
    }

    fn follow(&mut self, moved: &Moved<'_>) {
        for edit in &mut self.edits {
            let [start, end] =
                [edit.bytes.start, edit.bytes.end].map(|it| it.wrapping_add_signed(moved.bytes));
            edit.bytes = start..end;
            edit.change.at = edit.change.start().saturating_add_signed(moved.tokens) as Number;
        }
        let start = self.span().start;
        self.position =
            self.position.map(|Position { line, column }| match line > moved.last_line {
                true => Position { line: line.wrapping_add_signed(moved.lines), column },
                false => (moved.locate)(start),
            });
        if let Some(opener) = self.opener.as_mut().filter(|it| it.line as usize > moved.last_line) {
            opener.line = opener.line.wrapping_add_signed(moved.lines as i32);
        }
        self.alternatives.retain(|other| other.bytes().start >= moved.after);
        self.alternatives.iter_mut().for_each(|other| other.follow(moved));
    }
}

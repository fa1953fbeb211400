//! Walks through the edits of some repairs, and through the text that they make.

use super::{Edit, Repair};

/// The edits of some repairs, in order.
#[derive(Clone)]
pub struct Edits<'a> {
    /// What is left of the first repair.
    edits: &'a [Edit],
    /// The repair that `edits` belong to, and those after it.
    repairs: &'a [Repair],
}

impl<'a> Edits<'a> {
    pub fn of(repairs: &'a [Repair]) -> Self {
        Self { edits: repairs.first().map_or(&[], Repair::edits), repairs }
    }

    #[inline]
    pub fn peek(&self) -> Option<&'a Edit> {
        self.edits.first()
    }

    /// The repair of the next edit.
    pub fn repair(&self) -> Option<&'a Repair> {
        self.repairs.first()
    }

    /// Whether the last edit and the next belong to one repair.
    pub fn is_inside_repair(&self) -> bool {
        self.repair().is_some_and(|repair| self.edits.len() < repair.edits().len())
    }

    /// The bytes of `input` from `start` on, with the edits made, in pieces.
    pub fn pieces(mut self, input: &'a [u8], start: usize) -> impl Iterator<Item = &'a [u8]> {
        let (mut kept_from, mut count) = (Some(start), 0_usize);
        // For each edit, the text that is kept before it and then its three parts.
        core::iter::from_fn(move || {
            let (start, part) = (kept_from?, count % 4);
            let edit = self.peek().filter(|edit| edit.bytes.start <= input.len());
            count += 1;
            if let Some(edit) = edit.filter(|_| part > 0) {
                if part == 3 {
                    self.next();
                }
                return Some(edit.part(part - 1));
            }
            kept_from = edit.map(|edit| edit.bytes.end);
            let end = edit.map_or(input.len(), |edit| edit.bytes.start);
            Some(input.get(start..end).unwrap_or_default())
        })
    }
}

impl<'a> Iterator for Edits<'a> {
    type Item = &'a Edit;

    #[inline]
    fn next(&mut self) -> Option<&'a Edit> {
        let edit = self.edits.split_off_first()?;
        if self.edits.is_empty() {
            *self = Self::of(self.repairs.get(1..).unwrap_or_default());
        }
        Some(edit)
    }
}

//! Patterns that begin with `\A` match only at the start of a text. So an edit there can make one match
//! that should not, and a token that is put in must not come before one that does.

use super::Repairs;
use super::edit::Edit;
use super::repair::Repair;
use crate::base::Storage;
use crate::error::Locator;
use crate::recovery::lexed::Lexed;

impl<S: Storage> Repairs<S> {
    /// Moves or separates the first edits, so that the start of the text lexes as the repairs mean it to.
    pub(in crate::recovery) fn mind_header(&mut self, input: &Lexed<'_>) {
        #[cfg(feature = "alloc")]
        for alternative in self.list.iter_mut().take(1).flat_map(|first| &mut first.alternatives) {
            mind_header(input, core::slice::from_mut(alternative));
        }
        mind_header(input, &mut self.list);
    }
}

fn mind_header(input: &Lexed<'_>, repairs: &mut [Repair]) {
    let (Some(text), start) = (input.text, input.start_of_text()) else { return };
    let edits = repairs.iter_mut().flat_map(|repair| repair.edits.iter_mut());
    match input.syntax.lexicon.header(input.slice(start..usize::MAX)) {
        // Where there is a token, nothing is put before the skipped text that precedes it.
        Some(header) if header.length > 0 && input.finish() == 1 => {
            follow(input, start + header.length, header.is_open, edits);
        }
        _ => lead(input, start, edits),
    }
    let mut locator = Locator::default();
    for repair in repairs.iter_mut().take_while(|repair| repair.edits[0].token_index() == 0) {
        repair.position = Some(locator.locate(text, repair.span().start));
    }
}

/// Puts the insertions into a text with no tokens after its header, which ends at `end`.
fn follow<'e>(
    input: &Lexed<'_>,
    end: usize,
    is_open: bool,
    edits: impl Iterator<Item = &'e mut Edit>,
) {
    let mut last = None;
    for edit in edits {
        edit.span = end..end;
        if last.is_none() {
            (edit.separated[0], edit.breaks_line) = (true, is_open);
        }
        last = Some(edit);
    }
    if let Some(last) = last {
        let rest = input.slice(end..usize::MAX);
        last.separated[1] = input.syntax.lexicon.would_fuse(last.part(1).as_bytes(), rest);
    }
}

/// Looks at what the edits leave at `cursor`, the start of the text.
fn lead<'e>(input: &Lexed<'_>, mut cursor: usize, edits: impl Iterator<Item = &'e mut Edit>) {
    let (lexicon, mut edits) = (input.syntax.lexicon, edits.peekable());
    while let Some(edit) = edits.next() {
        let (kept, sample) = (input.slice(cursor..edit.span.start), edit.part(1).as_bytes());
        let header = lexicon.header(sample).filter(|_| !sample.is_empty());
        if header.is_some_and(|header| header.terminal == edit.change.put()) {
            // This token can stand nowhere else.
            if !kept.is_empty() && edit.change.end() == 0 {
                (edit.span, edit.separated) = (cursor..cursor, [false, true]);
            }
            return;
        } else if !kept.is_empty() {
            // What is kept may be the start of a header, which the edit would finish.
            let is_begun = lexicon.header(kept).is_some_and(|header| header.length == 0);
            edit.separated[usize::from(sample.is_empty())] |= is_begun;
            return;
        } else if !sample.is_empty() {
            edit.separated[0] |= header.is_some();
            return;
        }
        cursor = edit.span.end;
        if edits.peek().is_none_or(|next| next.span.start != cursor) {
            // Up to the end of a token, since a later edit may change what follows that.
            let kept = input.slice(cursor..input.span(edit.change.end()).end);
            edit.separated[1] |= lexicon.header(kept).is_some();
            return;
        }
    }
}

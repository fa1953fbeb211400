//! Writes the changes to tokens that only the layout gives, as line breaks and indentation.
//!
//! Such a token cannot be taken out by itself: it goes when the line that implies it does. One that is
//! put in becomes the white space before the next token that has a text.

use alloc::vec::Vec;

use super::{Draft, Entry};
use crate::base::Terminal;
use crate::lexer::Indentation;
use crate::recovery::change::Change;
use crate::recovery::report::{Gap, Repair};
use crate::tables::{Layout, LayoutRole, Symbol};

/// The spaces by which a block is indented, if the text has no other.
const USUAL_STEP: u32 = 4;

/// A run of changes, as it is written.
pub struct Breaks {
    /// Those that have a text, or take one out.
    pub changes: Vec<Change>,
    /// The line break before each of them, and last the one after them all.
    gaps: Vec<Option<Gap>>,
    /// Where they go, if they are whole lines: at the end of the line before.
    offset: Option<usize>,
}

impl Breaks {
    /// Gives its line breaks to the repair at `index`. False if that is then out of order with the others.
    pub fn apply(&self, repairs: &mut [Repair], index: usize) -> bool {
        let edits = &mut repairs[index].edits;
        for (index, edit) in edits.iter_mut().enumerate() {
            if let Some(offset) = self.offset {
                edit.bytes = offset..offset;
            }
            edit.gaps[0] = self.gaps[index].unwrap_or(edit.gaps[0]);
            if self.gaps[index + 1].is_some() {
                edit.gaps[1] = Gap::None;
            }
        }
        if let (Some(last), Some(&Some(gap))) = (edits.last_mut(), self.gaps.last()) {
            last.gaps[1] = gap;
        }
        let near = &repairs[index.saturating_sub(1)..repairs.len().min(index + 2)];
        near.is_sorted_by(|one, next| {
            one.edits[one.edits.len() - 1].bytes.end <= next.edits[0].bytes.start
        })
    }
}

impl Draft<'_> {
    /// How `run` is written under `layout`.
    pub(super) fn breaks(&self, layout: &Layout, run: &[Change], is_marker: bool) -> Breaks {
        let (start, end) = (run[0].start(), run[run.len() - 1].end());
        let line_start =
            self.entries[..start].iter().rposition(|it| !it.is_implied()).map_or(0, |it| it + 1);
        let (mut levels, is_crlf) = (self.levels_before(line_start), self.has_crlf(start));
        let follow = |levels: &mut Vec<Indentation>, kind: Terminal, inner: Option<Indentation>| {
            match layout.indent {
                Some([indent, _]) if kind == indent => {
                    levels
                        .push(inner.unwrap_or_else(|| self.deeper(levels.last().copied(), start)));
                }
                Some([_, dedent]) if kind == dedent => _ = levels.pop(),
                _ => {}
            }
        };
        for entry in &self.entries[line_start..start] {
            follow(&mut levels, entry.kind, Some(self.indentation_at(entry.start)));
        }
        let gap = |levels: &[Indentation]| line_break(levels.last().copied(), is_crlf);
        let is_unwritten = |kind: Terminal| layout.has(kind, LayoutRole::Unwritten);

        let (mut changes, mut gaps, mut breaks, mut has_breaks) =
            (Vec::new(), Vec::new(), false, false);
        for (index, &change) in run.iter().enumerate() {
            let removes = change.removes && !self.entries[change.start()].is_implied();
            let put = change.put().filter(|&put| !is_unwritten(put));
            if removes || put.is_some() {
                let (at, kind) = (change.start(), put.unwrap_or(Terminal::END));
                changes.push(if removes {
                    Change::replace(at, kind)
                } else {
                    Change::insert(at, kind)
                });
                gaps.push((put.is_some() && core::mem::take(&mut breaks)).then(|| gap(&levels)));
            }
            let put = change.put().filter(|_| index > 0 || !is_marker);
            for kind in
                put.into_iter().flat_map(|put| self.phrase(put)).filter(|&it| is_unwritten(it))
            {
                follow(&mut levels, kind, None);
                (breaks, has_breaks) = (true, true);
            }
        }
        let next = &self.entries[end];
        let splits_line = breaks && next.step.is_none() && next.start < next.end;
        gaps.push(splits_line.then(|| gap(&levels)));
        if let Some(line_end) = layout.line_end.filter(|_| splits_line && changes.is_empty()) {
            changes.push(Change::insert(end, line_end));
            gaps.push(None);
        }
        let mut offset = None;
        if has_breaks && line_start < start && changes.iter().all(|change| !change.removes) {
            offset = Some(self.end_of_line(self.span(line_start.wrapping_sub(1)).end));
            let mut levels = self.levels_before(line_start);
            let leading = run.iter().filter_map(|it| it.put()).take_while(|&it| is_unwritten(it));
            self.entries[line_start..start].iter().for_each(|entry| {
                follow(&mut levels, entry.kind, Some(self.indentation_at(entry.start)));
            });
            leading.for_each(|kind| follow(&mut levels, kind, None));
            gaps[0] = Some(gap(&levels));
        }
        Breaks { changes, gaps, offset }
    }

    /// The indentation of the blocks that are open before the token `index`, the outermost first.
    pub fn levels_before(&self, index: usize) -> Vec<Indentation> {
        let mut levels: Vec<_> = self.context_before(index).levels().collect();
        levels.reverse();
        levels
    }

    /// That of the line which has the byte at `offset`.
    pub fn indentation_at(&self, offset: usize) -> Indentation {
        Indentation::at(self.original.text.unwrap_or_default(), offset)
    }

    /// The indentation of a block inside `outer`, in the style of the text at the token `index`.
    pub fn deeper(&self, outer: Option<Indentation>, index: usize) -> Indentation {
        let Entry { level, .. } = self.entries[index];
        let Indentation { columns, blanks } = outer.unwrap_or_default();
        let step = if level > 0 { level.into() } else { USUAL_STEP };
        let columns_per_step = if columns == blanks { step } else { 8 };
        Indentation {
            columns: columns.saturating_add(columns_per_step),
            blanks: blanks.saturating_add(if columns == blanks { step } else { 1 }),
        }
    }

    /// The tokens that `kind` is written as.
    fn phrase(&self, kind: Terminal) -> Vec<Terminal> {
        let rule = self.syntax.hole_rule(kind).map(Symbol::Nonterminal);
        rule.and_then(|rule| self.syntax.cheapest_phrase(rule)).unwrap_or_else(|| [kind].into())
    }

    fn end_of_line(&self, offset: usize) -> usize {
        let line = self.slice(offset..usize::MAX).split(|&byte| byte == b'\n').next();
        offset + line.map_or(0, |line| line.strip_suffix(b"\r").unwrap_or(line).len())
    }

    /// Whether the last line break before the token `index`, or else the next, is a CRLF.
    fn has_crlf(&self, index: usize) -> bool {
        const REACH: usize = 256;
        let offset = self.span(index).start;
        self.slice(offset.saturating_sub(REACH)..offset + REACH).windows(2).any(|it| it == b"\r\n")
    }
}

fn line_break(indentation: Option<Indentation>, is_crlf: bool) -> Gap {
    let Indentation { columns, blanks } = indentation.unwrap_or_default();
    Gap::Line { is_crlf, has_tabs: columns != blanks, count: blanks.min(u8::MAX.into()) as u8 }
}

//! Writes a run of changes to the tokens of a draft as a repair of the text.

use core::ops::Range;

use super::spacing::{Neighbours, Placement, SPACINGS, Spacing};
use super::{Draft, is_deeper};
use crate::base::{Buffer, Full, Quotation, Terminal};
use crate::error::Found;
use crate::protocol::Invalid;
use crate::recovery::change::Change;
use crate::recovery::report::{Edit, Gap, MAX_EDITS, Opener, Repair};
use crate::recovery::table::{Number, count_below};
use crate::recovery::tuning::TAB_WIDTH;
use crate::tables::Shape;

/// How many bytes on each side of an edit show whether the author puts spaces between tokens.
const STYLE_REACH: usize = 8;

/// Changes with no token left between them.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub changes: &'a [Change],
    /// The likelier, if there is a line break before the token after them.
    pub placement: Placement,
    /// What they close.
    pub opener: Option<Opener>,
    /// Whether the first puts in a hole that only marks what is deleted, and so needs no text.
    #[cfg(feature = "alloc")]
    pub is_marker: bool,
}

impl<'a> Run<'a> {
    pub fn of(changes: &'a [Change]) -> Self {
        Self {
            changes,
            placement: Placement::AfterPrevious,
            opener: None,
            #[cfg(feature = "alloc")]
            is_marker: false,
        }
    }

    fn tokens(self) -> Range<usize> {
        let (first, last) = (self.changes.first(), self.changes.last());
        first.map_or(0, |first| first.start())..last.map_or(0, |last| last.end())
    }
}

/// What the text of a run must do, from the strictest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Demand {
    /// Scan as the run's tokens, and leave the token after them as it is.
    SameTokens,
    /// Scan as the run's tokens.
    #[cfg(feature = "alloc")]
    OwnTokens,
    /// The same, even at the price of a comment.
    AtAnyPrice,
    /// The same if it can. Otherwise it is written all the same.
    BestEffort,
}

impl Draft<'_> {
    /// Adds `run` to `repairs`, in the most natural way that meets `demand` when the text is read from
    /// the position `from`. Gives the indices of the new repairs, or `None` if there is no such way.
    pub fn write(
        &self,
        run: Run<'_>,
        from: usize,
        demand: Demand,
        repairs: &mut impl Buffer<Repair>,
    ) -> Result<Option<Range<usize>>, Full> {
        let end = run.tokens().end;
        #[cfg(feature = "alloc")]
        let breaks = self.syntax.layout.filter(|_| self.original.has_context());
        #[cfg(feature = "alloc")]
        let breaks = breaks.map(|layout| self.breaks(layout, run.changes, run.is_marker));
        #[cfg(feature = "alloc")]
        let run = match &breaks {
            Some(breaks) if breaks.changes.is_empty() => return Ok(None),
            Some(breaks) => Run { changes: &breaks.changes, ..run },
            None => run,
        };
        let tokens = run.tokens();
        let bytes = self.span(tokens.start).start..self.span(tokens.end.wrapping_sub(1)).end;
        let Some(index) = self.place_among(repairs, tokens.clone(), bytes) else { return Ok(None) };
        let found = self.found(tokens.clone(), from, repairs);
        let placements = self.placements(run);
        let spacings = SPACINGS.len() - usize::from(demand < Demand::AtAnyPrice);
        let ways = spacings * if run.changes[0].removes { 1 } else { 2 };
        for way in 0..ways {
            let spacing = SPACINGS[way * spacings / ways];
            let count = self.insert(run, placements[way % 2], spacing, &found, index, repairs)?;
            move_last(repairs, count, index);
            let new = index..index + count;
            #[cfg(feature = "alloc")]
            if breaks.as_ref().is_some_and(|breaks| !breaks.apply(repairs, index)) {
                remove(repairs, new);
                return Ok(None);
            }
            let next = (demand == Demand::SameTokens).then_some(end);
            if self.is_faithful(from, repairs, new.clone(), next)
                || demand == Demand::BestEffort && way + 1 == ways
            {
                return Ok(Some(new));
            }
            remove(repairs, new);
        }
        Ok(None)
    }

    /// Adds `run` after all the `repairs`, with no check of how its text scans.
    #[cfg(not(feature = "alloc"))]
    pub fn append(
        &self,
        run: Run<'_>,
        spacing: Spacing,
        repairs: &mut impl Buffer<Repair>,
    ) -> Result<(), Full> {
        let is_first = run.tokens().start == 0 && self.len() > 1;
        let placement = if is_first { Placement::BeforeNext } else { Placement::AfterPrevious };
        let found = self.found(run.tokens(), 0, repairs);
        self.insert(run, placement, spacing, &found, repairs.len(), repairs).map(drop)
    }

    /// The index in `repairs` for one that takes out `tokens`, which are these `bytes`. `None` if an
    /// earlier repair lies among them.
    pub fn place_among(
        &self,
        repairs: &[Repair],
        tokens: Range<usize>,
        bytes: Range<usize>,
    ) -> Option<usize> {
        let number = |index: usize| self.entries.get(index).map_or(0, |it| it.number as usize);
        let is_earlier = |edit: &Edit| match self.original.scan {
            Some(_) => edit.bytes.end <= bytes.start,
            None => edit.change.end() <= number(tokens.start),
        };
        let index = count_below(repairs, |repair| repair.edits.last().is_some_and(is_earlier));
        let end = if tokens.is_empty() { number(tokens.start) } else { number(tokens.end - 1) + 1 };
        let next = repairs.get(index).and_then(|repair| repair.edits.first());
        let overlaps = |edit| self.original.is_before(edit, end, bytes.end.max(bytes.start));
        (!next.is_some_and(overlaps)).then_some(index)
    }

    /// The better place for the insertions at the start of `run`, and the other.
    fn placements(&self, run: Run<'_>) -> [Placement; 2] {
        let (first, next) = (run.changes[0], &self.entries[run.changes[0].start()]);
        // What follows a line end or an indent belongs to the next line.
        #[cfg(feature = "alloc")]
        if self.entries.get(first.start().wrapping_sub(1)).is_some_and(|it| it.is_implied())
            || first.put().is_some_and(|put| {
                self.syntax.layout.is_some_and(|it| it.line_end == Some(put))
                    && self.syntax.terminal(put).sample.is_empty()
            })
        {
            return [Placement::BeforeNext; 2];
        }
        let leans_right = match first.put().map(|put| self.shape(put)) {
            Some(Shape::Opening) => true,
            Some(Shape::Value | Shape::Constant | Shape::Hole) => {
                matches!(self.slice(next.start..next.end), b"," | b";" | b")" | b"]")
            }
            _ => false,
        };
        let goes_before = match next.step {
            _ if next.kind == Terminal::END || self.closing_line(run).is_some() => false,
            _ if first.start() == 0 => true,
            Some(_) => run.placement == Placement::BeforeNext,
            None => leans_right,
        };
        let mut placements = [Placement::AfterPrevious, Placement::BeforeNext];
        placements.rotate_left(goes_before.into());
        placements
    }

    /// If `run` closes an indented block at a line break: where that is, and the start of a new line
    /// that is indented like the opener's.
    fn closing_line(&self, run: Run<'_>) -> Option<(usize, Gap)> {
        let (opener, index) = (run.opener.filter(|_| cfg!(feature = "alloc"))?, run.tokens().end);
        let (previous, next) = (self.entries.get(index.checked_sub(1)?)?, self.entries.get(index)?);
        let gap = self.slice(previous.end..next.start);
        let length = gap.iter().position(|&byte| byte == b'\n')?;
        let is_crlf = gap[..length].ends_with(b"\r");
        let line = self.slice(0..previous.start).rsplit(|&byte| byte == b'\n').next()?;
        let has_tabs = line.starts_with(b"\t");
        let count = (opener.indentation / if has_tabs { TAB_WIDTH } else { 1 }).min(255) as u8;
        let is_block = is_deeper(previous.indentation, opener.indentation)
            && !is_deeper(next.indentation, opener.indentation);
        let start = previous.end + length - usize::from(is_crlf);
        (is_block && self.ends_with_opener(opener, index))
            .then_some((start, Gap::Line { is_crlf, has_tabs, count }))
    }

    /// Whether the line of `opener` ends where the block inside it begins, as `f(a,` does not.
    fn ends_with_opener(&self, opener: Opener, index: usize) -> bool {
        let last = count_below(&self.entries[..index], |entry| entry.line <= opener.line);
        let is_bracket = self.shape(opener.terminal) == Shape::Opening;
        !is_bracket || self.kind(last.wrapping_sub(1)) == opener.terminal
    }

    /// Adds the repairs for `run`, which belong at `index`, and counts them: one, unless that cannot hold
    /// all its edits.
    fn insert(
        &self,
        run: Run<'_>,
        placement: Placement,
        spacing: Spacing,
        found: &Found,
        index: usize,
        repairs: &mut impl Buffer<Repair>,
    ) -> Result<usize, Full> {
        let (start, known) = (run.tokens().start, repairs.len());
        let earlier = repairs.get(index.wrapping_sub(1)).and_then(|repair| repair.edits.last());
        let text_start = self.original.start();
        let mut cursor = if start == 0 { text_start } else { self.span(start - 1).end };
        let mut left = last_byte(self.slice(text_start..cursor), b' ');
        if let Some(earlier) = earlier.filter(|earlier| earlier.bytes.end >= cursor) {
            let before = last_byte(self.slice(text_start..earlier.bytes.start), b' ');
            left = last_byte(earlier.part(2), last_byte(earlier.part(1), before));
            cursor = earlier.bytes.end;
        }
        let line = self.closing_line(run).filter(|line| line.0 >= cursor);
        let line = line.filter(|_| matches!(spacing, Spacing::Natural) && !run.changes[0].removes);
        let mut offset = match placement {
            Placement::AfterPrevious => line.map_or(cursor, |line| line.0),
            Placement::BeforeNext => self.span(start).start.max(cursor),
        };
        let near = self.slice(offset.saturating_sub(STYLE_REACH)..offset + STYLE_REACH);
        let is_airy = near.windows(2).any(|pair| pair[0] > b' ' && pair[1] == b' ');
        let mut number = self.entries[start].number;
        for (count, &change) in run.changes.iter().enumerate() {
            let entry = &self.entries[change.start()];
            let is_bare = matches!(spacing, Spacing::Bare) && self.original.scan.is_some();
            let first = if is_bare { cursor.min(entry.start) } else { entry.start };
            let bytes = if change.removes { first..entry.end } else { offset..offset };
            left = last_byte(self.slice(cursor..bytes.start), left);
            // An insertion follows the edit before it, though an earlier repair may have deleted more.
            number = if change.removes { entry.number } else { number };
            let mut edit = Edit::new(self.syntax, change.moved_to(number), entry.kind, bytes);
            number += Number::from(change.removes);
            #[cfg(feature = "alloc")]
            if count == 0 && run.is_marker {
                edit.mended = Some(Default::default());
                edit.price = self.syntax.terminal(entry.kind).prices.delete;
            }
            self.widen(&mut edit, change, spacing, left);
            (cursor, offset) = (edit.bytes.end, edit.bytes.end);
            let kept = match run.changes.get(count + 1) {
                Some(next) if next.removes => self.slice(cursor..self.span(next.start()).start),
                Some(_) => &[],
                None => self.slice(cursor..usize::MAX),
            };
            left = self.space(&mut edit, spacing, is_airy, left, kept);
            if let Some((_, gap)) = line.filter(|_| placement == Placement::AfterPrevious) {
                edit.gaps[0] = gap;
            }
            if count % MAX_EDITS == 0 {
                repairs.try_push(Repair::new(found.clone(), run.opener))?;
            }
            Buffer::try_push(&mut repairs.last_mut().ok_or(Full)?.edits, edit)?;
        }
        Ok(repairs.len() - known)
    }

    /// Lets an edit that takes a token out take the blanks after it too, where they would be left over.
    fn widen(&self, edit: &mut Edit, change: Change, spacing: Spacing, left: u8) {
        if !change.removes || self.original.scan.is_none() {
            return;
        }
        let gap = self.slice(edit.bytes.end..self.span(change.end()).start);
        let count = match spacing {
            Spacing::Bare => gap.len(),
            Spacing::Swallow
                if cfg!(feature = "alloc")
                    && self.syntax.lexicon.switches(self.kind(change.start())) =>
            {
                gap.len()
            }
            Spacing::Natural if edit.part(1).is_empty() && left <= b' ' => {
                gap.iter().take_while(|&&byte| byte == b' ').count()
            }
            _ => 0,
        };
        edit.blank = count.min(Number::MAX as usize) as Number;
        edit.bytes.end += edit.blank as usize;
    }

    /// Sets the gaps of `edit`, which comes after the byte `left` and before the text `kept`. Gives
    /// the last byte that it leaves.
    fn space(&self, edit: &mut Edit, spacing: Spacing, is_airy: bool, left: u8, kept: &[u8]) -> u8 {
        let put = edit.change.put().filter(|_| !edit.change.removes);
        let (inserted, token) = (put.map(|put| self.shape(put)), edit.part(1));
        let gap = |is_after, left, right: &[u8]| {
            let right = right.first().copied().unwrap_or(b' ');
            match self.original.scan {
                None if left > b' ' && right > b' ' => Gap::Space,
                _ => spacing.gap(is_after, Neighbours { left, right, inserted, is_airy }),
            }
        };
        let last = last_byte(token, left);
        edit.gaps = [gap(false, left, token), gap(true, last, kept)];
        last_byte(edit.part(2), last)
    }

    /// What a message says was found: `tokens`, or if there are none, the token at their start. An
    /// unfinished token stands alone, as it is why those after it do not fit.
    pub fn found(&self, tokens: Range<usize>, from: usize, repairs: &[Repair]) -> Found {
        let first = &self.entries[tokens.start];
        let mut invalid = None;
        if first.kind == Terminal::INVALID {
            let mut reader = self.reader(from, repairs);
            while reader.index <= first.number as usize
                && reader
                    .next()
                    .is_some_and(|(it, edit)| it.kind != Terminal::END || edit.is_some())
            {
            }
            invalid = Some(reader.invalid());
        }
        let is_one = tokens.len() <= 1 || invalid.as_ref().is_some_and(Invalid::is_unfinished);
        let end = if is_one { first.end } else { self.span(tokens.end - 1).end };
        Found {
            terminal: if is_one { first.kind } else { Terminal::INVALID },
            text: Quotation::new(self.slice(first.start..end)),
            invalid: invalid.filter(|_| is_one),
        }
    }
}

#[cfg_attr(not(feature = "alloc"), inline(never))]
fn last_byte(text: &[u8], otherwise: u8) -> u8 {
    text.last().copied().unwrap_or(otherwise)
}

/// Moves the last `count` repairs to `index`. They are nearly always there already.
fn move_last(repairs: &mut [Repair], count: usize, index: usize) {
    for moved in 0..count {
        for at in (index + moved..repairs.len() - count + moved).rev() {
            repairs.swap(at, at + 1);
        }
    }
}

/// Takes the repairs at `indices` out.
pub fn remove(repairs: &mut impl Buffer<Repair>, indices: Range<usize>) {
    for at in indices.end..repairs.len() {
        repairs.swap(at - indices.len(), at);
    }
    let length = repairs.len() - indices.len();
    repairs.truncate(length);
}

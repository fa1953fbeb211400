//! The input with the repairs so far, as a list of tokens.
//!
//! The list is only a cache of what a [`Reader`] gives. It is filled as far as planning needs, and
//! after each repair it is cut back to before that and read again. So a repair that changes the
//! scanner's modes, or where a comment ends, needs nothing special.

#[cfg(feature = "alloc")]
mod breaks;
mod entry;
#[cfg(feature = "alloc")]
mod in_context;
mod reader;
#[cfg(feature = "alloc")]
mod shadows;
mod spacing;
#[cfg(feature = "alloc")]
mod surroundings;
mod verify;
mod write;

use core::ops::Range;

pub use entry::{Entries, Entry, is_deeper};
pub use reader::{Original, Reader};
pub use spacing::Placement;
#[cfg(not(feature = "alloc"))]
pub use spacing::SPACINGS;
#[cfg(feature = "alloc")]
pub use spacing::is_word;
pub use write::{Demand, Run, remove};

#[cfg(feature = "alloc")]
use super::Settings;
use super::change::{Change, Cost};
use super::lookup::Lookups;
use super::report::Repair;
use super::table::{Id, Number};
use super::tuning::SHORT_INPUT;
use crate::base::{Buffer, Full, Storage, Terminal};
#[cfg(feature = "alloc")]
use crate::lexer::{Context, ContextLog};
use crate::protocol::Checkpoint;
use crate::scanner::Modes;
use crate::tables::{Shape, Syntax};

/// Whether `S` holds no input that is longer than a region. The code for those then takes no flash.
pub const fn only_short_inputs<S: Storage>() -> bool {
    S::MAX_TOKENS <= SHORT_INPUT
}

/// Whether indentation counts. In firmware that is not worth its flash.
pub const fn has_layout<S: Storage>() -> bool {
    cfg!(feature = "alloc") || !only_short_inputs::<S>()
}

/// The memory of a draft.
pub struct Cache<'a, S: Storage> {
    original: &'a Original<'a>,
    lookup: Lookups<'a>,
    floor: usize,
    #[cfg(feature = "alloc")]
    settings: Settings,
    #[cfg(feature = "alloc")]
    modes: ContextLog,
    #[cfg(feature = "alloc")]
    shadows: shadows::Shadows,
    entries: S::Draft<Entry>,
}

impl<'a, S: Storage> Cache<'a, S> {
    #[inline(always)]
    pub fn new(
        original: &'a Original<'a>,
        lookup: Lookups<'a>,
        #[cfg(feature = "alloc")] settings: Settings,
    ) -> Self {
        Self {
            original,
            lookup,
            floor: 0,
            #[cfg(feature = "alloc")]
            settings,
            #[cfg(feature = "alloc")]
            modes: ContextLog::default(),
            #[cfg(feature = "alloc")]
            shadows: Default::default(),
            entries: Default::default(),
        }
    }

    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn draft(&self) -> Draft<'_> {
        Draft {
            original: self.original,
            syntax: self.original.syntax,
            lookup: self.lookup,
            entries: &self.entries,
            floor: self.floor,
            #[cfg(feature = "alloc")]
            modes: &self.modes,
            #[cfg(feature = "alloc")]
            shadows: &self.shadows,
        }
    }

    /// Keeps the first `count` tokens, which must end at a [checkpoint](Draft::checkpoint_before).
    pub fn truncate(&mut self, count: usize) {
        self.entries.truncate(count);
        self.floor = self.floor.min(count);
        #[cfg(feature = "alloc")]
        self.shadows.truncate(count);
    }

    /// Reads on until there are `count` tokens, or all. Gives the steps that it took.
    pub fn extend(&mut self, count: usize, repairs: &[Repair]) -> Result<usize, Full> {
        #[cfg(feature = "alloc")]
        if let Some(surroundings) = self.original.surroundings.filter(|_| self.entries.is_empty()) {
            self.begin_with(surroundings)?;
        }
        // A part of a text is read to its end at once.
        let count = if self.original.is_whole() { count } else { usize::MAX };
        let (draft, known) = (self.draft(), self.entries.len());
        if known >= count || draft.is_whole() {
            return Ok(0);
        }
        let reader = Reader::resume(
            self.original,
            draft.checkpoint(known),
            #[cfg(feature = "alloc")]
            || draft.lexer_at(known),
            repairs,
        );
        let mut entries = Entries::new(reader, self.original.text, self.entries.last());
        let has_state = self.original.scan.is_some() && self.original.has_state();
        loop {
            let mut entry = entries.next().ok_or(Full)?;
            #[cfg(feature = "alloc")]
            let modes = self.modes.number(entries.reader.modes(), entries.reader.context());
            #[cfg(not(feature = "alloc"))]
            let modes = entries.reader.modes().depth();
            entry.modes = modes as Number;
            if entry.number as usize >= S::MAX_TOKENS {
                return Err(Full);
            }
            #[cfg(feature = "alloc")]
            if self.entries.len().max(entry.number as usize)
                >= self.settings.token_room(repairs.len(), self.modes.memory())
            {
                return Err(Full);
            }
            Id::new(self.entries.len() + 1)?;
            if has_state && core::mem::take(&mut entries.edit_count) > 0 {
                self.floor = self.entries.len();
            }
            self.entries.try_push(entry)?;
            let is_checkpoint = entry.is_written && !entry.is_implied();
            #[cfg(feature = "alloc")]
            if let Some(reader) = entries.reader.in_context.as_ref().filter(|_| is_checkpoint) {
                self.shadows.offer(self.entries.len(), reader.shadow());
            }
            #[cfg(feature = "alloc")]
            if let Some(surroundings) = self.original.surroundings
                && self.end_with(&surroundings.after)?
            {
                return Ok(self.entries.len() - known);
            }
            if entry.kind == Terminal::END || self.entries.len() >= count && is_checkpoint {
                let overrun = entries.reader.reach().saturating_sub(entry.end);
                return Ok(self.entries.len() - known + overrun / 4);
            }
        }
    }
}

/// What every part of recovery reads.
#[derive(Clone, Copy)]
pub struct Draft<'a> {
    pub original: &'a Original<'a>,
    pub syntax: &'static Syntax,
    pub lookup: Lookups<'a>,
    pub entries: &'a [Entry],
    /// No earlier token may be edited, because that could change the modes in which a repair was made.
    pub floor: usize,
    #[cfg(feature = "alloc")]
    modes: &'a ContextLog,
    #[cfg(feature = "alloc")]
    shadows: &'a shadows::Shadows,
}

impl<'a> Draft<'a> {
    /// Reads into `entries` all of an input that has one mode. Of their layout they get only a line.
    #[cfg(not(feature = "alloc"))]
    pub fn read(
        original: &'a Original<'a>,
        lookup: Lookups<'a>,
        entries: &'a mut impl Buffer<Entry>,
    ) -> Result<Self, Full> {
        let mut reader = Reader::new(original, &[]);
        loop {
            let (crate::scanner::Token { kind, start, end }, _) = reader.next().ok_or(Full)?;
            let before = original.text.unwrap_or_default().iter().take(start);
            let breaks = before.filter(|&&byte| byte == b'\n').count();
            let line = breaks as u32 + u32::from(original.text.is_some());
            let (number, is_written) = (entries.len() as Number, true);
            entries.try_push(Entry {
                start,
                end,
                line,
                number,
                kind,
                is_written,
                ..Entry::default()
            })?;
            if kind == Terminal::END {
                return Ok(Self { original, syntax: original.syntax, lookup, entries, floor: 0 });
            }
        }
    }

    /// How many tokens have been read.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether the last of them is the end of input.
    pub fn is_whole(&self) -> bool {
        self.entries.last().is_some_and(|entry| entry.kind == Terminal::END)
    }

    /// The same input, with other tokens.
    #[cfg(feature = "alloc")]
    pub fn with_entries(&self, entries: &'a [Entry]) -> Self {
        Self { entries, floor: 0, ..*self }
    }

    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn kind(&self, index: usize) -> Terminal {
        self.entries.get(index).map_or(Terminal::END, |entry| entry.kind)
    }

    pub fn shape(&self, kind: Terminal) -> Shape {
        self.syntax.terminal(kind).shape
    }

    pub fn is_locked(&self, index: usize) -> bool {
        index < self.floor || self.entries.get(index).is_none_or(|entry| entry.is_locked)
    }

    /// The bytes that the token `index` covers.
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.entries.get(index).map_or(0..0, |entry| entry.start..entry.end)
    }

    /// As much of `bytes` as is in the text. Empty if that is not known.
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn slice(&self, bytes: Range<usize>) -> &'a [u8] {
        let text = self.original.text.unwrap_or_default();
        text.get(bytes.start..bytes.end.min(text.len())).unwrap_or_default()
    }

    /// The byte at `offset`, if there is one.
    #[cfg(feature = "alloc")]
    pub fn byte(&self, offset: usize) -> Option<u8> {
        self.original.text?.get(offset).copied()
    }

    /// The tokens that start on the line of the token `index`, and at most `reach` on either side.
    #[cfg(feature = "alloc")]
    pub fn line(&self, index: usize, reach: usize) -> Range<usize> {
        let is_on_line = |entry: &&Entry| entry.line == self.entries[index].line;
        let before = self.entries[..index].iter().rev().take(reach).take_while(is_on_line).count();
        let after = self.entries[index..].iter().take(reach + 1).take_while(is_on_line).count();
        index - before..index + after
    }

    /// False if the token that `change` puts in cannot come before the next.
    pub fn could_fit(&self, change: Change) -> bool {
        change.put().is_none_or(|put| self.syntax.can_follow(put, self.kind(change.end())))
    }

    pub fn cost(&self, script: &[Change]) -> Cost {
        let prices =
            script.iter().map(|change| change.price(self.syntax, self.kind(change.start())));
        prices.fold(0, Cost::saturating_add)
    }

    /// The scanner's modes before the token `index` and the skipped text in front of it.
    pub fn modes_before(&self, index: usize) -> Modes {
        match self.entries.get(index.wrapping_sub(1)) {
            #[cfg(feature = "alloc")]
            Some(entry) => self.modes.modes(entry.modes),
            _ => Modes::default(),
        }
    }

    /// The lexer's state after the last token before `index` that is not implied.
    #[cfg(feature = "alloc")]
    pub fn context_before(&self, index: usize) -> Context {
        self.modes.context(self.entries.get(index.wrapping_sub(1)).map_or(0, |entry| entry.modes))
    }

    /// Whether `reader` is in the state that the draft has after `entry`.
    #[cfg(feature = "alloc")]
    pub fn has_state_of(&self, entry: &Entry, reader: &Reader<'_>) -> bool {
        self.modes.is(entry.modes, reader.modes(), reader.context())
    }

    /// The latest position from which the text can be read again after an edit at the token `index`.
    /// No token before it depends on the bytes from the end of the token before that one.
    pub fn checkpoint_before(&self, index: usize) -> usize {
        let mut index = index;
        while self.entries.get(index.wrapping_sub(1)).is_some_and(Entry::is_implied) {
            index -= 1;
        }
        let offset = self.span(index.wrapping_sub(1)).end;
        let mut position = index.saturating_sub(1);
        while let Some(entry) = self.entries.get(position.wrapping_sub(1))
            && (!entry.is_written
                || entry.is_implied()
                || entry.overhang == u8::MAX && self.original.has_context()
                || entry.end + usize::from(entry.overhang) > offset && self.original.scan.is_some()
                || entry.modes > 0 && !cfg!(feature = "alloc"))
        {
            position -= 1;
        }
        position.max(self.original.stand_in_count())
    }

    fn checkpoint(&self, position: usize) -> Checkpoint {
        self.entries.get(position.wrapping_sub(1)).map_or_else(Checkpoint::default, |entry| {
            let (offset, index) = (entry.end, entry.number as usize + 1);
            Checkpoint { offset, index, modes: self.modes_before(position) }
        })
    }

    /// What a lexer needs to read on from `position`.
    #[cfg(feature = "alloc")]
    fn lexer_at(&self, position: usize) -> (Context, crate::engine::Shadow) {
        (self.context_before(position), self.shadows.after(self.syntax, &self.entries[..position]))
    }

    /// Reads the input with `repairs` from `position`, which [`Self::checkpoint_before`] gave.
    pub fn reader<'r>(&self, position: usize, repairs: &'r [Repair]) -> Reader<'r>
    where
        'a: 'r,
    {
        Reader::resume(
            self.original,
            self.checkpoint(position),
            #[cfg(feature = "alloc")]
            || self.lexer_at(position),
            repairs,
        )
    }
}

//! A parser for trying repairs, which can go back to any token of a draft.
//!
//! Its stacks are frames that each name the one under them, so a stack is just its top frame and
//! keeping one costs nothing. With a heap it keeps one every few tokens. With none, inputs are short,
//! and it reads them again from the start.

#[cfg(feature = "alloc")]
mod graph;
#[cfg(feature = "alloc")]
mod kept;
mod layout;
mod seeds;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

pub use seeds::Seeds;

use super::change::Change;
use super::draft::{Draft, Entry, has_layout};
#[cfg(feature = "alloc")]
use super::lookup::Lookup;
use super::table::{Id, Number};
use crate::base::{Buffer, Full, RuleId, StateId, Storage, Terminal};
use crate::engine::lr::{Halt, ParseStack, is_looping, reduce_all};
use crate::tables::Action;

/// The indentation of a token that is put in at a line break, which could stand anywhere.
const ANY_INDENTATION: u16 = u16::MAX;

/// A symbol on a stack.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub state: StateId,
    pub below: Id,
    /// The position of its first token, or of the next if it has none.
    pub first: Number,
    /// That of the line which it starts on.
    indentation: u16,
    /// How many frames are under it.
    #[cfg(feature = "alloc")]
    height: u32,
    /// A hash of the states from here down. Stacks that have the same one have the same future.
    #[cfg(feature = "alloc")]
    fingerprint: u32,
}

impl Frame {
    /// The bottom of every stack.
    const START: Self = Self {
        state: StateId::START,
        below: Id::NONE,
        first: 0,
        indentation: ANY_INDENTATION,
        #[cfg(feature = "alloc")]
        height: 0,
        #[cfg(feature = "alloc")]
        fingerprint: 1,
    };
}

/// Where a token stands.
#[derive(Clone, Copy)]
struct Place {
    index: Number,
    indentation: u16,
    starts_line: bool,
}

impl Place {
    #[inline]
    fn of(entry: &Entry, index: usize) -> Self {
        let (indentation, starts_line) = (entry.indentation, entry.step.is_some());
        Self { index: index as Number, indentation, starts_line }
    }
}

/// The parser.
pub struct Trial<S: Storage> {
    top: Id,
    /// The frames before this belong to kept stacks. Those after it are dropped when they are popped.
    frozen: usize,
    /// How many lines so far do not line up with the phrase that they belong to.
    pub misaligned: Number,
    /// The position of the phrase that the last of those was measured against.
    pub measured_against: Number,
    /// How many actions it has taken.
    pub steps: usize,
    /// That of the stack before the last token that it was given.
    #[cfg(feature = "alloc")]
    pub last_fingerprint: u32,
    #[cfg(feature = "alloc")]
    kept: kept::Kept,
    /// The stacks, if the tables have choices. Each frame then stands for a vertex.
    #[cfg(feature = "alloc")]
    graph: Option<graph::Branches>,
    #[cfg(feature = "alloc")]
    frames: Vec<Frame>,
    #[cfg(not(feature = "alloc"))]
    frames: S::Stack<Frame>,
    storage: core::marker::PhantomData<S>,
}

impl<S: Storage> Trial<S> {
    /// A parser that has no stack until it is told to [seek](Self::seek).
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            top: Id(0),
            frozen: 0,
            misaligned: 0,
            measured_against: 0,
            steps: 0,
            #[cfg(feature = "alloc")]
            last_fingerprint: 0,
            #[cfg(feature = "alloc")]
            kept: kept::Kept::default(),
            #[cfg(feature = "alloc")]
            graph: None,
            frames: Default::default(),
            storage: core::marker::PhantomData,
        }
    }

    /// The current stacks.
    #[inline]
    pub fn seeds(&self) -> Seeds<'_> {
        Seeds {
            frames: &self.frames,
            top: self.top,
            #[cfg(feature = "alloc")]
            graph: self.graph.as_ref().map(|branches| &branches.graph),
        }
    }

    /// How many symbols the stack holds, or the shortest if there are several.
    pub fn height(&self) -> usize {
        #[cfg(feature = "alloc")]
        return self.seeds().frame(self.top).height as usize;
        #[cfg(not(feature = "alloc"))]
        usize::from(self.top.0)
    }

    /// A hash of the stack. Equal ones have the same future.
    #[cfg(not(feature = "alloc"))]
    pub fn fingerprint(&self) -> u32 {
        self.seeds().path().fold(1, |fingerprint, frame| mix(fingerprint, frame.state))
    }

    /// Goes to the stacks before the token `position`. Gives the token at which it failed on the way.
    #[cfg(not(feature = "alloc"))]
    pub fn seek(&mut self, draft: &Draft<'_>, position: usize) -> Result<Option<usize>, Full> {
        self.frames.clear();
        self.frames.try_push(Frame::START)?;
        (self.top, self.frozen, self.misaligned) = (Id(0), 1, 0);
        self.run(draft, 0, &[], position)
    }

    /// Reads as much of the draft as it can, and gives the token at which it fails.
    #[cfg(not(feature = "alloc"))]
    pub fn first_error(&mut self, draft: &Draft<'_>) -> Result<Option<usize>, Full> {
        self.seek(draft, draft.len())
    }

    /// Reads the draft with the edits of `script` up to the position `end`, as [`run`](Self::run) does.
    pub fn try_script(
        &mut self,
        draft: &Draft<'_>,
        script: &[Change],
        end: usize,
    ) -> Result<Option<usize>, Full> {
        let start = script.first().map_or(end, |change| change.start());
        match self.seek(draft, start)? {
            None => self.run(draft, start, script, end),
            failure => Ok(failure),
        }
    }

    /// Reads on from the token `start` to the position `end`, with the edits of `script`. Gives the
    /// token at which it failed, after which the stacks are of no use.
    pub fn run(
        &mut self,
        draft: &Draft<'_>,
        start: usize,
        mut script: &[Change],
        end: usize,
    ) -> Result<Option<usize>, Full> {
        let mut position = start;
        loop {
            let change = script.split_off_first();
            let kept = draft.entries.get(position..change.map_or(end, |change| change.start()));
            if let Some(index) = self.read_all(draft, kept.unwrap_or_default(), position)? {
                return Ok(Some(index));
            }
            let Some(change) = change else { return Ok(None) };
            if let Some(put) = change.put() {
                let mut place = Place::of(&draft.entries[change.start()], change.start());
                if !change.removes && core::mem::take(&mut place.starts_line) {
                    place.indentation = ANY_INDENTATION;
                }
                if !self.read(draft, put, place)? {
                    return Ok(Some(change.start()));
                }
                #[cfg(feature = "alloc")]
                self.judge_block(draft);
            }
            position = change.end();
        }
    }

    /// Reads `entries`, of which the first has the position `start`. Gives that of the one that fails.
    pub fn read_all(
        &mut self,
        draft: &Draft<'_>,
        entries: &[Entry],
        start: usize,
    ) -> Result<Option<usize>, Full> {
        for (entry, index) in entries.iter().zip(start..) {
            if !self.read(draft, entry.kind, Place::of(entry, index))? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    fn read(&mut self, draft: &Draft<'_>, kind: Terminal, place: Place) -> Result<bool, Full> {
        #[cfg(feature = "alloc")]
        {
            self.last_fingerprint = self.fingerprint();
            if self.graph.is_some() {
                return self.read_in_graph(draft, kind, place);
            }
        }
        let state = self.seeds().state(self.top);
        let mut stack = Reducing { trial: self, draft, state, kind, place, rise: 0 };
        match reduce_all(&mut stack)? {
            Halt::Shift(state) => self.push(state, place.index, place.indentation)?,
            halt => return Ok(halt == Halt::Accept),
        }
        if place.starts_line && has_layout::<S>() {
            self.judge_line(draft, place);
        }
        Ok(true)
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    fn push(&mut self, state: StateId, first: Number, indentation: u16) -> Result<(), Full> {
        #[cfg(feature = "alloc")]
        let under = self.frames[self.top.0 as usize];
        self.frames.truncate(self.frozen.max(self.top.0 as usize + 1));
        let below = core::mem::replace(&mut self.top, Id::new(self.frames.len())?);
        Buffer::try_push(
            &mut self.frames,
            Frame {
                state,
                below,
                first,
                indentation,
                #[cfg(feature = "alloc")]
                height: under.height + 1,
                #[cfg(feature = "alloc")]
                fingerprint: mix(under.fingerprint, state),
            },
        )
    }
}

#[inline(always)]
fn mix(fingerprint: u32, state: StateId) -> u32 {
    (fingerprint.rotate_left(13) ^ u32::from(state.0)).wrapping_mul(0x9E37_79B1)
}

/// A trial on one stack, with a token of this `kind` next.
struct Reducing<'t, S: Storage> {
    trial: &'t mut Trial<S>,
    draft: &'t Draft<'t>,
    state: StateId,
    kind: Terminal,
    place: Place,
    /// How far the stack has risen since it was at its lowest.
    rise: usize,
}

impl<S: Storage> ParseStack for Reducing<'_, S> {
    type Break = Full;

    #[inline(always)]
    fn action(&mut self) -> Result<Action, Full> {
        self.trial.steps = self.trial.steps.wrapping_add(1);
        Ok(self.draft.lookup.action(self.state, self.kind))
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) -> Result<Option<Halt>, Full> {
        let (trial, tables) = (&mut *self.trial, &self.draft.syntax.tables);
        let (mut first, mut indentation) = (self.place.index, self.place.indentation);
        let length = tables.length(rule);
        if is_looping(0, self.rise, tables.rows) {
            return Ok(Some(Halt::Error));
        }
        self.rise = (self.rise + 1).saturating_sub(length);
        for _ in 0..length {
            Frame { first, indentation, below: trial.top, .. } = trial.seeds().frame(trial.top);
        }
        self.state = self.draft.lookup.goto(trial.seeds().state(trial.top), tables.left(rule));
        trial.push(self.state, first, indentation).map(|()| None)
    }
}

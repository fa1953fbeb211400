//! The readings of the input that are still in the running.
//!
//! Repairs of one cost that lead to different stacks cannot be told apart until one of them fails,
//! which may be many errors later. So a few are carried along. Those that lead to the same stack have
//! the same future, and only the likeliest goes on.

use core::ops::Range;

use arrayvec::ArrayVec;

use crate::base::{Buffer, Full, Storage};
use crate::recovery::table::Id;
use crate::recovery::trial::{Frame, Trial};

/// The most readings that are carried along.
const WIDTH: usize = 8;

/// A stack, and the repairs that lead to it.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Its last repair, in the history.
    pub repair: Id,
    pub score: i32,
    /// How many frames of the trial's base it has.
    pub shared: u32,
    own: Range<u32>,
}

/// Readings of equal cost, at one position.
pub struct Beam<S: Storage> {
    pub position: usize,
    pub readings: ArrayVec<Reading, WIDTH>,
    frames: S::Stack<Frame>,
}

/// Where the stack of a trial would go in a beam.
pub enum Place {
    /// That reading has the same stack.
    Same(usize),
    New,
    /// The beam is full of better ones.
    Nowhere,
}

impl<S: Storage> Beam<S> {
    pub fn empty(position: usize) -> Self {
        Self { position, readings: ArrayVec::new(), frames: Default::default() }
    }

    /// The beam that holds just the trial's stack, which becomes its base.
    pub fn settled(trial: &mut Trial<'_, S>, position: usize, repair: Id) -> Result<Self, Full> {
        trial.settle()?;
        let mut beam = Self::empty(position);
        beam.add(trial, repair, 0)?;
        Ok(beam)
    }

    pub fn best(&self) -> Option<&Reading> {
        self.readings.iter().rev().max_by_key(|reading| reading.score)
    }

    pub fn own(&self, reading: &Reading) -> &[Frame] {
        self.frames.get(reading.own.start as usize..reading.own.end as usize).unwrap_or_default()
    }

    pub fn load(&self, reading: &Reading, trial: &mut Trial<'_, S>) -> Result<(), Full> {
        trial.load(reading.shared as usize, self.own(reading))
    }

    pub fn place_for(&self, trial: &Trial<'_, S>, score: i32) -> Place {
        let is_same = |reading: &Reading| {
            trial.view().is_like(trial.view_of(reading.shared as usize, self.own(reading)))
        };
        match self.readings.iter().position(is_same) {
            Some(index) => Place::Same(index),
            None if !self.readings.is_full() => Place::New,
            None if self.readings.iter().any(|reading| reading.score < score) => Place::New,
            None => Place::Nowhere,
        }
    }

    /// Adds the trial's stack, in place of the worst reading if there is no other room.
    pub fn add(&mut self, trial: &Trial<'_, S>, repair: Id, score: i32) -> Result<(), Full> {
        if self.readings.is_full() {
            let worst = (0..WIDTH).rev().min_by_key(|&index| self.readings[index].score);
            self.readings.remove(worst.unwrap_or(0));
        }
        let start = self.frames.len() as u32;
        self.frames.try_extend(trial.own.iter().copied())?;
        let own = start..self.frames.len() as u32;
        self.readings.push(Reading { repair, score, shared: trial.shared as u32, own });
        Ok(())
    }

    /// Gives the reading at `index` the trial's frames, whose states are the same, and its past.
    pub fn replace(
        &mut self,
        index: usize,
        trial: &Trial<'_, S>,
        repair: Id,
        score: i32,
    ) -> Result<(), Full> {
        let own = self.readings.remove(index).own;
        if own.end as usize == self.frames.len() {
            self.frames.truncate(own.start as usize);
        }
        self.add(trial, repair, score)
    }

    /// The readings that get to `position` with no edit, and the furthest token at which one failed.
    pub fn advance(
        &self,
        trial: &mut Trial<'_, S>,
        position: usize,
    ) -> Result<(Self, usize), Full> {
        let (mut beam, mut failure) = (Self::empty(position), self.position);
        for reading in &self.readings {
            self.load(reading, trial)?;
            if let Some(index) = trial.run(self.position, &[], position)? {
                failure = failure.max(index);
                continue;
            }
            let score = reading.score.saturating_add(trial.score);
            match beam.place_for(trial, score) {
                Place::Same(index) if beam.readings[index].score < score => {
                    beam.replace(index, trial, reading.repair, score)?;
                }
                Place::New => beam.add(trial, reading.repair, score)?,
                Place::Same(_) | Place::Nowhere => {}
            }
        }
        Ok((beam, failure))
    }

    /// Goes on until every reading has failed or the input is accepted.
    pub fn scout(&self, trial: &mut Trial<'_, S>) -> Result<Fate, Full> {
        // In strides, so that readings which come to have the same stack are soon run as one.
        let (finish, mut stride) = (trial.input.finish(), 16_usize);
        let mut ahead = None;
        loop {
            let beam: &Self = ahead.as_ref().unwrap_or(self);
            if let Some(best) = beam.best().filter(|_| beam.position == finish) {
                return Ok(Fate::Accepts(best.repair));
            }
            let (next, failure) =
                beam.advance(trial, beam.position.saturating_add(stride).min(finish))?;
            if next.readings.is_empty() {
                return Ok(Fate::FailsAt(failure));
            }
            (ahead, stride) = (Some(next), stride.saturating_mul(4));
        }
    }
}

/// What becomes of a beam with no more edits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The best reading, whose last repair this is, is a sentence.
    Accepts(Id),
    /// The last reading fails at this token.
    FailsAt(usize),
}

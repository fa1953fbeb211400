//! The stacks that a trial keeps, so that it can go back to them.

use alloc::vec::Vec;
use core::ops::Range;

use super::graph::Branches;
use super::{Frame, Trial};
use crate::base::{Full, Storage};
use crate::engine::Driver;
use crate::recovery::draft::Draft;
use crate::recovery::table::{Id, Number};
use crate::recovery::tuning::STRIDE;

/// The stacks at one place. Going back to it drops all that were saved after it.
#[derive(Clone)]
pub struct Saved {
    top: Id,
    misaligned: Number,
    /// The tops of a graph. They end where the frames did.
    tops: Range<Number>,
    /// How many edges that had.
    edges: Number,
}

#[derive(Default)]
pub struct Kept {
    /// For every [`STRIDE`]th position of the draft.
    regular: Vec<Saved>,
    /// For the position that was sought last, which is often sought again.
    recent: Option<(usize, Saved)>,
}

impl<S: Storage> Trial<S> {
    /// A hash of the current stacks. Equal ones have the same future.
    #[inline]
    pub fn fingerprint(&self) -> u32 {
        match &self.graph {
            None => self.seeds().frame(self.top).fingerprint,
            Some(branches) => branches.fingerprint(&self.frames),
        }
    }

    /// Keeps the current stacks, until the next [seek](Self::seek).
    pub fn save(&mut self) -> Saved {
        let (mut tops, mut edges) = (0..self.frozen.max(self.top.0 as usize + 1), 0);
        if let Some(Branches { graph, .. }) = &self.graph {
            (tops, edges) = (graph.tops(), graph.size().1);
        }
        self.frozen = tops.end;
        let tops = tops.start as Number..tops.end as Number;
        Saved { top: self.top, misaligned: self.misaligned, tops, edges: edges as Number }
    }

    pub fn load(&mut self, saved: &Saved) {
        // The regular stacks stay, though they may have been saved later.
        let later = self.kept.regular.last().filter(|last| last.tops.end > saved.tops.end);
        let Saved { tops, edges, .. } = later.unwrap_or(saved);
        (self.top, self.misaligned, self.frozen) = (saved.top, saved.misaligned, tops.end as usize);
        if let Some(branches) = &mut self.graph {
            let tops = saved.tops.start as usize..saved.tops.end as usize;
            self.top = Id((self.frozen + saved.top.0 as usize - tops.start) as Number);
            branches.rewind(&mut self.frames, tops, (self.frozen, *edges as usize));
        }
    }

    /// Goes to the stacks before the token `position`. Gives the token at which it failed on the way.
    pub fn seek(&mut self, draft: &Draft<'_>, position: usize) -> Result<Option<usize>, Full> {
        let index = (position / STRIDE).min(self.kept.regular.len() - 1);
        let (start, saved) = match self.kept.recent.take() {
            Some(recent) if (index * STRIDE..=position).contains(&recent.0) => recent,
            _ => (index * STRIDE, self.kept.regular[index].clone()),
        };
        self.load(&saved);
        if start == position {
            self.kept.recent = Some((position, saved));
            return Ok(None);
        }
        let failure = self.run(draft, start, &[], position)?;
        if failure.is_none() {
            self.kept.recent = Some((position, self.save()));
        }
        Ok(failure)
    }

    /// Reads as much of the draft as it can, and gives the token at which it fails.
    pub fn first_error(&mut self, draft: &Draft<'_>) -> Result<Option<usize>, Full> {
        self.kept.recent = None;
        match self.kept.regular.last().cloned() {
            Some(last) => self.load(&last),
            None => self.start(draft),
        }
        loop {
            let start = (self.kept.regular.len() - 1) * STRIDE;
            let failure = self.run(draft, start, &[], draft.len().min(start + STRIDE))?;
            if failure.is_some() || start + STRIDE >= draft.len() {
                return Ok(failure);
            }
            let saved = self.save();
            self.kept.regular.push(saved);
        }
    }

    /// Forgets the stacks after the position `kept`, where the draft is going to change.
    pub fn forget(&mut self, kept: usize) {
        self.kept.regular.truncate(kept / STRIDE + 1);
        self.forget_recent();
    }

    /// Makes the numbers of the frames that the next seek gives depend on its position alone. A chart that
    /// is to go on with the same seeds needs that.
    pub fn forget_recent(&mut self) {
        self.kept.recent = None;
    }

    fn start(&mut self, draft: &Draft<'_>) {
        self.frames.push(Frame::START);
        if Driver::of(&draft.syntax.tables) != Driver::Lr {
            self.graph = Some(Branches::new(&draft.syntax.tables, &mut self.frames));
        }
        self.top = Id(self.frames.len() as Number - 1);
        let saved = self.save();
        self.kept.regular.push(saved);
    }
}

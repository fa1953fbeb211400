//! A trial on tables in which one token does not decide. It follows every choice, on the generalized
//! driver's graph, and keeps a frame for each vertex.

use alloc::vec::Vec;
use core::ops::Range;

use super::{ANY_INDENTATION, Frame, Place, Trial, mix};
use crate::base::{Full, Storage, Terminal};
use crate::engine::generalized::{Graph, Keep};
use crate::protocol::Verdict;
use crate::recovery::draft::Draft;
use crate::recovery::table::{Id, Number};
use crate::tables::Tables;

/// How many steps of the graph count as one of a trial. It charges for memory too.
const STEPS_PER_STEP: u64 = 32;

pub struct Branches {
    pub graph: Graph,
    /// For each vertex, the position and the indentation of the token after it.
    next_tokens: Vec<(Number, u16)>,
}

impl Branches {
    pub fn new(tables: &'static Tables, frames: &mut Vec<Frame>) -> Self {
        let graph = Graph::new(tables, Some(usize::MAX), Keep::None);
        frames.resize(graph.tops().end, Frame::START);
        Self { graph, next_tokens: Vec::new() }
    }

    pub fn fingerprint(&self, frames: &[Frame]) -> u32 {
        frames[self.graph.tops()].iter().fold(0, |sum, top| sum.wrapping_add(top.fingerprint))
    }

    /// See [`Graph::rewind`].
    pub fn rewind(&mut self, frames: &mut Vec<Frame>, tops: Range<usize>, size: (usize, usize)) {
        frames.truncate(size.0);
        frames.extend_from_within(tops.clone());
        self.graph.rewind(tops, size);
    }
}

impl<S: Storage> Trial<S> {
    #[inline(never)]
    pub(super) fn read_in_graph(
        &mut self,
        draft: &Draft<'_>,
        kind: Terminal,
        place: Place,
    ) -> Result<bool, Full> {
        let Some(Branches { graph, next_tokens }) = &mut self.graph else { return Ok(false) };
        let (old_tops, steps) = (graph.tops(), graph.steps());
        let verdict = graph.advance(kind).map_err(|_| Full)?;
        self.steps += 1 + ((graph.steps() - steps) / STEPS_PER_STEP) as usize;
        if verdict != Verdict::Shifted {
            return Ok(verdict == Verdict::Accepted);
        }
        let tops = graph.tops();
        Id::new(tops.end.max(graph.size().1))?;
        next_tokens.resize(old_tops.start, (0, ANY_INDENTATION));
        next_tokens.resize(tops.start, (place.index, place.indentation));
        for vertex in old_tops.end..tops.end {
            // The edge that made a vertex leads to an older one, so there always is such an edge.
            let older = || graph.below(vertex).filter(|&below| below < vertex);
            let below = older().min_by_key(|&below| self.frames[below].height).unwrap_or(0);
            let sum = older().fold(0_u32, |sum, it| sum.wrapping_add(self.frames[it].fingerprint));
            let (state, (first, indentation)) = (graph.state(vertex), next_tokens[below]);
            let (height, fingerprint) = (self.frames[below].height + 1, mix(sum, state));
            let below = Id(below as Number);
            self.frames.push(Frame { state, below, first, indentation, height, fingerprint });
        }
        self.top = Id(tops.min_by_key(|&top| self.frames[top].height).unwrap_or(0) as Number);
        if place.starts_line {
            self.judge_line(draft, place);
        }
        Ok(true)
    }
}

//! What is done on tables with splits when the input is too large for a chart: the generalized
//! driver reads it, and each error gets one edit, there and then.

use super::Planner;
use super::budget::Exhausted;
use super::change::Change;
use super::completion::complete;
use crate::base::{Buffer, Heap, Storage, Terminal};
use crate::engine::Recognizer;
use crate::engine::generalized::{Graph, Keep};
use crate::protocol::{Limit, Verdict};

/// How many tokens an edit is tried on. One that leaves a bracket open may show that only late.
const PROBE: usize = 256;

impl From<Limit> for Exhausted {
    fn from(_: Limit) -> Self {
        Self
    }
}

impl<S: Storage> Planner<'_, S> {
    /// Fills `script`. False if the input cannot be ended from where the edits have led.
    pub(super) fn patch_on_graph(&self, script: &mut S::Tokens<Change>) -> Result<bool, Exhausted> {
        let (input, syntax) = (self.input, self.input.syntax);
        let (mut graph, end) =
            (Graph::new(&syntax.tables, Some(usize::MAX), Keep::None), input.finish() - 1);
        let mut position = 0;
        script.clear();
        while position < end {
            if graph.read(&syntax.tables, input.kind(position))? == Verdict::Shifted {
                position += 1;
                continue;
            }
            let change = self.furthest_edit(position, |change| {
                let horizon = input.finish().min(position + PROBE);
                let rest = (change.end()..horizon).map(|at| input.kind(at));
                let read = graph.try_reading(change.put().into_iter().chain(rest))?;
                let kept = read.checked_sub(usize::from(change.put().is_some()));
                Ok::<_, Exhausted>(kept.map_or(position, |kept| change.end() + kept))
            })?;
            change.put().map(|put| graph.read(&syntax.tables, put)).transpose()?;
            script.try_push(change)?;
            position = change.end();
        }
        if graph.read(&syntax.tables, Terminal::END)? == Verdict::Accepted {
            return Ok(true);
        }
        let (stack, known) = (graph.shortest_stack(), script.len());
        complete::<Heap>(input, stack.len(), &|at| stack[at], 0, end, script)?;
        // Precedence may refuse what the productions allow.
        let ending = script[known..].iter().filter_map(|change| change.put());
        Ok(graph.try_reading(ending.chain([Terminal::END]))? == script.len() - known + 1)
    }
}

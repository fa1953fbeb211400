//! What is done on tables with splits when the input is too large for a chart: the generalized
//! driver reads it, and each error gets one edit, there and then.

use super::Shared;
use super::budget::Exhausted;
use super::change::Change;
use super::completion::complete;
use crate::generalized::forest::Keep;
use crate::generalized::graph::{Graph, Overwhelmed};
use crate::ids::Terminal;
use crate::storage::{Buffer, Heap, Storage};
use crate::substring::Verdict;

/// How many tokens an edit is tried on. One that leaves a bracket open may show that only late.
const PROBE: usize = 256;

impl From<Overwhelmed> for Exhausted {
    fn from(_: Overwhelmed) -> Self {
        Self
    }
}

impl<S: Storage> Shared<'_, S> {
    /// Fills `script`. False if the input cannot be ended from where the edits have led.
    pub(super) fn patchwork(&self, script: &mut S::Tokens<Change>) -> Result<bool, Exhausted> {
        let (input, syntax) = (self.input, self.input.syntax);
        let (mut graph, end) = (Graph::new(&syntax.tables, true, Keep::None), input.finish() - 1);
        let mut position = 0;
        script.clear();
        while position < end {
            if graph.read(input.kind(position))? == Verdict::Shifted {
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
            change.put().map(|put| graph.read(put)).transpose()?;
            script.try_push(change)?;
            position = change.end();
        }
        if graph.read(Terminal::END)? == Verdict::Accepted {
            return Ok(true);
        }
        let (stack, known) = (graph.shortest_stack(), script.len());
        complete::<Heap>(input, stack.len(), &|at| stack[at], 0, end, script)?;
        // Precedence may refuse what the productions allow.
        let ending = script[known..].iter().filter_map(|change| change.put());
        Ok(graph.try_reading(ending.chain([Terminal::END]))? == script.len() - known + 1)
    }
}

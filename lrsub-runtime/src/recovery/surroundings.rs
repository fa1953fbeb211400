//! Repairs one part of a text that is known to be right around it.

use alloc::vec::Vec;
use core::ops::Range;

use super::budget::Settings;
use super::draft::Original;
use super::driver::plan_in_full;
use super::report::{Repair, Repairs};
use crate::base::{Heap, Terminal};
use crate::engine::{Dynamic, Engine};
use crate::error::Position;
use crate::lexer::Context;
use crate::protocol::Checkpoint;

/// A token that stands for some of the text before the part.
pub struct StandIn {
    pub kind: Terminal,
    /// They are empty unless it is a token of the text.
    pub bytes: Range<usize>,
    /// From 1.
    pub line: usize,
    pub line_start: usize,
}

/// What a parser must read before a part of a text and after it. No repair may touch that.
pub struct Surroundings {
    /// The last, if there is any, is the token that the part begins after.
    pub before: Vec<StandIn>,
    /// Where the part begins.
    pub start: Checkpoint,
    pub context: Option<Context>,
    /// The last is the end of input. There are none if the part reaches to that.
    pub after: Vec<Terminal>,
    /// Where the text was last typed.
    pub cursor: usize,
}

/// The repairs of the part of `whole` that ends at the offset `end`. `None` if there are none that make it fit.
#[inline]
pub fn repair_within(
    whole: &Original<'_>,
    surroundings: &Surroundings,
    end: usize,
    settings: Settings,
    locate: &dyn Fn(usize) -> Position,
) -> Option<Vec<Repair>> {
    let text = whole.text.map(|text| &text[..end]);
    let part = Original { text, surroundings: Some(surroundings), ..*whole };
    let (engine, mut repairs) =
        (&mut Engine::<Dynamic, Heap>::new(whole.syntax, usize::MAX), Repairs::default());
    plan_in_full(engine, Settings { is_global: false, ..settings }, &part, &mut repairs).ok()??;
    repairs.list.iter_mut().for_each(|repair| repair.locate(locate));
    Some(repairs.list).filter(|list| !list.is_empty())
}

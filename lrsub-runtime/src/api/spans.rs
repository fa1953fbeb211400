//! The spans of the symbols on the parse stack.

use core::ops::Range;

use crate::base::{Buffer, Full};

/// Whether the usual cases have code of their own. With no heap, flash is dearer than time.
const HAS_SHORTCUTS: bool = cfg!(feature = "alloc");

/// The spans of the symbols of a production. There are none unless
/// [`Actions::SPANS`](super::Actions::SPANS) is set.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spans<'a> {
    stack: &'a [Range<usize>],
    /// How many symbols are under the production's.
    bottom: usize,
}

impl<'a> Spans<'a> {
    /// Those of the last `count` symbols of `stack`.
    #[inline(always)]
    pub(super) fn on_top(stack: &'a [Range<usize>], count: usize) -> Self {
        Self { stack, bottom: stack.len().wrapping_sub(count) }
    }

    /// The span of some neighbouring symbols. Empty ones never stretch it.
    #[inline(always)]
    pub fn of(self, symbols: Range<usize>) -> Range<usize> {
        span(self.stack, self.bottom + symbols.start, self.bottom + symbols.end)
    }

    /// The span of the whole production.
    #[inline(always)]
    pub(super) fn whole(self) -> Range<usize> {
        span(self.stack, self.bottom, self.stack.len())
    }
}

/// Makes one symbol of the last `count` of `stack`.
#[inline(always)]
pub(super) fn join(stack: &mut impl Buffer<Range<usize>>, count: usize) -> Result<(), Full> {
    let bottom = stack.len().wrapping_sub(count);
    match stack.get_mut(bottom..) {
        _ if !HAS_SHORTCUTS => return join_with_empty_ends(stack, bottom),
        Some([_]) => return Ok(()),
        Some([first, .., last]) if is_filled(first) && is_filled(last) => first.end = last.end,
        _ => return join_with_empty_ends(stack, bottom),
    }
    stack.truncate(bottom + 1);
    Ok(())
}

#[inline(never)]
fn join_with_empty_ends(stack: &mut impl Buffer<Range<usize>>, bottom: usize) -> Result<(), Full> {
    let whole = span_with_empty_ends(stack, bottom);
    stack.truncate(bottom);
    stack.try_push(whole)
}

/// The span of `stack[low..high]`.
#[inline(always)]
fn span(stack: &[Range<usize>], low: usize, high: usize) -> Range<usize> {
    let symbols = stack.get(low..high).unwrap_or_default();
    match (symbols.first(), symbols.last()) {
        (Some(first), Some(last)) if HAS_SHORTCUTS && is_filled(first) && is_filled(last) => {
            first.start..last.end
        }
        _ => span_with_empty_ends(stack.get(..high).unwrap_or_default(), low),
    }
}

/// The span of `stack[low..]`. If all of that is empty, it lies where the last symbol so far ends.
#[inline(never)]
fn span_with_empty_ends(stack: &[Range<usize>], low: usize) -> Range<usize> {
    let mut filled = stack.get(low..).unwrap_or_default().iter().filter(|span| is_filled(span));
    match filled.next() {
        Some(first) => first.start..filled.next_back().unwrap_or(first).end,
        None => stack.last().map_or(0..0, |last| last.end..last.end),
    }
}

#[inline(always)]
fn is_filled(span: &Range<usize>) -> bool {
    span.start < span.end
}

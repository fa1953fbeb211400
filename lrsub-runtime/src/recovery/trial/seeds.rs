//! A view of a trial's stacks, from which a search or a completion starts.

use super::Frame;
use crate::base::StateId;
#[cfg(feature = "alloc")]
use crate::engine::generalized::Graph;
use crate::recovery::table::Id;
#[cfg(feature = "alloc")]
use crate::recovery::table::Number;

/// The stacks. If there are several, the frames under `top` are the shortest.
#[derive(Clone, Copy)]
pub struct Seeds<'a> {
    pub(super) frames: &'a [Frame],
    pub top: Id,
    #[cfg(feature = "alloc")]
    pub(super) graph: Option<&'a Graph>,
}

impl Seeds<'_> {
    /// Under the bottom of a stack there is only the bottom again.
    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn frame(self, id: Id) -> Frame {
        self.frames.get(id.0 as usize).copied().unwrap_or(Frame::START)
    }

    #[inline]
    pub fn state(self, id: Id) -> StateId {
        self.frame(id).state
    }

    /// The frames of the stack under `top`, from there down, without its bottom.
    pub fn path(self) -> impl Iterator<Item = Frame> {
        let next = move |frame: &Frame| Some(self.frame(frame.below));
        core::iter::successors(Some(self.frame(self.top)), next)
            .take_while(|frame| frame.below != Id::NONE)
    }
}

#[cfg(not(feature = "alloc"))]
impl Seeds<'_> {
    pub fn can_branch(self) -> bool {
        false
    }

    pub fn tops(self) -> impl Iterator<Item = Id> {
        core::iter::once(self.top)
    }

    pub fn below(self, id: Id) -> impl Iterator<Item = Id> {
        core::iter::once(self.frame(id).below)
    }
}

#[cfg(feature = "alloc")]
impl Seeds<'_> {
    /// Whether a frame can have several under it.
    #[inline]
    pub fn can_branch(self) -> bool {
        self.graph.is_some()
    }

    /// The top of every stack.
    pub fn tops(self) -> impl Iterator<Item = Id> {
        let only = self.top.0 as usize;
        self.graph.map_or(only..only + 1, Graph::tops).map(|top| Id(top as Number))
    }

    /// Every frame that is directly under `id`. Under the bottom, that is [`Id::NONE`].
    pub fn below(self, id: Id) -> impl Iterator<Item = Id> {
        let first = self.frame(id).below;
        let all = self.graph.into_iter().flat_map(move |graph| graph.below(id.0 as usize));
        let others = all.map(|below| Id(below as Number)).filter(move |&below| below != first);
        core::iter::once(first).chain(others)
    }

    /// Just the one stack from `top` down.
    pub fn from(self, top: Id) -> Self {
        Self { top, graph: None, ..self }
    }
}

//! The states of walks that are known to fail.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::lexicon::{DEAD, State};

/// Distinct states from which the text after the scanner's offset matches nothing.
///
/// Failed walks that run side by side, each in its own state, need as many kinds of unclosed token,
/// or a loop around as many counted repeats. So few lexicons have more than fit without a heap. There,
/// one that does not fit costs time, never a wrong token.
#[derive(Clone, Debug, Default)]
pub(super) struct DeadEnds {
    first: ArrayVec<State, 32>,
    #[cfg(feature = "alloc")]
    rest: Vec<State>,
}

impl DeadEnds {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first.is_empty()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut State> {
        #[cfg(not(feature = "alloc"))]
        return self.first.iter_mut();
        #[cfg(feature = "alloc")]
        self.first.iter_mut().chain(&mut self.rest)
    }

    pub fn contains(&self, state: State) -> bool {
        #[cfg(feature = "alloc")]
        if self.rest.contains(&state) {
            return true;
        }
        self.first.contains(&state)
    }

    pub fn insert(&mut self, state: State) {
        if state != DEAD && !self.contains(state) && self.first.try_push(state).is_err() {
            #[cfg(feature = "alloc")]
            self.rest.push(state);
        }
    }
}

//! The stack of modes.

#[cfg(feature = "alloc")]
use crate::base::Chain;

/// What a match does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Switch {
    /// Nothing.
    Stay,
    /// Enters the mode of this index.
    Push(u8),
    /// Returns to the mode before. With none before, it stays.
    Pop,
}

/// The modes that a scanner has entered and not yet left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modes {
    current: u8,
    depth: u8,
    /// Zero from `depth` on, so that equal stacks compare equal.
    outer: [u8; Self::MAX_DEPTH],
    /// Each `outer` that was full, with the depth that it came to. Only the last is ever not.
    #[cfg(feature = "alloc")]
    spilled: Chain<([u8; Self::MAX_DEPTH], usize)>,
}

impl Default for Modes {
    fn default() -> Self {
        Self {
            current: 0,
            depth: 0,
            outer: [0; Self::MAX_DEPTH],
            #[cfg(feature = "alloc")]
            spilled: Chain::default(),
        }
    }
}

impl Modes {
    /// How many modes can be entered without leaving one, if there is no heap.
    pub const MAX_DEPTH: usize = 64;

    /// The index of the mode whose patterns are tried.
    #[inline(always)]
    pub fn current(&self) -> u8 {
        self.current
    }

    /// How many modes were entered and not left.
    #[inline]
    pub fn depth(&self) -> usize {
        #[cfg(feature = "alloc")]
        if let Some((_, spilled)) = self.spilled.top() {
            return spilled + usize::from(self.depth);
        }
        self.depth.into()
    }

    /// Whether there was room to make the switch.
    pub(super) fn switch(&mut self, switch: Switch) -> bool {
        match switch {
            Switch::Push(mode) => {
                #[cfg(feature = "alloc")]
                if usize::from(self.depth) == Self::MAX_DEPTH {
                    self.spilled.push((self.outer, self.depth()));
                    (self.outer, self.depth) = ([0; Self::MAX_DEPTH], 0);
                }
                let Some(slot) = self.outer.get_mut(usize::from(self.depth)) else { return false };
                *slot = core::mem::replace(&mut self.current, mode);
                self.depth += 1;
            }
            Switch::Pop if self.depth > 0 => {
                self.depth -= 1;
                self.current = core::mem::take(&mut self.outer[usize::from(self.depth)]);
                #[cfg(feature = "alloc")]
                if self.depth == 0
                    && let Some((outer, _)) = self.spilled.pop()
                {
                    (self.outer, self.depth) = (outer, Self::MAX_DEPTH as u8);
                }
            }
            Switch::Pop | Switch::Stay => {}
        }
        true
    }
}

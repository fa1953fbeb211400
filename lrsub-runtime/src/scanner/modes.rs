//! The stack of modes.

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modes {
    current: u8,
    depth: u8,
    /// Zero from `depth` on, so that equal stacks compare equal.
    outer: [u8; Self::MAX_DEPTH],
}

impl Default for Modes {
    fn default() -> Self {
        Self { current: 0, depth: 0, outer: [0; Self::MAX_DEPTH] }
    }
}

impl Modes {
    /// How many modes can be entered without leaving one.
    pub const MAX_DEPTH: usize = 64;

    /// The index of the mode whose patterns are tried.
    #[inline(always)]
    pub fn current(&self) -> u8 {
        self.current
    }

    /// How many modes were entered and not left.
    pub fn depth(&self) -> usize {
        self.depth.into()
    }

    /// Whether there was room to make the switch.
    pub(super) fn switch(&mut self, switch: Switch) -> bool {
        match switch {
            Switch::Push(mode) => {
                let Some(slot) = self.outer.get_mut(usize::from(self.depth)) else { return false };
                *slot = core::mem::replace(&mut self.current, mode);
                self.depth += 1;
            }
            Switch::Pop if self.depth > 0 => {
                self.depth -= 1;
                self.current = core::mem::take(&mut self.outer[usize::from(self.depth)]);
            }
            Switch::Pop | Switch::Stay => {}
        }
        true
    }
}

/// Numbers the stacks of modes that tokens were scanned in. The empty stack is 0.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, Default)]
pub(crate) struct ModeLog(alloc::vec::Vec<Modes>);

#[cfg(feature = "alloc")]
impl ModeLog {
    /// How many of the latest stacks are searched before another is added.
    const RECENT: usize = 8;

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, number: u32) -> Modes {
        number.checked_sub(1).map_or_else(Modes::default, |index| self.0[index as usize])
    }

    #[inline]
    pub fn number(&mut self, modes: &Modes) -> u32 {
        if modes.depth() == 0 {
            return 0;
        }
        let age = self.0.iter().rev().take(Self::RECENT).position(|known| known == modes);
        self.0.extend(age.is_none().then_some(*modes));
        // Its users add one for a token at most, and number fewer than 2^32 tokens.
        (self.0.len() - age.unwrap_or(0)) as u32
    }
}

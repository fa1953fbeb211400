//! How much work recovery may do. It is counted, never timed, so every run gives the same repairs.

use super::tuning::{GLOBAL_STEPS, MEMORY, REGIONAL_STEPS, TOKENS_TO_REFILL};
#[cfg(feature = "alloc")]
use super::tuning::{REPAIR_MEMORY, TOKEN_MEMORY};
use crate::base::Full;

/// A count of steps.
#[cfg(feature = "alloc")]
pub type Steps = u64;
/// With no heap inputs are short. On a 32-bit target, `u64` would link a second `memcpy` and `memclr`.
#[cfg(not(feature = "alloc"))]
pub type Steps = usize;

/// What a user can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Whether to find the least repair of the whole input.
    pub is_global: bool,
    /// `None` for the default of the kind of search.
    pub steps: Option<usize>,
    /// The most bytes in a chart.
    pub memory: usize,
    /// The most bytes for the tokens and the repairs of an input, or for its tree.
    #[cfg(feature = "alloc")]
    pub memory_limit: usize,
}

impl Settings {
    /// How many tokens the memory limit has room for, beside so many `repairs` and `other_bytes`.
    #[cfg(feature = "alloc")]
    pub(super) fn token_room(self, repairs: usize, other_bytes: usize) -> usize {
        let taken = repairs.saturating_mul(REPAIR_MEMORY).saturating_add(other_bytes);
        self.memory_limit.saturating_sub(taken) / TOKEN_MEMORY
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            is_global: false,
            steps: None,
            memory: MEMORY,
            #[cfg(feature = "alloc")]
            memory_limit: usize::MAX,
        }
    }
}

/// A search ran out of steps or of room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl From<Full> for Exhausted {
    fn from(_: Full) -> Self {
        Self
    }
}

/// Steps that are spent on searching and earned by getting on, so that the total is linear.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The most bytes in a chart.
    pub memory: usize,
    /// All the steps so far.
    pub spent: Steps,
    capacity: Steps,
    /// The value of `spent` at which the steps run out.
    limit: Steps,
    position: usize,
}

impl Budget {
    /// A budget with no steps yet.
    pub fn new(memory: usize) -> Self {
        Self { memory, spent: 0, capacity: 0, limit: 0, position: 0 }
    }

    /// Gives the steps of `settings` to another pass over the input.
    pub fn renew(&mut self, settings: Settings, is_global: bool) {
        let steps = settings.steps.unwrap_or(if is_global { GLOBAL_STEPS } else { REGIONAL_STEPS });
        (self.capacity, self.position) = (steps as Steps, 0);
        self.limit = self.spent.saturating_add(self.capacity);
    }

    #[cfg_attr(feature = "alloc", inline)]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spent = self.spent.saturating_add(steps as Steps);
        if self.spent <= self.limit { Ok(()) } else { Err(Exhausted) }
    }

    /// Whether enough is left for a search to be worth starting.
    pub fn is_worth_a_search(&self) -> bool {
        self.limit.saturating_sub(self.spent) > self.capacity / 64
    }

    /// Earns the steps for the tokens up to `position`.
    pub fn reach(&mut self, position: usize) {
        let tokens = position.saturating_sub(self.position) as Steps;
        let earned = tokens.saturating_mul(self.capacity.div_ceil(TOKENS_TO_REFILL as Steps));
        self.limit =
            self.limit.saturating_add(earned).min(self.spent.saturating_add(self.capacity));
        self.position = self.position.max(position);
    }
}

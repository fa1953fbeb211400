//! A storage whose sizes are set while a test runs. Each `Fixed` is another copy of the drivers, so
//! there could never be one for every size.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use lrsub::Storage;
use lrsub_runtime::base::{Buffer, Full, sealed};

/// The places of the sizes, as in `Fixed`.
pub const DEPTH: usize = 0;
pub const FOREST: usize = 1;
pub const TOKENS: usize = 2;
pub const SEARCH: usize = 3;
pub const REPAIRS: usize = 4;

pub type Sizes = [usize; 5];

/// No buffer is ever full.
pub const AMPLE: Sizes = [usize::MAX; 5];

thread_local! {
    static SIZES: Cell<Sizes> = const { Cell::new(AMPLE) };
    static WAS_FULL: Cell<bool> = const { Cell::new(false) };
}

/// Gives the result of `run` in buffers of these sizes, and whether any refused a value.
pub fn with_sizes<T>(sizes: Sizes, run: impl FnOnce() -> T) -> (T, bool) {
    SIZES.set(sizes);
    WAS_FULL.set(false);
    let outcome = (run(), WAS_FULL.get());
    SIZES.set(AMPLE);
    outcome
}

/// Recovery leaves out what no input of `MAX_TOKENS` needs.
pub struct Adjustable<const MAX_TOKENS: usize = { usize::MAX }>;

impl<const MAX_TOKENS: usize> sealed::Sealed for Adjustable<MAX_TOKENS> {}

impl<const MAX_TOKENS: usize> Storage for Adjustable<MAX_TOKENS> {
    type Stack<T> = Limited<T, DEPTH>;
    type Forest<T> = Limited<T, FOREST>;
    type Tokens<T> = Limited<T, TOKENS>;
    type Draft<T: Copy + Default> = Limited<T, TOKENS, 2>;
    type Search<T> = Limited<T, SEARCH>;
    type Repairs<T> = Limited<T, REPAIRS>;
    type Failures<T> = <lrsub::Fixed as Storage>::Failures<T>;
    const MAX_FAILURES: usize = 0;
    const MAX_TOKENS: usize = MAX_TOKENS;
}

pub struct Limited<T, const PLACE: usize, const TIMES: usize = 1>(Vec<T>);

impl<T, const PLACE: usize, const TIMES: usize> Buffer<T> for Limited<T, PLACE, TIMES> {
    fn try_push(&mut self, value: T) -> Result<(), Full> {
        if self.len() >= SIZES.get()[PLACE].saturating_mul(TIMES) {
            WAS_FULL.set(true);
            return Err(Full);
        }
        self.0.push(value);
        Ok(())
    }

    fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }
}

impl<T, const PLACE: usize, const TIMES: usize> Default for Limited<T, PLACE, TIMES> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T, const PLACE: usize, const TIMES: usize> Deref for Limited<T, PLACE, TIMES> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const PLACE: usize, const TIMES: usize> DerefMut for Limited<T, PLACE, TIMES> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

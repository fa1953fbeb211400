//! How often each run of up to three marks occurs in the input itself.

#[cfg(feature = "alloc")]
use crate::base::Heap;
use crate::base::Terminal;
use crate::recovery::draft::Entry;
#[cfg(feature = "alloc")]
use crate::recovery::table::{Id, Keyed, Table};

/// What the eye sees: a kind of token, or a line break with its change of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark(u16);

impl Mark {
    /// In a run, stands for any mark.
    pub const ANY: Self = Self(u16::MAX - 1);
    /// What comes before the input.
    pub const EDGE: Self = Self(u16::MAX - 2);

    pub fn token(kind: Terminal) -> Self {
        Self(kind.0)
    }

    pub fn line_break(step: i8) -> Self {
        Self((u16::MAX - 8).wrapping_add_signed(step.clamp(-2, 1).into()))
    }
}

/// Three marks in a row. Shorter runs begin with [`Mark::ANY`].
pub type Run = [Mark; 3];

/// Gives `visit` the run that ends at each mark of the input.
#[inline]
fn for_each_run(entries: &[Entry], mut visit: impl FnMut(&Run)) {
    let mut run = [Mark::EDGE; 3];
    let mut read = |mark| {
        run = [run[1], run[2], mark];
        visit(&run);
    };
    for entry in entries {
        if let Some(step) = entry.step {
            read(Mark::line_break(step));
        }
        read(Mark::token(entry.kind));
    }
}

#[cfg(feature = "alloc")]
struct Count(Run, u32);

#[cfg(feature = "alloc")]
impl Keyed for Count {
    type Key = Run;

    #[inline]
    fn key(&self) -> Run {
        self.0
    }

    #[inline]
    fn words([first, second, third]: Run) -> [u32; 4] {
        [0, 0, first.0.into(), u32::from(second.0) << 16 | u32::from(third.0)]
    }
}

/// The counts of some entries. With no heap they are few, and are counted anew each time.
#[derive(Default)]
pub struct Counts(#[cfg(feature = "alloc")] Table<Count, Heap>);

#[cfg(feature = "alloc")]
impl Counts {
    pub fn new(entries: &[Entry]) -> Self {
        let mut counts = Self::default();
        for_each_run(entries, |&run| counts.add(run, 1));
        for index in 0..counts.0.count() {
            let Count([_, second, third], count) = counts.0[Id(index as u32)];
            for run in [[Mark::ANY, second, third], [Mark::ANY, Mark::ANY, third], [Mark::ANY; 3]] {
                counts.add(run, count);
            }
        }
        counts
    }

    #[inline]
    fn add(&mut self, run: Run, count: u32) {
        match self.0.find(run) {
            Some(id) => self.0[id].1 = self.0[id].1.saturating_add(count),
            None => _ = self.0.add(Count(run, count)),
        }
    }

    #[inline]
    pub fn get(&self, _: &[Entry], run: Run) -> u32 {
        self.0.find(run).map_or(0, |id| self.0[id].1)
    }
}

#[cfg(not(feature = "alloc"))]
impl Counts {
    pub fn get(&self, entries: &[Entry], wanted: Run) -> u32 {
        let mut count = 0;
        for_each_run(entries, |run| {
            count += u32::from((0..3).all(|at| wanted[at] == Mark::ANY || wanted[at] == run[at]));
        });
        count
    }
}

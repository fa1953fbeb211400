//! Times contenders against one another on a machine that has other work to do.
//!
//! Each round runs every contender once, in a new order, on the thread's processor time. A ratio is
//! the median of the ratios within rounds, so a slow spell weighs on both of its sides.

use std::hint::black_box;

use cpu_time::ThreadTime;

type Run<'a> = Box<dyn FnMut() -> f64 + 'a>;

#[derive(Default)]
pub struct Race<'a> {
    runs: Vec<Run<'a>>,
}

impl<'a> Race<'a> {
    /// Adds a contender. What it returns is dropped after the clock has stopped.
    pub fn with<T>(self, mut run: impl FnMut() -> T + 'a) -> Self {
        self.with_own_clock(move || seconds(&mut run))
    }

    /// Adds a contender that gives its own time, in seconds.
    pub fn with_own_clock(mut self, run: impl FnMut() -> f64 + 'a) -> Self {
        self.runs.push(Box::new(run));
        self
    }

    /// The times of the contenders, in the order in which they were added.
    pub fn run<const COUNT: usize>(mut self, rounds: usize) -> [Times; COUNT] {
        assert_eq!(self.runs.len(), COUNT);
        keep_freed_memory();
        let mut times = std::array::from_fn(|_| Times(Vec::new()));
        let mut order: Vec<usize> = (0..COUNT).collect();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..rounds {
            rng.shuffle(&mut order);
            for &index in &order {
                times[index].0.push(self.runs[index]());
            }
        }
        times
    }
}

/// Otherwise each tree is built on fresh pages, and the kernel's time outweighs the parsers'.
fn keep_freed_memory() {
    #[cfg(target_env = "gnu")]
    for (setting, bytes) in [(libc::M_TRIM_THRESHOLD, i32::MAX), (libc::M_MMAP_THRESHOLD, 32 << 20)]
    {
        // SAFETY: `mallopt` takes any values at any time.
        unsafe { libc::mallopt(setting, bytes) };
    }
}

/// The processor time of `run`, without that of dropping its result.
pub fn seconds<T>(run: impl FnOnce() -> T) -> f64 {
    let start = ThreadTime::now();
    let result = black_box(run());
    let seconds = start.elapsed().as_secs_f64();
    drop(result);
    // glibc puts off part of the work of freeing until a large request, which would be the next contender's.
    drop(black_box(Vec::<u8>::with_capacity(4096)));
    seconds
}

/// One contender's seconds in each round.
pub struct Times(Vec<f64>);

impl Times {
    pub fn rounds(&self) -> &[f64] {
        &self.0
    }

    pub fn median(&self) -> f64 {
        median(self.0.clone())
    }

    pub fn megabytes_per_second(&self, bytes: usize) -> f64 {
        bytes as f64 / self.median() / 1e6
    }

    /// How many times as fast as `other` this one is.
    pub fn speed_over(&self, other: &Self) -> f64 {
        median(other.0.iter().zip(&self.0).map(|(other, own)| other / own).collect())
    }

    /// [`Self::speed_over`] as text, with the quartiles of the rounds.
    pub fn ratio_to(&self, other: &Self) -> String {
        let mut ratios: Vec<f64> =
            other.0.iter().zip(&self.0).map(|(other, own)| other / own).collect();
        ratios.sort_by(f64::total_cmp);
        let [low, middle, high] = [1, 2, 3].map(|quarters| ratios[ratios.len() * quarters / 4]);
        format!("{middle:.2}× ({low:.2}–{high:.2})")
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Prints the head of a Markdown table.
pub fn print_head(columns: &[&str]) {
    println!("\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

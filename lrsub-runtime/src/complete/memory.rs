//! How much memory a fragment's forest, and the search for its completions, may take.
//!
//! Sizes are fixed estimates for a 64-bit target, with the spare capacity of vectors, so that every
//! target gives the same answer.

/// An entry of a graph, with its node or vertex and its share of the costs.
const BYTES_PER_GRAPH_ENTRY: usize = 128;
/// What each token adds to the budget: enough for one derivation in a grammar with deep expressions.
const BYTES_PER_TOKEN: usize = 4096;

/// The bytes that are still free.
#[derive(Clone, Copy)]
pub struct Memory(usize);

impl Memory {
    pub fn new(budget: usize) -> Self {
        Self(budget)
    }

    /// Adds the share of one more token.
    pub fn add_token(&mut self) {
        self.0 = self.0.saturating_add(BYTES_PER_TOKEN);
    }

    /// The most entries that the graph may hold. An eighth is kept for the search.
    pub fn graph_entries(self) -> usize {
        (self.0 - self.0 / 8) / BYTES_PER_GRAPH_ENTRY
    }

    /// What is left beside a graph of this many entries.
    pub fn beside_graph(self, entries: usize) -> Self {
        Self(self.0.saturating_sub(entries.saturating_mul(BYTES_PER_GRAPH_ENTRY)))
    }

    /// Takes `count` things of `size` bytes, or else all that is left.
    pub fn take(&mut self, count: usize, size: usize) {
        self.0 = self.0.saturating_sub(count.saturating_mul(size));
    }

    pub fn is_spent(self) -> bool {
        self.0 == 0
    }
}

//! Counts what is asked of the system's allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Allocations {
    pub count: usize,
    pub bytes: usize,
    /// The most bytes that were held at once.
    pub peak: usize,
    held: usize,
}

thread_local! {
    /// `None` while nothing is counted, so that timed runs pay only for a test.
    static SO_FAR: Cell<Option<Allocations>> = const { Cell::new(None) };
}

pub fn during(run: impl FnOnce()) -> Allocations {
    SO_FAR.set(Some(Allocations::default()));
    run();
    SO_FAR.take().expect("nothing else stops the count")
}

/// Notes that a block of `old` bytes now has `new`. Either may be 0.
fn note(old: usize, new: usize) {
    if let Some(Allocations { count, bytes, peak, held }) = SO_FAR.get() {
        let (count, held) = (count + usize::from(new > 0), held.saturating_sub(old) + new);
        SO_FAR.set(Some(Allocations { count, bytes: bytes + new, peak: peak.max(held), held }));
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}

//! Does what `parser` does, but mends a garbled command at least cost.

#![no_std]
#![no_main]

use firmware::session;

/// For 12 symbols and 20 nodes, and in recovery for 18 tokens, 200 items and 4 repairs.
type Room = lrsub::Fixed<12, 20, 18, 200, 4>;

#[cortex_m_rt::entry]
fn main() -> ! {
    session::run::<Room>(session::mend_and_obey::<Room>)
}

//! Is `repair` with less RAM. When its chart is full, a cheaper method mends the command.

#![no_std]
#![no_main]

use firmware::session;

/// For 12 symbols and 20 nodes, and in recovery for 18 tokens, 24 items and 4 repairs.
type Room = lrsub::Fixed<12, 20, 18, 24, 4>;

#[cortex_m_rt::entry]
fn main() -> ! {
    session::run::<Room>(session::mend_and_obey::<Room>)
}

//! Where plans come from. Each strategy looks at the draft and offers plans to the contest, which
//! judges them all alike. None knows of another.

#[cfg(feature = "alloc")]
pub mod close;
pub mod far;
#[cfg(feature = "alloc")]
pub mod headings;
#[cfg(feature = "alloc")]
pub mod indentation;
#[cfg(feature = "alloc")]
pub mod lines;
#[cfg(feature = "alloc")]
pub mod pairs;
#[cfg(feature = "alloc")]
pub mod phrases;
#[cfg(feature = "alloc")]
pub mod quotes;
#[cfg(feature = "alloc")]
pub mod respell;
pub mod resync;
pub mod search;
#[cfg(feature = "alloc")]
mod splice;
#[cfg(feature = "alloc")]
pub mod typing;

//! Ids, buffers and text. Nothing here knows of any grammar.

mod buffer;
mod ids;
#[cfg(feature = "alloc")]
mod rare;
#[cfg(feature = "alloc")]
mod shared;
mod short_text;
#[cfg(feature = "alloc")]
mod sort;
mod storage;
mod terminal_set;
mod text;

pub use buffer::{Buffer, Full, out_of_step};
pub(crate) use ids::saturate;
pub use ids::{Nonterminal, RuleId, StateId, Terminal};
#[cfg(feature = "alloc")]
pub(crate) use rare::RareBox;
#[cfg(feature = "alloc")]
pub(crate) use shared::{Chain, Shared};
pub(crate) use short_text::is_continuation;
pub use short_text::{Escaped, Quotation, ShortText};
#[cfg(feature = "alloc")]
pub use sort::{sort, sort_by, sort_by_key};
#[cfg(feature = "alloc")]
pub use storage::Heap;
pub use storage::{DefaultStorage, Fixed, List, Storage, sealed};
pub use terminal_set::TerminalSet;
pub use text::{AsText, Text};

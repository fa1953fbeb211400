//! Ids, buffers and text. Nothing here knows of any grammar.

mod ids;
mod short_text;
mod storage;
mod terminal_set;
mod text;

pub(crate) use ids::saturate;
pub use ids::{Nonterminal, RuleId, StateId, Terminal};
pub(crate) use short_text::is_continuation;
pub use short_text::{Escaped, Quotation, ShortText};
#[cfg(feature = "alloc")]
pub use storage::Heap;
pub use storage::{Buffer, DefaultStorage, Fixed, Full, List, Storage, out_of_step, sealed};
pub use terminal_set::TerminalSet;
pub use text::{AsText, Text};

//! Error repair: parse to an error, let a few strategies propose plans, make the best, and go on.
//!
//! A repair is an edit of the text, and what follows it is scanned and parsed afresh. Actions run only
//! when all the repairs are decided, so each runs once and in order.
//!
//! | Part | Job |
//! |---|---|
//! | `report` | What users get: edits, repairs and their messages |
//! | `draft` | The input with the repairs so far, as tokens; writes a plan as edits that scan as meant |
//! | `trial` | A parser that can go back to any token, on any kind of table |
//! | `chart` | The least-cost search |
//! | `judge` | The one score, by which all plans compete |
//! | `strategies` | Where plans come from |
//! | `planner` | Which strategies are asked, and when. Firmware has a small one of its own |
//! | `feedback` | The exception to the above, for a lexer that reads what actions wrote |
//! | `surroundings` | Repairs of one part of a text, for trees that follow an editor |
//! | `tuning` | Every number that was chosen rather than derived |

mod budget;
mod buffered;
mod change;
mod chart;
mod completion;
mod draft;
mod driver;
mod feedback;
mod judge;
mod lookup;
mod planner;
mod replay;
mod report;
mod strategies;
mod stretches;
#[cfg(feature = "alloc")]
mod surroundings;
mod table;
mod trial;
mod tuning;

pub use budget::Settings;
pub use driver::recover;
pub use report::{Edit, EditKind, Recovered, Repair, Repairs};
#[cfg(feature = "alloc")]
pub(crate) use {
    draft::{Original, Reader},
    report::Moved,
    surroundings::{StandIn, Surroundings, repair_within},
    tuning::REPAIR_MEMORY,
};

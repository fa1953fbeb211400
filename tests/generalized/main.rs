//! The generalized driver and completion, against oracles that know nothing of LR tables.

mod completion;
mod hybrid;
mod parsing;
mod real;
mod recovery;
#[path = "../support/mod.rs"]
mod support;
mod typed;
mod verdicts;

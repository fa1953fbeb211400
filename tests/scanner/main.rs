//! The scanner: its tables, its generated code and its messages.

mod build_errors;
mod conditions;
mod generated;
mod lexicons;
mod linear_time;
mod lookaheads;
mod named_patterns;
mod oracle;
mod questions;
mod random;
mod ranked_oracle;
mod rankings;
mod tokens;

// A crate of macros can export nothing else, so its emitter is compiled here once more.
#[path = "../../lrsub-macros/src/emit/scanner/mod.rs"]
mod emit;

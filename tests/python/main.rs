//! The Python example, on small cases and against CPython.

#[path = "../../examples/python/grammar.rs"]
mod grammar;
#[path = "../../examples/python/unicode_tables.rs"]
mod unicode_tables;

mod dump;
mod hunks;
mod library;
mod limits;
mod literals;
mod recovery;
mod statements;
mod support;
mod typing;

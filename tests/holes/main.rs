//! Holes, named rules and known mistakes, and the messages that go with them.

#[path = "../support/mod.rs"]
mod support;

mod brackets;
mod failures;
mod mistakes;
mod names;
mod repairs;
mod samples;
mod tables;
mod values;

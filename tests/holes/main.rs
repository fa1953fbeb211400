//! Holes, named rules and known mistakes.

#[path = "../support/mod.rs"]
mod support;

mod mistakes;
mod tables;
mod values;

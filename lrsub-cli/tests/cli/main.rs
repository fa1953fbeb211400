//! Runs the `lrsub` command as a user would.

mod bison;
mod check;
mod context;
mod convert;
mod drivers;
mod files;
mod generate;
mod holes;
mod limits;
mod lints;
mod parts;
mod pitfalls;
mod real;
mod recover;
mod report;
mod same_moves;
mod support;

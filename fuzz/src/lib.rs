//! The checks are with the tests, which run them on the seeds and on what fuzzing has found.

#[path = "../../tests/fuzzed/checks/mod.rs"]
mod checks;

pub use checks::{drivers, editing, language, scanner, yacc};

//! The JSON and Lua examples, on small cases and on real files.

#[path = "../../examples/json/grammar.rs"]
mod json_grammar;
#[path = "../../examples/lua/grammar.rs"]
mod lua_grammar;

mod json;
mod lua;
mod lua_hunks;
mod reference;

use std::path::PathBuf;

/// The directory that an environment variable names.
fn directory(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set")).into()
}

//! The two questions about Unicode that take large tables to answer.
//!
//! The grammar needs no crate but lrsub, so a program that wants the answers supplies them, as
//! `unicode_tables.rs` does. Until then, names and `\N{…}` escapes stay as they were written.

use std::borrow::Cow;
use std::sync::OnceLock;

pub static TABLES: OnceLock<Tables> = OnceLock::new();

pub struct Tables {
    /// Gives a text in the normal form NFKC.
    pub normalize: fn(&str) -> String,
    /// Finds the character that has a name or an alias.
    pub character: fn(&str) -> Option<char>,
}

/// The form in which Python compares names: `ﬁle` and `file` are the same variable.
#[allow(dead_code, reason = "it is for those who read the tree")]
pub fn normalize(name: &str) -> Cow<'_, str> {
    match TABLES.get() {
        Some(tables) if !name.is_ascii() => (tables.normalize)(name).into(),
        _ => name.into(),
    }
}

//! The grammar language, through `grammar!`, the derive and `ast`.

// Generated code must be silent under these.
#![warn(clippy::pedantic, rust_2018_idioms, unused_qualifications, unused_lifetimes)]
#![allow(clippy::float_cmp, reason = "small whole numbers are exact")]

mod actions;
mod ast;
mod derive;
mod expansion;
mod height;
mod hygiene;
mod limits;
mod misuse;
mod outside;
mod patterns;
mod precedence;
mod reading;
mod sharing;
mod skips;
mod slips;
mod surface;
mod symbols;
mod tokens;

/// All of a grammar's tables but the chains of unit rules, which depend on its actions.
fn tables_of<G: lrsub::Grammar>() -> String {
    use lrsub_runtime::tables::{Syntax, Tables};
    let tables = Tables { unit_chains: None, ..G::SYNTAX.tables };
    format!("{:?}", Syntax { tables, ..*G::SYNTAX })
}

//! The grammars that are fuzzed as they are written.

#![allow(dead_code, reason = "no value is looked at")]

#[path = "../../../examples/json/grammar.rs"]
mod json;
#[path = "../../../examples/lua/grammar.rs"]
mod lua;
#[path = "../../../examples/python/grammar.rs"]
mod python;
#[path = "../../context/grammars.rs"]
mod recipes;

pub use json::Json;
pub use lua::Lua;
pub use python::Python;
pub use recipes::{Blocks, C, Generics, Go, Js, Shell, Slashes, Soft};

lrsub::grammar! {
    /// Modes, holes and an ambiguous sum.
    #[lrsub(generalized)]
    pub grammar Templates;

    skip r"\s+" | r"#[^\n]*";
    token NAME = r"[a-z]+";
    #[push(text)] token "'";
    #[pop] token "}";

    mode text {
        token TEXT = r"[^'{]+";
        #[push(main)] token "{";
        #[pop] token "'";
    }

    pub rule file { statement* => () }
    rule statement { NAME "=" sum ";" => (), ! }
    rule sum { sum "+" sum => (), NAME => (), "'" (TEXT | "{" sum "}")* "'" => (), ! }
}

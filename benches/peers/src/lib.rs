//! JSON and Lua parsers made with other tools, and the trees that every contender builds.

pub mod json;
pub mod lua;
pub mod python;

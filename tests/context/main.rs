//! Tokens that depend on their context: on the parser, on the layout, or on the user's state.

#[path = "../editor/checks.rs"]
mod checks;
mod choices;
mod drivers;
mod grammars;
mod layout;
mod limits;
mod prefix;
mod random;
mod recipes;
#[path = "../support/mod.rs"]
mod support;

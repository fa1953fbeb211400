//! Hunks of real Lua files.

use crate::lua_grammar::Lua;

#[path = "../support/hunks.rs"]
mod hunks;

#[test]
#[ignore = "needs LRSUB_LUA_CORPUS"]
fn correct_hunks_pass_unmarked_and_most_broken_ones_fail() {
    hunks::measure::<Lua>(crate::reference::corpus().into_iter().map(|file| file.1)).assert_good();
}

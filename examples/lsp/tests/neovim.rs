//! The server, driven by a real client.

use std::process::Command;

#[test]
#[ignore = "needs LRSUB_NEOVIM, the path of Neovim 0.12"]
fn neovim_edits_lua_and_python() {
    let neovim = std::env::var_os("LRSUB_NEOVIM").expect("LRSUB_NEOVIM is set");
    let home = env!("CARGO_TARGET_TMPDIR");
    let output = Command::new(neovim)
        .args(["--clean", "--headless", "-n", "-l"])
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/tests/neovim.lua"), env!("CARGO_BIN_EXE_lsp")])
        .envs(["XDG_STATE_HOME", "XDG_CACHE_HOME"].map(|name| (name, home)))
        .current_dir(home)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains("all passed"), "{said}");
}

//! Tells which program runs the macros.

use std::sync::LazyLock;

/// Whether it is rust-analyzer's server for macros, and not the compiler.
///
/// `#[cfg(rust_analyzer)]` would tell the same, but every build would then pay for code that only an
/// editor reads, and Cargo warns of that name as unknown.
pub fn is_editor() -> bool {
    static IS_EDITOR: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"rust-analyzer"))
    });
    *IS_EDITOR
}

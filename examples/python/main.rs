//! Checks and repairs Python files: `cargo run --example python -- parse FILE`.

#[path = "../common/command.rs"]
mod command;
mod grammar;
mod unicode_tables;

fn main() -> std::process::ExitCode {
    unicode_tables::install();
    command::run::<grammar::Python>("python")
}

//! The `lrsub` command: builds a grammar's tables, then explains them or runs the drivers on them.

mod args;
mod check;
mod classify;
mod console;
mod convert;
mod drive;
mod encoding;
mod expectations;
mod generate;
mod load;
mod machine;
mod names;
mod neighbours;
mod progress;
mod report;
mod sentences;
mod source;
mod stop;
mod tables;
mod text;

use std::process::ExitCode;

use clap::Parser;

use args::{Cli, Command};
use console::Console;

fn main() -> ExitCode {
    let Cli { command } = Cli::parse();
    let mut console = Console::new();
    let outcome = match &command {
        Command::Check(args) => check::run(args, &mut console),
        Command::Classify(args) => classify::run(args, &mut console),
        Command::Parse(args) => drive::parse(args, &mut console),
        Command::Fragment(args) => drive::fragment(args, &mut console),
        Command::Errors(args) => drive::errors(args, &mut console),
        Command::Recover(args) => drive::recover(args, &mut console),
        Command::Complete(args) => drive::complete(args, &mut console),
        Command::Generate(args) => generate::run(args, &mut console),
        Command::Convert(args) => convert::run(args, &mut console),
        Command::Report(args) => report::run(args, &mut console),
    };
    console.finish(outcome)
}

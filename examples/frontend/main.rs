//! A small but whole front end on `#[lrsub::ast]`. It parses a file, broken or not, prints it with its
//! comments, and checks its names and types.
//!
//! `cargo run --example frontend -- examples/frontend/broken.txt`

mod check;
mod damage;
mod print;
mod syntax;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use lrsub::Grammar;

use damage::Damage;
use syntax::File;

/// The tree of `text`, and the errors of all passes in the order of their lines.
fn analyze(text: &str) -> (Option<File<'_>>, Vec<String>) {
    let recovered = File::recover(text);
    let (mut problems, mut spans) = (Vec::new(), Vec::new());
    for repair in &recovered.repairs {
        problems.push((repair.span(), format!("syntax: {}", repair.message())));
        spans.extend(repair.edits().iter().map(|edit| edit.span()));
    }
    for failure in recovered.failures.iter().chain(recovered.value.as_ref().err()) {
        problems.push((failure.span(), format!("syntax: {}", failure.message())));
        spans.push(failure.span());
    }
    let file = recovered.value.ok();
    if let Some(file) = &file {
        problems.extend(check::check(file, &Damage::new(text, spans)));
    }

    problems.sort_by_key(|(span, _)| span.start);
    let describe = |(span, message): check::Problem| {
        format!("line {}: {message}", 1 + text[..span.start].matches('\n').count())
    };
    (file, problems.into_iter().map(describe).collect())
}

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).ok_or("usage: frontend FILE".to_owned());
    let errors = match path.and_then(|it| std::fs::read_to_string(it).map_err(|e| e.to_string())) {
        Ok(text) => {
            let (file, errors) = analyze(&text);
            file.iter().for_each(|file| print!("{file}"));
            errors
        }
        Err(error) => vec![error],
    };
    errors.iter().for_each(|error| eprintln!("{error}"));
    if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

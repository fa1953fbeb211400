//! The command line that the examples share:
//! `parse | fragment | errors | recover [--format json] [FILE...]`.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lrsub::{Actions, Edit, EditKind, Error, Recovered, Scanned};
use serde_json::json;

/// A grammar that reads text, needs no context, and can show its own errors.
pub trait Language: for<'a> Actions<'a, Context = (), Error: Display, Token = Scanned> {}

impl<G: for<'a> Actions<'a, Context = (), Error: Display, Token = Scanned>> Language for G {}

#[derive(Clone, Copy)]
enum Driver {
    Parse,
    Fragment,
    Errors,
    Recover,
}

struct Arguments {
    driver: Driver,
    is_json: bool,
    files: Vec<PathBuf>,
}

/// The status is 0 if every input is fine, 1 if any has errors, and 2 for bad usage or failed I/O.
pub fn run<G: Language>(program: &str) -> ExitCode {
    let Some(arguments) = Arguments::read(std::env::args_os().skip(1)) else {
        eprintln!("usage: {program} parse|fragment|errors|recover [--format json] [FILE...]");
        return ExitCode::from(2);
    };
    let mut status = 0;
    for file in &arguments.files {
        let name = file.display().to_string();
        match read(file).and_then(|input| answer::<G>(&arguments, &name, &input)) {
            Ok(is_fine) => status = status.max(u8::from(!is_fine)),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            Err(error) => {
                eprintln!("{program}: {name}: {error}");
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}

impl Arguments {
    fn read(mut words: impl Iterator<Item = OsString>) -> Option<Self> {
        let driver = match words.next()?.to_str()? {
            "parse" => Driver::Parse,
            "fragment" => Driver::Fragment,
            "errors" => Driver::Errors,
            "recover" => Driver::Recover,
            _ => return None,
        };
        let (mut format, mut files) = ("human".into(), Vec::new());
        while let Some(word) = words.next() {
            match word.to_str() {
                Some("--format") => format = words.next()?,
                Some(flag) if flag.starts_with("--") => {
                    format = flag.strip_prefix("--format=")?.into()
                }
                _ => files.push(word.into()),
            }
        }
        if files.is_empty() {
            files.push("-".into());
        }
        (format == "json" || format == "human").then(|| Self {
            driver,
            is_json: format == "json",
            files,
        })
    }
}

fn read(file: &Path) -> io::Result<Vec<u8>> {
    if file.as_os_str() != "-" {
        return std::fs::read(file);
    }
    let mut input = Vec::new();
    io::stdin().read_to_end(&mut input)?;
    Ok(input)
}

/// Prints what the driver finds in `input`, and tells whether that is nothing.
fn answer<G: Language>(arguments: &Arguments, name: &str, input: &[u8]) -> io::Result<bool> {
    match arguments.driver {
        Driver::Parse => report(arguments, name, input, G::parse(input).err()),
        Driver::Fragment => report(arguments, name, input, G::check_fragment(input).err()),
        Driver::Errors => report(arguments, name, input, G::errors(input)),
        Driver::Recover => recover::<G>(arguments, name, input),
    }
}

fn report(
    arguments: &Arguments,
    name: &str,
    input: &[u8],
    errors: impl IntoIterator<Item = Error<impl Display>>,
) -> io::Result<bool> {
    let errors: Vec<_> = errors.into_iter().collect();
    let mut out = io::stdout().lock();
    if arguments.is_json {
        let list: Vec<_> = errors.iter().map(error_as_json).collect();
        writeln!(out, "{}", json!({ "file": name, "ok": errors.is_empty(), "errors": list }))?;
    } else if errors.is_empty() {
        writeln!(out, "{name}: ok")?;
    } else {
        show(&mut out, name, errors.iter().map(|error| error.render(input)))?;
    }
    Ok(errors.is_empty())
}

fn recover<G: Language>(arguments: &Arguments, name: &str, input: &[u8]) -> io::Result<bool> {
    let Recovered { value, repairs, failures, is_least, .. } = G::recover(input);
    let mut errors: Vec<_> = failures.iter().chain(value.as_ref().err()).collect();
    errors.sort_by_key(|error| error.token_index());
    let is_fine = repairs.is_empty() && errors.is_empty();
    let mut out = io::stdout().lock();
    if arguments.is_json {
        let repaired: Vec<u8> = repairs.pieces(input).flatten().copied().collect();
        let answer = json!({
            "file": name,
            "ok": is_fine,
            "cost": repairs.cost(),
            "least": is_least,
            "edits": repairs.edits().map(edit_as_json).collect::<Vec<_>>(),
            "repaired": String::from_utf8_lossy(&repaired),
            "errors": errors.into_iter().map(error_as_json).collect::<Vec<_>>(),
        });
        writeln!(out, "{answer}")?;
    } else if is_fine {
        writeln!(out, "{name}: ok")?;
    } else {
        show(&mut out, name, repairs.iter().map(|repair| repair.render(input)))?;
        show(&mut out, name, errors.iter().map(|error| error.render(input)))?;
    }
    Ok(is_fine)
}

fn show(
    out: &mut impl Write,
    name: &str,
    mut excerpts: impl Iterator<Item: Display>,
) -> io::Result<()> {
    excerpts.try_for_each(|excerpt| writeln!(out, "{name}: {excerpt}"))
}

fn edit_as_json(edit: &Edit) -> serde_json::Value {
    let op = match edit.kind() {
        EditKind::Insert => "insert",
        EditKind::Delete => "delete",
        _ => "replace",
    };
    let (span, text) = (edit.span(), edit.text().to_string());
    json!({ "op": op, "start": span.start, "end": span.end, "text": text })
}

fn error_as_json(error: &Error<impl Display>) -> serde_json::Value {
    json!({
        "token": error.token_index(),
        "start": error.span().start,
        "end": error.span().end,
        "message": error.message().to_string(),
        "expected": error.expected().map(|kind| kind.name()).collect::<Vec<_>>(),
    })
}

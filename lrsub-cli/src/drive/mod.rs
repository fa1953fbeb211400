//! The commands that run a driver on each input.

mod completions;
mod fields;
mod findings;
mod forest;
mod input;
mod repairs;
mod trace;
mod tree;

use std::path::PathBuf;

use lrsub_runtime::api::inspect;
use lrsub_runtime::protocol::NoActions;

use crate::args::{Complete, Fragment, Inputs, Parse, Recover};
use crate::console::Console;
use crate::machine::Machine;
use crate::source::{self, Source};
use crate::stop::Stop;
use crate::tables::Tables;
use findings::Findings;
use input::{Input, with_input};
use trace::Trace;

pub fn parse(args: &Parse, console: &mut Console) -> Result<(), Stop> {
    for_each_input(&args.inputs, "parsing", console, |input| {
        let mut parser = input.machine.syntax.parser().memory_limit(args.memory.bytes());
        let mut trace = Trace::new(input);
        let outcome = match args.trace {
            true => with_input!(input, |it| inspect::drive_any(&mut parser, it, &mut trace)),
            false => with_input!(input, |it| inspect::drive_any(&mut parser, it, &mut NoActions)),
        };
        let mut findings = Findings::of_errors(input, outcome.clone().err());
        findings.add_ambiguities(&outcome.unwrap_or_default());
        if args.trace {
            trace.lines.extend(findings.is_ok.then(|| "accept".to_owned()));
            findings.add_lines("trace", trace.lines);
        }
        if args.tree && findings.is_ok {
            findings.add_tree(with_input!(input, |it| parser.tree_of_tokens(it)));
        }
        findings
    })
}

pub fn fragment(args: &Fragment, console: &mut Console) -> Result<(), Stop> {
    for_each_input(&args.inputs, "checking the fragment", console, |input| {
        let input = &input.as_fragment();
        let outcome = with_input!(input, |it| input.machine.syntax.parser().check_fragment(it));
        let mut findings = Findings::of_errors(input, outcome.err());
        if args.trace {
            findings.add_lines("trace", forest::trace(input));
        }
        findings
    })
}

pub fn errors(args: &Inputs, console: &mut Console) -> Result<(), Stop> {
    for_each_input(args, "looking for errors", console, |input| {
        with_input!(input, |it| Findings::of_errors(
            input,
            input.machine.syntax.parser().errors(it)
        ))
    })
}

pub fn recover(args: &Recover, console: &mut Console) -> Result<(), Stop> {
    for_each_input(&args.inputs, "repairing", console, |input| repairs::recover(input, args))
}

pub fn complete(args: &Complete, console: &mut Console) -> Result<(), Stop> {
    for_each_input(&args.inputs, "completing", console, |input| {
        completions::complete(&input.as_fragment(), args.limit, args.tree)
    })
}

fn for_each_input(
    args: &Inputs,
    task: &'static str,
    console: &mut Console,
    run: impl Fn(&Input) -> Findings,
) -> Result<(), Stop> {
    let standard_input = [PathBuf::from("-")];
    let paths = if args.files.is_empty() { &standard_input[..] } else { &args.files };
    if args.build.grammar == standard_input[0] && paths.contains(&standard_input[0]) {
        return Err(Stop::Usage("the grammar and an input cannot both be standard input".into()));
    }
    let (file, tables) = Tables::load(&args.build, console)?;
    let machine = Machine::new(&file, &tables, args.tokens, console)?;
    let answer = |source: &Source, console: &mut Console| {
        let input = &Input::new(&machine, source);
        console.progress.during(task, || run(input)).print(source, input, args, console)
    };
    for path in paths {
        let source = match source::read(path) {
            Ok(bytes) => {
                Source::new(source::name(path), input::decode(&machine, bytes, args.each_line))
            }
            Err(Stop::Usage(reason)) => {
                console.refuse(&reason);
                continue;
            }
            Err(stop) => return Err(stop),
        };
        if args.each_line {
            source.lines().try_for_each(|line| answer(&line, console))?;
        } else {
            answer(&source, console)?;
        }
    }
    Ok(())
}

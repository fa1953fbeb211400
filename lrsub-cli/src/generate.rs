//! `lrsub generate`: random sentences, as text or as terminal names.

use fastrand::Rng;
use lrsub_runtime::protocol::KindSource;
use lrsub_runtime::scanner::Token;
use lrsub_tablegen::Terminal;
use lrsub_tablegen::conflicts::Notation;
use lrsub_tablegen::diagnostic::{Diagnostic, Place};

use crate::args::Generate;
use crate::console::Console;
use crate::machine::Machine;
use crate::sentences::{MAX_LENGTH, Sentences};
use crate::stop::Stop;
use crate::tables::Tables;

/// How many sentences are drawn for one that can be printed.
const ATTEMPTS: usize = 200;

pub fn run(args: &Generate, console: &mut Console) -> Result<(), Stop> {
    let (file, tables) = Tables::load(&args.build, console)?;
    let machine = Machine::new(&file, &tables, args.tokens, console)?;
    let grammar = &tables.definition.grammar;
    let can_be_written = |terminal| match file.notation {
        // No scanner gives yacc's `error`.
        Notation::Yacc => grammar.terminal(terminal).costs.insert.is_some(),
        Notation::Rust => {
            machine.reads_names || !machine.syntax.terminal(terminal).sample.is_empty()
        }
    };
    let refusal = |message: String| [Diagnostic::error(Place::GRAMMAR, message)];
    let Some(sentences) = Sentences::new(grammar, can_be_written) else {
        let message =
            format!("every sentence has over {MAX_LENGTH} tokens, or one that has no text");
        return Err(file.give_up(&refusal(message), console));
    };
    let mut rng = Rng::with_seed(args.seed);
    for _ in 0..args.count {
        // Shorter sentences are likelier to pass.
        let lengths = (0..ATTEMPTS).map(|attempt| args.max_length >> (attempt / 10));
        let drawn = lengths.map(|length| sentences.draw(length, &mut rng));
        let mut fit = drawn.filter(|sentence| args.unfiltered || is_accepted(&machine, sentence));
        let text = console
            .progress
            .during("drawing a sentence", || fit.find_map(|it| write(&machine, &it)));
        let Some(text) = text else {
            let message =
                format!("the parser or the scanner refused {ATTEMPTS} sentences in a row");
            let help = "`--unfiltered --tokens` prints them all the same";
            return Err(file.give_up(&refusal(message).map(|it| it.help(help)), console));
        };
        console.verbatim(format!("{text}\n").as_bytes())?;
    }
    Ok(())
}

fn is_accepted(machine: &Machine, sentence: &[Terminal]) -> bool {
    let tokens: Vec<_> = sentence.iter().map(|&kind| Token { kind, start: 0, end: 0 }).collect();
    machine.syntax.parser().recognize(KindSource { tokens: &tokens, text: None, end: 0 }).is_ok()
}

/// Text that reads back as `sentence`: spaced if that does, since in a scanner mode it may not.
fn write(machine: &Machine, sentence: &[Terminal]) -> Option<String> {
    if machine.reads_names {
        return Some(machine.names.sentence(sentence.iter().copied()));
    }
    let lexicon = machine.syntax.lexicon;
    let join = |is_spaced: bool| {
        let (mut text, mut last) = (String::new(), "");
        for sample in sentence.iter().map(|&terminal| machine.syntax.terminal(terminal).sample) {
            if !last.is_empty()
                && (is_spaced || lexicon.would_fuse(last.as_bytes(), sample.as_bytes()))
            {
                text += lexicon.separator();
            }
            text += sample;
            last = sample;
        }
        text
    };
    let reads_back = |text: &String| {
        machine.scan(text.as_bytes(), false).map(|it| it.kind).eq(sentence.iter().copied())
    };
    [true, false].into_iter().map(join).find(reads_back)
}

//! Reads a grammar from either kind of file.

use std::ops::Range;
use std::path::Path;

use annotate_snippets::Level;
use lrsub_tablegen::analysis::Analysis;
use lrsub_tablegen::conflicts::Notation;
use lrsub_tablegen::diagnostic::{Diagnostic, Place};
use lrsub_tablegen::grammar::Grammar;
use lrsub_tablegen::options::Options;
use lrsub_tablegen::read::{rust, yacc};
use lrsub_tablegen::{Nonterminal, Terminal};
use serde_json::{Value, json};

use crate::console::{Console, MAX_MESSAGES, Message};
use crate::encoding;
use crate::source::{self, Source};
use crate::stop::Stop;
use crate::text::counted;

/// A grammar's text, in which its diagnostics have their places.
pub struct GrammarFile {
    pub source: Source,
    pub notation: Notation,
    ranges: Box<dyn Fn(Place) -> Option<Range<usize>>>,
}

/// What a well-formed file says.
pub struct Definition {
    pub grammar: Grammar,
    pub options: Options,
    /// The entry points after the first.
    pub other_starts: Vec<Nonterminal>,
    /// The strings that stand for named tokens in a yacc file.
    pub aliases: Vec<(Terminal, String)>,
    pub settings: yacc::Settings,
}

pub struct Loaded {
    pub file: GrammarFile,
    /// `None` if one of `diagnostics` is an error.
    pub definition: Option<Definition>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn load(path: &Path) -> Result<Loaded, Stop> {
    let mut text = encoding::text(&source::read(path)?);
    // To Rust a lone carriage return ends no comment.
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    let source = Source::new(source::name(path), text.clone().into_bytes());
    let is_rust = match path.extension().and_then(|extension| extension.to_str()) {
        Some(extension) if extension.eq_ignore_ascii_case("rs") => true,
        Some("y" | "yy" | "ypp" | "yxx") => false,
        _ => {
            !text.contains("%%")
                && ["grammar!", "#[derive(", "#[lrsub::ast"].iter().any(|it| text.contains(it))
        }
    };
    Ok(if is_rust { from_rust(source, &text) } else { from_yacc(source, &text) })
}

fn from_rust(source: Source, text: &str) -> Loaded {
    let (definition, diagnostics, places) = match rust::read_file(text) {
        Ok(rust::Definition { grammar, options, entries, warnings, places, .. }) => {
            let (aliases, settings) = Default::default();
            let other_starts = entries.into_iter().skip(1).collect();
            (
                Some(Definition { grammar, options, other_starts, aliases, settings }),
                warnings,
                places,
            )
        }
        Err(failure) => (None, failure.diagnostics, failure.places),
    };
    let ranges = Box::new(move |place| Some(places.byte_range(place)).filter(|it| it.end > 0));
    Loaded {
        file: GrammarFile { source, notation: Notation::Rust, ranges },
        definition,
        diagnostics,
    }
}

fn from_yacc(source: Source, text: &str) -> Loaded {
    let yacc::YaccFile { grammar, diagnostics, places, settings, aliases } = yacc::read(text);
    let options = Options {
        algorithm: settings.algorithm.unwrap_or_default(),
        generalized: settings.generalized,
        ..Options::default()
    };
    let ranges = Box::new(move |place| places.range(place));
    Loaded {
        file: GrammarFile { source, notation: Notation::Yacc, ranges },
        definition: grammar.map(|grammar| Definition {
            grammar,
            options,
            other_starts: Vec::new(),
            aliases,
            settings,
        }),
        diagnostics,
    }
}

impl Definition {
    /// The grammar as each entry point after the first sees it.
    pub fn other_entries(&self) -> impl Iterator<Item = Grammar> {
        self.other_starts.iter().map(|&start| {
            let mut grammar = self.grammar.clone();
            grammar.set_start(start);
            grammar
        })
    }

    /// What `analysis` has to say, less the warnings about rules that another entry point uses.
    pub fn useless_rules(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let mut found = analysis.diagnostics().to_vec();
        for other in self.other_entries().map(|grammar| Analysis::new(&grammar)) {
            found.retain(|it| {
                it.is_error() || other.diagnostics().iter().any(|too| too.place == it.place)
            });
        }
        found
    }
}

impl Loaded {
    /// Shows the diagnostics, and stops if there is no grammar.
    pub fn require(self, console: &mut Console) -> Result<(GrammarFile, Definition), Stop> {
        self.file.show(&self.diagnostics, console)?;
        Ok((self.file, self.definition.ok_or(Stop::Reported)?))
    }
}

impl GrammarFile {
    pub fn show(&self, diagnostics: &[Diagnostic], console: &mut Console) -> Result<(), Stop> {
        if diagnostics.iter().any(Diagnostic::is_error) {
            console.fail();
        }
        // Errors and warnings are counted apart, so that no flood of warnings hides an error.
        let mut counts = [0; 2];
        for diagnostic in diagnostics {
            let count = &mut counts[usize::from(diagnostic.is_error())];
            *count += 1;
            if *count <= MAX_MESSAGES {
                console.show(&self.source, self.message(diagnostic))?;
            }
        }
        for (count, noun) in counts.into_iter().zip(["more warning", "more error"]) {
            if count > MAX_MESSAGES {
                let title = format!("{} not shown", counted(count - MAX_MESSAGES, noun));
                console.show(&self.source, Message::new(Level::NOTE, title))?;
            }
        }
        Ok(())
    }

    /// Shows `errors`, after which the command cannot go on.
    pub fn give_up(&self, errors: &[Diagnostic], console: &mut Console) -> Stop {
        self.show(errors, console).err().unwrap_or(Stop::Reported)
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> Message {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let mut message = Message::new(level, &diagnostic.message);
        let labels = diagnostic.labels.iter().map(|(place, text)| (*place, Some(text.clone())));
        let mut marks: Vec<_> = labels.collect();
        // A label at the main place serves as its mark.
        let own = marks.iter().position(|(place, _)| *place == diagnostic.place);
        let main = own.map_or((diagnostic.place, None), |index| marks.remove(index));
        for (place, label) in std::iter::once(main).chain(marks) {
            if let Some(span) = (self.ranges)(place) {
                message = message.at(span, label);
            }
        }
        Message { notes: diagnostic.notes.clone(), help: diagnostic.help.clone(), ..message }
    }

    pub fn json(&self, diagnostic: &Diagnostic) -> Value {
        let position = (self.ranges)(diagnostic.place).map(|span| self.source.position(span.start));
        json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "line": position.map(|(line, _)| line),
            "column": position.map(|(_, column)| column),
            "notes": diagnostic.notes,
            "help": diagnostic.help,
        })
    }
}

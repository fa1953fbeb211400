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
use crate::neighbours::Neighbours;
use crate::source::{self, Source};
use crate::stop::Stop;
use crate::text::counted;

/// A grammar's text, in which its diagnostics have their places.
pub struct GrammarFile {
    pub source: Source,
    pub notation: Notation,
    /// The files that its parts may be in.
    others: Vec<Source>,
    ranges: Ranges,
}

/// What the places of diagnostics point at.
enum Ranges {
    Rust(rust::Places, rust::Files),
    Yacc(yacc::Places),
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
    let text = encoding::text(&source::read(path)?);
    let source = Source::new(source::name(path), text.clone().into_bytes());
    let is_rust = match path.extension().and_then(|extension| extension.to_str()) {
        Some(extension) if extension.eq_ignore_ascii_case("rs") => true,
        Some("y" | "yy" | "ypp" | "yxx") => false,
        _ => {
            !text.contains("%%")
                && ["grammar!", "#[derive(", "#[lrsub::ast"].iter().any(|it| text.contains(it))
        }
    };
    Ok(if is_rust { from_rust(path, source, text) } else { from_yacc(source, &text) })
}

fn from_rust(path: &Path, source: Source, text: String) -> Loaded {
    let (neighbours, mut others) = (Neighbours::of(path), Vec::new());
    let (read, files) =
        rust::read_in_crate(&rust::File { module: neighbours.module(), text }, || {
            let files;
            (others, files) = neighbours.with_parts().into_iter().unzip();
            files
        });
    let (definition, diagnostics, places) = match read {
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
    let ranges = Ranges::Rust(places, files);
    Loaded {
        file: GrammarFile { source, notation: Notation::Rust, others, ranges },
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
    let ranges = Ranges::Yacc(places);
    Loaded {
        file: GrammarFile { source, notation: Notation::Yacc, others: Vec::new(), ranges },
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

    /// What `analysis` has to say, less the warnings about rules that another entry point uses or that
    /// `%expect-unused` names.
    pub fn useless_rules(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let mut found = analysis.diagnostics().to_vec();
        found.retain(|it| {
            !it.is_about_disuse() || !self.settings.expected_unused.contains(&it.place)
        });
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
        for diagnostic in diagnostics.iter().filter(|it| self.is_shown(it)) {
            let count = &mut counts[usize::from(diagnostic.is_error())];
            *count += 1;
            if *count <= MAX_MESSAGES {
                let (source, message) = self.message(diagnostic);
                console.show(source, message)?;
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

    /// What is unused in a part may be there for another grammar.
    pub fn is_shown(&self, diagnostic: &Diagnostic) -> bool {
        let Ranges::Rust(places, files) = &self.ranges else { return true };
        !diagnostic.is_about_disuse() || !files.is_in_part(places.extent(diagnostic.place).first)
    }

    fn locate(&self, place: Place) -> Option<(&Source, Range<usize>)> {
        let (places, files) = match &self.ranges {
            Ranges::Rust(places, files) => (places, files),
            Ranges::Yacc(places) => return Some((&self.source, places.range(place)?)),
        };
        let other = files.other_of(places.extent(place).first);
        let source = other.map_or(&self.source, |index| &self.others[index]);
        let range = Some(places.byte_range(place)).filter(|it| it.end > 0)?;
        // A declaration that lacks its end may run on into another file.
        Some((source, range.start..range.end.min(source.bytes.len())))
    }

    /// The message for `diagnostic`, and the file that it quotes.
    pub fn message(&self, diagnostic: &Diagnostic) -> (&Source, Message) {
        let quoted = self.locate(diagnostic.place).map_or(&self.source, |(source, _)| source);
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let mut message = Message::new(level, &diagnostic.message);
        let labels = diagnostic.labels.iter().map(|(place, text)| (*place, Some(text.clone())));
        let mut marks: Vec<_> = labels.collect();
        // A label at the main place serves as its mark.
        let own = marks.iter().position(|(place, _)| *place == diagnostic.place);
        let main = own.map_or((diagnostic.place, None), |index| marks.remove(index));
        for (place, label) in std::iter::once(main).chain(marks) {
            let Some((source, span)) = self.locate(place) else { continue };
            if std::ptr::eq(source, quoted) {
                message = message.at(span, label);
            } else {
                let ((line, column), label) =
                    (source.position(span.start), label.unwrap_or_default());
                message.notes.push(format!("at {}:{line}:{column}, {label}", source.name));
            }
        }
        message.notes.extend_from_slice(&diagnostic.notes);
        (quoted, Message { help: diagnostic.help.clone(), ..message })
    }

    pub fn json(&self, diagnostic: &Diagnostic) -> Value {
        let location = self.locate(diagnostic.place);
        let position = location.as_ref().map(|(source, span)| source.position(span.start));
        json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "file": location.map_or(&self.source, |(source, _)| source).name,
            "line": position.map(|(line, _)| line),
            "column": position.map(|(_, column)| column),
            "notes": diagnostic.notes,
            "help": diagnostic.help,
        })
    }
}

//! Where everything is printed: results on standard output, messages on standard error.

use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};

use crate::progress::Progress;
use crate::source::{Mark, Source};
use crate::stop::Stop;
use crate::text::{escape, printable};

/// The most excerpts for one input, and the most errors or warnings shown for a grammar.
pub const MAX_MESSAGES: usize = 100;

/// An error, a warning or a note about some source.
pub struct Message {
    pub level: Level<'static>,
    pub title: String,
    pub marks: Vec<Mark>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
}

impl Message {
    pub fn new(level: Level<'static>, title: impl Into<String>) -> Self {
        let (marks, notes, help) = Default::default();
        Self { level, title: title.into(), marks, notes, help }
    }

    pub fn at(mut self, span: std::ops::Range<usize>, label: Option<String>) -> Self {
        self.marks.push(Mark { span, label, is_primary: self.marks.is_empty() });
        self
    }

    pub fn render(self, source: &Source, renderer: &Renderer) -> String {
        let mut group = Group::with_title(self.level.primary_title(printable(&self.title)));
        group = if self.marks.is_empty() {
            group.element(annotate_snippets::Origin::path(printable(&source.name)))
        } else {
            group.element(source.excerpt(self.marks))
        };
        let lines = |text: &String| text.lines().map(printable).collect::<Vec<_>>().join("\n");
        let notes = self.notes.iter().map(|note| Level::NOTE.message(lines(note)));
        let help = self.help.iter().map(|help| Level::HELP.message(lines(help)));
        renderer.render(&[group.elements(notes).elements(help)])
    }
}

/// Passes JSON on, with escapes for its unprintable characters.
struct JsonEscaper<'a, 'f>(&'a mut Formatter<'f>);

impl fmt::Write for JsonEscaper<'_, '_> {
    fn write_str(&mut self, json: &str) -> fmt::Result {
        self.0.write_str(&escape(json, |c| format!("\\u{:04x}", u32::from(c))))
    }
}

pub struct Console {
    pub progress: Progress,
    out: BufWriter<StdoutLock<'static>>,
    is_interactive: bool,
    status: u8,
}

impl Console {
    pub fn new() -> Self {
        let out = io::stdout().lock();
        let is_interactive = out.is_terminal();
        Self { progress: Progress::new(), out: BufWriter::new(out), is_interactive, status: 0 }
    }

    /// Prints a line of results, in which any text from a user is already [`printable`].
    pub fn line(&mut self, line: impl Display) -> Result<(), Stop> {
        writeln!(self.out, "{line}")?;
        Ok(if self.is_interactive { self.out.flush() } else { Ok(()) }?)
    }

    /// Prints text that a program may read back. It is escaped only for a terminal.
    pub fn verbatim(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        if !self.is_interactive {
            return Ok(self.out.write_all(bytes)?);
        }
        String::from_utf8_lossy(bytes).lines().try_for_each(|line| {
            self.line(line.split('\t').map(printable).collect::<Vec<_>>().join("\t"))
        })
    }

    /// Prints one line of JSON. `serde_json` escapes only the ASCII controls.
    pub fn json(&mut self, value: &impl Display) -> Result<(), Stop> {
        self.line(fmt::from_fn(|formatter| write!(JsonEscaper(formatter), "{value}")))
    }

    pub fn show(&mut self, source: &Source, message: Message) -> Result<(), Stop> {
        self.out.flush()?;
        to_stderr(&message.render(source, &Renderer::styled()));
        Ok(())
    }

    /// Notes that the grammar or an input has errors.
    pub fn fail(&mut self) {
        self.status = self.status.max(1);
    }

    /// Notes that something kept the command from an answer.
    pub fn cannot_tell(&mut self) {
        self.status = 2;
    }

    /// Reports an unusable command line or file.
    pub fn refuse(&mut self, reason: &str) {
        self.cannot_tell();
        _ = self.out.flush();
        let title = Level::ERROR.primary_title(printable(reason));
        to_stderr(&Renderer::styled().render(&[Group::with_title(title)]));
    }

    pub fn finish(mut self, outcome: Result<(), Stop>) -> ExitCode {
        match outcome.and(self.out.flush().map_err(Stop::from)) {
            Ok(()) | Err(Stop::ClosedPipe) => {}
            Err(Stop::Reported) => self.fail(),
            Err(Stop::Usage(reason)) => self.refuse(&reason),
        }
        ExitCode::from(self.status)
    }
}

/// `anstream` drops the colours for a pipe or under `NO_COLOR`. A failure has nowhere to be told.
fn to_stderr(text: &str) {
    _ = writeln!(anstream::stderr(), "{text}\n");
}

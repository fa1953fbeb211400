//! What a driver found in one input, ready to be printed in either format.

use std::ops::Range;

use annotate_snippets::Level;
use lrsub_runtime::api::{DEFAULT_DEPTH_LIMIT, inspect};
use lrsub_runtime::base::Quotation;
use lrsub_runtime::error::{Error, ErrorKind};
use lrsub_runtime::tree::{Tree, TreeError};
use serde_json::{Value, json};

use super::fields::{Fields, List};
use super::input::Input;
use super::tree;
use crate::args::{Format, Inputs};
use crate::console::{Console, MAX_MESSAGES, Message};
use crate::encoding;
use crate::machine::MissingCallback;
use crate::source::Source;
use crate::stop::Stop;
use crate::text::{counted, printable};

const RAISE_LIMIT: &str = "allow more with `--memory-limit`";

#[derive(Default)]
pub struct Findings {
    pub is_ok: bool,
    /// Whether the answer depends on code that the command cannot run.
    pub is_undecided: bool,
    /// For people: the verdict in a few words, what stands before it, and what has an excerpt.
    pub verdict: String,
    pub lines: Vec<String>,
    pub messages: Vec<Message>,
    /// For programs.
    pub fields: Fields,
    /// For both. It is put into words only as it is printed.
    pub tree: Option<Tree>,
}

impl Findings {
    pub fn of_errors(input: &Input, errors: impl IntoIterator<Item = Error>) -> Self {
        let mut findings = Self::default();
        let missing = input.machine.missing_callback(input.text, input.is_fragment);
        let (mut list, mut count) = (List::default(), 0);
        for error in errors {
            count += 1;
            if let Some(missing) =
                missing.as_ref().filter(|it| it.token_index == error.token_index())
            {
                list.push(findings.add_missing_callback(missing));
                break;
            }
            let message = describe(input, &error);
            let expected: Vec<_> = error.expected().map(|kind| kind.name()).collect();
            list.push(error_json(error.token_index(), error.span(), &message.title, &expected));
            // One too many shows that some were left out.
            findings.messages.extend((count <= MAX_MESSAGES + 1).then_some(message));
        }
        findings.is_ok = count == 0;
        findings.verdict = if count == 0 { "ok".into() } else { counted(count, "error") };
        findings.fields.set_list("errors", list);
        findings
    }

    /// Gives the entry for the list of errors.
    pub fn add_missing_callback(&mut self, missing: &MissingCallback) -> Value {
        let mut message =
            Message::new(Level::ERROR, &missing.message).at(missing.span.clone(), None);
        message.help.push("give terminal names with `--tokens`, or use the compiled parser".into());
        self.messages.push(message);
        self.is_undecided = true;
        error_json(missing.token_index, missing.span.clone(), &missing.message, &[])
    }

    /// Adds the tree of a sentence. Without one, the input fails for being past a limit as a whole.
    pub fn add_tree(&mut self, tree: Result<Tree, TreeError>) {
        let error = match tree {
            Ok(tree) => return self.tree = Some(tree),
            Err(error) => error,
        };
        let mut message = Message::new(Level::ERROR, error.to_string());
        message
            .help
            .extend(matches!(error, TreeError::TooLarge { .. }).then(|| RAISE_LIMIT.into()));
        (self.is_ok, self.verdict) = (false, counted(1, "error"));
        let errors = [error_json(0, 0..0, &message.title, &[])];
        self.fields.set_list("errors", errors.into_iter().collect());
        self.messages.push(message);
    }

    pub fn add_ambiguities(&mut self, ambiguities: &[Error]) {
        let mut list = List::default();
        for ambiguity in ambiguities {
            let (span, message) = (ambiguity.span(), ambiguity.message().to_string());
            list.push(json!({ "start": span.start, "end": span.end, "message": message }));
            self.messages.push(Message::new(Level::WARNING, message).at(span, None));
            self.verdict = "ok, but ambiguous".into();
        }
        self.fields.set_list("ambiguities", list);
    }

    /// Adds lines that people see as they are, and programs as a list.
    pub fn add_lines(&mut self, field: &'static str, lines: Vec<String>) {
        self.fields.set_list(field, lines.iter().map(|line| json!(line)).collect());
        self.lines.extend(lines);
    }

    pub fn print(
        mut self,
        source: &Source,
        input: &Input,
        args: &Inputs,
        console: &mut Console,
    ) -> Result<(), Stop> {
        if self.is_undecided {
            console.cannot_tell();
        } else if !self.is_ok {
            console.fail();
        }
        if args.format == Format::Json {
            self.fields.set("file", &*source.name);
            if args.each_line {
                self.fields.set("line", source.first_line);
            }
            self.fields.set("ok", self.is_ok);
            let tree = self.tree.as_ref().map(|it| ("tree", tree::json(it, input)));
            return console.json(&self.fields.display(tree));
        }
        self.lines.iter().try_for_each(|line| console.line(line))?;
        self.tree.iter().try_for_each(|it| tree::print(it, input, console))?;
        let is_cut = self.messages.len() > MAX_MESSAGES;
        self.messages.into_iter().take(MAX_MESSAGES).try_for_each(|it| console.show(source, it))?;
        let line = if args.each_line { format!(":{}", source.first_line) } else { String::new() };
        let verdict = if self.is_undecided { "undecided" } else { &self.verdict };
        let cut = if is_cut { format!(" (only {MAX_MESSAGES} shown)") } else { String::new() };
        console.line(format_args!("{}{line}: {verdict}{cut}", printable(&source.name)))
    }
}

fn describe(input: &Input, error: &Error) -> Message {
    let mut message = Message::new(Level::ERROR, error.message().to_string());
    let mut span = error.span();
    match error.kind() {
        ErrorKind::InvalidText if input.machine.reads_names => {
            let word = Quotation::new(&input.text[error.span()]);
            message.title = format!("{word} is not a terminal of the grammar");
            message.help.push("the input is read as terminal names between white space".into());
        }
        ErrorKind::InvalidText
            if error.token_index() < 2 && encoding::looks_like_utf16(input.text) =>
        {
            message.title += ": the input seems to be UTF-16 without a byte-order mark";
            message.help.push("save it as UTF-8".into());
        }
        ErrorKind::TooDeep => {
            message.notes.push(format!("the parse stack holds {DEFAULT_DEPTH_LIMIT} symbols"));
            message.help.push(
                "if this is a long list, write its rule with left recursion, which needs no stack"
                    .into(),
            );
        }
        ErrorKind::Capacity if inspect::is_past_memory_limit(error) => {
            message.help.push(RAISE_LIMIT.into())
        }
        // Blank lines at the end would make an excerpt that shows nothing.
        ErrorKind::UnexpectedEnd => {
            span = input.text.trim_ascii_end().len()..input.text.trim_ascii_end().len()
        }
        _ => {}
    }
    message.at(span, None)
}

fn error_json(token: usize, span: Range<usize>, message: &str, expected: &[&str]) -> Value {
    json!({ "token": token, "start": span.start, "end": span.end, "message": message, "expected": expected })
}

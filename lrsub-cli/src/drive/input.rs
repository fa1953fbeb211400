//! One input, as text for the grammar's scanner or as terminal names.

use std::borrow::Cow;
use std::ops::Range;

use lrsub_runtime::base::{AsText, Quotation};
use lrsub_runtime::protocol::KindSource;
use lrsub_runtime::scanner::Token;
use lrsub_runtime::tables::Symbol;
use lrsub_tablegen::Terminal;

use crate::encoding;
use crate::machine::Machine;
use crate::source::Source;

#[derive(Clone)]
pub struct Input<'a> {
    pub machine: &'a Machine,
    pub text: &'a [u8],
    /// The number, in its file, of the first line.
    pub first_line: usize,
    /// Whether it may have been cut from the middle of a text.
    pub is_fragment: bool,
    /// The tokens, if `text` names them.
    named: Option<Vec<Token>>,
}

/// Evaluates `$body` with `$it` as the runtime's form of the input, which has one of two types.
macro_rules! with_input {
    ($input:expr, |$it:ident| $body:expr) => {
        match ($input.kinds(), $input.text) {
            (Some($it), _) => $body,
            (None, $it) => $body,
        }
    };
}
pub(super) use with_input;

/// The bytes of a file as the machine reads them. With `each_line`, no scanner sees its line ends.
pub fn decode(machine: &Machine, bytes: Vec<u8>, each_line: bool) -> Vec<u8> {
    if machine.reads_names {
        return encoding::text(&bytes).into_bytes();
    }
    let mut bytes = encoding::scanner_input(bytes);
    if each_line && encoding::has_only_returns(&bytes) {
        bytes.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    bytes
}

impl<'a> Input<'a> {
    /// `source` has been through [`decode`].
    pub fn new(machine: &'a Machine, source: &'a Source) -> Self {
        let text = &source.bytes[..];
        let named =
            machine.reads_names.then(|| machine.names.tokens(&String::from_utf8_lossy(text)));
        Self { machine, text, first_line: source.first_line, is_fragment: false, named }
    }

    pub fn as_fragment(&self) -> Self {
        Self { is_fragment: true, ..self.clone() }
    }

    pub fn kinds(&self) -> Option<KindSource<'_>> {
        let (text, end) = (Some(self.text.as_text()), self.text.len());
        self.named.as_deref().map(|tokens| KindSource { tokens, text, end })
    }

    /// A token's name, and its text if the name does not give that away.
    pub fn label(&self, kind: Terminal, span: Range<usize>) -> String {
        let name = self.machine.spell(Symbol::Terminal(kind));
        if self.machine.reads_names || self.machine.syntax.terminal(kind).is_literal {
            return name;
        }
        format!("{name} {}", Quotation::new(&self.text[span]))
    }

    pub fn tokens(&self) -> Cow<'_, [Token]> {
        match &self.named {
            Some(tokens) => tokens.into(),
            None => self.machine.scan(self.text, self.is_fragment).collect(),
        }
    }
}

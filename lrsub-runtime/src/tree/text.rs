//! A tree's text.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::TreeError;
use crate::base::{AsText, Text};
use crate::scanner::{Lexicon, Modes, Scanner};

/// Text that remembers whether it came as a `&str`, which matters to patterns over bytes.
#[derive(Clone, Debug)]
pub enum OwnedText {
    Str(String),
    Bytes(Vec<u8>),
}

impl AsText for OwnedText {
    fn as_text(&self) -> Text<'_> {
        match self {
            Self::Str(text) => text.as_text(),
            Self::Bytes(bytes) => bytes.as_text(),
        }
    }

    fn is_str(&self) -> bool {
        matches!(self, Self::Str(_))
    }
}

impl OwnedText {
    pub fn new(text: &(impl AsText + ?Sized)) -> Self {
        let (is_str, text) = (text.is_str(), text.as_text());
        match is_str.then(|| text.str(0..text.bytes().len())).flatten() {
            Some(text) => Self::Str(text.into()),
            None => Self::Bytes(text.bytes().into()),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.as_text().bytes()
    }

    /// A part, with U+FFFD for what is not UTF-8.
    pub fn lossy(&self, span: Range<usize>) -> Cow<'_, str> {
        match self.as_text().str(span.clone()) {
            Some(text) => text.into(),
            None => String::from_utf8_lossy(&self.bytes()[span]),
        }
    }

    /// Whether `replacement` can be put in the place of `span`.
    pub fn check(&self, span: Range<usize>, replacement: &str) -> Result<(), TreeError> {
        let length = self.bytes().len();
        let is_part = match self {
            Self::Str(text) => text.get(span.clone()).is_some(),
            Self::Bytes(bytes) => bytes.get(span.clone()).is_some(),
        };
        if !is_part {
            return Err(TreeError::BadSpan { span, length });
        }
        TreeError::check_length(length - span.len() + replacement.len())
    }

    /// Whether `edits` can be made in turn. It makes them to see, and takes them back.
    pub fn check_all(&mut self, edits: &[(Range<usize>, &str)]) -> Result<(), TreeError> {
        let mut undo = Vec::new();
        let outcome = edits.iter().try_for_each(|(span, replacement)| {
            self.check(span.clone(), replacement)?;
            undo.push((
                span.start..span.start + replacement.len(),
                self.bytes()[span.clone()].to_vec(),
            ));
            self.replace(span.clone(), replacement.as_bytes());
            Ok(())
        });
        undo.into_iter().rev().for_each(|(span, old)| self.replace(span, &old));
        outcome
    }

    /// Makes an edit that has been [checked](Self::check).
    pub fn replace(&mut self, span: Range<usize>, replacement: &[u8]) {
        match self {
            Self::Str(text) => text.replace_range(span, &String::from_utf8_lossy(replacement)),
            Self::Bytes(bytes) => _ = bytes.splice(span, replacement.iter().copied()),
        }
    }

    /// A scanner that has stopped after a token at `span.start`, and sees nothing past `span.end`.
    pub fn scanner(
        &self,
        lexicon: &'static Lexicon,
        span: Range<usize>,
        modes: Modes,
    ) -> Scanner<'_> {
        let text = self.bytes().get(..span.end).unwrap_or(self.bytes());
        let scanner = match span.start {
            0 => Scanner::new(lexicon, text),
            offset => Scanner::resume(lexicon, text, offset, modes),
        };
        if self.is_str() { scanner.whole_characters() } else { scanner }
    }
}
